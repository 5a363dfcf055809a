/**
 * Internal: estimates, chooses and runs the reading of many segments for one {@link dev.rangebox.summary.Breakdown}.
 *
 * <p>A {@link dev.rangebox.plan.Feed} is a search's filter on one table or segment, worked out once. A {@link
 * dev.rangebox.plan.SummaryPlan} prices the passes over some feeds and builds nothing. Only a {@link
 * dev.rangebox.plan.SummaryRun} reads rows.
 */
@NullMarked
package dev.rangebox.plan;

import org.jspecify.annotations.NullMarked;

/**
 * Internal: counts the rows of one table by cell, from checkpoints or by a scan.
 *
 * <p>A {@link dev.rangebox.selection.Selection} is a search's filter on a table. For each pass, the codes of each grouped
 * column fall into classes that the pass cannot tell apart, and a <i>cell</i> is one class of each. A {@link
 * dev.rangebox.cells.TablePlan} prices the pass from sizes alone. A {@link dev.rangebox.cells.TableRun} then builds the
 * classes, counts each cell, and puts it into its groups once, as one row with a weight.
 */
@NullMarked
package dev.rangebox.cells;

import org.jspecify.annotations.NullMarked;

/** The points, the boxes that are asked of them, and the right answers, found without any index under test. */
@NullMarked
package dev.rangebox.benchmarks.workload;

import org.jspecify.annotations.NullMarked;

/** The cases of {@code ./benchmark dashboards}: their documents, their searches and their tables. */
@NullMarked
package dev.rangebox.benchmarks.dashboards;

import org.jspecify.annotations.NullMarked;

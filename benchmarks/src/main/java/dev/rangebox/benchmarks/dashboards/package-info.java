/** The panels of a dashboard on a real Elasticsearch node, with {@code index.range_box.rewrite} off against on. */
@NullMarked
package dev.rangebox.benchmarks.dashboards;

import org.jspecify.annotations.NullMarked;

/**
 * All that the plugin relies on and Elasticsearch does not promise: wire layouts, the text of queries, reflection, the
 * stack and the order of a search's phases. A {@link dev.rangebox.elasticsearch.host.Probe} turns off each piece that
 * does not hold, and its callers then go the ordinary way.
 */
@NullMarked
package dev.rangebox.elasticsearch.host;

import org.jspecify.annotations.NullMarked;

/** The Elasticsearch plugin: a thin layer that maps fields, queries and aggregations onto the codec. */
@NullMarked
package dev.rangebox.elasticsearch;

import org.jspecify.annotations.NullMarked;

/**
 * How Elasticsearch's aggregations see the values of a field: as terms, numbers, steps of time, cells of a map and
 * sketches. The panels are built from these.
 */
@NullMarked
package dev.rangebox.elasticsearch.aggregations.values;

import org.jspecify.annotations.NullMarked;

package dev.rangebox.aggregate;

/**
 * An ordinary field with numeric or sorted doc values, which stands in for a column of a box.
 *
 * @param column the axis or the metric
 * @param pair whether each value holds two axes: this one in its upper 32 bits, and the next in its lower
 */
public record DocValuesColumn(String field, int column, boolean pair) {}

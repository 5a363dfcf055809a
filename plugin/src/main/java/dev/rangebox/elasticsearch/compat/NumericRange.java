package dev.rangebox.elasticsearch.compat;

/** The inclusive bounds of a query on a field's numeric doc values. */
public record NumericRange(String field, long min, long max) {}

package dev.rangebox.batch.distance;

/** Two rows, and their distance as {@link Distance#toNumber} gives it. */
public record RowPair(int left, int right, Number distance) {}

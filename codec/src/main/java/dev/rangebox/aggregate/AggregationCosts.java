package dev.rangebox.aggregate;

/** Rough times in nanoseconds, which only choose between plans. They come from profiles of the dashboard benchmark. */
final class AggregationCosts {
    /** Comparing a row's code with one range, 64 rows at once. */
    static final double LANE = 0.1;

    /** Reading a row's code, and adding what it stands for to the row's cell. */
    static final double CODE = 1.2;

    /** The same in a column with too many codes for a lookup table. */
    static final double SEARCHED_CODE = 5;

    /** Finding a cell by hashing. */
    static final double HASHED_CELL = 6;

    /** One combination between two checkpoints. */
    static final double COMBINATION = 1.5;

    /** Starting on a stretch of rows. */
    static final double STRETCH = 150;

    /** Putting a cell, or a single document, into the buckets of one level. */
    static final double BUCKET = 60;

    /** Reading one column of a single document. */
    static final double VALUE = 25;

    /** Checking one condition on a cell or a document. */
    static final double CONDITION = 8;

    /** Finding the row of a deleted document, or asking about one document where they cannot be listed. */
    static final double DELETION = 2;

    /** One candidate of a query that Lucene runs the ordinary way. */
    static final double CANDIDATE = 2;

    /** Too short a time to be worth avoiding. */
    static final double FEW = 100_000;

    private AggregationCosts() {}
}

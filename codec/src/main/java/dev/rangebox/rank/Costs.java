package dev.rangebox.rank;

/**
 * Rough times of the steps of a search, in nanoseconds, for files in memory and data that is not in the processor's
 * caches. They only choose between plans that give the same answer, so their ratios matter and their scale does not.
 */
public final class Costs {
    /** Descending one level of the 2-d tree, on both sides of a box. */
    public static final float TREE_LEVEL = 1000;

    /** Following a ball of the 2-d tree to a level that knows its slot. */
    public static final float HOPS = 50;

    /** Finding the run of one cell of a grid. */
    public static final float CELL = 60;

    /** Comparing one point of a run, in vector instructions. */
    public static final float POINT = 0.25f;

    /** Taking one slot from the order of an axis, and checking its ranks on the others. */
    public static final float WALK = 40;

    /** Comparing the ranks of one zone on one axis, which is the time to fetch them. */
    public static final float ZONE = 1400;

    /** Checking one value of an overflow list. */
    public static final float OVERFLOW_VALUE = 30;

    /** Checking one document, of several in rising order, against a box. */
    public static final float CHECK = 12;

    /** Listing one hit, and sorting it or asking whether it is live. */
    public static final float LIST = 5;

    /** Marking one hit in a bit set. */
    public static final float MARK = 2.5f;

    /** Clearing and reading a bit set, for each of its bits. */
    public static final float BIT = 0.02f;

    /** A count of at most this time is taken before Lucene has said whether it needs the hits. */
    public static final float CHEAP_COUNT = 6000;

    /** Reading live documents a word at a time, for each document. */
    public static final float LIVE_BIT = 0.04f;

    /** Finding both ends of a range among the deleted points. */
    public static final float DELETED_AXIS = 300;

    /** Building the structure over deleted points, for each point and axis. */
    public static final float DELETED_BUILD = 50;

    /** The steps of an aggregation over tables, from profiles of the dashboard benchmark. */
    public static final class OfTables {
        /** Comparing a row's code with one range, 64 rows at once. */
        public static final double LANE = 0.1;

        /** Reading a row's code, and adding what it stands for to the row's cell. */
        public static final double CODE = 1.2;

        /** The same in a column with too many codes for a lookup table. */
        public static final double SEARCHED_CODE = 5;

        /** Finding a cell by hashing. */
        public static final double HASHED_CELL = 6;

        /** One combination between two checkpoints. */
        public static final double COMBINATION = 1.5;

        /** Starting on a stretch of rows. */
        public static final double STRETCH = 150;

        /** Putting a cell, or a single document, into the buckets of one level. */
        public static final double BUCKET = 60;

        /** Reading one column of a single document. */
        public static final double VALUE = 25;

        /** Checking one condition on a cell or a document. */
        public static final double CONDITION = 8;

        /** Finding the row of a deleted document, or asking about one document where they cannot be listed. */
        public static final double DELETION = 2;

        /** One candidate of a query that Lucene runs the ordinary way. */
        public static final double CANDIDATE = 2;

        /** Starting on a segment the ordinary way. */
        public static final double SEGMENT = 20_000;

        /** Too short a time to be worth avoiding. */
        public static final double FEW = 100_000;

        /** Building the running counts of deleted rows, for each row or combination. */
        public static final double DELETED_ROW = 40;

        private OfTables() {}
    }

    private Costs() {}
}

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
        public static final double COMPARED = 0.1;

        /** One row of a bit set that is read a word at a time. */
        public static final double MASKED_ROW = 0.03;

        /** Clearing, mapping and scanning the bit sets of a mask, for each row however few are set. */
        public static final double MASK = 0.4;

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

        /** Putting a cell into the buckets of one level. */
        public static final double BUCKET = 30;

        /** How much longer that takes for a single document, whose key is looked up anew. */
        public static final double KEY = 40;

        /** Reading one column of a single document. */
        public static final double VALUE = 25;

        /** Checking one condition on a cell or a document. */
        public static final double CONDITION = 8;

        /** Finding the row of a deleted document, or asking about one document where they cannot be listed. */
        public static final double DELETION = 2;

        /** Opening a table or a segment's doc values for one pass. */
        public static final double TABLE = 9000;

        /** Opening a column. */
        public static final double COLUMN = 500;

        /** Finding the code of a key. */
        public static final double SEARCH = 150;

        /** Reading the term after the last. */
        public static final double NEXT_TERM = 50;

        /** Reading any term of a field's own doc values. */
        public static final double STORED_TERM = 400;

        /** Putting one byte of a term to an automaton. */
        public static final double MATCHED_BYTE = 1.5;

        /** Hashing, comparing and copying one byte of a group's term. */
        public static final double TERM_BYTE = 1;

        /** Finding where one step of a histogram or a grid ends. */
        public static final double STEP = 300;

        /** Looking at a cell that may be empty. */
        public static final double SWEPT_CELL = 0.5;

        /** How many times longer a value takes in a list than alone. */
        public static final double LISTED = 4;

        /** The most values of a list that a condition is expected to look at. */
        public static final double LONGEST_LIKELY_LIST = 64;

        /** Adding a hash to a sketch. */
        public static final double HASH = 4;

        /** Offering a row to the leaders of its cell. */
        public static final double LEADER = 60;

        /** Clearing and adding up one byte of a distribution. */
        public static final double PAGE_BYTE = 0.1;

        /** Building the running counts of deleted rows, for each row or combination. */
        public static final double DELETED_ROW = 40;

        private OfTables() {}
    }

    /** Elasticsearch's or Lucene's ordinary way, and what a plan may spend or lose beside it. */
    public static final class OfPlans {
        /** Starting a query or an aggregation on a segment. */
        public static final double SEGMENT = 6000;

        /** Parsing an aggregation, and building its aggregator and its result. */
        public static final double AGGREGATION = 80_000;

        /** One candidate of a query. */
        public static final double CANDIDATE = 2;

        /** One candidate of a query whose hits are also collected, which hides a part of its time. */
        public static final double COLLECTED_CANDIDATE = 1;

        /** Finding a hit of several clauses, and reading values that lie apart. */
        public static final double SCATTERED_HIT = 25;

        /** A hit where Elasticsearch counts from its own indices, and collects nothing. */
        public static final double COUNTED_HIT = 0.3;

        /** Sorting a hit. */
        public static final double SORTED_HIT = 20;

        /** Marking a match of a clause in a bit set. */
        public static final double MASKED_HIT = 1;

        /** Putting one term of a segment to a wildcard or the like. */
        public static final double MATCHED_TERM = 20;

        /** Too short a loss to notice in a search that only counts, or that marks a clause's matches. */
        public static final double SLIGHT_LOSS = 50_000;

        /** Too short a loss to notice in a search with aggregations. */
        public static final double SMALL_LOSS = 400_000;

        /** Work that is worth sharing with another thread. */
        public static final double HANDOVER = 300_000;

        /** What the planning of any search may spend. */
        public static final double FLOOR = 500_000;

        /** The part of the ordinary way's time that it may spend beyond that. */
        public static final double SHARE = 0.1;

        private OfPlans() {}
    }

    private Costs() {}
}

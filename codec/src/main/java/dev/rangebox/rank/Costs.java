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

    /** Reading live documents a word at a time, for each document. */
    public static final float LIVE_BIT = 0.04f;

    /** Finding both ends of a range among the deleted points. */
    public static final float DELETED_AXIS = 300;

    /** Building the structure over deleted points, for each point and axis. */
    public static final float DELETED_BUILD = 50;

    private Costs() {}
}

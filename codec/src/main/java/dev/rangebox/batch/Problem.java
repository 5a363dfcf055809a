package dev.rangebox.batch;

/**
 * An offline dominance problem: which input points lie below which query points on every open axis?
 *
 * <p>Both ranges of {@code rows} are half-open, and the inputs come before the queries.
 *
 * @param axes one bit for each axis that is still open; on the others every input is below every query
 */
record Problem(Rows rows, int inputFrom, int inputTo, int queryFrom, int queryTo, int axes) {
    /** All of the rows on all of their axes, the first {@code inputs} of them being the input points. */
    static Problem of(Rows rows, int inputs) {
        return new Problem(rows, 0, inputs, inputs, rows.size, (1 << rows.ranks.length) - 1);
    }

    int inputs() {
        return inputTo - inputFrom;
    }

    int queries() {
        return queryTo - queryFrom;
    }

    int size() {
        return inputs() + queries();
    }

    boolean isEmpty() {
        return inputs() == 0 || queries() == 0;
    }

    int dimensions() {
        return Integer.bitCount(axes);
    }

    /** The ranks on the {@code nth} open axis, or on the last one if there are not that many. */
    int[] ranks(int nth) {
        int rest = axes;
        for (int i = Math.min(nth, dimensions() - 1); i > 0; i--) {
            rest &= rest - 1;
        }
        return rows.ranks[Integer.numberOfTrailingZeros(rest)];
    }

    /** The positions of the inputs and the queries together, in the order of the {@code nth} open axis. */
    long[] sorted(Sorter sorter, int nth) {
        return sorter.byRank(ranks(nth), inputFrom, inputTo, queryFrom, queryTo);
    }
}

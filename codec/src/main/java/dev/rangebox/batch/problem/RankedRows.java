package dev.rangebox.batch.problem;

/**
 * Input points and query points in rank space, column by column.
 *
 * <p>On each axis the ranks are below {@link #universe}, and no input ties with a query. Solvers reorder the rows freely
 * within the ranges that they are given; {@link #ids} keeps track of who is who.
 */
public final class RankedRows {
    public final int size;
    public final int universe;
    public final int[][] ranks;
    public final int[] ids;

    public RankedRows(int dimensions, int size) {
        this(dimensions, size, size);
    }

    public RankedRows(int dimensions, int size, int universe) {
        this.size = size;
        this.universe = universe;
        this.ranks = new int[dimensions][size];
        this.ids = new int[size];
    }

    /** Exchanges the rows {@code first[i]} and {@code second[i]} for each {@code i} below {@code count}. */
    public void swap(int[] first, int[] second, int count) {
        for (int[] column : ranks) {
            swap(column, first, second, count);
        }
        swap(ids, first, second, count);
    }

    private static void swap(int[] column, int[] first, int[] second, int count) {
        for (int i = 0; i < count; i++) {
            int a = first[i];
            int b = second[i];
            int held = column[a];
            column[a] = column[b];
            column[b] = held;
        }
    }
}

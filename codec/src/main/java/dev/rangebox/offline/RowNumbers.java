package dev.rangebox.offline;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import org.apache.lucene.util.IntroSorter;

/** Arrays of row numbers. */
public final class RowNumbers {
    private RowNumbers() {}

    public static int[] all(int size) {
        int[] rows = new int[size];
        Arrays.setAll(rows, row -> row);
        return rows;
    }

    static long[] pick(long[] column, int[] rows) {
        long[] picked = new long[rows.length];
        Arrays.setAll(picked, i -> column[rows[i]]);
        return picked;
    }

    static int[] pick(int[] column, int[] rows) {
        int[] picked = new int[rows.length];
        Arrays.setAll(picked, i -> column[rows[i]]);
        return picked;
    }

    /** Sorts a half-open range in place, and stops if the budget says so. */
    static void sort(int[] rows, int from, int to, IntBinaryOperator order, WorkBudget budget) {
        new IntroSorter() {
            private int pivot;

            @Override
            protected void setPivot(int i) {
                pivot = rows[i];
            }

            @Override
            protected int comparePivot(int j) {
                budget.tick();
                return order.applyAsInt(pivot, rows[j]);
            }

            @Override
            protected int compare(int i, int j) {
                return order.applyAsInt(rows[i], rows[j]);
            }

            @Override
            protected void swap(int i, int j) {
                int row = rows[i];
                rows[i] = rows[j];
                rows[j] = row;
            }
        }.sort(from, to);
    }
}

package dev.rangebox.batch;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Two lists of rows, which may overlap, and their union. The arrays may be one and the same, and are only read. */
final class Sides {
    private final int[] left;
    private final int[] right;
    private final int[] members;

    Sides(int[] left, int[] right, int[] members) {
        this.left = left;
        this.right = right;
        this.members = members;
    }

    /** The rows below {@code size} that pass each test, ascending. */
    static Sides of(int size, IntPredicate isLeft, IntPredicate isRight) {
        int[] left = new int[size];
        int[] right = new int[size];
        int[] members = new int[size];
        int lefts = 0;
        int rights = 0;
        int count = 0;
        for (int row = 0; row < size; row++) {
            int inLeft = isLeft.test(row) ? 1 : 0;
            int inRight = isRight.test(row) ? 1 : 0;
            left[lefts] = row;
            right[rights] = row;
            members[count] = row;
            lefts += inLeft;
            rights += inRight;
            count += inLeft | inRight;
        }
        int[] union = trim(members, count);
        return new Sides(
                lefts == count ? union : trim(left, lefts), rights == count ? union : trim(right, rights), union);
    }

    static int[] trim(int[] rows, int count) {
        return count == rows.length ? rows : Arrays.copyOf(rows, count);
    }

    int[] left() {
        return left;
    }

    int[] right() {
        return right;
    }

    int[] members() {
        return members;
    }

    boolean isEitherEmpty() {
        return left.length == 0 || right.length == 0;
    }
}

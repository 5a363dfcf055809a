package dev.rangebox.batch.problem;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Two lists of rows, which may overlap, and their union. The arrays may be one and the same, and are only read. */
public final class Subsets {
    public static final int LEFT = 1;
    public static final int RIGHT = 2;
    public static final int ROLE_BITS = 2;

    private final int[] left;
    private final int[] right;
    private final int[] members;

    public Subsets(int[] left, int[] right, int[] members) {
        this.left = left;
        this.right = right;
        this.members = members;
    }

    /** The rows below {@code size} that pass each test, ascending. */
    public static Subsets of(int size, IntPredicate isLeft, IntPredicate isRight) {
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
        return new Subsets(
                lefts == count ? union : trim(left, lefts), rights == count ? union : trim(right, rights), union);
    }

    public static int[] trim(int[] rows, int count) {
        return count == rows.length ? rows : Arrays.copyOf(rows, count);
    }

    /** The rows, in their order, whose mark is as wanted. */
    public static int[] select(int[] rows, boolean[] marks, boolean wanted) {
        int count = 0;
        for (int row : rows) {
            count += marks[row] == wanted ? 1 : 0;
        }
        int[] selected = new int[count];
        for (int i = 0, found = 0; found < count; i++) {
            selected[found] = rows[i];
            found += marks[rows[i]] == wanted ? 1 : 0;
        }
        return selected;
    }

    /** The rows of each list that have no mark. */
    public Subsets without(boolean[] marks) {
        int[] union = select(members, marks, false);
        return new Subsets(
                left.length == members.length ? union : select(left, marks, false),
                right.length == members.length ? union : select(right, marks, false),
                union);
    }

    public int[] left() {
        return left;
    }

    public int[] right() {
        return right;
    }

    public int[] members() {
        return members;
    }

    /** Sets the bit LEFT or RIGHT, or both, at each row of the lists. */
    public void addRoles(int[] byRow) {
        for (int row : left) {
            byRow[row] |= LEFT;
        }
        for (int row : right) {
            byRow[row] |= RIGHT;
        }
    }

    public boolean isEitherEmpty() {
        return left.length == 0 || right.length == 0;
    }
}

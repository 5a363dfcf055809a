package dev.rangebox.rank;

import dev.rangebox.io.Memory;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;
import java.util.Arrays;

/** A half-open range of ranks on each axis. Immutable. */
public final class RankBox {
    private final int[] bounds;

    private RankBox(int[] bounds) {
        this.bounds = bounds;
    }

    /** The box with the first rank and one past the last for each axis in turn. It keeps the array. */
    public static RankBox of(int[] bounds) {
        return new RankBox(bounds);
    }

    /** The box of all {@code size} points. */
    public static RankBox all(int axes, int size) {
        int[] bounds = new int[2 * axes];
        for (int axis = 0; axis < axes; axis++) {
            bounds[2 * axis + 1] = size;
        }
        return new RankBox(bounds);
    }

    /** The part of this box that is within a range on one axis. */
    public RankBox within(int axis, int from, int to) {
        return with(axis, Math.max(from, from(axis)), Math.min(to, to(axis)));
    }

    /** This box with another range on one axis. */
    public RankBox with(int axis, int from, int to) {
        int[] changed = bounds.clone();
        changed[2 * axis] = from;
        changed[2 * axis + 1] = to;
        return new RankBox(changed);
    }

    /** This box with its first two axes exchanged. */
    public RankBox transposed() {
        int[] swapped = bounds.clone();
        System.arraycopy(bounds, 0, swapped, 2, 2);
        System.arraycopy(bounds, 2, swapped, 0, 2);
        return new RankBox(swapped);
    }

    /** Whether the point at an index of the columns is in this box, on the axes whose bits are set. */
    public boolean holds(Memory memory, RankColumn[] columns, int axes, int index) throws IOException {
        for (int rest = axes; rest != 0; rest &= rest - 1) {
            int axis = Integer.numberOfTrailingZeros(rest);
            if (!columns[axis].isWithin(memory, index, from(axis), to(axis))) {
                return false;
            }
        }
        return true;
    }

    /** Clears the bits of the masks, as {@link RankColumn#retain} does, for the points outside on the given axes. */
    public void retain(Memory memory, RankColumn[] columns, int axes, int start, long[] masks, int words)
            throws IOException {
        for (int rest = axes; rest != 0; rest &= rest - 1) {
            int axis = Integer.numberOfTrailingZeros(rest);
            columns[axis].retain(memory, start, masks, words, from(axis), to(axis));
        }
    }

    public int axes() {
        return bounds.length / 2;
    }

    /** The first rank on an axis. */
    public int from(int axis) {
        return bounds[2 * axis];
    }

    /** One past the last rank on an axis. */
    public int to(int axis) {
        return bounds[2 * axis + 1];
    }

    /** The number of ranks on an axis. */
    public int width(int axis) {
        return Math.max(0, to(axis) - from(axis));
    }

    /** The axis with the fewest ranks. Its width bounds the number of points in the box. */
    public int narrowestAxis() {
        int narrowest = 0;
        for (int axis = 1; axis < axes(); axis++) {
            narrowest = width(axis) < width(narrowest) ? axis : narrowest;
        }
        return narrowest;
    }

    /** Whether some axis has no ranks. */
    public boolean isVoid() {
        return width(narrowestAxis()) == 0;
    }

    /** A bit for each axis on which the box leaves out some of {@code size} points. */
    public int boundedAxes(int size) {
        int bounded = 0;
        for (int axis = 0; axis < axes(); axis++) {
            bounded |= width(axis) < size ? 1 << axis : 0;
        }
        return bounded;
    }

    /** The share of {@code size} points that the box would hold if the axes were independent. */
    public double share(int size) {
        double share = 1;
        for (int axis = 0; axis < axes(); axis++) {
            share *= width(axis) / (double) size;
        }
        return share;
    }

    @Override
    public String toString() {
        return Arrays.toString(bounds);
    }
}

package dev.rangebox.sided;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Builds a K-shallow cutting: orthants that each hold at most 4K points, such that every orthant of at most K points
 * lies inside one of them. The points of an orthant are its conflict list.
 *
 * <p>A sweep goes along one axis, its time, and keeps a staircase of corners over x and z. When a corner's list is full,
 * at most three corners of 2K points replace it, and cover only what its neighbours do not. If K points lie under both
 * neighbours, nothing replaces it. Otherwise its 2K newest points were mostly in its own strips of x and of z, where a
 * point pays for just two corners, which keeps the corners to O(n / K). Unlike the paper's Lemma 4.3, nothing is random,
 * so the bound on a list holds for every one.
 *
 * <p>A point is named by its rank on z.
 */
final class CuttingSweep {
    static final int LIST_FACTOR = 4;

    private final int[] xs;
    private final int depth;
    private final List<Step> corners = new ArrayList<>();
    private final List<Step> staircase = new ArrayList<>();
    private final RegionTrie.Painter regions = new RegionTrie.Painter();

    /** The cutting of the points that come in the given order, whose x are distinct and below a limit. */
    CuttingSweep(int[] order, int[] xs, int xLimit, int depth) {
        this.xs = xs;
        this.depth = depth;
        staircase.add(newCorner(xLimit, xs.length));
        regions.paint(0, 0, xLimit + 1, 0);
        for (int time = 0; time < order.length; time++) {
            int point = order[time];
            int first = firstRightOf(xs[point]);
            int end = first;
            for (; end < staircase.size() && staircase.get(end).z > point; end++) {
                staircase.get(end).add(point);
            }
            for (int step = end - 1; step >= first; step--) {
                if (staircase.get(step).size == LIST_FACTOR * depth) {
                    replace(step, time + 1);
                }
            }
        }
    }

    /** The points of every corner that the sweep made, in order of z. */
    List<int[]> conflictLists() {
        return corners.stream()
                .map(corner -> Arrays.copyOf(corner.points, corner.size))
                .toList();
    }

    /** For an orthant's bounds on x and on time, the corner that reaches furthest in z. */
    RegionTrie.Painter regions() {
        return regions;
    }

    private int firstRightOf(int x) {
        int low = 0;
        for (int high = staircase.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (staircase.get(middle).x > x) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** Replaces a full corner, for the orthants that reach {@code time} and beyond. */
    private void replace(int step, int time) {
        Step full = staircase.remove(step);
        int from = step == 0 ? 0 : staircase.get(step - 1).x + 1;
        while (from <= full.x) {
            int z = reachInZ(full, from);
            if (step < staircase.size() && z <= staircase.get(step).z) {
                regions.paint(time, from, full.x + 1, staircase.get(step).id);
                return;
            }
            Step corner = newCorner(reachInX(full, z), z);
            for (int point : full.points) {
                if (xs[point] < corner.x && point < z) {
                    corner.add(point);
                }
            }
            staircase.add(step++, corner);
            regions.paint(time, from, corner.x + 1, corner.id);
            from = corner.x + 1;
        }
    }

    /** How far z can go within a corner, and leave at most K points below it and below a bound on x. */
    private int reachInZ(Step full, int xBound) {
        int below = 0;
        for (int point : full.points) {
            if (xs[point] < xBound && below++ == depth) {
                return point;
            }
        }
        return full.z;
    }

    /** How far x can go within a corner, and leave at most 2K points below it and below a bound on z. */
    private int reachInX(Step full, int zBound) {
        int[] values = new int[full.size];
        int count = 0;
        for (; count < full.size && full.points[count] < zBound; count++) {
            values[count] = xs[full.points[count]];
        }
        if (count <= 2 * depth) {
            return full.x;
        }
        Arrays.sort(values, 0, count);
        return values[2 * depth];
    }

    private Step newCorner(int x, int z) {
        Step corner = new Step(corners.size(), x, z, LIST_FACTOR * depth);
        corners.add(corner);
        return corner;
    }

    /** A corner, with the points below its x and z that the sweep had passed when it left it, in order of z. */
    private static final class Step {
        final int id;
        final int x;
        final int z;
        final int[] points;
        int size;

        Step(int id, int x, int z, int capacity) {
            this.id = id;
            this.x = x;
            this.z = z;
            this.points = new int[capacity];
        }

        void add(int point) {
            int at = size++;
            for (; at > 0 && points[at - 1] > point; at--) {
                points[at] = points[at - 1];
            }
            points[at] = point;
        }
    }
}

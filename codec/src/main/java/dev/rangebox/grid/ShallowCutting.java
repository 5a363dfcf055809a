package dev.rangebox.grid;

import static dev.rangebox.grid.Points.X;
import static dev.rangebox.grid.Points.Y;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Builds a k-shallow cutting: orthants that each hold at most 4k points, such that every orthant of at most k points
 * lies inside one of them. The points of an orthant are its conflict list.
 *
 * <p>A sweep goes up z and keeps a staircase of corners over x and y. When a corner's list is full, at most three
 * corners of 2k points replace it, and cover only what its neighbours do not. If k points lie under both neighbours,
 * nothing replaces it. Otherwise its 2k newest points were mostly in its own strips of x and of y, where a point pays
 * for just two corners, which keeps the corners to O(n / k). Unlike the paper's Lemma 4.3, nothing is random, so the
 * bound on a list holds for every one.
 */
final class ShallowCutting {
    static final int LIST_FACTOR = 4;

    private final int[] xs;
    private final int[] ys;
    private final int depth;
    private final List<Corner> corners = new ArrayList<>();
    private final List<Corner> staircase = new ArrayList<>();
    private final PointLocation.Builder regions = new PointLocation.Builder();

    /** The cutting for orthants of at most {@code depth} points. */
    ShallowCutting(Points points, int depth) {
        this.xs = points.array(X);
        this.ys = points.array(Y);
        this.depth = depth;
        staircase.add(newCorner(Points.UNIVERSE, Points.UNIVERSE));
        regions.paint(0, 0, Points.UNIVERSE + 1, 0);
        for (int point = 0; point < xs.length; point++) {
            int first = firstRightOf(xs[point]);
            int end = first;
            for (; end < staircase.size() && staircase.get(end).y > ys[point]; end++) {
                staircase.get(end).add(point);
            }
            for (int step = end - 1; step >= first; step--) {
                if (staircase.get(step).size == LIST_FACTOR * depth) {
                    replace(step, points.zs()[point] + 1);
                }
            }
        }
    }

    /** Every corner that the sweep made. */
    List<Corner> corners() {
        return corners;
    }

    /** For the bounds x and z of an orthant, the corner that reaches furthest in y. */
    PointLocation.Builder regions() {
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

    /** Replaces a full corner, for the orthants that reach {@code z} and beyond. */
    private void replace(int step, int z) {
        Corner full = staircase.remove(step);
        boolean hasNext = step < staircase.size();
        int floor = hasNext ? staircase.get(step).y : 0;
        int next = hasNext ? staircase.get(step).id : PointLocation.NONE;
        int from = step == 0 ? 0 : staircase.get(step - 1).x + 1;
        while (from <= full.x) {
            int y = reach(full, ys, full.y, xs, from, depth);
            if (y <= floor) {
                regions.paint(z, from, full.x + 1, next);
                return;
            }
            Corner corner = newCorner(reach(full, xs, full.x, ys, y, 2 * depth), y);
            for (int point : full.points) {
                if (xs[point] < corner.x && ys[point] < y) {
                    corner.add(point);
                }
            }
            staircase.add(step++, corner);
            regions.paint(z, from, corner.x + 1, corner.id);
            from = corner.x + 1;
        }
    }

    /** How far a bound on one axis can go, up to {@code limit}, and leave at most so many points below both bounds. */
    private static int reach(Corner full, int[] along, int limit, int[] other, int otherBound, int allowed) {
        int[] values = new int[full.size];
        int count = 0;
        for (int point : full.points) {
            if (other[point] < otherBound) {
                values[count++] = along[point];
            }
        }
        if (count <= allowed) {
            return limit;
        }
        Arrays.sort(values, 0, count);
        return values[allowed];
    }

    private Corner newCorner(int x, int y) {
        Corner corner = new Corner(corners.size(), x, y, LIST_FACTOR * depth);
        corners.add(corner);
        return corner;
    }

    /** The points below {@code x} and {@code y} that the sweep had passed when it left this corner, in order of z. */
    static final class Corner {
        final int id;
        final int x;
        final int y;
        final int[] points;
        int size;

        Corner(int id, int x, int y, int capacity) {
            this.id = id;
            this.x = x;
            this.y = y;
            this.points = new int[capacity];
        }

        void add(int point) {
            points[size++] = point;
        }
    }
}

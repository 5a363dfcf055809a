package dev.rangebox.batch.cutting;

import dev.rangebox.batch.location.Rectangles;
import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.Problem;
import dev.rangebox.batch.problem.RankSet;
import dev.rangebox.sort.RadixSort;
import java.util.Arrays;

/**
 * The vertical decomposition of the space under the staircase polyhedron of a sample of 3-d points: Lemma 4.3.
 *
 * <p>A sweep up the z-axis keeps the 2-d staircase of the sample. A new step covers some of the staircase's outer
 * corners and makes two. Each corner, when covered, becomes the top corner of one cell, so r points give at most 2r + 1
 * cells, whose floors tile the plane, in O(r lg n / lg w) time.
 *
 * <p>The cells whose corners are above a given point are connected by three kinds of link, which stand for the edges of
 * the polyhedron: to the corner that a cell's corner replaced, to the two that may replace it, and to the neighbours
 * under the same face. So the conflict lists that hold a point are found in time linear in their number.
 */
final class RandomizedCutting {
    private static final int NONE = -1;
    private static final int PARENT = 0;
    private static final int LEFT_CHILD = 1;
    private static final int RIGHT_CHILD = 2;
    private static final int PREVIOUS = 3;
    private static final int NEXT = 4;
    private static final int LINKS = 5;

    /** The projections of the cells. A cell's corner is (right, top, ceiling), and lies just outside it. */
    final Rectangles floors;

    private final int[] ceilings;
    private final int[] links;

    /** For each cell, the last search that reached it. */
    private final int[] reached;

    private int searches;

    private RandomizedCutting(int capacity) {
        floors = new Rectangles(capacity);
        ceilings = new int[capacity];
        links = new int[LINKS * capacity];
        reached = new int[capacity];
        // A missing link leads back to its own cell.
        Arrays.setAll(links, link -> link / LINKS);
    }

    /**
     * Picks each position below {@code count} with probability 1/K. Stops at twice the expected size plus 64, which
     * bounds memory and is all but never reached.
     */
    static int[] sample(CallContext context, int count, int k) {
        int[] sample = new int[Math.min(count, 2 * (count / k) + 64)];
        int size = 0;
        for (int position = 0; position < count && size < sample.length; position++) {
            if (context.random.nextInt(k) == 0) {
                sample[size++] = position;
            }
        }
        context.step(count);
        return Arrays.copyOf(sample, size);
    }

    int cells() {
        return floors.count;
    }

    /** Whether a point whose projection is in the cell's floor is in the cell, and so above no point of the sample. */
    boolean holds(int cell, int z) {
        return z < ceilings[cell];
    }

    /**
     * Turns floors into cells for the points of a problem: one that is above its floor's cell is OUTSIDE, and if it is a
     * query, bad.
     */
    void leaveOutUncovered(Problem problem, int[] cells, boolean[] bad) {
        int[] zs = problem.ranks(2);
        for (int at = problem.inputFrom(); at < problem.inputTo(); at++) {
            cells[at] = holds(cells[at], zs[at]) ? cells[at] : ConflictLists.OUTSIDE;
        }
        for (int at = problem.queryFrom(); at < problem.queryTo(); at++) {
            if (!holds(cells[at], zs[at])) {
                cells[at] = ConflictLists.OUTSIDE;
                bad[at] = true;
            }
        }
    }

    /**
     * Searches breadth first from the cell that holds a point, for the cells whose conflict lists hold it.
     *
     * @param found receives those cells, and needs room for all and one more
     * @return their number
     */
    int conflicts(int start, int x, int y, int z, int[] found) {
        int search = ++searches;
        reached[start] = search;
        found[0] = start;
        int count = 1;
        for (int i = 0; i < count; i++) {
            for (int link = LINKS * found[i], end = link + LINKS; link < end; link++) {
                int cell = links[link];
                // The sign is set if the cell is new and its corner is above the point. A branch would be mispredicted.
                int wanted = (reached[cell] - search)
                        & (x - floors.right[cell])
                        & (y - floors.top[cell])
                        & (z - ceilings[cell]);
                reached[cell] = search;
                found[count] = cell;
                count += wanted >>> 31;
            }
        }
        return count;
    }

    private int addCorner(int x, int y, int parent, int child) {
        int corner = floors.count++;
        floors.right[corner] = x;
        floors.top[corner] = y;
        if (parent != NONE) {
            links[LINKS * corner + PARENT] = parent;
            links[LINKS * parent + child] = corner;
        }
        return corner;
    }

    /** Builds cuttings over the three open axes of one problem, with one sweep line for all of them. */
    static final class Builder {
        private final CallContext context;
        private final int[] xs;
        private final int[] ys;
        private final int[] zs;
        private final int universe;
        private final RankSet steps;

        /** For the x of each step, the outer corner to its right, which is as high as the step. */
        private final int[] cornerAfter;

        Builder(CallContext context, Problem problem) {
            this.context = context;
            this.xs = problem.ranks(0);
            this.ys = problem.ranks(1);
            this.zs = problem.ranks(2);
            this.universe = problem.rows().universe;
            this.steps = new RankSet(universe);
            this.cornerAfter = new int[universe];
        }

        /** The cutting of the rows at these positions. */
        RandomizedCutting build(int[] sample) {
            int[] heights = Arrays.stream(sample).map(position -> zs[position]).toArray();
            long[] sorted = context.sorter.byRank(heights, 0, heights.length);
            RandomizedCutting cutting = new RandomizedCutting(2 * sample.length + 1);
            int leftmost = cutting.addCorner(universe, universe, NONE, 0);
            for (int i = 0; i < sample.length; i++) {
                int point = sample[RadixSort.index(sorted[i])];
                int before = steps.lower(xs[point]);
                int first = before < 0 ? leftmost : cornerAfter[before];
                if (cutting.floors.top[first] > ys[point]) {
                    int last = cover(cutting, first, xs[point], ys[point], zs[point]);
                    int left = cutting.addCorner(xs[point], cutting.floors.top[first], first, LEFT_CHILD);
                    if (before < 0) {
                        leftmost = left;
                    } else {
                        cornerAfter[before] = left;
                    }
                    cornerAfter[xs[point]] =
                            cutting.addCorner(cutting.floors.right[last], ys[point], last, RIGHT_CHILD);
                    steps.add(xs[point]);
                }
                context.step(1);
            }
            // A last face at infinity closes the cells that are still open, and empties the sweep line.
            cover(cutting, leftmost, 0, 0, universe);
            return cutting;
        }

        /** Makes cells of the corners that are above (x, y), from the first on, under a face at z. Returns the last. */
        private int cover(RandomizedCutting cutting, int first, int x, int y, int z) {
            Rectangles floors = cutting.floors;
            int corner = first;
            floors.left[corner] = x;
            while (true) {
                floors.bottom[corner] = y;
                cutting.ceilings[corner] = z;
                int step = floors.right[corner];
                if (step == universe || floors.top[cornerAfter[step]] < y) {
                    return corner;
                }
                int next = cornerAfter[step];
                steps.remove(step);
                floors.left[next] = step;
                cutting.links[LINKS * corner + NEXT] = next;
                cutting.links[LINKS * next + PREVIOUS] = corner;
                corner = next;
            }
        }
    }
}

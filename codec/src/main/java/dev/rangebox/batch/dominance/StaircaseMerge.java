package dev.rangebox.batch.dominance;

import dev.rangebox.batch.classic.Staircase;
import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.PairSink;
import dev.rangebox.batch.problem.Problem;
import java.util.Arrays;

/**
 * Decides without randomness whether any red point (an input) is below any blue one (a query) in 4-d: the appendix.
 *
 * <p>Each node of a binary tree over one axis keeps the 3-d minima of its red points and the 3-d maxima of its blue
 * ones, sorted by z. It tests the red staircase of its left child against the blue one of its right child, and then
 * merges the staircases of its children.
 *
 * <p>The paper lifts the staircases to convex polyhedra, which Chazelle's algorithm intersects in linear time, for O(n
 * lg n) in all. Here a test or a merge is one sweep over a {@link Staircase}. That is O(n lg n · lg n / lg w) time at
 * worst, where the last factor is at most four words up to 16M points, in O(n) space.
 */
public final class StaircaseMerge {
    private final CallContext context;
    private final PairSink sink;
    private final Problem problem;
    private final int[] xs;
    private final int[] ys;
    private final int[] zs;
    private final Staircase staircase;

    /** For each rank on the tree's axis, the number of red points below it. */
    private final int[] redsBelow;

    /** The staircases of a node, as positions. Each starts where the node's points of its colour start. */
    private final int[] lists;

    private final int[] merged;

    /** Where a node's two staircases end in {@link #lists}. */
    private record Ends(int red, int blue) {}

    private StaircaseMerge(CallContext context, Problem problem, PairSink sink) {
        this.context = context;
        this.sink = sink;
        this.problem = problem;
        this.xs = problem.ranks(1);
        this.ys = problem.ranks(2);
        this.zs = problem.ranks(3);
        this.staircase = new Staircase(problem.size());
        this.redsBelow = new int[problem.size() + 1];
        this.lists = new int[problem.size()];
        this.merged = new int[problem.size()];
        Arrays.setAll(lists, position -> position);
        int[] ranks = problem.ranks(0);
        for (int rank = 0, reds = 0; rank < problem.size(); rank++) {
            reds += reds < problem.inputs() && ranks[reds] == rank ? 1 : 0;
            redsBelow[rank + 1] = reds;
        }
    }

    /** Marks some query that is above an input, if there is one. */
    public static void findAny(CallContext context, Problem problem, PairSink sink) {
        new StaircaseMerge(context, problem.compact(context.sorter), sink).build(0, problem.size());
    }

    private int blueStart(int rank) {
        return problem.queryFrom() + rank - redsBelow[rank];
    }

    private Ends build(int from, int to) {
        if (to - from == 1) {
            return new Ends(redsBelow[to], blueStart(to));
        }
        int middle = (from + to) >>> 1;
        Ends left = build(from, middle);
        Ends right = build(middle, to);
        test(redsBelow[from], left.red(), blueStart(middle), right.blue());
        return new Ends(
                keepMinima(redsBelow[from], merge(redsBelow[from], left.red(), redsBelow[middle], right.red())),
                keepMaxima(blueStart(from), merge(blueStart(from), left.blue(), blueStart(middle), right.blue())));
    }

    private void test(int redFrom, int redTo, int blueFrom, int blueTo) {
        staircase.clear();
        int red = redFrom;
        for (int i = blueFrom; i < blueTo; i++) {
            int blue = lists[i];
            for (; red < redTo && zs[lists[red]] < zs[blue]; red++) {
                staircase.add(xs[lists[red]], ys[lists[red]]);
            }
            if (staircase.covers(xs[blue], ys[blue])) {
                sink.mark(problem.rows().ids[blue]);
            }
        }
        context.step((long) red - redFrom + blueTo - blueFrom);
    }

    /** Merges two lists by z into {@link #merged}, and returns their length. */
    private int merge(int from, int to, int otherFrom, int otherTo) {
        int count = to - from + otherTo - otherFrom;
        for (int i = 0, a = from, b = otherFrom; i < count; i++) {
            merged[i] = b == otherTo || (a < to && zs[lists[a]] < zs[lists[b]]) ? lists[a++] : lists[b++];
        }
        context.step(count);
        return count;
    }

    private int keepMinima(int start, int count) {
        staircase.clear();
        int end = start;
        for (int i = 0; i < count; i++) {
            if (staircase.add(xs[merged[i]], ys[merged[i]])) {
                lists[end++] = merged[i];
            }
        }
        return end;
    }

    private int keepMaxima(int start, int count) {
        staircase.clear();
        int top = problem.size() - 1;
        int first = count;
        for (int i = count - 1; i >= 0; i--) {
            if (staircase.add(top - xs[merged[i]], top - ys[merged[i]])) {
                merged[--first] = merged[i];
            }
        }
        System.arraycopy(merged, first, lists, start, count - first);
        return start + count - first;
    }
}

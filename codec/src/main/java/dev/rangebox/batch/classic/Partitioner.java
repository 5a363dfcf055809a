package dev.rangebox.batch.classic;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.PairSink;
import dev.rangebox.batch.problem.Problem;
import dev.rangebox.batch.problem.RankedRows;
import java.util.Arrays;

/** Reorders the rows of a problem in place: to split it, and to set aside the rows that are in no pair. */
public final class Partitioner {
    private static final int BLOCK = 1024;

    private final CallContext context;
    private final int[] strayLeft = new int[BLOCK];
    private final int[] strayRight = new int[BLOCK];

    /** Negative for each row that stays. */
    private int[] verdicts = {};

    public Partitioner(CallContext context) {
        this.context = context;
    }

    /** Moves the rows whose key is below the pivot to the front of the range, and returns where they end. */
    int partition(RankedRows rows, int from, int to, int[] keys, int pivot) {
        int below = 0;
        for (int i = from; i < to; i++) {
            below += (keys[i] - pivot) >>> 31;
        }
        context.step(to - from);
        int middle = from + below;
        int left = from;
        int right = middle;
        // Rows in the wrong half are listed without a branch, then exchanged a column at a time.
        while (left < middle && right < to) {
            int strays = 0;
            for (int end = Math.min(middle, left + BLOCK); left < end; left++) {
                strayLeft[strays] = left;
                strays += ~(keys[left] - pivot) >>> 31;
            }
            for (int found = 0; found < strays; right++) {
                strayRight[found] = right;
                found += (keys[right] - pivot) >>> 31;
            }
            rows.swap(strayLeft, strayRight, strays);
        }
        return middle;
    }

    /**
     * The part of a problem that is still undecided. Goes without the queries that are marked or below every input on
     * some axis, the inputs that are above every query on some axis, and the axes that separate inputs from queries.
     *
     * @param bounds receives boxes that hold what is left
     */
    public Problem narrow(Problem problem, PairSink sink, BoundingBoxes bounds) {
        Problem rest = problem;
        int before = Integer.MAX_VALUE;
        while (!rest.isEmpty() && rest.size() <= before - before / 8 - 1) {
            before = rest.size();
            bounds.measure(rest);
            rest = narrowOnce(rest, sink, bounds);
        }
        return rest;
    }

    private Problem narrowOnce(Problem problem, PairSink sink, BoundingBoxes bounds) {
        RankedRows rows = problem.rows();
        if (verdicts.length < rows.size) {
            verdicts = new int[rows.size];
        }
        int inputFrom = problem.inputFrom();
        int inputTo = problem.inputTo();
        int queryFrom = problem.queryFrom();
        int queryTo = problem.queryTo();
        presume(rows, inputFrom, inputTo, sink.dropsInputs(), sink);
        presume(rows, queryFrom, queryTo, sink.dropsQueries(), sink);
        for (int open = problem.axes(); open != 0; open &= open - 1) {
            int axis = Integer.numberOfTrailingZeros(open);
            if (bounds.inputMax[axis] > bounds.queryMax[axis]) {
                require(rows.ranks[axis], inputFrom, inputTo, bounds.queryMax[axis], 0);
            }
            if (bounds.queryMin[axis] < bounds.inputMin[axis]) {
                require(rows.ranks[axis], queryFrom, queryTo, bounds.inputMin[axis], -1);
            }
        }
        return new Problem(
                rows,
                inputFrom,
                partition(rows, inputFrom, inputTo, verdicts, 0),
                queryFrom,
                partition(rows, queryFrom, queryTo, verdicts, 0),
                bounds.undecided(problem.axes()));
    }

    private void presume(RankedRows rows, int from, int to, boolean dropMarked, PairSink sink) {
        if (dropMarked) {
            for (int i = from; i < to; i++) {
                verdicts[i] = sink.markBit(rows.ids[i]) - 1;
            }
        } else {
            Arrays.fill(verdicts, from, to, -1);
        }
    }

    /** Keeps the rows below the limit, or those above it if {@code flip} is all ones. */
    private void require(int[] ranks, int from, int to, int limit, int flip) {
        int[] kept = verdicts;
        for (int i = from; i < to; i++) {
            kept[i] &= (ranks[i] - limit) ^ flip;
        }
    }
}

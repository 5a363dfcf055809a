package dev.rangebox.batch.problem;

import dev.rangebox.sort.RadixSort;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An offline dominance problem: which input points lie below which query points on every open axis?
 *
 * <p>Both ranges of {@code rows} are half-open, and the inputs come before the queries.
 *
 * @param axes one bit for each axis that is still open; on the others every input is below every query
 */
public record Problem(RankedRows rows, int inputFrom, int inputTo, int queryFrom, int queryTo, int axes) {
    /** All of the rows on all of their axes, the first {@code inputs} of them being the input points. */
    public static Problem of(RankedRows rows, int inputs) {
        return new Problem(rows, 0, inputs, inputs, rows.size, (1 << rows.ranks.length) - 1);
    }

    public int inputs() {
        return inputTo - inputFrom;
    }

    public int queries() {
        return queryTo - queryFrom;
    }

    public int size() {
        return inputs() + queries();
    }

    public boolean isEmpty() {
        return inputs() == 0 || queries() == 0;
    }

    public int dimensions() {
        return Integer.bitCount(axes);
    }

    /** The ranks on the {@code nth} open axis, or on the last one if there are not that many. */
    public int[] ranks(int nth) {
        int rest = axes;
        for (int i = Math.min(nth, dimensions() - 1); i > 0; i--) {
            rest &= rest - 1;
        }
        return rows.ranks[Integer.numberOfTrailingZeros(rest)];
    }

    /** The positions of the inputs and the queries together, in the order of the {@code nth} open axis. */
    public long[] sorted(RadixSort sorter, int nth) {
        return sorter.byRank(ranks(nth), inputFrom, inputTo, queryFrom, queryTo);
    }

    /** A copy on the open axes alone, ranked afresh from 0, with inputs and queries each laid out in the order of the first axis. */
    public Problem compact(RadixSort sorter) {
        RankedRows copy = new RankedRows(dimensions(), size());
        int[] moved = new int[size()];
        int queryShift = queryFrom - inputs();
        int input = 0;
        int query = inputs();
        for (int nth = 0; nth < dimensions(); nth++) {
            long[] sorted = sorted(sorter, nth);
            int[] ranks = copy.ranks[nth];
            for (int rank = 0; rank < copy.size; rank++) {
                int at = RadixSort.index(sorted[rank]);
                int slot = at - (at < inputTo ? inputFrom : queryShift);
                if (nth == 0) {
                    moved[slot] = at < inputTo ? input++ : query++;
                    copy.ids[moved[slot]] = rows.ids[at];
                }
                ranks[moved[slot]] = rank;
            }
        }
        return of(copy, inputs());
    }

    /** A copy, on the open axes, of the inputs and the queries at these positions. */
    public Problem select(int[] inputs, int[] queries) {
        int count = inputs.length;
        RankedRows copy = new RankedRows(dimensions(), count + queries.length, rows.universe);
        for (int nth = -1; nth < dimensions(); nth++) {
            int[] source = nth < 0 ? rows.ids : ranks(nth);
            int[] target = nth < 0 ? copy.ids : copy.ranks[nth];
            for (int i = 0; i < count; i++) {
                target[i] = source[inputs[i]];
            }
            for (int i = count; i < copy.size; i++) {
                target[i] = source[queries[i - count]];
            }
        }
        return of(copy, count);
    }

    /** A copy in which these queries are the inputs, the inputs are the queries, and every axis is negated. */
    public Problem reversed(int[] queries) {
        int[] inputs = IntStream.range(inputFrom, inputTo).toArray();
        Problem reversed = select(queries, inputs);
        for (int[] ranks : reversed.rows.ranks) {
            Arrays.setAll(ranks, i -> rows.universe - 1 - ranks[i]);
        }
        return reversed;
    }
}

package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.batch.Edge;
import dev.rangebox.batch.PairConsumer;
import dev.rangebox.batch.SpanningTree;
import dev.rangebox.batch.Task;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.lucene.util.LongHeap;
import org.elasticsearch.core.Releasable;

/** Works out the answer for one bucket from the rows of its shards. */
record AnswerBuilder(OfflineParameters parameters, BreakerBudget budget) {
    /** Drops the rows that another part beats. Each part is a skyline already. */
    List<ShardRows> mergeSkylines(List<ShardRows> parts) {
        if (parts.size() < 2) {
            return parts;
        }
        try (MergedRows table = new MergedRows(parameters, parts, budget);
                Releasable working = budget.borrow(Task.MAXIMA, table.size(), parameters.axes())) {
            return table.select(budget.batch().minima(table.points(0, parameters.axes())));
        }
    }

    /** The parts of a skyline must have been merged. */
    Answer solve(List<ShardRows> parts) {
        if (parts.isEmpty()) {
            return Answer.empty(true);
        }
        try (MergedRows table = new MergedRows(parameters, parts, budget)) {
            table.sort();
            return switch (parameters.operation()) {
                case SKYLINE -> skyline(table);
                case DOMINANCE_PAIRS, ENCLOSURE_PAIRS -> pairs(table);
                case CLOSEST_PAIR -> closestPair(table);
                case SPANNING_TREE -> spanningTree(table);
            };
        }
    }

    private Answer skyline(MergedRows table) {
        long total = IntStream.range(0, table.size()).mapToLong(table::mark).sum();
        int listed = reserveList(table.size());
        table.identify(IntStream.range(0, listed));
        List<Answer.Entry> points = IntStream.range(0, listed)
                .mapToObj(position -> new Answer.Entry(List.of(table.doc(position)), values(table, position)))
                .toList();
        return new Answer(total, true, 0L, parameters.fields(), points);
    }

    private List<Answer.Value> values(MergedRows table, int position) {
        return IntStream.range(0, parameters.axes())
                .mapToObj(axis -> {
                    KeyKind kind = table.kind(axis, position);
                    long key = table.key(axis, position);
                    return new Answer.Value(kind.number(key), kind.text(key));
                })
                .toList();
    }

    private Answer pairs(MergedRows table) {
        FirstPairs pairs = new FirstPairs(reserveList((long) table.size() * table.size()), parameters.maxPairs());
        IntPredicate left = table.role(ShardRows.LEFT);
        IntPredicate right = table.role(ShardRows.RIGHT);
        int axes = parameters.axes();
        boolean all;
        try (Releasable working = budget.borrow(Task.DOMINANCE, table.size(), axes)) {
            all = parameters.operation() == Operation.DOMINANCE_PAIRS
                    ? budget.batch().dominancePairs(table.points(0, axes), left, right, pairs)
                    : budget.batch()
                            .enclosurePairs(
                                    table.points(0, axes / 2), table.points(axes / 2, axes), left, right, pairs);
        }
        int[] ends = pairs.drain();
        table.identify(Arrays.stream(ends));
        List<Answer.Entry> entries = IntStream.range(0, ends.length / 2)
                .mapToObj(i -> new Answer.Entry(List.of(table.doc(ends[2 * i]), table.doc(ends[2 * i + 1])), List.of()))
                .toList();
        return new Answer(pairs.count, all, 0L, List.of(), entries);
    }

    /** Counts pairs up to a limit, and keeps those that come first by left and then right position. */
    private static final class FirstPairs implements PairConsumer {
        private final int size;
        private final long limit;

        /** Negated, so that the last pair is on top. */
        private final LongHeap kept;

        long count;

        FirstPairs(int size, long limit) {
            this.size = size;
            this.limit = limit;
            kept = new LongHeap(Math.max(size, 1));
        }

        @Override
        public boolean accept(int left, int right) {
            if (count == limit) {
                return false;
            }
            count++;
            if (size > 0) {
                kept.insertWithOverflow(-((long) left << Integer.SIZE | right));
            }
            return true;
        }

        /** The left and right position of each pair in turn. */
        int[] drain() {
            int[] ends = new int[2 * kept.size()];
            for (int i = ends.length - 2; i >= 0; i -= 2) {
                long pair = -kept.pop();
                ends[i] = (int) (pair >>> Integer.SIZE);
                ends[i + 1] = (int) pair;
            }
            return ends;
        }
    }

    private Answer closestPair(MergedRows table) {
        MeasuredPoints metric = MeasuredPoints.of(table, parameters.axes(), budget);
        List<Edge> closest;
        try (Releasable working = budget.borrow(Task.CLOSEST_PAIR, table.size(), parameters.axes())) {
            closest =
                    budget
                            .batch()
                            .closestPair(metric.points(), table.role(ShardRows.LEFT), table.role(ShardRows.RIGHT))
                            .stream()
                            .toList();
        }
        return new Answer(closest.size(), true, 0L, List.of(), entries(table, metric, closest));
    }

    private Answer spanningTree(MergedRows table) {
        MeasuredPoints metric = MeasuredPoints.of(table, parameters.axes(), budget);
        try (Releasable working = budget.borrow(Task.SPANNING_TREE, table.size(), parameters.axes())) {
            SpanningTree tree = budget.batch().spanningTree(metric.points());
            List<Edge> longest = IntStream.range(0, reserveList(tree.size()))
                    .mapToObj(tree::edge)
                    .toList();
            return new Answer(
                    tree.size(), true, metric.distance(tree.weight()), List.of(), entries(table, metric, longest));
        }
    }

    private static List<Answer.Entry> entries(MergedRows table, MeasuredPoints metric, List<Edge> edges) {
        table.identify(edges.stream().flatMapToInt(edge -> IntStream.of(edge.left(), edge.right())));
        return edges.stream()
                .map(edge -> new Answer.Entry(
                        List.of(table.doc(edge.left()), table.doc(edge.right())),
                        List.of(new Answer.Value(metric.distance(edge.distance()), null))))
                .toList();
    }

    /** Reserves the heap for as many of the available entries as will be listed, and returns that number. */
    private int reserveList(long available) {
        int listed = (int) Math.min(parameters.size(), available);
        int values = parameters.operation() == Operation.SKYLINE ? parameters.axes() : 1;
        budget.reserve(listed * (1L + values) * Answer.Value.HEAP_BYTES);
        return listed;
    }
}

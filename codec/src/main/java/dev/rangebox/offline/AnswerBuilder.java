package dev.rangebox.offline;

import dev.rangebox.batch.Edge;
import dev.rangebox.batch.PairConsumer;
import dev.rangebox.batch.Points;
import dev.rangebox.batch.SpanningTree;
import dev.rangebox.batch.Task;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.lucene.util.LongHeap;

/** Works out the answer for one bucket from the rows of its shards. */
public record AnswerBuilder(OfflineSpec spec, WorkBudget budget, Function<Instant, String> dateText) {
    /** Drops the rows that another part beats. Each part is a skyline already. */
    public List<ShardRows> mergeSkylines(List<ShardRows> parts) {
        if (parts.size() < 2) {
            return parts;
        }
        try (MergedRows rows = new MergedRows(spec, parts, budget);
                WorkBudget.Loan working = budget.borrow(Task.MAXIMA, rows.size(), spec.axes())) {
            return rows.select(budget.batch().minima(rows.points(0, spec.axes())));
        }
    }

    /** The parts of a skyline must have been merged. */
    public Answer solve(List<ShardRows> parts) {
        Side side = spec.unpaired();
        if (parts.isEmpty()) {
            return Answer.empty(true, side != null);
        }
        if (side != null) {
            return documents(withNoPartner(parts, side));
        }
        try (MergedRows rows = new MergedRows(spec, parts, budget)) {
            rows.sort();
            return switch (spec.operation()) {
                case SKYLINE -> skyline(rows);
                case DOMINANCE_PAIRS, ENCLOSURE_PAIRS -> pairs(rows);
                case CLOSEST_PAIR -> closestPair(rows);
                case SPANNING_TREE -> spanningTree(rows);
            };
        }
    }

    private Answer skyline(MergedRows rows) {
        long total = IntStream.range(0, rows.size()).mapToLong(rows::mark).sum();
        int listed = reserveList(rows.size());
        rows.identify(IntStream.range(0, listed));
        List<Answer.Entry> points = IntStream.range(0, listed)
                .mapToObj(position -> new Answer.Entry(List.of(rows.doc(position)), values(rows, position)))
                .toList();
        return new Answer(total, true, 0L, spec.fields(), points);
    }

    private List<Answer.Value> values(MergedRows rows, int position) {
        return IntStream.range(0, spec.axes())
                .mapToObj(axis -> {
                    KeyKind kind = rows.kind(axis, position);
                    long key = rows.key(axis, position);
                    Instant date = kind.instant(key);
                    return new Answer.Value(kind.number(key), date == null ? null : dateText.apply(date));
                })
                .toList();
    }

    /** The rows of one side that are in no pair. This is offline dominance emptiness, which never looks at the pairs. */
    private List<ShardRows> withNoPartner(List<ShardRows> parts, Side side) {
        try (MergedRows rows = new MergedRows(spec, parts, budget);
                WorkBudget.Loan working = budget.borrow(Task.DOMINANCE, rows.size(), spec.axes())) {
            boolean left = side == Side.LEFT;
            IntPredicate own = rows.role(left ? ShardRows.LEFT : ShardRows.RIGHT);
            IntPredicate partners = rows.role(left ? ShardRows.RIGHT : ShardRows.LEFT);
            // The axes are turned so that a row of this side is at least its partners.
            Points points = rows.points(axis -> spec.leftIsLarger(axis) != left);
            BitSet paired = new BitSet(rows.size());
            Arrays.stream(budget.batch().dominating(points, partners, own)).forEach(paired::set);
            return rows.select(IntStream.range(0, rows.size())
                    .filter(position -> own.test(position) && !paired.get(position))
                    .toArray());
        }
    }

    private Answer documents(List<ShardRows> parts) {
        long total = parts.stream().mapToLong(ShardRows::size).sum();
        int listed = reserveList(total);
        if (listed == 0) {
            return new Answer(total, true, 0L, List.of(), List.of(), true);
        }
        try (MergedRows rows = new MergedRows(spec, parts, budget)) {
            rows.sort();
            rows.identify(IntStream.range(0, listed));
            List<Answer.Entry> entries = IntStream.range(0, listed)
                    .mapToObj(position -> new Answer.Entry(List.of(rows.doc(position)), List.of()))
                    .toList();
            return new Answer(total, true, 0L, List.of(), entries, true);
        }
    }

    private Answer pairs(MergedRows rows) {
        FirstPairs pairs = new FirstPairs(reserveList((long) rows.size() * rows.size()), spec.maxPairs());
        IntPredicate left = rows.role(ShardRows.LEFT);
        IntPredicate right = rows.role(ShardRows.RIGHT);
        int axes = spec.axes();
        boolean all;
        try (WorkBudget.Loan working = budget.borrow(Task.DOMINANCE, rows.size(), axes)) {
            all = spec.operation() == Operation.DOMINANCE_PAIRS
                    ? budget.batch().dominancePairs(rows.points(0, axes), left, right, pairs)
                    : budget.batch()
                            .enclosurePairs(rows.points(0, axes / 2), rows.points(axes / 2, axes), left, right, pairs);
        }
        int[] ends = pairs.drain();
        rows.identify(Arrays.stream(ends));
        List<Answer.Entry> entries = IntStream.range(0, ends.length / 2)
                .mapToObj(i -> new Answer.Entry(List.of(rows.doc(ends[2 * i]), rows.doc(ends[2 * i + 1])), List.of()))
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

    private Answer closestPair(MergedRows rows) {
        MeasuredPoints metric = MeasuredPoints.of(rows, spec.axes(), budget);
        List<Edge> closest;
        try (WorkBudget.Loan working = budget.borrow(Task.CLOSEST_PAIR, rows.size(), spec.axes())) {
            closest =
                    budget
                            .batch()
                            .closestPair(metric.points(), rows.role(ShardRows.LEFT), rows.role(ShardRows.RIGHT))
                            .stream()
                            .toList();
        }
        return new Answer(closest.size(), true, 0L, List.of(), entries(rows, metric, closest));
    }

    private Answer spanningTree(MergedRows rows) {
        MeasuredPoints metric = MeasuredPoints.of(rows, spec.axes(), budget);
        try (WorkBudget.Loan working = budget.borrow(Task.SPANNING_TREE, rows.size(), spec.axes())) {
            SpanningTree tree = budget.batch().spanningTree(metric.points());
            List<Edge> longest = IntStream.range(0, reserveList(tree.size()))
                    .mapToObj(tree::edge)
                    .toList();
            return new Answer(
                    tree.size(), true, metric.distance(tree.weight()), List.of(), entries(rows, metric, longest));
        }
    }

    private static List<Answer.Entry> entries(MergedRows rows, MeasuredPoints metric, List<Edge> edges) {
        rows.identify(edges.stream().flatMapToInt(edge -> IntStream.of(edge.left(), edge.right())));
        return edges.stream()
                .map(edge -> new Answer.Entry(
                        List.of(rows.doc(edge.left()), rows.doc(edge.right())),
                        List.of(new Answer.Value(metric.distance(edge.distance()), null))))
                .toList();
    }

    /** Reserves the heap for as many of the available entries as will be listed, and returns that number. */
    private int reserveList(long available) {
        int listed = (int) Math.min(spec.size(), available);
        int values = spec.operation() == Operation.SKYLINE ? spec.axes() : 1;
        budget.reserve(listed * (1L + values) * Answer.Value.HEAP_BYTES);
        return listed;
    }
}

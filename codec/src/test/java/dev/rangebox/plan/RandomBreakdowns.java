package dev.rangebox.plan;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.codes.TermHash;
import dev.rangebox.plan.RandomShard.Doc;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Grouper;
import dev.rangebox.summary.Leaders;
import dev.rangebox.summary.Metric;
import dev.rangebox.summary.Moments;
import dev.rangebox.testing.FieldValues;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Draws criteria and breakdowns, each with a brute-force twin that shares no code with the engine. */
final class RandomBreakdowns {
    private static final int PRECISION = 6;
    private static final int FRACTION_BITS = 3;

    record Condition(Criterion criterion, Predicate<Doc> holds) {}

    record Tree(Breakdown breakdown, List<Branch> branches) {}

    /** @param kept how many groups go on, or zero for all */
    record Branch(Function<Doc, Stream<Object>> keys, int kept, Tree each) {}

    private final Random random;
    private final List<FieldValues> fields;

    RandomBreakdowns(Random random, List<FieldValues> fields) {
        this.random = random;
        this.fields = fields;
    }

    private long someValue(int column) {
        long[][] byDoc = fields.get(column).byDoc();
        long[] values = byDoc[random.nextInt(byDoc.length)];
        return values.length == 0 ? 0 : values[0];
    }

    private static Condition any(Criterion criterion, int column, LongPredicate test) {
        return new Condition(
                criterion, doc -> LongStream.of(doc.values()[column]).anyMatch(test));
    }

    Condition condition(int depth) {
        int column = random.nextInt(fields.size());
        boolean terms = fields.get(column).terms();
        long low = someValue(column);
        long other = someValue(column);
        return switch (random.nextInt(depth == 0 ? 5 : 8)) {
            case 0 -> new Condition(Criterion.exists(RandomShard.MASK), Doc::masked);
            case 1 -> any(Criterion.exists(column), column, value -> true);
            case 2 ->
                terms
                        ? any(
                                new Criterion.Matching(column, term -> term.length % 3 > 0),
                                column,
                                value -> FieldValues.term(value).length % 3 > 0)
                        : any(Criterion.range(column, low, Long.MAX_VALUE), column, value -> value >= low);
            case 3 ->
                any(
                        terms
                                ? Criterion.terms(column, List.of(FieldValues.term(low), FieldValues.term(other)))
                                : Criterion.keys(column, low, other),
                        column,
                        value -> value == low || value == other);
            case 4 -> new Condition(Criterion.all(), doc -> true);
            case 5 -> {
                Condition inner = condition(depth - 1);
                yield new Condition(inner.criterion.not(), inner.holds.negate());
            }
            default -> {
                List<Condition> members = conditions(depth - 1);
                int needed = 1 + random.nextInt(members.size());
                yield new Condition(
                        Criterion.atLeast(
                                needed,
                                members.stream().map(Condition::criterion).toList()),
                        doc -> members.stream()
                                        .filter(member -> member.holds.test(doc))
                                        .count()
                                >= needed);
            }
        };
    }

    private List<Condition> conditions(int depth) {
        return Stream.generate(() -> condition(depth))
                .limit(2 + random.nextInt(2))
                .toList();
    }

    private int numericColumn() {
        int column = random.nextInt(fields.size());
        return fields.get(column).terms() ? 0 : column;
    }

    Tree tree(int depth) {
        List<Metric> metrics = new ArrayList<>();
        for (int left = random.nextInt(3); left > 0; left--) {
            int column = numericColumn();
            int factor = numericColumn();
            metrics.add(new Metric(
                    column,
                    fields.get(column).kind(),
                    random.nextBoolean(),
                    random.nextBoolean(),
                    random.nextInt(3) == 0,
                    random.nextInt(4) == 0
                            ? new Metric.Factor(factor, fields.get(factor).kind())
                            : null));
        }
        List<Gathering> gatherings = random.nextBoolean() ? List.of() : List.of(gathering());
        List<Breakdown.Cut> cuts = new ArrayList<>();
        List<Branch> branches = new ArrayList<>();
        for (int left = depth == 0 ? 0 : 1 + random.nextInt(5) / 4; left > 0; left--) {
            addCut(tree(depth - 1), cuts, branches);
        }
        return new Tree(new Breakdown(metrics, gatherings, cuts), branches);
    }

    private Gathering gathering() {
        int column = numericColumn();
        return switch (random.nextInt(3)) {
            case 0 ->
                new Gathering.Distinct(
                        random.nextInt(fields.size()),
                        PRECISION,
                        RandomBreakdowns::mix,
                        random.nextBoolean() ? null : mix(77));
            case 1 -> new Gathering.Distribution(column, fields.get(column).kind(), 0, FRACTION_BITS, true);
            default -> new Gathering.Best(column, random.nextBoolean(), 1 + random.nextInt(3), someValue(column));
        };
    }

    private static long mix(long key) {
        return new SplittableRandom(key).nextLong();
    }

    private record Width(long width) implements Grouper.Step {
        @Override
        public long of(long key) {
            return Math.floorDiv(key, width);
        }

        @Override
        public double count(long least, long greatest) {
            return 1 + ((double) greatest - (double) least) / (double) width;
        }
    }

    private void addCut(Tree each, List<Breakdown.Cut> cuts, List<Branch> branches) {
        int kind = random.nextInt(4);
        int column = kind == 0 ? numericColumn() : random.nextInt(fields.size());
        Grouper grouper;
        Function<Doc, Stream<Object>> keys;
        if (kind == 0) {
            long half = someValue(column) / 2;
            Width step = new Width(1 + (Math.abs(half - someValue(column) / 2) >> random.nextInt(5)));
            grouper = new Grouper.Steps(column, step, null);
            keys = doc -> LongStream.of(doc.values()[column]).mapToObj(step::of);
        } else if (kind == 1) {
            List<Condition> members = conditions(1);
            grouper = new Grouper.Criteria(
                    members.stream().map(Condition::criterion).toList());
            keys = doc -> LongStream.range(0, members.size())
                    .filter(index -> members.get((int) index).holds.test(doc))
                    .mapToObj(index -> index);
        } else {
            LongFunction<Object> keyOf = fields.get(column).terms() ? FieldValues::term : value -> value;
            Object missing = random.nextBoolean() ? null : keyOf.apply(someValue(column));
            grouper = new Grouper.Values(column, missing);
            keys = doc -> doc.values()[column].length == 0
                    ? Stream.ofNullable(missing)
                    : LongStream.of(doc.values()[column]).mapToObj(keyOf);
        }
        int kept = random.nextBoolean() ? 0 : 1 + random.nextInt(3);
        Breakdown.Choice choice = new Breakdown.Choice(
                kept,
                groups -> groups.stream()
                        .sorted(byCount(Group::count, Group::key))
                        .limit(kept)
                        .toList());
        cuts.add(new Breakdown.Cut(grouper, each.breakdown, kept == 0 ? null : choice, kind > 1 ? kept : 0));
        branches.add(new Branch(keys, kept, each));
    }

    private static <T> Comparator<T> byCount(ToLongFunction<T> count, Function<T, Object> key) {
        return Comparator.comparingLong(count)
                .reversed()
                .thenComparing(each -> key.apply(each).toString());
    }

    void check(Tree tree, List<Doc> docs, Group group) {
        assertEquals(docs.size(), group.count());
        for (int index = 0; index < tree.breakdown.metrics().size(); index++) {
            check(tree.breakdown.metrics().get(index), docs, group.moments(index));
        }
        for (Gathering gathering : tree.breakdown.gatherings()) {
            check(gathering, docs, group);
        }
        for (int cut = 0; cut < tree.branches.size(); cut++) {
            Branch branch = tree.branches.get(cut);
            Map<Object, List<Doc>> expected = new HashMap<>();
            docs.forEach(doc -> branch.keys
                    .apply(doc)
                    .distinct()
                    .forEach(key -> expected.computeIfAbsent(key, first -> new ArrayList<>())
                            .add(doc)));
            Map<Object, Group> found = group.groups(cut);
            found.forEach((key, child) -> assertEquals(expected.get(key).size(), child.count()));
            assertEquals(
                    expected.values().stream().mapToLong(List::size).sum(),
                    found.values().stream().mapToLong(Group::count).sum() + group.unlisted(cut));
            List<Object> keys = expected.keySet().stream()
                    .sorted(byCount(key -> expected.get(key).size(), key -> key))
                    .limit(branch.kept == 0 ? Long.MAX_VALUE : branch.kept)
                    .toList();
            for (Object key : keys) {
                assertNotNull(found.get(key));
                check(branch.each, expected.get(key), found.get(key));
            }
        }
    }

    private static LongStream values(List<Doc> docs, int column) {
        return docs.stream().flatMapToLong(doc -> LongStream.of(doc.values()[column]));
    }

    private static void assertSum(DoubleStream terms, double found) {
        double[] all = terms.toArray();
        assertEquals(
                DoubleStream.of(all).sum(),
                found,
                1e-12 * DoubleStream.of(all).map(Math::abs).sum());
    }

    private static void check(Metric metric, List<Doc> docs, Moments found) {
        int column = metric.column();
        LongSummaryStatistics keys = values(docs, column).summaryStatistics();
        assertEquals(keys.getCount(), found.count());
        assertTrue(!metric.least() || keys.getMin() == found.least());
        assertTrue(!metric.greatest() || keys.getMax() == found.greatest());
        assertSum(values(docs, column).mapToDouble(metric.sum()::decode), found.sum());
        if (metric.squares()) {
            assertSum(values(docs, column).mapToDouble(metric.sum()::decode).map(x -> x * x), found.squares());
        }
        Metric.Factor times = metric.times();
        if (times != null) {
            assertSum(
                    docs.stream()
                            .filter(doc -> doc.values()[times.column()].length > 0)
                            .flatMapToDouble(doc -> LongStream.of(doc.values()[column])
                                    .mapToDouble(key -> metric.sum().decode(key)
                                            * times.kind().decode(doc.values()[times.column()][0]))),
                    found.products());
        }
    }

    private void check(Gathering gathering, List<Doc> docs, Group group) {
        int column = gathering.column();
        if (gathering instanceof Gathering.Distinct distinct) {
            LongStream hashes = values(docs, column)
                    .map(value -> fields.get(column).terms() ? TermHash.of(FieldValues.term(value)) : mix(value));
            boolean missing =
                    distinct.missing() != null && docs.stream().anyMatch(doc -> doc.values()[column].length == 0);
            byte[] runs = new byte[1 << PRECISION];
            LongStream.concat(hashes, missing ? LongStream.of(distinct.missing()) : LongStream.empty())
                    .forEach(hash -> {
                        int register = (int) (hash >>> (Long.SIZE - PRECISION));
                        runs[register] =
                                (byte) Math.max(runs[register], 1 + Long.numberOfLeadingZeros(hash << PRECISION));
                    });
            assertArrayEquals(runs, group.distinct(0).registers());
        } else if (gathering instanceof Gathering.Distribution distribution) {
            double[] sorted = values(docs, column)
                    .mapToDouble(distribution.kind()::decode)
                    .sorted()
                    .toArray();
            int[] seen = {0};
            group.distribution(0).forEach((least, greatest, count) -> {
                assertEquals(sorted[seen[0]], least);
                seen[0] += (int) count;
                assertEquals(sorted[seen[0] - 1], greatest);
                assertTrue(greatest - least <= Math.max(Math.abs(least), Double.MIN_NORMAL) / (1 << FRACTION_BITS));
            });
            assertEquals(sorted.length, seen[0]);
        } else if (gathering instanceof Gathering.Best best) {
            ToLongFunction<Doc> score = doc -> LongStream.of(doc.values()[column])
                    .map(key -> best.greatest() ? key : ~key)
                    .max()
                    .orElse(best.greatest() ? best.missing() : ~best.missing());
            long last = docs.stream()
                    .mapToLong(score)
                    .sorted()
                    .skip(Math.max(0, docs.size() - best.size()))
                    .findFirst()
                    .orElse(0);
            assertEquals(
                    docs.stream()
                            .filter(doc -> score.applyAsLong(doc) >= last)
                            .map(doc -> new Leaders.Hit(doc.segment(), doc.number()))
                            .toList(),
                    group.best(0).hits());
        }
    }
}

package dev.rangebox.aggregate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.lucene.util.BytesRef;

/** Random filters and summaries, each with its meaning spelt out on plain arrays. */
final class RandomSummaries {
    record Condition(Filter filter, Predicate<long[][]> holds) {}

    record Division(Summary.Split split, Function<long[][], Set<Object>> keys, Tree each) {}

    record Tree(Summary summary, List<Division> divisions) {}

    private static final Comparator<Bucket> LARGEST = Comparator.comparingLong(Bucket::count)
            .reversed()
            .thenComparing(bucket -> bucket.key().toString());

    private final Random random;
    private final RandomRows rows;

    RandomSummaries(Random random, RandomRows rows) {
        this.random = random;
        this.rows = rows;
    }

    private long anyKey(int axis) {
        return rows.key(axis, random.nextInt(rows.docs.size() + 1));
    }

    Condition condition(int depth) {
        int axis = random.nextInt(3) == 0 ? 0 : random.nextInt(rows.axes);
        boolean terms = rows.termAxes.contains(axis);
        long a = anyKey(axis);
        long b = anyKey(axis);
        long min = Math.min(a, b);
        long max = Math.max(a, b);
        return switch (random.nextInt(depth == 0 ? 5 : 9)) {
            case 0, 1 -> {
                Filter range = terms
                        ? Filter.between(axis, RandomRows.term(min), Filter.after(RandomRows.term(max)))
                        : Filter.range(axis, min, max);
                yield new Condition(range, doc -> LongStream.of(doc[axis]).anyMatch(key -> key >= min && key <= max));
            }
            case 2 -> {
                long[] some = LongStream.range(0, random.nextInt(12))
                        .map(i -> anyKey(axis))
                        .toArray();
                Set<Long> set = LongStream.of(some).boxed().collect(Collectors.toSet());
                Filter any = terms
                        ? Filter.terms(axis, set.stream().map(RandomRows::term).toList())
                        : Filter.keys(axis, some);
                yield new Condition(any, doc -> LongStream.of(doc[axis]).anyMatch(set::contains));
            }
            case 3 -> new Condition(Filter.exists(axis), doc -> doc[axis].length > 0);
            case 4 -> {
                if (terms) {
                    yield new Condition(
                            Filter.prefix(axis, new BytesRef(RandomRows.term(a).bytes, 0, 7)),
                            doc -> LongStream.of(doc[axis]).anyMatch(key -> key >> 8 == a >> 8));
                }
                if (axis + 1 == rows.axes || rows.termAxes.contains(axis + 1)) {
                    yield new Condition(Filter.ALL, doc -> true);
                }
                long least = anyKey(axis + 1);
                yield new Condition(
                        Filter.pair(axis, min, max, least, Long.MAX_VALUE),
                        doc -> IntStream.range(0, Math.min(doc[axis].length, doc[axis + 1].length))
                                .anyMatch(
                                        i -> doc[axis][i] >= min && doc[axis][i] <= max && doc[axis + 1][i] >= least));
            }
            case 5 -> {
                Condition inner = condition(depth - 1);
                yield new Condition(inner.filter.not(), inner.holds.negate());
            }
            default -> {
                List<Condition> members = conditions(random.nextInt(4), depth - 1);
                int needed = random.nextBoolean() ? members.size() : random.nextInt(3);
                yield new Condition(
                        Filter.atLeast(needed, filters(members)),
                        doc -> members.stream()
                                        .filter(member -> member.holds.test(doc))
                                        .count()
                                >= needed);
            }
        };
    }

    private List<Condition> conditions(int count, int depth) {
        return Stream.generate(() -> condition(depth)).limit(count).toList();
    }

    private static List<Filter> filters(List<Condition> conditions) {
        return conditions.stream().map(Condition::filter).toList();
    }

    Tree tree(int depth) {
        List<Measure> measures = new ArrayList<>();
        for (int left = random.nextInt(4) - 1; left > 0; left--) {
            int column = rows.columns()[random.nextInt(rows.columns().length)];
            boolean keys = !rows.termAxes.contains(column);
            measures.add(new Measure(
                    column,
                    keys && random.nextBoolean() ? rows.encoding(column) : null,
                    keys && random.nextBoolean(),
                    keys && random.nextBoolean()));
        }
        List<Division> divisions = Stream.generate(() -> division(depth - 1))
                .limit(depth == 0 ? 0 : random.nextInt(3))
                .toList();
        return new Tree(
                new Summary(measures, divisions.stream().map(Division::split).toList()), divisions);
    }

    private Division division(int depth) {
        int axis = random.nextInt(3) == 0 ? 0 : random.nextInt(rows.axes);
        boolean terms = rows.termAxes.contains(axis);
        int kind = random.nextInt(4);
        long width = 1L + random.nextInt(1 + rows.docs.size() / 4);
        Grouping grouping;
        Function<long[][], Set<Object>> keys;
        if (kind == 0) {
            List<Condition> each = conditions(random.nextInt(4), 1);
            grouping = Grouping.filters(filters(each));
            keys = doc -> LongStream.range(0, each.size())
                    .filter(i -> each.get((int) i).holds.test(doc))
                    .boxed()
                    .collect(Collectors.toSet());
        } else if (kind == 1 && !terms && axis + 1 < rows.axes && !rows.termAxes.contains(axis + 1)) {
            Grouping.PairKey cell = (x, y) -> y < 0 ? null : Long.valueOf(Math.floorDiv(x, width) * 31 + y / 3);
            grouping = Grouping.cells(axis, x -> Math.floorDiv(x, width), y -> Math.floorDiv(y, 3), cell, null);
            keys = doc -> IntStream.range(0, Math.min(doc[axis].length, doc[axis + 1].length))
                    .mapToObj(i -> cell.of(doc[axis][i], doc[axis + 1][i]))
                    .filter(Objects::nonNull)
                    .collect(Collectors.toSet());
        } else {
            boolean steps = kind < 3 && !terms;
            Function<Long, Object> keyOf =
                    key -> terms ? RandomRows.term(key) : (Object) (steps ? Math.floorDiv(key, width) : key);
            Object missing = random.nextBoolean() ? null : keyOf.apply(anyKey(axis));
            grouping = steps
                    ? Grouping.steps(axis, key -> Math.floorDiv(key, width), (Long) missing)
                    : Grouping.values(axis, missing);
            keys = doc -> doc[axis].length == 0 && missing != null
                    ? Set.of(missing)
                    : LongStream.of(doc[axis]).boxed().map(keyOf).collect(Collectors.toSet());
        }
        Tree each = tree(depth);
        return new Division(
                new Summary.Split(grouping, each.summary, random.nextBoolean() ? null : RandomSummaries::largest),
                keys,
                each);
    }

    private static Collection<Bucket> largest(Collection<Bucket> buckets) {
        return buckets.stream().sorted(LARGEST).limit(3).toList();
    }

    /** Compares a bucket with what its documents give one by one. */
    static void check(Tree tree, List<long[][]> docs, Bucket bucket, boolean kept) {
        assertEquals(docs.size(), bucket.count());
        for (int index = 0; index < tree.summary.measures().size(); index++) {
            Measure measure = tree.summary.measures().get(index);
            long[] keys = docs.stream()
                    .flatMapToLong(doc -> LongStream.of(doc[measure.column()]))
                    .toArray();
            check(measure, keys, bucket.totals(index));
        }
        for (int index = 0; kept && index < tree.divisions.size(); index++) {
            Division division = tree.divisions.get(index);
            Map<Object, List<long[][]>> groups = new HashMap<>();
            for (long[][] doc : docs) {
                division.keys
                        .apply(doc)
                        .forEach(key -> groups.computeIfAbsent(key, k -> new ArrayList<>())
                                .add(doc));
            }
            Map<Object, Bucket> buckets = bucket.buckets(index);
            assertEquals(groups.keySet(), buckets.keySet());
            Collection<Bucket> chosen = division.split.keep() == null ? null : largest(buckets.values());
            buckets.forEach((key, child) ->
                    check(division.each, groups.get(key), child, chosen == null || chosen.contains(child)));
        }
    }

    private static void check(Measure measure, long[] keys, Totals totals) {
        assertEquals(keys.length, totals.count(), measure::toString);
        if (measure.least() && keys.length > 0) {
            assertEquals(LongStream.of(keys).min().orElseThrow(), totals.least(), measure::toString);
        }
        if (measure.greatest() && keys.length > 0) {
            assertEquals(LongStream.of(keys).max().orElseThrow(), totals.greatest(), measure::toString);
        }
        if (measure.sum() != null) {
            double sizes = LongStream.of(keys)
                    .mapToDouble(measure.sum()::decode)
                    .map(Math::abs)
                    .sum();
            double slack = measure.sum() == Encoding.LONG && sizes < 0x1p53 ? 0 : 1e-13 * sizes;
            double sum = LongStream.of(keys).mapToDouble(measure.sum()::decode).sum();
            assertEquals(sum + 0.0, totals.sum() + 0.0, slack, measure::toString);
        }
    }
}

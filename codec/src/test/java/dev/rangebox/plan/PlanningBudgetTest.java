package dev.rangebox.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.rangebox.rank.Costs.OfPlans;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Grouper;
import dev.rangebox.summary.Meter;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodeTable;
import dev.rangebox.table.NumberKind;
import dev.rangebox.testing.FieldValues;
import dev.rangebox.testing.FieldValues.Spread;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds the planning of hostile shapes to its budget. The steps are counted where the planner cannot leave one out: as
 * the calls that reach a table's columns, and as the bytes that its thread allocates.
 */
class PlanningBudgetTest {
    /** No step is priced below this, so a budget pays for at most so many. */
    private static final double LEAST_STEP = 4;

    /** The garbage that planning may make, for each nanosecond of its budget. */
    private static final double BYTES_A_NANO = 6;

    // The garbage of the counting itself, and of opening a segment's tables and doc values.
    private static final long COUNTER_BYTES = 96;
    private static final long SEGMENT_BYTES = 16_000;

    private static final int TIME = 0;
    private static final int MANY = 1;
    private static final int TAGS = 2;
    private static final int FEW = 3;
    private static final int LONG = 4;

    /** The calls that read or describe a value. The others give a field of the header. */
    private static final Set<String> STEPS =
            Set.of("key", "term", "ceiling", "codeOf", "count", "member", "rowsBelow", "codeAt", "gather", "column");

    private static final Set<String> SCANS = Set.of("read", "within", "markRows", "keys", "hashes");

    /** Terms of this column seem so long. */
    private static final int LONG_TERM = 30_000;

    private long steps;
    private long termBytes;

    static IntStream seeds() {
        return IntStream.range(0, 3);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void planningStaysWithinItsBudget(int seed) throws IOException {
        Random random = new Random(seed);
        int segments = new int[] {1, 20, 300}[seed];
        int docs = 12_000;
        List<FieldValues> fields = List.of(
                FieldValues.of(random, docs, false, NumberKind.LONG, Spread.NEARLY_RISING, 0, 0),
                FieldValues.of(random, docs, true, NumberKind.LONG, Spread.MANY, 0, 0),
                FieldValues.of(random, docs, true, NumberKind.LONG, Spread.SOME, 0, 1),
                FieldValues.of(random, docs, true, NumberKind.LONG, Spread.FEW, 0, 0),
                FieldValues.of(random, docs, true, NumberKind.LONG, Spread.MANY, 0, 0));
        int[] ends = IntStream.rangeClosed(1, segments)
                .map(i -> i * (docs / segments))
                .toArray();
        try (RandomShard shard = new RandomShard(random, fields, ends, 0, 1 << 20)) {
            List<Criterion> filters = List.of(
                    Criterion.all(),
                    Criterion.exists(RandomShard.MASK),
                    someTerms(random, TAGS, 1),
                    someTerms(random, MANY, 1000),
                    someTerms(random, LONG, 20),
                    new Criterion.Matching(LONG, term -> true),
                    Criterion.or(manyOf(
                            100,
                            () -> Criterion.and(List.of(someTerms(random, TAGS, 2), someTerms(random, MANY, 2))))));
            List<Breakdown> breakdowns = breakdowns(random);
            // The first time, classes are loaded.
            for (int i = 0; i < filters.size(); i++) {
                plan(shard, filters.get(i), breakdowns.get(1), Budget.ofSearch(Meter.NONE), 1e6);
                plan(shard, Criterion.all(), breakdowns.get(i % breakdowns.size()), Budget.ofSearch(Meter.NONE), 1e9);
            }
            for (Criterion filter : filters) {
                for (Breakdown breakdown : breakdowns) {
                    checkWithinBudget(shard, filter, breakdown, 1e5 * Math.pow(10, 3 * random.nextDouble()));
                }
            }
            assertEquals(0, shard.masksMarked);
            // A budget that declined everything would pass all of that.
            Budget budget = Budget.ofSearch(Meter.NONE);
            budget.earn(OfPlans.SEGMENT * segments * 2);
            assertTrue(plan(shard, Criterion.all(), by(FEW, Breakdown.COUNT), budget, 1e8));
        }
    }

    private void checkWithinBudget(RandomShard shard, Criterion filter, Breakdown breakdown, double ordinary)
            throws IOException {
        long[] charged = {0};
        Budget budget = Budget.ofSearch(bytes -> charged[0] += bytes);
        budget.earn(ordinary);
        double allowed = budget.left();
        ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = thread.getCurrentThreadAllocatedBytes();
        plan(shard, filter, breakdown, budget, ordinary);
        long allocated = thread.getCurrentThreadAllocatedBytes()
                - before
                - COUNTER_BYTES * steps
                - SEGMENT_BYTES * shard.segments.size();
        assertTrue(steps <= allowed / LEAST_STEP, steps + " steps for " + allowed);
        assertTrue(termBytes <= BYTES_A_NANO * allowed, termBytes + " bytes of terms for " + allowed);
        assertTrue(allocated <= BYTES_A_NANO * allowed, allocated + " bytes for " + allowed);
        assertEquals(budget.bytes(), charged[0]);
        assertTrue(charged[0] <= Budget.MAX_BYTES);
    }

    /** Returns whether there is a plan. */
    private boolean plan(RandomShard shard, Criterion filter, Breakdown breakdown, Budget budget, double limit)
            throws IOException {
        steps = 0;
        termBytes = 0;
        try {
            List<Feed> feeds = new ArrayList<>();
            for (int number = 0; number < shard.segments.size(); number++) {
                feeds.addAll(shard.tables(number, table -> counted(CodeTable.class, table, -1), Meter.NONE)
                        .feeds(filter, budget));
            }
            return SummaryPlan.quickest(breakdown, List.of(feeds), limit, budget) != null;
        } catch (Budget.Exhausted e) {
            return false;
        }
    }

    private <T> T counted(Class<T> type, T target, int column) {
        InvocationHandler handler = (proxy, method, arguments) -> {
            String name = method.getName();
            assertFalse(SCANS.contains(name), name);
            steps += STEPS.contains(name) ? 1 : 0;
            if (column == LONG) {
                termBytes += Set.of("term", "ceiling", "codeOf").contains(name) ? LONG_TERM : 0;
                if (name.equals("termBytes")) {
                    return LONG_TERM;
                } else if (name.equals("termNanos") || name.equals("searchNanos")) {
                    return LONG_TERM / 2.0;
                }
            }
            Object result = method.invoke(target, arguments);
            return result instanceof CodeColumn values ? counted(CodeColumn.class, values, (int) arguments[0]) : result;
        };
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private static <T> List<T> manyOf(int count, Supplier<T> each) {
        return Stream.generate(each).limit(count).toList();
    }

    private static Criterion someTerms(Random random, int column, int count) {
        return Criterion.terms(
                column, manyOf(count, () -> FieldValues.term(random.nextInt(column == TAGS ? 100 : 1_000_000))));
    }

    private static Breakdown by(int column, Breakdown each) {
        Breakdown.Choice all = new Breakdown.Choice(10, groups -> groups);
        return of(new Breakdown.Cut(new Grouper.Values(column, null), each, all, 10));
    }

    private static Breakdown of(Breakdown.Cut cut) {
        return new Breakdown(List.of(), List.of(), List.of(cut));
    }

    private static List<Breakdown> breakdowns(Random random) {
        Breakdown deep = Breakdown.COUNT;
        for (int level = 0; level < 60; level++) {
            deep = by(1 + random.nextInt(4), deep);
        }
        Grouper tags = new Grouper.Criteria(manyOf(500, () -> someTerms(random, TAGS, 3)));
        Gathering distinct = new Gathering.Distinct(TIME, 14, key -> key, null);
        return List.of(
                Breakdown.COUNT,
                new Breakdown(
                        List.of(),
                        List.of(),
                        manyOf(1000, () -> by(MANY, Breakdown.COUNT).cuts().getFirst())),
                deep,
                by(LONG, by(LONG, Breakdown.COUNT)),
                by(FEW, of(new Breakdown.Cut(tags, Breakdown.COUNT))),
                by(TAGS, new Breakdown(List.of(), manyOf(200, () -> distinct), List.of())));
    }
}

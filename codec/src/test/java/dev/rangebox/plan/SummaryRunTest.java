package dev.rangebox.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.parts.Part;
import dev.rangebox.parts.PartedSegment;
import dev.rangebox.plan.RandomShard.Doc;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Meter;
import dev.rangebox.testing.FieldValues;
import dev.rangebox.testing.OwnDeletionCache;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Masks, gatherings, choices and threads, over tables and doc values together, against brute force. */
class SummaryRunTest {
    private static final int ROUNDS = 16;

    @RegisterExtension
    final OwnDeletionCache cache = new OwnDeletionCache();

    static IntStream seeds() {
        return IntStream.range(0, Boolean.getBoolean("tests.slow") ? 1000 : Integer.getInteger("tests.rounds", 20));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void breakdownsAreThoseOfBruteForce(int seed) throws IOException {
        Random random = new Random(7919L * seed * seed + seed);
        int docs = new int[] {1, 70, 900, 5000, 9000}[seed % 5];
        List<FieldValues> fields = IntStream.range(0, 5)
                .mapToObj(column -> FieldValues.random(random, docs, column % 2 == 1))
                .toList();
        int[] ends = IntStream.concat(random.ints(random.nextInt(3), 1, docs + 1), IntStream.of(docs))
                .sorted()
                .distinct()
                .toArray();
        double deleted = random.nextBoolean() ? 0 : random.nextDouble() / 3;
        try (RandomShard shard =
                new RandomShard(random, fields, ends, deleted, random.nextBoolean() ? 2048 : 1 << 20)) {
            RandomBreakdowns draw = new RandomBreakdowns(random, fields);
            int checked = 0;
            for (int round = 0; round < ROUNDS; round++) {
                checked += checkOne(random, shard, draw) ? 1 : 0;
                cache.host.runBuilds();
            }
            assertTrue(checked >= ROUNDS / 2, checked + " were answered");
        }
    }

    /** Returns false if too many documents tie for the best. */
    private static boolean checkOne(Random random, RandomShard shard, RandomBreakdowns draw) throws IOException {
        RandomBreakdowns.Condition filter = draw.condition(2);
        RandomBreakdowns.Tree tree = draw.tree(random.nextInt(3));
        List<Doc> hits = shard.live.stream().filter(filter.holds()).toList();
        Budget budget = Budget.unlimited(Meter.NONE);
        for (Part counts : WishedCounts.of(tree.breakdown(), filter.criterion(), shard.order, shard.names, budget)) {
            for (PartedSegment segment : shard.segments) {
                segment.build(random.nextInt(4) == 0 ? shard.order : counts);
            }
        }
        List<List<Feed>> feeds = new ArrayList<>();
        for (int number = 0; number < shard.segments.size(); number++) {
            feeds.add(
                    random.nextInt(5) == 0
                            ? List.of(shard.docValues(number, hits))
                            : shard.tables(number, table -> table, Meter.NONE).feeds(filter.criterion(), budget));
        }
        boolean apart = random.nextInt(3) == 0;
        List<List<Feed>> slices =
                apart ? feeds : List.of(feeds.stream().flatMap(List::stream).toList());
        SummaryPlan plan = random.nextBoolean()
                ? SummaryPlan.quickest(tree.breakdown(), slices, Double.MAX_VALUE, budget)
                : SummaryPlan.choosing(tree.breakdown(), slices, Double.MAX_VALUE, budget);
        if (plan == null) {
            return false;
        }
        SummaryRun run;
        try {
            run = SummaryRun.of(plan, new Crew(ForkJoinPool.commonPool(), () -> 2), Meter.NONE);
        } catch (Budget.Exhausted e) {
            assertTrue(e.getMessage().contains("tie"), e.getMessage());
            return false;
        }
        for (int number = 0; number < feeds.size(); number++) {
            int segment = number;
            List<Doc> own =
                    hits.stream().filter(doc -> doc.segment() == segment).toList();
            assertEquals(own.size(), run.hits(feeds.get(number)));
            if (apart || number == 0) {
                draw.check(tree, apart ? own : hits, run.roots().get(number));
            }
        }
        return true;
    }
}

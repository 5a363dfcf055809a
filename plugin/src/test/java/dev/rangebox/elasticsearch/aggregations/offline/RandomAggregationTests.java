package dev.rangebox.elasticsearch.aggregations.offline;

import static java.util.stream.Collectors.joining;

import dev.rangebox.offline.Answer;
import dev.rangebox.offline.KeyKind;
import dev.rangebox.offline.Operation;
import dev.rangebox.offline.Side;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.bucket.MultiBucketsAggregation;

/** All five aggregations against brute force, over indices that map their fields differently. */
public class RandomAggregationTests extends AggregationSearchTestCase {
    private static final int FIELDS = 8;
    private static final int GROUPS = 4;
    private static final long EPOCH_MILLIS = 1_700_000_000_000L;

    /** The types that one field may have across indices. */
    private enum Family {
        SMALL,
        /** Neighbours that a double cannot tell apart, and both ends of the range. */
        HUGE,
        /** Whole numbers beyond 2^53, where only every other one is a double. */
        BEYOND_DOUBLES,
        TIME;

        String type() {
            return switch (this) {
                case SMALL -> randomFrom("long", "integer", "short", "double", "float", "half_float");
                case HUGE -> "long";
                case BEYOND_DOUBLES -> randomFrom("long", "double");
                case TIME -> randomFrom("date", "date_nanos");
            };
        }

        BigDecimal value(String type, int spread) {
            long step = between(-spread, spread);
            return switch (this) {
                case SMALL -> BigDecimal.valueOf(type.contains("float") || type.equals("double") ? step / 4.0 : step);
                case HUGE -> BigDecimal.valueOf(Long.MAX_VALUE + step);
                case BEYOND_DOUBLES -> BigDecimal.valueOf((1L << 53) + (type.equals("long") ? step : 2 * step));
                case TIME ->
                    BigDecimal.valueOf(EPOCH_MILLIS + step)
                            .add(BigDecimal.valueOf(type.equals("date") ? 0 : between(0, 2), KeyKind.NANO_PLACES));
            };
        }

        String json(BigDecimal value) {
            return this == TIME
                    ? "'"
                            + Instant.EPOCH.plusNanos(
                                    value.movePointRight(KeyKind.NANO_PLACES).longValueExact()) + "'"
                    : value.toPlainString();
        }
    }

    private record Document(Answer.Doc doc, Map<Integer, BigDecimal> values, int group, int tag) {}

    private final List<Document> documents = new ArrayList<>();

    public void testOneShard() {
        checkAll(1, 1);
    }

    public void testSeveralShards() {
        checkAll(1, between(2, 4));
    }

    public void testSeveralIndices() {
        checkAll(3, between(1, 2));
    }

    private void checkAll(int indices, int shards) {
        List<Family> families = randomList(FIELDS, FIELDS, () -> randomFrom(Family.values()));
        int spread = randomFrom(1, 5, 200);
        for (int i = 0; i < indices; i++) {
            fill("index" + i, shards, families, spread, 150 / indices);
        }
        create("index-unmapped", 1, "'group':{'type':'integer'}");
        add("index-unmapped", "{'group':0}");
        for (int round = 0; round < 12; round++) {
            for (Operation operation : Operation.values()) {
                String searched = indices == 1 && randomBoolean() ? "index0" : "index*";
                check(operation, null, searched);
                if (operation.countsPairs()) {
                    check(operation, round % 2 == 0 ? Side.LEFT : Side.RIGHT, searched);
                }
            }
        }
    }

    private void fill(String index, int shards, List<Family> families, int spread, int count) {
        List<String> types = families.stream().map(Family::type).toList();
        create(
                index,
                shards,
                IntStream.range(0, FIELDS)
                        .mapToObj(f -> "'f" + f + "':{'type':'" + types.get(f) + "'}")
                        .collect(joining(",", "", ",'group':{'type':'integer'},'tag':{'type':'integer'}")));
        // Later batches overwrite some of the earlier ones, which leaves deleted documents behind.
        for (int firstId = 0; firstId < count; firstId += count / 3) {
            List<String> batch = new ArrayList<>();
            for (int id = firstId; id < firstId + count / 2; id++) {
                Document document = new Document(
                        new Answer.Doc(index, String.valueOf(id)),
                        new HashMap<>(),
                        between(0, GROUPS - 1),
                        between(0, 9));
                StringBuilder json = new StringBuilder("{'group':" + document.group() + ",'tag':" + document.tag());
                for (int f = 0; f < FIELDS; f++) {
                    if (between(0, 30) > 0) {
                        BigDecimal value = families.get(f).value(types.get(f), spread);
                        document.values().put(f, value);
                        json.append(",'f" + f + "':" + families.get(f).json(value));
                    }
                }
                documents.removeIf(old -> old.doc().equals(document.doc()));
                documents.add(document);
                batch.add(json + "}");
            }
            add(index, firstId, batch);
        }
    }

    private void check(Operation operation, Side unpaired, String indices) {
        int axes = operation == Operation.ENCLOSURE_PAIRS ? 2 * between(1, 4) : randomFrom(1, 2, 2, 3, 3, 4, 5, 8);
        List<Integer> fields =
                new ArrayList<>(IntStream.range(0, FIELDS).boxed().toList());
        Collections.shuffle(fields, random());
        List<Integer> used = fields.subList(0, axes);
        int firstMax = operation == Operation.SKYLINE ? between(0, axes) : operation.takesMinAndMax() ? axes / 2 : axes;
        int size = randomFrom(0, 1, 7, 100, 5000);
        long maxPairs = randomFrom(1, 50, 10_000_000, 10_000_000);
        int leftBelow = operation.takesQueries() ? randomFrom(0, 3, 7, 10, 10) : 10;
        int rightFrom = operation.takesQueries() ? randomFrom(0, 0, 3, 7) : 0;

        String body = (operation.takesMinAndMax()
                        ? "'min':" + names(used.subList(0, firstMax)) + ",'max':" + names(used.subList(firstMax, axes))
                        : "'fields':" + names(used))
                + (leftBelow < 10 ? ",'" + operation.left + "':{'range':{'tag':{'lt':" + leftBelow + "}}}" : "")
                + (rightFrom > 0 ? ",'" + operation.right + "':{'range':{'tag':{'gte':" + rightFrom + "}}}" : "")
                + randomFrom("", ",'method':'auto'", ",'method':'divide_and_conquer'", ",'method':'paper'")
                + (operation.takesSize() ? ",'size':" + size : "")
                + (unpaired == null ? "" : ",'unpaired':'" + unpaired.nameIn(operation) + "'")
                + (operation.countsPairs() ? ",'max_pairs':" + maxPairs : "");
        String aggregation = "{'" + operation.type() + "':{" + body + "}}";
        logger.info("{} on {}", aggregation, indices);

        checkInBuckets(indices, aggregation, (result, inBucket) -> {
            List<BruteForce.Point> points = documents.stream()
                    .filter(d -> inBucket.test(d.group()) && d.values().keySet().containsAll(used))
                    .map(d -> new BruteForce.Point(
                            d.doc(),
                            used.stream().map(d.values()::get).toList(),
                            d.tag() < leftBelow,
                            d.tag() >= rightFrom))
                    .toList();
            BruteForce expected = new BruteForce(points, axes);
            Answer answer = ((InternalOfflineAggregation) result).answer();
            if (unpaired != null) {
                expected.checkUnpaired(answer, firstMax, size, unpaired);
                return;
            }
            switch (operation) {
                case SKYLINE -> expected.checkSkyline(answer, firstMax, size);
                case DOMINANCE_PAIRS, ENCLOSURE_PAIRS -> expected.checkPairs(answer, firstMax, size, maxPairs);
                case CLOSEST_PAIR -> expected.checkClosestPair(answer);
                case SPANNING_TREE -> expected.checkSpanningTree(answer, size);
            }
        });
    }

    /** Runs the aggregation alone or under a parent, and gives each result with the groups that it covers. */
    private void checkInBuckets(
            String indices, String aggregation, BiConsumer<InternalAggregation, IntPredicate> check) {
        if (randomBoolean()) {
            int groups = between(0, GROUPS);
            String query = "{'range':{'group':{'lt':" + groups + "}}}";
            check.accept(aggregate(indices, query, aggregation).get("it"), group -> group < groups);
            return;
        }
        String parent = randomFrom(
                "'terms':{'field':'group','collect_mode':'depth_first'}",
                "'terms':{'field':'group','collect_mode':'breadth_first'}",
                "'histogram':{'field':'group','interval':1,'extended_bounds':{'min':0,'max':" + GROUPS + "}}");
        MultiBucketsAggregation buckets =
                (MultiBucketsAggregation) aggregate(indices, "{" + parent + ",'aggs':{'in':" + aggregation + "}}");
        assertTrue(buckets.getBuckets().size() >= GROUPS);
        for (MultiBucketsAggregation.Bucket bucket : buckets.getBuckets()) {
            check.accept(bucket.getAggregations().get("in"), group -> group == ((Number) bucket.getKey()).intValue());
        }
    }

    private static String names(List<Integer> fields) {
        return fields.stream().map(f -> "'f" + f + "'").collect(joining(",", "[", "]"));
    }
}

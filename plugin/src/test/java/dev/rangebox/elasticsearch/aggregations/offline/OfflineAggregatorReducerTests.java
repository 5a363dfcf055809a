package dev.rangebox.elasticsearch.aggregations.offline;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rangebox.batch.Method;
import dev.rangebox.elasticsearch.RangeBoxPlugin;
import dev.rangebox.offline.Answer;
import dev.rangebox.offline.Ids;
import dev.rangebox.offline.KeyKind;
import dev.rangebox.offline.OfflineSpec;
import dev.rangebox.offline.Operation;
import dev.rangebox.offline.RowNumbers;
import dev.rangebox.offline.ShardRows;
import dev.rangebox.offline.Side;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.elasticsearch.ElasticsearchTimeoutException;
import org.elasticsearch.common.Strings;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.breaker.CircuitBreakingException;
import org.elasticsearch.common.bytes.BytesReference;
import org.elasticsearch.common.io.stream.ByteArrayStreamInput;
import org.elasticsearch.common.io.stream.BytesStreamOutput;
import org.elasticsearch.common.io.stream.NamedWriteableAwareStreamInput;
import org.elasticsearch.common.io.stream.NamedWriteableRegistry;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.common.unit.ByteSizeValue;
import org.elasticsearch.common.util.BigArrays;
import org.elasticsearch.common.util.MockBigArrays;
import org.elasticsearch.common.util.PageCacheRecycler;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.index.query.QueryBuilders;
import org.elasticsearch.search.SearchModule;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.tasks.TaskCancelledException;
import org.elasticsearch.test.ESTestCase;
import org.elasticsearch.xcontent.NamedXContentRegistry;
import org.elasticsearch.xcontent.XContentParser;
import org.elasticsearch.xcontent.json.JsonXContent;

/** What the coordinating node does, on results made by hand. */
public class OfflineAggregatorReducerTests extends ESTestCase {
    private static final SearchModule MODULE = new SearchModule(Settings.EMPTY, List.of(new RangeBoxPlugin()));
    private static final NamedWriteableRegistry WRITEABLES = new NamedWriteableRegistry(MODULE.getNamedWriteables());

    private BigArrays arrays = limitedTo(ByteSizeValue.ofMb(256));
    private Supplier<Boolean> cancelled = () -> false;

    private static BigArrays limitedTo(ByteSizeValue limit) {
        return new MockBigArrays(PageCacheRecycler.NON_RECYCLING_INSTANCE, limit);
    }

    private static OfflineSpec spec(Operation operation, Method method) {
        int size = operation.takesSize() ? 20 : 1;
        return new OfflineSpec(
                operation, List.of("x", "y"), operation.takesMinAndMax() ? 1 : 2, size, 10_000_000, method, null);
    }

    private static OfflineSpec unpaired(Operation operation, Side side) {
        int firstMax = operation.takesMinAndMax() ? 1 : 2;
        return new OfflineSpec(operation, List.of("x", "y"), firstMax, 20, 77, randomFrom(Method.values()), side);
    }

    private static OfflineParameters parameters(Operation operation) {
        return new OfflineParameters(spec(operation, randomFrom(Method.values())), null, null);
    }

    /** Points on the diagonal, so that a skyline of low x and high y keeps them all. */
    private static InternalOfflineAggregation shard(
            Operation operation, int shard, KeyKind kind, long deadline, long... keys) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        int[] ends = new int[keys.length];
        for (int doc = 0; doc < keys.length; doc++) {
            bytes.writeBytes(("é" + shard + "-" + doc).getBytes(UTF_8));
            ends[doc] = bytes.size();
        }
        int[] marks = new int[keys.length];
        Arrays.fill(marks, operation.gathers() ? ShardRows.LEFT | ShardRows.RIGHT : 1);
        int[] docs = RowNumbers.all(keys.length);
        ShardRows.Origin origin = new ShardRows.Origin("index", shard, List.of(kind, kind), keys.length);
        ShardRows part =
                new ShardRows(origin, new long[][] {keys, keys}, marks, docs, new Ids(docs, ends, bytes.toByteArray()));
        return new InternalOfflineAggregation(
                "it", null, operation, new PartialResult(List.of(part), null, 1_000_000, deadline), null);
    }

    private static List<InternalOfflineAggregation> shards(Operation operation, int rows, long deadline) {
        return IntStream.range(0, 6)
                .mapToObj(shard -> shard(
                        operation,
                        shard,
                        randomFrom(KeyKind.INTEGER, KeyKind.DATE_NANOS, KeyKind.DATE),
                        deadline,
                        random().longs(rows, 0, 3L * rows).toArray()))
                .toList();
    }

    private InternalOfflineAggregation reduce(
            Operation operation, List<InternalOfflineAggregation> results, boolean last) {
        return reduce(parameters(operation), results, last);
    }

    private InternalOfflineAggregation reduce(
            OfflineParameters parameters, List<InternalOfflineAggregation> results, boolean last) {
        AggregatorFactories.Builder request =
                AggregatorFactories.builder().addAggregator(new OfflineAggregationBuilder("it", parameters));
        AggregationReduceContext context = last
                ? new AggregationReduceContext.ForFinal(arrays, null, cancelled, request, buckets -> {}, null)
                : new AggregationReduceContext.ForPartial(arrays, null, cancelled, request, buckets -> {}, null);
        try {
            return InternalAggregations.topLevelReduce(
                            results.stream().map(InternalAggregations::from).toList(), context)
                    .get("it");
        } finally {
            assertEquals(
                    0,
                    arrays.breakerService().getBreaker(CircuitBreaker.REQUEST).getUsed());
        }
    }

    private static InternalOfflineAggregation send(InternalOfflineAggregation result) throws IOException {
        return (InternalOfflineAggregation) copyNamedWriteable(result, WRITEABLES, InternalAggregation.class);
    }

    public void testNeitherOrderNorPartialReducesNorTheWireChangeTheAnswer() throws IOException {
        for (Operation operation : Operation.values()) {
            List<InternalOfflineAggregation> pending =
                    new ArrayList<>(shards(operation, 10, PartialResult.NO_DEADLINE));
            InternalOfflineAggregation expected = reduce(operation, pending, true);
            assertFalse(expected.answer().entries().isEmpty());
            while (pending.size() > 2) {
                Collections.shuffle(pending, random());
                pending.add(send(reduce(operation, List.of(send(pending.removeLast()), pending.removeLast()), false)));
            }
            InternalOfflineAggregation actual = send(reduce(operation, pending, true));
            assertEquals(expected, actual);
            assertEquals(Strings.toString(expected), Strings.toString(actual));
        }
    }

    public void testRequestsSurviveTheWireAndJson() throws IOException {
        for (Operation operation : Operation.values()) {
            OfflineParameters parameters = operation.takesQueries()
                    ? new OfflineParameters(
                            parameters(operation).spec(),
                            QueryBuilders.termQuery("k", "v"),
                            QueryBuilders.matchAllQuery())
                    : parameters(operation);
            assertSurvives(parameters);
            for (Side side : operation.countsPairs() ? Side.values() : new Side[0]) {
                assertSurvives(new OfflineParameters(unpaired(operation, side), null, null));
            }
        }
    }

    private void assertSurvives(OfflineParameters parameters) throws IOException {
        OfflineAggregationBuilder builder = new OfflineAggregationBuilder("it", parameters);
        assertEquals(builder, copyNamedWriteable(builder, WRITEABLES, AggregationBuilder.class));
        try (XContentParser json = createParser(JsonXContent.jsonXContent, builder.toString())) {
            json.nextToken();
            assertEquals(
                    List.of(builder),
                    List.copyOf(AggregatorFactories.parseAggregators(json).getAggregatorFactories()));
        }
    }

    public void testPaddingLeavesANumberAsEarlierReleasesReadIt() throws IOException {
        for (long value : new long[] {0, 1, 127, 128, 1 << 14, 10_000_000, Long.MAX_VALUE}) {
            for (int padding = 0; padding <= (value == Long.MAX_VALUE ? 0 : 2); padding++) {
                try (BytesStreamOutput out = new BytesStreamOutput()) {
                    new PaddedNumber(value, padding).writeTo(out);
                    StreamInput earlier = out.bytes().streamInput();
                    assertEquals(value, earlier.readVLong());
                    assertEquals(0, earlier.available());
                    assertEquals(
                            new PaddedNumber(value, padding),
                            PaddedNumber.read(out.bytes().streamInput()));
                }
            }
        }
    }

    /** A shard of an earlier release takes the request for one of pairs. */
    public void testUnpairedFromTheShardsOfAnEarlierRelease() throws IOException {
        Operation pairs = Operation.DOMINANCE_PAIRS;
        OfflineParameters request = new OfflineParameters(unpaired(pairs, Side.LEFT), null, null);
        List<InternalOfflineAggregation> gathered = List.of(
                shard(pairs, 0, KeyKind.INTEGER, PartialResult.NO_DEADLINE, 1, 9),
                shard(pairs, 1, KeyKind.INTEGER, PartialResult.NO_DEADLINE, 5));
        assertEquals(
                "{\"it\":{\"total\":{\"value\":1,\"relation\":\"eq\"},"
                        + "\"documents\":[{\"_index\":\"index\",\"_id\":\"é0-1\"}]}}",
                Strings.toString(send(reduce(request, gathered, true))));

        InternalOfflineAggregation answeredAlone = send(reduce(pairs, gathered, true));
        Exception refusal =
                expectThrows(IllegalArgumentException.class, () -> reduce(request, List.of(answeredAlone), true));
        assertTrue(refusal.getMessage(), refusal.getMessage().contains("earlier release of range-box"));
    }

    /** Reads and writes the parameters field by field, as release 0.1.0 does. */
    public void testANodeThatKnowsNoMethodReadsAndWritesTheSameRequest() throws IOException {
        for (Method method : Method.values()) {
            try (BytesStreamOutput out = new BytesStreamOutput()) {
                new OfflineParameters(spec(Operation.SKYLINE, method), null, null).writeTo(out);
                StreamInput whole = randomBoolean()
                        ? out.bytes().streamInput()
                        : new ByteArrayStreamInput(BytesReference.toBytes(out.bytes()));
                StreamInput in = new NamedWriteableAwareStreamInput(whole, WRITEABLES);
                assertEquals(List.of("x", "y"), in.readStringCollectionAsList());
                assertEquals(1, in.readVInt());
                assertNull(in.readOptionalNamedWriteable(QueryBuilder.class));
                assertNull(in.readOptionalNamedWriteable(QueryBuilder.class));
                assertEquals(20, in.readVInt());
                assertEquals(10_000_000, in.readVLong());
                assertEquals(0, in.available());
            }
        }
        try (BytesStreamOutput out = new BytesStreamOutput()) {
            out.writeStringCollection(List.of("x", "y"));
            out.writeVInt(1);
            out.writeOptionalNamedWriteable(null);
            out.writeOptionalNamedWriteable(null);
            out.writeVInt(20);
            out.writeVLong(10_000_000);
            StreamInput in = new NamedWriteableAwareStreamInput(out.bytes().streamInput(), WRITEABLES);
            assertEquals(
                    spec(Operation.SKYLINE, Method.AUTO),
                    OfflineParameters.read(Operation.SKYLINE, in).spec());
        }
    }

    @Override
    protected NamedXContentRegistry xContentRegistry() {
        return new NamedXContentRegistry(MODULE.getNamedXContents());
    }

    public void testUnsignedLongsAgainstSignedOnes() {
        Operation tree = Operation.SPANNING_TREE;
        InternalOfflineAggregation signed =
                shard(tree, 0, KeyKind.INTEGER, PartialResult.NO_DEADLINE, 5, Long.MAX_VALUE);
        InternalOfflineAggregation unsigned =
                shard(tree, 1, KeyKind.UNSIGNED, PartialResult.NO_DEADLINE, Long.MIN_VALUE + 5, 0, Long.MAX_VALUE);
        Answer answer = reduce(tree, List.of(signed, unsigned), true).answer();
        assertEquals(BigInteger.TWO.pow(64).subtract(BigInteger.valueOf(6)), answer.weight());
        assertEquals(
                List.of(Long.MAX_VALUE, Long.MAX_VALUE - 5, 1L, 0L),
                answer.entries().stream()
                        .map(edge -> edge.values().getFirst().number())
                        .toList());
    }

    private void assertAllFail(Class<? extends Throwable> failure, long deadline) {
        for (Operation operation : Operation.values()) {
            List<InternalOfflineAggregation> results = shards(operation, 5000, deadline);
            expectThrows(failure, () -> reduce(operation, results, true));
        }
    }

    public void testTheBreakerTrips() {
        arrays = limitedTo(ByteSizeValue.ofMb(2));
        assertAllFail(CircuitBreakingException.class, PartialResult.NO_DEADLINE);
    }

    public void testCancellingStopsTheWork() {
        int[] checks = {0};
        cancelled = () -> ++checks[0] % 10 == 0;
        assertAllFail(TaskCancelledException.class, PartialResult.NO_DEADLINE);
    }

    public void testAPassedDeadlineFailsTheSearch() {
        assertAllFail(ElasticsearchTimeoutException.class, 0);
    }

    public void testAShardThatTimedOutLeavesALowerBound() throws IOException {
        Operation pairs = Operation.DOMINANCE_PAIRS;
        List<InternalOfflineAggregation> results = new ArrayList<>(shards(pairs, 10, 0));
        AbortReason abort = AbortReason.late(AbortReason.Cause.TIMED_OUT, spec(pairs, Method.AUTO), "it");
        results.add(send(results.getFirst().with(PartialResult.NONE.abortedBy(abort), null)));
        assertEquals(Answer.empty(false, false), reduce(pairs, results, true).answer());
    }
}

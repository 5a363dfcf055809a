package dev.rangebox.elasticsearch.aggregations.offline;

import static org.hamcrest.Matchers.containsString;

import dev.rangebox.offline.Operation;
import dev.rangebox.offline.SkylineBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.elasticsearch.ExceptionsHelper;
import org.elasticsearch.common.Strings;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.rest.RestStatus;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.bucket.MultiBucketsAggregation;

/** The shape of responses, unusual parents and fields, and every refusal. */
public class AggregationCasesTests extends AggregationSearchTestCase {
    private static final String XY = "'x':{'type':'long'},'y':{'type':'long'}";

    private void assertShows(String expected, String indices, String aggregation) {
        InternalAggregation result = aggregate(indices, aggregation);
        assertThat(Strings.toString(result), containsString(json(expected)));
    }

    private void assertRefused(String cause, String indices, String aggregation) {
        RuntimeException e = expectThrows(RuntimeException.class, () -> aggregate(indices, aggregation));
        assertThat(ExceptionsHelper.stackTrace(e), containsString(cause));
        assertEquals(aggregation, RestStatus.BAD_REQUEST, ExceptionsHelper.status(e));
    }

    private void withSetting(String key, Object value, Runnable body) {
        Settings.Builder settings = Settings.builder().put(key, value.toString());
        clusterAdmin()
                .prepareUpdateSettings(TEST_REQUEST_TIMEOUT, TEST_REQUEST_TIMEOUT)
                .setPersistentSettings(settings)
                .get();
        try {
            body.run();
        } finally {
            clusterAdmin()
                    .prepareUpdateSettings(TEST_REQUEST_TIMEOUT, TEST_REQUEST_TIMEOUT)
                    .setPersistentSettings(settings.putNull(key))
                    .get();
        }
    }

    private void addDiagonal(String index, int count) {
        add(
                index,
                0,
                IntStream.range(0, count)
                        .mapToObj(i -> "{'x':" + i + ",'y':" + i + "}")
                        .toList());
    }

    public void testValuesAreShownAsTheyWereIndexed() {
        create("a", 1, "'f':{'type':'float'},'d':{'type':'double'},'t':{'type':'date'},'n':{'type':'date_nanos'}");
        add("a", "{'f':0.23,'d':-0.0,'t':'2024-01-02','n':'2024-01-02T00:00:00.000000001Z','b':true}");
        assertShows(
                "{'it':{'total':{'value':1,'relation':'eq'},'points':[{'_index':'a','_id':'0','values':"
                        + "{'f':0.23,'d':0.0,'t':1704153600000,'n':1704153600000.000001,'b':1},'values_as_string':"
                        + "{'t':'2024-01-02T00:00:00.000Z','n':'2024-01-02T00:00:00.000000001Z'}}]}}",
                "a",
                "{'skyline':{'min':['f','d'],'max':['t','n','b']}}");
    }

    /** The methods meet the pairs in different orders, so the pairs at which counting stops tell which one ran. */
    public void testThePapersMethodIsReallyTakenAndGivesTheSameAnswers() {
        Random random = new Random(1);
        List<String> nearAPlane = new ArrayList<>();
        for (int i = 0; i < 4000; i++) {
            int[] v = random.ints(4, 0, 10_000).toArray();
            nearAPlane.add(
                    "{'x':" + v[0] + ",'y':" + v[1] + ",'z':" + v[2] + ",'w':" + (v[3] / 4 - v[0] - v[1] - v[2]) + "}");
        }
        String fields = "'fields':['x','y','z','w']";
        for (int shards = 1; shards <= 2; shards++) {
            String index = "a" + shards;
            create(index, shards, XY + ",'z':{'type':'long'},'w':{'type':'long'}");
            add(index, 0, nearAPlane);
            for (String start : List.of(
                    "'skyline':{'min':['x','y','z','w']",
                    "'dominance_pairs':{" + fields,
                    "'enclosure_pairs':{'min':['x','y'],'max':['z','w']",
                    "'closest_pair':{" + fields,
                    "'spanning_tree':{" + fields)) {
                assertEquals(shown(index, start, "auto"), shown(index, start, "paper"));
            }
            String cut = "'dominance_pairs':{" + fields + ",'max_pairs':100";
            assertEquals(shown(index, cut, "auto"), shown(index, cut, "divide_and_conquer"));
            assertNotEquals(shown(index, cut, "auto"), shown(index, cut, "paper"));
        }
    }

    private String shown(String index, String start, String method) {
        return Strings.toString(aggregate(index, "{" + start + ",'method':'" + method + "'}}"));
    }

    public void testAnUnknownMethodAndASampleAreRefused() {
        create("a", 1, XY);
        addDiagonal("a", 3);
        assertRefused(
                "[skyline] [method] must be one of [auto, divide_and_conquer, paper], but was [fast]",
                "a",
                "{'skyline':{'min':['x'],'method':'fast'}}");
        assertRefused(
                "[dominance_pairs] [unpaired] must be one of [left, right], but was [outer]",
                "a",
                "{'dominance_pairs':{'fields':['x'],'unpaired':'outer'}}");
        assertRefused(
                "[enclosure_pairs] [unpaired] must be one of [outer, inner], but was [left]",
                "a",
                "{'enclosure_pairs':{'min':['x'],'max':['y'],'unpaired':'left'}}");
        assertRefused("unknown field [unpaired]", "a", "{'closest_pair':{'fields':['x'],'unpaired':'left'}}");
        for (Operation operation : Operation.values()) {
            String body = operation.takesMinAndMax() ? "{'min':['x'],'max':['y']}" : "{'fields':['x']}";
            assertRefused(
                    "does not support sampling [" + operation.type() + "]",
                    "a",
                    "{'random_sampler':{'probability':0.5},'aggs':{'in':{'" + operation.type() + "':" + body + "}}}");
        }
    }

    public void testDistancesBeyondALong() {
        create("a", 2, XY);
        add("a", "{'x':-9223372036854775808}", "{'x':9223372036854775807}");
        assertShows(
                "'distance':18446744073709551615,'left':{'_index':'a','_id':'0'}",
                "a",
                "{'closest_pair':{'fields':['x']}}");
        assertShows("'weight':18446744073709551615,", "a", "{'spanning_tree':{'fields':['x']}}");
        assertShows("{'it':{'distance':null}}", "a", "{'closest_pair':{'fields':['x','y']}}");
        assertShows("'weight':0,'edges':[]", "a", "{'spanning_tree':{'fields':['unmapped']}}");
    }

    public void testAFloodOfEqualDocumentsIsCounted() {
        create("a", 1, XY);
        int count = 3 * SkylineBuffer.MIN_TIES_KEPT;
        add(
                "a",
                0,
                IntStream.range(0, count)
                        .mapToObj(i -> "{'x':" + i % 10 / 9 + "}")
                        .toList());
        InternalOfflineAggregation result =
                (InternalOfflineAggregation) aggregate("a", "{'skyline':{'min':['x'],'size':3}}");
        assertEquals(count * 9L / 10, result.answer().total());
        assertEquals(3, result.answer().entries().size());
        assertEquals(
                SkylineBuffer.MIN_TIES_KEPT, result.partial().parts().getFirst().size());
    }

    public void testNestedDocumentsHaveTheIdOfTheirRoot() {
        create("a", between(1, 2), "'offer':{'type':'nested','properties':{" + XY + "}}");
        add("a", "{'offer':[{'x':5,'y':5},{'x':1,'y':9}]}", "{}", "{'offer':[{'x':4,'y':4},{'x':9,'y':9}]}");
        String nested = "{'nested':{'path':'offer'},'aggs':{'in':%s}}";
        assertShows(
                "[{'_index':'a','_id':'0','values':{'offer.x':1,'offer.y':9}},"
                        + "{'_index':'a','_id':'2','values':{'offer.x':4,'offer.y':4}}]",
                "a",
                nested.replace("%s", "{'skyline':{'min':['offer.x','offer.y']}}"));
        assertShows(
                "'distance':1,'left':{'_index':'a','_id':'0'},'right':{'_index':'a','_id':'2'}",
                "a",
                nested.replace(
                        "%s", "{'closest_pair':{'fields':['offer.x','offer.y'],'left':{'term':{'offer.x':5}}}}"));
    }

    public void testParentsThatMergeReducedBuckets() {
        create("a", 3, XY);
        addDiagonal("a", 60);
        String parent = "{'variable_width_histogram':{'field':'x','buckets':4},'aggs':{"
                + "'tree':{'spanning_tree':{'fields':['y']}},'sky':{'skyline':{'min':['x'],'max':['y']}}}}";
        withSetting(OfflineAggregations.MAX_GATHERED_DOCS.getKey(), 60, () -> {
            MultiBucketsAggregation buckets = (MultiBucketsAggregation) aggregate("a", parent);
            assertFalse(buckets.getBuckets().isEmpty());
            for (MultiBucketsAggregation.Bucket bucket : buckets.getBuckets()) {
                InternalOfflineAggregation tree = bucket.getAggregations().get("tree");
                InternalOfflineAggregation skyline = bucket.getAggregations().get("sky");
                assertEquals(bucket.getDocCount() - 1, tree.answer().total());
                assertEquals(bucket.getDocCount(), skyline.answer().total());
            }
        });
    }

    public void testPipelinesReadTheNumbers() {
        create("a", 2, XY);
        addDiagonal("a", 13);
        String selected = "{'histogram':{'field':'x','interval':10},'aggs':{'tree':{'spanning_tree':{'fields':['y']}},"
                + "'sum':{'cumulative_sum':{'buckets_path':'tree.%s'}}}}";
        assertShows("'sum':{'value':11.0}", "a", selected.replace("%s", randomFrom("weight", "total")));
        assertRefused("has no value [distance], only [total, weight]", "a", selected.replace("%s", "distance"));
    }

    public void testQueriesThatNeedRewriting() {
        create("a", 2, XY);
        add("a", "{'x':1,'pick':[3]}", "{'x':3}", "{'x':9}");
        assertShows(
                "'meta':{'k':1},'distance':2,'left':{'_index':'a','_id':'1'}",
                "a",
                "{'meta':{'k':1},'closest_pair':{'fields':['x'],"
                        + "'left':{'terms':{'x':{'index':'a','id':'0','path':'pick'}}}}}");
    }

    public void testBadRequests() {
        create("a", 2, XY + ",'k':{'type':'keyword'},'g':{'type':'geo_point'},'n':{'type':'long','doc_values':false}");
        addDiagonal("a", 3);
        String nine = "['a','b','c','d','e','f','g','h','i']";
        List<List<String>> cases = List.of(
                List.of("needs 1 to 8 fields in [min] and [max] together, but got [0]", "{'skyline':{}}"),
                List.of("but got [9]", "{'skyline':{'max':" + nine + "}}"),
                List.of("needs 1 to 8 fields in [fields], but got [9]", "{'spanning_tree':{'fields':" + nine + "}}"),
                List.of("names field [x] more than once", "{'skyline':{'min':['x'],'max':['x']}}"),
                List.of("empty field name", "{'closest_pair':{'fields':['']}}"),
                List.of("but got [2] and [1]", "{'enclosure_pairs':{'min':['x','y'],'max':['y']}}"),
                List.of("unknown field [size]", "{'closest_pair':{'fields':['x'],'size':1}}"),
                List.of("unknown field [left]", "{'skyline':{'min':['x'],'left':{'match_all':{}}}}"),
                List.of("unknown query [nope]", "{'dominance_pairs':{'fields':['x'],'left':{'nope':{}}}}"),
                List.of("[size] must not be negative", "{'skyline':{'min':['x'],'size':-1}}"),
                List.of("[search.max_buckets] allows at most [65536]", "{'skyline':{'min':['x'],'size':65537}}"),
                List.of("[max_pairs] must be positive", "{'dominance_pairs':{'fields':['x'],'max_pairs':0}}"),
                List.of("field [k] is of type [keyword]", "{'skyline':{'min':['unmapped','k']}}"),
                List.of("field [g] is of type [geo_point]", "{'closest_pair':{'fields':['g']}}"),
                List.of("[n]", "{'skyline':{'min':['n']}}"),
                List.of(
                        "cannot accept sub-aggregations",
                        "{'skyline':{'min':['x']},'aggs':{'m':{'min':{'field':'x'}}}}"));
        cases.forEach(bad -> assertRefused(bad.getFirst(), "a", bad.getLast()));
    }

    public void testOneMultiValuedDocumentFailsTheWholeSearch() {
        create("a", 3, XY);
        add("a", "{'x':1,'y':1}", "{'x':2,'y':[2,3]}", "{'x':3,'y':3}", "{'x':4,'y':4}");
        String cause = "field [y], which in index [a] is multi-valued";
        assertRefused(cause, "a", "{'skyline':{'min':['x','y']}}");
        assertRefused(cause, "a", "{'terms':{'field':'x'},'aggs':{'in':{'spanning_tree':{'fields':['y']}}}}");
        assertShows(
                "'distance':1,",
                "a",
                "{'filter':{'range':{'x':{'gt':2}}},'aggs':{'in':{'closest_pair':{'fields':['y']}}}}");
    }

    public void testASampleIsRefused() {
        create("a", 1, XY);
        addDiagonal("a", 10);
        String sampled = "{'random_sampler':{'probability':0.5},'aggs':{'in':{'skyline':{'min':['x','y']}}}}";
        assertRefused("does not support sampling", "a", sampled);
    }

    public void testTheLimitOnGatheredDocuments() {
        create("a", randomFrom(1, 4), XY);
        addDiagonal("a", 100);
        String key = OfflineAggregations.MAX_GATHERED_DOCS.getKey();
        String tree = "{'spanning_tree':{'fields':['x','y']}}";
        assertShows("'weight':99,", "a", tree);
        withSetting(key, 99, () -> {
            assertRefused(key, "a", tree);
            assertRefused(key, "a", "{'histogram':{'field':'x','interval':50},'aggs':{'in':" + tree + "}}");
            assertShows("'total':{'value':100,", "a", "{'skyline':{'min':['x'],'max':['y']}}");
            assertShows(
                    "'total':{'value':1,",
                    "a",
                    "{'dominance_pairs':{'fields':['x'],'left':{'term':{'x':1}},'right':{'term':{'x':2}}}}");
        });
        withSetting(key, 100, () -> assertShows("'weight':99,", "a", tree));
    }

    public void testManyLongListsCountAsBuckets() {
        create("a", 2, XY);
        addDiagonal("a", 400);
        String pairs = "{'histogram':{'field':'x','interval':20},'aggs':{'in':{'dominance_pairs':{'fields':['y']}}}}";
        withSetting("search.max_buckets", 100, () -> assertRefused("lists too much", "a", pairs));
    }
}

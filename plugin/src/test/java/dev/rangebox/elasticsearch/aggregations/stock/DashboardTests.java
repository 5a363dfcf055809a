package dev.rangebox.elasticsearch.aggregations.stock;

import dev.rangebox.elasticsearch.BoxNodeTestCase;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.elasticsearch.common.settings.Settings;

/** The cases of dashboards that need proof of which way they went. Random ones are compared on real nodes. */
public class DashboardTests extends BoxNodeTestCase {
    private static final String FIELDS = "'t':{'type':'date'},'k':{'type':'keyword'},'n':{'type':'long'},"
            + "'m':{'type':'integer'},'ip':{'type':'ip'},'ok':{'type':'boolean'},'words':{'type':'text'}";
    private static final String BOX = "'box':{'type':'range_box','dimensions':['k','n','ip','ok','t'],'metrics':['m']}";
    private static final String QUERY =
            "'query':{'bool':{'filter':{'range':{'t':{'gte':10000,'lt':290000}}},'must_not':{'term':{'k':'k1'}}}}";
    private static final String SUMS = "'aggs':{'by':{'terms':{'field':'k'},'aggs':{'sum':{'sum':{'field':'m'}}}}}";

    private void addDocuments(int count) {
        add(IntStream.range(0, count)
                .mapToObj(i -> "{'t':" + i / 2 * 2000 + ",'k':'k" + i % 4 + "','n':" + i % 7 + ",'m':" + i
                        + ",'ip':'10.0.0." + i % 5 + "','ok':" + (i % 3 == 0) + "}")
                .toList());
    }

    private void setRewrite(boolean on) {
        indicesAdmin()
                .prepareUpdateSettings(INDEX)
                .setSettings(Settings.builder().put("index.range_box.rewrite", on))
                .get();
    }

    private void createWith(String properties) {
        create(Settings.builder().put("index.requests.cache.enable", false).build(), properties);
    }

    /** Sends a search both ways, and returns by how much the box's way raised a statistic. */
    private long same(String body, String statistic) throws IOException {
        setRewrite(false);
        Map<String, Object> expected = search(body);
        setRewrite(true);
        long before = stat("box", statistic);
        Map<String, Object> actual = search(body);
        assertEquals(expected.get("hits"), actual.get("hits"));
        assertEquals(expected.get("aggregations"), actual.get("aggregations"));
        return stat("box", statistic) - before;
    }

    private void assertRefused(String box, String cause) {
        Exception refusal =
                expectThrows(Exception.class, () -> createWith(FIELDS + ",'box':{'type':'range_box'," + box + "}"));
        assertTrue(refusal.toString(), refusal.toString().contains(cause));
    }

    public void testBadMetricsAreRefusedByName() {
        assertRefused("'dimensions':['k','t'],'metrics':['k']", "the metric [k] of type [keyword]");
        assertRefused("'dimensions':['k','t'],'metrics':['gone']", "the metric [gone], which is not mapped");
        assertRefused("'dimensions':['k','t'],'metrics':['m','m']", "the metric [m] twice");
        assertRefused("'dimensions':['k','t'],'metrics':'m'", "[metrics] to be an array");
        assertRefused("'dimensions':['k','t'],'metrics':['a','b','c','d','e','f','g','h','i']", "at most 8 [metrics]");
        assertRefused("'dimensions':['words','t']", "[words] of type [text]");
        createWith(FIELDS + "," + BOX);
        Exception change = expectThrows(Exception.class, () -> putMapping(BOX.replace("['m']", "['n']")));
        assertTrue(change.toString(), change.toString().contains("Cannot update parameter [metrics]"));
    }

    public void testDiscoverVisitsOnlyTheHitsNearItsPage() throws IOException {
        createWith(FIELDS + "," + BOX);
        addDocuments(3000);
        deleteSome(100);
        String page = QUERY.replace("290000", "2900000")
                + ",'size':20,'track_total_hits':true,'sort':[{'t':'desc'},'_doc'],"
                + "'aggs':{'days':{'date_histogram':{'field':'t','fixed_interval':'1m'}}}";
        for (String body : List.of(page, page + ",'search_after':[1500000,1500]")) {
            assertEquals(1, same("{" + body + "}", "aggregated_queries"));
            Map<String, Object> profiled = search("{'profile':true," + body + "}");
            Map<?, ?> shard = (Map<?, ?>) ((List<?>) at(profiled, "profile.shards")).getFirst();
            String queries = shard.get("searches").toString();
            assertTrue(queries, queries.contains("type=RangeBoxTableQuery"));
            Matcher visits = Pattern.compile("next_doc_count=(\\d+)").matcher(queries);
            assertTrue(queries, visits.results().allMatch(count -> Integer.parseInt(count.group(1)) < 500));
        }
    }

    public void testTheMostFrequentOfManyTerms() throws IOException {
        createWith(FIELDS + "," + BOX);
        for (int segment = 0; segment < 3; segment++) {
            add(IntStream.range(0, 3000)
                    .mapToObj(i -> "{'t':" + i * 100 + ",'m':" + i
                            + (i % 50 == 0 ? "}" : ",'k':'k" + (int) Math.pow(5000, randomDouble()) + "'}"))
                    .toList());
        }
        deleteSome(100);
        String days = ",'aggs':{'days':{'date_histogram':{'field':'t','fixed_interval':'1m'}}}";
        for (String terms : List.of("'size':3}", "'size':5,'missing':'k4000'}", "'size':2}" + days)) {
            String body = "{'size':0," + QUERY + ",'aggs':{'by':{'terms':{'field':'k'," + terms + "}}}";
            assertEquals(1, same(body, "aggregated_queries"));
        }
    }

    public void testAggregationsMayReadTheClock() throws IOException {
        createWith(FIELDS + "," + BOX);
        addDocuments(400);
        Map<String, Integer> answered = Map.of(
                "'filter':{'range':{'t':{'gt':50000,'lt':'now'}}}", 1,
                "'filters':{'filters':[{'range':{'t':{'gt':50000,'lte':'now-1y/y'}}}]}", 1,
                "'date_range':{'field':'t','ranges':[{'to':'now/y'}]}", 1,
                "'date_histogram':{'field':'t','fixed_interval':'1m','hard_bounds':{'min':60000,'max':'now'}}", 1,
                "'max':{'field':'t','missing':'now/y'}", 0);
        for (Map.Entry<String, Integer> panel : answered.entrySet()) {
            String body = "{'size':0," + QUERY + ",'aggs':{'it':{" + panel.getKey() + "}}}";
            assertEquals(body, (long) panel.getValue(), same(body, "aggregated_queries"));
        }
    }

    public void testAHistogramOfSeveralTimesThroughAnAlias() throws IOException {
        createWith(FIELDS + ",'when':{'type':'alias','path':'t'}," + BOX);
        addDocuments(400);
        String body = "{'size':0," + QUERY.replace("10000", "130000")
                + ",'aggs':{'it':{'date_histogram':{'field':'when','fixed_interval':'1m'}}}}";
        assertEquals(1, same(body, "aggregated_queries"));
        add(List.of("{'t':[5,200000,900000]}"));
        assertEquals(0, same(body, "aggregated_queries"));
        assertEquals(1, same(body.replace("when", "t"), "aggregated_queries"));
    }

    public void testCountsAndPagesWithKeywordsUseTheBox() throws IOException {
        createWith(FIELDS + "," + BOX);
        addDocuments(400);
        assertEquals(1, same("{'size':0," + QUERY + "}", "rewritten_queries"));
        assertEquals(1, same("{'size':5,'sort':[{'t':'asc'},'m']," + QUERY + "}", "rewritten_queries"));
        assertEquals(0, same("{'size':5,'sort':['m']," + QUERY + "}", "rewritten_queries"));
    }

    public void testEachTopLevelAggregationIsDecidedAlone() throws IOException {
        createWith(FIELDS + "," + BOX);
        addDocuments(400);
        String other = "'aggs':{'p':{'percentiles':{'field':'m'}}";
        assertEquals(0, same("{'size':0," + QUERY + "," + other + "}}", "aggregated_queries"));
        assertEquals(
                1, same("{'size':0," + QUERY + "," + other + ",'v':{'avg':{'field':'m'}}}}", "aggregated_queries"));
        assertEquals(0, same("{'size':0," + QUERY + ",'aggs':{'by':{'terms':{'field':'m'}}}}", "aggregated_queries"));
    }

    public void testEntriesMatchWhatTheirQueriesMatch() throws IOException {
        createWith(FIELDS + "," + BOX);
        addDocuments(200);
        Set<String> expected = ids(filter(
                "{'terms':{'k':['k0','k2']}}",
                "{'terms':{'n':[1,2,3]}}",
                "{'terms':{'ok':[true]}}",
                range("ip", "'gt':'10.0.0.1'")));
        assertFalse(expected.isEmpty());
        assertEquals(
                expected,
                ids(
                        rangeBox(
                                "'k':{'terms':['k0','k2']},'n':{'terms':[1,2,3]},'ok':{'terms':[true]},'ip':{'gt':'10.0.0.1'}")));
        assertEquals(2, stat("box", "explicit_queries"));
        Exception mixed = expectThrows(Exception.class, () -> ids(rangeBox("'k':{'terms':['a'],'gt':'b'}")));
        assertTrue(mixed.toString(), mixed.toString().contains("[terms] cannot be combined with [gt]"));
    }

    public void testAMergeAddsOlderDocumentsToTheTables() throws IOException {
        create(
                Settings.builder()
                        .put("index.range_box.enabled", true)
                        .put("index.requests.cache.enable", false)
                        .build(),
                FIELDS);
        addDocuments(300);
        putMapping(BOX);
        String body = "{'size':0," + QUERY + "," + SUMS + "}";
        assertEquals(0, same(body, "aggregated_queries"));
        addDocuments(300);
        assertEquals(1, same(body, "aggregated_queries"));
        forceMerge();
        assertEquals(0, stat("box", "segments_with_older_documents"));
        assertEquals(1, same(body, "aggregated_queries"));
    }

    public void testAKeywordAndAMetricMayBeMappedLate() throws IOException {
        createWith(
                "'t':{'type':'date'},'box':{'type':'range_box','dimensions':['k','t'],'metrics':['m'],'ignore_unmapped':true}");
        add(List.of("{'t':20000}", "{'t':30000}"));
        putMapping("'k':{'type':'keyword'},'m':{'type':'float'}");
        addDocuments(300);
        String body = "{'size':0," + QUERY + "," + SUMS + "}";
        assertEquals(1, same(body, "aggregated_queries"));
        forceMerge();
        assertEquals(1, same(body, "aggregated_queries"));
    }

    public void testFieldsThatAreOnlyIndexedOrOnlyDocValues() throws IOException {
        String options = randomFrom("'index':false", "'doc_values':false");
        createWith(FIELDS.replaceAll("'(keyword|ip|boolean)'}", "'$1'," + options + "}") + "," + BOX);
        addDocuments(400);
        String query = filter(
                range("k", "'gt':'k0'"),
                "{'term':{'ok':false}}",
                "{'term':{'ip':'10.0.0.0/30'}}",
                "{'exists':{'field':'k'}}");
        assertEquals(
                1, same("{'size':0,'query':" + query + ",'aggs':{'v':{'stats':{'field':'m'}}}}", "aggregated_queries"));
    }
}

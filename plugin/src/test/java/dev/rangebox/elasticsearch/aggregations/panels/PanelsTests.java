package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.BoxNodeTestCase;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.elasticsearch.common.settings.Settings;
import org.junit.After;

/** The edges of single aggregations, each with proof of which way it went. Random ones are compared on real nodes. */
public class PanelsTests extends BoxNodeTestCase {
    private static final String FIELDS =
            "'t':{'type':'date'},'k':{'type':'keyword'},'ok':{'type':'boolean'},'n':{'type':'long'},'p':{'type':'geo_point'}";
    private static final String BOX = "'box':{'type':'range_box','dimensions':['k','ok','p','t'],'metrics':['n']}";
    private static final String PERCENTILES = "range_box.answer_percentiles";
    private static final String SHORTCUT = "search.aggs.rewrite_to_filter_by_filter";
    private static final String ALL = "{'match_all':{}}";
    private static final String NEARLY_ALL = "{'bool':{'must_not':{'term':{'k':'k0'}}}}";
    private static final long HOUR = 3_600_000;

    @After
    public void resetSettings() {
        setCluster(Settings.builder().putNull(PERCENTILES).putNull(SHORTCUT));
    }

    private void setCluster(Settings.Builder settings) {
        clusterAdmin()
                .prepareUpdateSettings(TEST_REQUEST_TIMEOUT, TEST_REQUEST_TIMEOUT)
                .setPersistentSettings(settings)
                .get();
    }

    private void index(String fields, int count, IntFunction<String> document) {
        create(Settings.builder().put("index.requests.cache.enable", false).build(), fields + "," + BOX);
        add(IntStream.range(0, count).mapToObj(document).toList());
    }

    private Map<String, Object> run(String query, String panel, boolean boxed) throws IOException {
        return search("{'size':0,'ext':{'range_box':{'rewrite':" + boxed + "}},'query':" + query + ",'aggs':{'it':"
                + panel + "}}");
    }

    /** Sends a panel both ways, and returns the response. */
    private Map<String, Object> same(boolean answered, String query, String panel) throws IOException {
        Object expected = run(query, panel, false).get("aggregations");
        long before = stat("box", "aggregated_queries");
        Map<String, Object> actual = run(query, panel, true);
        assertEquals(panel, expected, actual.get("aggregations"));
        assertEquals(panel, answered, stat("box", "aggregated_queries") > before);
        return actual;
    }

    private static String withSum(String buckets) {
        return "{" + buckets + ",'aggs':{'sum':{'sum':{'field':'n'}}}}";
    }

    public void testAnOffsetOverClocksThatGoBackAcrossMidnight() throws IOException {
        List<String> times =
                List.of("08:10:00", "08:20:00", "08:30:30", "08:40:00", "08:50:00", "09:00:00", "09:40:00");
        index(FIELDS, 2100, i -> "{'n':1,'t':'2006-10-29T" + times.get(i % 7) + "Z'}");
        String days = withSum(
                "'date_histogram':{'field':'t','calendar_interval':'1d','time_zone':'America/St_Johns','offset':'+6h'}");
        assertEquals(List.of(1500, 600), at(same(false, ALL, days), "aggregations.it.buckets.doc_count"));
        same(true, ALL, days.replace("America/St_Johns", "America/Toronto"));
    }

    public void testEdgesThatTheFieldsFormatCannotPrint() throws IOException {
        long start = Instant.parse("2021-01-28T00:00:00Z").toEpochMilli();
        index(
                FIELDS.replace("'date'", "'date','format':'yyyy-MM-dd'"),
                10_000,
                i -> "{'n':1,'k':'k" + i % 9 + "','ok':" + (i % 3 == 0) + ",'t':'"
                        + Instant.ofEpochMilli(start + i % 8 * HOUR * 24)
                                .toString()
                                .substring(0, 10) + "'}");
        String months = withSum("'date_histogram':{'field':'t','calendar_interval':'1M','time_zone':'Europe/Berlin'}");
        String flags = withSum("'range':{'field':'ok','ranges':[{'from':0,'to':2}]}");
        same(false, ALL, months);
        same(false, ALL, flags);
        same(true, ALL, months.replace("Europe/Berlin", "UTC"));
        same(true, ALL, months.replace("1M", "1d"));
        same(true, ALL, flags.replace("'to':2", "'to':1"));
        same(true, NEARLY_ALL, months);
        same(true, NEARLY_ALL, flags);
        setCluster(Settings.builder().put(SHORTCUT, false));
        same(true, ALL, months);
        same(true, ALL, flags);
    }

    public void testTermsByAnAverageThatOneOfThemLacks() throws IOException {
        index(FIELDS, 3000, i -> "{'t':" + i + ",'k':'k" + i % 9 + (i % 9 == 4 ? "'}" : "','n':" + i % 9 + "}"));
        String best = "{'terms':{'field':'k','size':2,'shard_size':2,'order':{'avg':'desc'}},"
                + "'aggs':{'avg':{'avg':{'field':'n'}}}}";
        same(false, ALL, best);
        same(true, ALL, best.replace("desc", "asc"));
        same(true, ALL, best.replace("'shard_size':2", "'shard_size':9"));
        same(true, range("t", "'gte':10"), best);
    }

    public void testCardinalityOnBothSidesOfItsThreshold() throws IOException {
        index(FIELDS, 9000, i -> "{'t':" + i + ",'k':'k" + i % 7000 + "','n':" + i + "}");
        for (int values : List.of(3000, 3072, 3073, 4097, 9000)) {
            String query = range("t", "'lt':" + values);
            same(true, query, "{'filter':" + ALL + ",'aggs':{'n':{'cardinality':{'field':'n'}}}}");
        }
        same(true, NEARLY_ALL, "{'filter':" + ALL + ",'aggs':{'k':{'cardinality':{'field':'k'}}}}");
    }

    public void testADigestNeedsItsSetting() throws IOException {
        index(FIELDS, 9000, i -> "{'t':" + i + ",'k':'k" + i % 6 + "','n':" + i * 7919 % 9000 + "}");
        String medians = "{'terms':{'field':'k'},'aggs':{'p':{'percentiles':{'field':'n','percents':[50]}},"
                + "'r':{'percentile_ranks':{'field':'n','values':[100]}}}}";
        same(false, NEARLY_ALL, medians);
        setCluster(Settings.builder().put(PERCENTILES, true));
        same(true, NEARLY_ALL, medians);
        long before = stat("box", "aggregated_queries");
        Map<String, Object> all = run(ALL, "{'percentiles':{'field':'n','percents':[50],'keyed':false}}", true);
        assertEquals(before + 1, stat("box", "aggregated_queries"));
        assertEquals(4499.5, (double) ((List<?>) at(all, "aggregations.it.values.value")).getFirst(), 5);
    }

    public void testAnHdrHistogramOfAFieldWithNegativeValues() throws IOException {
        index(FIELDS, 4000, i -> "{'t':" + i + ",'k':'k" + (i == 0 ? 0 : 1 + i % 3) + "','n':" + (i - 1) + "}");
        String panel = "{'terms':{'field':'k','size':1,'shard_size':1,'collect_mode':'depth_first'},"
                + "'aggs':{'p':{'percentiles':{'field':'n','hdr':{'number_of_significant_value_digits':2}}}}}";
        same(true, NEARLY_ALL, panel);
        for (boolean boxed : List.of(false, true)) {
            Exception refusal = expectThrows(Exception.class, () -> run(range("t", "'lt':3999"), panel, boxed));
            assertTrue(refusal.toString(), refusal.toString().contains("Negative values are not supported"));
        }
    }

    public void testBoundsAcrossTheDateLine() throws IOException {
        index(FIELDS, 3000, i -> "{'t':" + i + ",'k':'k1','p':[[" + (170 + i % 5) + ",1],[" + (-160 - i % 7) + ",2]]}");
        for (boolean wraps : List.of(true, false)) {
            String bounds =
                    "{'terms':{'field':'k'},'aggs':{'b':{'geo_bounds':{'field':'p','wrap_longitude':" + wraps + "}}}}";
            List<?> left =
                    (List<?>) at(same(true, NEARLY_ALL, bounds), "aggregations.it.buckets.b.bounds.top_left.lon");
            assertEquals(wraps ? 170 : -166, (double) left.getFirst(), 1e-6);
        }
    }

    public void testTopHitsHaveTheirTotalsAndBreakTheirTies() throws IOException {
        index(FIELDS, 3000, i -> "{'k':'k" + i % 3 + "','n':" + i % 11 + (i % 100 == 1 ? "}" : ",'t':" + i / 30 + "}"));
        add(IntStream.range(0, 500)
                .mapToObj(i -> "{'k':'k1','t':" + i / 5 + "}")
                .toList());
        deleteSome(50);
        for (String sort : List.of("{'t':'desc'}", "{'t':'asc'},{'n':'desc'}", "{'t':{'missing':'_first'}}")) {
            String hits = "'aggs':{'h':{'top_hits':{'from':1,'size':2,'sort':[" + sort + "]}}}";
            same(true, NEARLY_ALL, "{'terms':{'field':'k'}," + hits + "}");
        }
        same(false, NEARLY_ALL, "{'top_hits':{'sort':['t'],'track_scores':true}}");
    }

    public void testAllPagesOfAComposite() throws IOException {
        index(
                FIELDS,
                4000,
                i -> "{'n':1,'t':" + i + (i % 5 == 0 ? "" : ",'k':'k" + i % 4 + "'")
                        + (i % 4 == 2 ? "}" : ",'ok':" + (i % 3 == 0) + "}"));
        String sources = "'size':2,'sources':[{'k':{'terms':{'field':'k','missing_bucket':true,'order':'desc'}}},"
                + "{'ok':{'terms':{'field':'ok'}}}]";
        List<Object> keys = new ArrayList<>();
        for (String after = ""; after != null; ) {
            Map<String, Object> page =
                    same(true, range("t", "'gt':5"), withSum("'composite':{" + sources + after + "}"));
            Map<?, ?> last = (Map<?, ?>) at(page, "aggregations.it.after_key");
            after = last == null
                    ? null
                    : ",'after':{'ok':" + last.get("ok") + ",'k':"
                            + (last.get("k") == null ? null : "'" + last.get("k") + "'") + "}";
            keys.addAll((List<?>) at(page, "aggregations.it.buckets"));
        }
        assertEquals(8, keys.size());
    }
}

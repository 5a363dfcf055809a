package dev.rangebox.elasticsearch.host;

import dev.rangebox.elasticsearch.BoxNodeTestCase;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.logging.log4j.Level;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.test.MockLog;
import org.junit.After;

/** Every probe holds on the release that the plugin is built for, and a search does without any that does not. */
public class ProbesTests extends BoxNodeTestCase {
    private static final String RANGES = "'query':" + filter(range("x", "'gte':2"), range("y", "'lt':8"));
    private static final String TIMES = "'size':0,'query':" + range("t", "'gte':1000");

    @After
    public void turnAllOn() {
        Probes.all().forEach(Probe::turnOn);
    }

    private void addDocuments() {
        create(
                Settings.builder().put("index.requests.cache.enable", false).build(),
                "'t':{'type':'date'},'k':{'type':'keyword','index':false},'d':{'type':'double'},"
                        + "'x':{'type':'long'},'y':{'type':'long'},'o':{'properties':{'z':{'type':'long'},"
                        + "'box':{'type':'range_box','dimensions':['x','y']}}},"
                        + "'table':{'type':'range_box','dimensions':['k','d','t']}");
        add(IntStream.range(0, 1000)
                .mapToObj(i -> "{'t':" + i * 100 + ",'k':'k" + i % 4 + "','d':" + i % 5 / 2.0 + ",'x':" + i + ",'y':"
                        + i % 10 + "}")
                .toList());
    }

    public void testAllHold() throws IOException {
        addDocuments();
        // These probes need a search.
        search("{" + TIMES + ",'aggs':{'a':{'max':{'field':'d'}}}}");
        assertEquals(List.of(), List.copyOf(ids("{'exists':{'field':'o.*'}}")));
        Probes.run();
        assertEquals(
                List.of(), Probes.all().stream().filter(probe -> !probe.holds()).toList());
    }

    public void testAFailureTurnsThePieceOffWithOneLine() {
        List<Probe.Check> failures = List.of(
                () -> false,
                () -> {
                    throw new EOFException();
                },
                () -> {
                    throw new NoSuchMethodError();
                },
                () -> {
                    throw new IllegalStateException();
                });
        for (Probe.Check failure : failures) {
            Probe probe = new Probe("juggle", failure);
            probe.require();
            MockLog.assertThatLogger(
                    probe::run,
                    Probe.class,
                    new MockLog.SeenEventExpectation("first", Probe.class.getName(), Level.WARN, "*cannot juggle*"));
            MockLog.assertThatLogger(
                    probe::run,
                    Probe.class,
                    new MockLog.UnseenEventExpectation("second", Probe.class.getName(), Level.WARN, "*"));
            assertFalse(probe.verify(() -> true));
            assertTrue(expectThrows(Declined.class, probe::require).getMessage().endsWith("cannot juggle"));
        }
    }

    public void testAnAggregationDeclinesWithoutItsPiece() throws IOException {
        addDocuments();
        Map<Probe, String> needs = Map.of(
                WireResults.FILTER, "'filter':" + range("d", "'gt':1"),
                WireSketch.PROBE, "'cardinality':{'field':'d'}",
                WireResults.DOUBLE_TERMS, "'terms':{'field':'d'}",
                DocValuesRange.PROBE, "'filter':" + range("k", "'gt':'k1'"),
                AggregationParameters.PROBE, "'sum':{'field':'d'}",
                AggregationTakeover.PROBE, "'sum':{'field':'d'}",
                QuerySwap.PROBE, "'sum':{'field':'d'}");
        for (Map.Entry<Probe, String> need : needs.entrySet()) {
            String body = "{" + TIMES + ",'aggs':{'a':{" + need.getValue() + "}}}";
            long before = stat("table", "aggregated_queries");
            Object answered = search(body).get("aggregations");
            assertEquals(body, before + 1, stat("table", "aggregated_queries"));
            need.getKey().verify(() -> false);
            assertEquals(body, answered, search(body).get("aggregations"));
            // A query that cannot be read is left to Lucene, and the box aggregates its matches.
            long masked = need.getKey().equals(DocValuesRange.PROBE) ? 1 : 0;
            assertEquals(body, before + 1 + masked, stat("table", "aggregated_queries"));
            need.getKey().turnOn();
        }
    }

    public void testAPageIsNotNarrowedWithoutItsTotal() throws IOException {
        addDocuments();
        String body = "{'profile':true,'size':3,'sort':'x'," + RANGES + "}";
        Map<String, Object> narrowed = search(body);
        assertTrue(narrowed.get("profile").toString().contains("best hits"));
        TrueTotal.PROBE.verify(() -> false);
        Map<String, Object> whole = search(body);
        assertFalse(whole.get("profile").toString().contains("best hits"));
        assertEquals(whole.get("hits"), narrowed.get("hits"));
    }

    public void testTheTextOfASearchSettlesExistsWithoutTheStack() throws IOException {
        addDocuments();
        ExistsCaller.PROBE.verify(() -> false);
        assertEquals(1000, ids("{'exists':{'field':'o.box'}}").size());
        assertEquals(0, ids("{'exists':{'field':'o.*'}}").size());
    }
}

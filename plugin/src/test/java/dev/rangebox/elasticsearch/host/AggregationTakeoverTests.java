package dev.rangebox.elasticsearch.host;

import dev.rangebox.elasticsearch.BoxNodeTestCase;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.index.IndexModule;
import org.elasticsearch.index.shard.SearchOperationListener;
import org.elasticsearch.plugins.Plugin;
import org.elasticsearch.search.internal.SearchContext;
import org.junit.After;
import org.junit.Before;

/** Timeouts and profiles of searches whose aggregations a box answers. */
public class AggregationTakeoverTests extends BoxNodeTestCase {
    private static final String SEARCH = "'size':0,'timeout':'1h','query':{'range':{'t':{'gte':10000}}}";
    private static final String ANSWERED = "'by':{'terms':{'field':'k'},'aggs':{'total':{'sum':{'field':'m'}}}}";
    private static final String COLLECTED = "'first':{'sampler':{},'aggs':{'most':{'max':{'field':'m'}}}}";
    private static final String OFF = ",'ext':{'range_box':{'rewrite':false}}";

    private static volatile Predicate<StackWalker.StackFrame> expiresIn = frame -> false;

    /** Lets a search's time run out at its first check within a chosen method. */
    public static final class Clock extends Plugin {
        @Override
        public void onIndexModule(IndexModule index) {
            index.addSearchOperationListener(new SearchOperationListener() {
                @Override
                public void onPreQueryPhase(SearchContext search) {
                    AtomicBoolean expired = new AtomicBoolean();
                    search.searcher().addQueryCancellation(() -> {
                        if (expired.get() || StackWalker.getInstance().walk(frames -> frames.anyMatch(expiresIn))) {
                            expired.set(true);
                            search.searcher().throwTimeExceededException();
                        }
                    });
                }
            });
        }
    }

    @Override
    protected Collection<Class<? extends Plugin>> getPlugins() {
        List<Class<? extends Plugin>> plugins = new ArrayList<>(super.getPlugins());
        plugins.add(Clock.class);
        return plugins;
    }

    @Before
    public void fill() {
        create(
                Settings.builder().put("index.requests.cache.enable", false).build(),
                "'t':{'type':'date'},'k':{'type':'keyword'},'m':{'type':'integer'},"
                        + "'box':{'type':'range_box','dimensions':['k','t'],'metrics':['m']}");
        for (int segment = 0; segment < 3; segment++) {
            add(IntStream.range(0, 500)
                    .mapToObj(i -> "{'t':" + i * 1000 + ",'k':'k" + i % 4 + "','m':" + i + "}")
                    .toList());
        }
    }

    @After
    public void stopClock() {
        expiresIn = frame -> false;
    }

    public void testATimeoutInTheBoxAnswersAsOneBeforeTheFirstHit() throws IOException {
        for (String aggregations : List.of(ANSWERED, ANSWERED + "," + COLLECTED)) {
            for (boolean profile : List.of(false, true)) {
                String body = SEARCH + ",'profile':" + profile + ",'aggs':{" + aggregations + "}";
                expiresIn = frame -> frame.getMethodName().equals("searchLeaf");
                Map<String, Object> expected = search("{" + body + OFF + "}", true);
                expiresIn = frame -> frame.getClassName().equals(AggregationTakeover.class.getName())
                        && frame.getMethodName().equals("decide");
                Map<String, Object> actual = search("{" + body + "}", true);
                assertEquals(true, actual.get("timed_out"));
                assertEquals(List.of(), at(actual, "aggregations.by.buckets"));
                assertEquals(expected.get("aggregations"), actual.get("aggregations"));
                assertEquals(expected.get("hits"), actual.get("hits"));
                assertEquals(profile, actual.containsKey("profile"));
            }
        }
    }

    public void testAProfileListsWhatTheBoxAnswered() throws IOException {
        String answered = "by RangeBoxAggregator [total RangeBoxAggregator []]";
        assertEquals(List.of(answered), profileOf(ANSWERED));
        assertEquals(
                List.of(answered, "first SamplerAggregator [most MaxAggregator []]"),
                profileOf(ANSWERED + "," + COLLECTED));
        assertEquals(2, stat("box", "aggregated_queries"));
    }

    private List<String> profileOf(String aggregations) throws IOException {
        String body = SEARCH + ",'profile':true,'aggs':{" + aggregations + "}";
        Map<String, Object> response = search("{" + body + "}");
        assertEquals(search("{" + body + OFF + "}").get("aggregations"), response.get("aggregations"));
        Map<?, ?> shard = (Map<?, ?>) ((List<?>) at(response, "profile.shards")).getFirst();
        return outline(shard.get("aggregations"));
    }

    private static List<String> outline(Object profiles) {
        List<String> lines = new ArrayList<>();
        for (Object each : profiles == null ? List.of() : (List<?>) profiles) {
            Map<?, ?> profile = (Map<?, ?>) each;
            lines.add(profile.get("description") + " " + profile.get("type") + " " + outline(profile.get("children")));
        }
        return lines.stream().sorted().toList();
    }
}

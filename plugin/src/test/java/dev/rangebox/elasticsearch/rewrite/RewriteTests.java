package dev.rangebox.elasticsearch.rewrite;

import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.not;

import dev.rangebox.elasticsearch.BoxNodeTestCase;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.lucene.search.IndexSearcher;
import org.elasticsearch.common.settings.Settings;
import org.junit.Before;

/** When the rewrite happens and what it leaves. That it changes no answer is the real-node tests' job. */
public class RewriteTests extends BoxNodeTestCase {

    private static final String X = range("x", "'gte':2,'lte':6");
    private static final String Y = range("y", "'gte':3");
    private static final String Z = range("z", "'lt':8");
    private static final String TAG = "{'term':{'tag':'t1'}}";
    private static final String XY = filter(X, Y);

    @Before
    public void indexACube() {
        create(
                Settings.EMPTY,
                "'x':{'type':'long'},'y':{'type':'integer'},'z':{'type':'double'},'tag':{'type':'keyword'},"
                        + "'place':{'type':'geo_point'},'map':{'type':'range_box','dimensions':['place']},"
                        + "'xy':{'type':'range_box','dimensions':['x','y']},"
                        + "'n':{'type':'nested','properties':{'a':{'type':'long'},'b':{'type':'long'},"
                        + box("'n.a','n.b'") + "}}," + box("'x','y','z'"));
        add(IntStream.range(0, 1000)
                .mapToObj(i -> String.format(
                        Locale.ROOT,
                        "{'x':%d,'y':%d,'z':%d,'tag':'t%d','place':[%d,%d],'n':{'a':%d,'b':%d}}",
                        i % 10,
                        i / 10 % 10,
                        i / 100,
                        i % 3,
                        i % 360 - 180,
                        i % 80,
                        i % 7,
                        i % 11))
                .toList());
    }

    private Map<String, Object> profiled(String query, String more) throws IOException {
        return search("{'profile':true,'query':" + query + more + "}");
    }

    private static String plan(Map<String, Object> response) {
        return at(response, "profile.shards.searches.query.description").toString();
    }

    private String plan(String query) throws IOException {
        return plan(profiled(query, ""));
    }

    private void assertOnlyABox(String query) throws IOException {
        Map<String, Object> count = profiled(query, ",'size':0,'track_total_hits':true");
        assertEquals(plan(count), "[RangeBoxQuery]", "" + at(count, "profile.shards.searches.query.children.type"));
    }

    public void testConjunctionsBecomeOneBox() throws IOException {
        assertOnlyABox(XY);
        assertOnlyABox("{'bool':{'must':[" + X + "," + Y + "]}}");
        assertOnlyABox(
                "{'bool':{'must':" + filter(X) + ",'filter':{'constant_score':{'filter':" + filter(Y, Z) + "}}}}");
        assertOnlyABox(filter(X, "{'term':{'y':4}}", "{'exists':{'field':'z'}}"));
        assertOnlyABox("{'query_string':{'query':'x:[2 TO 6] AND y:>3'}}");
        assertOnlyABox("{'geo_bounding_box':{'place':{'top':50,'bottom':10,'left':170,'right':-100}}}");
        assertOnlyABox(rangeBox("'x':{'gt':3}"));
    }

    public void testReachesAnyDepth() throws IOException {
        for (String query : List.of(
                "{'bool':{'should':[" + TAG + "," + XY + "]}}",
                "{'bool':{'filter':" + TAG + ",'must_not':" + XY + "}}",
                "{'bool':{'filter':" + X + ",'must':{'bool':{'filter':" + Y + ",'should':" + TAG + "}}}}",
                "{'dis_max':{'queries':[" + TAG + "," + XY + "]}}",
                "{'function_score':{'query':" + XY + ",'weight':2}}",
                "{'boosting':{'positive':" + XY + ",'negative':" + TAG + ",'negative_boost':0.5}}",
                "{'nested':{'path':'n','query':" + filter(range("n.a", "'gt':1"), range("n.b", "'gt':1")) + "}}")) {
            assertThat(query, plan(query), containsString("range_box("));
        }
    }

    public void testTakesTheBoxThatCoversMost() throws IOException {
        assertThat(plan(filter(X, Y, Z, TAG)), containsString("range_box(box:"));
        assertThat(plan(XY), containsString("range_box(xy:"));
    }

    public void testKeepsTheOriginalWhereABoxWouldNotHelp() throws IOException {
        for (String query : List.of(
                filter(X, TAG),
                filter(X, range("x", "'gt':3")),
                filter(X, range("y", "'gte':0")),
                "{'bool':{'should':[" + X + "," + Y + "]}}",
                "{'bool':{'filter':" + X + ",'must_not':" + Y + "}}")) {
            assertThat(query, plan(query), not(containsString("range_box(")));
        }
        assertEquals(0, stat("box", "rewritten_queries") + stat("xy", "rewritten_queries"));
    }

    public void testSortedSearchVisitsOnlyItsPage() throws IOException {
        for (String query : List.of(filter(X, Y, Z), rangeBox("'x':{'gte':2,'lte':6},'y':{'gte':3},'z':{'lt':8}"))) {
            Map<String, Object> response = profiled(query, ",'size':3,'sort':{'z':'desc'}");
            assertThat(plan(response), containsString("best hits"));
            assertEquals(List.of("732", "733", "734"), ofHits(response, "_id"));
            assertEquals(Map.of("value", 5 * 7 * 8, "relation", "eq"), at(response, "hits.total"));

            response = profiled(query, ",'size':2,'sort':[{'z':'desc'},{'y':'desc'}]");
            assertEquals(List.of("792", "793"), ofHits(response, "_id"));
            assertEquals(5 * 7 * 8, at(response, "hits.total.value"));
        }
    }

    public void testSortedSearchThatNeedsTheOtherHits() throws IOException {
        for (String more : List.of(
                "'aggs':{'a':{'sum':{'field':'x'}}}",
                "'post_filter':" + TAG,
                "'search_after':[5]",
                "'collapse':{'field':'tag'}",
                "'terminate_after':50")) {
            assertThat(more, plan(profiled(filter(X, Y, Z), ",'sort':'z'," + more)), not(containsString("best hits")));
        }
    }

    public void testACountThatTerminatesEarlyKeepsItsTotal() throws IOException {
        Map<String, Object> response = search("{'size':0,'terminate_after':7,'query':" + XY + "}");
        assertEquals(7, at(response, "hits.total.value"));
        assertEquals(true, at(response, "terminated_early"));
    }

    public void testSettingTurnsAllOfItOff() throws IOException {
        indicesAdmin().prepareUpdateSettings(INDEX).setSettings(noRewrite()).get();
        assertThat(plan(XY), not(containsString("range_box(")));
        assertThat(plan(profiled(rangeBox("'x':{'gt':3}"), ",'sort':'z'")), not(containsString("best hits")));
        indicesAdmin()
                .prepareUpdateSettings(INDEX)
                .setSettings(Settings.builder().putNull("index.range_box.rewrite"))
                .get();
        assertThat(plan(XY), containsString("range_box("));
    }

    public void testCountsExplicitAndRewrittenQueries() throws IOException {
        plan(filter(X, Z));
        plan(filter(Y, Z));
        plan("{'bool':{'must_not':" + rangeBox("'x':{'gt':3}") + "}}");
        assertEquals(2, stat("box", "rewritten_queries"));
        assertEquals(1, stat("box", "explicit_queries"));
        assertEquals(0, stat("xy", "rewritten_queries") + stat("xy", "explicit_queries"));
    }

    public void testQueryAtTheClauseLimitStillRuns() throws IOException {
        int limit = IndexSearcher.getMaxClauseCount();
        try {
            IndexSearcher.setMaxClauseCount(3);
            assertEquals(5 * 7 * 8, ids(filter(X, Y, Z)).size());
        } finally {
            IndexSearcher.setMaxClauseCount(limit);
        }
    }
}

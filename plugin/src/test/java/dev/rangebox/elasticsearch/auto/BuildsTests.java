package dev.rangebox.elasticsearch.auto;

import dev.rangebox.elasticsearch.BoxNodeTestCase;
import dev.rangebox.elasticsearch.build.BuildAction;
import dev.rangebox.elasticsearch.build.BuildStatus;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.elasticsearch.ExceptionsHelper;
import org.elasticsearch.action.ActionFuture;
import org.elasticsearch.action.search.SearchRequest;
import org.elasticsearch.action.support.broadcast.BroadcastResponse;
import org.elasticsearch.common.Strings;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.core.Releasable;
import org.elasticsearch.indices.breaker.CircuitBreakerService;
import org.elasticsearch.search.aggregations.AggregationBuilders;
import org.elasticsearch.search.builder.SearchSourceBuilder;
import org.elasticsearch.tasks.TaskCancelledException;
import org.elasticsearch.tasks.TaskInfo;
import org.elasticsearch.threadpool.ThreadPool;
import org.junit.Before;

/** What happens while builds wait for a thread or for heap, which a test in the node's own process can arrange. */
public class BuildsTests extends BoxNodeTestCase {
    private static final String POOL = "range_box_build";
    private static final SearchSourceBuilder PANEL = new SearchSourceBuilder()
            .size(0)
            .aggregation(AggregationBuilders.terms("hosts")
                    .field("host")
                    .subAggregation(AggregationBuilders.sum("bytes").field("bytes")));

    @Override
    protected Settings nodeSettings() {
        return Settings.builder().put(IndexPatterns.SETTING.getKey(), INDEX).build();
    }

    @Before
    public void fill() {
        create(
                Settings.builder().put("index.requests.cache.enable", false).build(),
                "'host':{'type':'keyword'},'bytes':{'type':'long'}");
        add(IntStream.range(0, 2000)
                .mapToObj(i -> "{'host':'web-" + i % 7 + "','bytes':" + i % 90 + "}")
                .toList());
    }

    public void testNoSearchWaitsForABuild() throws Exception {
        Object expected = panel();
        try (Releasable ignored = occupyBuilders()) {
            assertBusy(() -> {
                assertEquals(expected, panel());
                assertTrue(stat("pending_builds") > 0);
            });
            assertEquals(expected, panel());
            assertEquals(0, stat("aggregated_queries"));
        }
        assertBusy(() -> assertEquals(0, stat("pending_builds")));
        assertEquals(expected, panel());
        assertEquals(1, stat("aggregated_queries"));
    }

    public void testARequestShowsItsProgressAndAnswersWhenReady() throws Exception {
        ActionFuture<BroadcastResponse> response;
        try (Releasable ignored = occupyBuilders()) {
            response = build();
            assertBusy(() -> assertTrue(stat("pending_builds") > 0));
            assertEquals(List.of(new BuildStatus(0, stat("pending_builds"))), statuses());
            assertFalse(response.isDone());
        }
        assertEquals(1, safeGet(response).getSuccessfulShards());
        panel();
        assertEquals(1, stat("aggregated_queries"));
    }

    public void testACancelledRequestLeavesNothing() throws Exception {
        try (Releasable ignored = occupyBuilders()) {
            ActionFuture<BroadcastResponse> response = build();
            assertBusy(() -> assertTrue(stat("pending_builds") > 0));
            clusterAdmin()
                    .prepareCancelTasks()
                    .setActions(BuildAction.TYPE.name())
                    .get();
            Exception failure = expectThrows(Exception.class, () -> response.actionGet(SAFE_AWAIT_TIMEOUT));
            assertNotNull(ExceptionsHelper.unwrap(failure, TaskCancelledException.class));
            assertBusy(() -> assertEquals(List.of(), statuses()));
        }
        assertEquals(0, stat("pending_builds"));
        assertEquals(0, stat("size_in_bytes"));
    }

    public void testARequestEndsWithItsIndex() throws Exception {
        try (Releasable ignored = occupyBuilders()) {
            ActionFuture<BroadcastResponse> response = build();
            assertBusy(() -> assertTrue(stat("pending_builds") > 0));
            drop();
            assertEquals(0, safeGet(response).getSuccessfulShards());
        }
    }

    public void testABuildThatTheBreakerRefusesIsTriedAgain() throws Exception {
        Object expected = panel();
        CircuitBreaker breaker =
                getInstanceFromNode(CircuitBreakerService.class).getBreaker("range_box");
        breaker.addWithoutBreaking(breaker.getLimit());
        try {
            assertTrue(Strings.toString(safeGet(build())).contains("circuit_breaking_exception"));
            assertBusy(() -> {
                assertEquals(expected, panel());
                assertTrue(stat("blocked_builds") > 0);
            });
        } finally {
            breaker.addWithoutBreaking(-breaker.getLimit());
        }
        assertBusy(() -> assertEquals(0, stat("pending_builds") + stat("blocked_builds")), 1, TimeUnit.MINUTES);
        assertEquals(0, breaker.getUsed());
        assertEquals(expected, panel());
        assertEquals(1, stat("aggregated_queries"));
    }

    private Releasable occupyBuilders() {
        ThreadPool threads = getInstanceFromNode(ThreadPool.class);
        CountDownLatch started = new CountDownLatch(threads.info(POOL).getMax());
        CountDownLatch released = new CountDownLatch(1);
        for (long left = started.getCount(); left > 0; left--) {
            threads.executor(POOL).execute(() -> {
                started.countDown();
                safeAwait(released, TEST_REQUEST_TIMEOUT);
            });
        }
        safeAwait(started);
        return released::countDown;
    }

    private ActionFuture<BroadcastResponse> build() {
        return client().execute(BuildAction.TYPE, new BuildAction.Request(new SearchRequest(INDEX).source(PANEL)));
    }

    private List<?> statuses() {
        return clusterAdmin()
                .prepareListTasks()
                .setActions(BuildAction.TYPE.name() + "[n]")
                .setDetailed(true)
                .get()
                .getTasks()
                .stream()
                .map(TaskInfo::status)
                .toList();
    }

    private Object panel() throws IOException {
        return at(search(PANEL.toString()), "aggregations");
    }

    private long stat(String name) {
        return ((Number) at(stats(), "indices." + INDEX + ".auto." + name)).longValue();
    }
}

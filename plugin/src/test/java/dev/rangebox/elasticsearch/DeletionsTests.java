package dev.rangebox.elasticsearch;

import java.io.IOException;
import java.util.stream.IntStream;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.indices.breaker.CircuitBreakerService;
import org.elasticsearch.xcontent.XContentType;

/** Counts on a shard whose documents are updated and deleted, which Elasticsearch does by soft deletes. */
public class DeletionsTests extends BoxNodeTestCase {
    private static final int SIZE = 20_000;
    private static final String HEAP = "deletions_heap_in_bytes";
    private static final String LIMIT = "breaker.range_box.limit";
    private static final String COUNT = "{'size':0,'track_total_hits':true,'query':%s}";

    private void load() {
        Settings settings = Settings.builder()
                .put(noRewrite())
                .put("index.requests.cache.enable", false)
                .put("index.merge.policy.deletes_pct_allowed", 50)
                .build();
        create(settings, "'x':{'type':'long'},'y':{'type':'long'}," + box("'x','y'"));
        add(IntStream.range(0, SIZE).mapToObj(i -> document()).toList());
        forceMerge();
        deleteSome(SIZE / 20);
    }

    private static String document() {
        return "{'x':" + randomInt(999) + ",'y':" + randomInt(999) + "}";
    }

    private void checkCount() throws IOException {
        String x = "'gte':" + randomInt(300);
        String y = "'lt':" + between(700, 999);
        assertEquals(count(filter(range("x", x), range("y", y))), count(rangeBox("'x':{" + x + "},'y':{" + y + "}")));
    }

    private Object count(String query) throws IOException {
        return at(search(COUNT.replace("%s", query)), "hits.total.value");
    }

    private long charged() {
        return getInstanceFromNode(CircuitBreakerService.class)
                .getBreaker("range_box")
                .getUsed();
    }

    /** Counts until the structure has grown past so many bytes, and returns its size. */
    private long growPast(long bytes) throws Exception {
        assertBusy(() -> {
            checkCount();
            assertTrue(stat("box", HEAP) > bytes);
            assertEquals(stat("box", HEAP), charged());
        });
        checkCount();
        return charged();
    }

    public void testTheStructureIsBuiltExtendedAndFreed() throws Exception {
        load();
        assertEquals(0, stat("box", HEAP));
        long bytes = growPast(0);
        for (int refresh = 0; refresh < 3; refresh++) {
            for (int i = 0; i < 30; i++) {
                prepareIndex(INDEX)
                        .setId("" + randomInt(SIZE - 1))
                        .setSource(json(document()), XContentType.JSON)
                        .get();
            }
            deleteSome(50);
            bytes = growPast(bytes);
        }
        drop();
        assertBusy(() -> assertEquals(0, charged()));
    }

    public void testAFullBreakerFailsNoSearch() throws Exception {
        load();
        setLimit(Settings.builder().put(LIMIT, "1kb"));
        try {
            checkCount();
            assertEquals(0, charged());
        } finally {
            setLimit(Settings.builder().putNull(LIMIT));
        }
        growPast(0);
    }

    private void setLimit(Settings.Builder limit) {
        clusterAdmin()
                .prepareUpdateSettings(TEST_REQUEST_TIMEOUT, TEST_REQUEST_TIMEOUT)
                .setPersistentSettings(limit)
                .get();
    }
}

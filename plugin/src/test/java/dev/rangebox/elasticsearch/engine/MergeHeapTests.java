package dev.rangebox.elasticsearch.engine;

import dev.rangebox.elasticsearch.BoxNodeTestCase;
import dev.rangebox.storage.HeapBudget;
import java.io.IOException;
import java.util.stream.IntStream;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.indices.breaker.CircuitBreakerService;

/** The heap of merges and the plugin's circuit breaker, on a node whose breaker has room for nothing. */
public class MergeHeapTests extends BoxNodeTestCase {
    @Override
    protected Settings nodeSettings() {
        return Settings.builder()
                .put(super.nodeSettings())
                .put("breaker.range_box.limit", "1kb")
                .build();
    }

    private CircuitBreaker breaker() {
        return getInstanceFromNode(CircuitBreakerService.class).getBreaker("range_box");
    }

    public void testTheBreakerCountsALeaseBeyondItsLimit() throws IOException {
        try (HeapBudget.Lease lease = HeapBudget.SHARED.take(1 << 20, () -> {})) {
            assertEquals(1 << 20, lease.bytes());
            assertEquals(1 << 20, breaker().getUsed());
        }
        assertEquals(0, breaker().getUsed());
    }

    public void testAFullBreakerFailsNoMergeAndGetsItsBytesBack() throws IOException {
        create(noRewrite(), "'x':{'type':'long'},'y':{'type':'long'}," + box("'x','y'"));
        for (int segment = 0; segment < 3; segment++) {
            add(IntStream.range(0, 500)
                    .mapToObj(i -> "{'x':" + i + ",'y':" + i + "}")
                    .toList());
        }
        forceMerge();
        assertEquals(6, ids(rangeBox("'x':{'gte':10},'y':{'lt':12}")).size());
        assertEquals(0, breaker().getUsed());
        assertEquals(0, breaker().getTrippedCount());
    }
}

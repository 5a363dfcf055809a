package dev.rangebox.elasticsearch.table;

import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Meter;
import org.elasticsearch.core.Releasable;
import org.elasticsearch.monitor.jvm.JvmInfo;
import org.elasticsearch.search.internal.SearchContext;

/** Ties the codec's work to a search's cancellation, its timeout and the request circuit breaker. */
public final class SearchGuard implements Meter, Releasable {
    private static final String LABEL = "range_box aggregation";

    /** The breaker is charged in lumps of this size, and the first is part of what any search takes. */
    private static final long LUMP = 1 << 16;

    /** A search that needs more goes the ordinary way, so that boxes never use up the room of other searches. */
    public static final long MAX_BYTES = JvmInfo.jvmInfo().getMem().getHeapMax().getBytes() / 16;

    private final SearchContext search;
    private long used;
    private long charged;

    public SearchGuard(SearchContext search) {
        this.search = search;
        search.addReleasable(this);
    }

    @Override
    public void proceed(long bytes) {
        if (bytes == 0 || charge(bytes)) {
            Release.checkCancelled(search.searcher());
        }
    }

    private synchronized boolean charge(long bytes) {
        used += bytes;
        if (used > MAX_BYTES) {
            throw new Budget.Exhausted("it would take too much heap");
        }
        long more = used - used % LUMP - charged;
        if (more <= 0) {
            return false;
        }
        search.circuitBreaker().addEstimateBytesAndMaybeBreak(more, LABEL);
        charged += more;
        return true;
    }

    /** Gives back what was charged. It may be used again. */
    @Override
    public synchronized void close() {
        if (charged > 0) {
            search.circuitBreaker().addWithoutBreaking(-charged);
        }
        charged = 0;
        used = 0;
    }
}

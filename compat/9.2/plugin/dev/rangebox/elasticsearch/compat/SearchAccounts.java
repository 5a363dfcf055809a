package dev.rangebox.elasticsearch.compat;

import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.core.Releasable;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.index.shard.SearchOperationListener;
import org.elasticsearch.search.internal.ReaderContext;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/**
 * Lets a query charge the request circuit breaker, which its context cannot do in this line of releases.
 *
 * <p>Bytes are held only from the start of the query phase, since only a search that gets so far tells of its end. Until
 * then they are added up and checked against the limit.
 */
final class SearchAccounts implements SearchOperationListener {
    static final SearchAccounts NODE = new SearchAccounts();

    private final Map<SearchExecutionContext, Account> accounts = Collections.synchronizedMap(new WeakHashMap<>());
    private volatile @Nullable CircuitBreaker breaker;

    private SearchAccounts() {}

    @Override
    public void onNewReaderContext(ReaderContext reader) {
        breaker = reader.indexService().breakerService().getBreaker(CircuitBreaker.REQUEST);
    }

    @Override
    public void onPreQueryPhase(SearchContext search) {
        Account account = of(search.getSearchExecutionContext());
        search.addReleasable(account);
        account.hold(search.circuitBreaker());
    }

    void charge(SearchExecutionContext search, long bytes, String label) {
        CircuitBreaker limit = breaker;
        if (limit != null) {
            of(search).add(bytes, limit, label);
        }
    }

    private Account of(SearchExecutionContext search) {
        return accounts.computeIfAbsent(search, key -> new Account());
    }

    private static final class Account implements Releasable {
        private @Nullable CircuitBreaker holder;
        private long bytes;

        synchronized void add(long more, CircuitBreaker limit, String label) {
            if (holder != null) {
                holder.addEstimateBytesAndMaybeBreak(more, label);
            } else {
                limit.addEstimateBytesAndMaybeBreak(bytes + more, label);
                limit.addWithoutBreaking(-bytes - more);
            }
            bytes += more;
        }

        synchronized void hold(CircuitBreaker breaker) {
            if (holder == null) {
                holder = breaker;
                breaker.addWithoutBreaking(bytes);
            }
        }

        @Override
        public synchronized void close() {
            if (holder != null) {
                holder.addWithoutBreaking(-bytes);
            }
            holder = null;
            bytes = 0;
        }
    }
}

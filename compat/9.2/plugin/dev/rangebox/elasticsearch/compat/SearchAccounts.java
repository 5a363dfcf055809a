package dev.rangebox.elasticsearch.compat;

import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.breaker.CircuitBreakingException;
import org.elasticsearch.core.Releasable;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.index.shard.SearchOperationListener;
import org.elasticsearch.search.internal.SearchContext;
import org.elasticsearch.search.query.QueryPhase;
import org.jspecify.annotations.Nullable;

/**
 * Lets a query charge the request circuit breaker, which its context cannot do in this line of releases. What a query
 * reserves while it is built is charged when its phase starts.
 */
final class SearchAccounts implements SearchOperationListener {
    static final SearchAccounts NODE = new SearchAccounts();

    private final Map<SearchExecutionContext, Account> accounts = Collections.synchronizedMap(new WeakHashMap<>());

    private SearchAccounts() {}

    @Override
    public void onPreDfsPhase(SearchContext search) {
        open(search);
    }

    @Override
    public void onPreQueryPhase(SearchContext search) {
        // Only [top] reserves so early. It works in the rewrite, which the timeout does not cover in this line.
        Runnable timeout = open(search) > 0 ? QueryPhase.getTimeoutCheck(search) : null;
        if (timeout != null) {
            search.searcher().addQueryCancellation(timeout);
        }
    }

    void charge(SearchExecutionContext search, long bytes, String label) {
        of(search).add(bytes, label);
    }

    /** Returns the bytes that were reserved before. */
    private long open(SearchContext search) {
        Account account = of(search.getSearchExecutionContext());
        search.addReleasable(account);
        try {
            return account.open(search.circuitBreaker());
        } catch (CircuitBreakingException e) {
            // What a listener throws is only logged.
            search.searcher().addQueryCancellation(() -> {
                throw e;
            });
            return 0;
        }
    }

    private Account of(SearchExecutionContext search) {
        return accounts.computeIfAbsent(search, key -> new Account());
    }

    private static final class Account implements Releasable {
        private @Nullable CircuitBreaker breaker;
        private String reservedFor = "";
        private long bytes;

        synchronized void add(long more, String label) {
            if (breaker != null) {
                breaker.addEstimateBytesAndMaybeBreak(more, label);
            }
            bytes += more;
            reservedFor = label;
        }

        synchronized long open(CircuitBreaker request) {
            if (breaker == null && bytes > 0) {
                request.addEstimateBytesAndMaybeBreak(bytes, reservedFor);
            }
            breaker = request;
            return bytes;
        }

        @Override
        public synchronized void close() {
            if (breaker != null && bytes > 0) {
                breaker.addWithoutBreaking(-bytes);
            }
            breaker = null;
            bytes = 0;
        }
    }
}

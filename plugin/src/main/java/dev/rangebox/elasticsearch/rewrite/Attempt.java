package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.table.AutoTables;
import dev.rangebox.elasticsearch.table.TableBox;
import dev.rangebox.summary.Budget;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.util.IOSupplier;
import org.elasticsearch.common.breaker.CircuitBreakingException;
import org.jspecify.annotations.Nullable;

/** Tries a step with a box. Whatever goes wrong for the box's own sake leaves the search its ordinary way. */
public final class Attempt {
    private Attempt() {}

    /** The step's result, or why there is none. A timeout and a cancellation are thrown on. */
    public static <T> Decision<T> with(@Nullable TableBox box, IOSupplier<T> step) throws IOException {
        try {
            return new Decision.Taken<>(step.get());
        } catch (Declined e) {
            return new Decision.Refused<>(e);
        } catch (Budget.Exhausted e) {
            return refused(String.valueOf(e.getMessage()));
        } catch (CircuitBreakingException e) {
            // The ordinary way may need less heap, and otherwise gives the ordinary error.
            return refused("the [request] circuit breaker has no room for it");
        } catch (IndexSearcher.TooManyClauses e) {
            return refused("the query has too many clauses");
        } catch (IOException | UncheckedIOException | IndexOutOfBoundsException | InternalError e) {
            // A mapped file that is cut short gives an InternalError.
            if (!(box instanceof AutoTables cache)) {
                throw e;
            }
            cache.discard();
            return refused("a file of the automatic box is damaged");
        }
    }

    static <T> Decision<T> refused(String reason) {
        return new Decision.Refused<>(new Declined(reason));
    }
}

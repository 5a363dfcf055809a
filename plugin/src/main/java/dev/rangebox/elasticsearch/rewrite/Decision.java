package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.table.TableSearch;
import java.util.Optional;

/** What becomes of one part of a search. */
public sealed interface Decision<T> {
    /** A box answers it, as planned. */
    record Taken<T>(T plan) implements Decision<T> {}

    /** It goes the ordinary way until the automatic box has been built. */
    record Awaited<T>(TableSearch box) implements Decision<T> {}

    /** It goes the ordinary way. */
    record Refused<T>(Declined reason) implements Decision<T> {}

    /** The plan, if there is one. */
    default Optional<T> taken() {
        return this instanceof Taken<T> taken ? Optional.of(taken.plan) : Optional.empty();
    }

    /** The better of this decision and another box's. Of two refusals it gives both reasons. */
    default Decision<T> or(Decision<T> next) {
        if (!(this instanceof Refused<T> first)) {
            return next instanceof Taken<T> && this instanceof Awaited<T> ? next : this;
        }
        if (!(next instanceof Refused<T> second)) {
            return next;
        }
        String known = String.valueOf(first.reason.getMessage());
        String more = String.valueOf(second.reason.getMessage());
        return known.contains(more) ? this : new Refused<>(new Declined(known + "; " + more));
    }
}

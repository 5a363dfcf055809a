package dev.rangebox.plan;

import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.Pass;
import dev.rangebox.summary.Router;
import java.io.IOException;

/** Documents that are read one by one. */
sealed interface DocumentFeed extends Feed permits ValueFeed, DocValuesFeed {
    /** The time of one pass, which is infinite if the documents cannot be read. */
    double nanos(Pass pass);

    /** Gives a router at least the live documents that also meet another criterion, and returns how many it gave. */
    long read(Pass pass, Criterion narrowing, Router router, Meter meter) throws IOException;
}

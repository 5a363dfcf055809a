package dev.rangebox.plan;

import dev.rangebox.rank.Costs.OfPlans;
import java.io.IOException;
import java.util.List;

/** Some of one segment's documents that meet a search's filter, ready to be read by any number of passes. */
public sealed interface Feed permits TableFeed, DocumentFeed {
    /** A guess at how many they are. */
    double hits();

    /** The same if the filter had no masks. */
    default double hitsBesideMasks() {
        return hits();
    }

    /** About their share of the documents in the filter's range of time. */
    default double density() {
        return 1;
    }

    /** About the documents that meet the filter's narrowest condition. */
    double candidates();

    /** The time that is spent once, however many passes read it. */
    default double setUpNanos() throws IOException {
        return 0;
    }

    /** About the time that a plain query takes to count the documents of one segment's feeds. */
    static double plainCountNanos(List<Feed> feeds) {
        return OfPlans.SEGMENT
                + OfPlans.CANDIDATE
                        * feeds.stream().mapToDouble(Feed::candidates).sum();
    }

    /** Feeds with equal owners must not be read at the same time. */
    Object owner();
}

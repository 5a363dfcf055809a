package dev.rangebox.plan;

import java.io.IOException;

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

    /** Feeds with equal owners must not be read at the same time. */
    Object owner();
}

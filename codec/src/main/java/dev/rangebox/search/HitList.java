package dev.rangebox.search;

import dev.rangebox.rank.Costs;
import dev.rangebox.rank.Hits;
import dev.rangebox.segment.BoxSearch;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Counts the hits of one search once, deleted ones included, and lists them at most once. */
final class HitList {
    /** Hits are listed only if they are fewer than one in so many slots. More would be larger than their bit set. */
    private static final int LISTED_SHARE = 40;

    private final BoxSearch search;
    private @Nullable Hits found;

    HitList(BoxSearch search) {
        this.search = search;
    }

    /** The most hits that are better held as a list than as bits. */
    int maxListed() {
        return Math.max(Long.SIZE, search.slots() / LISTED_SHARE);
    }

    boolean isCounted() {
        return found != null;
    }

    /** Whether {@link #slots} needs no further search. */
    boolean isListed() {
        return found != null && found.isComplete();
    }

    /** The number of hits. The pass that counts them also lists them, if they promise to be within a limit. */
    int count(int limit) throws IOException {
        if (found == null) {
            found = search.search(search.estimate() <= limit ? Hits.list(limit) : Hits.counter());
        }
        return found.count();
    }

    /** An array that starts with the slots of the hits, in no order. */
    int[] slots() throws IOException {
        if (found == null || !found.isComplete()) {
            found = search.search(Hits.exactly(count(0)));
        }
        return found.slots();
    }

    /** A rough time to list so many hits, in nanoseconds. */
    double listCost(int count) {
        return count * (Costs.LIST + search.hitCost());
    }

    /** A rough time to mark so many hits in a bit set, and read that. */
    double markCost(int count) {
        return count * (Costs.MARK + search.hitCost()) + search.slots() * Costs.BIT;
    }

    /** The lesser of the two. */
    double handOverCost(int count) {
        return Math.min(listCost(count), markCost(count));
    }
}

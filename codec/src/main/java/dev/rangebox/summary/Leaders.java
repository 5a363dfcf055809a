package dev.rangebox.summary;

import dev.rangebox.table.CodeTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.lucene.util.LongHeap;
import org.jspecify.annotations.Nullable;

/** The documents of a {@link Gathering.Best}: those with the best keys, and all that tie with the last of them. */
public final class Leaders {
    /** With more ties than this, sorting them is no shortcut. */
    public static final int MAX_TIES = 1024;

    public static final int ENTRY_BYTES = 40;

    /**
     * A document.
     *
     * @param segment the number that the caller gave its segment
     */
    public record Hit(int segment, int doc) {}

    /**
     * Where entries come from.
     *
     * @param table the table whose rows they are, or null if they are documents
     */
    public record Origin(int segment, @Nullable CodeTable table) {}

    /** @param score greater for a better key */
    private record Entry(long score, Origin origin, int index) {}

    private final Gathering.Best wanted;
    private final LongHeap scores;
    private final List<Entry> entries = new ArrayList<>();
    private int room;

    public Leaders(Gathering.Best wanted) {
        this.wanted = wanted;
        this.scores = new LongHeap(1);
    }

    /** Whether it has as many documents as are wanted, so that a worse key than {@link #lastKey} cannot lead. */
    public boolean isFull() {
        return scores.size() >= wanted.size();
    }

    /** The worst key that still leads. Needs {@link #isFull}. */
    public long lastKey() {
        return flip(scores.top());
    }

    /** Turns a key into a score, and back. */
    private long flip(long key) {
        return wanted.greatest() ? key : ~key;
    }

    /**
     * Offers a row or a document.
     *
     * @throws Budget.Exhausted if too many tie
     */
    public void offer(long key, Origin origin, int index, Meter meter) {
        long score = flip(key);
        if (!isFull()) {
            scores.push(score);
        } else if (score < scores.top()) {
            return;
        } else {
            scores.updateTop(score);
        }
        if (entries.size() == room) {
            prune();
            int larger = Math.max(room, 2 * entries.size() + 1);
            meter.proceed((long) ENTRY_BYTES * (larger - room));
            room = larger;
        }
        entries.add(new Entry(score, origin, index));
    }

    private void prune() {
        if (isFull()) {
            entries.removeIf(entry -> entry.score < scores.top());
        }
        if (entries.size() > (long) wanted.size() + MAX_TIES) {
            throw new Budget.Exhausted("too many hits tie on the sort's first key");
        }
    }

    /** Offers the entries of another. */
    public void addAll(Leaders other, Meter meter) {
        other.prune();
        for (Entry entry : other.entries) {
            offer(flip(entry.score), entry.origin, entry.index, meter);
        }
    }

    /** Turns the rows of some groups into documents, with one call to each table. */
    static void findDocuments(List<Leaders> groups) throws IOException {
        Map<Origin, List<Integer>> rowsOf = new HashMap<>();
        for (Leaders group : groups) {
            group.prune();
            for (Entry entry : group.entries) {
                if (entry.origin.table != null) {
                    rowsOf.computeIfAbsent(entry.origin, origin -> new ArrayList<>())
                            .add(entry.index);
                }
            }
        }
        for (Map.Entry<Origin, List<Integer>> each : rowsOf.entrySet()) {
            Origin table = each.getKey();
            int[] rows = each.getValue().stream()
                    .mapToInt(row -> row)
                    .sorted()
                    .distinct()
                    .toArray();
            int[] docs = Objects.requireNonNull(table.table).docsOf(rows);
            Origin segment = new Origin(table.segment, null);
            for (Leaders group : groups) {
                group.entries.replaceAll(entry -> entry.origin.equals(table)
                        ? new Entry(entry.score, segment, docs[Arrays.binarySearch(rows, entry.index)])
                        : entry);
            }
        }
    }

    /** The documents, in the order of their segments and then their own. */
    public List<Hit> hits() {
        return entries.stream()
                .map(entry -> new Hit(entry.origin.segment, entry.index))
                .sorted(Comparator.comparingInt(Hit::segment).thenComparingInt(Hit::doc))
                .toList();
    }
}

package dev.rangebox.offline;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a response shows for one bucket.
 *
 * @param exact false if {@code total} is a lower bound
 * @param weight of a spanning tree
 * @param fields the names of a skyline point's values
 * @param unpaired whether it counts and lists documents with no partner, in place of pairs
 */
public record Answer(
        long total, boolean exact, Number weight, List<String> fields, List<Entry> entries, boolean unpaired) {
    /** About what the keys and punctuation of a document, or the digits of a value, add to a response. */
    private static final int JSON_OVERHEAD = 32;

    public record Doc(String index, String id) {
        /** Without the characters of the id. */
        static final int HEAP_BYTES = 64;
    }

    /** A number and, for a date, its text. */
    public record Value(Number number, @Nullable String text) {
        static final int HEAP_BYTES = 96;
    }

    /** One document and its values, or two documents and perhaps their distance. */
    public record Entry(List<Doc> docs, List<Value> values) {}

    public Answer(long total, boolean exact, Number weight, List<String> fields, List<Entry> entries) {
        this(total, exact, weight, fields, entries, false);
    }

    public static Answer empty(boolean exact, boolean unpaired) {
        return new Answer(0, exact, 0L, List.of(), List.of(), unpaired);
    }

    /** The distance of the closest pair, or null if there is no pair. */
    @Nullable
    public Number distance() {
        return entries.isEmpty() ? null : entries.getFirst().values().getFirst().number();
    }

    /** About how many bytes the list adds to a response. */
    public long responseBytes() {
        long names = fields.stream().mapToLong(String::length).sum();
        long bytes = 0;
        for (Entry entry : entries) {
            bytes += names
                    + (long) JSON_OVERHEAD
                            * (entry.docs().size() + entry.values().size());
            for (Doc doc : entry.docs()) {
                bytes += doc.index().length() + doc.id().length();
            }
        }
        return bytes;
    }
}

package dev.rangebox.benchmarks.race;

import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;

/**
 * The documents of an index as JSON, in the order in which they are sent.
 *
 * @param json appends the document of a given number, with its line feed
 * @param hasId which documents get their numbers as ids
 * @param segmentRows after how many documents the index is refreshed, or 0 to leave that to Elasticsearch
 */
public record BulkRows(int size, ObjIntConsumer<StringBuilder> json, IntPredicate hasId, int segmentRows) {
    public static final IntPredicate NO_IDS = row -> false;

    public BulkRows(int size, ObjIntConsumer<StringBuilder> json, IntPredicate hasId) {
        this(size, json, hasId, 0);
    }
}

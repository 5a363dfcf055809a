package dev.rangebox.search;

import dev.rangebox.rank.BestRanks;
import dev.rangebox.segment.BlockBoxes;
import dev.rangebox.segment.BoxSearch;
import dev.rangebox.segment.BoxValue;
import dev.rangebox.segment.BoxValues;
import dev.rangebox.segment.KeyBox;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TwoPhaseIterator;
import org.apache.lucene.util.Bits;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best few live documents of a box by their keys on one axis.
 *
 * <p>A document with no key on the axis is left out. One with several counts by its least key when ascending and its
 * greatest when descending, whether or not that key is in the box. Ties go to the lower document id in both orders.
 * Not safe for use by several threads.
 */
public final class BestHits {
    private static final int LOOKS_BETWEEN_CHECKS = 2048;

    private final String field;
    private final Box box;
    private final int axis;
    private final boolean descending;
    private final int size;
    private final PriorityQueue<Hit> worstFirst = new PriorityQueue<>(Collections.reverseOrder());
    private int looks;

    /** A search for the {@code size} documents of a box with the least keys on an axis, or the greatest. */
    public BestHits(String field, Box box, int axis, boolean descending, int size) {
        checkRequest(box, axis, size);
        this.field = Objects.requireNonNull(field, "field");
        this.box = box.and(axis, Long.MIN_VALUE, Long.MAX_VALUE);
        this.axis = axis;
        this.descending = descending;
        this.size = size;
    }

    static void checkRequest(Box box, int axis, int size) {
        BoxValue.checkAxis(axis, box.axes());
        if (size < 1) {
            throw new IllegalArgumentException("size must be at least 1, not " + size);
        }
    }

    /** Takes in the best documents of one segment. Call it once a segment, in any order. */
    public void collect(LeafReaderContext leaf) throws IOException {
        collect(leaf, () -> {});
    }

    /** The same, and runs {@code checkCancelled}, which may throw, after every few thousand documents that it looks at. */
    public void collect(LeafReaderContext leaf, Runnable checkCancelled) throws IOException {
        BinaryDocValues values = leaf.reader().getBinaryDocValues(field);
        if (values == null) {
            return;
        }
        Bits live = leaf.reader().getLiveDocs();
        ValueMatcher matcher = new ValueMatcher(field, box);
        BoxValues stored = BoxValues.of(values);
        if (stored != null && ValueMatcher.canSearch(box, stored)) {
            collect(stored, matcher, live, leaf.docBase, checkCancelled);
            return;
        }
        DocIdSetIterator matches = TwoPhaseIterator.asDocIdSetIterator(matcher.scan(values));
        for (int doc = matches.nextDoc(); doc != DocIdSetIterator.NO_MORE_DOCS; doc = matches.nextDoc()) {
            look(checkCancelled);
            if (live == null || live.get(doc)) {
                offer(leaf.docBase + doc, matcher.extremeKey(axis, descending));
            }
        }
    }

    private void collect(
            BoxValues values, ValueMatcher matcher, @Nullable Bits live, int docBase, Runnable checkCancelled)
            throws IOException {
        BestRanks.Filter isLive = slot -> {
            look(checkCancelled);
            return live == null || live.get(values.docOf(slot));
        };
        BoxSearch search = new BoxSearch(values, BlockBoxes.of(values, contenders()), value -> {
            look(checkCancelled);
            return matcher.matches(value);
        });
        search.best(axis, descending, size, isLive, (slot, key) -> offer(docBase + values.docOf(slot), key));
        search.forEachInOverflow(slot -> {
            if (isLive.accepts(slot)) {
                offer(docBase + values.docOf(slot), matcher.extremeKey(axis, descending));
            }
        });
    }

    private void look(Runnable checkCancelled) {
        if (++looks % LOOKS_BETWEEN_CHECKS == 0) {
            checkCancelled.run();
        }
    }

    /** The parts of the box where a single point could still take a place. */
    private List<KeyBox> contenders() {
        if (worstFirst.size() < size) {
            return box.parts();
        }
        long worst = inOrder(worstFirst.element().order());
        return box.parts().stream()
                .map(part ->
                        part.within(axis, descending ? worst : Long.MIN_VALUE, descending ? Long.MAX_VALUE : worst))
                .toList();
    }

    /** Takes in a live document that was found another way, by its id in the whole index. Offer each at most once. */
    public void offer(int doc, long key) {
        Hit hit = new Hit(inOrder(key), doc);
        if (worstFirst.size() < size) {
            worstFirst.add(hit);
        } else if (hit.compareTo(worstFirst.element()) < 0) {
            worstFirst.remove();
            worstFirst.add(hit);
        }
    }

    /** The documents so far, best first, by their ids in the whole index. */
    public int[] docs() {
        return bestFirst().mapToInt(Hit::doc).toArray();
    }

    /** The keys of {@link #docs()}, in the same order. */
    public long[] keys() {
        return bestFirst().mapToLong(hit -> inOrder(hit.order())).toArray();
    }

    /** A query that matches {@link #docs()} with a constant score, valid only on the reader that they came from. */
    public Query toQuery(IndexReader reader) {
        int[] docs = worstFirst.stream().mapToInt(Hit::doc).toArray();
        Arrays.sort(docs);
        return new ChosenDocsQuery(field, docs, reader.getContext().id());
    }

    private Stream<Hit> bestFirst() {
        return worstFirst.stream().sorted();
    }

    /** Maps a key so that less is better. It is its own inverse. */
    private long inOrder(long key) {
        return descending ? ~key : key;
    }

    private record Hit(long order, int doc) implements Comparable<Hit> {
        @Override
        public int compareTo(Hit other) {
            return order != other.order ? Long.compare(order, other.order) : Integer.compare(doc, other.doc);
        }
    }
}

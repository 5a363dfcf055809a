package dev.rangebox.search;

import dev.rangebox.segment.BoxValues;
import java.io.IOException;

/** Turns matching slots into documents, in a segment where most documents have no value. */
final class SparseMatches extends Matches {
    private final Matches slots;
    private final BoxValues values;

    SparseMatches(Matches slots, BoxValues values) {
        this.slots = slots;
        this.values = values;
    }

    @Override
    public int nextDoc() throws IOException {
        return moveTo(slots.nextDoc());
    }

    @Override
    public int advance(int target) throws IOException {
        return moveTo(slots.advance(values.ceilingSlot(slots.docID() + 1, target)));
    }

    @Override
    int drain(int upTo, int[] buffer) throws IOException {
        int count = slots.drain(values.ceilingSlot(slots.docID() + 1, upTo), buffer);
        for (int i = 0; i < count; i++) {
            buffer[i] = values.docOf(buffer[i]);
        }
        moveTo(slots.docID());
        return count;
    }

    private int moveTo(int slot) throws IOException {
        doc = slot == NO_MORE_DOCS ? NO_MORE_DOCS : values.docOf(slot);
        return doc;
    }

    @Override
    public long cost() {
        return slots.cost();
    }
}

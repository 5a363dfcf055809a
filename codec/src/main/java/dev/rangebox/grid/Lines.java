package dev.rangebox.grid;

import dev.rangebox.io.Memory;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.SortedLongs;
import java.io.IOException;

/**
 * The grid lines on one axis, under predecessor search: the least coordinate of each strip, and then one past the
 * greatest of all.
 */
record Lines(int axis, SortedLongs lines) {
    static Lines read(Memory memory, long header, int axis) throws IOException {
        return new Lines(axis, new SortedLongs(memory, header));
    }

    int strips() {
        return lines.size() - 1;
    }

    /** The strips that a box meets. It must meet one. */
    Span span(Memory memory, RankBox box) throws IOException {
        int first = Math.max(0, lines.countBelow(memory, box.from(axis) + 1L) - 1);
        int end = Math.min(strips(), lines.countBelow(memory, box.to(axis)));
        return new Span(first, end, box.from(axis) > lines.get(memory, first), box.to(axis) < lines.get(memory, end));
    }

    /** The part of a box within some strips. */
    RankBox clip(Memory memory, RankBox box, Span span) throws IOException {
        return box.within(axis, (int) lines.get(memory, span.first), (int) lines.get(memory, span.end));
    }

    /** The share of one strip's width that a box takes. */
    float share(Memory memory, RankBox box, int strip) throws IOException {
        long from = lines.get(memory, strip);
        long to = lines.get(memory, strip + 1);
        return (Math.min(to, box.to(axis)) - Math.max(from, box.from(axis))) / (float) (to - from);
    }

    /** A run of strips, and whether a box leaves out some of the first and of the last. */
    record Span(int first, int end, boolean firstCut, boolean lastCut) {
        int size() {
            return end - first;
        }

        /** The strips that are not cut. Its size is negative if one strip is cut twice. */
        Span inner() {
            return new Span(firstCut ? first + 1 : first, lastCut ? end - 1 : end, false, false);
        }

        boolean cutsBelow(int strip) {
            return firstCut && strip == first;
        }

        boolean cutsAbove(int strip) {
            return lastCut && strip == end - 1;
        }

        boolean cuts(int strip) {
            return cutsBelow(strip) || cutsAbove(strip);
        }
    }
}

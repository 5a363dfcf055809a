package dev.rangebox.codes;

import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.util.FixedBitSet;

/**
 * The row of each document of a block. A run of documents stores each one's distance from its row, above the least
 * such distance and as narrow as the run allows. So documents that arrive nearly in order take a few bits each.
 *
 * <p>It has no header. Its address is that of two 8-byte fields for each run: the {@link PackedArray} and the least
 * distance. The address is -1 if each document is its own row.
 */
public record RowMap(long at) {
    public static final RowMap IDENTITY = new RowMap(-1);

    private static final int RUN = 128;

    /** The bits of the filter that spares {@link #docsOf} most of its searches. */
    private static final int FILTER_BITS = 1 << 14;

    /** Writes the map, and returns its address. */
    public static long write(Output out, int[] rowOfDoc) throws IOException {
        long[] runs = new long[2 * Math.ceilDiv(rowOfDoc.length, RUN)];
        int[] distances = new int[RUN];
        for (int start = 0; start < rowOfDoc.length; start += RUN) {
            int count = Math.min(RUN, rowOfDoc.length - start);
            runs[2 * (start / RUN) + 1] = distances(rowOfDoc, start, count, distances);
            runs[2 * (start / RUN)] = PackedArray.write(out, distances, count);
        }
        return out.longs(runs, runs.length);
    }

    /** About the bytes that {@link #write} takes. */
    public static long bytes(int[] rowOfDoc) {
        long bits = 0;
        int[] distances = new int[RUN];
        for (int start = 0; start < rowOfDoc.length; start += RUN) {
            int count = Math.min(RUN, rowOfDoc.length - start);
            distances(rowOfDoc, start, count, distances);
            int greatest = Arrays.stream(distances, 0, count).max().orElse(0);
            bits += 2 * Long.SIZE + (long) count * PackedArray.bitsFor(greatest);
        }
        return bits / Byte.SIZE;
    }

    private static int distances(int[] rowOfDoc, int start, int count, int[] distances) {
        int least = Integer.MAX_VALUE;
        for (int i = 0; i < count; i++) {
            distances[i] = rowOfDoc[start + i] - (start + i);
            least = Math.min(least, distances[i]);
        }
        for (int i = 0; i < count; i++) {
            distances[i] -= least;
        }
        return least;
    }

    public boolean isIdentity() {
        return at < 0;
    }

    public int rowOf(Memory memory, int doc) throws IOException {
        return isIdentity()
                ? doc
                : doc + least(memory, doc) + packed(memory, doc).get(memory, doc % RUN);
    }

    /** The sorted rows of those of a segment's sorted documents that are in the block. */
    public int[] rowsOf(Memory memory, int[] docs, int docBase, int rows) throws IOException {
        int[] found = Arrays.copyOfRange(docs, ceiling(docs, docBase), ceiling(docs, docBase + rows));
        for (int i = 0; i < found.length; i++) {
            found[i] = rowOf(memory, found[i] - docBase);
        }
        Arrays.sort(found);
        return found;
    }

    private static int ceiling(int[] sorted, int value) {
        int found = Arrays.binarySearch(sorted, value);
        return found >= 0 ? found : -found - 1;
    }

    /** The row of each of a block's documents, into the first {@code rows} places. */
    public void readAll(Memory memory, int rows, int[] rowOfDoc) throws IOException {
        for (int start = 0; start < rows; start += RUN) {
            readRun(memory, start, Math.min(RUN, rows - start), rowOfDoc, start);
        }
    }

    private void readRun(Memory memory, int start, int count, int[] rows, int offset) throws IOException {
        if (isIdentity()) {
            Arrays.fill(rows, offset, offset + count, 0);
        } else {
            packed(memory, start).copy(memory, 0, count, least(memory, start), rows, offset);
        }
        for (int i = 0; i < count; i++) {
            rows[offset + i] += start + i;
        }
    }

    private PackedArray packed(Memory memory, int doc) throws IOException {
        return PackedArray.of(memory.field(at, 2 * (doc / RUN)));
    }

    private int least(Memory memory, int doc) throws IOException {
        return (int) memory.field(at, 2 * (doc / RUN) + 1);
    }

    /**
     * Sets the bit of each row whose document's bit is set, for a block of so many rows that starts at {@code docBase}.
     * It maps the fewer of the set and the clear bits.
     */
    public void mark(Memory memory, FixedBitSet docs, int docBase, int rows, FixedBitSet marked) throws IOException {
        if (isIdentity()) {
            FixedBitSet.orRange(docs, docBase, marked, 0, rows);
        } else if (docs.cardinality(docBase, docBase + rows) <= rows / 2) {
            mapBits(memory, docs.getBits(), 0, docBase, rows, marked.getBits());
        } else if (marked.scanIsEmpty()) {
            mapBits(memory, docs.getBits(), -1, docBase, rows, marked.getBits());
            marked.flip(0, rows);
        } else {
            FixedBitSet fresh = new FixedBitSet(rows);
            mark(memory, docs, docBase, rows, fresh);
            FixedBitSet.orRange(fresh, 0, marked, 0, rows);
        }
    }

    /** Maps the documents whose bits differ from those of {@code flip}. */
    private void mapBits(Memory memory, long[] docs, long flip, int docBase, int rows, long[] marked)
            throws IOException {
        for (int start = 0; start < rows; start += Long.SIZE) {
            long word = (wordAt(docs, docBase + start) ^ flip) & Memory.firstLanes(rows - start);
            if (word == 0) {
                continue;
            }
            PackedArray distances = packed(memory, start);
            int first = start + least(memory, start);
            if (distances.bits() == 0) {
                // The run has only moved, as the documents of one bulk request do.
                marked[first >>> 6] |= word << first;
                marked[Math.min((first >>> 6) + 1, marked.length - 1)] |= word >>> 1 >>> ~first;
                continue;
            }
            int offset = start % RUN;
            for (; word != 0; word &= word - 1) {
                int lane = Long.numberOfTrailingZeros(word);
                int row = first + lane + distances.get(memory, offset + lane);
                marked[row >>> 6] |= 1L << row;
            }
        }
    }

    private static long wordAt(long[] words, int bit) {
        int index = bit >>> 6;
        long low = words[index] >>> bit;
        return bit % Long.SIZE == 0 || index + 1 == words.length ? low : low | words[index + 1] << -bit;
    }

    /**
     * The segment's document of each of some rising rows. It goes outward from the middle one's run and decodes only
     * the runs that can hold one, which are few where the documents are nearly in order, and all of them at worst.
     */
    public int[] docsOf(Memory memory, int[] wanted, int docBase, int rows) throws IOException {
        int[] docs = new int[wanted.length];
        if (isIdentity()) {
            Arrays.setAll(docs, i -> docBase + wanted[i]);
            return docs;
        }
        FixedBitSet filter = new FixedBitSet(FILTER_BITS);
        for (int row : wanted) {
            filter.set(row & (FILTER_BITS - 1));
        }
        int[] run = new int[RUN];
        int left = wanted.length;
        int middle = left == 0 ? 0 : wanted[left / 2] / RUN * RUN;
        for (int step = 0; step <= 2 * (rows / RUN) && left > 0; step++) {
            int start = middle + (step % 2 == 0 ? step / 2 : -1 - step / 2) * RUN;
            if (start < 0 || start >= rows) {
                continue;
            }
            int first = start + least(memory, start);
            int next = ceiling(wanted, first);
            if (next == wanted.length
                    || wanted[next]
                            >= first + RUN + (1L << packed(memory, start).bits())) {
                continue;
            }
            int count = Math.min(RUN, rows - start);
            readRun(memory, start, count, run, 0);
            for (int i = 0; i < count; i++) {
                int place = filter.get(run[i] & (FILTER_BITS - 1)) ? Arrays.binarySearch(wanted, run[i]) : -1;
                if (place >= 0) {
                    docs[place] = docBase + start + i;
                    left--;
                }
            }
        }
        Damage.check(left == 0, "a row has no document");
        return docs;
    }
}

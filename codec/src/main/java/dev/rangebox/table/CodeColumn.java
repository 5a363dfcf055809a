package dev.rangebox.table;

import dev.rangebox.codes.TermHash;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;
import org.apache.lucene.util.BytesRef;

/** One field of a {@link CodeTable}: a code for each row. It belongs to one thread at a time. */
public interface CodeColumn extends CodeBook {
    /** The rows that share a least and a greatest value, and that are scanned at once. */
    int ZONE = 1024;

    /** The term of a single value, in bytes of its own. */
    BytesRef term(int code) throws IOException;

    /** The first code of a single value whose term is at least the given one, or {@link #firstList}. */
    default int ceiling(BytesRef term) throws IOException {
        int low = firstValue();
        int high = firstList();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (term(middle).compareTo(term) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The code of a term, or else the complement of its {@link #ceiling}. */
    default int codeOf(BytesRef term) throws IOException {
        int code = ceiling(term);
        return code < firstList() && term(code).equals(term) ? code : ~code;
    }

    /** The mean length of a term, or zero for keys. */
    default int termBytes() throws IOException {
        return 0;
    }

    /** A rough time for one {@link #term}, in nanoseconds. */
    default double termNanos() throws IOException {
        return 30 + termBytes() / 4.0;
    }

    /** A rough time for {@link #codeOf}, in nanoseconds. */
    default double searchNanos() throws IOException {
        return (1 + PackedArray.bitsFor(firstList())) * termNanos();
    }

    /** A rough time for one of many {@link #keys}, in nanoseconds. By default they are compressed. */
    default double keyNanos() {
        return 12;
    }

    /** The {@link TermHash} of the term of each of some single values. */
    default void hashes(int[] codes, int count, long[] hashes) throws IOException {
        for (int i = 0; i < count; i++) {
            hashes[i] = TermHash.of(term(codes[i]));
        }
    }

    /** A rough time for one of the {@link #hashes}, in nanoseconds. */
    default double hashNanos() throws IOException {
        return termNanos() + 15 + termBytes() / 4.0;
    }

    /** Whether several codes may have one key, as ranks do. */
    default boolean hasRepeats() {
        return false;
    }

    /** Whether {@link #rowsBelow} and {@link #codeAt} work. */
    boolean countsRows();

    /** The number of rows with a lower code. */
    int rowsBelow(int code) throws IOException;

    /** The code at a position in the order of the codes: the inverse of {@link #rowsBelow}. */
    int codeAt(int position) throws IOException;

    /** Copies the codes of a run of rows. */
    void read(int from, int count, int[] codes) throws IOException;

    /** Copies the codes of some rows, which rise. */
    void gather(int[] rows, int count, int[] codes) throws IOException;

    /** Whether {@link #within} compares many codes at once. */
    boolean hasLanes();

    /** Bit i tells whether the code of row {@code start + i}, of 64, is at least {@code from} and below {@code to}. */
    long within(int start, int from, int to) throws IOException;

    /** At most the least code of a value in a zone, lists' members included. */
    int leastInZone(int zone) throws IOException;

    /** At least the greatest code of a value in a zone, lists' members included. */
    int greatestInZone(int zone) throws IOException;
}

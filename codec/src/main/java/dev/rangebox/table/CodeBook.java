package dev.rangebox.table;

import java.io.IOException;

/**
 * What the codes of a column stand for. The lowest codes stand for no value. Single values follow in order, and then
 * each list of several values that some document has. So a document with several values is a row like any other.
 */
public interface CodeBook {
    /** The number of codes. It may be near 2^31, and not every code need have a row. */
    int size();

    /** The first code of a single value. */
    int firstValue();

    /** One past the last code of a single value. */
    int firstList();

    /** Whether the values are terms, as opposed to keys. */
    boolean hasTerms();

    /** The key of a single value. */
    long key(int code) throws IOException;

    /** The keys of some codes, none of which is a list. A code of no value gives zero. */
    default void keys(int[] codes, int count, long[] keys) throws IOException {
        int first = firstValue();
        for (int i = 0; i < count; i++) {
            keys[i] = codes[i] < first ? 0 : key(codes[i]);
        }
    }

    /** The least magnitude of a key's number that is not zero, or else zero. There must be a key. */
    default double leastSize(NumberKind kind) throws IOException {
        // In floating point, the keys -1 and 0 are the two zeros.
        int positive = ceiling(1);
        int negative = ceiling(kind == NumberKind.LONG ? 0 : -1) - 1;
        double above = positive < firstList() ? kind.decode(key(positive)) : 0;
        double below = negative >= firstValue() ? -kind.decode(key(negative)) : 0;
        return above == 0 || below == 0 ? above + below : Math.min(above, below);
    }

    /** The number of values that a code stands for. */
    int count(int code) throws IOException;

    /** The code of one of the values that a code stands for. */
    int member(int code, int index) throws IOException;

    /** The first code of a single value whose key is at least the given one, or {@link #firstList}. */
    int ceiling(long key) throws IOException;

    /** The number of values in all rows together. */
    long values();

    /** Whether every row has exactly one value. */
    boolean isOneEach();
}

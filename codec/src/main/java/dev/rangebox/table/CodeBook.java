package dev.rangebox.table;

import java.io.IOException;

/**
 * What the codes of a column stand for. The lowest codes stand for no value. Single values follow in order, and then
 * each list of several values that some document has. So a document with several values is a row like any other.
 */
public interface CodeBook {
    /** The number of codes. */
    int size();

    /** The first code of a single value. */
    int firstValue();

    /** One past the last code of a single value. */
    int firstList();

    /** Whether the values are terms, as opposed to keys. */
    boolean hasTerms();

    /** The key of a single value. */
    long key(int code) throws IOException;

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

package dev.rangebox.succinct;

import dev.rangebox.io.Memory;
import java.io.IOException;

/** A sequence over a small alphabet that counts the symbols of any prefix, in constant time. */
public sealed interface SymbolRank permits BitVector, ByteRank {
    /** The symbol at an index. */
    int symbol(Memory memory, int index) throws IOException;

    /** How many of the first {@code end} symbols are at least {@code min} and less than {@code limit}. */
    int rank(Memory memory, int end, int min, int limit) throws IOException;

    /** Bit i tells whether the symbol at {@code from + i} is at least {@code min} and less than {@code limit}. */
    long matches(Memory memory, int from, int min, int limit) throws IOException;
}

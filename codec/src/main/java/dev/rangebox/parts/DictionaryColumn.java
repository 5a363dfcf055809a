package dev.rangebox.parts;

import dev.rangebox.io.Memory;
import java.io.IOException;

/** A column whose {@link #KEYS} are an 8-byte key for each code of a single value, after a zero for no value. */
final class DictionaryColumn extends FlatColumn {
    private static final double KEY_NANOS = 1;

    private final long keysAt;

    DictionaryColumn(Memory memory, long at) throws IOException {
        super(memory, at);
        keysAt = header[KEYS];
    }

    @Override
    public long key(int code) throws IOException {
        return memory.field(keysAt, code);
    }

    @Override
    public void keys(int[] codes, int count, long[] keys) throws IOException {
        for (int i = 0; i < count; i++) {
            keys[i] = memory.field(keysAt, codes[i]);
        }
    }

    @Override
    public double keyNanos() {
        return KEY_NANOS;
    }

    @Override
    public int ceiling(long key) throws IOException {
        int low = firstValue();
        for (int length = firstList() - low; length > 0; ) {
            int half = length >>> 1;
            boolean below = key(low + half) < key;
            low += below ? half + 1 : 0;
            length = below ? length - half - 1 : half;
        }
        return low;
    }
}

package dev.rangebox.succinct;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import java.io.IOException;

/**
 * Predecessor search over sorted 64-bit keys by binary search on the length of a common prefix: at most seven hash
 * lookups, whatever the number of keys. This is the O(lg lg U) search that the paper takes from van Emde Boas, in Willard's
 * form. The hash table uses linear probing, so a lookup is constant in expectation. A key takes up to 2 kB, so only
 * samples are indexed.
 *
 * <p>Header: the number of keys, their address, the log of the table's size and its address. An 8-byte slot is zero,
 * or holds a prefix's length in bits 0 to 7, and the range of the keys that share it in bits 8 to 31 and 32 to 55.
 */
public record XFastTrie(int size, long keysAt, int tableBits, long tableAt, int keyBits) {
    private static final int SIZE = 0;
    private static final int KEYS = 1;
    private static final int TABLE_BITS = 2;
    private static final int TABLE = 3;

    /** The 64-bit key that stands for an unsigned one of fewer bits. */
    public static long widen(int key, int keyBits) {
        return (long) key << (Long.SIZE - keyBits) ^ Long.MIN_VALUE;
    }

    /** Writes the first {@code size} keys, which use only their highest {@code keyBits}, and returns the header. */
    public static long write(Output out, long[] keys, int size, int keyBits) throws IOException {
        long prefixes = 0;
        for (int i = 0; i < size; i++) {
            prefixes += i == 0 ? keyBits : PackedArray.bitsFor((keys[i] ^ keys[i - 1]) >>> (Long.SIZE - keyBits));
        }
        int tableBits = PackedArray.bitsFor(2 * prefixes);
        long[] table = new long[1 << tableBits];
        for (int length = 1; length <= keyBits; length++) {
            for (int start = 0, end = 0; start < size; start = end) {
                while (end < size && share(keys[start], keys[end], length)) {
                    end++;
                }
                int slot = slot(keys[start], length, tableBits);
                while (table[slot] != 0) {
                    slot = (slot + 1) & (table.length - 1);
                }
                table[slot] = (long) end << 32 | (long) start << 8 | length;
            }
        }
        return out.header(size, out.longs(keys, size), tableBits, out.longs(table, table.length));
    }

    /** The trie with the given header, and the key bits that it was written with. */
    public static XFastTrie read(Memory memory, long header, int keyBits) throws IOException {
        return new XFastTrie(
                memory.intField(header, SIZE),
                memory.field(header, KEYS),
                memory.intField(header, TABLE_BITS),
                memory.field(header, TABLE),
                keyBits);
    }

    private static boolean share(long a, long b, int length) {
        return Long.numberOfLeadingZeros(a ^ b) >= length;
    }

    private static int slot(long key, int length, int tableBits) {
        long hash = ((key >>> (Long.SIZE - length)) * 0x9E3779B97F4A7C15L + length) * 0xBF58476D1CE4E5B9L;
        return (int) (((hash ^ hash >>> 31) * 0x94D049BB133111EBL) >>> (Long.SIZE - tableBits));
    }

    /** How many keys are less than the given one. */
    public int countBelow(Memory memory, long key) throws IOException {
        long longest = (long) size << 32;
        int shared = 0;
        for (int most = keyBits; shared < most; ) {
            int length = (shared + most + 1) >>> 1;
            long entry = lookUp(memory, key, length);
            if (entry != 0) {
                longest = entry;
                shared = length;
            } else {
                most = length - 1;
            }
        }
        // No key goes on as this one does, so those under the longest prefix are all on one side of it.
        boolean above = shared < keyBits && ((key ^ Long.MIN_VALUE) << shared) < 0;
        return above ? (int) (longest >>> 32) : start(longest);
    }

    private long lookUp(Memory memory, long key, int length) throws IOException {
        int mask = (1 << tableBits) - 1;
        for (int slot = slot(key, length, tableBits), tried = 0; tried < mask; slot = (slot + 1) & mask, tried++) {
            long entry = memory.field(tableAt, slot);
            if (entry == 0 || ((entry & 0xFF) == length && share(key, memory.field(keysAt, start(entry)), length))) {
                return entry;
            }
        }
        return 0;
    }

    private static int start(long entry) {
        return (int) entry >>> 8;
    }
}

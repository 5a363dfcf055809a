package dev.rangebox.codes;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Spares a scan the decoding of compressed keys. Each thread keeps those that it read last, in half a megabyte that
 * all columns share, so no request can multiply it.
 */
public final class KeptKeys {
    /** A column with more codes would mostly miss. */
    public static final int MAX_CODES = 1 << 13;

    /** A rough time for one key, in nanoseconds. */
    public static final double NANOS = 1.5;

    /** How many columns that were opened one after another do not displace each other. */
    private static final int WAYS = 4;

    private static final AtomicLong OWNERS = new AtomicLong();

    /** For each way and code, the number of the column that read it and then the key. */
    private static final ThreadLocal<long[]> KEPT = ThreadLocal.withInitial(() -> new long[2 * WAYS * MAX_CODES]);

    /** Decodes the key of a code. */
    public interface Decoder {
        long key(int code) throws IOException;
    }

    private final Decoder decoder;
    private final long owner = OWNERS.incrementAndGet();

    /** The keys of a column with at most {@link #MAX_CODES} codes. */
    public KeptKeys(Decoder decoder) {
        this.decoder = decoder;
    }

    /** Copies the keys of the first so many of some codes. */
    public void get(int[] codes, int count, long[] keys) throws IOException {
        long[] kept = KEPT.get();
        int base = (int) (owner % WAYS) * MAX_CODES;
        for (int i = 0; i < count; i++) {
            int at = 2 * (base + codes[i]);
            if (kept[at] != owner) {
                kept[at + 1] = decoder.key(codes[i]);
                kept[at] = owner;
            }
            keys[i] = kept[at + 1];
        }
    }
}

package dev.rangebox.summary;

import dev.rangebox.codes.TermHash;
import java.util.function.LongConsumer;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * As much of a set of 64-bit hashes as a HyperLogLog++ sketch (Heule, Nunkesser and Hall, EDBT 2013) can tell. A sketch
 * of m registers that is fed with {@link #forEach} ends up as if it had seen the whole set, provided that it tells
 * hashes apart by their top 25 bits, and turns from a list to registers at m / 4 of them or fewer.
 *
 * <p>It keeps the first m / 4 + 1 distinct hashes in 31 bits each, and after those only the registers.
 */
public final class DistinctHashes {
    private static final int LISTED_BITS = 25;
    private static final int REST_BITS = Long.SIZE - LISTED_BITS;
    private static final int RUN_BITS = 6;
    private static final int FIRST_SLOTS = 8;
    private static final int MIXER = 0x9E3779B9;

    private final int precision;

    /** An open hash table of the listed hashes, each plus one. */
    private int[] slots = new int[FIRST_SLOTS];

    private int listed;

    /** For each register, one more than the longest run of zeros after its index. Null while all hashes are listed. */
    private byte @Nullable [] registers;

    public DistinctHashes(int precision) {
        this.precision = precision;
    }

    /** The hash of a term. */
    public static long hash(BytesRef term) {
        return TermHash.of(term);
    }

    /** The most heap for so many distinct hashes. */
    public static double bytes(int precision, double hashes) {
        return Math.min(8.0 * Integer.BYTES * hashes, 5 << precision) + Integer.BYTES * FIRST_SLOTS;
    }

    public boolean isEmpty() {
        return listed == 0;
    }

    public int precision() {
        return precision;
    }

    /** The number of distinct hashes, or m / 4 + 1 if there are more. */
    public int listed() {
        return listed;
    }

    public void add(long hash, Meter meter) {
        byte[] runs = registers;
        if (runs != null) {
            raise(runs, hash);
            return;
        }
        int top = (int) (hash >>> REST_BITS);
        // The zeros after the top bits matter only where those leave the run unfinished.
        boolean open = (top & ((1 << (LISTED_BITS - precision)) - 1)) == 0;
        int zeros = open ? Math.min(REST_BITS, Long.numberOfLeadingZeros(hash << LISTED_BITS)) : 0;
        if (!put(slots, (top << RUN_BITS | zeros) + 1)) {
            return;
        }
        if (++listed > 1 << (precision - 2)) {
            meter.proceed(1L << precision);
            registers = registers();
        } else if (4 * listed > slots.length && slots.length < 1 << precision) {
            meter.proceed((long) Integer.BYTES * slots.length);
            int[] larger = new int[2 * slots.length];
            for (int entry : slots) {
                if (entry != 0) {
                    put(larger, entry);
                }
            }
            slots = larger;
        }
    }

    /** Adds the first so many of some hashes. */
    public void addAll(long[] hashes, int count, Meter meter) {
        int i = 0;
        for (; i < count && registers == null; i++) {
            add(hashes[i], meter);
        }
        for (byte[] runs = registers; runs != null && i < count; i++) {
            raise(runs, hashes[i]);
        }
    }

    /** Adds the hashes of another set of the same precision. */
    public void addAll(DistinctHashes other, Meter meter) {
        other.forEachListed(hash -> add(hash, meter));
        byte[] theirs = other.registers;
        byte[] own = registers;
        for (int i = 0; theirs != null && own != null && i < own.length; i++) {
            own[i] = (byte) Math.max(own[i], theirs[i]);
        }
    }

    private void raise(byte[] runs, long hash) {
        int index = (int) (hash >>> (Long.SIZE - precision));
        int run = 1 + Long.numberOfLeadingZeros(hash << precision | 1L << (precision - 1));
        runs[index] = (byte) Math.max(runs[index], run);
    }

    private static boolean put(int[] table, int entry) {
        int mask = table.length - 1;
        int at = (entry * MIXER) >>> Integer.numberOfLeadingZeros(mask);
        while (table[at] != 0) {
            if (table[at] == entry) {
                return false;
            }
            at = (at + 1) & mask;
        }
        table[at] = entry;
        return true;
    }

    private void forEachListed(LongConsumer hashes) {
        for (int entry : slots) {
            if (entry != 0) {
                int zeros = (entry - 1) & ((1 << RUN_BITS) - 1);
                hashes.accept((long) ((entry - 1) >>> RUN_BITS) << REST_BITS | (1L << (REST_BITS - 1)) >>> zeros);
            }
        }
    }

    /** Gives hashes that stand for the whole set: the listed ones, and then one for each register. */
    public void forEach(LongConsumer hashes) {
        forEachListed(hashes);
        byte[] runs = registers;
        for (int index = 0; runs != null && index < runs.length; index++) {
            if (runs[index] > 0) {
                hashes.accept(
                        (long) index << (Long.SIZE - precision) | (1L << (Long.SIZE - precision)) >>> runs[index]);
            }
        }
    }

    /** The registers, which the caller must not change. */
    public byte[] registers() {
        if (registers != null) {
            return registers;
        }
        byte[] runs = new byte[1 << precision];
        forEachListed(hash -> raise(runs, hash));
        return runs;
    }
}

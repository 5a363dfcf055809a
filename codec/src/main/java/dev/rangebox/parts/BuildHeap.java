package dev.rangebox.parts;

import java.util.Arrays;
import org.apache.lucene.util.ArrayUtil;

/** Counts the heap of one build, and asks for more before it is taken. All that a block took is free when it ends. */
final class BuildHeap {
    private static final long LEAST_REQUEST = 1 << 20;

    private final Part part;
    private final PartSource source;
    private long granted;
    private long used;

    BuildHeap(Part part, PartSource source, long granted) {
        this.part = part;
        this.source = source;
        this.granted = granted;
    }

    /** Takes so many bytes, if they are to be had. */
    boolean tryTake(long bytes) {
        if (used + bytes > granted) {
            long more = Math.max(LEAST_REQUEST, used + bytes - granted);
            if (!source.tryReserve(more)) {
                return false;
            }
            granted += more;
        }
        used += bytes;
        return true;
    }

    void take(long bytes) throws PartRefusedException {
        if (!tryTake(bytes)) {
            throw new PartRefusedException(part + " needs " + (used + bytes) + " bytes of heap, and has " + granted);
        }
    }

    void give(long bytes) {
        used -= bytes;
    }

    void endBlock() {
        used = 0;
    }

    int[] ints(int length) throws PartRefusedException {
        take((long) Integer.BYTES * length);
        return new int[length];
    }

    long[] longs(int length) throws PartRefusedException {
        take((long) Long.BYTES * length);
        return new long[length];
    }

    /** An array that it has counted, or else a longer copy of it with at least so many places. */
    int[] grow(int[] array, long places) throws PartRefusedException {
        return places <= array.length ? array : Arrays.copyOf(array, longer(array.length, places, Integer.BYTES));
    }

    long[] grow(long[] array, long places) throws PartRefusedException {
        return places <= array.length ? array : Arrays.copyOf(array, longer(array.length, places, Long.BYTES));
    }

    private int longer(int length, long places, int bytesEach) throws PartRefusedException {
        long wanted = Math.max(places, length + length / 2L + Long.SIZE);
        if (wanted > ArrayUtil.MAX_ARRAY_LENGTH) {
            throw new PartRefusedException(part + " has more values in one block than an array holds");
        }
        take(wanted * bytesEach);
        give((long) length * bytesEach);
        return (int) wanted;
    }
}

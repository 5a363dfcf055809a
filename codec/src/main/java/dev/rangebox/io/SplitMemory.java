package dev.rangebox.io;

import java.io.IOException;
import java.lang.foreign.MemorySegment;

/** Memory that lies in two mappings, since Lucene maps a large file in chunks. Threads may share it. */
public final class SplitMemory extends Memory {
    private final MappedMemory low;
    private final MappedMemory high;
    private final long seam;

    /** The bytes of {@code low}, and then those of {@code high}. */
    public SplitMemory(MemorySegment low, MemorySegment high) {
        this.low = new MappedMemory(low);
        this.high = new MappedMemory(high);
        this.seam = low.byteSize();
    }

    @Override
    public int getByte(long at) {
        if (at >= seam) {
            return high.getByte(at - seam);
        }
        return low.getByte(at);
    }

    @Override
    public int getShort(long at) {
        if (at >= seam) {
            return high.getShort(at - seam);
        }
        return at + Short.BYTES <= seam ? low.getShort(at) : (int) acrossSeam(at, Short.BYTES);
    }

    @Override
    public int getInt(long at) {
        if (at >= seam) {
            return high.getInt(at - seam);
        }
        return at + Integer.BYTES <= seam ? low.getInt(at) : (int) acrossSeam(at, Integer.BYTES);
    }

    @Override
    public long getLong(long at) {
        if (at >= seam) {
            return high.getLong(at - seam);
        }
        return at + Long.BYTES <= seam ? low.getLong(at) : acrossSeam(at, Long.BYTES);
    }

    private long acrossSeam(long at, int bytes) {
        long value = 0;
        for (int i = 0; i < bytes; i++) {
            value |= (long) getByte(at + i) << (Byte.SIZE * i);
        }
        return value;
    }

    @Override
    public long bytesBetween(long at, int min, int max) throws IOException {
        if (at >= seam) {
            return high.bytesBetween(at - seam, min, max);
        }
        return at + Long.SIZE + Output.PADDING <= seam
                ? low.bytesBetween(at, min, max)
                : super.bytesBetween(at, min, max);
    }

    @Override
    public long shortsBetween(long at, int min, int max) throws IOException {
        if (at >= seam) {
            return high.shortsBetween(at - seam, min, max);
        }
        return at + Long.SIZE * Short.BYTES + Output.PADDING <= seam
                ? low.shortsBetween(at, min, max)
                : super.shortsBetween(at, min, max);
    }

    @Override
    public long retainShorts(long at, int min, int max, int edge, int otherEdge, long[] masks, int words)
            throws IOException {
        if (at >= seam) {
            return high.retainShorts(at - seam, min, max, edge, otherEdge, masks, words);
        }
        return at + (long) words * Long.SIZE * Short.BYTES + Output.PADDING <= seam
                ? low.retainShorts(at, min, max, edge, otherEdge, masks, words)
                : super.retainShorts(at, min, max, edge, otherEdge, masks, words);
    }
}

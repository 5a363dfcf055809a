package dev.rangebox.io;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.util.Constants;
import org.jspecify.annotations.Nullable;

/** Memory that is mapped from a file. Threads may share it. */
public final class MappedMemory extends Memory {
    private static final ValueLayout.OfShort SHORT =
            ValueLayout.JAVA_SHORT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    private static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    private static final ValueLayout.OfLong LONG = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    /** Without the optimizing compiler, the Vector API is far slower than a plain loop. */
    static final boolean VECTORS = !Constants.IS_CLIENT_VM
            && ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
            && VectorLanes.isFast();

    private static final boolean CODE_VECTORS = VECTORS && ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN;

    private final MemorySegment segment;
    private final @Nullable Residence residence;

    /** Memory that never prefetches. */
    public MappedMemory(MemorySegment segment) {
        this.segment = segment;
        this.residence = null;
    }

    /** Memory that prefetches through an input with the same bytes. */
    public MappedMemory(MemorySegment segment, IndexInput input) {
        this.segment = segment;
        this.residence = segment.isMapped() ? new Residence(segment, input) : null;
    }

    @Override
    public boolean mayBeCold() {
        return residence != null && residence.mayBeCold();
    }

    @Override
    public void prefetch(long at, long bytes) throws IOException {
        if (residence != null) {
            residence.prefetch(at, bytes);
        }
    }

    @Override
    public int getByte(long at) {
        return segment.get(ValueLayout.JAVA_BYTE, at) & 0xFF;
    }

    @Override
    public int getShort(long at) {
        return segment.get(SHORT, at) & 0xFFFF;
    }

    @Override
    public int getInt(long at) {
        return segment.get(INT, at);
    }

    @Override
    public long getLong(long at) {
        return segment.get(LONG, at);
    }

    @Override
    public long bytesBetween(long at, int min, int max) throws IOException {
        return VECTORS ? VectorLanes.bytesBetween(segment, at, min, max) : super.bytesBetween(at, min, max);
    }

    @Override
    public long shortsBetween(long at, int min, int max) throws IOException {
        return VECTORS ? VectorLanes.shortsBetween(segment, at, min, max) : super.shortsBetween(at, min, max);
    }

    @Override
    public long intsBetween(long at, int width, int min, int max) throws IOException {
        if (!CODE_VECTORS) {
            return super.intsBetween(at, width, min, max);
        }
        return width == Integer.BYTES
                ? VectorCodes.intsBetween(segment, at, min, max)
                : VectorCodes.triplesBetween(segment, at, min, max);
    }

    @Override
    public void widen(long at, int width, int[] target, int from, int to) throws IOException {
        if (width == Integer.BYTES) {
            MemorySegment.copy(segment, INT, at, target, from, to - from);
        } else if (width == Byte.BYTES) {
            widenBytes(segment.asSlice(at, to - from), target, from, to - from);
        } else if (width == Short.BYTES) {
            widenShorts(segment.asSlice(at, 2L * (to - from)), target, from, to - from);
        } else {
            int done = CODE_VECTORS ? VectorCodes.widenTriples(segment, at, target, from, to - from) : 0;
            super.widen(at + (long) done * width, width, target, from + done, to);
        }
    }

    // Plain loops, since on a node the compiler often fails to turn the Vector API's conversions into instructions.
    private static void widenBytes(MemorySegment bytes, int[] target, int offset, int count) {
        for (int i = 0; i < count; i++) {
            target[offset + i] = bytes.get(ValueLayout.JAVA_BYTE, i) & 0xFF;
        }
    }

    private static void widenShorts(MemorySegment shorts, int[] target, int offset, int count) {
        for (int i = 0; i < count; i++) {
            target[offset + i] = shorts.getAtIndex(SHORT, i) & 0xFFFF;
        }
    }

    @Override
    public byte[] bytes(long at, int length) {
        return segment.asSlice(at, length).toArray(ValueLayout.JAVA_BYTE);
    }

    @Override
    public long retainShorts(long at, int min, int max, int edge, int otherEdge, long[] masks, int words)
            throws IOException {
        return VECTORS
                ? VectorLanes.retainShorts(segment, at, min, max, edge, otherEdge, masks, words)
                : super.retainShorts(at, min, max, edge, otherEdge, masks, words);
    }
}

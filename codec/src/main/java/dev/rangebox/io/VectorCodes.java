package dev.rangebox.io;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * Reads values of one to four bytes as vectors of integers, and compares them as {@link VectorLanes} does. Loaded only
 * if the Vector API's module is present, and the processor is little-endian.
 */
final class VectorCodes {
    private static final ByteOrder ORDER = ByteOrder.LITTLE_ENDIAN;
    private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;

    /** Every processor shuffles 16 bytes in one instruction, which spreads four values of three bytes. */
    private static final VectorShuffle<Byte> SPREAD =
            VectorShuffle.fromOp(ByteVector.SPECIES_128, lane -> lane / 4 * 3 + lane % 4);

    private static final int TRIPLES = 4;

    private VectorCodes() {}

    static long intsBetween(MemorySegment segment, long at, int min, int max) {
        long inside = 0;
        for (int lane = 0; lane < Long.SIZE; lane += INTS.length()) {
            inside |= between(IntVector.fromMemorySegment(INTS, segment, at + 4L * lane, ORDER), min, max) << lane;
        }
        return inside;
    }

    static long triplesBetween(MemorySegment segment, long at, int min, int max) {
        long inside = 0;
        for (int lane = 0; lane < Long.SIZE; lane += TRIPLES) {
            inside |= triples(segment, at + 3L * lane)
                            .add(Integer.MIN_VALUE - min)
                            .compare(VectorOperators.LE, Integer.MIN_VALUE + max - min)
                            .toLong()
                    << lane;
        }
        return inside;
    }

    private static long between(IntVector values, int min, int max) {
        return values.add(Integer.MIN_VALUE - min)
                .compare(VectorOperators.LE, Integer.MIN_VALUE + max - min)
                .toLong();
    }

    private static IntVector triples(MemorySegment segment, long at) {
        return ByteVector.fromMemorySegment(ByteVector.SPECIES_128, segment, at, ORDER)
                .rearrange(SPREAD)
                .reinterpretAsInts()
                .and(0xFFFFFF);
    }

    /** Copies as many values of three bytes as fill whole vectors, and returns their number. */
    static int widenTriples(MemorySegment segment, long at, int[] target, int offset, int count) {
        int whole = count - count % TRIPLES;
        for (int i = 0; i < whole; i += TRIPLES) {
            triples(segment, at + 3L * i).intoArray(target, offset + i);
        }
        return whole;
    }
}

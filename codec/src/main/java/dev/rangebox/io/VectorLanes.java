package dev.rangebox.io;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The comparisons of {@link Memory} in vector instructions. Loaded only if the Vector API's module is present.
 *
 * <p>A value is in range if its distance above the minimum, taken without sign, is at most the range's width. Adding
 * the least signed value to both sides turns that into one signed comparison, which every processor has.
 */
final class VectorLanes {
    private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Short> SHORTS = ShortVector.SPECIES_PREFERRED;

    private VectorLanes() {}

    static boolean isFast() {
        return BYTES.vectorBitSize() >= 128 && BYTES.vectorBitSize() <= 512;
    }

    static long bytesBetween(MemorySegment segment, long at, int min, int max) {
        long inside = 0;
        for (int lane = 0; lane < Long.SIZE; lane += BYTES.length()) {
            inside |= ByteVector.fromMemorySegment(BYTES, segment, at + lane, ByteOrder.LITTLE_ENDIAN)
                            .add((byte) (Byte.MIN_VALUE - min))
                            .compare(VectorOperators.LE, (byte) (Byte.MIN_VALUE + max - min))
                            .toLong()
                    << lane;
        }
        return inside;
    }

    static long shortsBetween(MemorySegment segment, long at, int min, int max) {
        long inside = 0;
        for (int lane = 0; lane < Long.SIZE; lane += SHORTS.length()) {
            inside |= ShortVector.fromMemorySegment(SHORTS, segment, at + 2L * lane, ByteOrder.LITTLE_ENDIAN)
                            .add((short) (Short.MIN_VALUE - min))
                            .compare(VectorOperators.LE, (short) (Short.MIN_VALUE + max - min))
                            .toLong()
                    << lane;
        }
        return inside;
    }

    // Arrays have loops of their own, so that those above are compiled for one kind of segment.

    static long bytesBetween(byte[] bytes, int at, int min, int max) {
        long inside = 0;
        for (int lane = 0; lane < Long.SIZE; lane += BYTES.length()) {
            inside |= ByteVector.fromArray(BYTES, bytes, at + lane)
                            .add((byte) (Byte.MIN_VALUE - min))
                            .compare(VectorOperators.LE, (byte) (Byte.MIN_VALUE + max - min))
                            .toLong()
                    << lane;
        }
        return inside;
    }

    /**
     * Takes the values of the masks from {@code first} to before {@code end}. It is one plain loop over shorts, to give the
     * compiler no reason to keep vectors on the heap: that would make a search of an unmapped store five times slower.
     */
    static long retainShorts(
            short[] shorts, int min, int max, int edge, int otherEdge, long[] masks, int first, int end) {
        long atEdge = 0;
        for (int word = first; word < end; word++) {
            long edges = 0;
            long inside = 0;
            for (int lane = 0; lane < Long.SIZE; lane += SHORTS.length()) {
                ShortVector values = ShortVector.fromArray(SHORTS, shorts, (word - first) * Long.SIZE + lane);
                edges |=
                        values.eq((short) edge).or(values.eq((short) otherEdge)).toLong() << lane;
                inside |= values.add((short) (Short.MIN_VALUE - min))
                                .compare(VectorOperators.LE, (short) (Short.MIN_VALUE + max - min))
                                .toLong()
                        << lane;
            }
            masks[word] &= inside;
            atEdge |= (masks[word] & edges) == 0 ? 0 : 1L << word;
        }
        return atEdge;
    }

    static long retainShorts(
            MemorySegment segment, long at, int min, int max, int edge, int otherEdge, long[] masks, int words) {
        long atEdge = 0;
        for (int word = 0; word < words; word++) {
            long mask = masks[word];
            if (mask == 0) {
                continue;
            }
            long inside = 0;
            long edges = 0;
            for (int lane = 0; lane < Long.SIZE; lane += SHORTS.length()) {
                ShortVector values = ShortVector.fromMemorySegment(
                        SHORTS, segment, at + 2L * (word * Long.SIZE + lane), ByteOrder.LITTLE_ENDIAN);
                inside |= values.add((short) (Short.MIN_VALUE - min))
                                .compare(VectorOperators.LE, (short) (Short.MIN_VALUE + max - min))
                                .toLong()
                        << lane;
                edges |= (values.eq((short) edge).toLong()
                                | values.eq((short) otherEdge).toLong())
                        << lane;
            }
            masks[word] = mask & inside;
            atEdge |= (long) Long.signum(Long.bitCount(mask & inside & edges)) << word;
        }
        return atEdge;
    }
}

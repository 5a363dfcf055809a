package dev.rangebox.sided;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;

/**
 * The parameters of a {@link GuaranteedIndex}. Sizes are powers of two, given by their logs. A recursion ends where
 * comparing 64 points at a time takes no more probes than the structure would.
 *
 * @param scanBits the longest range of z that is scanned
 * @param leafBits the narrowest column of a 5-sided tree
 * @param sideLeafBits the narrowest column of a 4-sided tree
 * @param rowBits a row of a grid, the paper's C·t
 * @param stripBits a row or a column of the grid inside a row
 * @param depth the depth of the shallow cuttings
 * @param fanOutBits the children of a node of the range tree over a fourth axis
 * @param runLeafBits a leaf of that tree
 */
public record SidedShape(
        int scanBits,
        int leafBits,
        int sideLeafBits,
        int rowBits,
        int stripBits,
        int depth,
        int fanOutBits,
        int runLeafBits) {

    /** The shape of the profile. */
    public static final SidedShape STANDARD = standard();

    private static final int MAX_BITS = 16;

    public SidedShape {
        for (int bits : new int[] {scanBits, leafBits, sideLeafBits, rowBits, stripBits, fanOutBits, runLeafBits}) {
            if (bits < 1 || bits > MAX_BITS) {
                throw new IllegalArgumentException("no part of a sided structure has a size of 2^" + bits);
            }
        }
        if (stripBits > rowBits || depth < 1) {
            throw new IllegalArgumentException("strips of 2^" + stripBits + " do not fit rows of 2^" + rowBits
                    + ", or the depth " + depth + " is not positive");
        }
    }

    private static SidedShape standard() {
        int scanBits = 12;
        int leafBits = 10;
        int sideLeafBits = 11;
        int rowBits = 12;
        int stripBits = 8;
        int depth = 8;
        int fanOutBits = 2;
        int runLeafBits = 12;
        return new SidedShape(scanBits, leafBits, sideLeafBits, rowBits, stripBits, depth, fanOutBits, runLeafBits);
    }

    /**
     * The log of t, the number of columns, for a 5-sided problem of so many points. It is about 2·√lg n, the paper's
     * choice for one round of bootstrapping, and then lowered as far as the number of levels allows.
     */
    int columnBits(int points) {
        int aboveLeaves = Math.max(1, PackedArray.bitsFor(points - 1L) - leafBits);
        int levels = (int) Math.ceil(Math.sqrt(aboveLeaves) / 2);
        return Math.ceilDiv(aboveLeaves, levels);
    }

    /** Writes the parameters in the order of their declaration, and returns their address. */
    long write(Output out) throws IOException {
        return out.header(scanBits, leafBits, sideLeafBits, rowBits, stripBits, depth, fanOutBits, runLeafBits);
    }

    static SidedShape read(Memory memory, long at) throws IOException {
        int field = 0;
        return new SidedShape(
                memory.intField(at, field++),
                memory.intField(at, field++),
                memory.intField(at, field++),
                memory.intField(at, field++),
                memory.intField(at, field++),
                memory.intField(at, field++),
                memory.intField(at, field++),
                memory.intField(at, field));
    }
}

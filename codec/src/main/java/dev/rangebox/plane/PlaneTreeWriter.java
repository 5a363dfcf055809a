package dev.rangebox.plane;

import dev.rangebox.io.Output;
import dev.rangebox.succinct.AlphabetRank;
import dev.rangebox.succinct.BitVector;
import dev.rangebox.succinct.ByteRank;
import dev.rangebox.succinct.PackedArray;
import dev.rangebox.succinct.PredecessorIndex;
import dev.rangebox.succinct.RangeMinimum;
import java.io.IOException;

/** Writes a {@link PlaneTree} level by level, in time linear for each. It holds 21 bytes a point beside its input. */
public final class PlaneTreeWriter {
    private static final int NO_CHECKPOINTS = 16;

    private final Output out;
    private final TreeShape shape;
    private final int size;
    private final int depth;
    private final int rootHeight;
    private final int[] yRanks;
    private final byte[] symbols;

    // The x rank and the slot of each ball on the current level, and room for the next level.
    private int[] xs;
    private int[] slots;
    private int[] nextXs;
    private int[] nextSlots;

    private PlaneTreeWriter(Output out, TreeShape shape, int[] xRanks, int[] yRanks) {
        this.out = out;
        this.shape = shape;
        this.size = xRanks.length;
        this.rootHeight = Math.max(1, PackedArray.bitsFor(size - 1L));
        this.depth = Math.ceilDiv(rootHeight, shape.stride());
        this.yRanks = yRanks;
        this.symbols = new byte[size];
        this.xs = new int[size];
        this.slots = new int[size];
        this.nextXs = new int[size];
        this.nextSlots = new int[size];
        for (int slot = 0; slot < size; slot++) {
            slots[yRanks[slot]] = slot;
        }
        for (int y = 0; y < size; y++) {
            xs[y] = xRanks[slots[y]];
        }
    }

    /** Writes the tree of at least one point, given each slot's ranks, and returns the header. */
    public static long write(Output out, TreeShape shape, int[] xRanks, int[] yRanks) throws IOException {
        return new PlaneTreeWriter(out, shape.forPoints(xRanks.length), xRanks, yRanks).writeLevels();
    }

    private long writeLevels() throws IOException {
        long[] header = new long[PlaneTree.FIXED_FIELDS + depth];
        header[PlaneTree.DEPTH] = depth;
        boolean hasLeaves = shape.deepestSlots(depth) == depth;
        for (int level = 0; level < depth; level++) {
            header[PlaneTree.FIXED_FIELDS + level] = writeLevel(level);
            if (hasLeaves || level + 1 < depth) {
                inherit(height(level + 1));
            }
        }
        header[PlaneTree.LEAVES] = hasLeaves ? PackedArray.write(out, slots, size) : -1;
        return out.header(header);
    }

    /** The root takes what is left over from whole strides. */
    private int height(int level) {
        return Math.min(rootHeight, (depth - level) * shape.stride());
    }

    private long writeLevel(int level) throws IOException {
        int height = height(level);
        int target = shape.target(level, depth);
        // Next to the leaves a child is already a leaf, which only the trade-off of few hops repeats as a slot.
        int deepest = shape.deepestSlots(depth);
        boolean toLeaf = deepest == depth && shape.tradeOff() == TreeShape.TradeOff.FEW_BITS;
        boolean oneStep = target == level + 1 && (target < depth || toLeaf || level > deepest);
        long skip = oneStep || target == depth ? -1 : writeSkip(height, height(target));
        long slotsHandle = !oneStep && target == depth ? PackedArray.write(out, slots, size) : -1;

        boolean indexed = level > 0 && level <= deepest && height > shape.scanHeight();
        long least = -1;
        long greatest = -1;
        if (indexed && shape.rangeMinimum() && shape.stride() == 1) {
            least = RangeMinimum.write(out, i -> (i >>> height & 1) == 1 ? xs[i] : -xs[i], size);
            greatest = least;
        } else if (indexed && shape.rangeMinimum()) {
            least = RangeMinimum.write(out, i -> xs[i], size);
            greatest = RangeMinimum.write(out, i -> -xs[i], size);
        }
        long predecessor = indexed && level % shape.predecessorEvery() == 0
                ? PredecessorIndex.write(out, i -> AncestorReporter.key(i >>> height << height, yRanks[slots[i]]), size)
                : -1;
        long children = writeChildren(height, height(level + 1));
        return out.header(height, height(level + 1), children, target, skip, slotsHandle, least, greatest, predecessor);
    }

    private long writeSkip(int height, int targetHeight) throws IOException {
        int mask = (1 << (height - targetHeight)) - 1;
        for (int i = 0; i < size; i++) {
            nextXs[i] = xs[i] >>> targetHeight & mask;
        }
        return AlphabetRank.write(out, nextXs, size, height - targetHeight);
    }

    private long writeChildren(int height, int childHeight) throws IOException {
        int fanOut = 1 << (height - childHeight);
        if (fanOut == 2) {
            long[] words = new long[Math.ceilDiv(size, Long.SIZE)];
            for (int i = 0; i < size; i++) {
                words[i >>> 6] |= (long) (xs[i] >>> childHeight & 1) << i;
            }
            return BitVector.write(out, words, size);
        }
        for (int i = 0; i < size; i++) {
            symbols[i] = (byte) (xs[i] >>> childHeight & (fanOut - 1));
        }
        // Nodes of up to 256 balls are counted directly.
        return ByteRank.write(
                out, symbols, size, fanOut, height <= Byte.SIZE ? NO_CHECKPOINTS : shape.checkpointShift());
    }

    /** Moves every ball to its node of the given height, keeping their order. */
    private void inherit(int height) {
        if (height == 0) {
            for (int i = 0; i < size; i++) {
                nextSlots[xs[i]] = slots[i];
            }
        } else {
            int[] filled = new int[((size - 1) >>> height) + 1];
            for (int i = 0; i < size; i++) {
                int node = xs[i] >>> height;
                int position = (node << height) + filled[node]++;
                nextXs[position] = xs[i];
                nextSlots[position] = slots[i];
            }
        }
        int[] spareXs = xs;
        int[] spareSlots = slots;
        xs = nextXs;
        slots = nextSlots;
        nextXs = spareXs;
        nextSlots = spareSlots;
    }
}

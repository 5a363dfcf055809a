package dev.rangebox.grid;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.PackedArray;
import dev.rangebox.succinct.SortedLongs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.lucene.util.ArrayUtil;

/**
 * Finds the region that holds a point, in an orthogonal subdivision of the (x, z) plane.
 *
 * <p>The paper cites Chan's structure, with O(lg lg U) time. This one is a persistent 8-way trie over the ranks of the x
 * boundaries, with a version for each z at which a region starts. For m regions, a query is two predecessor searches
 * and log_8 m probes, and the space is O(m lg m) words. That is linear in the points, since a region stands for 32.
 *
 * <p>Header: the headers of the x boundaries and of the versions' z, the handles of the versions' roots and of the
 * nodes, and the trie's height. An entry is twice the index of a node, or twice one more than a region plus one.
 */
final class PointLocation {
    static final int NONE = -1;

    private static final int FAN_BITS = 3;
    private static final int FAN_OUT = 1 << FAN_BITS;

    private PointLocation() {}

    /** The region of a point that is within the painted range of x and not before the first z, or {@link #NONE}. */
    static int locate(Memory memory, long header, int x, int z) throws IOException {
        int leaf = new SortedLongs(memory, memory.field(header, 0)).countBelow(memory, x + 1L) - 1;
        int version = new SortedLongs(memory, memory.field(header, 1)).countBelow(memory, z + 1L) - 1;
        int entry = PackedArray.of(memory.field(header, 2)).get(memory, version);
        PackedArray nodes = PackedArray.of(memory.field(header, 3));
        for (int shift = (memory.intField(header, 4) - 1) * FAN_BITS; shift >= 0 && isNode(entry); shift -= FAN_BITS) {
            entry = nodes.get(memory, (entry >>> 1) + (leaf >>> shift) % FAN_OUT);
        }
        return (entry >>> 1) - 1;
    }

    private static boolean isNode(int entry) {
        return entry % 2 == 0;
    }

    private static int entryOf(int region) {
        return 2 * (region + 1) + 1;
    }

    /** Gathers a subdivision from a sweep up z. */
    static final class Builder {
        private final List<Stroke> strokes = new ArrayList<>();
        private int[] nodes = new int[FAN_OUT];
        private int used;

        /** Nodes from here on belong to the newest version alone, and may change in place. */
        private int firstFresh;

        private record Stroke(int z, int from, int to, int region) {}

        /** Gives a range of x to a region, from {@code z} on. No call has a lower z than an earlier one. */
        void paint(int z, int from, int to, int region) {
            strokes.add(new Stroke(z, from, to, region));
        }

        /** Writes the structure, and returns the header. */
        long write(Output out) throws IOException {
            long[] xs = strokes.stream()
                    .flatMapToLong(stroke -> LongStream.of(stroke.from, stroke.to))
                    .sorted()
                    .distinct()
                    .toArray();
            int height = Math.ceilDiv(PackedArray.bitsFor(xs.length), FAN_BITS);
            long[] zs = new long[strokes.size()];
            int[] roots = new int[strokes.size()];
            int versions = 0;
            int root = entryOf(NONE);
            for (Stroke stroke : strokes) {
                if (versions == 0 || zs[versions - 1] != stroke.z) {
                    zs[versions++] = stroke.z;
                    firstFresh = used;
                }
                int from = Arrays.binarySearch(xs, stroke.from);
                int to = Arrays.binarySearch(xs, stroke.to);
                root = assign(root, 1 << (height * FAN_BITS), from, to, entryOf(stroke.region));
                roots[versions - 1] = root;
            }
            return out.header(
                    SortedLongs.write(out, xs, xs.length, true),
                    SortedLongs.write(out, zs, versions, true),
                    PackedArray.write(out, roots, versions),
                    PackedArray.write(out, nodes, used),
                    height);
        }

        /** Sets a range of the {@code width} leaves under an entry, and returns the entry that replaces it. */
        private int assign(int entry, int width, int from, int to, int value) {
            if (to <= 0 || from >= width) {
                return entry;
            }
            if (from <= 0 && to >= width) {
                return value;
            }
            int node = entry >>> 1;
            if (!isNode(entry) || node < firstFresh) {
                nodes = ArrayUtil.grow(nodes, used + FAN_OUT);
                for (int i = 0; i < FAN_OUT; i++) {
                    nodes[used + i] = isNode(entry) ? nodes[node + i] : entry;
                }
                node = used;
                used += FAN_OUT;
            }
            int step = width / FAN_OUT;
            for (int i = 0; i < FAN_OUT; i++) {
                int child = assign(nodes[node + i], step, from - i * step, to - i * step, value);
                nodes[node + i] = child;
            }
            return 2 * node;
        }
    }
}

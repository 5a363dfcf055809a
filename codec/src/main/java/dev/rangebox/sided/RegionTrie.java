package dev.rangebox.sided;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.util.ArrayUtil;

/**
 * Finds the region that holds a point, in an orthogonal subdivision of the plane of x and time, in O(lg lg U) probes.
 *
 * <p>The paper cites Chan's structure, which takes linear space. This one is a persistent trie over the ranks of the x
 * boundaries, with a version for each time at which a region starts. A search is two predecessor searches and at most
 * {@value #MAX_HEIGHT} steps, because the fan-out grows with the m regions. The price is O(m^1.25) words. The fan-out is
 * 8 up to 4,096 boundaries, and no column of the profile has more.
 *
 * <p>Four fields stand in the owner's header: the headers of the x boundaries and of the versions' times, and the handles
 * of the versions' roots and of the nodes. An entry is twice the number of a node, or twice a region plus one.
 */
final class RegionTrie {
    static final int FIELDS = 4;

    private static final int XS = 0;
    private static final int TIMES = 1;
    private static final int ROOTS = 2;
    private static final int NODES = 3;

    private static final int MAX_HEIGHT = 4;
    private static final int MIN_FAN_BITS = 3;

    private RegionTrie() {}

    /** The region of a point that is within the painted range of x, and not before the first time. */
    static int locate(Memory memory, long header, int firstField, int x, int time) throws IOException {
        SortedRanks xs = SortedRanks.read(memory, memory.field(header, firstField + XS));
        int leaf = xs.countBelow(memory, x + 1) - 1;
        int version = SortedRanks.read(memory, memory.field(header, firstField + TIMES))
                        .countBelow(memory, time + 1)
                - 1;
        int entry = PackedArray.of(memory.field(header, firstField + ROOTS)).get(memory, version);
        PackedArray nodes = PackedArray.of(memory.field(header, firstField + NODES));
        int fanBits = fanBits(xs.size());
        for (int shift = (height(xs.size()) - 1) * fanBits; shift >= 0 && isNode(entry); shift -= fanBits) {
            entry = nodes.get(memory, (entry >>> 1 << fanBits) + (leaf >>> shift) % (1 << fanBits));
        }
        return entry >>> 1;
    }

    private static int fanBits(int boundaries) {
        return Math.max(MIN_FAN_BITS, Math.ceilDiv(PackedArray.bitsFor(boundaries - 1L), MAX_HEIGHT));
    }

    private static int height(int boundaries) {
        return Math.ceilDiv(PackedArray.bitsFor(boundaries - 1L), fanBits(boundaries));
    }

    private static boolean isNode(int entry) {
        return entry % 2 == 0;
    }

    private static int entryOf(int region) {
        return 2 * region + 1;
    }

    /** Gathers a subdivision from a sweep through time. */
    static final class Painter {
        private final List<Stroke> strokes = new ArrayList<>();
        private int[] nodes = new int[0];
        private int fanOut;
        private int used;

        /** Nodes from here on belong to the newest version alone, and may change in place. */
        private int firstFresh;

        private record Stroke(int time, int from, int to, int region) {}

        /** Gives a range of x to a region, from a time on. No call has a lower time than an earlier one. */
        void paint(int time, int from, int to, int region) {
            strokes.add(new Stroke(time, from, to, region));
        }

        /** Writes the structure, and sets the fields of a header from {@code firstField} on. */
        void write(Output out, long[] header, int firstField) throws IOException {
            int[] xs = boundaries();
            fanOut = 1 << fanBits(xs.length);
            int leaves = 1 << (height(xs.length) * fanBits(xs.length));
            int[] times = new int[strokes.size()];
            int[] roots = new int[strokes.size()];
            int versions = 0;
            int root = entryOf(0);
            for (Stroke stroke : strokes) {
                if (versions == 0 || times[versions - 1] != stroke.time) {
                    times[versions++] = stroke.time;
                    firstFresh = used;
                }
                int from = Arrays.binarySearch(xs, stroke.from);
                int to = Arrays.binarySearch(xs, stroke.to);
                root = assign(root, leaves, from, to, entryOf(stroke.region));
                roots[versions - 1] = root;
            }
            header[firstField + XS] = SortedRanks.write(out, xs);
            header[firstField + TIMES] = SortedRanks.write(out, Arrays.copyOf(times, versions));
            header[firstField + ROOTS] = PackedArray.write(out, roots, versions);
            header[firstField + NODES] = PackedArray.write(out, nodes, used);
        }

        private int[] boundaries() {
            int[] ends = new int[2 * strokes.size()];
            Arrays.setAll(ends, i -> i % 2 == 0 ? strokes.get(i / 2).from : strokes.get(i / 2).to);
            Arrays.sort(ends);
            int distinct = 1;
            for (int end : ends) {
                if (end != ends[distinct - 1]) {
                    ends[distinct++] = end;
                }
            }
            return Arrays.copyOf(ends, distinct);
        }

        /** Sets a range of the {@code width} leaves under an entry, and returns the entry that replaces it. */
        private int assign(int entry, int width, int from, int to, int value) {
            if (to <= 0 || from >= width) {
                return entry;
            }
            if (from <= 0 && to >= width) {
                return value;
            }
            int node = (entry >>> 1) * fanOut;
            if (!isNode(entry) || node < firstFresh) {
                nodes = ArrayUtil.grow(nodes, used + fanOut);
                for (int i = 0; i < fanOut; i++) {
                    nodes[used + i] = isNode(entry) ? nodes[node + i] : entry;
                }
                node = used;
                used += fanOut;
            }
            int step = width / fanOut;
            for (int i = 0; i < fanOut; i++) {
                int child = assign(nodes[node + i], step, from - i * step, to - i * step, value);
                nodes[node + i] = child;
            }
            return 2 * (node / fanOut);
        }
    }
}

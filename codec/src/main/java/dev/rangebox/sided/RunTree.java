package dev.rangebox.sided;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.rank.RankBox;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Corollary 3.2: a range tree of fan-out b over the axis before z, with a structure of one axis less for every run of
 * siblings. A range is at most two runs on each level and two parts of leaves, which are scanned. So an axis multiplies
 * the probes by O(log_b n), and the space by O(b² log_b n): with b = 4, by four copies for each level. The
 * paper's b = lg^ε n gives O(lg n + k) probes on four axes, and this constant b gives O(lg n lg lg n + k).
 *
 * <p>Header: the headers of the coordinates on the axis and of the leaves' {@link PointScan}, and for each level from the
 * leaves up the address of its runs. Each node has b entries there, for the runs of 1 to b nodes that start with it. An
 * entry is -1 if the run leaves its parent, or is all of it.
 */
final class RunTree implements BoxReporter {
    private static final int COORDINATES = 0;
    private static final int SCAN = 1;
    private static final int LEVELS = 2;

    private final SidedShape shape;
    private final long header;
    private final int axes;
    private final SortedRanks coordinates;
    private final PointScan leaves;

    RunTree(Memory memory, SidedShape shape, long header, int axes) throws IOException {
        this.shape = shape;
        this.header = header;
        this.axes = axes;
        this.coordinates = SortedRanks.read(memory, memory.field(header, COORDINATES));
        this.leaves = new PointScan(memory, memory.field(header, SCAN), axes);
    }

    private static int ownAxis(int axes) {
        return axes - 2;
    }

    static long write(Output out, SidedShape shape, int[][] points) throws IOException {
        int axis = ownAxis(points.length - 1);
        int[] ranks = ZOrder.ranks(points[axis]);
        LongStream.Builder header = LongStream.builder()
                .add(SortedRanks.write(out, points[axis], ranks))
                .add(PointScan.write(out, points, ZOrder.placesByStrip(ranks, shape.runLeafBits())));
        int fanOut = 1 << shape.fanOutBits();
        for (int bits = shape.runLeafBits(), nodes = Integer.MAX_VALUE; nodes > 1; bits += shape.fanOutBits()) {
            nodes = Math.ceilDiv(ranks.length, 1 << bits);
            long[] runs = new long[nodes * fanOut];
            Arrays.fill(runs, -1);
            for (int first = 0; first < nodes; first++) {
                int parentEnd = Math.min(nodes, (first / fanOut + 1) * fanOut);
                int lastEnd = first % fanOut == 0 && nodes > 1 ? parentEnd - 1 : parentEnd;
                for (int end = first + 1; end <= lastEnd; end++) {
                    int[][] members = select(points, axis, ranks, new Interval(first, end).scaled(bits));
                    runs[first * fanOut + end - first - 1] = BoxReporter.write(out, shape, members);
                }
            }
            header.add(out.header(runs));
        }
        return out.header(header.build().toArray());
    }

    /** The points whose rank on an axis is in a range, without that axis. */
    private static int[][] select(int[][] points, int axis, int[] ranks, Interval range) {
        IntStream kept = IntStream.range(0, points.length).filter(array -> array != axis);
        if (range.length() >= ranks.length && range.from() == 0) {
            return kept.mapToObj(array -> points[array]).toArray(int[][]::new);
        }
        int[] members = new int[Math.min(range.to(), ranks.length) - range.from()];
        for (int point = 0, count = 0; count < members.length; point++) {
            if (range.contains(ranks[point])) {
                members[count++] = point;
            }
        }
        return kept.mapToObj(array -> ZOrder.map(members, point -> points[array][point]))
                .toArray(int[][]::new);
    }

    @Override
    public void search(PointTarget target, RankBox box) throws IOException {
        Interval range = coordinates.ranks(target.memory(), Interval.of(box, ownAxis(axes)));
        Interval all = new Interval(0, coordinates.size());
        Interval whole = wholeNodes(range, all.to(), shape.runLeafBits());
        Interval met = range.metStrips(shape.runLeafBits());
        int nodes = all.metStrips(shape.runLeafBits()).to();
        Interval rest = whole;
        for (int level = 0; !rest.isEmpty(); level++) {
            Interval parents = wholeNodes(rest, nodes, shape.fanOutBits());
            if (nodes == 1 || parents.length() < 0) {
                searchRun(target, box, level, rest);
                break;
            }
            searchRun(
                    target,
                    box,
                    level,
                    rest.before(parents.scaled(shape.fanOutBits())).within(rest));
            searchRun(target, box, level, rest.after(parents.scaled(shape.fanOutBits())));
            rest = parents;
            nodes = Math.ceilDiv(nodes, 1 << shape.fanOutBits());
        }
        if (!met.isEmpty() && !whole.contains(met.from())) {
            leaves.scan(target, Interval.strip(met.from(), shape.runLeafBits()).within(all), box);
        }
        if (met.length() > 1 && !whole.contains(met.to() - 1)) {
            leaves.scan(
                    target, Interval.strip(met.to() - 1, shape.runLeafBits()).within(all), box);
        }
    }

    /** The groups of {@code 2^bits} that lie wholly in a range of {@code count} things. The last group may be short. */
    private static Interval wholeNodes(Interval range, int count, int bits) {
        Interval whole = range.wholeStrips(bits);
        return range.to() == count ? new Interval(whole.from(), Math.ceilDiv(count, 1 << bits)) : whole;
    }

    private void searchRun(PointTarget target, RankBox box, int level, Interval run) throws IOException {
        if (!run.isEmpty()) {
            Memory memory = target.memory();
            int entry = (run.from() << shape.fanOutBits()) + run.length() - 1;
            long part = memory.field(memory.field(header, LEVELS + level), entry);
            BoxReporter.read(memory, shape, part, axes - 1).search(target, box);
        }
    }
}

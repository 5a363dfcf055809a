package dev.rangebox.sided;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.rank.RankBox;
import java.io.IOException;

/** A structure that takes any box. One with fewer axes than the box looks at the box's first ones, and its last. */
sealed interface BoxReporter permits SixSidedTree, RunTree {
    int LEAST_AXES = 3;

    void search(PointTarget target, RankBox box) throws IOException;

    /** Writes at least one point, given in order of z as an array for each axis and one of slots. Returns the header. */
    static long write(Output out, SidedShape shape, int[][] points) throws IOException {
        return points.length - 1 == LEAST_AXES
                ? SixSidedTree.write(out, shape, points)
                : RunTree.write(out, shape, points);
    }

    static BoxReporter read(Memory memory, SidedShape shape, long header, int axes) throws IOException {
        return axes == LEAST_AXES ? new SixSidedTree(memory, shape, header) : new RunTree(memory, shape, header, axes);
    }
}

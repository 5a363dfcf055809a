package dev.rangebox.grid;

import dev.rangebox.grid.Lines.Span;
import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;

/**
 * A range tree of wide fan-out over the axes between y and z, with a {@link Grid} at the bottom: Corollary 3.2.
 *
 * <p>A node has children on its axis, and a structure over all its points for the later axes. It departs from the paper
 * in two ways. There is no structure for each run of children, so a box visits each child that it meets, or the node's
 * own structure if that is less work. And the tree stops when its budget of copies is spent; from there on, the grid
 * compares the remaining axes point by point. With h levels on an axis and fan-out b, a query makes O(b·h) searches
 * for it, and filters the 3-d hits of two strips of n / b^h points.
 *
 * <p>Header: the axis, or -1 for a plain grid; the header of the node for the later axes, or of that grid; the header of
 * the {@link Lines}; and the address of the children's headers.
 */
final class RangeTree implements Searchable {
    private static final int AXIS = 0;
    private static final int WHOLE = 1;
    private static final int LINES = 2;
    private static final int CHILDREN = 3;

    private static final int FIRST_AXIS = 2;

    private final long header;
    private final RankColumn[] ranks;
    private final Searchable whole;
    private final Lines lines;

    private RangeTree(Memory memory, long header, int axis, RankColumn[] ranks) throws IOException {
        this.header = header;
        this.ranks = ranks;
        this.whole = read(memory, Damage.checkPart(memory.field(header, WHOLE), header), ranks);
        this.lines = Lines.read(memory, memory.field(header, LINES), axis);
    }

    /** Writes the tree, and returns the header. */
    static long write(Output out, GridPoints points, SolidShape shape, GridWriter grids) throws IOException {
        return write(out, points, FIRST_AXIS, shape.treeCopies(), shape, grids);
    }

    private static long write(Output out, GridPoints points, int axis, int copies, SolidShape shape, GridWriter grids)
            throws IOException {
        int axesLeft = points.axes() - 1 - axis;
        if (axesLeft == 0 || copies == 1 || points.size() <= shape.grid().scanPoints()) {
            return out.header(-1, grids.write(points, shape.grid()));
        }
        int childCopies = axesLeft == 1 ? copies - 1 : Math.max(1, copies / axesLeft);
        long whole = write(out, points, axis + 1, copies - childCopies, shape, grids);
        Strips strips = new Strips(points.array(axis), shape.fanOut());
        GridPoints[] parts = points.split(strips);
        long[] children = new long[parts.length];
        for (int i = 0; i < parts.length; i++) {
            children[i] = write(out, parts[i], axis, childCopies, shape, grids);
        }
        return out.header(axis, whole, strips.write(out), out.header(children));
    }

    static Searchable read(Memory memory, long header, RankColumn[] ranks) throws IOException {
        int axis = memory.intField(header, AXIS);
        return axis < 0
                ? new Grid(memory, memory.field(header, WHOLE), ranks)
                : new RangeTree(memory, header, axis, ranks);
    }

    @Override
    public void search(Gatherer gatherer, RankBox box) throws IOException {
        Memory memory = gatherer.memory;
        Span span = lines.span(memory, box);
        if (costOfChildren(memory, span, box) >= whole.cost(memory, box)) {
            whole.search(gatherer, box);
            return;
        }
        for (int i = span.first(); i < span.end() && !gatherer.isDone(); i++) {
            child(memory, i).search(gatherer, box);
        }
    }

    @Override
    public float cost(Memory memory, RankBox box) throws IOException {
        return Math.min(whole.cost(memory, box), costOfChildren(memory, lines.span(memory, box), box));
    }

    /** Takes the first child for both ends, and the second for all those between. */
    private float costOfChildren(Memory memory, Span span, RankBox box) throws IOException {
        if (span.size() <= 0) {
            return 0;
        }
        if (span.inner().size() == lines.strips()) {
            return Float.POSITIVE_INFINITY;
        }
        int cut = span.firstCut() ? span.first() : span.end() - 1;
        float ends = Math.min(2, span.size()) * child(memory, cut).cost(memory, box);
        return span.size() <= 2
                ? ends
                : ends + (span.size() - 2) * child(memory, span.first() + 1).cost(memory, box);
    }

    private Searchable child(Memory memory, int index) throws IOException {
        return read(memory, Damage.checkPart(memory.field(memory.field(header, CHILDREN), index), header), ranks);
    }
}

package dev.rangebox.segment;

import dev.rangebox.grid.GridShape;
import dev.rangebox.grid.SolidShape;
import dev.rangebox.plane.TreeShape;
import dev.rangebox.plane.TreeShape.Slots;
import dev.rangebox.plane.TreeShape.TradeOff;
import dev.rangebox.sided.SidedShape;

/** The settings of the one tree and the one grid that make each profile. */
public final class StandardShapes {
    /** No level of a tree is this deep. */
    private static final int NEVER = Integer.SIZE;

    private static final TreeShape COMPACT_TREE = new TreeShape(
            /* stride= */ 8,
            TradeOff.FEW_BITS,
            /* base= */ 4,
            /* checkpointShift= */ 9,
            /* scanHeight= */ 8,
            /* rangeMinimum= */ true,
            /* predecessorEvery= */ NEVER,
            Slots.ONE_LEVEL);
    private static final TreeShape BALANCED_TREE = new TreeShape(
            /* stride= */ 8,
            TradeOff.FEW_HOPS,
            /* base= */ 4,
            /* checkpointShift= */ 8,
            /* scanHeight= */ 8,
            /* rangeMinimum= */ false,
            /* predecessorEvery= */ NEVER,
            Slots.EVERY_LEVEL);
    private static final TreeShape GUARANTEED_TREE = new TreeShape(
            /* stride= */ 1,
            TradeOff.BY_SIZE,
            /* base= */ 5,
            /* checkpointShift= */ 8,
            /* scanHeight= */ 0,
            /* rangeMinimum= */ true,
            /* predecessorEvery= */ 5,
            Slots.BY_TRADE_OFF);

    /** Scanning a strip of so many points takes about as long as asking a grid of its own. */
    private static final int SCAN_POINTS = 65_536;

    private static final GridShape COMPACT_GRID = new GridShape(
            /* columns= */ 64,
            /* maxRows= */ 64,
            /* cellPoints= */ 1024,
            SCAN_POINTS,
            /* column= */ null,
            /* row= */ null);
    private static final GridShape STRIP_GRID = new GridShape(
            /* columns= */ 16,
            /* maxRows= */ 8,
            /* cellPoints= */ 256,
            SCAN_POINTS,
            /* column= */ null,
            /* row= */ null);
    private static final GridShape BALANCED_GRID = new GridShape(
            /* columns= */ 16,
            /* maxRows= */ 16,
            /* cellPoints= */ 512,
            SCAN_POINTS,
            /* column= */ STRIP_GRID,
            /* row= */ STRIP_GRID);

    private static final int FAN_OUT = 16;

    /** With more axes than this, the range tree has a third copy of the points. */
    private static final int MAX_AXES_OF_TWO_COPIES = 6;

    private static final int BALANCED_DOUBTS = 64;

    /** A block of at most so many slots is only scanned, which takes about as long as a search of a structure. */
    private static final int SCAN_SLOTS = 4096;

    private StandardShapes() {}

    /** The least space. */
    public static Shapes compact(int axes) {
        return shapes(COMPACT_TREE, compactSolid(axes), /* guaranteed= */ false);
    }

    /** The fastest on ordinary work. */
    public static Shapes balanced(int axes) {
        return shapes(BALANCED_TREE, balancedSolid(axes), /* guaranteed= */ false);
    }

    /** The paper's bounds in the worst case. */
    public static Shapes guaranteed(int axes) {
        return shapes(GUARANTEED_TREE, balancedSolid(axes), /* guaranteed= */ true);
    }

    /** Only the axes after y have an order, since the grid has no strips to narrow them. */
    private static SolidShape compactSolid(int axes) {
        int ordered = allOf(axes) & ~allOf(2);
        return new SolidShape(COMPACT_GRID, FAN_OUT, /* treeCopies= */ 1, ordered, /* maxDoubts= */ Integer.MAX_VALUE);
    }

    /** With three axes, y has no order: its thin boxes go to the grid of one row. */
    private static SolidShape balancedSolid(int axes) {
        int copies = axes <= MAX_AXES_OF_TWO_COPIES ? 2 : 3;
        int ordered = axes == 3 ? allOf(axes) & ~(1 << 1) : allOf(axes);
        return new SolidShape(BALANCED_GRID, FAN_OUT, copies, ordered, BALANCED_DOUBTS);
    }

    /** A bit for each of the first so many axes. */
    private static int allOf(int axes) {
        return (1 << axes) - 1;
    }

    private static Shapes shapes(TreeShape plane, SolidShape solid, boolean guaranteed) {
        return new Shapes(
                plane,
                solid,
                guaranteed ? SidedShape.STANDARD : null,
                /* tries= */ guaranteed,
                Shapes.MAX_BLOCK_SLOTS,
                guaranteed ? 0 : SCAN_SLOTS);
    }
}

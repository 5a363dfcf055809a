package dev.rangebox.format;

import dev.rangebox.grid.GridShape;
import dev.rangebox.grid.SolidShape;
import dev.rangebox.plane.TreeShape;
import dev.rangebox.plane.TreeShape.TradeOff;
import dev.rangebox.segment.Shapes;
import dev.rangebox.sided.SidedShape;

/** The settings of the one tree and the one grid that make each {@link Profile}. */
final class ProfileShapes {
    private static final TreeShape COMPACT_TREE = new TreeShape(8, TradeOff.FEW_BITS, 4, 9, 8, true, 99);
    private static final TreeShape BALANCED_TREE = new TreeShape(8, TradeOff.FEW_HOPS, 4, 8, 8, false, 99);
    private static final TreeShape GUARANTEED_TREE = new TreeShape(1, TradeOff.FEW_HOPS, 5, 8, 0, true, 5);

    private static final GridShape COMPACT_GRID = new GridShape(64, 64, 1024, 16_384, null, null);
    private static final GridShape STRIP_GRID = new GridShape(16, 8, 256, 16_384, null, null);
    private static final GridShape BALANCED_GRID = new GridShape(16, 16, 512, 16_384, STRIP_GRID, STRIP_GRID);

    private static final int FAN_OUT = 16;

    /** Of the 40 bytes that an axis may take, its keys, its ranks by slot and its order take the rest. */
    private static final int TREE_BYTES_FOR_AXIS = 31;

    private ProfileShapes() {}

    /** The shapes of a profile. One that cannot have so many axes gives way to balanced: a flush must not fail. */
    static Shapes of(Profile profile, int axes) {
        return switch (axes > profile.maxAxes() ? Profile.BALANCED : profile) {
            case COMPACT -> shapes(COMPACT_TREE, new SolidShape(COMPACT_GRID, FAN_OUT, 1), false);
            case BALANCED -> {
                int copies = SolidShape.copiesWithin(TREE_BYTES_FOR_AXIS * axes, BALANCED_GRID, axes);
                yield shapes(BALANCED_TREE, new SolidShape(BALANCED_GRID, FAN_OUT, copies), false);
            }
            case GUARANTEED -> shapes(GUARANTEED_TREE, new SolidShape(BALANCED_GRID, FAN_OUT, 1), true);
        };
    }

    private static Shapes shapes(TreeShape plane, SolidShape solid, boolean guaranteed) {
        return new Shapes(plane, solid, guaranteed ? SidedShape.STANDARD : null, guaranteed, Shapes.MAX_BLOCK_SLOTS);
    }
}

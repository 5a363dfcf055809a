package dev.rangebox.segment;

import dev.rangebox.grid.SolidShape;
import dev.rangebox.plane.TreeShape;
import dev.rangebox.sided.SidedShape;
import org.jspecify.annotations.Nullable;

/**
 * All that a writer may choose for a field. A reader needs none of it, since each structure describes itself.
 *
 * @param plane the tree of a box with two axes
 * @param solid the structure of a box with more
 * @param sided the structure with worst-case bounds in front of that, or null for none
 * @param tries whether keys are found through tries, in O(lg lg U) probes
 * @param maxBlockSlots the most slots in a block, whatever the heap allows
 * @param scanSlots a block of at most so many slots has only its axes, and is scanned
 */
public record Shapes(
        TreeShape plane,
        SolidShape solid,
        @Nullable SidedShape sided,
        boolean tries,
        int maxBlockSlots,
        int scanSlots) {
    /** Ranks have 24 bits. */
    public static final int MAX_BLOCK_SLOTS = 1 << 24;

    /** The same, in blocks of at most so many slots. */
    public Shapes withBlocksOf(int slots) {
        return new Shapes(plane, solid, sided, tries, Math.min(maxBlockSlots, slots), scanSlots);
    }
}

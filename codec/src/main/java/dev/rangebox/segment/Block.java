package dev.rangebox.segment;

import dev.rangebox.grid.SolidIndex;
import dev.rangebox.io.Memory;
import dev.rangebox.plane.PlaneTree;
import dev.rangebox.rank.RangeIndex;
import dev.rangebox.rank.RankScan;
import dev.rangebox.sided.GuaranteedIndex;
import dev.rangebox.storage.FormatVersion;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A run of slots with its own rank space and structure. Cutting a segment into blocks bounds the heap of a merge with no
 * temporary file; a search asks each block in turn.
 *
 * <p>Header: the number of slots, the header of the {@link OverflowList}, the header of the structure (-1 if no slot has
 * a key, and -2 if the block is so small that it is scanned), the header of the structure with worst-case bounds or -1 (absent in version 0), and then the header of each
 * {@link Axis}.
 */
final class Block {
    static final int SIZE = 0;
    static final int OVERFLOW = 1;
    static final int INDEX = 2;
    static final int GUARANTEED = 3;
    static final int FIXED_FIELDS = 4;

    // In place of the header of a structure.
    static final long NO_KEYS = -1;
    static final long ONLY_AXES = -2;

    /** The slots that share a least and a greatest rank. Every block starts at a multiple of this. */
    static final int ZONE = 4096;

    final int size;
    final OverflowList overflow;
    final Axis[] axes;
    final RankColumn[] ranks;
    final @Nullable RangeIndex index;

    Block(Memory memory, long header, int axisCount, int version) throws IOException {
        int firstAxis = version == FormatVersion.START ? GUARANTEED : FIXED_FIELDS;
        size = memory.intField(header, SIZE);
        overflow = OverflowList.read(memory, memory.field(header, OVERFLOW));
        long indexAt = memory.field(header, INDEX);
        axes = new Axis[indexAt == NO_KEYS ? 0 : axisCount];
        ranks = new RankColumn[axes.length];
        for (int axis = 0; axis < axes.length; axis++) {
            axes[axis] = Axis.read(memory, memory.field(header, firstAxis + axis), version);
            ranks[axis] = axes[axis].ranks();
        }
        if (indexAt < 0) {
            index = indexAt == NO_KEYS ? null : new RankScan(ranks);
        } else if (axisCount == 2) {
            index = new PlaneTree(memory, indexAt, ranks);
        } else {
            RangeIndex grid = new SolidIndex(memory, indexAt, ranks);
            long guaranteedAt = version == FormatVersion.START ? -1 : memory.field(header, GUARANTEED);
            index = guaranteedAt < 0 ? grid : new GuaranteedIndex(memory, guaranteedAt, ranks, grid);
        }
    }

    /** Reads the keys of a slot, and returns a bit for each axis on which it has one. */
    int keys(Memory memory, int slot, long[] keys) throws IOException {
        int present = 0;
        for (int axis = 0; axis < axes.length; axis++) {
            int rank = ranks[axis].get(memory, slot);
            if (rank >= axes[axis].missing()) {
                keys[axis] = axes[axis].key(memory, rank);
                present |= 1 << axis;
            }
        }
        return present;
    }
}

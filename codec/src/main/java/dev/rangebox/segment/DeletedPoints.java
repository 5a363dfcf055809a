package dev.rangebox.segment;

import dev.rangebox.deletions.DeletionKind;
import dev.rangebox.io.Memory;
import dev.rangebox.rank.Costs;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;
import java.util.Objects;
import org.apache.lucene.index.LeafReader;
import org.jspecify.annotations.Nullable;

/** The points of some deleted documents of a segment, in the rank space of each block, ready to be counted. */
public final class DeletedPoints {
    /** How the cache builds these. The field must have the structures. */
    public static final DeletionKind<DeletedPoints> KIND = new DeletionKind<>() {
        @Override
        public Builder<DeletedPoints> builder(LeafReader reader, String field) throws IOException {
            return new PointsBuilder(Objects.requireNonNull(BoxValues.of(reader.getBinaryDocValues(field))));
        }

        @Override
        public long bytes(DeletedPoints points) {
            return points.bytes;
        }
    };

    private final @Nullable PointCounter[] blocks;
    private final long bytes;

    private DeletedPoints(@Nullable PointCounter[] blocks, long bytes) {
        this.blocks = blocks;
        this.bytes = bytes;
    }

    /** A rough time to count a box among so many deleted documents of a field, in nanoseconds. */
    public static double cost(BoxValues values, int deleted) {
        int blocks = values.field.blocks.length;
        return blocks * PointCounter.cost(values.entry().axes(), Math.max(1, deleted / blocks));
    }

    int count(int block, RankBox box) {
        PointCounter points = blocks[block];
        return points == null ? 0 : points.count(box);
    }

    private record PointsBuilder(BoxValues values) implements DeletionKind.Builder<DeletedPoints> {
        /** Beside each point's ranks, a build holds its slot, its place in the table and the arrays of one sort. */
        private static final int SCRATCH_INTEGERS = 9;

        @Override
        public long peakBytes(int documents) {
            int axes = values.entry().axes();
            return PointCounter.bytes(axes, documents)
                    + values.field.blocks.length * PointCounter.bytes(axes, 1)
                    + (long) Integer.BYTES * (axes + SCRATCH_INTEGERS) * documents;
        }

        @Override
        public double nanos(int documents) {
            return (double) Costs.DELETED_BUILD * values.entry().axes() * documents;
        }

        @Override
        public DeletedPoints build(int[] documents) throws IOException {
            int[] slots = new int[documents.length];
            int count = 0;
            for (int document : documents) {
                if (values.advanceExact(document)) {
                    slots[count++] = values.slot();
                }
            }
            Block[] blocks = values.field.blocks;
            @Nullable PointCounter[] counters = new PointCounter[blocks.length];
            long bytes = 0;
            for (int index = 0, end = 0; index < blocks.length; index++) {
                Block block = blocks[index];
                int base = index * values.entry().blockSlots();
                int start = end;
                while (end < count && slots[end] - base < block.size) {
                    slots[end++] -= base;
                }
                if (start < end && block.axes.length > 0) {
                    counters[index] = new PointCounter(ranks(index, slots, start, end), block.size);
                    bytes += PointCounter.bytes(block.axes.length, end - start);
                }
            }
            return new DeletedPoints(counters, bytes);
        }

        private int[][] ranks(int block, int[] slots, int start, int end) throws IOException {
            RankColumn[] columns = values.field.blocks[block].ranks;
            Memory memory = values.blockMemory(block);
            int[][] ranks = new int[columns.length][end - start];
            for (int axis = 0; axis < columns.length; axis++) {
                for (int i = start; i < end; i++) {
                    ranks[axis][i - start] = columns[axis].get(memory, slots[i]);
                }
            }
            return ranks;
        }
    }
}

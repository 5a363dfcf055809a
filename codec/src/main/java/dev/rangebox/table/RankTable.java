package dev.rangebox.table;

import dev.rangebox.segment.BlockRanks;
import dev.rangebox.segment.BoxValues;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/**
 * The rank space of a block of points, seen as a table at no cost in bytes. A slot is a row and its rank is its code,
 * so equal keys have different codes. It has no order and no checkpoints, and is always scanned.
 */
public final class RankTable implements CodeTable {
    private final BlockRanks block;
    private final BoxValues values;

    public RankTable(BlockRanks block, BoxValues values) {
        this.block = block;
        this.values = values;
    }

    @Override
    public int rows() {
        return block.slots();
    }

    @Override
    public int orderAxis() {
        return -1;
    }

    @Override
    public @Nullable CodeColumn column(int column) {
        return block.missing(column) == rows() ? null : new Ranks(column, block.missing(column));
    }

    @Override
    public @Nullable NumberKind summedAs(int column) {
        return null;
    }

    @Override
    public List<Checkpoints> checkpoints() {
        return List.of();
    }

    @Override
    public void markRows(FixedBitSet docs, FixedBitSet rows) throws IOException {
        if (!values.isSparse()) {
            FixedBitSet.orRange(docs, block.base(), rows, 0, rows());
            return;
        }
        for (int row = 0; row < rows(); row++) {
            if (docs.get(values.docOf(block.base() + row))) {
                rows.set(row);
            }
        }
    }

    @Override
    public int[] docsOf(int[] rows) throws IOException {
        int[] docs = new int[rows.length];
        for (int i = 0; i < rows.length; i++) {
            docs[i] = values.docOf(block.base() + rows[i]);
        }
        return docs;
    }

    @Override
    public @Nullable List<DeletedRows> deletedRows(LeafReader reader, Checkpoints checkpoints, double patience) {
        return null;
    }

    private final class Ranks extends RankedColumn {
        private final int axis;
        private final long[] scratch = new long[1];

        Ranks(int axis, int missing) {
            super(block.slots(), missing);
            this.axis = axis;
        }

        @Override
        public long key(int code) throws IOException {
            return block.key(axis, code);
        }

        @Override
        public int ceiling(long key) throws IOException {
            return block.ceiling(axis, key);
        }

        @Override
        public void read(int from, int count, int[] codes) throws IOException {
            block.ranks(axis, from, count, codes);
        }

        @Override
        public void gather(int[] rows, int count, int[] codes) throws IOException {
            for (int i = 0; i < count; i++) {
                codes[i] = block.rank(axis, rows[i]);
            }
        }

        @Override
        public long within(int start, int from, int to) throws IOException {
            return block.within(axis, start, from, to, scratch);
        }

        @Override
        public int leastInZone(int zone) throws IOException {
            return Math.max(firstValue(), block.leastNear(axis, zone * ZONE));
        }

        @Override
        public int greatestInZone(int zone) throws IOException {
            return block.greatestNear(axis, zone * ZONE);
        }
    }
}

package dev.rangebox.parts;

import dev.rangebox.deletions.DeletionKind;
import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.DeletedRows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.lucene.util.RamUsageEstimator;
import org.jspecify.annotations.Nullable;

/**
 * Some deleted documents of a segment, as the {@link DeletedRows} of each block under one {@link Part.Counts}. It is
 * all on the heap, so it reads no part once it is built.
 */
final class DeletedBlocks {
    /** Null for a block that has none of the documents, or no checkpoints. */
    private final @Nullable DeletedRows[] blocks;

    private DeletedBlocks(@Nullable DeletedRows[] blocks) {
        this.blocks = blocks;
    }

    @Nullable
    DeletedRows of(int block) {
        return blocks[block];
    }

    long bytes() {
        long bytes = RamUsageEstimator.shallowSizeOf(blocks);
        for (DeletedRows rows : blocks) {
            bytes += rows == null ? 0 : rows.bytes();
        }
        return bytes;
    }

    /** A builder that reads all the columns of the counts, whichever a search has. Null if one is not ready. */
    static DeletionKind.@Nullable Builder<DeletedBlocks> builder(Part.Counts counts, Map<Part, OpenPart> ready)
            throws IOException {
        Map<Part, OpenPart> parts = new HashMap<>();
        for (Part part :
                Stream.concat(counts.needs().stream(), Stream.of(counts)).toList()) {
            OpenPart open = ready.get(part);
            if (open == null) {
                return null;
            }
            parts.put(part, open);
        }
        List<Checkpoints> all = new ArrayList<>();
        for (PartTable table : PartTables.of(counts, parts)) {
            all.addAll(table.checkpoints());
        }
        return new RetainingBuilder<>(parts.values(), new FromParts(counts, parts, all));
    }

    /** @param sizes the checkpoints of the blocks, of which only the sizes on the heap are read */
    private record FromParts(Part.Counts counts, Map<Part, OpenPart> parts, List<Checkpoints> sizes)
            implements DeletionKind.Builder<DeletedBlocks> {
        @Override
        public long peakBytes(int documents) {
            return sizes.stream()
                    .mapToLong(each -> DeletedRows.peakBytes(each, documents + sizes.size()))
                    .max()
                    .orElse(0);
        }

        @Override
        public double nanos(int documents) {
            return sizes.stream()
                    .mapToDouble(each -> DeletedRows.nanos(each, documents / sizes.size()))
                    .sum();
        }

        @Override
        public DeletedBlocks build(int[] documents) throws IOException {
            List<PartTable> tables = PartTables.of(counts, parts);
            @Nullable DeletedRows[] blocks = new DeletedRows[tables.size()];
            for (int block = 0; block < blocks.length; block++) {
                PartTable table = tables.get(block);
                int[] rows = table.rowsOf(documents);
                if (rows.length > 0 && !table.checkpoints().isEmpty()) {
                    blocks[block] = new DeletedRows(table, table.checkpoints().getFirst(), rows);
                }
            }
            return new DeletedBlocks(blocks);
        }
    }
}

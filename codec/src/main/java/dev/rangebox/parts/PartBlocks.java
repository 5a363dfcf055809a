package dev.rangebox.parts;

import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.storage.Region;
import dev.rangebox.storage.RegionSource;
import dev.rangebox.table.CodeColumn;
import java.io.IOException;
import org.apache.lucene.store.IndexInput;

/**
 * The blocks of an order, a column or counts. Threads share it.
 *
 * <p>Header: the documents of the segment, those in each block but the last, and each block's header or -1.
 */
final class PartBlocks {
    private static final int MAX_DOC = 0;
    private static final int BLOCK_DOCS = 1;
    private static final int HEADERS = 2;

    private final RegionSource source;
    private final int maxDoc;
    private final int blockDocs;
    private final long[] headers;

    /** Writes one block, and returns its header or -1. */
    interface Writer {
        long write(int block, int base, int docs) throws IOException;
    }

    PartBlocks(IndexInput file, Region region) throws IOException {
        source = new RegionSource(file, region);
        Memory memory = source.open();
        maxDoc = memory.intField(region.header(), MAX_DOC);
        blockDocs = memory.intField(region.header(), BLOCK_DOCS);
        Damage.check(
                maxDoc >= 0 && blockDocs > 0 && maxDoc / blockDocs < region.length(), "blocks have the wrong size");
        headers = new long[Math.ceilDiv(maxDoc, blockDocs)];
        for (int block = 0; block < headers.length; block++) {
            headers[block] = memory.field(region.header(), HEADERS + block);
        }
    }

    /** The size of as few and as equal blocks as have at most so many documents each, in whole zones if they can be. */
    static int evenly(int maxDoc, int most) {
        int each = Math.ceilDiv(Math.max(1, maxDoc), Math.ceilDiv(Math.max(1, maxDoc), most));
        return Math.min(most, Math.ceilDiv(each, CodeColumn.ZONE) * CodeColumn.ZONE);
    }

    /** Writes each block in turn, and returns the header. */
    static long write(Output out, int maxDoc, int blockDocs, BuildHeap heap, Writer writer) throws IOException {
        long[] header = new long[HEADERS + Math.ceilDiv(maxDoc, blockDocs)];
        header[MAX_DOC] = maxDoc;
        header[BLOCK_DOCS] = blockDocs;
        for (int block = 0; HEADERS + block < header.length; block++) {
            out.checkAborted();
            int base = block * blockDocs;
            header[HEADERS + block] = writer.write(block, base, Math.min(blockDocs, maxDoc - base));
            heap.endBlock();
        }
        return out.header(header);
    }

    /** Memory for use by one thread. */
    Memory open() {
        return source.open();
    }

    int count() {
        return headers.length;
    }

    long header(int block) {
        return headers[block];
    }

    int maxDoc() {
        return maxDoc;
    }

    int blockDocs() {
        return blockDocs;
    }

    int base(int block) {
        return block * blockDocs;
    }

    int rows(int block) {
        return Math.min(blockDocs, maxDoc - base(block));
    }

    /** Returns these, which must be cut as those of their order are. */
    PartBlocks checkedAgainst(PartBlocks order) throws IOException {
        Damage.check(maxDoc == order.maxDoc && blockDocs == order.blockDocs, "a part has other blocks than its order");
        return this;
    }
}

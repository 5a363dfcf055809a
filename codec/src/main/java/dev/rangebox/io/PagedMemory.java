package dev.rangebox.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import org.apache.lucene.store.BufferedIndexInput;
import org.apache.lucene.store.FilterIndexInput;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.util.BitUtil;

/**
 * Memory for a store that cannot map its files. A search reads several arrays in turn, which would thrash an input's
 * single buffer, so this keeps up to 64 pages of 2 kB. It belongs to one thread.
 */
public final class PagedMemory extends Memory {
    private static final int PAGE_SHIFT = 11;
    private static final int PAGE_MASK = (1 << PAGE_SHIFT) - 1;
    private static final int FRAMES = 64;

    /** The bytes of the shorts that one mask stands for. */
    private static final int WORD_BYTES = Long.SIZE * Short.BYTES;

    private final IndexInput input;
    private final long length;
    private final long[] pageInFrame = new long[FRAMES];
    private final byte[][] frames = new byte[FRAMES][];
    private short[] shorts = {};

    /** Reads from an input that nothing else uses. */
    public PagedMemory(IndexInput input) {
        this.input = input;
        this.length = input.length();
        Arrays.fill(pageInFrame, -1);
    }

    /** Nothing tells whether such a store is cold. Plain buffered reads, as in {@code niofs}, cannot prefetch. */
    @Override
    public boolean mayBeCold() {
        return !(FilterIndexInput.unwrap(input) instanceof BufferedIndexInput);
    }

    @Override
    public void prefetch(long at, long bytes) throws IOException {
        long start = at & ~PAGE_MASK;
        long end = ((at + bytes - 1) | PAGE_MASK) + 1 + Output.PADDING;
        input.prefetch(start, Math.min(end, length) - start);
    }

    @Override
    public int getByte(long at) throws IOException {
        return page(at)[(int) at & PAGE_MASK] & 0xFF;
    }

    @Override
    public int getShort(long at) throws IOException {
        return (short) BitUtil.VH_LE_SHORT.get(page(at), (int) at & PAGE_MASK) & 0xFFFF;
    }

    @Override
    public int getInt(long at) throws IOException {
        return (int) BitUtil.VH_LE_INT.get(page(at), (int) at & PAGE_MASK);
    }

    @Override
    public long getLong(long at) throws IOException {
        return (long) BitUtil.VH_LE_LONG.get(page(at), (int) at & PAGE_MASK);
    }

    @Override
    public long bytesBetween(long at, int min, int max) throws IOException {
        return MappedMemory.VECTORS
                ? VectorLanes.bytesBetween(page(at), (int) at & PAGE_MASK, min, max)
                : super.bytesBetween(at, min, max);
    }

    @Override
    public long shortsBetween(long at, int min, int max) throws IOException {
        if (!MappedMemory.VECTORS) {
            return super.shortsBetween(at, min, max);
        }
        long[] mask = {-1};
        retainShorts(at, min, max, min, min, mask, 1);
        return mask[0];
    }

    @Override
    public long retainShorts(long at, int min, int max, int edge, int otherEdge, long[] masks, int words)
            throws IOException {
        if (!MappedMemory.VECTORS) {
            return super.retainShorts(at, min, max, edge, otherEdge, masks, words);
        }
        long atEdge = 0;
        for (int word = 0; word < words; ) {
            int end = word + 1;
            if (masks[word] != 0) {
                long start = at + (long) word * WORD_BYTES;
                int offset = (int) start & PAGE_MASK;
                end = Math.min(words, word + Math.ceilDiv(PAGE_MASK + 1 - offset, WORD_BYTES));
                shorts = shorts.length == 0 ? new short[(PAGE_MASK + 1) / Short.BYTES] : shorts;
                ByteBuffer.wrap(page(start), offset, (end - word) * WORD_BYTES)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .asShortBuffer()
                        .get(shorts, 0, (end - word) * Long.SIZE);
                atEdge |= VectorLanes.retainShorts(shorts, min, max, edge, otherEdge, masks, word, end);
            }
            word = end;
        }
        return atEdge;
    }

    /** The page that holds an address, with some more bytes so that no value or run of 64 straddles two pages. */
    private byte[] page(long at) throws IOException {
        long page = Objects.checkIndex(at, length) >>> PAGE_SHIFT;
        int frame = (int) page & (FRAMES - 1);
        if (pageInFrame[frame] != page) {
            if (frames[frame] == null) {
                frames[frame] = new byte[(1 << PAGE_SHIFT) + Output.PADDING];
            }
            pageInFrame[frame] = -1;
            long start = page << PAGE_SHIFT;
            input.seek(start);
            input.readBytes(frames[frame], 0, (int) Math.min(frames[frame].length, length - start), false);
            pageInFrame[frame] = page;
        }
        return frames[frame];
    }
}

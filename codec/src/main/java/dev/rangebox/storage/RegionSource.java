package dev.rangebox.storage;

import dev.rangebox.io.MappedMemory;
import dev.rangebox.io.Memory;
import dev.rangebox.io.PagedMemory;
import dev.rangebox.io.SplitMemory;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import org.apache.lucene.store.FilterIndexInput;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.MemorySegmentAccessInput;
import org.jspecify.annotations.Nullable;

/** Gives each search the bytes of one region: the mapping itself if the store has one, and otherwise pages of its own. */
public final class RegionSource {
    private final IndexInput slice;
    private final @Nullable Memory mapped;

    public RegionSource(IndexInput data, Region region) throws IOException {
        slice = data.slice("range-box region", region.offset(), region.length());
        mapped = map(slice, region);
    }

    /**
     * Elasticsearch wraps inputs to count reads, so this looks through wrappers. One that changes the bytes, as
     * encryption does, shows a different header, and is then read through.
     */
    private static @Nullable Memory map(IndexInput slice, Region region) throws IOException {
        IndexInput inner = FilterIndexInput.unwrap(slice);
        if (!(inner instanceof MemorySegmentAccessInput access) || inner.length() != slice.length()) {
            return null;
        }
        Memory memory = inChunks(access, inner);
        if (memory == null) {
            return null;
        }
        IndexInput wrapped = slice.clone();
        wrapped.seek(region.header());
        for (int field = 0; field < 8; field++) {
            if (wrapped.readLong() != memory.field(region.header(), field)) {
                return null;
            }
        }
        return memory;
    }

    /** Lucene maps a file in chunks of 16 GiB, so a region lies in one or two. Null if smaller chunks cut it further. */
    private static @Nullable Memory inChunks(MemorySegmentAccessInput access, IndexInput input) throws IOException {
        long length = input.length();
        MemorySegment whole = access.segmentSliceOrNull(0, length);
        if (whole != null) {
            return new MappedMemory(whole, input);
        }
        long seam = 0;
        for (long step = Long.highestOneBit(length); step > 0; step >>= 1) {
            if (seam + step < length && access.segmentSliceOrNull(0, seam + step) != null) {
                seam += step;
            }
        }
        MemorySegment low = access.segmentSliceOrNull(0, seam);
        MemorySegment high = access.segmentSliceOrNull(seam, length - seam);
        return low == null || high == null ? null : new SplitMemory(low, high);
    }

    /** Whether all searches share the mapping. */
    public boolean isMapped() {
        return mapped != null;
    }

    /** Memory for use by one thread. */
    public Memory open() {
        return mapped != null ? mapped : new PagedMemory(slice.clone());
    }
}

package dev.rangebox.deletions;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToLongFunction;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReader;
import org.jspecify.annotations.Nullable;

/**
 * Keeps heap structures over the deleted documents of open segments, for any {@link DeletionKind}.
 *
 * <p>Nothing is built until a search asks. A search builds only what takes no longer than it would spend without it,
 * and leaves the rest to the host's thread. After a refresh the newly deleted documents become one more structure
 * beside the earlier ones, as {@link DeletionSeries} describes. Every byte is reserved with the host before it is
 * taken, and goes back when its reader or its segment closes.
 *
 * <p>A reader with no cache helper gets nothing, and gives nothing to others. That is how document-level security
 * presents a user's own view of a segment.
 */
public final class DeletionCache {
    /** Without a host, the structures may take one part in so many of the heap. */
    private static final int HEAP_SHARE = 10;

    private static volatile DeletionCache shared =
            new DeletionCache(new StandaloneHost(Runtime.getRuntime().maxMemory() / HEAP_SHARE));

    private final DeletionHost host;
    private final Map<IndexReader.CacheKey, Map<Key, DeletionSeries<?>>> segments = new ConcurrentHashMap<>();

    private record Key(String field, DeletionKind<?> kind) {}

    /** An empty cache. */
    public DeletionCache(DeletionHost host) {
        this.host = host;
    }

    /** The cache that searches use. */
    public static DeletionCache shared() {
        return shared;
    }

    /** Makes searches use another cache, and returns the last. What that holds is still freed as readers close. */
    public static synchronized DeletionCache share(DeletionCache cache) {
        DeletionCache last = shared;
        shared = cache;
        return last;
    }

    /** Whether structures can ever be kept for a field of a reader. Updates of its values would outdate them. */
    public static boolean canKeep(LeafReader reader, String field) {
        FieldInfo info = reader.getFieldInfos().fieldInfo(field);
        return (reader instanceof DeletionKeeper || (info != null && info.getDocValuesGen() == -1))
                && reader.getCoreCacheHelper() != null
                && reader.getReaderCacheHelper() != null;
    }

    /**
     * A few structures that together hold each deleted document of a reader once, largest first.
     *
     * @param patience the nanoseconds that the search would take without them
     * @return no structures if nothing is deleted; null if they are not to be had now, and the search must do without
     */
    public <T> @Nullable List<T> get(LeafReader reader, String field, DeletionKind<T> kind, double patience)
            throws IOException {
        if (reader.getLiveDocs() == null || reader.numDeletedDocs() == 0) {
            return List.of();
        }
        if (!canKeep(reader, field)) {
            return null;
        }
        if (reader instanceof DeletionKeeper keeper) {
            return keeper.deleted(kind, patience);
        }
        @SuppressWarnings("unchecked") // The key holds the kind.
        DeletionSeries<T> series = (DeletionSeries<T>) seriesOf(reader.getCoreCacheHelper())
                .computeIfAbsent(new Key(field, kind), key -> new DeletionSeries<>(host, kind::bytes));
        return series.get(reader, () -> kind.builder(reader, field), patience);
    }

    /** An empty series on this cache's host, for structures that go when their owner closes it, not with a segment. */
    public <T> DeletionSeries<T> newSeries(ToLongFunction<T> bytesOfStructure) {
        return new DeletionSeries<>(host, bytesOfStructure);
    }

    private Map<Key, DeletionSeries<?>> seriesOf(IndexReader.CacheHelper segment) {
        Map<Key, DeletionSeries<?>> known = segments.get(segment.getKey());
        if (known != null) {
            return known;
        }
        segment.addClosedListener(this::forget);
        return segments.computeIfAbsent(segment.getKey(), key -> new ConcurrentHashMap<>());
    }

    private void forget(IndexReader.CacheKey segment) {
        Map<Key, DeletionSeries<?>> closed = segments.remove(segment);
        if (closed != null) {
            closed.values().forEach(DeletionSeries::close);
        }
    }

    /** The heap that is held for a field of a reader's segment, over all kinds and all its readers. */
    public long bytes(LeafReader reader, String field) {
        IndexReader.CacheHelper segment = reader.getCoreCacheHelper();
        if (segment == null) {
            return 0;
        }
        return segments.getOrDefault(segment.getKey(), Map.of()).entrySet().stream()
                .filter(entry -> entry.getKey().field().equals(field))
                .mapToLong(entry -> entry.getValue().bytes())
                .sum();
    }
}

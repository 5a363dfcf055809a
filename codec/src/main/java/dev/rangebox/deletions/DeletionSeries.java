package dev.rangebox.deletions;

import dev.rangebox.rank.Costs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.ToLongFunction;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.IOSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The structures of one kind over one segment, through all the segment's readers.
 *
 * <p>A reader's view is a stack of layers, each more than {@value #GROWTH} times as large as the next. New deletions go
 * on top, and take in the layers that are no longer that much larger. This is the logarithmic method of Bentley and
 * Saxe: d deletions make O(lg d) layers, and each is built into O(lg d) structures. Views share their layers. The
 * newest view outlives its reader, so that the next reader can extend it.
 */
public final class DeletionSeries<T> {
    private static final int GROWTH = 8;

    private final DeletionHost host;
    private final ToLongFunction<T> bytesOfStructure;

    /** Searches read this without the lock. */
    private final Map<IndexReader.CacheKey, View<T>> views = new ConcurrentHashMap<>();

    private final Set<IndexReader.CacheKey> openReaders = new HashSet<>();
    private final Set<IndexReader.CacheKey> failedReaders = new HashSet<>();
    private @Nullable View<T> newest;
    private boolean building;
    private boolean closed;
    private long held;

    /** Reserved heap, which goes back when nothing uses it. */
    private static class Counted {
        final long bytes;
        int users;

        Counted(long bytes) {
            this.bytes = bytes;
        }
    }

    private static final class Layer<T> extends Counted {
        final int[] documents;
        final T structure;

        Layer(int[] documents, T structure, long bytes) {
            super(bytes);
            this.documents = documents;
            this.structure = structure;
        }
    }

    /** It is charged for its live documents, since it may keep them after their reader. */
    private static final class View<T> extends Counted {
        final Bits live;
        final int deleted;
        final List<Layer<T>> layers;
        final List<T> structures;

        View(Bits live, int deleted, List<Layer<T>> layers) {
            super(bytesOf(live));
            this.live = live;
            this.deleted = deleted;
            this.layers = layers;
            this.structures = layers.stream().map(layer -> layer.structure).toList();
        }

        static long bytesOf(Bits live) {
            return live.length() / Byte.SIZE;
        }
    }

    DeletionSeries(DeletionHost host, ToLongFunction<T> bytesOfStructure) {
        this.host = host;
        this.bytesOfStructure = bytesOfStructure;
    }

    /**
     * As {@link DeletionCache#get}.
     *
     * @param builder is asked, on this thread, only if something must be built; it gives null if nothing can be
     */
    public @Nullable List<T> get(
            LeafReader reader, IOSupplier<DeletionKind.@Nullable Builder<T>> builder, double patience)
            throws IOException {
        Bits live = reader.getLiveDocs();
        if (live == null || reader.numDeletedDocs() == 0) {
            return List.of();
        }
        if (reader.getReaderCacheHelper() == null) {
            return null;
        }
        IndexReader.CacheKey key = reader.getReaderCacheHelper().getKey();
        if (!views.containsKey(key)) {
            Build build = start(reader, live, builder);
            if (build != null && build.nanos() <= patience) {
                build.run();
            } else if (build != null) {
                runElsewhere(build);
            }
        }
        View<T> view = views.get(key);
        return view == null ? null : view.structures;
    }

    private void runElsewhere(Build build) {
        try {
            host.execute(() -> {
                try {
                    build.run();
                } catch (IOException | RuntimeException e) {
                    // The segment has closed or is damaged. Searches go on without, and meet any damage themselves.
                    giveUp(build.reader);
                }
            });
        } catch (RejectedExecutionException e) {
            finish(build, null);
        }
    }

    private synchronized void giveUp(IndexReader.CacheKey reader) {
        if (openReaders.contains(reader)) {
            failedReaders.add(reader);
        }
    }

    /** Plans a reader's view and reserves its heap. Returns null if there is none to spare, or another build runs. */
    private @Nullable Build start(LeafReader reader, Bits live, IOSupplier<DeletionKind.@Nullable Builder<T>> source)
            throws IOException {
        IndexReader.CacheHelper helper = reader.getReaderCacheHelper();
        IndexReader.CacheKey key = helper.getKey();
        // Not under the lock: a closing reader calls its listeners under a lock of its own.
        if (isNew(key)) {
            helper.addClosedListener(this::forget);
        }
        synchronized (this) {
            if (building || closed || views.containsKey(key) || failedReaders.contains(key)) {
                return null;
            }
            DeletionKind.Builder<T> builder = source.get();
            if (builder == null) {
                return null;
            }
            int deleted = reader.numDeletedDocs();
            View<T> base = newest != null && newest.deleted <= deleted ? newest : null;
            Build build = new Build(key, live, deleted, base, builder);
            if (!host.tryReserve(build.reserved)) {
                if (base != null) {
                    // It cannot be brought up to date, and its heap may be what a build from nothing needs.
                    setNewest(null);
                }
                return null;
            }
            if (base != null) {
                base.users++;
            }
            building = true;
            return build;
        }
    }

    private synchronized boolean isNew(IndexReader.CacheKey reader) {
        return openReaders.add(reader);
    }

    /** The making of one view, from an earlier one or from nothing. */
    private final class Build {
        final IndexReader.CacheKey reader;
        final @Nullable View<T> base;
        final long reserved;

        private final Bits live;
        private final int deleted;
        private final DeletionKind.Builder<T> builder;
        private final List<Layer<T>> earlier;
        private final int fresh;

        /** The earlier layers that stay, and the documents of the new one. */
        private final int kept;

        private final int size;

        Build(
                IndexReader.CacheKey reader,
                Bits live,
                int deleted,
                @Nullable View<T> base,
                DeletionKind.Builder<T> builder) {
            this.reader = reader;
            this.live = live;
            this.deleted = deleted;
            this.base = base;
            this.builder = builder;
            earlier = base == null ? List.of() : base.layers;
            fresh = deleted - (base == null ? 0 : base.deleted);
            int layers = earlier.size();
            int documents = fresh;
            while (layers > 0 && earlier.get(layers - 1).documents.length <= (long) GROWTH * documents) {
                documents += earlier.get(--layers).documents.length;
            }
            kept = layers;
            size = documents;
            reserved = View.bytesOf(live) + 2L * Integer.BYTES * size + builder.peakBytes(size);
        }

        double nanos() {
            return live.length() * (DeletedWords.isFast(live) ? Costs.LIVE_BIT : Costs.CHECK) + builder.nanos(size);
        }

        void run() throws IOException {
            View<T> view = null;
            try {
                int[] documents = new DeletedWords(live).since(base == null ? null : base.live, fresh);
                if (documents != null) {
                    view = new View<>(live, deleted, layersWith(documents));
                } else if (base == null) {
                    giveUp(reader);
                }
            } finally {
                finish(this, view);
            }
        }

        private List<Layer<T>> layersWith(int[] added) throws IOException {
            List<Layer<T>> layers = new ArrayList<>(earlier.subList(0, kept));
            int[] documents = added;
            for (Layer<T> taken : earlier.subList(kept, earlier.size()).reversed()) {
                documents = union(documents, taken.documents);
            }
            if (size > 0) {
                T structure = builder.build(documents);
                layers.add(new Layer<>(
                        documents, structure, bytesOfStructure.applyAsLong(structure) + (long) Integer.BYTES * size));
            }
            return layers;
        }
    }

    private static int[] union(int[] some, int[] others) {
        int[] all = new int[some.length + others.length];
        for (int at = 0, i = 0, j = 0; at < all.length; at++) {
            boolean first = j == others.length || (i < some.length && some[i] < others[j]);
            all[at] = first ? some[i++] : others[j++];
        }
        return all;
    }

    /** Publishes what a build has made, if anything, and settles its reservation. */
    private synchronized void finish(Build build, @Nullable View<T> view) {
        building = false;
        long unused = build.reserved;
        long needed = view == null ? 0 : view.bytes + bytesOfNewLayers(view);
        if (needed > unused && host.tryReserve(needed - unused)) {
            unused = needed;
        }
        if (view != null && !closed && needed <= unused) {
            unused -= needed;
            held += needed;
            view.layers.forEach(layer -> layer.users++);
            view.users++;
            if (openReaders.contains(build.reader)) {
                view.users++;
                views.put(build.reader, view);
            }
            if (newest == null || newest.deleted <= view.deleted) {
                setNewest(view);
            }
            drop(view);
        } else if (build.base != null) {
            setNewest(null);
        }
        drop(build.base);
        host.release(unused);
    }

    private long bytesOfNewLayers(View<T> view) {
        return view.layers.stream()
                .filter(layer -> layer.users == 0)
                .mapToLong(layer -> layer.bytes)
                .sum();
    }

    private void setNewest(@Nullable View<T> view) {
        if (view != null) {
            view.users++;
        }
        drop(newest);
        newest = view;
    }

    private void drop(@Nullable View<T> view) {
        if (view != null && leave(view)) {
            view.layers.forEach(this::leave);
        }
    }

    /** Tells whether that was the last user. */
    private boolean leave(Counted counted) {
        if (--counted.users == 0) {
            held -= counted.bytes;
            host.release(counted.bytes);
        }
        return counted.users == 0;
    }

    private synchronized void forget(IndexReader.CacheKey reader) {
        openReaders.remove(reader);
        failedReaders.remove(reader);
        drop(views.remove(reader));
    }

    /** Gives back all that it holds, and builds no more. */
    public synchronized void close() {
        closed = true;
        List.copyOf(openReaders).forEach(this::forget);
        setNewest(null);
    }

    synchronized long bytes() {
        return held;
    }
}

package dev.rangebox.elasticsearch.auto;

import dev.rangebox.parts.OpenPart;
import dev.rangebox.parts.Part;
import dev.rangebox.parts.PartWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.util.BytesRef;
import org.elasticsearch.action.ActionListener;
import org.elasticsearch.cluster.metadata.DataStream;
import org.elasticsearch.index.mapper.DateFieldMapper;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.search.internal.SearchContext;
import org.elasticsearch.tasks.CancellableTask;
import org.jspecify.annotations.Nullable;

/** The automatic boxes of a shard, as one search sees them. The threads of that search may share it. */
public final class AutoShard {
    /** About what it takes to create, map and later delete a file. */
    private static final long FILE_NANOS = 300_000;

    private final AutoBoxes node;
    private final ShardParts shard;
    private final SearchContext search;
    private final Map<BytesRef, Map<Part, OpenPart>> seen = new HashMap<>();
    private final List<ReadyParts> held = new ArrayList<>();
    private final boolean trusted;
    private boolean closed;

    AutoShard(AutoBoxes node, ShardParts shard, SearchContext search) {
        this.node = node;
        this.shard = shard;
        this.search = search;
        this.trusted = !shard.hasParts() || node.trusts(shard);
    }

    /**
     * The order of the shard's rows. It is by the date that is in use already, or else by {@code @timestamp}, or else by
     * the given date. Asking changes nothing. Its field may be one that the user cannot see.
     */
    public Part.Order order(@Nullable String dateInUse) {
        Part.Order known = shard.usage.datedOrder();
        if (known != null) {
            return known;
        }
        String timestamp = DataStream.TIMESTAMP_FIELD_NAME;
        MappedFieldType type =
                search.getSearchExecutionContext().getMappingLookup().getFieldType(timestamp);
        // The type of an alias has the name of its target.
        return new Part.Order(
                type instanceof DateFieldMapper.DateFieldType && type.hasDocValues() ? type.name() : dateInUse);
    }

    /** The verified parts of a segment. They are the same each time, and stay open until the search closes. */
    public synchronized Map<Part, OpenPart> ready(LeafReaderContext leaf) {
        BytesRef id = SegmentParts.idOf(leaf.reader());
        return closed || !trusted || id == null ? Map.of() : seen.computeIfAbsent(id, this::acquire);
    }

    private Map<Part, OpenPart> acquire(BytesRef id) {
        SegmentParts segment = shard.segment(id);
        if (segment == null && shard.hasParts()) {
            node.nudge(shard);
        }
        ReadyParts ready = segment == null ? null : segment.acquire();
        if (ready == null) {
            return Map.of();
        }
        held.add(ready);
        return ready.parts();
    }

    synchronized void close() {
        closed = true;
        held.forEach(ReadyParts::decRef);
        held.clear();
    }

    /** Notes that the search read some parts, which keeps them on disk and has them built for new segments. */
    public void used(Collection<Part> parts) {
        shard.markSearched();
        shard.usage.used(parts);
    }

    /** Notes that the search took so long for want of some parts. Call it at most once for a part in a search. */
    public void wanted(Collection<Part> parts, long nanos) {
        shard.markSearched();
        int version = shard.usage.version();
        shard.usage.wanted(parts, nanos, this::price);
        if (shard.usage.version() != version) {
            node.nudge(shard);
        }
    }

    private long price(Part part) {
        long nanos = 0;
        for (LeafReaderContext leaf : search.searcher().getLeafContexts()) {
            nanos += FILE_NANOS + PartWriter.nanos(part, leaf.reader().maxDoc());
        }
        return nanos;
    }

    /** Deletes the parts of a segment, on which the search has failed. They are built again later. */
    public void damaged(LeafReaderContext leaf) {
        BytesRef id = SegmentParts.idOf(leaf.reader());
        SegmentParts segment = shard.segment(id);
        if (id != null && segment != null) {
            synchronized (this) {
                seen.put(id, Map.of());
            }
            shard.discard(segment, new IOException("a search failed on the segment's parts"));
        }
    }

    /** Counts a search whose aggregations an automatic box answered. */
    public void countAggregated() {
        shard.aggregated.increment();
    }

    /** Counts a search whose query was rewritten to use an automatic box. */
    public void countRewritten() {
        shard.rewritten.increment();
    }

    /** Builds some parts at once and puts them into use, unless the task is cancelled. The search may close meanwhile. */
    public void build(
            Collection<Part> parts,
            CancellableTask task,
            BuildRequest.Progress progress,
            ActionListener<Void> listener) {
        if (parts.isEmpty()) {
            listener.onResponse(null);
            return;
        }
        shard.markSearched();
        node.build(shard, shard.usage.neededToAdopt(parts), task, progress, listener);
    }
}

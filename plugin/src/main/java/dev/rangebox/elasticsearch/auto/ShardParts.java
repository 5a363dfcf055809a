package dev.rangebox.elasticsearch.auto;

import dev.rangebox.elasticsearch.auto.disk.PartFile;
import dev.rangebox.elasticsearch.auto.disk.ShardFolder;
import dev.rangebox.elasticsearch.auto.learning.Needs;
import dev.rangebox.elasticsearch.auto.learning.Usage;
import dev.rangebox.parts.Part;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.store.AlreadyClosedException;
import org.apache.lucene.util.BytesRef;
import org.elasticsearch.index.engine.Engine;
import org.elasticsearch.index.shard.IndexShard;
import org.elasticsearch.index.shard.IndexShardState;
import org.jspecify.annotations.Nullable;

/**
 * The automatic boxes of one copy of a shard. It keeps the files to the shard's present segments and to the parts that
 * are in use or requested, and knows what is still to be built.
 *
 * <p>Its lock is held while files are deleted, so a search reads only what is volatile.
 */
final class ShardParts {
    /** While nobody searches a shard, a new segment waits so long for its builds. Most are merged away by then. */
    private static final long UNSEARCHED_DELAY = Duration.ofSeconds(10).toNanos();

    private static final long UNSEARCHED_AFTER = Duration.ofSeconds(30).toNanos();

    final IndexShard shard;
    final ShardFolder folder;
    final Usage usage;
    final LongAdder aggregated = new LongAdder();
    final LongAdder rewritten = new LongAdder();

    private volatile Map<BytesRef, SegmentParts> segments = Map.of();

    /** The parts whose files stay, each with its id. */
    private volatile Map<Part, String> kept = Map.of();

    private volatile Set<Part> requested = Set.of();
    private volatile long lastSearched = System.nanoTime();
    private volatile long auditedAlarms;
    private volatile boolean loaded;
    private volatile boolean closed;

    /** The parts that every segment should have, each after those that it needs. */
    private Set<Part> due = Set.of();

    private final List<BuildRequest> requests = new ArrayList<>();
    private boolean outdated = true;
    private int syncedVersion;
    private int savedVersion;

    ShardParts(IndexShard shard, ShardFolder folder, Usage usage) {
        this.shard = shard;
        this.folder = folder;
        this.usage = usage;
    }

    @Nullable
    SegmentParts segment(@Nullable BytesRef id) {
        return id == null ? null : segments.get(id);
    }

    void markSearched() {
        lastSearched = System.nanoTime();
    }

    boolean isSearched() {
        return System.nanoTime() - lastSearched < UNSEARCHED_AFTER;
    }

    boolean isLoaded() {
        return loaded;
    }

    boolean isClosed() {
        return closed || shard.state() == IndexShardState.CLOSED;
    }

    boolean hasParts() {
        return !kept.isEmpty();
    }

    /** Whether an operator waits for a part. */
    boolean isRequested(Part part) {
        return requested.contains(part);
    }

    /** The name of a part's file, or null if that file is no longer wanted. */
    @Nullable
    String fileName(SegmentParts segment, Part part) {
        String id = kept.get(part);
        return id == null || isClosed() || !segment.equals(segments.get(segment.id)) ? null : segment.prefix + id;
    }

    /**
     * The shard's own reader, which hides nothing from anyone, or null if it has none. Unlike a search, this does not
     * keep an idle shard refreshing.
     */
    Engine.@Nullable Searcher unrestricted() {
        try {
            return shard.state() != IndexShardState.STARTED
                    ? null
                    : shard.tryWithEngineOrNull(engine -> engine == null ? null : engine.acquireSearcher("range_box"));
        } catch (AlreadyClosedException e) {
            return null;
        }
    }

    /** Takes over what an earlier run left in the folder. */
    synchronized void load() {
        usage.inherit(folder.load());
        savedVersion = usage.version();
        loaded = true;
    }

    /** Catches up with the shard's segments and with what is in use. */
    synchronized void sync() {
        boolean changed = outdated || usage.version() != syncedVersion;
        if (!loaded || closed || (!changed && kept.isEmpty())) {
            return;
        }
        try (Engine.Searcher searcher = unrestricted()) {
            if (searcher == null) {
                return;
            }
            if (changed) {
                listParts();
            }
            changed |= listSegments(kept.isEmpty() ? List.of() : searcher.getLeafContexts());
        }
        if (changed) {
            deleteUnwanted();
        }
        settleRequests();
    }

    private void listParts() {
        outdated = false;
        syncedVersion = usage.version();
        List<Part> asked =
                requests.stream().flatMap(request -> request.parts.stream()).toList();
        Set<Part> wanted = Needs.withNeeds(asked);
        requested = Set.copyOf(wanted);
        wanted.addAll(Needs.withNeeds(usage.current().parts().keySet()));
        due = wanted;
        Map<Part, String> ids = new HashMap<>();
        for (Set<Part> parts : List.of(due, usage.all().parts().keySet())) {
            parts.forEach(part -> ids.computeIfAbsent(part, own -> kept.containsKey(own) ? kept.get(own) : own.id()));
        }
        kept = ids;
    }

    private boolean listSegments(List<LeafReaderContext> leaves) {
        Map<BytesRef, SegmentParts> present = new HashMap<>();
        for (LeafReaderContext leaf : leaves) {
            BytesRef id = SegmentParts.idOf(leaf.reader());
            if (id != null && leaf.reader().numDocs() > 0) {
                SegmentParts known = segments.get(id);
                present.put(id, known == null ? new SegmentParts(id, leaf.reader()) : known);
            }
        }
        if (present.keySet().equals(segments.keySet())) {
            return false;
        }
        Map<BytesRef, SegmentParts> before = segments;
        segments = present;
        before.values().stream()
                .filter(segment -> !present.containsKey(segment.id))
                .forEach(segment -> segment.keepOnly(part -> false));
        return true;
    }

    private void deleteUnwanted() {
        Set<String> prefixes = new HashSet<>();
        for (SegmentParts segment : segments.values()) {
            prefixes.add(segment.prefix);
            segment.keepOnly(part -> kept.containsKey(part) && folder.has(segment.prefix + kept.get(part)));
            segment.setbacks.keySet().retainAll(due);
        }
        Set<String> ids = Set.copyOf(kept.values());
        folder.keepOnly(name -> {
            int cut = name.indexOf('-') + 1;
            return prefixes.contains(name.substring(0, cut)) && ids.contains(name.substring(cut));
        });
    }

    /** Whether something may have written to the open files since the last {@link #audit}. */
    boolean isSuspect() {
        return folder.alarms() != auditedAlarms;
    }

    /**
     * Looks again at what can be built, and lets go of the files that something else has changed or removed. The other
     * files of their segments go too, since they may have been built from the changed ones.
     */
    synchronized void audit() {
        long alarms = folder.alarms();
        List<String> touched = loaded && !closed ? folder.deleteTouched() : List.of();
        for (SegmentParts segment : segments.values()) {
            if (touched.stream().anyMatch(name -> name.startsWith(segment.prefix))) {
                deleteParts(segment);
            }
        }
        outdated |= !touched.isEmpty() || hasParts();
        auditedAlarms = alarms;
    }

    private void deleteParts(SegmentParts segment) {
        kept.values().forEach(id -> folder.delete(segment.prefix + id));
        segment.keepOnly(part -> false);
    }

    /** Deletes a segment's parts, on which a search has failed. */
    synchronized void discard(SegmentParts segment, Exception cause) {
        if (!closed && kept.keySet().stream().anyMatch(segment::has)) {
            deleteParts(segment);
            segment.damage = Setback.after(segment.damage, cause);
        }
    }

    /** Lets the builds that lacked disk be tried again at once. */
    synchronized void retryForRoom() {
        for (SegmentParts segment : segments.values()) {
            segment.mayLack |= segment.setbacks.values().removeIf(Setback::isForRoom);
        }
    }

    /** Writes down what is in use, if that has changed or if {@code always}, which keeps the heats fresh. */
    synchronized void save(boolean always) {
        if (loaded && (always || savedVersion != usage.version() || folder.needsSaving())) {
            savedVersion = usage.version();
            folder.save(usage.all());
        }
    }

    /** The segments for which something can be built now, and for which no thread is building. */
    synchronized List<SegmentParts> waiting() {
        List<SegmentParts> waiting = new ArrayList<>();
        long now = System.nanoTime();
        boolean urgent = isSearched() || !requests.isEmpty();
        for (SegmentParts segment : segments.values()) {
            if (segment.mayLack && !segment.busy && (urgent || now - segment.seen > UNSEARCHED_DELAY)) {
                segment.mayLack = next(segment) != null;
                if (segment.mayLack) {
                    waiting.add(segment);
                }
            }
        }
        return waiting;
    }

    synchronized long waitingSince(SegmentParts segment) {
        return segment.waitingSince;
    }

    synchronized void setBusy(SegmentParts segment, boolean busy) {
        segment.busy = busy;
        segment.waitingSince = System.nanoTime();
    }

    /** The part to build next for a segment, or null. */
    synchronized @Nullable Part next(SegmentParts segment) {
        long now = System.nanoTime();
        if (segment.damage != null && !segment.damage.isOver(now)) {
            return null;
        }
        for (Part part : due) {
            Setback setback = segment.setbacks.get(part);
            if (segment.lacks(part)
                    && (setback == null || setback.isOver(now))
                    && part.needs().stream().allMatch(segment::has)
                    && fileName(segment, part) != null) {
                return part;
            }
        }
        return null;
    }

    synchronized @Nullable Setback setback(SegmentParts segment, Part part) {
        return segment.setbacks.get(part);
    }

    /** Takes over a file that has been verified, unless it, or a part that it was built from, has gone meanwhile. */
    synchronized void built(SegmentParts segment, Part part, String name, PartFile file) {
        if (fileName(segment, part) != null
                && folder.has(name)
                && part.needs().stream().allMatch(segment::has)) {
            segment.add(part, file);
            settleRequests();
        } else {
            file.decRef();
            folder.delete(name);
        }
    }

    synchronized void failed(SegmentParts segment, Part part, Exception cause) {
        if (fileName(segment, part) != null) {
            segment.setbacks.put(part, Setback.after(segment.setbacks.get(part), cause));
            settleRequests();
        }
    }

    synchronized void request(BuildRequest request) {
        if (closed) {
            request.giveUp(closing());
            return;
        }
        requests.add(request);
        outdated = true;
        for (SegmentParts segment : segments.values()) {
            segment.setbacks.keySet().removeAll(request.parts);
            segment.damage = null;
        }
    }

    /** Ends a request, unless it has ended. What was built for it alone is deleted. */
    synchronized void withdraw(BuildRequest request, Exception cause) {
        if (requests.remove(request)) {
            outdated = true;
            sync();
            request.giveUp(cause);
        }
    }

    private void settleRequests() {
        for (BuildRequest request : List.copyOf(requests)) {
            // A request that has ended may have settled the others.
            if (requests.contains(request) && requested.containsAll(request.parts) && !outdated) {
                settle(request);
            }
        }
    }

    private void settle(BuildRequest request) {
        if (request.segments == null) {
            request.segments = List.copyOf(segments.values());
        }
        long lacking = 0;
        for (SegmentParts segment : request.segments) {
            for (Part part : segment.equals(segments.get(segment.id)) ? request.parts : Set.<Part>of()) {
                Setback setback = segment.setbacks.get(part);
                if (setback != null) {
                    withdraw(request, setback.cause());
                    return;
                }
                lacking += segment.lacks(part) ? 1 : 0;
            }
        }
        request.setLacking(lacking);
        if (lacking == 0) {
            requests.remove(request);
            usage.adopt(request.parts);
            outdated = true;
            sync();
            save(true);
            request.listener.onResponse(null);
        }
    }

    /** The bytes of a part in all segments. */
    long bytes(Part part) {
        String id = kept.get(part);
        return segments.values().stream()
                .mapToLong(segment -> folder.bytes(segment.prefix + id))
                .sum();
    }

    /** The statistics of the parts whose fields a user may see. */
    synchronized AutoStats stats(Predicate<String> visible) {
        sync();
        Collection<Part> parts = kept.keySet().stream()
                .filter(part -> part.fields().stream().allMatch(visible))
                .toList();
        long pending = 0;
        long blocked = 0;
        for (SegmentParts segment : segments.values()) {
            for (Part part : parts) {
                if (due.contains(part) && segment.lacks(part)) {
                    boolean held = segment.setbacks.containsKey(part)
                            || part.needs().stream().anyMatch(segment.setbacks::containsKey);
                    blocked += held ? 1 : 0;
                    pending += held ? 0 : 1;
                }
            }
        }
        Set<String> fields = parts.stream()
                .filter(part -> bytes(part) > 0)
                .flatMap(part -> part.fields().stream())
                .collect(Collectors.toSet());
        long bytes = parts.stream().mapToLong(this::bytes).sum();
        return new AutoStats(
                fields,
                bytes + (parts.size() == kept.size() ? folder.overhead() : 0),
                pending,
                blocked,
                aggregated.sum(),
                rewritten.sum());
    }

    /** Lets go of all files, which stay on disk. */
    synchronized void close() {
        save(true);
        closed = true;
        folder.close();
        segments.values().forEach(segment -> segment.keepOnly(part -> false));
        segments = Map.of();
        requests.forEach(request -> request.giveUp(closing()));
        requests.clear();
    }

    private Exception closing() {
        return new IllegalStateException(
                "the shard has closed, or has stopped matching [" + IndexPatterns.SETTING.getKey() + "]");
    }
}

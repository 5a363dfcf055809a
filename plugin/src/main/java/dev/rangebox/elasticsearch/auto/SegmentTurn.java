package dev.rangebox.elasticsearch.auto;

import dev.rangebox.elasticsearch.auto.disk.NoRoomException;
import dev.rangebox.elasticsearch.auto.disk.PartFile;
import dev.rangebox.parts.Part;
import dev.rangebox.parts.PartRefusedException;
import dev.rangebox.parts.PartWriter;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.lucene.index.LeafReaderContext;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.breaker.CircuitBreakingException;
import org.elasticsearch.index.engine.Engine;
import org.elasticsearch.logging.Level;
import org.elasticsearch.logging.LogManager;
import org.elasticsearch.logging.Logger;
import org.jspecify.annotations.Nullable;

/** One thread's turn at one segment, in which it verifies or builds the next few parts. No failure leaves it. */
record SegmentTurn(
        ShardParts shard, SegmentParts segment, Eviction eviction, CircuitBreaker breaker, Throttle throttle) {
    private static final Logger LOGGER = LogManager.getLogger(SegmentTurn.class);
    private static final long LENGTH = Duration.ofMillis(200).toNanos();

    /** A file is taken to need at least one part in so many of its guessed size. */
    private static final int GUESS_SLACK = 8;

    /** Returns false if the segment could not be read, as when it has just been merged away. */
    boolean run() {
        try (Engine.Searcher searcher = shard.unrestricted()) {
            LeafReaderContext leaf = searcher == null
                    ? null
                    : searcher.getLeafContexts().stream()
                            .filter(own -> segment.id.equals(SegmentParts.idOf(own.reader())))
                            .findAny()
                            .orElse(null);
            long start = System.nanoTime();
            while (leaf != null && System.nanoTime() - start < LENGTH) {
                Part part = shard.next(segment);
                if (part == null) {
                    break;
                }
                make(part, leaf);
            }
            return leaf != null;
        }
    }

    private void make(Part part, LeafReaderContext leaf) {
        String name = shard.fileName(segment, part);
        if (name == null) {
            return;
        }
        try {
            poll(part);
            PartFile file = shard.folder.has(name) ? verify(part, name) : null;
            if (file == null) {
                write(part, name, leaf);
                file = open(part, name);
            }
            shard.built(segment, part, name, file);
        } catch (CancellationException e) {
            LOGGER.trace("{} no longer wants [{}]", shard.shard.shardId(), name);
        } catch (IOException | RuntimeException e) {
            shard.folder.delete(name);
            report(part, e);
            shard.failed(segment, part, e);
        } catch (InternalError e) {
            // A mapped file that it was reading has been cut short.
            IOException damage = new IOException("a file that " + part + " is built from is damaged", e);
            report(part, damage);
            shard.discard(segment, damage);
            shard.failed(segment, part, damage);
        }
    }

    /** Opens a file that an earlier run wrote, or deletes it and returns null. */
    private @Nullable PartFile verify(Part part, String name) {
        try {
            return open(part, name);
        } catch (IOException | RuntimeException e) {
            LOGGER.warn("{} cannot use [{}], and builds it again: {}", shard.shard.shardId(), name, e.toString());
            shard.folder.delete(name);
            return null;
        }
    }

    private PartFile open(Part part, String name) throws IOException {
        PartFile file = shard.folder.open(name, segment.id.bytes);
        if (!file.part().part().equals(part)) {
            file.decRef();
            throw new IOException("[" + name + "] holds another part");
        }
        return file;
    }

    private void write(Part part, String name, LeafReaderContext leaf) throws IOException {
        Setback last = shard.setback(segment, part);
        long least = Math.max(
                PartWriter.diskBytes(part, segment.maxDoc) / GUESS_SLACK, last == null ? 1 : last.leastBytes());
        if (!eviction.makeRoom(shard, part, least)) {
            throw new NoRoomException(least);
        }
        ReadyParts ready = segment.acquire();
        try (SegmentSource source = new SegmentSource(shard.shard, leaf, segment.id.bytes, breaker)) {
            if (!part.needs().stream()
                    .allMatch(need -> ready != null && ready.parts().containsKey(need))) {
                throw new CancellationException();
            }
            source.reserve(PartWriter.heapBytes(part, segment.maxDoc));
            shard.folder.write(
                    name,
                    bytes -> eviction.makeRoom(shard, part, bytes),
                    out -> PartWriter.write(
                            part, source, ready == null ? Map.of() : ready.parts(), out, () -> poll(part)));
        } finally {
            if (ready != null) {
                ready.decRef();
            }
        }
    }

    private void poll(Part part) {
        BooleanSupplier wanted = () -> shard.fileName(segment, part) != null;
        throttle.rest(shard.isRequested(part) ? Throttle.REQUESTED : Throttle.BACKGROUND, wanted);
        if (!wanted.getAsBoolean()) {
            throw new CancellationException();
        }
    }

    /** Warns of a fault once. Limits that were reached are no faults, and show in the statistics. */
    private void report(Part part, Exception e) {
        boolean expected = e instanceof NoRoomException
                || e instanceof CircuitBreakingException
                || e instanceof PartRefusedException
                || shard.isClosed()
                || shard.setback(segment, part) != null;
        Supplier<String> message = () -> shard.shard.shardId() + " cannot build " + part + ", and searches without it";
        LOGGER.log(expected ? Level.DEBUG : Level.WARN, message, e);
    }
}

package dev.rangebox.elasticsearch.auto;

import dev.rangebox.parts.Part;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.elasticsearch.action.ActionListener;
import org.jspecify.annotations.Nullable;

/** An operator's request for parts on one copy of a shard. They come into use only once all of them are built. */
public final class BuildRequest {
    final Set<Part> parts;
    final ActionListener<Void> listener;
    private final Progress progress;

    /** The segments that the shard had when the request came. Null until they have been looked up. */
    @Nullable
    List<SegmentParts> segments;

    private long lacking;

    /** How many files some requests have had built, and how many they still wait for. */
    public record Progress(AtomicLong built, AtomicLong pending) {
        public Progress() {
            this(new AtomicLong(), new AtomicLong());
        }
    }

    BuildRequest(Set<Part> parts, Progress progress, ActionListener<Void> listener) {
        this.parts = parts;
        this.progress = progress;
        this.listener = listener;
    }

    void setLacking(long files) {
        progress.built.addAndGet(Math.max(0, lacking - files));
        progress.pending.addAndGet(files - lacking);
        lacking = files;
    }

    void giveUp(Exception cause) {
        progress.pending.addAndGet(-lacking);
        listener.onFailure(cause);
    }
}

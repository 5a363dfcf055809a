package dev.rangebox.elasticsearch.filter;

import dev.rangebox.elasticsearch.auto.AutoShard;
import dev.rangebox.parts.Part;
import dev.rangebox.parts.PointsReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.WeakReference;
import java.util.List;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.MultiReader;
import org.jspecify.annotations.Nullable;

/** The tree or the grid of an automatic box, as one search has it. Two are equal if they name the same part. */
public final class AutoPoints {
    /** The name of every automatic box, and the field under which a {@link #view} has its points. */
    public static final String NAME = "_auto";

    private final Part.Points part;

    /** Weak, because the query cache keeps queries long after their search. */
    private final WeakReference<AutoShard> shard;

    public AutoPoints(Part.Points part, AutoShard shard) {
        this.part = part;
        this.shard = new WeakReference<>(shard);
    }

    /** A segment with the points as a field, if they are ready. */
    LeafReader view(LeafReader segment) {
        AutoShard boxes = shard.get();
        return new PointsReader(
                segment,
                NAME,
                boxes == null ? null : boxes.ready(segment.getContext()).get(part));
    }

    /** The same for all segments of a reader, each with the number and the first document that it has there. */
    List<LeafReaderContext> view(List<LeafReaderContext> segments) throws IOException {
        // A reader that would close its parts takes no reference to them, so it need not be closed itself.
        return new MultiReader(
                        segments.stream().map(segment -> view(segment.reader())).toArray(LeafReader[]::new))
                .leaves();
    }

    /**
     * Tells whether a failure to read a segment's points shows that their file has changed since it was verified. If
     * so, the file is given up, and later views lack it.
     */
    public boolean discardsAfter(Exception failure, LeafReaderContext segment) {
        Exception cause = failure instanceof UncheckedIOException unchecked ? unchecked.getCause() : failure;
        AutoShard boxes = shard.get();
        if (boxes == null
                || !(cause instanceof CorruptIndexException
                        || cause instanceof IndexOutOfBoundsException
                        || cause instanceof ArithmeticException)) {
            return false;
        }
        boxes.damaged(segment);
        return true;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AutoPoints that && part.equals(that.part);
    }

    @Override
    public int hashCode() {
        return part.hashCode();
    }
}

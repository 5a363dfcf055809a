package dev.rangebox.parts;

import dev.rangebox.deletions.DeletionKeeper;
import dev.rangebox.deletions.DeletionKind;
import dev.rangebox.deletions.DeletionSeries;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.FilterLeafReader;
import org.apache.lucene.index.LeafReader;
import org.jspecify.annotations.Nullable;

/**
 * A user's view of a segment, with a {@link Part.Points} as one more box field. So all that searches a mapped box
 * searches this one too, under that user's live documents. The caller checks that the user may see the fields which it
 * asks about. It holds nothing of its own, and is never closed.
 */
public final class PointsReader extends FilterLeafReader implements DeletionKeeper {
    private final String field;
    private final @Nullable OpenPart part;

    /** The segment with a part's points under the name {@code field}, which has no values if there is no part. */
    public PointsReader(LeafReader usersReader, String field, @Nullable OpenPart part) {
        super(usersReader);
        this.field = field;
        this.part = part != null && part.points().maxDoc() == usersReader.maxDoc() ? part : null;
    }

    @Override
    public @Nullable BinaryDocValues getBinaryDocValues(String name) throws IOException {
        if (!name.equals(field)) {
            return in.getBinaryDocValues(name);
        }
        return part == null ? null : part.points().field().values();
    }

    @Override
    public <T> @Nullable List<T> deleted(DeletionKind<T> kind, double patience) throws IOException {
        OpenPart points = Objects.requireNonNull(part);
        DeletionSeries<T> series = points.deleted(kind::bytes);
        return series == null
                ? null
                : series.get(this, () -> new RetainingBuilder<>(List.of(points), kind.builder(this, field)), patience);
    }

    @Override
    public @Nullable CacheHelper getCoreCacheHelper() {
        return in.getCoreCacheHelper();
    }

    @Override
    public @Nullable CacheHelper getReaderCacheHelper() {
        return in.getReaderCacheHelper();
    }
}

package dev.rangebox.format;

import java.util.List;
import java.util.Set;
import org.apache.lucene.codecs.DocValuesFormat;

/**
 * Lucene's default codec, with {@link RangeBoxDocValuesFormat} for the named fields. It keeps the default codec's
 * name, so a reader needs only this library on its class path.
 */
public final class RangeBoxCodec extends DefaultCodec {
    private final DocValuesFormat format;
    private final Set<String> boxFields;

    /** A codec that writes the structures of a profile for each of the given fields. */
    public RangeBoxCodec(Profile profile, String... boxFields) {
        this.format = new RangeBoxDocValuesFormat(profile);
        this.boxFields = Set.copyOf(List.of(boxFields));
    }

    @Override
    public DocValuesFormat getDocValuesFormatForField(String field) {
        return boxFields.contains(field) ? format : super.getDocValuesFormatForField(field);
    }
}

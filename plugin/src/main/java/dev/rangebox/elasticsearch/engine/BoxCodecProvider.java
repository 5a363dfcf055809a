package dev.rangebox.elasticsearch.engine;

import dev.rangebox.elasticsearch.mapper.PointFields;
import dev.rangebox.elasticsearch.mapper.RangeBoxFieldType;
import dev.rangebox.format.Profile;
import dev.rangebox.format.RangeBoxDocValuesFormat;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.lucene.codecs.Codec;
import org.apache.lucene.codecs.DocValuesFormat;
import org.apache.lucene.codecs.FilterCodec;
import org.apache.lucene.codecs.perfield.PerFieldDocValuesFormat;
import org.elasticsearch.index.codec.CodecProvider;
import org.elasticsearch.index.codec.perfield.XPerFieldDocValuesFormat;
import org.elasticsearch.index.mapper.MapperService;

/**
 * Wraps Elasticsearch's codecs so that box fields, and only those, go to the range-box format.
 *
 * <p>A wrapper keeps its codec's name. The codec of that name reads the segment back, and finds each field's format by
 * the name stored with the field, so the wrapper must be of the same per-field kind as the one it replaces.
 */
final class BoxCodecProvider implements CodecProvider {

    private final CodecProvider codecs;
    private final MapperService mappers;
    private final Map<Profile, DocValuesFormat> formats = new EnumMap<>(Profile.class);

    BoxCodecProvider(CodecProvider codecs, MapperService mappers) {
        this.codecs = codecs;
        this.mappers = mappers;
        for (Profile profile : Profile.values()) {
            formats.put(profile, new RangeBoxDocValuesFormat(profile));
        }
    }

    @Override
    public String[] availableCodecs() {
        return codecs.availableCodecs();
    }

    @Override
    public Codec codec(String name) {
        Codec codec = codecs.codec(name);
        DocValuesFormat docValues = route(codec.docValuesFormat());
        return new FilterCodec(codec.getName(), codec) {
            @Override
            public DocValuesFormat docValuesFormat() {
                return docValues;
            }
        };
    }

    private DocValuesFormat route(DocValuesFormat base) {
        if (base instanceof PerFieldDocValuesFormat perField) {
            return new PerFieldDocValuesFormat() {
                @Override
                public DocValuesFormat getDocValuesFormatForField(String field) {
                    return formatOf(field, perField::getDocValuesFormatForField);
                }
            };
        }
        if (base instanceof XPerFieldDocValuesFormat perField) {
            return new XPerFieldDocValuesFormat() {
                @Override
                public DocValuesFormat getDocValuesFormatForField(String field) {
                    return formatOf(field, perField::getDocValuesFormatForField);
                }
            };
        }
        // A codec with one format for all fields could not read ours back. Queries do without the structure.
        return base;
    }

    /** Reads the mapping at each flush and merge, so that both follow a new box or a changed profile. */
    private DocValuesFormat formatOf(String field, Function<String, DocValuesFormat> otherwise) {
        RangeBoxFieldType box = PointFields.boxOf(field, mappers.mappingLookup());
        return box == null
                ? otherwise.apply(field)
                : Objects.requireNonNull(formats.get(box.definition().profile()));
    }
}

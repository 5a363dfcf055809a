package dev.rangebox.elasticsearch;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.LongField;
import org.apache.lucene.search.Query;
import org.elasticsearch.common.lucene.BytesRefs;
import org.elasticsearch.index.mapper.DocumentParserContext;
import org.elasticsearch.index.mapper.FieldMapper;
import org.elasticsearch.index.mapper.IndexType;
import org.elasticsearch.index.mapper.Mapper;
import org.elasticsearch.index.mapper.MapperBuilderContext;
import org.elasticsearch.index.mapper.NumberFieldMapper.NumberType;
import org.elasticsearch.index.mapper.SimpleMappedFieldType;
import org.elasticsearch.index.mapper.ValueFetcher;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.plugins.MapperPlugin;
import org.elasticsearch.plugins.Plugin;

/**
 * Stands in for the modules behind {@code scaled_float} and {@code unsigned_long}, which are not published. As they do,
 * it indexes a transformed long and asks for a range of those, from classes that the plugin does not know.
 */
public final class StandInTypes extends Plugin implements MapperPlugin {

    private record Encoding(String type, UnaryOperator<BigDecimal> transform) {
        Long key(Object value) {
            return value == null
                    ? null
                    : transform
                            .apply(new BigDecimal(BytesRefs.toString(value)))
                            .setScale(0, RoundingMode.HALF_UP)
                            .longValueExact();
        }
    }

    @Override
    public Map<String, Mapper.TypeParser> getMappers() {
        Encoding scaled = new Encoding("scaled_float", value -> value.movePointRight(2));
        Encoding unsigned = new Encoding("unsigned_long", value -> value.add(BigDecimal.valueOf(Long.MIN_VALUE)));
        return Map.of(
                scaled.type, new FieldMapper.TypeParser((name, context) -> new StandInBuilder(name, scaled)),
                unsigned.type, new FieldMapper.TypeParser((name, context) -> new StandInBuilder(name, unsigned)));
    }

    private static final class StandInBuilder extends FieldMapper.Builder {
        private final Encoding encoding;

        StandInBuilder(String name, Encoding encoding) {
            super(name);
            this.encoding = encoding;
        }

        @Override
        protected FieldMapper.Parameter<?>[] getParameters() {
            return new FieldMapper.Parameter<?>[0];
        }

        @Override
        public String contentType() {
            return encoding.type;
        }

        @Override
        public FieldMapper build(MapperBuilderContext context) {
            StandInType type = new StandInType(context.buildFullName(leafName()), encoding);
            return new FieldMapper(leafName(), type, builderParams(this, context)) {
                @Override
                protected void parseCreateField(DocumentParserContext document) throws IOException {
                    Long key = encoding.key(document.parser().textOrNull());
                    if (key != null) {
                        document.doc().add(new LongField(fullPath(), key, Field.Store.NO));
                    }
                }

                @Override
                public FieldMapper.Builder getMergeBuilder() {
                    return new StandInBuilder(leafName(), encoding);
                }

                @Override
                protected String contentType() {
                    return encoding.type;
                }
            };
        }
    }

    private static final class StandInType extends SimpleMappedFieldType {
        private final Encoding encoding;

        StandInType(String name, Encoding encoding) {
            super(name, IndexType.points(true, true), false, Map.of());
            this.encoding = encoding;
        }

        @Override
        public String typeName() {
            return encoding.type;
        }

        @Override
        public ValueFetcher valueFetcher(SearchExecutionContext context, String format) {
            return ValueFetcher.EMPTY;
        }

        @Override
        public Query termQuery(Object value, SearchExecutionContext context) {
            return rangeQuery(value, value, true, true, context);
        }

        @Override
        protected Query rangeQuery(
                Object from, Object to, boolean withFrom, boolean withTo, SearchExecutionContext context) {
            return NumberType.LONG.rangeQuery(
                    name(), encoding.key(from), encoding.key(to), withFrom, withTo, true, context, true);
        }
    }
}

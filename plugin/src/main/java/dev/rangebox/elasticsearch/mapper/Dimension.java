package dev.rangebox.elasticsearch.mapper;

import dev.rangebox.aggregate.Encoding;
import dev.rangebox.fields.FieldKeys;
import java.io.IOException;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.IndexableFieldType;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.util.BytesRef;
import org.elasticsearch.index.mapper.BooleanFieldMapper;

/**
 * A field that a box indexes: a dimension, or a metric.
 *
 * <p>Its keys or terms are the very ones that the field hands to Lucene, as doc values or else for its index. So the
 * field's own options have been applied, and keys sort as signed longs for every supported type.
 *
 * @param name the field's full path, even if the box names it by an alias
 * @param axis its first axis in the box, or a metric's column
 * @param type the name of its type in the mapping
 * @param docValues whether it has numeric or sorted doc values
 * @param scripted whether an index-time script computes it
 * @param partOfId whether Elasticsearch also writes it to nested documents and deletion markers, to rebuild their ids
 */
public record Dimension(
        String name, int axis, Kind kind, String type, boolean docValues, boolean scripted, boolean partOfId) {

    /** What the values on a dimension's axes are. */
    public enum Kind {
        /** A number, a date or a boolean. */
        NUMBER,
        /** A {@code geo_point}, which takes two axes: latitude, then longitude. */
        PLACE,
        /** A keyword or an address. */
        TERMS,
        /** There are none: the field is not mapped yet or, in an inert box, is one that a box cannot take. */
        ABSENT;

        static Kind of(String type) {
            return switch (type) {
                case "geo_point" -> PLACE;
                case "keyword", "ip" -> TERMS;
                default -> NUMBER;
            };
        }
    }

    static Dimension absent(String name, int axis) {
        return new Dimension(name, axis, Kind.ABSENT, "", true, false, false);
    }

    Dimension onAxis(int other) {
        return new Dimension(name, other, kind, type, docValues, scripted, partOfId);
    }

    /** Whether it is a {@code geo_point}. */
    public boolean geo() {
        return kind == Kind.PLACE;
    }

    public boolean isBoolean() {
        return type.equals("boolean");
    }

    public boolean isDate() {
        return type.equals("date") || type.equals("date_nanos");
    }

    /** Whether it names categories, which the range structures are no use for. */
    public boolean isCategory() {
        return kind == Kind.TERMS || isBoolean();
    }

    /** How its keys stand for numbers. */
    public Encoding encoding() {
        return switch (type) {
            case "double" -> Encoding.DOUBLE;
            case "float" -> Encoding.FLOAT;
            case "half_float" -> Encoding.HALF_FLOAT;
            default -> Encoding.LONG;
        };
    }

    /** How many axes it takes. */
    public int axes() {
        return geo() ? 2 : 1;
    }

    /** A bit for each of its columns. */
    public int columnBits() {
        return ((1 << axes()) - 1) << axis;
    }

    /** Whether {@code field} holds one of this dimension's values. A value may come as several Lucene fields. */
    boolean isValue(IndexableField field) {
        if (kind == Kind.ABSENT || !name.equals(field.name())) {
            return false;
        }
        IndexableFieldType form = field.fieldType();
        return docValues
                ? form.docValuesType() != DocValuesType.NONE
                : form.pointDimensionCount() > 0 || form.indexOptions() != IndexOptions.NONE;
    }

    /** Adds the value in {@code field} to a document's. */
    void addValue(IndexableField field, BoxValueBuilder value) {
        if (kind == Kind.TERMS) {
            value.add(axis, field.binaryValue());
        } else if (docValues) {
            addDocValue(field.numericValue().longValue(), value);
        } else if (isBoolean()) {
            BytesRef term = field.binaryValue() != null ? field.binaryValue() : new BytesRef(field.stringValue());
            value.add(axis, term.equals(BooleanFieldMapper.Values.TRUE) ? 1 : 0);
        } else {
            BytesRef packed = field.binaryValue();
            int width = packed.length / axes();
            for (int part = 0; part < axes(); part++) {
                value.add(axis + part, FieldKeys.decode(packed.bytes, packed.offset + part * width, width));
            }
        }
    }

    /** Adds one of its doc values to a document's. A place has its latitude in the upper half. */
    void addDocValue(long key, BoxValueBuilder value) {
        if (geo()) {
            int longitude = (int) key;
            value.add(axis, key >> Integer.SIZE);
            value.add(axis + 1, longitude);
        } else {
            value.add(axis, key);
        }
    }

    /** How many documents of a segment, deleted or not, have the field, or an upper bound. */
    public long mostDocuments(LeafReader segment) throws IOException {
        long documents = FieldKeys.mostDocuments(segment, name);
        return partOfId ? Math.min(documents, RootDocuments.count(segment)) : documents;
    }
}

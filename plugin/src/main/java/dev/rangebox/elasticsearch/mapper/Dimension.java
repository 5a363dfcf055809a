package dev.rangebox.elasticsearch.mapper;

import dev.rangebox.fields.FieldKeys;
import dev.rangebox.search.RangeBoxField;
import java.io.IOException;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.util.BytesRef;

/**
 * A field that a box indexes.
 *
 * <p>Its keys are the very numbers that the field hands to Lucene, as doc values or else as points. Both sort as signed
 * longs for every supported type, so nothing here knows one type from another.
 *
 * @param name the field's full path, even if the box names it by an alias
 * @param axis its first axis in the box
 * @param docValues whether it has doc values
 * @param scripted whether an index-time script computes it
 * @param partOfId whether Elasticsearch also writes it to nested documents and deletion markers, to rebuild their ids
 */
public record Dimension(String name, int axis, Kind kind, boolean docValues, boolean scripted, boolean partOfId) {

    /** What the keys on a dimension's axes are. */
    public enum Kind {
        NUMBER,
        /** A {@code geo_point}, which takes two axes: latitude, then longitude. */
        PLACE,
        /** There are none: the field is not mapped yet or, in an inert box, is one that a box cannot take. */
        ABSENT
    }

    static Dimension absent(String name, int axis) {
        return new Dimension(name, axis, Kind.ABSENT, true, false, false);
    }

    Dimension onAxis(int other) {
        return new Dimension(name, other, kind, docValues, scripted, partOfId);
    }

    /** Whether it is a {@code geo_point}. */
    public boolean geo() {
        return kind == Kind.PLACE;
    }

    /** How many axes it takes. */
    public int axes() {
        return geo() ? 2 : 1;
    }

    /** Whether {@code field} holds one of this dimension's values. A value may come as several Lucene fields. */
    boolean isValue(IndexableField field) {
        if (kind == Kind.ABSENT || !name.equals(field.name())) {
            return false;
        }
        return docValues
                ? field.fieldType().docValuesType() != DocValuesType.NONE
                : field.fieldType().pointDimensionCount() > 0;
    }

    /** Adds the value in {@code field} to a document's point. */
    void addValue(IndexableField field, RangeBoxField.Builder point) {
        if (docValues) {
            addDocValue(field.numericValue().longValue(), point);
            return;
        }
        BytesRef packed = field.binaryValue();
        int width = packed.length / axes();
        long key = FieldKeys.decode(packed.bytes, packed.offset, width);
        if (geo()) {
            point.addPair(axis, key, FieldKeys.decode(packed.bytes, packed.offset + width, width));
        } else {
            point.add(axis, key);
        }
    }

    /** Adds one of its doc values to a document's point. A place has its latitude in the upper half. */
    void addDocValue(long value, RangeBoxField.Builder point) {
        if (geo()) {
            int longitude = (int) value;
            point.addPair(axis, value >> Integer.SIZE, longitude);
        } else {
            point.add(axis, value);
        }
    }

    /** How many documents of a segment, deleted or not, have the field, or an upper bound. */
    public long mostDocuments(LeafReader segment) throws IOException {
        long documents = FieldKeys.mostDocuments(segment, name);
        return partOfId ? Math.min(documents, RootDocuments.count(segment)) : documents;
    }
}

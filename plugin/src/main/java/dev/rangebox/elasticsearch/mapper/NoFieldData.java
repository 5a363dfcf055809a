package dev.rangebox.elasticsearch.mapper;

import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.SortField;
import org.elasticsearch.common.util.BigArrays;
import org.elasticsearch.index.fielddata.FieldData;
import org.elasticsearch.index.fielddata.IndexFieldData;
import org.elasticsearch.index.fielddata.IndexFieldData.XFieldComparatorSource.Nested;
import org.elasticsearch.index.fielddata.LeafFieldData;
import org.elasticsearch.index.fielddata.SortedBinaryDocValues;
import org.elasticsearch.script.field.DocValuesScriptFieldFactory;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.MultiValueMode;
import org.elasticsearch.search.aggregations.support.ValuesSourceType;
import org.elasticsearch.search.sort.BucketedSort;
import org.elasticsearch.search.sort.SortOrder;
import org.jspecify.annotations.Nullable;

/**
 * The field data of a box. A pattern in {@code docvalue_fields} that covers the box fetches no value from it. Sorts,
 * aggregations and scripts can only mean it by name, and are refused.
 */
record NoFieldData(String box) implements IndexFieldData<NoFieldData>, LeafFieldData {

    private IllegalArgumentException refusal() {
        return new IllegalArgumentException("Fielddata is not supported on field [" + box + "] of type [range_box]");
    }

    @Override
    public String getFieldName() {
        return box;
    }

    @Override
    public NoFieldData load(LeafReaderContext segment) {
        return this;
    }

    @Override
    public NoFieldData loadDirect(LeafReaderContext segment) {
        return this;
    }

    @Override
    public SortedBinaryDocValues getBytesValues() {
        return FieldData.emptySortedBinary();
    }

    @Override
    public long ramBytesUsed() {
        return 0;
    }

    @Override
    public ValuesSourceType getValuesSourceType() {
        throw refusal();
    }

    @Override
    public DocValuesScriptFieldFactory getScriptFieldFactory(String name) {
        throw refusal();
    }

    @Override
    public SortField sortField(@Nullable Object missing, MultiValueMode mode, Nested nested, boolean reverse) {
        throw refusal();
    }

    @Override
    public BucketedSort newBucketedSort(
            BigArrays arrays,
            @Nullable Object missing,
            MultiValueMode mode,
            Nested nested,
            SortOrder order,
            DocValueFormat format,
            int bucketSize,
            BucketedSort.ExtraData extra) {
        throw refusal();
    }
}

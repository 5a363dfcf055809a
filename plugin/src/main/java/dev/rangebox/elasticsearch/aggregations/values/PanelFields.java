package dev.rangebox.elasticsearch.aggregations.values;

import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.elasticsearch.host.AggregationParameters;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.table.BoxView;
import dev.rangebox.summary.Criterion;
import java.io.IOException;
import java.time.ZoneId;
import java.util.Map;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.Terms;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.elasticsearch.search.aggregations.support.CoreValuesSourceType;
import org.elasticsearch.search.aggregations.support.ValuesSource;
import org.elasticsearch.search.aggregations.support.ValuesSourceAggregationBuilder;
import org.elasticsearch.search.aggregations.support.ValuesSourceConfig;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/** Finds the fields of a request's aggregations in one box. */
public final class PanelFields {
    // What planning takes: for an aggregation, and for each bucket that a request lists.
    private static final double AGGREGATION_NANOS = 4000;
    private static final long AGGREGATION_BYTES = 1500;
    private static final double BUCKET_NANOS = 400;
    private static final long BUCKET_BYTES = 200;

    public final AggregationContext context;
    private final BoxView box;

    public PanelFields(AggregationContext context, BoxView box) {
        this.context = context;
        this.box = box;
    }

    public SearchContext search() {
        return box.search();
    }

    public IndexReader reader() {
        return context.searcher().getIndexReader();
    }

    public void payForAggregation() {
        box.budget().spend(AGGREGATION_NANOS);
        box.budget().reserve(AGGREGATION_BYTES);
    }

    /** Pays for so many ranges, filters or terms that are listed beforehand. */
    public void payForBuckets(long buckets) {
        box.budget().spend(BUCKET_NANOS * (double) buckets);
        box.budget().reserve(BUCKET_BYTES * buckets);
    }

    /** Whether an aggregation's field is not mapped, and nothing stands in for its values. */
    public boolean hasNoValues(ValuesSourceAggregationBuilder<?> request) throws IOException {
        return request.field() != null && !isMapped(request.field()) && hasNoValues(AggregationParameters.of(request));
    }

    /** The same for the parameters of a part of an aggregation. */
    public boolean hasNoValues(Map<?, ?> parameters) {
        return parameters.get("field") instanceof String name
                && !isMapped(name)
                && !parameters.containsKey("missing")
                && !parameters.containsKey("script");
    }

    private boolean isMapped(String name) {
        return context.getFieldType(name) != null;
    }

    /** The field that an aggregation buckets by. */
    public PanelField dimension(ValuesSourceAggregationBuilder<?> request) throws IOException {
        return field(request, false);
    }

    /** The field that an aggregation only metrics. */
    public PanelField measured(ValuesSourceAggregationBuilder<?> request) throws IOException {
        return field(request, true);
    }

    private PanelField field(ValuesSourceAggregationBuilder<?> request, boolean measured) throws IOException {
        return field(
                request.getName(),
                request.script() == null ? request.field() : null,
                measured,
                AggregationParameters.of(request),
                request.timeZone());
    }

    /**
     * The field of any part of an aggregation.
     *
     * @param owner the name of that part
     * @param name that of the field, or null if a script gives the values
     * @param parameters those of the part, among which {@code missing} and {@code format} apply to the field
     */
    public PanelField field(
            String owner, @Nullable String name, boolean measured, Map<?, ?> parameters, @Nullable ZoneId zone) {
        if (name == null) {
            throw new Declined("[" + owner + "] runs a [script]");
        }
        Dimension column = box.column(name, measured);
        if (column.isDate() && parameters.get("missing") instanceof String time && time.startsWith("now")) {
            throw new Declined("the [missing] of [" + owner + "] depends on [now]");
        }
        String format = (String) parameters.get("format");
        ValuesSourceConfig config = ValuesSourceConfig.resolve(
                context, null, name, null, parameters.get("missing"), zone, format, CoreValuesSourceType.NUMERIC);
        if (!(config.valueSourceType() instanceof CoreValuesSourceType)) {
            throw new Declined("[" + name + "] is a time series "
                    + config.valueSourceType().typeName());
        }
        return new PanelField(column, config, parameters, box.search().request()::nowInMillis);
    }

    public Criterion criterion(QueryBuilder query) throws IOException {
        return box.criterion(query);
    }

    /** Two keys that enclose those that the shard holds in a field. Empty if it holds none. */
    public long[] extremeKeys(PanelField field) throws IOException {
        return box.extremeKeys(field.column());
    }

    /** No number that an aggregation sees in a field is further from zero, not even its {@code missing}. */
    public double greatestSize(PanelField field) throws IOException {
        Number missing = field.missingNumber();
        double size = missing == null ? 0 : Math.abs(missing.doubleValue());
        for (long key : extremeKeys(field)) {
            size = Math.max(size, Math.abs(field.toDouble(key)));
        }
        return size;
    }

    public boolean keepsRepeatedTerms() {
        return box.keepsRepeatedTerms();
    }

    public boolean mayHold(PanelField field, long key) throws IOException {
        return box.mayHold(field.column(), key);
    }

    /** Whether a document may have several values in a field. */
    public boolean mayHaveSeveral(PanelField field) throws IOException {
        return box.mayHaveSeveral(field.column());
    }

    /** The most terms that one segment has in a field, or -1 if the field has no ordinals. */
    public long mostTerms(PanelField field) throws IOException {
        if (!(field.config().getValuesSource() instanceof ValuesSource.Bytes.WithOrdinals terms)) {
            return -1;
        }
        long most = 0;
        for (LeafReaderContext leaf : reader().leaves()) {
            most = Math.max(most, terms.ordinalsValues(leaf).getValueCount());
        }
        return most;
    }

    /** Whether a field has ordinals and an index, and no segment has more than so many terms in it. */
    public boolean hasFewIndexedTerms(PanelField field, int most) throws IOException {
        boolean few = field.config().hasOrdinals() && Release.alignsWithIndex(field.config());
        // Opening the doc values of long terms would take megabytes.
        for (LeafReaderContext leaf : reader().leaves()) {
            few = few && Terms.getTerms(leaf.reader(), field.column().name()).size() <= most;
        }
        return few;
    }

    /** Where a negative zero falls depends on how Elasticsearch happens to run the aggregation. */
    public void checkNoNegativeZero(PanelField field) throws IOException {
        if (field.isFloating() && mayHold(field, PanelField.NEGATIVE_ZERO)) {
            throw new Declined("[" + field.column().name() + "] may hold a negative zero");
        }
    }
}

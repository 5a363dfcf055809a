package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.host.AggregationParameters;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.table.BoxView;
import dev.rangebox.summary.Criterion;
import java.io.IOException;
import java.util.Map;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.elasticsearch.search.aggregations.support.CoreValuesSourceType;
import org.elasticsearch.search.aggregations.support.ValuesSource;
import org.elasticsearch.search.aggregations.support.ValuesSourceAggregationBuilder;
import org.elasticsearch.search.aggregations.support.ValuesSourceConfig;

/** Finds the fields of a request's aggregations in one box. */
final class PanelFields {
    // What planning takes: for an aggregation, and for each bucket that a request lists.
    private static final double AGGREGATION_NANOS = 4000;
    private static final long AGGREGATION_BYTES = 1500;
    private static final double BUCKET_NANOS = 400;
    private static final long BUCKET_BYTES = 200;

    final AggregationContext context;
    private final BoxView box;

    PanelFields(AggregationContext context, BoxView box) {
        this.context = context;
        this.box = box;
    }

    IndexReader reader() {
        return context.searcher().getIndexReader();
    }

    void payForAggregation() {
        box.budget().spend(AGGREGATION_NANOS);
        box.budget().reserve(AGGREGATION_BYTES);
    }

    /** Pays for so many ranges, filters or terms that are listed beforehand. */
    void payForBuckets(long buckets) {
        box.budget().spend(BUCKET_NANOS * (double) buckets);
        box.budget().reserve(BUCKET_BYTES * buckets);
    }

    /** Whether an aggregation's field is not mapped, and nothing stands in for its values. */
    boolean hasNoValues(ValuesSourceAggregationBuilder<?> request) throws IOException {
        return request.script() == null
                && request.field() != null
                && context.getFieldType(request.field()) == null
                && !AggregationParameters.of(request).containsKey("missing");
    }

    /** The field that an aggregation buckets by. */
    PanelField dimension(ValuesSourceAggregationBuilder<?> request) throws IOException {
        return field(request, false);
    }

    /** The field that an aggregation only metrics. */
    PanelField measured(ValuesSourceAggregationBuilder<?> request) throws IOException {
        return field(request, true);
    }

    private PanelField field(ValuesSourceAggregationBuilder<?> request, boolean measured) throws IOException {
        if (request.script() != null || request.field() == null) {
            throw new Declined("[" + request.getName() + "] runs a [script]");
        }
        Dimension column = box.column(request.field(), measured);
        Map<String, Object> parameters = AggregationParameters.of(request);
        if (column.isDate() && parameters.get("missing") instanceof String time && time.startsWith("now")) {
            throw new Declined("the [missing] of [" + request.getName() + "] depends on [now]");
        }
        ValuesSourceConfig config = ValuesSourceConfig.resolve(
                context,
                request.userValueTypeHint(),
                request.field(),
                null,
                parameters.get("missing"),
                request.timeZone(),
                request.format(),
                CoreValuesSourceType.NUMERIC);
        if (!(config.valueSourceType() instanceof CoreValuesSourceType)) {
            throw new Declined("[" + request.field() + "] is a time series "
                    + config.valueSourceType().typeName());
        }
        return new PanelField(column, config, parameters, box.search().request()::nowInMillis);
    }

    Criterion criterion(QueryBuilder query) throws IOException {
        return box.criterion(query);
    }

    /** Two keys that enclose those that the shard holds in a field. Empty if it holds none. */
    long[] extremeKeys(PanelField field) throws IOException {
        return box.extremeKeys(field.column());
    }

    /** Whether a document may have several values in a field. */
    boolean mayHaveSeveral(PanelField field) throws IOException {
        return box.mayHaveSeveral(field.column());
    }

    /** The most terms that one segment has in a field, or the greatest long if the field has no ordinals. */
    long mostTerms(PanelField field) throws IOException {
        if (!(field.config().getValuesSource() instanceof ValuesSource.Bytes.WithOrdinals terms)) {
            return Long.MAX_VALUE;
        }
        long most = 0;
        for (LeafReaderContext leaf : reader().leaves()) {
            most = Math.max(most, terms.ordinalsValues(leaf).getValueCount());
        }
        return most;
    }

    /** Where a negative zero falls depends on how Elasticsearch happens to run the aggregation. */
    void checkNoNegativeZero(PanelField field) throws IOException {
        if (field.isFloating() && box.mayHold(field.column(), PanelField.NEGATIVE_ZERO)) {
            throw new Declined("[" + field.column().name() + "] may hold a negative zero");
        }
    }
}

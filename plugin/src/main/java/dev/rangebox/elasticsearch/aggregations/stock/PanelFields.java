package dev.rangebox.elasticsearch.aggregations.stock;

import dev.rangebox.aggregate.BoxSegment;
import dev.rangebox.aggregate.Filter;
import dev.rangebox.elasticsearch.host.AggregationParameters;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.table.TableSearch;
import java.io.IOException;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.LongStream;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.elasticsearch.search.aggregations.support.CoreValuesSourceType;
import org.elasticsearch.search.aggregations.support.ValuesSourceAggregationBuilder;
import org.elasticsearch.search.aggregations.support.ValuesSourceConfig;

/** Finds the fields of a request's aggregations in one box. */
final class PanelFields {
    final AggregationContext context;
    private final TableSearch box;

    PanelFields(AggregationContext context, TableSearch box) {
        this.context = context;
        this.box = box;
    }

    /** The field that an aggregation buckets by, or takes the distinct values of. */
    PanelField dimension(ValuesSourceAggregationBuilder<?> request) throws IOException {
        return field(request, false);
    }

    /** The field that an aggregation only measures. */
    PanelField measured(ValuesSourceAggregationBuilder<?> request) throws IOException {
        return field(request, true);
    }

    private PanelField field(ValuesSourceAggregationBuilder<?> request, boolean measured) throws IOException {
        if (request.script() != null || request.field() == null) {
            throw new Declined("[" + request.getName() + "] runs a [script]");
        }
        Dimension column = box.fields().column(request.field(), measured);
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
        return new PanelField(column, config, parameters, box::nowInMillis);
    }

    Filter filter(QueryBuilder query) throws IOException {
        return box.filter(query);
    }

    /** The least and the greatest key that the box holds in a field. Empty if it holds none. */
    long[] extremeKeys(PanelField field) throws IOException {
        LongSummaryStatistics keys = new LongSummaryStatistics();
        for (BoxSegment segment : box.segments()) {
            LongStream.of(segment.extremeKeys(field.axis())).forEach(keys);
        }
        return keys.getCount() == 0 ? new long[0] : new long[] {keys.getMin(), keys.getMax()};
    }

    /** Whether the box holds a document with several values in a field. */
    boolean mayHaveSeveral(PanelField field) throws IOException {
        for (BoxSegment segment : box.segments()) {
            if (segment.hasStructure() && segment.mayHaveSeveral(field.axis())) {
                return true;
            }
        }
        return false;
    }

    /** Where a negative zero falls depends on how Elasticsearch happens to run the aggregation. */
    void checkNoNegativeZero(PanelField field) throws IOException {
        if (field.isFloating() && box.mayHold(field.column(), PanelField.NEGATIVE_ZERO)) {
            throw new Declined("[" + field.column().name() + "] may hold a negative zero");
        }
    }
}

package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.batch.Method;
import dev.rangebox.offline.OfflineSpec;
import dev.rangebox.offline.Operation;
import dev.rangebox.offline.Side;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.elasticsearch.index.query.AbstractQueryBuilder;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.xcontent.ContextParser;
import org.elasticsearch.xcontent.ObjectParser;
import org.elasticsearch.xcontent.ParseField;
import org.elasticsearch.xcontent.XContentParser;
import org.jspecify.annotations.Nullable;

/** Reads the body of one kind of aggregation, and refuses the keys that it does not take. */
final class OfflineAggregationParser {
    private static final int DEFAULT_SIZE = 100;
    private static final long DEFAULT_MAX_PAIRS = 10_000_000;

    private static final class Draft {
        List<String> first = List.of();
        List<String> max = List.of();

        @Nullable
        QueryBuilder left;

        @Nullable
        QueryBuilder right;

        int size = DEFAULT_SIZE;
        long maxPairs = DEFAULT_MAX_PAIRS;
        String method = OfflineParameters.nameOf(Method.AUTO);

        @Nullable
        String unpaired;
    }

    private final Operation operation;
    private final ObjectParser<Draft, Operation> parser;

    OfflineAggregationParser(Operation operation) {
        this.operation = operation;
        parser = new ObjectParser<>(operation.type(), Draft::new);
        String first = operation.takesMinAndMax() ? OfflineParameters.MIN : OfflineParameters.FIELDS;
        parser.declareStringArray((draft, names) -> draft.first = names, new ParseField(first));
        if (operation.takesMinAndMax()) {
            parser.declareStringArray((draft, names) -> draft.max = names, new ParseField(OfflineParameters.MAX));
        }
        if (operation.takesQueries()) {
            ContextParser<Operation, QueryBuilder> queries =
                    (json, owner) -> AbstractQueryBuilder.parseTopLevelQuery(json);
            parser.declareObject((draft, query) -> draft.left = query, queries, new ParseField(operation.left));
            parser.declareObject((draft, query) -> draft.right = query, queries, new ParseField(operation.right));
        }
        parser.declareString((draft, name) -> draft.method = name, new ParseField(OfflineParameters.METHOD));
        if (operation.takesSize()) {
            parser.declareInt((draft, size) -> draft.size = size, new ParseField(OfflineParameters.SIZE));
        }
        if (operation.countsPairs()) {
            parser.declareLong((draft, pairs) -> draft.maxPairs = pairs, new ParseField(OfflineParameters.MAX_PAIRS));
            parser.declareString((draft, name) -> draft.unpaired = name, new ParseField(OfflineParameters.UNPAIRED));
        }
    }

    OfflineParameters parse(XContentParser json) throws IOException {
        Draft draft = parser.parse(json, operation);
        List<String> fields =
                Stream.concat(draft.first.stream(), draft.max.stream()).toList();
        int size = operation.takesSize() ? draft.size : 1;
        Side unpaired = draft.unpaired == null
                ? null
                : choice(OfflineParameters.UNPAIRED, draft.unpaired, Side.values(), side -> side.nameIn(operation));
        Method method = choice(OfflineParameters.METHOD, draft.method, Method.values(), OfflineParameters::nameOf);
        OfflineSpec spec =
                new OfflineSpec(operation, fields, draft.first.size(), size, draft.maxPairs, method, unpaired);
        return new OfflineParameters(spec, draft.left, draft.right);
    }

    private <T> T choice(String key, String name, T[] choices, Function<T, String> nameOf) {
        List<String> names = Stream.of(choices).map(nameOf).toList();
        if (!names.contains(name)) {
            throw new IllegalArgumentException(
                    "[" + operation.type() + "] [" + key + "] must be one of " + names + ", but was [" + name + "]");
        }
        return choices[names.indexOf(name)];
    }
}

package dev.rangebox.elasticsearch.query;

import dev.rangebox.elasticsearch.compat.Bases;
import dev.rangebox.elasticsearch.mapper.RangeBoxFieldMapper;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.elasticsearch.TransportVersion;
import org.elasticsearch.common.ParsingException;
import org.elasticsearch.common.Strings;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.index.query.MatchNoneQueryBuilder;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.xcontent.ConstructingObjectParser;
import org.elasticsearch.xcontent.ParseField;
import org.elasticsearch.xcontent.XContentBuilder;
import org.elasticsearch.xcontent.XContentParser;
import org.jspecify.annotations.Nullable;

/** The {@code range_box} query: the documents that a {@code bool} filter of its ranges matches. */
public final class RangeBoxQueryBuilder extends Bases.LeafQuery<RangeBoxQueryBuilder> {

    /** The query's name in requests. */
    public static final String NAME = RangeBoxFieldMapper.CONTENT_TYPE;

    private static final String FIELD = "field";
    private static final String RANGES = "ranges";
    private static final String TOP = "top";
    private static final String IGNORE_UNMAPPED = "ignore_unmapped";

    @SuppressWarnings("unchecked") // the second argument is what RangeEntries.parse returned
    private static final ConstructingObjectParser<RangeBoxQueryBuilder, Void> PARSER = new ConstructingObjectParser<>(
            NAME, args -> new RangeBoxQueryBuilder((String) args[0], (List<QueryBuilder>) args[1]));

    static {
        PARSER.declareString(ConstructingObjectParser.constructorArg(), new ParseField(FIELD));
        PARSER.declareObject(
                ConstructingObjectParser.constructorArg(), (p, c) -> RangeEntries.parse(p), new ParseField(RANGES));
        PARSER.declareObject(RangeBoxQueryBuilder::top, Top.PARSER, new ParseField(TOP));
        PARSER.declareBoolean(RangeBoxQueryBuilder::ignoreUnmapped, new ParseField(IGNORE_UNMAPPED));
        declareStandardFields(PARSER);
    }

    private final String field;
    private final List<QueryBuilder> ranges;
    private @Nullable Top top;
    private boolean ignoreUnmapped;

    /**
     * A query on the box {@code field}.
     *
     * @param ranges a range query or a bounding box query for each dimension to constrain
     */
    public RangeBoxQueryBuilder(String field, List<? extends QueryBuilder> ranges) {
        if (Strings.isEmpty(field)) {
            throw new IllegalArgumentException("[range_box] needs a [field]");
        }
        if (ranges.isEmpty()) {
            throw new IllegalArgumentException("[range_box] on field [" + field + "] has empty [ranges]");
        }
        if (ranges.stream().map(RangeEntries::nameOf).distinct().count() < ranges.size()) {
            throw new IllegalArgumentException("[range_box] on field [" + field + "] names a dimension twice");
        }
        this.field = field;
        this.ranges = List.copyOf(ranges);
    }

    /** Reads what {@link #writeTo} wrote. */
    public RangeBoxQueryBuilder(StreamInput in) throws IOException {
        super(in);
        field = in.readString();
        ranges = readQueries(in);
        top = in.readOptionalWriteable(Top::new);
        ignoreUnmapped = in.readBoolean();
    }

    /** Parses the query's body. The error names the first cause, where the parser would name only the key. */
    public static RangeBoxQueryBuilder fromXContent(XContentParser parser) {
        try {
            return PARSER.apply(parser, null);
        } catch (IllegalArgumentException e) {
            Throwable cause = e;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            String message = String.valueOf(cause.getMessage());
            throw new ParsingException(
                    parser.getTokenLocation(), "{}", e, message.contains(NAME) ? message : "[range_box] " + message);
        }
    }

    /** Matches only the best few documents of each shard, or all if {@code top} is null. */
    public RangeBoxQueryBuilder top(@Nullable Top top) {
        this.top = top;
        return this;
    }

    /** Whether an index that does not map the box matches nothing, instead of failing. */
    public RangeBoxQueryBuilder ignoreUnmapped(boolean ignoreUnmapped) {
        this.ignoreUnmapped = ignoreUnmapped;
        return this;
    }

    @Override
    protected void doWriteTo(StreamOutput out) throws IOException {
        out.writeString(field);
        writeQueries(out, ranges);
        out.writeOptionalWriteable(top);
        out.writeBoolean(ignoreUnmapped);
    }

    @Override
    protected void doXContent(XContentBuilder json, Params params) throws IOException {
        json.startObject(NAME).field(FIELD, field).startObject(RANGES);
        RangeEntries.write(ranges, json);
        json.endObject();
        if (top != null) {
            json.field(TOP, top);
        }
        if (ignoreUnmapped) {
            json.field(IGNORE_UNMAPPED, true);
        }
        boostAndQueryNameToXContent(json);
        json.endObject();
    }

    /** Lets a search skip the shards that a date range misses, as the {@code bool} would. */
    @Override
    protected QueryBuilder doSearchRewrite(SearchExecutionContext context) throws IOException {
        if (context.isFieldMapped(field) && new ShardRequest(field, ranges, top, context).missesShard()) {
            return new MatchNoneQueryBuilder("a range of the [range_box] query misses this shard");
        }
        return this;
    }

    @Override
    protected Query doToQuery(SearchExecutionContext context) throws IOException {
        if (ignoreUnmapped && !context.isFieldMapped(field)) {
            return new MatchNoDocsQuery("unmapped range_box field [" + field + "]");
        }
        return new ShardRequest(field, ranges, top, context).toQuery();
    }

    @Override
    protected boolean doEquals(RangeBoxQueryBuilder other) {
        return field.equals(other.field)
                && ranges.size() == other.ranges.size()
                && ranges.containsAll(other.ranges)
                && Objects.equals(top, other.top)
                && ignoreUnmapped == other.ignoreUnmapped;
    }

    @Override
    protected int doHashCode() {
        return Objects.hash(field, ranges.stream().mapToInt(Object::hashCode).sum(), top, ignoreUnmapped);
    }

    @Override
    public String getWriteableName() {
        return NAME;
    }

    @Override
    public TransportVersion getMinimalSupportedVersion() {
        return TransportVersion.zero();
    }
}

package dev.rangebox.elasticsearch.settings;

import java.io.IOException;
import org.elasticsearch.common.ParsingException;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.plugins.SearchPlugin;
import org.elasticsearch.search.SearchExtBuilder;
import org.elasticsearch.search.builder.SearchSourceBuilder;
import org.elasticsearch.xcontent.ConstructingObjectParser;
import org.elasticsearch.xcontent.ParseField;
import org.elasticsearch.xcontent.XContentBuilder;
import org.elasticsearch.xcontent.XContentParser;
import org.jspecify.annotations.Nullable;

/**
 * The section {@code ext.range_box} of a search. Its bytes are part of the request cache's key, so a search without
 * boxes never gets the cached answer of one with them.
 */
public final class RangeBoxExt extends SearchExtBuilder {
    private static final String NAME = "range_box";
    private static final ParseField REWRITE = new ParseField("rewrite");

    private static final ConstructingObjectParser<RangeBoxExt, Void> PARSER =
            new ConstructingObjectParser<>(NAME, values -> new RangeBoxExt(!Boolean.FALSE.equals(values[0])));

    static {
        PARSER.declareBoolean(ConstructingObjectParser.optionalConstructorArg(), REWRITE);
    }

    private final boolean rewrite;

    private RangeBoxExt(boolean rewrite) {
        this.rewrite = rewrite;
    }

    /** What registers the section with a node. */
    public static SearchPlugin.SearchExtSpec<RangeBoxExt> spec() {
        return new SearchPlugin.SearchExtSpec<>(NAME, RangeBoxExt::read, RangeBoxExt::parse);
    }

    /** Whether a search asks to use no box. */
    static boolean turnsOff(@Nullable SearchSourceBuilder source) {
        if (source != null) {
            for (SearchExtBuilder section : source.ext()) {
                if (section instanceof RangeBoxExt own && !own.rewrite) {
                    return true;
                }
            }
        }
        return false;
    }

    private static RangeBoxExt parse(XContentParser parser) throws IOException {
        // The object parser would take the next token for the section's start.
        if (parser.currentToken() != XContentParser.Token.START_OBJECT) {
            throw new ParsingException(
                    parser.getTokenLocation(), "[ext.range_box] must be an object, such as {\"rewrite\": false}");
        }
        return PARSER.parse(parser, null);
    }

    private static RangeBoxExt read(StreamInput in) throws IOException {
        return new RangeBoxExt(in.readBoolean());
    }

    @Override
    public void writeTo(StreamOutput out) throws IOException {
        out.writeBoolean(rewrite);
    }

    @Override
    public String getWriteableName() {
        return NAME;
    }

    @Override
    public XContentBuilder toXContent(XContentBuilder json, Params params) throws IOException {
        return json.startObject(NAME).field(REWRITE.getPreferredName(), rewrite).endObject();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RangeBoxExt that && rewrite == that.rewrite;
    }

    @Override
    public int hashCode() {
        return Boolean.hashCode(rewrite);
    }
}

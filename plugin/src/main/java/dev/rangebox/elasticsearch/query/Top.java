package dev.rangebox.elasticsearch.query;

import dev.rangebox.elasticsearch.sort.BestInBox;
import java.io.IOException;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.common.io.stream.Writeable;
import org.elasticsearch.search.sort.SortOrder;
import org.elasticsearch.xcontent.ConstructingObjectParser;
import org.elasticsearch.xcontent.ParseField;
import org.elasticsearch.xcontent.ToXContentObject;
import org.elasticsearch.xcontent.XContentBuilder;

/** The {@code top} option: match only the {@code size} best documents of a shard by one dimension. */
public record Top(String by, SortOrder order, int size) implements Writeable, ToXContentObject {

    /** The largest {@code size}. */
    public static final int MAX_SIZE = BestInBox.MAX_SIZE;

    private static final int DEFAULT_SIZE = 10;

    static final ConstructingObjectParser<Top, Void> PARSER = new ConstructingObjectParser<>(
            "top",
            args -> new Top(
                    (String) args[0],
                    args[1] == null ? SortOrder.ASC : parseOrder((String) args[1]),
                    args[2] == null ? DEFAULT_SIZE : (Integer) args[2]));

    static {
        PARSER.declareString(ConstructingObjectParser.constructorArg(), new ParseField("by"));
        PARSER.declareString(ConstructingObjectParser.optionalConstructorArg(), new ParseField("order"));
        PARSER.declareInt(ConstructingObjectParser.optionalConstructorArg(), new ParseField("size"));
    }

    /** Refuses a size out of range. */
    public Top {
        if (size < 1 || size > MAX_SIZE) {
            throw new IllegalArgumentException(
                    "[range_box] [top.size] must be from 1 to " + MAX_SIZE + ", but was [" + size + "]");
        }
    }

    Top(StreamInput in) throws IOException {
        this(in.readString(), SortOrder.readFromStream(in), in.readVInt());
    }

    private static SortOrder parseOrder(String name) {
        for (SortOrder order : SortOrder.values()) {
            if (order.toString().equalsIgnoreCase(name)) {
                return order;
            }
        }
        throw new IllegalArgumentException("[range_box] [top.order] must be [asc] or [desc], but was [" + name + "]");
    }

    @Override
    public void writeTo(StreamOutput out) throws IOException {
        out.writeString(by);
        order.writeTo(out);
        out.writeVInt(size);
    }

    @Override
    public XContentBuilder toXContent(XContentBuilder json, Params params) throws IOException {
        return json.startObject()
                .field("by", by)
                .field("order", order.toString())
                .field("size", size)
                .endObject();
    }
}

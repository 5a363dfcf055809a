package dev.rangebox.elasticsearch.build;

import java.io.IOException;
import org.elasticsearch.common.io.stream.NamedWriteableRegistry;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.tasks.Task;
import org.elasticsearch.xcontent.XContentBuilder;

/** What {@code _tasks} shows of one node's builds for a request, in files. */
public record BuildStatus(long built, long pending) implements Task.Status {
    private static final String NAME = "range_box_build";

    /** Lets the node that lists the tasks read it. */
    public static final NamedWriteableRegistry.Entry WRITEABLE = new NamedWriteableRegistry.Entry(
            Task.Status.class, NAME, in -> new BuildStatus(in.readVLong(), in.readVLong()));

    @Override
    public String getWriteableName() {
        return NAME;
    }

    @Override
    public void writeTo(StreamOutput out) throws IOException {
        out.writeVLong(built);
        out.writeVLong(pending);
    }

    @Override
    public XContentBuilder toXContent(XContentBuilder json, Params params) throws IOException {
        return json.startObject()
                .field("finished_builds", built)
                .field("pending_builds", pending)
                .endObject();
    }
}

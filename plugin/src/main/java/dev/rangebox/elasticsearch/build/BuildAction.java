package dev.rangebox.elasticsearch.build;

import dev.rangebox.elasticsearch.auto.BuildRequest;
import dev.rangebox.elasticsearch.explain.UnrunSearch;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.elasticsearch.action.ActionType;
import org.elasticsearch.action.search.SearchRequest;
import org.elasticsearch.action.support.broadcast.BroadcastResponse;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.tasks.CancellableTask;
import org.elasticsearch.tasks.Task;
import org.elasticsearch.tasks.TaskId;
import org.jspecify.annotations.Nullable;

/** The build action, its request and its task. Its name puts it under the {@code manage} index privilege. */
public final class BuildAction {
    /** The action. */
    public static final ActionType<BroadcastResponse> TYPE = new ActionType<>("indices:admin/range_box/build");

    private BuildAction() {}

    /** Asks for what a search could use. */
    public static final class Request extends UnrunSearch {
        public Request(SearchRequest search) {
            super(search);
        }

        Request(StreamInput in) throws IOException {
            super(in);
        }

        @Override
        public Task createTask(long id, String type, String action, TaskId parent, Map<String, String> headers) {
            return new BuildTask(id, type, action, "indices " + Arrays.toString(indices()), parent, headers);
        }
    }

    /** The task of the whole request, or that of one node's share of it, which alone has a status. */
    static final class BuildTask extends CancellableTask {
        final BuildRequest.Progress progress = new BuildRequest.Progress();

        BuildTask(long id, String type, String action, String description, TaskId parent, Map<String, String> headers) {
            super(id, type, action, description, parent, headers);
        }

        @Override
        public @Nullable Status getStatus() {
            return getAction().equals(TYPE.name())
                    ? null
                    : new BuildStatus(progress.built().get(), progress.pending().get());
        }
    }
}

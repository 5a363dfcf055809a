package dev.rangebox.benchmarks.dashboards;

import java.io.IOException;
import java.util.concurrent.ExecutionException;

/** Cases that share their documents and their searches. */
interface CaseFamily {
    /** Loads those of a case's indices that are not on the shelf yet. */
    void load(Scenario scenario) throws IOException, InterruptedException, ExecutionException;

    /** Measures a case, and returns its Markdown. */
    String measure(Scenario scenario) throws IOException, InterruptedException, ExecutionException;

    /** The Markdown that sets the measured cases side by side, if any. */
    default String overview() {
        return "";
    }
}

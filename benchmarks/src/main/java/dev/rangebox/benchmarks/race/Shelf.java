package dev.rangebox.benchmarks.race;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Options.UsageException;
import dev.rangebox.benchmarks.Progress;
import dev.rangebox.benchmarks.http.Connection;
import dev.rangebox.benchmarks.report.Table;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.lucene.util.IOSupplier;
import org.jspecify.annotations.Nullable;

/** The indices that a node keeps between runs. Those whose names begin with {@link #AUTOMATIC} get automatic boxes. */
public final class Shelf {
    public static final String AUTOMATIC = "auto-";

    /** The size of the main indices, of which all other sizes are a proportion. */
    private static final int USUAL_DOCUMENTS = 3_000_000;

    /** An updated index must still hold this share of the documents that its updates deleted. */
    private static final double LEAST_DELETED_SHARE = 0.9;

    private final URI node;
    private final Connection connection;
    private final Pace pace;
    private final int documents;
    private final int clients;
    private final boolean reload;
    private final Set<String> visited = new HashSet<>();

    /** Something that is measured on an index. */
    @FunctionalInterface
    public interface Use<T> {
        T apply(KeptIndex index) throws IOException, InterruptedException, ExecutionException;
    }

    public Shelf(URI node, Connection connection, Options options, Pace pace) {
        this.node = node;
        this.connection = connection;
        this.pace = pace;
        documents = options.number("documents", USUAL_DOCUMENTS);
        clients = options.number("clients", 1);
        reload = options.has("reload");
    }

    public URI node() {
        return node;
    }

    public int documents() {
        return documents;
    }

    public int clients() {
        return clients;
    }

    /** A size that is meant for the usual number of documents, in proportion to those of this run. */
    public int scaled(int size) {
        return Math.toIntExact(Math.ceilDiv((long) size * documents, USUAL_DOCUMENTS));
    }

    public KeptIndex index(String name) {
        return new KeptIndex(connection, name);
    }

    /** An index that is open and whole. Its merges were done before it was marked so. */
    public KeptIndex loaded(String name) throws IOException, InterruptedException {
        KeptIndex index = index(name);
        if (!index.isLoaded()) {
            throw new UsageException("the index " + name + " is not loaded in full: run --load");
        }
        index.awaitOpen();
        return index;
    }

    /** Creates and fills an index, or goes on filling it. The documents are asked for only if some are missing. */
    public void load(String name, JsonNode definition, IOSupplier<BulkRows> rows)
            throws IOException, InterruptedException, ExecutionException {
        KeptIndex index = index(name);
        if (!isWanting(index)) {
            return;
        }
        BulkRows source = rows.get();
        if (!index.exists()) {
            index.send("PUT", "", definition);
        }
        index.awaitOpen();
        if (index.fill(node, source, clients, pace.limit())) {
            finish(index);
        } else {
            Progress.say(name + " has " + Table.count(index.count()) + " documents; load again for the rest");
        }
    }

    /** Makes a copy of an index in which a random 5% of the documents were indexed again. */
    public void loadUpdated(String name, String original) throws IOException, InterruptedException {
        KeptIndex index = index(name);
        if (isWanting(index)) {
            List<Integer> rows = loaded(original).copy(name).updatableRows();
            index.update(rows);
            index.settle();
            if (index.size().deleted() < LEAST_DELETED_SHARE * rows.size()) {
                throw new IllegalStateException(
                        "merges took the deleted documents out of " + name + ": " + index.size());
            }
            finish(index);
        }
    }

    private boolean isWanting(KeptIndex index) throws IOException {
        if (!visited.add(index.name())) {
            return false;
        }
        if (reload) {
            index.delete();
        }
        boolean wanting = !index.isLoaded();
        Progress.say(wanting ? "loading " + index.name() : index.name() + " is loaded already");
        return wanting;
    }

    private static void finish(KeptIndex index) throws IOException {
        index.markLoaded();
        Progress.say(index.name() + ": " + index.size());
    }

    /** Measures on a copy of an index, about which the node has learned nothing, and deletes the copy. */
    public <T> T onCopy(KeptIndex original, String name, Use<T> use)
            throws IOException, InterruptedException, ExecutionException {
        KeptIndex copy = original.copy(name);
        try {
            return use.apply(copy);
        } finally {
            copy.delete();
        }
    }

    public void setting(String name, @Nullable Object value) throws IOException {
        connection.send("PUT", "/_cluster/settings", obj("persistent", obj(name, value)));
    }

    void allowAutomaticBoxes() throws IOException {
        setting("range_box.auto.indices", AUTOMATIC + "*");
    }

    /** Builds the automatic boxes of those panels whose indices get any, and returns all the panels. */
    public List<TimedPanel> built(List<TimedPanel> panels) throws IOException {
        List<TimedPanel> automatic = panels.stream()
                .filter(panel -> panel.index().name().startsWith(AUTOMATIC))
                .toList();
        if (!automatic.isEmpty()) {
            Progress.say("  building");
            allowAutomaticBoxes();
        }
        for (TimedPanel panel : automatic) {
            panel.build();
        }
        return panels;
    }

    /** All the processor time that the node has used, compilers and garbage collection included. */
    double processorSeconds() throws IOException {
        // The node's own statistics are up to a second old, so this asks the operating system.
        JsonNode process = connection.send("GET", "/_nodes/_local/process", "").json();
        Duration used = ProcessHandle.of(process.findPath("id").asLong())
                .flatMap(handle -> handle.info().totalCpuDuration())
                .orElseThrow(() -> new IOException("cannot read the processor time of the node: " + process));
        return used.toMillis() / 1e3;
    }
}

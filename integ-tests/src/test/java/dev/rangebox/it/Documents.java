package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Client;
import java.util.function.ObjIntConsumer;

/** Ways to fill an index that {@link BoxIndex} does not keep track of. Each ends with a refresh. */
final class Documents {
    private Documents() {}

    /** Appends random documents with generated ids, as data streams want, after letting the caller add fields. */
    static void append(BoxIndex index, int count, ObjIntConsumer<ObjectNode> finish) {
        StringBuilder lines = new StringBuilder();
        for (int i = 0; i < count; i++) {
            ObjectNode document = index.document();
            finish.accept(document, i);
            lines.append("{\"create\":{}}\n").append(document).append('\n');
        }
        index.client().bulk(index.name(), lines);
        index.refresh();
    }

    /** Does for a small index what {@code _reindex} does, which the test distribution lacks. */
    static void copy(Client client, String from, String to) {
        StringBuilder lines = new StringBuilder();
        for (JsonNode hit : client.search(from, obj("size", 10_000)).at("/hits/hits")) {
            lines.append(obj("index", obj("_id", hit.required("_id")))).append('\n');
            lines.append(hit.required("_source")).append('\n');
        }
        client.bulk(to, lines);
        client.post("/" + to + "/_refresh");
    }
}

package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Client;
import java.util.BitSet;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * An index of random documents with a box, which knows what documents it should hold. Closing it deletes it.
 *
 * <p>Besides its dimensions, each document has a random {@code tag} and {@code group} for {@link Comparison}.
 */
final class BoxIndex implements AutoCloseable {
    static final int GROUPS = 50;
    private static final int BULK_SIZE = 5_000;

    private final Client client;
    private final String name;
    private final Schema schema;
    private final Random random;
    private final BitSet live = new BitSet();
    private int nextId;

    BoxIndex(Client client, String name, Schema schema) {
        this.client = client;
        this.name = name;
        this.schema = schema;
        this.random = Seeds.random(name);
    }

    /** Creates an index, with settings as keys and values in turn. */
    static BoxIndex create(Client client, String name, Schema schema, Object... settings) {
        return new BoxIndex(client, name, schema).create(definition(schema, settings));
    }

    /** Settings and mappings. Only a test refreshes the index, and a {@code bool} never uses the box. */
    static ObjectNode definition(Schema schema, Object... settings) {
        ObjectNode all =
                obj("index.number_of_replicas", 0, "index.refresh_interval", -1, "index.range_box.rewrite", false);
        ObjectNode properties = obj("tag", obj("type", "integer"), "group", obj("type", "keyword"));
        return obj(
                "settings",
                all.setAll(obj(settings)),
                "mappings",
                obj("properties", properties.setAll(schema.properties())));
    }

    BoxIndex create(JsonNode definition) {
        client.put("/" + name, definition);
        return this;
    }

    /** Another index that should hold the same documents, or this one through another node. */
    BoxIndex copy(Client through, String otherName) {
        BoxIndex copy = new BoxIndex(through, otherName, schema);
        copy.live.or(live);
        copy.nextId = nextId;
        return copy;
    }

    String name() {
        return name;
    }

    Client client() {
        return client;
    }

    /** A random document, not indexed. */
    ObjectNode document() {
        return schema.document(random).put("tag", random.nextInt(1 << 24)).put("group", "g" + random.nextInt(GROUPS));
    }

    /** Indexes new documents, without a refresh. */
    BoxIndex add(int count) {
        for (int left = count; left > 0; left -= BULK_SIZE) {
            StringBuilder lines = new StringBuilder();
            int end = nextId + Math.min(left, BULK_SIZE);
            for (int id = nextId; id < end; id++) {
                action(lines, "index", id).append(document()).append('\n');
            }
            client.bulk(name, lines);
            live.set(nextId, end);
            nextId = end;
        }
        return this;
    }

    /** Indexes new documents, with a refresh after each part. */
    BoxIndex addSegments(int segments, int documentsEach) {
        for (int i = 0; i < segments; i++) {
            add(documentsEach).refresh();
        }
        return this;
    }

    /** Replaces documents, updates some of their fields, or deletes them, without a refresh. */
    BoxIndex change(int count) {
        return change(random.ints(count, 0, nextId));
    }

    /** As {@link #change(int)}, but no document twice, so that a node may repeat the request on a new primary. */
    BoxIndex changeEachOnce(int count) {
        return change(random.ints(count, 0, nextId).distinct());
    }

    private BoxIndex change(IntStream ids) {
        StringBuilder lines = new StringBuilder();
        IntConsumer replace = id -> {
            action(lines, "index", id).append(document()).append('\n');
            live.set(id);
        };
        ids.forEach(id -> {
            int luck = random.nextInt(3);
            if (luck == 0 || !live.get(id)) {
                replace.accept(id);
            } else if (luck == 1) {
                action(lines, "update", id)
                        .append(obj("doc", document().without("d0")))
                        .append('\n');
            } else {
                action(lines, "delete", id);
                live.clear(id);
            }
        });
        client.bulk(name, lines);
        return this;
    }

    /** Leaves a few segments, with deletions. */
    BoxIndex fill() {
        return addSegments(2, 700).change(200).refresh();
    }

    BoxIndex refresh() {
        client.post(path("_refresh"));
        return this;
    }

    BoxIndex flush() {
        client.post(path("_flush"));
        return this;
    }

    /** Merges each shard into one segment. */
    BoxIndex merge() {
        JsonNode shards = client.post(path("_forcemerge?max_num_segments=1")).required("_shards");
        assertEquals(0, shards.required("failed").asInt(), shards::toString);
        return refresh();
    }

    BoxIndex set(Object... settings) {
        client.put(path("_settings"), obj(settings));
        return this;
    }

    /** Closes the index, changes settings if any are given, and opens it again. */
    BoxIndex reopen(Object... settings) {
        client.post(path("_close"));
        if (settings.length > 0) {
            set(settings);
        }
        client.post(path("_open"));
        return awaitGreen();
    }

    BoxIndex awaitGreen() {
        client.get("/_cluster/health/" + name
                + "?wait_for_status=green&wait_for_no_relocating_shards=true&wait_for_events=languid&timeout=3m");
        return this;
    }

    String path(String endpoint) {
        return "/" + name + "/" + endpoint;
    }

    /** The box's statistics. */
    JsonNode stats() {
        return client.get(path("_range_box/stats"))
                .required("indices")
                .required(name)
                .required("fields")
                .required(schema.path("box"));
    }

    /** Why the first primary shard is where it is, or nowhere. */
    String allocation() {
        return client.post("/_cluster/allocation/explain", obj("index", name, "shard", 0, "primary", true))
                .toString();
    }

    Comparison comparison() {
        return new Comparison(client, name, schema, new Random(random.nextLong()));
    }

    /** No document is lost, and the box answers as {@code bool} does. */
    BoxIndex assertAnswers() {
        assertEquals(live.cardinality(), client.count(name, obj("match_all", obj())), "documents in " + name);
        comparison().assertAll();
        return this;
    }

    /** Every segment has a structure that holds all its documents. */
    BoxIndex assertStructure() {
        JsonNode stats = stats();
        assertTrue(stats.required("points").asLong() > 0, stats::toString);
        assertEquals(0, stats.required("segments_without_structure").asInt(), stats::toString);
        assertEquals(0, stats.required("segments_with_older_documents").asInt(), stats::toString);
        return this;
    }

    /** As {@link #assertAnswers}, and it is the structure that answered. */
    BoxIndex assertAnswersFromStructure() {
        return assertStructure().assertAnswers();
    }

    @Override
    public void close() {
        client.delete("/" + name + "?ignore_unavailable=true");
    }

    private static StringBuilder action(StringBuilder lines, String action, int id) {
        return lines.append("{\"")
                .append(action)
                .append("\":{\"_id\":\"")
                .append(id)
                .append("\"}}\n");
    }
}

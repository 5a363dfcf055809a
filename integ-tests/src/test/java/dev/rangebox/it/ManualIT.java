package dev.rangebox.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.it.ManualPage.Request;
import dev.rangebox.nodes.Checkout;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Host;
import dev.rangebox.nodes.Json;
import dev.rangebox.nodes.Response;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the requests of the README and of each page under {@code docs}, in order, and checks the responses shown. */
class ManualIT {
    private static final Path ROOT = Checkout.current().root();

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.walk(ROOT.resolve("docs"))) {
            return Stream.concat(Stream.of(ROOT.resolve("README.md")), docs.sorted())
                    .filter(file ->
                            file.toString().endsWith(".md") && Host.read(file).contains("```console"))
                    .map(ROOT::relativize)
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void requestsWork(Path page) {
        Client client = SharedNodes.single().client();
        List<String> indicesBefore = indices(client);
        List<Request> requests = ManualPage.requests(Host.read(ROOT.resolve(page)));
        assertFalse(requests.isEmpty(), "a console block of " + page + " is malformed");
        try {
            requests.forEach(request -> check(client, page, request));
            if (page.endsWith("recipes.md")) {
                checkLogsRecipe(client, requests);
            }
        } finally {
            client.put("/_cluster/settings", Json.obj("persistent", Json.obj("range_box.*", null)));
            indices(client).stream()
                    .filter(index -> !indicesBefore.contains(index))
                    .forEach(index -> client.delete("/" + index));
        }
    }

    /**
     * The names of backing indices have the date in them, so the page cannot show these responses. The stream stays, as
     * the test distribution lacks the module that deletes one.
     */
    private static void checkLogsRecipe(Client client, List<Request> requests) {
        JsonNode stats = client.get("/logs-shop-web/_range_box/stats");
        assertEquals(1, stats.findPath("aggregated_queries").asInt(), stats::toString);
        Request explain = firstTo("/explain", requests);
        JsonNode explanation = client.post(explain.path(), explain.body());
        JsonNode pasted = Json.parse(firstTo("@custom", requests).body());
        for (String key : List.of("dimensions", "metrics")) {
            assertEquals(List.of(pasted.findValue(key)), explanation.findValues(key), explanation::toString);
        }
    }

    private static Request firstTo(String pathEnd, List<Request> requests) {
        return requests.stream()
                .filter(request -> request.path().endsWith(pathEnd))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aShownResponseMayLeaveOutKeysButNotDiffer() {
        JsonNode actual = Json.parse("{\"took\": 3, \"hits\": [{\"id\": 1, \"score\": 1.0}, {\"id\": 2}]}");
        List<Boolean> verdicts = Stream.of(
                        "{\"hits\": [{\"score\": 1}, {}]}",
                        "{\"hits\": [{\"id\": 2}, {\"id\": 1}]}",
                        "{\"hits\": []}",
                        "{\"other\": null}")
                .map(shown -> isPartOf(Json.parse(shown), actual))
                .toList();
        assertEquals(List.of(true, false, false, false), verdicts);
    }

    private static void check(Client client, Path page, Request request) {
        Response response = client.send(request.method(), request.path(), request.body());
        String context = page + ": " + request + "\nanswered " + response;
        assertTrue(response.ok(), context);
        if (response.body().startsWith("{")) {
            assertFalse(response.json().path("errors").asBoolean(), context);
            assertEquals(0, response.json().at("/_shards/failed").asInt(), context);
        }
        if (request.expected() != null) {
            assertTrue(isPartOf(Json.parse(request.expected()), response.json()), context);
        }
    }

    /** Objects may leave out keys, and an array that is not empty may leave out its end. */
    private static boolean isPartOf(JsonNode shown, JsonNode actual) {
        if (shown.isObject()) {
            return actual.isObject()
                    && shown.propertyStream()
                            .allMatch(entry -> isPartOf(entry.getValue(), actual.path(entry.getKey())));
        }
        if (shown.isArray() && !shown.isEmpty()) {
            return actual.isArray()
                    && IntStream.range(0, shown.size()).allMatch(i -> isPartOf(shown.get(i), actual.path(i)));
        }
        if (shown.isNumber()) {
            return actual.isNumber() && shown.decimalValue().compareTo(actual.decimalValue()) == 0;
        }
        return shown.equals(actual);
    }

    private static List<String> indices(Client client) {
        return client.get("/_cat/indices?format=json&expand_wildcards=open,closed").findValuesAsText("index").stream()
                .filter(index -> !index.startsWith("."))
                .toList();
    }
}

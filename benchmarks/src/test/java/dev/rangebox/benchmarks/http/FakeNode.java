package dev.rangebox.benchmarks.http;

import static dev.rangebox.nodes.Json.obj;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.rangebox.nodes.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Answers the benchmark's few kinds of request by brute force, on loopback. */
final class FakeNode implements AutoCloseable {
    /** Each form of query that was seen, with the rewrite setting at the time. */
    final Set<String> forms = ConcurrentHashMap.newKeySet();

    volatile boolean reverseWhenRewriteIsOff;

    private final Map<String, List<JsonNode>> indices = new HashMap<>();
    private final HttpServer server;
    private boolean rewrite = true;

    FakeNode() throws IOException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        server = HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 0);
        server.createContext("/", this::handle);
        server.start();
    }

    URI uri() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            String[] path = (exchange.getRequestURI().getPath() + "/").split("/", -1);
            String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            byte[] answer = answer(path[1], path[2], body).toString().getBytes(UTF_8);
            // Searches come in chunks, as a real node's do.
            exchange.sendResponseHeaders(200, path[2].equals("_search") ? 0 : answer.length);
            exchange.getResponseBody().write(answer);
        }
    }

    private JsonNode answer(String index, String action, String body) {
        List<JsonNode> docs = indices.computeIfAbsent(index, name -> new ArrayList<>());
        switch (action) {
            // An update repeats a document, and no two others are alike.
            case "_bulk" ->
                body.lines()
                        .map(Json::parse)
                        .filter(line -> !line.has("index") && !docs.contains(line))
                        .forEach(docs::add);
            case "_settings" ->
                rewrite = Json.parse(body).path("index.range_box.rewrite").asBoolean(rewrite);
            case "_count", "_search" -> {
                return search(docs, Json.parse(body));
            }
            default -> {}
        }
        return obj("status", "green", "_all", obj("total", obj("merges", obj("current", 0))));
    }

    private JsonNode search(List<JsonNode> docs, JsonNode request) {
        JsonNode query = request.path("query");
        query.fieldNames().forEachRemaining(form -> forms.add(form + (rewrite ? "" : ", rewrite off")));
        List<JsonNode> hits = new ArrayList<>(query.has("match_none") ? List.of() : docs);
        for (String field : List.of("x", "y")) {
            for (JsonNode range : query.findValues(field)) {
                long min = range.get("gte").asLong();
                long max = range.get("lte").asLong();
                hits.removeIf(
                        doc -> doc.get(field).asLong() < min || doc.get(field).asLong() > max);
            }
        }
        if (request.has("sort")) {
            long sign = request.at("/sort/y").asText().equals("desc") ? -1 : 1;
            hits.sort(Comparator.comparingLong(doc -> sign * doc.get("y").asLong()));
        }
        List<?> page = (reverseWhenRewriteIsOff && !rewrite ? hits.reversed() : hits)
                .stream()
                        .limit(10)
                        .map(doc -> obj("_source", doc, "sort", List.of(doc.get("y"))))
                        .toList();
        return obj("count", hits.size(), "hits", obj("total", obj("value", hits.size()), "hits", page));
    }

    @Override
    public void close() {
        server.stop(0);
    }
}

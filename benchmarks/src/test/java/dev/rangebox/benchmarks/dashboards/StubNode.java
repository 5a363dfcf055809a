package dev.rangebox.benchmarks.dashboards;

import static dev.rangebox.nodes.Json.obj;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpServer;
import dev.rangebox.nodes.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps the documents that it is sent, on loopback, and answers a search with its own time range. */
final class StubNode implements AutoCloseable {
    final Map<String, List<JsonNode>> indices = new ConcurrentHashMap<>();
    volatile boolean wrongWithTheBox;

    private final ObjectNode aliases = obj();
    private final HttpServer server;
    private int aggregated;

    StubNode() throws IOException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        server = HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                String[] path = (exchange.getRequestURI().getPath() + "//").split("/", -1);
                String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
                JsonNode answer = answer(exchange.getRequestMethod(), path[1], path[2], path[3], body);
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(answer.toString().getBytes(UTF_8));
            }
        });
        server.start();
    }

    URI uri() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
    }

    private JsonNode answer(String method, String index, String action, String target, String body) {
        if (index.equals("_alias")) {
            return aliases;
        }
        if (index.equals("_nodes")) {
            return obj("id", ProcessHandle.current().pid());
        }
        switch (action) {
            case "" -> {
                aliases.remove(index);
                if (method.equals("PUT")) {
                    indices.put(index, new ArrayList<>());
                }
            }
            case "_clone" -> indices.put(target, indices.get(index));
            case "_alias" -> aliases.set(index, obj("aliases", obj(target, obj())));
            case "_bulk" ->
                body.lines().map(Json::parse).filter(line -> line.size() > 2).forEach(indices.get(index)::add);
            case "_search" -> {
                return search(Json.parse(body));
            }
            default -> {}
        }
        int count = indices.getOrDefault(index, List.of()).size();
        JsonNode total = obj(
                "merges",
                obj("current", 0),
                "docs",
                obj("count", count, "deleted", count, "total_size_in_bytes", 50 * count));
        JsonNode auto = obj("aggregated_queries", aggregated, "size_in_bytes", count);
        return obj("count", count, "auto", auto, "_all", obj("total", total));
    }

    private JsonNode search(JsonNode request) {
        boolean rewrite = request.at("/ext/range_box/rewrite").asBoolean(true);
        aggregated += rewrite && request.has("aggs") ? 1 : 0;
        JsonNode large = obj("buckets", List.of(obj("key", "ORD"), obj("key", "ATL")));
        JsonNode hits = obj("total", wrongWithTheBox && rewrite ? 0 : request.findValue("gte"));
        return obj("took", aggregated, "hits", hits, "aggregations", obj("large", large));
    }

    @Override
    public void close() {
        server.stop(0);
    }
}

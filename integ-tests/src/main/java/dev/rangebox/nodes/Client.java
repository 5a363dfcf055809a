package dev.rangebox.nodes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.Base64;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sends JSON to a node over HTTP. Safe for several threads.
 *
 * <p>A body is text, which is sent as it is, or anything that {@link Json#of} takes. Every method but {@link #send}
 * fails, with the node's answer in the message, unless the status is 2xx.
 */
public final class Client {
    private static final Duration TIMEOUT = Duration.ofMinutes(20);
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    private final Supplier<URI> node;
    private final @Nullable String authorization;

    Client(Supplier<URI> node) {
        this(node, null);
    }

    private Client(Supplier<URI> node, @Nullable String authorization) {
        this.node = node;
        this.authorization = authorization;
    }

    /** A client of the same node that signs in as the given user. */
    public Client as(String user, String password) {
        return new Client(node, "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8)));
    }

    /** Sends a request and returns the answer, whatever its status. */
    public Response send(String method, String path, @Nullable Object body) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(node.get() + path)).timeout(TIMEOUT);
        if (body == null) {
            request.method(method, BodyPublishers.noBody());
        } else {
            String text = (body instanceof CharSequence ? body : Json.of(body)).toString();
            request.method(method, BodyPublishers.ofString(text)).header("Content-Type", "application/json");
        }
        if (authorization != null) {
            request.header("Authorization", authorization);
        }
        try {
            HttpResponse<String> response = HTTP.send(request.build(), BodyHandlers.ofString());
            return new Response(response.statusCode(), response.body());
        } catch (IOException e) {
            throw new UncheckedIOException(method + " " + path, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted in " + method + " " + path, e);
        }
    }

    public JsonNode get(String path) {
        return expect("GET", path, null);
    }

    public JsonNode put(String path, Object body) {
        return expect("PUT", path, body);
    }

    public JsonNode post(String path) {
        return expect("POST", path, null);
    }

    public JsonNode post(String path, Object body) {
        return expect("POST", path, body);
    }

    public JsonNode delete(String path) {
        return expect("DELETE", path, null);
    }

    /** Sends lines of {@code _bulk} actions, and fails if any of them does. */
    public void bulk(String index, CharSequence lines) {
        JsonNode answer = post("/" + index + "/_bulk?filter_path=errors,items.*.error", lines);
        if (answer.path("errors").asBoolean()) {
            throw new IllegalStateException("a bulk action on " + index + " failed: " + answer.at("/items/0"));
        }
    }

    /** Searches without the request cache, and fails if any shard does. */
    public JsonNode search(String index, Object body) {
        return whole(post("/" + index + "/_search?request_cache=false", body), body);
    }

    /** Counts the matches of a query, given without the {@code "query"} around it, and fails if any shard does. */
    public long count(String index, Object query) {
        JsonNode body = Json.obj("query", query instanceof String text ? Json.parse(text) : query);
        return whole(post("/" + index + "/_count", body), body)
                .required("count")
                .asLong();
    }

    private static JsonNode whole(JsonNode answer, Object request) {
        if (answer.at("/_shards/failed").asInt() > 0) {
            throw new IllegalStateException("shards failed on " + request + ": " + answer.get("_shards"));
        }
        return answer;
    }

    private JsonNode expect(String method, String path, @Nullable Object body) {
        Response response = send(method, path, body);
        if (!response.ok()) {
            String sent = body == null ? "" : body.toString();
            throw new IllegalStateException(
                    "%s %s %.2000s\nanswered %d: %s".formatted(method, path, sent, response.status(), response.body()));
        }
        return response.json();
    }
}

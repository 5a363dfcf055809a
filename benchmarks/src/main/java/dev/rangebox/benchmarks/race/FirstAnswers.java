package dev.rangebox.benchmarks.race;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.benchmarks.http.Connection;
import dev.rangebox.nodes.Json;
import dev.rangebox.samples.Searches;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Holds every response to the first one that the same request had, with a box or without. Threads may share it. */
public final class FirstAnswers {
    private final Map<Request, JsonNode> first = new ConcurrentHashMap<>();
    private final boolean duringUpdates;

    private record Request(int panel, long round) {}

    public FirstAnswers(boolean duringUpdates) {
        this.duringUpdates = duringUpdates;
    }

    /** Returns the answer's time, once it has passed. */
    long check(TimedPanel panel, long round, boolean on, Connection.Answer answer) {
        JsonNode response = answer.json();
        if (duringUpdates) {
            // An update changes no value, but moves its document behind the hits that it ties with.
            ((ObjectNode) response.required("hits"))
                    .set("hits", Json.of(response.at("/hits/hits").findValues("sort")));
        }
        JsonNode expected = first.computeIfAbsent(new Request(panel.number(), round), request -> response);
        if (!Searches.agree(expected, response, panel.tolerance())) {
            throw new IllegalStateException("answers differ on %s for %s%nfirst: %s%nthen, with boxes %s: %s"
                    .formatted(panel.index().name(), panel.request(round, on), expected, on ? "on" : "off", response));
        }
        return answer.nanos();
    }
}

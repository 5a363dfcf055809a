package dev.rangebox.nodes;

import com.fasterxml.jackson.databind.JsonNode;

/** What a node answered. */
public record Response(int status, String body) {
    /** Whether the status is 2xx. */
    public boolean ok() {
        return status / 100 == 2;
    }

    public JsonNode json() {
        return Json.parse(body);
    }
}

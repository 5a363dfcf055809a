package dev.rangebox.samples;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** What a dashboard over {@link WebLogs} filters by beside the time, in the words that Kibana or Grafana sends. */
public enum SearchBar {
    /** The dashboard as it was opened. */
    EMPTY(List.of()),
    /** Grafana's way to ask for everything. */
    STAR(List.of(obj("query_string", obj("query", "*", "analyze_wildcard", true)))),
    /** A click on a value of a keyword that no panel shows. */
    CLICK(List.of(obj("match_phrase", obj("host", WebLogs.BUSIEST_HOST)))),
    COMMON_WORD(typed(WebLogs.COMMON_WORD)),
    RARE_WORD(typed(WebLogs.RARE_WORD));

    @SuppressWarnings("ImmutableEnumChecker") // Only copies are handed out.
    private final List<JsonNode> clauses;

    SearchBar(List<JsonNode> clauses) {
        this.clauses = clauses;
    }

    private static List<JsonNode> typed(String word) {
        return List.of(obj("multi_match", obj("type", "best_fields", "query", word, "lenient", true)));
    }

    /** The query, over six to seven days of the week that the seed chooses. */
    JsonNode query(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        long leftOut = random.nextLong(Duration.ofDays(1).toMillis());
        Instant from = WebLogs.START.plusMillis(random.nextLong(leftOut + 1));
        Instant to = from.plus(WebLogs.WEEK).minusMillis(leftOut);
        JsonNode time = obj("gte", from.toString(), "lte", to.toString(), "format", "strict_date_optional_time");
        List<JsonNode> filters = new ArrayList<>();
        clauses.forEach(clause -> filters.add(clause.deepCopy()));
        filters.add(obj("range", obj("@timestamp", time)));
        return obj("bool", obj("filter", filters));
    }
}

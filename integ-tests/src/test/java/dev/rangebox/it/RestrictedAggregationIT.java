package dev.rangebox.it;

import static dev.rangebox.it.AggregationFixture.ALL;
import static dev.rangebox.it.AggregationFixture.aggregate;
import static dev.rangebox.it.AggregationFixture.json;
import static dev.rangebox.it.AggregationFixture.load;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.FileRealm;
import dev.rangebox.nodes.Json;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Users under document- and field-level security get what they would from an index without the hidden data. */
class RestrictedAggregationIT {
    private static final int COUNT = 200;
    private static final int VISIBLE = 120;
    private static final List<String> INDICES = List.of("aggs-secret-1", "aggs-secret-3");

    private static Client admin;
    private static Map<String, Client> users;

    private static String document(int i) {
        // Hidden documents would change every answer, and one of them would have it refused.
        return "{'n':" + i + ",'x':" + (i * 37 % 101 - 50 * (i / VISIBLE)) + ",'y':" + i * i % 211 + ",'z':"
                + (i == COUNT - 1 ? "[1,2]" : i) + "}";
    }

    @BeforeAll
    static void index() {
        admin = SharedNodes.secured().client();
        load(admin, INDICES.getFirst(), 1, COUNT, RestrictedAggregationIT::document);
        load(admin, INDICES.getLast(), 3, COUNT, RestrictedAggregationIT::document);
        load(admin, "aggs-visible", 1, VISIBLE, RestrictedAggregationIT::document);
        users = FileRealm.add(
                SharedNodes.secured(),
                Map.of(
                        "aggs-rows", reader("'query':{'range':{'n':{'lt':" + VISIBLE + "}}}"),
                        "aggs-columns", reader("'field_security':{'grant':['x','n']}")));
    }

    @AfterAll
    static void delete() {
        admin.delete("/aggs-visible," + String.join(",", INDICES));
    }

    private static JsonNode reader(String restriction) {
        return Json.parse(json("{'names':['aggs-secret-*'],'privileges':['read']," + restriction + "}"));
    }

    @Test
    void hiddenDocumentsTakeNoPart() {
        Client user = users.get("aggs-rows");
        for (String index : INDICES) {
            // The administrator goes first, to leave its skyline in the request cache.
            assertNotEquals(aggregate(admin, index, ALL.getFirst()), aggregate(user, index, ALL.getFirst()));
            for (String plain : ALL) {
                String global = "{'global':{},'aggs':{'in':" + plain.replace("'y'", "'z'") + "}}";
                for (String aggregation : List.of(plain, global)) {
                    assertEquals(
                            aggregate(admin, "aggs-visible", aggregation)
                                    .toString()
                                    .replace("aggs-visible", index),
                            aggregate(user, index, aggregation).toString());
                }
            }
        }
    }

    @Test
    void hiddenFieldsAreAsIfUnmapped() {
        Client user = users.get("aggs-columns");
        for (String index : INDICES) {
            for (String aggregation : ALL) {
                JsonNode unmapped = aggregate(admin, index, aggregation.replace("'y'", "'unmapped'"));
                assertNotEquals(unmapped, aggregate(admin, index, aggregation));
                assertEquals(unmapped, aggregate(user, index, aggregation));
                assertEquals(unmapped, aggregate(user, index, aggregation.replace("'y'", "'z'")));
                String granted = aggregation.replace("'y'", "'n'");
                assertEquals(aggregate(admin, index, granted), aggregate(user, index, granted));
            }
            String selected = "{'dominance_pairs':{'fields':['x'],'left':{'range':{'y':{'gte':5}}}}}";
            assertNotEquals(
                    0, aggregate(admin, index, selected).at("/total/value").asInt());
            assertEquals(
                    0,
                    aggregate(user, index, selected).requiredAt("/total/value").asInt());
        }
    }
}

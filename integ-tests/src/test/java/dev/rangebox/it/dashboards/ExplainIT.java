package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.it.SharedNodes;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.FileRealm;
import dev.rangebox.nodes.Host;
import dev.rangebox.nodes.Json;
import dev.rangebox.nodes.Response;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The reasons, suggestions, errors and privileges of {@code _range_box/explain}. */
class ExplainIT {
    private static final String RANGES = "{'range':{'date':{'gte':500}}},{'range':{'delay':{'lt':40}}}";
    private static final String QUERY = "'query':{'bool':{'filter':[" + RANGES + "]}}";
    private static final String BY_CARRIER =
            "'aggs':{'a':{'terms':{'field':'carrier'},'aggs':{'sum':{'sum':{'field':'price'}}}}}";

    private static Client admin;

    @BeforeAll
    static void createIndices() {
        admin = SharedNodes.secured().client();
        StringBuilder lines = new StringBuilder();
        for (int i = 0; i < 2000; i++) {
            JsonNode flight =
                    obj("date", i, "delay", i % 97, "price", i % 13, "carrier", "c" + i % 5, "ticket", "t" + i);
            lines.append("{\"index\":{}}\n").append(flight).append('\n');
        }
        String fields =
                "'date':{'type':'date','format':'epoch_millis'},'delay':{'type':'integer'},'price':{'type':'long'},"
                        + "'carrier':{'type':'keyword'},'ticket':{'type':'keyword'},'note':{'type':'text'},'spare':{'type':'keyword'},'arrived':{'type':'date'}";
        Map.of("explain-plain", "", "explain-boxed", ",'trip':{'type':'range_box','dimensions':['date','delay']}")
                .forEach((index, box) -> {
                    admin.put("/" + index, json("{'mappings':{'properties':{" + fields + box + "}}}"));
                    admin.bulk(index, lines);
                    admin.post("/" + index + "/_refresh");
                });
    }

    @AfterAll
    static void deleteIndices() {
        admin.delete("/explain-plain,explain-boxed");
    }

    @Test
    void tellsOfEachPartAndEachIndex() {
        JsonNode indices = admin.post("/explain-*/_range_box/explain", json("{" + QUERY + "," + BY_CARRIER + "}"))
                .get("indices");
        String suggestion = "'suggested_mapping':{'properties':{'carrier_delay_date':"
                + "{'type':'range_box','dimensions':['carrier','delay','date'],'metrics':['price']}}}";
        assertEquals(
                json("{'query':{'box':'trip','reason':'[date] and [delay] are dimensions of [trip]'},"
                        + "'aggregations':{'a':{'box':null,'reason':'[carrier] is not a dimension of [trip]'}},"
                        + suggestion + "}"),
                indices.get("explain-boxed"));
        assertEquals(indices.at("/explain-boxed/suggested_mapping"), indices.at("/explain-plain/suggested_mapping"));
        assertReason(indices.at("/explain-plain/query"), "no box over [date] and [delay]");
    }

    @Test
    void namesWhatDecided() {
        JsonNode answered = explain(admin, "boxed", QUERY + ",'sort':'delay'");
        assertEquals("trip", answered.at("/sort/box").asText());
        assertFalse(answered.has("suggested_mapping"));
        Map.of(
                        ",'sort':'price'", "[price] is not a dimension",
                        ",'sort':'delay','collapse':{'field':'carrier'}", "[collapse]",
                        ",'sort':'delay','explain':true", "[explain]",
                        ",'sort':'delay','aggs':{'p':{'percentiles':{'field':'delay'}}}", "[p]")
                .forEach((rest, reason) ->
                        assertReason(explain(admin, "boxed", QUERY + rest).get("sort"), reason));
        admin.put("/explain-boxed/_settings", obj("index.range_box.rewrite", false));
        JsonNode off = explain(admin, "boxed", QUERY);
        admin.put("/explain-boxed/_settings", obj("index.range_box.rewrite", true));
        assertReason(off.get("query"), "[index.range_box.rewrite]");
    }

    @Test
    void suggestsOnlyWhatPays() {
        String mixed = "'query':{'bool':{'filter':[" + RANGES + ",{'match':{'note':'late'}}]}}";
        assertEquals(json("['delay','date','price']"), dimensions(QUERY + ",'sort':'price'"));
        assertEquals(json("['carrier','delay','date']"), dimensions(mixed + "," + BY_CARRIER));
        assertEquals(json("['delay','date']"), dimensions(mixed));
        assertEquals(json("['carrier','date']"), dimensions("'size':0," + BY_CARRIER));
        String byTicket = QUERY + ",'aggs':{'a':{'terms':{'field':'ticket'}}}";
        assertEquals(json("['delay','date']"), dimensions(byTicket));
        assertReason(explain(admin, "plain", byTicket).at("/aggregations/a"), "[ticket] has too many distinct values");
        assertFalse(
                explain(admin, "plain", "'query':{'range':{'delay':{'lt':40}}}").has("suggested_mapping"));
    }

    @Test
    void suggestsNoFieldThatNoDocumentHas() {
        String bySpare = QUERY + ",'aggs':{'a':{'terms':{'field':'spare'}}}";
        String withSpare =
                "'query':{'bool':{'filter':[" + RANGES + "],'must_not':{'term':{'spare':'x'}}}}," + BY_CARRIER;
        assertEquals(json("['delay','date']"), dimensions(bySpare));
        assertEquals(json("['carrier','delay','date']"), dimensions(withSpare));
        // Of the two dates that could be the second axis, [arrived] comes first by name.
        assertEquals(json("['carrier','date']"), dimensions("'size':0,'aggs':{'a':{'terms':{'field':'carrier'}}}"));
        assertReason(explain(admin, "plain", bySpare).at("/aggregations/a"), "no document has [spare]");
    }

    @Test
    void saysThatNoBoxWouldHelpOnlyWhereItSuggestsNone() {
        String byTicket = "'a':{'terms':{'field':'ticket'}}";
        JsonNode alone = explain(admin, "boxed", QUERY + ",'aggs':{" + byTicket + "}");
        assertFalse(alone.has("suggested_mapping"), alone::toString);
        assertReason(alone.at("/aggregations/a"), "a new box would not help");
        JsonNode both = explain(admin, "boxed", QUERY + ",'aggs':{" + byTicket + ",'b':{'terms':{'field':'carrier'}}}");
        assertTrue(both.has("suggested_mapping"), both::toString);
        assertReason(both.at("/aggregations/a"), "[ticket] has too many distinct values");
        assertFalse(both.toString().contains("would not help"), both::toString);
    }

    @Test
    void tellsWhetherAnAutomaticBoxIsBuilt() {
        String body = "'size':0," + QUERY + "," + BY_CARRIER;
        Client restricted = FileRealm.add(SharedNodes.secured(), Map.of("explain-no-price", readerWithout("price")))
                .get("explain-no-price");
        admin.put("/_cluster/settings", obj("persistent", obj("range_box.auto.indices", "explain-plain")));
        try {
            JsonNode before = explain(admin, "plain", body);
            assertEquals(List.of("_auto", "_auto"), before.findValuesAsText("box"));
            assertTrue(before.at("/aggregations/a/reason").asText().contains("not built yet"), before::toString);
            assertFalse(before.has("suggested_mapping"), before::toString);
            assertEquals(json("[]"), automatic().get("fields"), "an explanation teaches the node nothing");

            Host.await("the automatic box to answer", Duration.ofMinutes(2), () -> {
                admin.search("explain-plain", json("{" + body + "}"));
                return automatic().path("aggregated_queries").asInt() > 0
                        && automatic().path("pending_builds").asInt() == 0;
            });
            JsonNode after = explain(admin, "plain", body);
            assertEquals(List.of("_auto", "_auto"), after.findValuesAsText("box"));
            assertFalse(after.toString().contains("not built yet"), after::toString);

            // That the hidden field has been built makes no difference.
            assertEquals(
                    explain(admin, "plain", body.replace("price", "nothing"))
                            .toString()
                            .replace("nothing", "price"),
                    explain(restricted, "plain", body).toString());
        } finally {
            admin.put("/_cluster/settings", obj("persistent", obj("range_box.auto.indices", null)));
        }
    }

    private static JsonNode automatic() {
        return admin.get("/explain-plain/_range_box/stats").at("/indices/explain-plain/auto");
    }

    @Test
    void heedsTheFilterOfAnAlias() {
        admin.put("/explain-boxed/_alias/punctual", json("{'filter':{'range':{'delay':{'lt':5}}}}"));
        JsonNode answer = admin.post("/punctual/_range_box/explain", json("{'query':{'range':{'date':{'gte':500}}}}"));
        assertEquals("trip", answer.at("/indices/explain-boxed/query/box").asText());
    }

    @Test
    void changesNoSearchStatistic() {
        String stats = "/explain-boxed/_stats/search,request_cache?filter_path=_all.total";
        JsonNode before = admin.get(stats);
        explain(admin, "boxed", QUERY + ",'size':0,'aggs':{'a':{'max':{'field':'delay'}}}");
        assertEquals(before, admin.get(stats));
    }

    @Test
    void refusesWhatASearchRefuses() {
        for (String body : List.of(
                "{'query':{'rang':{}}}",
                "{'size':-2}",
                "{'size':20000}",
                "{'sort':'nothing'}",
                "{'search_after':[1]}",
                "{'collapse':{'field':'note'}}",
                "{'query':{'range':{'date':{'gte':'soon'}}}}",
                "{'query':{'term':{'delay':'long'}}}",
                "{'aggs':{'a':{'terms':{'field':'note'}}}}",
                "{'aggs':{'a':{'sum':{'field':'carrier'}}}}")) {
            Response searched = admin.send("POST", "/explain-boxed/_search", json(body));
            Response explained = admin.send("POST", "/explain-boxed/_range_box/explain", json(body));
            assertFalse(searched.ok(), body);
            for (String path : List.of("/status", "/error/type", "/error/reason", "/error/root_cause")) {
                assertEquals(searched.json().at(path), explained.json().at(path), body);
            }
        }
        assertEquals(
                404,
                admin.send("POST", "/explain-none/_range_box/explain", null).status());
    }

    @Test
    void needsReadAndShowsNothingHidden() {
        Map<String, Client> users = FileRealm.add(
                SharedNodes.secured(),
                Map.of(
                        "explain-monitor", json("{'names':['explain-*'],'privileges':['monitor']}"),
                        "explain-no-carrier", readerWithout("carrier"),
                        "explain-no-delay", readerWithout("delay"),
                        "explain-no-box", readerWithout("trip")));
        assertEquals(
                403,
                users.get("explain-monitor")
                        .send("POST", "/explain-boxed/_range_box/explain", null)
                        .status());
        String term = "'size':0,'query':{'bool':{'filter':[" + RANGES + ",{'term':{'carrier':'c1'}}]}}";
        for (String body : List.of(QUERY + "," + BY_CARRIER, term)) {
            assertEquals(
                    explain(admin, "boxed", body.replace("carrier", "nothing"))
                            .toString()
                            .replace("nothing", "carrier"),
                    explain(users.get("explain-no-carrier"), "boxed", body).toString());
        }
        assertEquals(explain(admin, "plain", QUERY), explain(users.get("explain-no-box"), "boxed", QUERY));
        String explicit = "'query':{'range_box':{'field':'trip','ranges':{'date':{'gte':500},'delay':{'lt':40}}}}";
        assertEquals("trip", explain(admin, "boxed", explicit).at("/query/box").asText());
        for (String user : List.of("explain-no-delay", "explain-no-box")) {
            assertTrue(
                    explain(users.get(user), "boxed", explicit).at("/query/box").isNull(), user);
        }
        JsonNode byDate = explain(users.get("explain-no-delay"), "plain", "'aggs':{'a':{'max':{'field':'date'}}}");
        assertFalse(byDate.toString().contains("delay"), byDate::toString);
    }

    private static JsonNode readerWithout(String field) {
        return json("{'names':['explain-*'],'privileges':['read'],'field_security':{'grant':['*'],'except':['" + field
                + "']}}");
    }

    private static JsonNode dimensions(String body) {
        return explain(admin, "plain", body).path("suggested_mapping").findPath("dimensions");
    }

    private static void assertReason(JsonNode verdict, String part) {
        assertTrue(verdict.get("box").isNull() && verdict.get("reason").asText().contains(part), verdict::toString);
    }

    private static JsonNode explain(Client user, String index, String body) {
        return user.post("/explain-" + index + "/_range_box/explain", json("{" + body + "}"))
                .at("/indices/explain-" + index);
    }

    private static JsonNode json(String singleQuoted) {
        return Json.parse(singleQuoted.replace('\'', '"'));
    }
}

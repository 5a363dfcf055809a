package dev.rangebox.it;

import static dev.rangebox.nodes.Json.obj;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Json;
import dev.rangebox.nodes.Response;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Requests that are not meant for a box, or that it has no say in, with the answers that they must get. */
class BystanderIT {
    private static final String INDEX = "bystander";
    private static final String FIELDS = "'t':{'type':'long'},'o.a':{'type':'long'},'k':{'type':'keyword'}";
    private static final String BOX = "{'type':'range_box','dimensions':['o.a','t']}";

    private final Client client = SharedNodes.single().client();

    @AfterEach
    void delete() {
        client.delete("/" + INDEX);
    }

    private static JsonNode parse(String text) {
        return Json.parse(text.replace('\'', '"'));
    }

    private void create(String settings, String properties) {
        client.put(
                "/" + INDEX,
                parse("{'settings':{'number_of_replicas':0" + settings + "},'mappings':{'dynamic':false,'properties':{"
                        + properties + "}}}"));
    }

    private void add(int count, IntFunction<String> document) {
        StringBuilder lines = new StringBuilder();
        for (int i = 0; i < count; i++) {
            lines.append("{\"index\":{}}\n").append(parse(document.apply(i))).append('\n');
        }
        client.bulk(INDEX, lines);
        client.post("/" + INDEX + "/_refresh");
    }

    private long count(String query) {
        return client.count(INDEX, parse(query));
    }

    private static String exists(String field) {
        return "{'exists':{'field':'" + field + "'}}";
    }

    @Test
    void aggregationsHeedMinScoreAndTerminateAfter() {
        create("", FIELDS + ",'box':" + BOX);
        add(1000, i -> "{'t':" + i + ",'o.a':" + i % 500 + ",'k':'" + (i % 50 == 0 ? "rare" : "usual") + "'}");
        for (String filter : List.of(
                "[{'range':{'t':{'lt':600}}},{'range':{'o.a':{'gte':100}}}]",
                "{'range_box':{'field':'box','ranges':{'t':{'lt':600},'o.a':{'gte':100}}}}")) {
            String search = "'query':{'bool':{'filter':" + filter + ",'should':{'term':{'k':'rare'}}}},"
                    + "'aggs':{'it':{'filters':{'filters':[{'match_all':{}}]}}}}";
            assertEquals(8, inBucket("{'size':0,'min_score':0.5," + search));
            assertEquals(30, inBucket("{'size':1,'terminate_after':30," + search));
        }
    }

    private int inBucket(String search) {
        return client.search(INDEX, parse(search))
                .at("/aggregations/it/buckets/0/doc_count")
                .asInt();
    }

    @Test
    void onlyItsNameReachesTheBox() {
        create("", FIELDS + ",'o.box':" + BOX + ",'alone.box':" + BOX + ",'link':{'type':'alias','path':'o.box'}");
        add(3, i -> i == 0 ? "{'o.a':1}" : i == 1 ? "{'t':1}" : "{}");
        for (String pattern : List.of("o", "o.*", "o*")) {
            assertEquals(1, count(exists(pattern)), pattern);
        }
        for (String pattern : List.of("alone", "al*", "*box")) {
            assertEquals(0, count(exists(pattern)), pattern);
        }
        for (String name : List.of("o.box", "alone.box", "link")) {
            assertEquals(2, count(exists(name)), name);
            assertEquals(2, count("{'query_string':{'query':'" + name + ":*'}}"), name);
        }
        assertEquals(1, count("{'query_string':{'query':'o:*'}}"));
        assertEquals(1, count("{'bool':{'filter':" + exists("o.box") + ",'must_not':" + exists("o") + "}}"));
        assertEquals(0, inBucket("{'aggs':{'it':{'filters':{'filters':[" + exists("alone") + "]}}}}"));
        assertEquals(2, inBucket("{'aggs':{'it':{'filters':{'filters':[" + exists("alone.box") + "]}}}}"));
    }

    @Test
    void patternsFetchNothingFromTheBox() {
        create("", FIELDS + ",'o.box':" + BOX);
        client.put("/" + INDEX + "/_doc/1?refresh", parse("{'o.a':1,'t':2}"));
        JsonNode found = client.search(INDEX, parse("{'docvalue_fields':[{'field':'o.*','format':'00'}]}"));
        assertEquals(parse("{'o.a':['01']}"), found.at("/hits/hits/0/fields"));
        assertEquals(
                obj(), client.get("/" + INDEX + "/_termvectors/1?fields=o.*").get("term_vectors"));
        for (String search : List.of("{'sort':'o.box'}", "{'aggs':{'it':{'terms':{'field':'o.box'}}}}")) {
            Response refused = client.send("POST", "/" + INDEX + "/_search", parse(search));
            assertEquals(400, refused.status(), refused.body());
        }
    }

    @Test
    void nestedDocumentsAndDeletionsOfATimeSeriesAreNoPoints() {
        create(
                ",'mode':'time_series','routing_path':'k*'",
                "'@timestamp':{'type':'date'},'k':{'type':'keyword','time_series_dimension':true},'t':{'type':'long'},"
                        + "'n':{'type':'nested'},'kbox':{'type':'range_box','dimensions':['@timestamp','t']}");
        String box = "{'range_box':{'field':'kbox','ranges':{'@timestamp':{'gt':1700000000000}}";
        add(8, i -> "{'@timestamp':170000000000" + (i + 1) + ",'k':'a','t':" + i + ",'n':[{},{}]}");
        String id = client.search(INDEX, obj()).at("/hits/hits/0/_id").asText();
        client.delete("/" + INDEX + "/_doc/" + id + "?refresh");
        for (int merged = 0; merged < 2; merged++) {
            assertEquals(7, count(box + "}}"));
            assertEquals(
                    7,
                    client.search(INDEX, parse("{'query':" + box + "}}}"))
                            .at("/hits/hits")
                            .size());
            assertEquals(3, count(box + ",'top':{'by':'@timestamp','size':3}}}"));
            JsonNode stats = client.get("/" + INDEX + "/_range_box/stats");
            assertEquals(0, stats.findValue("segments_with_older_documents").asInt());
            assertEquals(0, stats.findValue("segments_without_structure").asInt());
            client.post("/" + INDEX + "/_forcemerge?max_num_segments=1");
            client.post("/" + INDEX + "/_refresh");
        }
    }

    @Test
    void aValueUnderTheBoxsNameSurvivesACrashAndAnUpdate() {
        create("", FIELDS);
        List<String> values = List.of("7", "'text'", "[1,{'a':2}]", "{'a.b':[]}");
        for (int id = 0; id < values.size(); id++) {
            client.put("/" + INDEX + "/_doc/" + id, parse("{'t':1,'o.a':2,'box':" + values.get(id) + "}"));
        }
        client.put("/" + INDEX + "/_mapping", parse("{'properties':{'box':" + BOX + "}}"));
        SharedNodes.single().kill();
        SharedNodes.single();
        client.post("/" + INDEX + "/_update/3?refresh", parse("{'doc':{'t':2}}"));
        assertEquals(4, count("{'range_box':{'field':'box','ranges':{'t':{'gte':1}}}}"));
        assertEquals(
                parse(values.get(3)), client.get("/" + INDEX + "/_source/3").get("box"));
    }

    @Test
    void diskUsageShowsTheWholeBox() {
        create("", FIELDS + ",'box':" + BOX);
        add(10_000, i -> "{'t':" + i * 31 % 9973 + ",'o.a':" + i * 7919 % 10_007 + "}");
        client.post("/" + INDEX + "/_flush");
        double size = client.get("/" + INDEX + "/_range_box/stats")
                .findValue("size_in_bytes")
                .asDouble();
        JsonNode usage = client.post("/" + INDEX + "/_disk_usage?run_expensive_tasks=true");
        assertEquals(size, usage.at("/" + INDEX + "/fields/box/total_in_bytes").asDouble(), size / 20);
    }

    @Test
    void aPageInTheOrderOfTheIndexIsLeftAlone() {
        create(",'sort.field':'t','sort.order':'desc'", FIELDS + ",'box':" + BOX);
        add(100, i -> "{'t':" + i + ",'o.a':" + i % 10 + "}");
        String query =
                "{'profile':true,'query':{'bool':{'filter':[{'range':{'t':{'lt':60}}},{'range':{'o.a':{'gt':3}}}]}},";
        assertFalse(client.search(INDEX, parse(query + "'sort':{'t':'desc'}}"))
                .toString()
                .contains("RangeBoxQuery"));
        assertTrue(client.search(INDEX, parse(query + "'sort':{'t':'asc'}}"))
                .toString()
                .contains("best hits"));
    }
}

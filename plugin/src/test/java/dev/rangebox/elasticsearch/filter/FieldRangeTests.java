package dev.rangebox.elasticsearch.filter;

import dev.rangebox.elasticsearch.BoxNodeTestCase;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.elasticsearch.ElasticsearchException;
import org.elasticsearch.rest.RestStatus;

/** Holds {@code range_box} to {@code range} and {@code geo_bounding_box} on awkward bounds, refusals included. */
public class FieldRangeTests extends BoxNodeTestCase {

    private static final List<String> STORAGE = List.of("", ",'index':false", ",'doc_values':false");

    private static final List<String> NUMBER_BOUNDS = words("null 0 -0.0 0.0 1 -1 1.5 -1.5 0.5 -0.5 '2' '1.5' '1e2' 0.1"
            + " 0.10000000149011612 0.3 127 128 -129 32767 32768 65504 65505 2147483647 2147483648 -2147483649"
            + " 9007199254740993 9223372036854775807 -9223372036854775808 9223372036854775808 1e300 -1e300 4.9e-324"
            + " 'Infinity' 'NaN' 'abc' '' true");

    private static List<String> words(String text) {
        return List.of(text.split(" "));
    }

    /** Indexes each value alone and in pairs, beside missing values, then compares every bound on every side. */
    private void compare(String mapping, List<String> values, List<String> bounds, List<String> options)
            throws IOException {
        create(
                noRewrite(),
                "'v':{" + mapping + "},'other':{'type':'long'}," + box(randomFrom("'v','other'", "'other','v'")));
        List<String> documents = new ArrayList<>(List.of("{}", "{'other':1}", "{'v':null}", "{'v':[]}"));
        for (String value : values) {
            documents.add("{'v':" + value + "}");
            documents.add("{'v':[" + value + "," + randomFrom(values) + "],'other':2}");
        }
        add(documents);
        assertEquals(0, stat("box", "segments_without_structure"));
        Supplier<String> option = () -> options.isEmpty() || randomBoolean() ? "" : "," + randomFrom(options);
        for (String bound : bounds) {
            assertSameAsRange("'" + randomFrom("gt", "gte") + "':" + bound + option.get());
            assertSameAsRange("'" + randomFrom("lt", "lte") + "':" + bound + option.get());
            assertSameAsRange("'" + randomFrom("gt", "gte") + "':" + bound + ",'" + randomFrom("lt", "lte") + "':"
                    + randomFrom(bounds) + option.get());
        }
        drop();
    }

    private void assertSameAsRange(String bounds) throws IOException {
        assertEquals(bounds, outcome(filter(range("v", bounds))), outcome(rangeBox("'v':{" + bounds + "}")));
    }

    private Object outcome(String query) throws IOException {
        try {
            return ofHits(search("{'size':999,'_source':false,'sort':'_doc','query':" + query + "}"), "_id");
        } catch (ElasticsearchException e) {
            assertEquals(e.getDetailedMessage(), RestStatus.BAD_REQUEST, e.status());
            return e.status();
        } catch (IllegalArgumentException e) {
            return RestStatus.BAD_REQUEST;
        }
    }

    private static String type(String name) {
        return "'type':'" + name + "','ignore_malformed':true" + randomFrom(STORAGE);
    }

    public void testWholeNumbers() throws IOException {
        List<String> values = words("0 1 -1 2 -2 100 127 -128 32767 -32768 2147483647 -2147483648 9007199254740992"
                + " 9007199254740993 9223372036854775807 -9223372036854775808 'malformed'");
        for (String name : List.of("byte", "short", "integer", "long")) {
            compare(type(name), values, NUMBER_BOUNDS, List.of());
        }
    }

    public void testFloatingPointNumbers() throws IOException {
        List<String> values =
                words("0.0 -0.0 0.1 0.3 1 -1 1.5 -1.5 2 100 65504 4.9e-324 1e-40 3e38 -1e300 'malformed'");
        for (String name : List.of("half_float", "float", "double")) {
            compare(type(name), values, NUMBER_BOUNDS, List.of());
        }
    }

    public void testTypesOfOtherModules() throws IOException {
        List<String> decimals = words("0 0.01 -0.01 1.5 -1.5 1.51 1000.25");
        compare("'type':'scaled_float'", decimals, decimals, List.of());
        List<String> unsigned = words("0 1 9223372036854775807 9223372036854775808 18446744073709551615");
        compare("'type':'unsigned_long'", unsigned, unsigned, List.of());
    }

    public void testDates() throws IOException {
        List<String> values = words("'2001-01-31T23:59:59.999Z' '2001-02-01' '2001-02-01T00:00:00.000000001Z'"
                + " '2001-02-01T04:59:59Z' '2001-02-01T05:00:00Z' '2001-02-28T23:59:59.999Z' '2001-03-01' '2002-01-01'"
                + " 0 2001 980985600000 '2200-01-01' 'malformed'");
        List<String> bounds = words(
                "null '2001' '2001-02' '2001-02-01' '2001-02-01T05' '2001-02-01||+1M' '2001-02-10||/M'"
                        + " '2001-02-01||/d' '2001-02-01T00:00:00.000000001Z' '01/02/2001' 2001 0 -1 980985600000 980985600"
                        + " '980985600000' 980985600000.5 9223372036854775807 'now' 'now-1d/d' 'now+900y' '1960-01-01' 'soon'");
        List<String> options =
                words("'time_zone':'-05:00' 'time_zone':'Asia/Tokyo' 'format':'dd/MM/yyyy' 'format':'epoch_second'");
        for (String name : List.of("date", "date_nanos")) {
            for (String storage : randomSubsetOf(2, STORAGE)) {
                compare("'type':'" + name + "','ignore_malformed':true" + storage, values, bounds, options);
            }
        }
    }

    public void testKnownAnswers() throws IOException {
        create(noRewrite(), "'v':{'type':'long'},'d':{'type':'double'},'t':{'type':'date'}," + box("'v','d','t'"));
        add(List.of(
                "{'v':1,'d':-0.0,'t':'2001-02-28T12:00:00Z'}",
                "{'v':2,'d':0.0,'t':'2001-03-01T02:00:00Z'}",
                "{'v':9223372036854775807}",
                "{'v':[0,5]}"));
        assertEquals(Set.of("1"), ids(rangeBox("'v':{'gte':1.5,'lte':'4'}")));
        assertEquals(Set.of(), ids(rangeBox("'v':{'gt':9223372036854775807}")));
        assertEquals(Set.of(), ids(rangeBox("'v':{'gte':4,'lte':1}")));
        assertEquals(Set.of("1"), ids(rangeBox("'d':{'gte':0.0}")));
        assertEquals(Set.of("0"), ids(rangeBox("'d':{'lt':0.0}")));
        assertEquals(Set.of("0", "1"), ids(rangeBox("'d':{'gte':null}")));
        assertEquals(Set.of("0"), ids(rangeBox("'t':{'lte':'2001-02-10||/M'}")));
        assertEquals(Set.of("1"), ids(rangeBox("'t':{'gt':'2001-02-28'}")));
        assertEquals(Set.of("0", "1"), ids(rangeBox("'t':{'lte':'2001-02-28','time_zone':'-05:00'}")));
    }

    public void testAnEntryIsNamedAndBoostedAsARangeInAFilter() throws IOException {
        create(noRewrite(), "'v':{'type':'long'},'t':{'type':'long'}," + box("'v','t'"));
        add(List.of("{'v':1}", "{'v':5}"));
        String bounds = "'gt':2,'_name':'large','boost':3";
        Map<String, Object> response = search("{'query':" + rangeBox("'v':{" + bounds + "}") + "}");
        assertEquals(List.of("1"), ofHits(response, "_id"));
        assertEquals(List.of(1.0), ofHits(response, "_score"));
        assertEquals(List.of(List.of("large")), ofHits(response, "matched_queries"));
    }

    public void testPlaces() throws IOException {
        List<String> latitudes = words("-90 -45.5 -1e-9 0 1e-9 10 10.00000001 45.5 89.99999999 90");
        List<String> longitudes = words("-180 -179.99999999 -170 -1e-9 0 20 20.00000001 170 179.99999999 180");
        Supplier<String> place = () -> "{'lat':" + randomFrom(latitudes) + ",'lon':" + randomFrom(longitudes) + "}";
        for (String storage : STORAGE) {
            create(
                    noRewrite(),
                    "'v':{'type':'geo_point'" + storage + "},'t':{'type':'long'},"
                            + box(randomFrom("'v','t'", "'t','v'")));
            add(randomList(300, 300, () -> "{'t':" + between(0, 3) + ",'v':" + randomList(0, 3, place) + "}"));
            for (int i = 0; i < 80; i++) {
                String corners = "'top':" + randomFrom(latitudes) + ",'bottom':" + randomFrom(latitudes) + ",'left':"
                        + randomFrom(longitudes) + ",'right':" + randomFrom(longitudes);
                assertEquals(
                        corners,
                        outcome(filter("{'geo_bounding_box':{'v':{" + corners + "}}}", range("t", "'gt':0"))),
                        outcome(rangeBox("'v':{" + corners + "},'t':{'gt':0}")));
            }
            for (String corners : List.of(
                    "'wkt':'BBOX(170,-170,50,-50)'",
                    "'top_left':'50,-1','bottom_right':[21,-1]",
                    "'top_right':{'lat':50,'lon':21},'bottom_left':'POINT(-1 -1)'",
                    "'top_left':'u','bottom_right':'s'")) {
                Set<String> expected = ids("{'geo_bounding_box':{'v':{" + corners + "}}}");
                assertFalse(expected.isEmpty());
                assertEquals(expected, ids(rangeBox("'v':{" + corners + "}")));
            }
            drop();
        }
    }
}

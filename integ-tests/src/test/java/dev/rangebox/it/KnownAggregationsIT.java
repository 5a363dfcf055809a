package dev.rangebox.it;

import static dev.rangebox.it.AggregationFixture.aggregate;
import static dev.rangebox.it.AggregationFixture.load;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Public data with known answers, over three nodes. It is not part of the project, so a flag names its folder. */
@EnabledIfSystemProperty(named = "tests.data", matches = ".+", disabledReason = "needs -Dtests.data=FOLDER")
class KnownAggregationsIT {
    private final Client client = SharedNodes.cluster().client();

    @AfterAll
    static void delete() {
        SharedNodes.cluster().client().delete("/aggs-diamonds,aggs-us-boxes?ignore_unavailable=true");
    }

    private static List<String[]> rows(String file) throws IOException {
        try (InputStream in =
                new GZIPInputStream(Files.newInputStream(Path.of(System.getProperty("tests.data"), file)))) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> line.split(","))
                    .toList();
        }
    }

    /** The {@code diamonds} of ggplot2 3.4.1: carat, cut, color, clarity, depth, table, price and so on. */
    @Test
    void theSkylineOfCheapAndHeavyDiamonds() throws IOException {
        List<String[]> rows = rows("diamonds.csv.gz");
        load(
                client,
                "aggs-diamonds",
                5,
                rows.size(),
                i -> Json.obj("carat", Double.valueOf(rows.get(i)[0]), "price", Long.valueOf(rows.get(i)[6]))
                        .toString());
        JsonNode skyline = aggregate(client, "aggs-diamonds", "{'skyline':{'min':['price'],'max':['carat']}}");
        assertEquals(skyline.get("points").size(), skyline.at("/total/value").asInt());
        assertEquals(47, Set.copyOf(skyline.findValues("values")).size());
    }

    /** The bounding boxes of the U.S. Census Bureau's states and counties in us-atlas 3.0.1, in the last columns. */
    @Test
    void statesAndCountiesThatEncloseEachOther() throws IOException {
        List<String[]> rows = rows("us-boxes.csv.gz");
        // Scaled to whole numbers, since a dynamically mapped float would round the fifth decimal place away.
        load(client, "aggs-us-boxes", 5, rows.size(), i -> {
            long[] box = new long[4];
            Arrays.setAll(box, k -> Math.round(1e5 * Double.parseDouble(rows.get(i)[rows.get(i).length - 4 + k])));
            return Json.obj("west", box[0], "south", box[1], "east", box[2], "north", box[3])
                    .toString();
        });
        JsonNode pairs = aggregate(
                client,
                "aggs-us-boxes",
                "{'enclosure_pairs':{'min':['west','south'],'max':['east','north'],'size':5000}}");
        assertEquals(Json.obj("value", 4229, "relation", "eq"), pairs.get("total"));
        assertEquals(4229, pairs.get("pairs").size());
    }
}

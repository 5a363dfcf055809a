package dev.rangebox.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.demo.CityTour;
import dev.rangebox.demo.LogTour;
import dev.rangebox.demo.Stage;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Json;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The demo's dashboard comes to be answered from boxes, and its cities are those that a scan of the CSV file gives. */
class DemoIT {
    private static final int LOG_LINES = 40_000;

    @Test
    void tour() {
        assertTour(SharedNodes.single().client());
    }

    static void assertTour(Client client) {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        try {
            Stage stage = new Stage(client, new PrintStream(printed, true, UTF_8));
            new LogTour(stage, LOG_LINES, Duration.ZERO).give();
            new CityTour(stage).give();
            assertEquals(135_233, client.count("cities", Json.obj("match_all", Json.obj())));
        } finally {
            client.put("/_cluster/settings", Json.obj("persistent", Json.obj("range_box.auto.indices", null)));
            client.delete("/cities,web-logs?ignore_unavailable=true");
        }
        assertPrinted(printed.toString(UTF_8));
    }

    static void assertPrinted(String output) {
        assertFalse(output.contains("\r"), "a pipe would show the progress bar untidily");
        assertTrue(Pattern.compile(" [1-9][0-9]? of 12").matcher(output).find(), "no box answered in:\n" + output);
        int at = 0;
        for (String next : List.of(
                "generated lines",
                "#".repeat(50) + "\n",
                "A dashboard of 12 panels",
                "range_box.auto.indices",
                " 0 of 12",
                "The boxes are built",
                "Latest line by country",
                "The wait",
                "later responses were equal",
                "135,233 real cities",
                "Reykjavík",
                "range_box found 33 cities",
                "bool counts 33 cities",
                "London",
                "Berlin",
                "Madrid",
                "Rome",
                "Paris",
                "Algiers",
                "Budapest",
                "Hamburg",
                "Warsaw",
                "Vienna",
                "skyline",
                "Shanghai",
                "Istanbul",
                "Moscow",
                "Saint Petersburg",
                "Helsinki",
                "Arkhangel’sk",
                "Murmansk",
                "Norilsk",
                "Talnakh",
                "Tromsø",
                "Alta",
                "Hammerfest",
                "Tiksi",
                "Khatanga",
                "Longyearbyen")) {
            at = output.indexOf(next, at);
            assertTrue(at >= 0, () -> "expected " + next + ", in its turn, in:\n" + output);
        }
    }
}

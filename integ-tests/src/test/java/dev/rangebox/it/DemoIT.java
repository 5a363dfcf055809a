package dev.rangebox.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.demo.Tour;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Json;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The demo's tour prints the answers that a scan of the CSV file gives. */
class DemoIT {
    @Test
    void tour() {
        assertTour(SharedNodes.single().client());
    }

    static void assertTour(Client client) {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        try {
            new Tour(client, new PrintStream(printed, true, UTF_8)).give();
            assertEquals(135_233, client.count("cities", Json.obj("match_all", Json.obj())));
        } finally {
            client.delete("/cities?ignore_unavailable=true");
        }
        assertPrinted(printed.toString(UTF_8));
    }

    static void assertPrinted(String output) {
        int at = 0;
        for (String next : List.of(
                "135,233 of 135,233",
                "A dashboard",
                "CN                    1,176  400,167,044",
                "IN                    3,466  285,896,121",
                "BR                    2,015  134,243,533",
                "RU                    4,628  127,908,741",
                "MX                    8,715  107,310,452",
                "under 10,000         68,417",
                "under a million      27,274",
                "a million or more       349",
                "in 235 countries",
                "ms without the box",
                "ms with it",
                "aggregated_queries rose by 75 for the 75 searches",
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

package dev.rangebox.demo;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Json;
import dev.rangebox.samples.City;
import java.io.PrintStream;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Loads the cities into the index {@code cities} and prints a few requests with their answers. */
public final class Tour {
    private static final int BULK_SIZE = 5_000;

    private static final String MAPPING = """
            { "mappings": { "properties": {
                "name":       { "type": "keyword" },
                "country":    { "type": "keyword" },
                "lat":        { "type": "double" },
                "lon":        { "type": "double" },
                "location":   { "type": "geo_point" },
                "population": { "type": "long" },
                "census":     { "type": "range_box", "dimensions": ["country", "population"] },
                "position":   { "type": "range_box", "dimensions": ["lat", "lon"] },
                "place":      { "type": "range_box", "dimensions": ["location", "population"] }
            } } }""";

    private static final String BOX = """
            { "query": { "range_box": { "field": "position", "ranges": {
                "lat": { "gte": 63.2, "lte": 66.6 },
                "lon": { "gte": -24.6, "lte": -13.4 }
              } } },
              "sort": { "population": "desc" } }""";

    private static final String BOOL = """
            { "query": { "bool": { "filter": [
                { "range": { "lat": { "gte": 63.2, "lte": 66.6 } } },
                { "range": { "lon": { "gte": -24.6, "lte": -13.4 } } }
            ] } } }""";

    private static final String TOP = """
            { "query": { "range_box": { "field": "place",
                "ranges": { "location": { "top_left":     { "lat": 60, "lon": -11 },
                                          "bottom_right": { "lat": 36, "lon": 25 } } },
                "top": { "by": "population", "order": "desc", "size": 10 }
              } },
              "sort": { "population": "desc" } }""";

    private static final String SKYLINE = """
            { "size": 0,
              "aggs": { "unbeaten": { "skyline": { "max": ["population", "lat"] } } } }""";

    private final Client client;
    private final PrintStream out;

    public Tour(Client client, PrintStream out) {
        this.client = client;
        this.out = out;
    }

    /** Fails if an answer with a box differs from the one without. */
    public void give() {
        load();
        showDashboard();
        searchBox();
        searchTop();
        searchSkyline();
    }

    /** Shell commands that repeat the tour's requests. */
    public List<String> curlLines(URI node) {
        String search = "curl -s '" + node + "/cities/_search?pretty' -H 'Content-Type: application/json' -d '%s'";
        Stream<String> searches = Stream.of(CityDashboard.REQUEST, BOX, TOP, SKYLINE)
                .map(body -> search.replace("%s", Json.parse(body).toString()));
        return Stream.concat(searches, Stream.of("curl -s '" + node + "/cities/_range_box/stats?pretty'"))
                .toList();
    }

    private void load() {
        show("Three boxes over fields that the documents already have", "PUT /cities", MAPPING);
        client.put("/cities", MAPPING);
        List<City> cities = City.readAll();
        for (int from = 0; from < cities.size(); from += BULK_SIZE) {
            int to = Math.min(cities.size(), from + BULK_SIZE);
            StringBuilder lines = new StringBuilder();
            for (City city : cities.subList(from, to)) {
                lines.append(obj("index", obj("_id", city.id()))).append('\n');
                lines.append(document(city)).append('\n');
            }
            client.bulk("cities", lines);
            out.printf(Locale.ROOT, "\rLoading cities from GeoNames (CC BY 4.0): %,d of %,d", to, cities.size());
        }
        client.post("/cities/_refresh");
        out.println();
    }

    private static JsonNode document(City city) {
        return obj("name", city.name(), "country", city.country(), "population", city.population())
                .put("lat", city.lat())
                .put("lon", city.lon())
                .set("location", obj("lat", city.lat(), "lon", city.lon()));
    }

    private void showDashboard() {
        show(
                "A dashboard: an ordinary request, which the box census answers",
                "POST /cities/_search",
                CityDashboard.REQUEST);
        new CityDashboard(client, out).show();
    }

    private void searchBox() {
        JsonNode hits = search("The cities in a box around Iceland", BOX).required("hits");
        printCities(hits.required("hits"));
        long found = hits.at("/total/value").asLong();
        out.printf(Locale.ROOT, "range_box found %,d cities; the largest are above.%n", found);

        show("The same as a plain bool, which for this check may not use the box", "POST /cities/_count", BOOL);
        client.put("/cities/_settings", obj("index.range_box.rewrite", false));
        long counted = client.post("/cities/_count", BOOL).required("count").asLong();
        client.put("/cities/_settings", obj("index.range_box.rewrite", null));
        out.printf(Locale.ROOT, "bool counts %,d cities.%n", counted);
        if (counted != found) {
            throw new IllegalStateException("range_box found " + found + " cities, but bool counts " + counted);
        }
    }

    private void searchTop() {
        printCities(search("The ten most populous cities in a map box over Europe", TOP)
                .at("/hits/hits"));
    }

    private void searchSkyline() {
        JsonNode skyline =
                search("A skyline: the cities that no other beats in both size and northern latitude", SKYLINE);
        List<String> ids = skyline.at("/aggregations/unbeaten/points").findValuesAsText("_id");
        JsonNode byId =
                obj("query", obj("ids", obj("values", ids)), "size", ids.size(), "sort", obj("population", "desc"));
        printCities(client.search("cities", byId).at("/hits/hits"));
    }

    private JsonNode search(String title, String body) {
        show(title, "POST /cities/_search", body);
        return client.search("cities", body);
    }

    private void show(String title, String request, String body) {
        out.printf("%n== %s%n%n%s%n%s%n%n", title, request, body);
    }

    private void printCities(JsonNode hits) {
        out.printf("  %-26s %-7s %10s %7s %8s%n", "city", "country", "population", "lat", "lon");
        for (JsonNode hit : hits) {
            JsonNode city = hit.required("_source");
            out.printf(
                    Locale.ROOT,
                    "  %-26s %-7s %,10d %7.2f %8.2f%n",
                    city.path("name").asText(),
                    city.path("country").asText(),
                    city.path("population").asLong(),
                    city.path("lat").asDouble(),
                    city.path("lon").asDouble());
        }
    }
}

package dev.rangebox.demo;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.samples.City;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;

/** Loads the cities into an index with mapped boxes, and prints a box query, the best few in a box, and a skyline. */
public final class CityTour {
    private static final String MAPPING = """
            { "mappings": { "properties": {
                "name":       { "type": "keyword" },
                "country":    { "type": "keyword" },
                "lat":        { "type": "double" },
                "lon":        { "type": "double" },
                "location":   { "type": "geo_point" },
                "population": { "type": "long" },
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
            { "size": 0,
              "query": { "bool": { "filter": [
                { "range": { "lat": { "gte": 63.2, "lte": 66.6 } } },
                { "range": { "lon": { "gte": -24.6, "lte": -13.4 } } }
              ] } },
              "ext": { "range_box": { "rewrite": false } } }""";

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

    private final Stage stage;

    public CityTour(Stage stage) {
        this.stage = stage;
    }

    /** Fails if an answer with a box differs from the one without. */
    public void give() {
        load();
        searchBox();
        searchTop();
        searchSkyline();
    }

    /** Shell commands that repeat the tour's requests. */
    static List<String> curlLines(URI node) {
        return Stream.of(BOX, TOP, SKYLINE)
                .map(body -> Stage.curl(node, "/cities/_search", body))
                .toList();
    }

    private void load() {
        stage.show("The other way to use it: map a box, which is then stored in the index", "PUT /cities", MAPPING);
        stage.client().put("/cities", MAPPING);
        List<City> cities = City.readAll();
        stage.load("cities", cities.size(), "real cities from GeoNames (CC BY 4.0)", (lines, number) -> {
            City city = cities.get(number);
            lines.append(obj("index", obj("_id", city.id()))).append('\n');
            lines.append(document(city)).append('\n');
        });
    }

    private static JsonNode document(City city) {
        return obj("name", city.name(), "country", city.country(), "population", city.population())
                .put("lat", city.lat())
                .put("lon", city.lon())
                .set("location", obj("lat", city.lat(), "lon", city.lon()));
    }

    private void searchBox() {
        JsonNode hits = search("The cities in a box around Iceland", BOX).required("hits");
        printCities(hits.required("hits"));
        long found = hits.at("/total/value").asLong();
        stage.line("range_box found %,d cities; the largest are above.", found);

        long counted = search("The same as a plain bool, which for this check may not use the box", BOOL)
                .at("/hits/total/value")
                .asLong();
        stage.line("bool counts %,d cities.", counted);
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
        printCities(stage.client().search("cities", byId).at("/hits/hits"));
    }

    private JsonNode search(String title, String body) {
        stage.show(title, "POST /cities/_search", body);
        return stage.client().search("cities", body);
    }

    private void printCities(JsonNode hits) {
        stage.line("  %-26s %-7s %10s %7s %8s", "city", "country", "population", "lat", "lon");
        for (JsonNode hit : hits) {
            JsonNode city = hit.required("_source");
            stage.line(
                    "  %-26s %-7s %,10d %7.2f %8.2f",
                    city.path("name").asText(),
                    city.path("country").asText(),
                    city.path("population").asLong(),
                    city.path("lat").asDouble(),
                    city.path("lon").asDouble());
        }
    }
}

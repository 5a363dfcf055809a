package dev.rangebox.it;

import static org.junit.jupiter.api.Assertions.assertEquals;

import co.elastic.clients.elasticsearch.ElasticsearchClient;
import co.elastic.clients.elasticsearch._types.aggregations.Aggregation;
import co.elastic.clients.elasticsearch._types.query_dsl.Query;
import co.elastic.clients.elasticsearch.core.SearchResponse;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** An example: the official Java client sends a {@code range_box} query and reads a skyline, as custom variants. */
class JavaClientIT {
    private static final String INDEX = "java-client-hotels";

    public record Hotel(String name, int price, double rating) {}

    @JsonIgnoreProperties(ignoreUnknown = true)
    public record Skyline(List<Point> points) {}

    @JsonIgnoreProperties(ignoreUnknown = true)
    public record Point(@JsonProperty("_id") String id, Map<String, Double> values) {}

    @Test
    void sendsABoxAndReadsASkyline() throws IOException {
        try (ElasticsearchClient client = ElasticsearchClient.of(
                config -> config.host(SharedNodes.single().uri().toString()))) {
            createHotels(client);

            Query box = new Query.Builder()
                    ._custom(
                            "range_box",
                            Map.of(
                                    "field",
                                    "offer",
                                    "ranges",
                                    Map.of("price", Map.of("lte", 150), "rating", Map.of("gte", 4))))
                    .build();
            Aggregation skyline = new Aggregation.Builder()
                    ._custom("skyline", Map.of("min", List.of("price"), "max", List.of("rating")))
                    .build();
            SearchResponse<Hotel> response =
                    client.search(search -> search.index(INDEX).query(box).aggregations("best", skyline), Hotel.class);
            Skyline best = response.aggregations().get("best")._custom().to(Skyline.class);

            assertEquals(
                    Set.of("Harbour", "Garden", "Station"),
                    response.hits().hits().stream()
                            .map(hit -> hit.source().name())
                            .collect(Collectors.toSet()));
            assertEquals(
                    Set.of(
                            new Point("Harbour", Map.of("price", 90.0, "rating", 4.25)),
                            new Point("Garden", Map.of("price", 140.0, "rating", 4.75))),
                    Set.copyOf(best.points()));
            client.indices().delete(delete -> delete.index(INDEX));
        }
    }

    private static void createHotels(ElasticsearchClient client) throws IOException {
        client.indices()
                .create(create -> create.index(INDEX)
                        .mappings(mappings -> mappings.properties("price", field -> field.integer(type -> type))
                                .properties("rating", field -> field.double_(type -> type))
                                .properties(
                                        "offer",
                                        field -> field._custom(
                                                "range_box",
                                                Map.of(
                                                        "type",
                                                        "range_box",
                                                        "dimensions",
                                                        List.of("price", "rating"))))));
        for (Hotel hotel : List.of(
                new Hotel("Hostel", 30, 3.5),
                new Hotel("Harbour", 90, 4.25),
                new Hotel("Station", 120, 4.0),
                new Hotel("Garden", 140, 4.75),
                new Hotel("Palace", 400, 5.0))) {
            client.index(request -> request.index(INDEX).id(hotel.name()).document(hotel));
        }
        client.indices().refresh(refresh -> refresh.index(INDEX));
    }
}

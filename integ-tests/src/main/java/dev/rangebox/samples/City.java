package dev.rangebox.samples;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.zip.GZIPInputStream;

/** A row of {@code cities.csv.gz}, which holds data from GeoNames (CC BY 4.0). */
public record City(String id, String name, String country, double lat, double lon, long population) {
    public static List<City> readAll() {
        try (InputStream file = Objects.requireNonNull(City.class.getResourceAsStream("cities.csv.gz"));
                BufferedReader rows = new BufferedReader(new InputStreamReader(new GZIPInputStream(file), UTF_8))) {
            return rows.lines().skip(1).map(City::parse).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Only the name is ever quoted, so the other columns are counted from the ends. */
    private static City parse(String row) {
        List<String> cells = List.of(row.split(",", -1));
        int country = cells.size() - 4;
        String name = String.join(",", cells.subList(1, country));
        if (name.startsWith("\"")) {
            name = name.substring(1, name.length() - 1).replace("\"\"", "\"");
        }
        return new City(
                cells.getFirst(),
                name,
                cells.get(country),
                Double.parseDouble(cells.get(country + 1)),
                Double.parseDouble(cells.get(country + 2)),
                Long.parseLong(cells.get(country + 3)));
    }
}

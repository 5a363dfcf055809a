package dev.rangebox.benchmarks.dashboards;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rangebox.benchmarks.Options.UsageException;
import dev.rangebox.benchmarks.dashboards.Source.Event;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;

/** Reads the flights with their airports. */
final class FlightFile {
    static final String HEADER = "date,delay,distance,origin,destination";

    private final Map<String, String> airports = new HashMap<>();
    private String lastDate = "";
    private long lastMillis;

    private FlightFile() {}

    static Source read(Path file) throws IOException {
        List<Event> flights = new ArrayList<>();
        FlightFile parser = new FlightFile();
        try (InputStream raw = Files.newInputStream(file);
                InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw, 1 << 16) : raw;
                BufferedReader lines = new BufferedReader(new InputStreamReader(in, UTF_8))) {
            if (!HEADER.equals(lines.readLine())) {
                throw new UsageException(file + " must have the columns " + HEADER);
            }
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                try {
                    flights.add(parser.parse(line.split(",", -1)));
                } catch (DateTimeException | NumberFormatException | IndexOutOfBoundsException e) {
                    throw new UsageException(file + ", line " + (flights.size() + 2) + ": not a flight: " + line);
                }
            }
        }
        if (flights.isEmpty()) {
            throw new UsageException(file + " has no flights");
        }
        return new Source(flights.size(), flights::get);
    }

    private Event parse(String[] cells) {
        if (!cells[0].equals(lastDate)) {
            lastMillis = LocalDateTime.parse(cells[0]).toInstant(ZoneOffset.UTC).toEpochMilli();
            lastDate = cells[0];
        }
        return new Event(
                lastMillis,
                Integer.parseInt(cells[1]),
                Integer.parseInt(cells[2]),
                airports.computeIfAbsent(cells[3], code -> code),
                airports.computeIfAbsent(cells[4], code -> code));
    }
}

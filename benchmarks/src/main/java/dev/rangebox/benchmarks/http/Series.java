package dev.rangebox.benchmarks.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rangebox.benchmarks.Cell;
import dev.rangebox.benchmarks.Result;
import dev.rangebox.benchmarks.ResultFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** The latencies of one form of request in one cell. It cycles through its bodies and checks every answer. */
final class Series {
    private final Cell cell;
    private final String peer;
    private final Route route;
    private final List<String> bodies;
    private final ObjIntConsumer<JsonNode> check;
    private final List<Long> nanos = new ArrayList<>();
    private int next;

    record Route(Connection connection, String method, String path) {}

    /** {@code check} gets each answer with the number of its body, outside the timed span. */
    Series(Cell cell, String peer, Route route, List<String> bodies, int first, ObjIntConsumer<JsonNode> check) {
        this.cell = cell;
        this.peer = peer;
        this.route = route;
        this.bodies = bodies;
        this.next = first;
        this.check = check;
    }

    String peer() {
        return peer;
    }

    private long sendNext() throws IOException {
        Connection.Answer answer = route.connection().send(route.method(), route.path(), bodies.get(next));
        check.accept(answer.json(), next);
        next = (next + 1) % bodies.size();
        return answer.nanos();
    }

    /** Sends for about this long, and at least once, with no record of the time. */
    void warm(long duration) throws IOException {
        long end = System.nanoTime() + duration;
        do {
            sendNext();
        } while (System.nanoTime() - end < 0);
    }

    void time(int requests) throws IOException {
        for (int i = 0; i < requests; i++) {
            nanos.add(sendNext());
        }
    }

    private Result percentile(double share, String unit) {
        Collections.sort(nanos);
        long value = nanos.get((int) Math.ceil(share * nanos.size()) - 1);
        return new Result(cell, peer, value / 1e3, unit, 0, nanos.size());
    }

    /** Writes the median and the 99th percentile of each series, cell by cell. */
    static void report(List<Series> all, ResultFile out) throws IOException {
        for (Cell cell : all.stream().map(series -> series.cell).distinct().toList()) {
            List<Series> own =
                    all.stream().filter(series -> series.cell.equals(cell)).toList();
            out.add(own.stream()
                    .map(series -> series.percentile(0.5, Result.MEDIAN_MICROS))
                    .toList());
            out.add(own.stream()
                    .map(series -> series.percentile(0.99, Result.TAIL_MICROS))
                    .toList());
        }
    }
}

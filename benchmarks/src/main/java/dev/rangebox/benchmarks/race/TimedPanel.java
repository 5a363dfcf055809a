package dev.rangebox.benchmarks.race;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.benchmarks.http.Connection;
import dev.rangebox.samples.Searches;
import java.io.IOException;
import java.util.SplittableRandom;

/**
 * One kind of search, of one index.
 *
 * @param tolerance the share of their size by which floating-point numbers may differ with a box
 */
public record TimedPanel(int number, String title, KeptIndex index, double tolerance, Body body) {
    /** Draws the searches of a panel. */
    @FunctionalInterface
    public interface Body {
        /** The same seed must give both sides the same answer. */
        ObjectNode draw(long seed, boolean withBox);
    }

    ObjectNode request(long round, boolean on) {
        ObjectNode search = body.draw(new SplittableRandom(round << Integer.SIZE | number).nextLong(), on);
        return on ? search : Searches.withoutBoxes(search);
    }

    public Connection.Answer search(long round, boolean on) throws IOException {
        return search(index.connection(), round, on);
    }

    public Connection.Answer search(Connection connection, long round, boolean on) throws IOException {
        return connection.send("POST", "/" + index.name() + "/_search", request(round, on));
    }

    /** Builds the automatic boxes that this panel could use, and waits for them. */
    public void build() throws IOException {
        index.send("POST", "/_range_box/build", request(0, true));
    }
}

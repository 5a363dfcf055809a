package dev.rangebox.demo;

import dev.rangebox.nodes.Client;
import dev.rangebox.nodes.Json;
import java.io.PrintStream;
import java.net.URI;
import java.util.Locale;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** The node that the tours talk to, and the stream that they print to. */
public record Stage(Client client, PrintStream out) {
    private static final int BULK_SIZE = 5_000;
    private static final int BAR_WIDTH = 50;

    /** A shell command that sends a request. */
    static String curl(URI node, String path, Object body) {
        return "curl -s '" + node + path + "?pretty' -H 'Content-Type: application/json' -d '"
                + Json.parse(body.toString()) + "'";
    }

    static String curl(URI node, String path) {
        return "curl -s '" + node + path + "?pretty'";
    }

    void heading(String title) {
        out.printf("%n== %s%n%n", title);
    }

    /** Prints a heading and the request that it is about. */
    void show(String title, String request, String body) {
        heading(title);
        out.printf("%s%n%s%n%n", request, body);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on this project's class path.
    void line(String format, Object... arguments) {
        out.println(String.format(Locale.ROOT, format, arguments));
    }

    /**
     * Indexes documents and refreshes. The progress bar only ever grows to the right, so a pipe shows it as a terminal
     * does.
     *
     * @param action appends the two bulk lines of the document with a given number
     */
    void load(String index, int documents, String what, ObjIntConsumer<StringBuilder> action) {
        line("Loading %,d %s.", documents, what);
        line("0%%%" + (BAR_WIDTH - "0%".length()) + "s", "100%");
        int drawn = 0;
        for (int from = 0; from < documents; from += BULK_SIZE) {
            int to = Math.min(documents, from + BULK_SIZE);
            StringBuilder lines = new StringBuilder();
            IntStream.range(from, to).forEach(document -> action.accept(lines, document));
            client.bulk(index, lines);
            int due = (int) ((long) BAR_WIDTH * to / documents);
            out.print("#".repeat(due - drawn));
            out.flush();
            drawn = due;
        }
        client.post("/" + index + "/_refresh");
        out.println();
    }
}

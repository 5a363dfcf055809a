package dev.rangebox.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rangebox.nodes.Checkout;
import dev.rangebox.nodes.Distribution;
import dev.rangebox.nodes.Node;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Starts a node, gives both tours, and with {@code --keep} leaves the node up until Ctrl-C. */
public final class Demo {
    private static final int LOG_LINES = 1_600_000;
    private static final Duration PRACTICE = Duration.ofSeconds(30);

    private Demo() {}

    public static void main(String[] arguments) throws InterruptedException {
        boolean keep = List.of(arguments).contains("--keep");
        PrintStream out = new PrintStream(System.out, true, UTF_8);
        out.println("Unpacking Elasticsearch and installing the plugin.");
        try (Distribution distribution = Distribution.install(Checkout.current())) {
            out.println("Starting a node.");
            Node node = distribution.node("demo").heapMegabytes(2048).start();
            Stage stage = new Stage(node.client(), out);
            new LogTour(stage, LOG_LINES, PRACTICE).give();
            new CityTour(stage).give();
            if (!keep) {
                out.println("\nStopping the node. `./demo --keep` leaves it running, with curl lines to try.");
                return;
            }
            out.println("\nThe node stays up at " + node.uri() + ". In another terminal, try:\n");
            Stream.concat(LogTour.curlLines(node.uri()).stream(), CityTour.curlLines(node.uri()).stream())
                    .forEach(line -> out.println(line + "\n"));
            out.println("Ctrl-C stops the node and deletes its data.");
            while (node.isRunning()) {
                Thread.sleep(Duration.ofSeconds(1));
            }
        }
    }
}

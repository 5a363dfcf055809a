package dev.rangebox.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rangebox.nodes.Checkout;
import dev.rangebox.nodes.Distribution;
import dev.rangebox.nodes.Node;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;

/** Starts a node, gives the {@link Tour}, and with {@code --keep} leaves the node up until Ctrl-C. */
public final class Demo {
    private Demo() {}

    public static void main(String[] arguments) throws InterruptedException {
        boolean keep = List.of(arguments).contains("--keep");
        PrintStream out = new PrintStream(System.out, true, UTF_8);
        out.println("Unpacking Elasticsearch and installing the plugin.");
        try (Distribution distribution = Distribution.install(Checkout.current())) {
            out.println("Starting a node.");
            Node node = distribution.node("demo").heapMegabytes(1024).start();
            Tour tour = new Tour(node.client(), out);
            tour.give();
            if (!keep) {
                out.println("\nStopping the node. `./demo --keep` leaves it running, with curl lines to try.");
                return;
            }
            out.println("\nThe node stays up at " + node.uri() + ". In another terminal, try:\n");
            tour.curlLines(node.uri()).forEach(line -> out.println(line + "\n"));
            out.println("Ctrl-C stops the node and deletes its data.");
            while (node.isRunning()) {
                Thread.sleep(Duration.ofSeconds(1));
            }
        }
    }
}

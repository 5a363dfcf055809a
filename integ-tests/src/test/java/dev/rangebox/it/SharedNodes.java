package dev.rangebox.it;

import dev.rangebox.nodes.Checkout;
import dev.rangebox.nodes.Cluster;
import dev.rangebox.nodes.Distribution;
import dev.rangebox.nodes.Node;
import java.util.List;
import org.junit.jupiter.api.Assumptions;

/**
 * The nodes that all test classes share, since a boot costs more than most tests do.
 *
 * <p>Each starts when first asked for, starts again if a test left it stopped, and ends with the JVM. A test uses
 * index names of its own, deletes its indices, and puts back any cluster setting that it changes.
 */
public final class SharedNodes {
    private static Distribution distribution;
    private static Node single;
    private static Node secured;
    private static Cluster cluster;

    private SharedNodes() {}

    /** The installed distribution, for a test that needs a node of its own. */
    public static synchronized Distribution distribution() {
        if (distribution == null) {
            distribution = Distribution.install(Checkout.current());
        }
        return distribution;
    }

    /** Skips a test of an index mode that this release of Elasticsearch does not have. */
    public static void assumeMode(String mode) {
        String version = single().client()
                .get("/_nodes?filter_path=nodes.*.version")
                .findValue("version")
                .asText();
        Assumptions.assumeFalse(
                mode.equals("columnar") && version.matches("9\\.[0-4]\\..*"), "no such mode in " + version);
    }

    /** One node with a 512 MB heap. */
    public static synchronized Node single() {
        if (single == null) {
            single = distribution().node("single").quickBoot();
        }
        return single.isRunning() ? single : single.start();
    }

    /** One node with security and a trial licence, whose client is a superuser. */
    public static synchronized Node secured() {
        if (secured == null) {
            secured = distribution().node("secured").quickBoot().secured();
        }
        return secured.isRunning() ? secured : secured.start();
    }

    /** Three nodes with 512 MB heaps. The first has the full compiler, without which the Vector API is not used. */
    public static synchronized Cluster cluster() {
        if (cluster == null) {
            cluster = Cluster.start(
                    "cluster",
                    List.of(
                            distribution().node("first"),
                            distribution().node("second").quickBoot(),
                            distribution().node("third").quickBoot()));
        }
        cluster.startStopped();
        return cluster;
    }
}

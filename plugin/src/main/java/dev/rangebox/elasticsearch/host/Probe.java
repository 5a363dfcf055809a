package dev.rangebox.elasticsearch.host;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.elasticsearch.logging.LogManager;
import org.elasticsearch.logging.Logger;

/**
 * Whether one thing that Elasticsearch does not promise holds on this node. It holds until a check fails, and is then
 * off until the node restarts.
 */
public final class Probe {
    private static final Logger LOG = LogManager.getLogger(Probe.class);

    /** Tries the piece out. To throw is to fail. */
    interface Check {
        boolean passes() throws IOException, ReflectiveOperationException;
    }

    private final String ability;
    private final Check atStartUp;
    private final AtomicBoolean holds = new AtomicBoolean(true);

    /**
     * @param ability what the plugin cannot do without the piece, to follow "cannot"
     * @param atStartUp may use the piece as any caller does
     */
    Probe(String ability, Check atStartUp) {
        this.ability = ability;
        this.atStartUp = atStartUp;
    }

    /** For a piece that shows only within a search, and so calls {@link #verify} when it is used. */
    Probe(String ability) {
        this(ability, () -> true);
    }

    public boolean holds() {
        return holds.get();
    }

    /**
     * Declines if the piece is off.
     *
     * @throws Declined if it is
     */
    public void require() {
        if (!holds()) {
            throw new Declined(reason());
        }
    }

    /** A sentence for the user, for when the piece is off. */
    public String reason() {
        return "on this release of Elasticsearch, range-box cannot " + ability;
    }

    void run() {
        verify(atStartUp);
    }

    /** Turns the piece off if a check fails, and returns whether it is still on. */
    boolean verify(Check check) {
        try {
            if (holds() && !check.passes()) {
                turnOff("the result is not as expected");
            }
        } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError | AssertionError e) {
            turnOff(e.toString());
        }
        return holds();
    }

    private void turnOff(String cause) {
        if (holds.getAndSet(false)) {
            LOG.warn("{}, and does without: {}", reason(), cause);
        }
    }

    /** For tests, which share a process. */
    void turnOn() {
        holds.set(true);
    }

    @Override
    public String toString() {
        return ability;
    }
}

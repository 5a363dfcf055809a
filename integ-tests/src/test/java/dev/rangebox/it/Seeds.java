package dev.rangebox.it;

import java.util.Random;

/** Repeatable randomness. {@code -Dtests.seed=TEXT} gives every test other data. */
final class Seeds {
    private Seeds() {}

    static Random random(String purpose) {
        return new Random((System.getProperty("tests.seed", "") + purpose).hashCode());
    }
}

package dev.rangebox.offline;

import java.util.Locale;

/** The five aggregations, and the words that each uses in requests and responses. */
public enum Operation {
    SKYLINE("points", "", ""),
    DOMINANCE_PAIRS("pairs", "left", "right"),
    ENCLOSURE_PAIRS("pairs", "outer", "inner"),
    CLOSEST_PAIR("", "left", "right"),
    SPANNING_TREE("edges", "left", "right");

    /** The name of the list in a response. */
    public final String list;

    /** The name of a pair's first document, and of the query that selects it. */
    public final String left;

    /** The name of a pair's second document, and of the query that selects it. */
    public final String right;

    Operation(String list, String left, String right) {
        this.list = list;
        this.left = left;
        this.right = right;
    }

    public String type() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether the fields are named in {@code min} and {@code max}, rather than in {@code fields}. */
    public boolean takesMinAndMax() {
        return this == SKYLINE || this == ENCLOSURE_PAIRS;
    }

    public boolean takesQueries() {
        return this != SKYLINE && this != SPANNING_TREE;
    }

    public boolean takesSize() {
        return this != CLOSEST_PAIR;
    }

    public boolean countsPairs() {
        return this == DOMINANCE_PAIRS || this == ENCLOSURE_PAIRS;
    }

    /** Whether every document travels to the coordinating node. */
    public boolean gathers() {
        return this != SKYLINE;
    }
}

package dev.rangebox.elasticsearch.host;

import org.jspecify.annotations.Nullable;

/** Says why a part of a search goes the ordinary way. It is no failure, and never reaches a search's response. */
public final class Declined extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final @Nullable String field;
    private final boolean onlyMeasured;

    /** A reason that no other box would mend. */
    public Declined(String reason) {
        super(reason, null, false, false);
        field = null;
        onlyMeasured = false;
    }

    /** The box lacks a field: as a dimension, or even as a metric if the field is only measured. */
    public Declined(String box, String field, boolean onlyMeasured) {
        super(
                "[" + field + "] is " + (onlyMeasured ? "neither a metric nor" : "not") + " a dimension of [" + box
                        + "]",
                null,
                false,
                false);
        this.field = field;
        this.onlyMeasured = onlyMeasured;
    }

    /** The full path of the field that the box lacks, or null if that is not the reason. */
    public @Nullable String field() {
        return field;
    }

    /** Whether that field would do as a metric. */
    public boolean isOnlyMeasured() {
        return onlyMeasured;
    }
}

package dev.rangebox.parts;

import java.io.IOException;

/** A part cannot be built: it needs more heap than it was granted, or a field's doc values do not suit it. */
public final class PartRefusedException extends IOException {
    private static final long serialVersionUID = 1;

    PartRefusedException(String message) {
        super(message);
    }
}

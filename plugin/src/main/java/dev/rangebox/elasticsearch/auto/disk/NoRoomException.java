package dev.rangebox.elasticsearch.auto.disk;

import java.io.IOException;

/** A part does not fit into the room that automatic boxes may take. */
public final class NoRoomException extends IOException {
    private static final long serialVersionUID = 1;

    private final long leastBytes;

    /** Of a part that takes at least so many bytes. */
    public NoRoomException(long leastBytes) {
        super("there is no room under [range_box.auto.max_disk] and the low disk watermark");
        this.leastBytes = leastBytes;
    }

    public long leastBytes() {
        return leastBytes;
    }
}

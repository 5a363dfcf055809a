package dev.rangebox.elasticsearch.auto.disk;

import dev.rangebox.parts.OpenPart;
import org.elasticsearch.core.AbstractRefCounted;
import org.elasticsearch.core.IOUtils;

/** A part whose file has been verified. It stays mapped until the last reference to it is gone. */
public final class PartFile extends AbstractRefCounted {
    private final OpenPart part;

    PartFile(OpenPart part) {
        this.part = part;
    }

    public OpenPart part() {
        return part;
    }

    @Override
    protected void closeInternal() {
        IOUtils.closeWhileHandlingException(part);
    }
}

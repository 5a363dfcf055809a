package dev.rangebox.elasticsearch.auto;

import dev.rangebox.elasticsearch.auto.disk.PartFile;
import dev.rangebox.parts.OpenPart;
import dev.rangebox.parts.Part;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.elasticsearch.core.AbstractRefCounted;

/** What a segment had ready at one moment. One reference to it keeps all of those files open. */
final class ReadyParts extends AbstractRefCounted {
    private final List<PartFile> files;
    private final Map<Part, OpenPart> parts;

    ReadyParts(Map<Part, PartFile> open) {
        files = List.copyOf(open.values());
        files.forEach(PartFile::mustIncRef);
        parts = open.entrySet().stream()
                .collect(Collectors.toUnmodifiableMap(
                        Map.Entry::getKey, file -> file.getValue().part()));
    }

    Map<Part, OpenPart> parts() {
        return parts;
    }

    @Override
    protected void closeInternal() {
        files.forEach(PartFile::decRef);
    }
}

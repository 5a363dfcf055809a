package dev.rangebox.elasticsearch.auto;

import dev.rangebox.elasticsearch.auto.disk.PartFile;
import dev.rangebox.parts.Part;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.lucene.index.FieldInfos;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SegmentReader;
import org.apache.lucene.util.BytesRef;
import org.elasticsearch.common.lucene.Lucene;
import org.jspecify.annotations.Nullable;

/** The open parts of one segment. All but {@link #acquire} and the constants is guarded by its {@link ShardParts}. */
final class SegmentParts {
    final BytesRef id;
    final int maxDoc;

    /** The start of the names of its files. */
    final String prefix;

    final Map<Part, Setback> setbacks = new HashMap<>();

    /** By {@link System#nanoTime}, when it appeared, and when it began to wait for its next turn. */
    final long seen = System.nanoTime();

    long waitingSince = seen;

    /** Whether a thread is building for it. */
    boolean busy;

    /** False once it is known to lack nothing that can be built now. */
    boolean mayLack = true;

    /** Set once a search has failed on its parts. */
    @Nullable
    Setback damage;

    private final FieldInfos fields;
    private final Map<Part, PartFile> open = new HashMap<>();
    private volatile @Nullable ReadyParts ready;

    SegmentParts(BytesRef id, LeafReader reader) {
        this.id = id;
        this.maxDoc = reader.maxDoc();
        this.prefix = HexFormat.of().formatHex(id.bytes) + "-";
        this.fields = reader.getFieldInfos();
    }

    /** The id that Lucene drew for a segment, which is the same for every user, in every copy and after a restart. */
    static @Nullable BytesRef idOf(LeafReader reader) {
        SegmentReader segment = Lucene.tryUnwrapSegmentReader(reader);
        return segment == null
                ? null
                : new BytesRef(segment.getSegmentInfo().info.getId());
    }

    /** What is ready, with a reference that the caller must drop, or null if nothing is. */
    @Nullable
    ReadyParts acquire() {
        while (true) {
            ReadyParts now = ready;
            if (now == null || now.tryIncRef()) {
                return now;
            }
        }
    }

    /** Whether searches would use a part that is not ready. A field that no document has needs none. */
    boolean lacks(Part part) {
        return !open.containsKey(part) && applies(part);
    }

    boolean applies(Part part) {
        return part instanceof Part.Order || part.fields().stream().allMatch(field -> fields.fieldInfo(field) != null);
    }

    boolean has(Part part) {
        return open.containsKey(part);
    }

    /** Takes over the reference to a file. */
    void add(Part part, PartFile file) {
        PartFile old = open.put(part, file);
        setbacks.remove(part);
        publish();
        if (old != null) {
            old.decRef();
        }
    }

    /** Lets go of the other parts, which close once no search reads them. */
    void keepOnly(Predicate<Part> kept) {
        boolean changed = open.entrySet().removeIf(file -> {
            boolean goes = !kept.test(file.getKey());
            if (goes) {
                file.getValue().decRef();
            }
            return goes;
        });
        if (changed) {
            publish();
        }
        mayLack = true;
    }

    private void publish() {
        ReadyParts old = ready;
        ready = open.isEmpty() ? null : new ReadyParts(open);
        if (old != null) {
            old.decRef();
        }
    }
}

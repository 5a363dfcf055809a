package dev.rangebox.elasticsearch.mapper;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.FieldInfos;
import org.elasticsearch.common.hash.MessageDigests;
import org.elasticsearch.index.mapper.MappingLookup;
import org.jspecify.annotations.Nullable;

/**
 * Names the Lucene field that holds a box's points.
 *
 * <p>What a box's axes hold can change with the mapping: an alias gets another target, or a dimension that was unmapped
 * turns out to take two axes. Points of two meanings must never share a field, so the name is the box's own only while
 * its definition alone fixes the meaning, and otherwise ends in a digest of the rest. After a change, documents with
 * points in the former field are older than the box, and merges give them new ones.
 */
public final class PointFields {

    private static final String SEPARATOR = "._layout_";

    private static final int DIGEST_CHARS = 16;

    private PointFields() {}

    static String of(BoxDefinition box, List<Dimension> dimensions, List<Dimension> metrics) {
        StringBuilder open = new StringBuilder();
        for (int d = 0; d < dimensions.size(); d++) {
            Dimension dimension = dimensions.get(d);
            if (!dimension.name().equals(box.dimensions().get(d)) || (box.ignoreUnmapped() && dimension.geo())) {
                open.append(d).append(':').append(dimension.name()).append('\n');
            }
        }
        for (int m = 0; m < metrics.size(); m++) {
            if (!metrics.get(m).name().equals(box.metrics().get(m))) {
                open.append('m')
                        .append(m)
                        .append(':')
                        .append(metrics.get(m).name())
                        .append('\n');
            }
        }
        if (open.isEmpty()) {
            return box.name();
        }
        byte[] digest = MessageDigests.sha256().digest(open.toString().getBytes(StandardCharsets.UTF_8));
        return box.name() + SEPARATOR + MessageDigests.toHexString(digest).substring(0, DIGEST_CHARS);
    }

    static String ofInert(String box) {
        return box + SEPARATOR + "none";
    }

    /** The fields of a segment that hold a box's points from before it changed or went inert, and that the next merge drops. */
    public static List<String> former(BoxLayout box, FieldInfos segment, MappingLookup mapping) {
        List<String> former = new ArrayList<>();
        for (FieldInfo field : segment) {
            RangeBoxFieldType own = field.name.startsWith(box.name()) ? boxOf(field.name, mapping) : null;
            if (own != null && own.name().equals(box.name()) && !field.name.equals(box.field())) {
                former.add(field.name);
            }
        }
        return former;
    }

    /** The box whose points a Lucene field holds, in its present layout or a former one, or null. */
    public static @Nullable RangeBoxFieldType boxOf(String field, MappingLookup mapping) {
        int end = field.lastIndexOf(SEPARATOR);
        String name = end < 0 || mapping.getMapper(field) != null ? field : field.substring(0, end);
        return mapping.getMapper(name) instanceof RangeBoxFieldMapper box ? box.fieldType() : null;
    }
}

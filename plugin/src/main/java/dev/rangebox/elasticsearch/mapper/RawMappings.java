package dev.rangebox.elasticsearch.mapper;

import java.util.HashMap;
import java.util.Map;
import org.elasticsearch.common.compress.CompressedXContent;
import org.elasticsearch.common.xcontent.XContentHelper;
import org.elasticsearch.index.mapper.MapperService;
import org.elasticsearch.xcontent.XContentType;
import org.jspecify.annotations.Nullable;

/** Finds the boxes in a mapping that is still JSON. */
public final class RawMappings {

    private RawMappings() {}

    /** The parameters of each box, by its full path. */
    public static Map<String, Map<?, ?>> boxes(CompressedXContent mapping) {
        Map<String, Object> root = XContentHelper.convertToMap(mapping.compressedReference(), false, XContentType.JSON)
                .v2();
        Map<String, Map<?, ?>> boxes = new HashMap<>();
        gather("", root.getOrDefault(MapperService.SINGLE_MAPPING_NAME, root), boxes);
        return boxes;
    }

    private static void gather(String path, @Nullable Object node, Map<String, Map<?, ?>> boxes) {
        if (!(node instanceof Map<?, ?> field)) {
            return;
        }
        if (RangeBoxFieldMapper.CONTENT_TYPE.equals(field.get("type"))) {
            boxes.put(path, field);
        } else if (field.get("properties") instanceof Map<?, ?> children) {
            children.forEach((name, child) -> gather((path.isEmpty() ? "" : path + ".") + name, child, boxes));
        }
    }
}

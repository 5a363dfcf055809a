package dev.rangebox.elasticsearch.mapper;

import dev.rangebox.aggregate.TableField;
import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.format.Profile;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.elasticsearch.index.mapper.AbstractScriptFieldType;
import org.elasticsearch.index.mapper.DataStreamTimestampFieldMapper;
import org.elasticsearch.index.mapper.FieldMapper;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.mapper.MappingLookup;
import org.elasticsearch.index.mapper.TimeSeriesIdFieldMapper;
import org.jspecify.annotations.Nullable;

/**
 * A box as the user wrote it.
 *
 * @param name its full path
 * @param dimensions the names of its dimensions, in order
 * @param metrics the names of the fields that are only aggregated
 * @param profile what new and merged segments follow
 * @param ignoreUnmapped whether a dimension may be unmapped for now
 */
public record BoxDefinition(
        String name, List<String> dimensions, List<String> metrics, Profile profile, boolean ignoreUnmapped) {

    private static final List<String> NUMBERS = List.of(
            "long",
            "integer",
            "short",
            "byte",
            "double",
            "float",
            "half_float",
            "date",
            "date_nanos",
            "scaled_float",
            "unsigned_long");

    static final List<String> TYPES = Stream.concat(
                    NUMBERS.stream(), Stream.of("geo_point", "keyword", "boolean", "ip"))
            .toList();

    /** Refuses what no mapping could make a box of. */
    public BoxDefinition {
        dimensions = List.copyOf(dimensions);
        metrics = List.copyOf(metrics);
        if (metrics.size() > TableField.MAX_METRICS) {
            throw BoxLayout.refusal(
                    name, "takes at most " + TableField.MAX_METRICS + " [metrics], but has " + metrics.size());
        }
        for (String metric : metrics) {
            if (metrics.indexOf(metric) != metrics.lastIndexOf(metric)) {
                throw BoxLayout.refusal(name, "names the metric [" + metric + "] twice");
            }
        }
        if (dimensions.isEmpty() || dimensions.size() > BoxLayout.MAX_AXES) {
            throw BoxLayout.refusal(name, wrongAxes(dimensions.size()));
        }
        if (dimensions.size() > profile.maxAxes()) {
            throw BoxLayout.refusal(name, tooManyFor(profile, dimensions.size()));
        }
        for (String dimension : dimensions) {
            if (dimensions.indexOf(dimension) != dimensions.lastIndexOf(dimension)) {
                throw BoxLayout.refusal(name, twice(dimension));
            }
        }
    }

    /** Looks the dimensions up. If they make no box, the layout is inert and names the first fault. */
    public BoxLayout resolve(MappingLookup mapping) {
        List<Dimension> resolved = new ArrayList<>();
        List<String> faults = new ArrayList<>();
        int axes = 0;
        for (String given : dimensions) {
            Dimension dimension = resolveField("dimension", given, axes, mapping, faults);
            if (resolved.stream().map(Dimension::name).anyMatch(dimension.name()::equals)) {
                faults.add(twice(dimension.name()));
            }
            resolved.add(dimension);
            axes += dimension.axes();
        }
        if (axes < BoxLayout.MIN_AXES || axes > BoxLayout.MAX_AXES) {
            faults.add(wrongAxes(axes));
        } else if (axes > profile.maxAxes()) {
            faults.add(tooManyFor(profile, axes));
        }
        List<Dimension> measured = new ArrayList<>();
        for (String given : metrics) {
            measured.add(resolveField("metric", given, TableField.metric(measured.size()), mapping, faults));
        }
        String nestedPath = mapping.nestedLookup().getNestedParent(name);
        if (faults.isEmpty()) {
            return new BoxLayout(
                    name,
                    PointFields.of(this, resolved, measured),
                    List.copyOf(resolved),
                    List.copyOf(measured),
                    axes,
                    table(resolved, measured, axes),
                    nestedPath,
                    null);
        }
        return BoxLayout.inert(name, resolved, nestedPath, faults.getFirst());
    }

    /** What the box's tables hold, or null if it has only numbers and will always have. */
    private static TableField.@Nullable Layout table(List<Dimension> dimensions, List<Dimension> metrics, int axes) {
        boolean categories = dimensions.stream().anyMatch(Dimension::isCategory);
        if (!categories
                && metrics.isEmpty()
                && dimensions.stream().noneMatch(field -> field.kind() == Dimension.Kind.ABSENT)) {
            return null;
        }
        Set<Integer> termAxes = dimensions.stream()
                .filter(field -> field.kind() == Dimension.Kind.TERMS)
                .map(Dimension::axis)
                .collect(Collectors.toSet());
        return new TableField.Layout(
                axes,
                termAxes,
                BoxLayout.orderAxis(dimensions),
                metrics.stream().map(Dimension::encoding).toList(),
                !categories);
    }

    private Dimension resolveField(String role, String given, int axis, MappingLookup mapping, List<String> faults) {
        FieldMapper source = source(role, given, role.equals("metric") ? NUMBERS : TYPES, mapping, faults);
        if (source == null) {
            return Dimension.absent(FieldNames.path(given, mapping), axis);
        }
        return new Dimension(
                source.fullPath(),
                axis,
                Dimension.Kind.of(source.typeName()),
                source.typeName(),
                hasPlainDocValues(source.fieldType()),
                source.hasScript(),
                source.fullPath().equals(DataStreamTimestampFieldMapper.DEFAULT_PATH)
                        && mapping.getMapper(TimeSeriesIdFieldMapper.NAME) != null);
    }

    /**
     * The field that the box reads under a name, or null if there is none that it can read. Unless that is allowed,
     * the reason is added to {@code faults}.
     *
     * @param role what the field is to the box, for messages
     */
    private @Nullable FieldMapper source(
            String role, String given, List<String> types, MappingLookup mapping, List<String> faults) {
        FieldMapper source = FieldNames.target(given, mapping);
        String subject = "has the " + role + " [" + given + "]";
        if (source == null) {
            MappedFieldType unindexed = mapping.getFieldType(given);
            if (mapping.isObjectField(given)) {
                faults.add(subject + ", which is an object");
            } else if (unindexed != null && !(ignoreUnmapped && unindexed instanceof AbstractScriptFieldType)) {
                faults.add(subject + ", which is not an indexed field");
            } else if (!ignoreUnmapped) {
                faults.add(subject + ", which is not mapped. If it will be later, set [ignore_unmapped] to true");
            }
        } else if (!types.contains(source.typeName())) {
            faults.add(subject + " of type [" + source.typeName() + "]; the supported types are " + types);
        } else if (!hasPlainDocValues(source.fieldType()) && !Release.isIndexed(source.fieldType())) {
            faults.add(subject + ", which is neither indexed nor has doc values"
                    + (source.fieldType().hasDocValues() ? " with ordinals" : ""));
        } else if (!Objects.equals(
                mapping.nestedLookup().getNestedParent(name),
                mapping.nestedLookup().getNestedParent(source.fullPath()))) {
            faults.add("and its " + role + " [" + given + "] must be in the same nested scope");
        } else {
            return source;
        }
        return null;
    }

    static boolean hasPlainDocValues(MappedFieldType type) {
        return type.hasDocValues() && !Release.hasBinaryDocValues(type);
    }

    private static String twice(String dimension) {
        return "names the dimension [" + dimension + "] twice";
    }

    private static String wrongAxes(int axes) {
        return "needs [dimensions] with " + BoxLayout.MIN_AXES + " to " + BoxLayout.MAX_AXES
                + " axes (a geo_point is two), but has " + axes;
    }

    private static String tooManyFor(Profile profile, int axes) {
        return "has " + axes + " axes, but the profile [" + RangeBoxFieldMapper.profileName(profile)
                + "] takes at most " + profile.maxAxes() + ": each further axis multiplies its size,"
                + " to many kilobytes a document. Use [balanced]";
    }
}

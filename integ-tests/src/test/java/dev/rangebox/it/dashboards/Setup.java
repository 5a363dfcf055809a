package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Json;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** One kind of index: its box, its settings, and what is odd about its documents. */
final class Setup {
    private static final int MOST_AXES = 8;

    enum Trait {
        /** Any field may be absent or null. */
        MISSING,
        /** Any field may have several values, also equal ones. */
        SEVERAL,
        /** The times come in no order. */
        SHUFFLED,
        /** The first segment is written before the box is mapped. */
        OLDER,
        /** Some documents of the last segments have a {@code _doc_count}. */
        WEIGHTED,
        /** Documents have nested ones, which the box does not cover. */
        NESTED
    }

    final String name;
    final List<Column> dimensions;
    final Set<Trait> traits = EnumSet.noneOf(Trait.class);
    final ObjectNode settings = obj("number_of_shards", 1, "number_of_replicas", 0, "refresh_interval", -1)
            .put("merge.policy.segments_per_tier", 100)
            .put("merge.policy.merge_factor", 100)
            .put("merge.policy.deletes_pct_allowed", 50);
    List<Column> metrics = List.of();
    boolean automatic;
    private String profile = "balanced";

    Setup(String name, Column... dimensions) {
        this.name = name;
        this.dimensions = List.of(dimensions);
    }

    /** Any box over the time and other fields, in any order. */
    static Setup random(String name) {
        Dice dice = new Dice(name + " setup");
        List<Column> unused = new ArrayList<>(List.of(Column.values()));
        List<Column> dimensions = new ArrayList<>(List.of(unused.removeFirst()));
        int axes = 1;
        for (int wanted = dice.between(2, MOST_AXES - 1); axes < wanted; ) {
            Column column = unused.remove(dice.below(unused.size()));
            dimensions.add(dice.below(dimensions.size() + 1), column);
            axes += column == Column.PLACE ? 2 : 1;
        }
        unused.removeIf(column -> (column.kind != Column.Kind.NUMBER && column != Column.SEEN) || dice.oneIn(2));
        Setup setup = new Setup(name, dimensions.toArray(Column[]::new))
                .metrics(unused.stream().limit(MOST_AXES).toArray(Column[]::new))
                .profile(dice.among(List.of("compact", "balanced", axes <= 3 ? "guaranteed" : "balanced")))
                .setting("number_of_shards", dice.between(1, 2));
        return setup.with(
                Stream.of(Trait.values()).filter(trait -> dice.oneIn(4)).toArray(Trait[]::new));
    }

    /** The same kind of index under another name, with automatic boxes in the place of the mapped one. */
    Setup automatic() {
        Setup twin = new Setup(name + "-auto", dimensions.toArray(Column[]::new));
        twin.traits.addAll(traits);
        twin.settings.setAll(settings);
        twin.metrics = metrics;
        twin.automatic = true;
        return twin;
    }

    /** This kind with a mapped box, and with automatic ones. */
    Stream<Setup> bothWays() {
        return Stream.of(this, automatic());
    }

    Setup metrics(Column... columns) {
        metrics = List.of(columns);
        return this;
    }

    Setup profile(String chosen) {
        profile = chosen;
        return this;
    }

    Setup setting(String key, Object value) {
        settings.set(key, Json.of(value));
        return this;
    }

    Setup with(Trait... more) {
        traits.addAll(List.of(more));
        return this;
    }

    List<Column> columns() {
        return Stream.concat(dimensions.stream(), metrics.stream()).toList();
    }

    /** The plain fields. Beside the box's own there are {@code other}, {@code message}, the object {@code origin}, and an alias of the time. */
    ObjectNode properties() {
        ObjectNode properties = obj("other", obj("type", "keyword"), "message", obj("type", "text"));
        JsonNode origin = obj("hops", obj("type", "integer", "index", false), "note", obj("type", "text"));
        properties.set("origin", obj("properties", origin));
        properties.set("when", obj("type", "alias", "path", Column.TIME.field));
        for (Column column : columns()) {
            if (!column.sumsExactly()) {
                properties.set(column.magnitudeField(), obj("type", "double", "index", false));
            }
            properties.set(column.field, column.mapping());
        }
        if (traits.contains(Trait.NESTED)) {
            properties.set("parts", obj("type", "nested", "properties", obj("size", obj("type", "integer"))));
        }
        return properties;
    }

    JsonNode box() {
        ObjectNode box = obj("type", "range_box", "dimensions", fields(dimensions), "profile", profile);
        return metrics.isEmpty() ? box : box.set("metrics", Json.of(fields(metrics)));
    }

    private static List<String> fields(List<Column> columns) {
        return columns.stream().map(column -> column.field).toList();
    }

    /** A document whose time is about so far through the span. */
    ObjectNode document(Dice dice, double share) {
        ObjectNode document = obj("other", dice.any("a", "b", "c"), "message", dice.any("disk full", "disk ok", "up"));
        dice.maybe(
                2,
                document,
                "origin",
                obj("hops", dice.below(9)),
                obj("hops", dice.below(9), "note", "proxied"),
                obj("note", "direct"));
        for (Column column : columns()) {
            // Index modes for logs demand one time.
            boolean plain = column == Column.TIME && settings.has("mode");
            if (!plain && traits.contains(Trait.MISSING) && dice.oneIn(8)) {
                if (dice.oneIn(2)) {
                    document.putNull(column.field);
                }
                continue;
            }
            boolean several = !plain && (column == Column.TAGS || (traits.contains(Trait.SEVERAL) && dice.oneIn(12)));
            List<Object> values = new ArrayList<>(dice.several(1, several ? 3 : 1, () -> column.draw(dice)));
            if (column == Column.TIME && !traits.contains(Trait.SHUFFLED)) {
                values.set(0, Column.time(dice, share));
            }
            document.set(column.field, Json.of(values.size() == 1 ? values.getFirst() : values));
            if (!column.sumsExactly() && column.kind == Column.Kind.NUMBER) {
                values.forEach(value ->
                        document.withArray(column.magnitudeField()).add(Math.abs(((Number) value).doubleValue())));
            }
        }
        if (traits.contains(Trait.NESTED)) {
            document.set("parts", Json.of(dice.several(0, 2, () -> obj("size", dice.below(9)))));
        }
        return document;
    }

    @Override
    public String toString() {
        return name;
    }
}

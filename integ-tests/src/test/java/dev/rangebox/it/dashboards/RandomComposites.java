package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.it.dashboards.Column.Kind;
import dev.rangebox.nodes.Json;
import java.util.List;

/** Draws pages of {@code composite} aggregations over the dimensions of a box. */
final class RandomComposites {
    private final Dice dice;
    private final Setup setup;
    private final RandomFilters filters;

    RandomComposites(Dice dice, Setup setup, RandomFilters filters) {
        this.dice = dice;
        this.setup = setup;
        this.filters = filters;
    }

    /** The options of one. Half of them start after a key, which need not be any bucket's. */
    ObjectNode page() {
        ObjectNode after = obj();
        List<JsonNode> sources = dice.several(1, 3, () -> source("s" + after.size(), after));
        ObjectNode options = obj("sources", sources, "size", dice.any(1, 4, 10, 60));
        return dice.oneIn(2) ? options.set("after", after) : options;
    }

    private JsonNode source(String name, ObjectNode after) {
        Column column = dice.among(setup.dimensions);
        ObjectNode options = obj("field", dice.oneIn(40) ? "unmapped" : column.field);
        String type = "terms";
        Object last = column.kind == Kind.DATE ? Column.time(dice, dice.fraction()) : column.draw(dice);
        if (column.kind == Kind.PLACE) {
            type = "geotile_grid";
            options.put("precision", 3);
            dice.maybe(4, options, "bounds", filters.corners());
            last = "3/" + dice.below(8) + "/" + dice.below(8);
        } else if (column.kind == Kind.DATE && !dice.oneIn(6)) {
            type = "date_histogram";
            options.setAll(
                    dice.oneIn(2) ? obj("calendar_interval", dice.any("1d", "1M")) : obj("fixed_interval", "7d"));
            dice.maybe(2, options, "time_zone", filters.zone());
            dice.maybe(4, options, "offset", "+6h", "-90m");
            dice.maybe(4, options, "format", "strict_date_optional_time||epoch_millis");
        } else if (column.kind == Kind.NUMBER && dice.oneIn(2)) {
            type = "histogram";
            options.set("interval", Json.of(dice.any(0.5, 7, 100)));
        }
        dice.maybe(3, options, "order", "desc");
        if (dice.oneIn(3)) {
            options.put("missing_bucket", true);
            dice.maybe(2, options, "missing_order", "first", "last");
        }
        if (options.has("missing_bucket") && dice.oneIn(3)) {
            after.putNull(name);
        } else {
            after.set(name, Json.of(last));
        }
        return obj(name, obj(type, options));
    }
}

package dev.rangebox.it.dashboards;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Json;
import java.time.Instant;
import java.util.List;

/** The fields that a box may take, with their mappings and the values that documents and requests draw for them. */
enum Column {
    TIME("@timestamp", Kind.DATE, "date"),
    SEEN("seen", Kind.DATE, "date_nanos"),
    HOST("host.name", Kind.KEYWORD, "keyword"),
    PATH("path", Kind.KEYWORD, "keyword"),
    LEVEL("level", Kind.KEYWORD, "keyword", "normalizer", "lowercase", "null_value", "Unset"),
    TAGS("tags", Kind.KEYWORD, "keyword", "ignore_above", 8, "index", true),
    OK("ok", Kind.BOOLEAN, "boolean", "null_value", false),
    CLIENT("client", Kind.IP, "ip", "null_value", "0.0.0.0"),
    STATUS("status", Kind.NUMBER, "short", "index", false),
    DELAY("delay", Kind.NUMBER, "integer", "null_value", -99),
    BYTES("bytes", Kind.NUMBER, "long"),
    PRICE("price", Kind.NUMBER, "double"),
    RATIO("ratio", Kind.NUMBER, "float"),
    HALF("half", Kind.NUMBER, "half_float"),
    BIG("big", Kind.NUMBER, "long"),
    WILD("wild", Kind.NUMBER, "double"),
    PLACE("place", Kind.PLACE, "geo_point");

    /** The times cover the start of summer time in America and Europe, and its end in Australia. */
    static final long START = Instant.parse("2021-02-01T00:00:00Z").toEpochMilli();

    static final long HOUR = 3_600_000;
    static final int DAYS = 100;
    static final long SPAN = DAYS * 24 * HOUR;

    enum Kind {
        DATE,
        KEYWORD,
        BOOLEAN,
        IP,
        NUMBER,
        PLACE
    }

    final String field;
    final Kind kind;
    private final String mapping;

    Column(String field, Kind kind, String type, Object... options) {
        this.field = field;
        this.kind = kind;
        ObjectNode definition = obj("type", type).setAll(obj(options));
        this.mapping = definition.toString();
    }

    JsonNode mapping() {
        return Json.parse(mapping);
    }

    /** Whether a sum of its values is the same in any order, so that nothing may differ by rounding. */
    boolean sumsExactly() {
        return kind != Kind.DATE && !List.of(RATIO, BIG, WILD).contains(this);
    }

    /** The field that holds the absolute values of a field that does not sum exactly. */
    String magnitudeField() {
        return kind == Kind.DATE ? field : "abs_" + field;
    }

    Object draw(Dice dice) {
        return switch (this) {
            case TIME -> time(dice, dice.fraction());
            case SEEN ->
                Instant.ofEpochMilli(time(dice, dice.fraction()))
                        .plusNanos(dice.below(3) * 499_999L)
                        .toString();
            case HOST -> "web-" + dice.skewed(12);
            case PATH -> dice.oneIn(30) ? dice.any("", "/é", "/\uFF5E", "/😀", "/a b") : "/p/" + dice.skewed(600);
            case LEVEL -> dice.any("info", "INFO", "Info", "warn", "WARN", "error", "Debug", "unset");
            case TAGS -> dice.any("red", "green", "blue", "Blue", "eight-ch", "nine-char", "far too long to keep");
            case OK -> !dice.oneIn(4);
            case CLIENT -> dice.oneIn(4) ? "2001:db8::" + dice.below(5) : "192.0.2." + dice.skewed(30) * 8;
            case STATUS -> dice.any(200, 200, 200, 204, 301, 404, 500, 503);
            case DELAY -> dice.skewed(400) - 30;
            case BYTES -> (long) Math.pow(2, 32 * dice.fraction());
            case PRICE -> dice.oneIn(20) ? -0.0 : dice.between(-40, 400) / 4.0;
            case RATIO -> (dice.fraction() - 0.3) * 100;
            case HALF -> dice.oneIn(20) ? dice.any(-0.0, 65504, -65504, 2049) : dice.between(-50, 50) / 10.0;
            case BIG ->
                dice.oneIn(8)
                        ? dice.any(Long.MIN_VALUE, Long.MAX_VALUE, Long.MAX_VALUE - 1, 1L << 53, (1L << 53) + 1)
                        : dice.between(-20, 20);
            case WILD -> wild(dice);
            case PLACE ->
                dice.oneIn(10)
                        ? obj("lat", dice.any(-90, 0, 45, 90), "lon", dice.any(-180, 0, 90, 180))
                        : obj("lat", dice.between(-80, 80) + dice.fraction(), "lon", dice.between(-179, 178) + 0.5);
        };
    }

    /** A time about so far through the span. Many are on the hour or just before it, where buckets meet. */
    static long time(Dice dice, double share) {
        long time = START + (long) (share * SPAN);
        return dice.oneIn(3) ? time / HOUR * HOUR - dice.below(2) : time;
    }

    /** A field holds no infinity, but two of the largest doubles sum to one. */
    private static Object wild(Dice dice) {
        if (dice.oneIn(400)) {
            return dice.any(Double.MAX_VALUE, Double.MAX_VALUE, -Double.MAX_VALUE, 1e200, -1e18);
        }
        return dice.oneIn(5) ? dice.any(0.0, -0.0, Double.MIN_VALUE, -1e-300, 1e-9) : dice.between(-90, 90) / 10.0;
    }
}

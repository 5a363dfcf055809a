package dev.rangebox.samples;

import static dev.rangebox.nodes.Json.obj;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Generated lines of a web server's access log, spread over one week and each up to five seconds late.
 *
 * <p>The weight of a keyword's i-th value falls as 1 / i, and sizes and durations are log-normal. A client always has
 * the same place, which is one of the 4,000 largest cities, and that place's country. All other fields are independent.
 * A line depends only on its number and on how many there are, so any thread may ask for any line.
 */
public final class WebLogs {
    static final Instant START = Instant.parse("2025-06-02T00:00:00Z");
    static final Duration WEEK = Duration.ofDays(7);

    /** An eighth of the messages have this word. */
    static final String COMMON_WORD = "cached";

    /** One message in 2,000 has this word. */
    static final String RARE_WORD = "deadlock";

    /** It serves about a seventh of the lines. */
    static final String BUSIEST_HOST = "web-0";

    private static final List<String> STATUSES = List.of("200", "304", "404", "302", "403", "500", "503");
    private static final List<String> METHODS = List.of("GET", "POST", "PUT", "DELETE");
    private static final List<String> SYSTEMS = List.of(
            "Android", "Windows", "iOS", "macOS", "Linux", "ChromeOS", "iPadOS", "HarmonyOS", "FreeBSD", "Tizen");
    private static final List<String> KEYWORDS =
            List.of("status", "method", "host", "browser", "version", "system", "url", "country");
    private static final int HOSTS = 100;
    private static final int BROWSERS = 40;
    private static final int VERSIONS = 250;
    private static final int URLS = 40_000;
    private static final int CLIENTS = 60_000;
    private static final int PLACES = 4_000;
    private static final int VOCABULARY = 2_000;
    private static final int WORDS_A_MESSAGE = 4;
    private static final int COMMON_SHARE = 8;
    private static final int RARE_SHARE = 2_000;
    private static final int MOST_LAG_MILLIS = 5_000;

    /** An odd factor, which shuffles numbers, so that a value's place in the alphabet says nothing of its weight. */
    private static final int SCRAMBLE = 0x9E3779B1;

    /** The JSON of each client's address, country and place. */
    private static final String[] CLIENT_FIELDS = clientFields();

    private final int lines;

    public WebLogs(int lines) {
        this.lines = lines;
    }

    public int lines() {
        return lines;
    }

    /** The settings and mappings of an index of one shard. It lists its default fields, as Elastic's integrations do. */
    public static ObjectNode index() {
        ObjectNode properties = obj("@timestamp", obj("type", "date"));
        KEYWORDS.forEach(field -> properties.set(field, obj("type", "keyword")));
        obj("client", "ip", "place", "geo_point", "bytes", "long", "duration", "float", "message", "text")
                .forEachEntry((field, type) -> properties.set(field, obj("type", type)));
        ObjectNode settings = obj("number_of_shards", 1, "number_of_replicas", 0);
        KEYWORDS.forEach(settings.putArray("index.query.default_field").add("message")::add);
        return obj("settings", settings, "mappings", obj("properties", properties));
    }

    /** Appends a line as JSON, with its line feed. */
    public void appendLine(StringBuilder json, int line) {
        SplittableRandom random = new SplittableRandom(line);
        long millis = (long) ((double) line / lines * WEEK.toMillis()) - random.nextInt(MOST_LAG_MILLIS);
        json.append("{\"@timestamp\":\"").append(START.plusMillis(millis));
        json.append("\",\"status\":\"").append(STATUSES.get(skewed(STATUSES.size(), random)));
        json.append("\",\"method\":\"").append(METHODS.get(skewed(METHODS.size(), random)));
        json.append("\",\"host\":\"web-").append(skewed(HOSTS, random));
        json.append("\",\"browser\":\"browser-").append(skewed(BROWSERS, random));
        json.append("\",\"version\":\"").append(VERSIONS - skewed(VERSIONS, random));
        json.append(".0\",\"system\":\"").append(SYSTEMS.get(skewed(SYSTEMS.size(), random)));
        json.append("\",\"url\":\"/page/").append(Integer.toHexString(skewed(URLS, random) * SCRAMBLE));
        json.append("\",").append(CLIENT_FIELDS[skewed(CLIENTS, random)]);
        json.append(",\"bytes\":").append((long) Math.exp(random.nextGaussian(9, 1.5)));
        json.append(",\"duration\":").append((float) Math.exp(random.nextGaussian(3.2, 1)));
        json.append(",\"message\":\"request");
        for (int word = 0; word < WORDS_A_MESSAGE; word++) {
            json.append(" w").append(skewed(VOCABULARY, random));
        }
        json.append(random.nextInt(COMMON_SHARE) == 0 ? " " + COMMON_WORD : "");
        json.append(random.nextInt(RARE_SHARE) == 0 ? " " + RARE_WORD : "");
        json.append("\"}\n");
    }

    private static int skewed(int values, SplittableRandom random) {
        return Math.min(values, (int) Math.pow(values + 1, random.nextDouble())) - 1;
    }

    private static String[] clientFields() {
        List<City> places = City.readAll().stream()
                .sorted(Comparator.comparingLong(City::population).reversed())
                .limit(PLACES)
                .toList();
        SplittableRandom random = new SplittableRandom(CLIENTS);
        String[] fields = new String[CLIENTS];
        for (int client = 0; client < CLIENTS; client++) {
            // The first clients see to it that every place has one.
            City place = places.get(client < PLACES ? client : skewed(PLACES, random));
            int address = (client + 1) * SCRAMBLE;
            fields[client] = "\"client\":\"" + (address >>> 24) + "." + (address >> 16 & 255) + "."
                    + (address >> 8 & 255) + "." + (address & 255) + "\",\"country\":\"" + place.country()
                    + "\",\"place\":[" + place.lon() + "," + place.lat() + "]";
        }
        return fields;
    }
}

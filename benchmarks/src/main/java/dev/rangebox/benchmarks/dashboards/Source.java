package dev.rangebox.benchmarks.dashboards;

import dev.rangebox.benchmarks.race.BulkRows;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/** The documents of an index, in the order in which they are sent. Any thread may ask for any of them. */
record Source(int size, IntFunction<Event> events) {
    /** The start of the six months that the documents cover. */
    static final long START = Instant.parse("2001-01-01T00:00:00Z").toEpochMilli();

    static final long DAY = 86_400_000;

    private static final int DAYS = 181;
    private static final int URLS = 50_000;
    private static final int SERVICES = 40;
    private static final int MOST_LAG_MILLIS = 60_000;
    private static final int MOST_LATENCY = 5000;
    private static final int ON_TIME_MINUTES = 15;

    /** A flight, or a log line in the terms of a flight. */
    record Event(long date, int delay, int distance, String origin, String destination) {
        void appendJson(Fields fields, StringBuilder json) {
            json.append("{\"").append(fields.date()).append("\":\"").append(Instant.ofEpochMilli(date));
            json.append("\",\"").append(fields.delay()).append("\":").append(delay);
            json.append(",\"").append(fields.distance()).append("\":").append(distance);
            json.append(",\"").append(fields.origin()).append("\":\"").append(origin);
            json.append("\",\"").append(fields.destination()).append("\":\"").append(destination);
            if (fields.wide()) {
                LocalDateTime time = LocalDateTime.ofInstant(Instant.ofEpochMilli(date), ZoneOffset.UTC);
                json.append("\",\"hour\":").append(time.getHour());
                json.append(",\"on_time\":").append(delay < ON_TIME_MINUTES);
                json.append(",\"weekday\":\"").append(time.getDayOfWeek());
            }
            json.append("\"}\n");
        }
    }

    /** Log lines up to a minute late. The weight of the i-th URL or service falls as 1 / i; numbers are log-normal. */
    static Source logs(int size) {
        return new Source(size, row -> {
            SplittableRandom random = new SplittableRandom(row);
            long arrival = START + (long) ((double) row / size * DAYS * DAY);
            return new Event(
                    arrival - random.nextInt(MOST_LAG_MILLIS),
                    (int) Math.min(MOST_LATENCY, Math.exp(random.nextGaussian(3.2, 1))),
                    (int) Math.exp(random.nextGaussian(10, 1.8)),
                    // Scrambled, so that a URL's place in the alphabet says nothing of its weight.
                    "/page/" + Integer.toHexString(Integer.reverse(skewed(URLS, random))),
                    "service-" + skewed(SERVICES, random));
        });
    }

    private static int skewed(int values, SplittableRandom random) {
        return (int) Math.pow(values + 1, random.nextDouble());
    }

    /** These documents as JSON. Those that {@code hasId} accepts get their numbers as ids. */
    BulkRows rows(Fields fields, IntPredicate hasId) {
        return new BulkRows(size, (json, row) -> events.apply(row).appendJson(fields, json), hasId);
    }

    /** At most so many documents, spread evenly over these. */
    Source thinned(int limit) {
        return limit >= size ? this : new Source(limit, row -> events.apply((int) ((long) row * size / limit)));
    }

    Source shuffled() {
        int[] order = new int[size];
        SplittableRandom random = new SplittableRandom(size);
        for (int row = 0; row < size; row++) {
            int other = random.nextInt(row + 1);
            order[row] = order[other];
            order[other] = row;
        }
        return new Source(size, row -> events.apply(order[row]));
    }

    /** Each run of equal dates several times over, which keeps the order and seldom puts a document beside its copy. */
    Source repeated(int times) {
        int[] order = new int[Math.multiplyExact(size, times)];
        int next = 0;
        for (int from = 0, to = 0; from < size; from = to) {
            long date = events.apply(from).date();
            while (to < size && events.apply(to).date() == date) {
                to++;
            }
            for (int i = 0; i < (to - from) * times; i++) {
                order[next++] = from + i % (to - from);
            }
        }
        return new Source(order.length, row -> events.apply(order[row]));
    }
}

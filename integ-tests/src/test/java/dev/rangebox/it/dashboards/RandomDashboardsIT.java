package dev.rangebox.it.dashboards;

import static dev.rangebox.it.dashboards.Column.BIG;
import static dev.rangebox.it.dashboards.Column.BYTES;
import static dev.rangebox.it.dashboards.Column.CLIENT;
import static dev.rangebox.it.dashboards.Column.DELAY;
import static dev.rangebox.it.dashboards.Column.HALF;
import static dev.rangebox.it.dashboards.Column.HOST;
import static dev.rangebox.it.dashboards.Column.LEVEL;
import static dev.rangebox.it.dashboards.Column.OK;
import static dev.rangebox.it.dashboards.Column.PATH;
import static dev.rangebox.it.dashboards.Column.PLACE;
import static dev.rangebox.it.dashboards.Column.PRICE;
import static dev.rangebox.it.dashboards.Column.RATIO;
import static dev.rangebox.it.dashboards.Column.SEEN;
import static dev.rangebox.it.dashboards.Column.STATUS;
import static dev.rangebox.it.dashboards.Column.TAGS;
import static dev.rangebox.it.dashboards.Column.TIME;
import static dev.rangebox.it.dashboards.Column.WILD;
import static dev.rangebox.it.dashboards.DashboardTwins.DOCUMENTS;
import static dev.rangebox.it.dashboards.DashboardTwins.WITH_BOX;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.it.SharedNodes;
import dev.rangebox.it.dashboards.DashboardTwins.Tally;
import dev.rangebox.it.dashboards.RandomSearches.Search;
import dev.rangebox.it.dashboards.Setup.Trait;
import dev.rangebox.nodes.Client;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random dashboards get the same responses with a box, mapped or automatic, as without, and it answers most of them.
 *
 * <p>{@code -Dtests.dashboards.requests} sets the searches for each kind of index, {@code .documents} its size,
 * {@code .random} the number of random kinds, and {@code .only} a pattern for the names of those to run.
 */
class RandomDashboardsIT {
    static final int REQUESTS = Integer.getInteger("tests.dashboards.requests", 48);

    private static final double LEAST_ANSWERED = 0.6;
    private static final double MOST_REFUSED = 0.1;
    private static final Tally MAPPED = new Tally();
    private static final Tally AUTOMATIC = new Tally();

    static Stream<Setup> setups() {
        Stream<Setup> fixed = Stream.of(
                new Setup("keywords", HOST, PATH, DELAY, TIME).metrics(BYTES, PRICE, RATIO),
                new Setup("options", TIME, LEVEL, OK, CLIENT, TAGS, STATUS)
                        .metrics(DELAY)
                        .profile("compact")
                        .setting("number_of_shards", 3)
                        .with(Trait.MISSING),
                new Setup("numbers", DELAY, TIME, PRICE).profile("guaranteed").with(Trait.SHUFFLED),
                new Setup("extremes", BIG, WILD, HALF, SEEN, TIME)
                        .metrics(RATIO)
                        .with(Trait.MISSING),
                new Setup("eight-axes", PLACE, HOST, LEVEL, STATUS, OK, RATIO, TIME).metrics(WILD, BIG, SEEN),
                new Setup("several", PATH, TIME, DELAY)
                        .metrics(PRICE, RATIO)
                        .profile("guaranteed")
                        .setting("number_of_shards", 2)
                        .with(Trait.MISSING, Trait.SEVERAL),
                new Setup("logsdb", TIME, HOST, LEVEL, TAGS, CLIENT)
                        .metrics(BYTES)
                        .setting("mode", "logsdb"),
                new Setup("sorted", TIME, PATH, PRICE, PLACE)
                        .setting("sort.field", List.of(PRICE.field, TIME.field))
                        .setting("sort.order", List.of("desc", "asc"))
                        .setting("mapping.source.mode", "synthetic"),
                new Setup("older", HOST, LEVEL, DELAY, TIME)
                        .metrics(BYTES)
                        .with(Trait.OLDER, Trait.WEIGHTED, Trait.NESTED, Trait.MISSING));
        Stream<Setup> random = IntStream.range(0, Integer.getInteger("tests.dashboards.random", 1))
                .mapToObj(number -> Setup.random("random-" + number));
        // No mapped box takes keywords with binary doc values, or so many fields.
        Stream<Setup> automatic = Stream.of(
                        new Setup("columnar", TIME, HOST, PATH, TAGS, CLIENT, DELAY)
                                .setting("mode", "columnar")
                                .with(Trait.MISSING),
                        new Setup("every-field", Column.values()).with(Trait.MISSING, Trait.SEVERAL))
                .map(Setup::automatic);
        return Stream.concat(Stream.concat(fixed, random).flatMap(Setup::bothWays), automatic)
                .filter(setup -> setup.name.matches(System.getProperty("tests.dashboards.only", ".*")));
    }

    @ParameterizedTest
    @MethodSource("setups")
    void sameResponses(Setup setup) {
        SharedNodes.assumeMode(setup.settings.path("mode").asText());
        Client client = SharedNodes.single().client();
        RandomSearches searches = new RandomSearches(setup);
        try (DashboardTwins twins = new DashboardTwins(client, setup)) {
            List<Search> first = searches.draw(REQUESTS / 4);
            twins.compare(client, first);
            twins.write(DOCUMENTS / 10, DOCUMENTS / 20);
            twins.compare(client, searches.draw(REQUESTS / 4));
            // Nothing that was kept from before these deletions may be used after them.
            twins.write(3, 20);
            twins.compare(client, first.stream().filter(Search::cached).toList());
            Runnable more = () -> twins.compare(client, searches.draw(REQUESTS / 4));
            if (twins.auto == null) {
                more.run();
            } else {
                twins.auto.inHalfTheRoom(more);
            }
            twins.merge();
            twins.compare(client, searches.draw(REQUESTS / 4));
            (setup.automatic ? AUTOMATIC : MAPPED).add(twins.tally);
            System.out.println(setup + " " + setup.traits + ": " + twins.tally);
            assertTrue(!WITH_BOX || twins.tally.aggregated > 0, () -> setup + ": " + twins.tally);
        }
    }

    @AfterAll
    static void mostWereAnsweredByTheBox() {
        for (Tally total : List.of(MAPPED, AUTOMATIC)) {
            assertTrue(total.refused <= MOST_REFUSED * total.searches, total::toString);
            assertTrue(!WITH_BOX || total.aggregated >= LEAST_ANSWERED * total.dashboards, total::toString);
        }
        assertTrue(AUTOMATIC.dashboards == 0 || !WITH_BOX || AUTOMATIC.early > 0, AUTOMATIC::toString);
    }
}

package dev.rangebox.elasticsearch.auto.learning;

import dev.rangebox.parts.ColumnName;
import dev.rangebox.parts.Part;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.elasticsearch.test.ESTestCase;

/** The rule of renting and buying, on a clock that the test sets. */
public class UsageTests extends ESTestCase {
    private static final long PRICE = 1_000_000;
    private static final int CAPACITY = 40;
    private static final Part.Order TIME = new Part.Order("time");

    private long now = Duration.ofDays(20_000).toMillis();
    private final Usage usage = another();

    private Usage another() {
        return new Usage(() -> CAPACITY, () -> now);
    }

    private static Part column(String field) {
        return new Part.Column(TIME, ColumnName.of(field));
    }

    private static Part counts(String field) {
        return new Part.Counts(TIME, List.of(ColumnName.of(field)), Map.of());
    }

    private void search(long nanos, Part... parts) {
        usage.wanted(List.of(parts), nanos, part -> PRICE);
    }

    private Set<Part> inUse() {
        return usage.all().parts().keySet();
    }

    public void testOneSearchBuysNothingHoweverSlow() {
        search(1000 * PRICE, counts("a"));
        search(1000 * PRICE, counts("b"));
        assertEquals(Set.of(), inUse());
        search(1, counts("a"));
        assertEquals(Set.of(TIME, column("a"), counts("a")), inUse());
    }

    public void testQuickSearchesMustAddUp() {
        int searches = 0;
        for (; inUse().isEmpty(); searches++) {
            search(PRICE / 100, column("a"));
        }
        assertEquals(2 * 100 / Usage.LEVERAGE, searches);
    }

    public void testQuickPanelsAreBoughtWithSlowOnesByTheSecondLoad() {
        List<Integer> panels = new ArrayList<>(List.of(0, 1, 2, 3, 4, 5, 6, 7));
        for (int load = 0; load < 2; load++) {
            assertEquals(Set.of(), inUse());
            for (int panel : shuffledList(panels)) {
                search(panel < 3 ? PRICE : PRICE / 1000, counts("field" + panel));
            }
        }
        assertEquals(1 + 2 * panels.size(), inUse().size());
    }

    public void testBuildsStayInProportionToSearches() {
        long spent = 0;
        for (int i = 0; i < 300; i++) {
            long nanos = randomLongBetween(0, PRICE / 50);
            spent += nanos;
            search(nanos, column("field" + randomInt(30)), column("field" + randomInt(3)));
            assertTrue(inUse().size() * PRICE <= spent * Usage.LEVERAGE);
        }
        assertFalse(inUse().isEmpty());
    }

    public void testCountsFollowTheirColumnsOnceTheyRecur() {
        usage.adopt(List.of(column("a")));
        search(0, counts("a"));
        assertFalse(inUse().contains(counts("a")));
        search(0, counts("a"));
        assertTrue(inUse().contains(counts("a")));
    }

    public void testMemoryIsBoundedAndWarmPartsStay() {
        usage.adopt(List.of(column("warm")));
        for (int i = 0; i < 2000; i++) {
            usage.used(List.of(column("warm")));
            for (int times = between(1, 2); times > 0; times--) {
                search(PRICE, counts("field" + i));
            }
            now += 60_000;
            assertTrue(inUse().size() <= CAPACITY && usage.lacks().size() <= CAPACITY);
            assertEquals(inUse(), Needs.withNeeds(inUse()));
        }
        assertTrue(inUse().contains(column("warm")));
        assertFalse(inUse().contains(column("field0")));
    }

    public void testAnEvictedPartTakesItsDependantsAndMustBePaidForAgain() {
        usage.adopt(List.of(counts("a"), counts("b")));
        usage.evict(column("a"));
        assertEquals(Set.of(TIME, column("b"), counts("b")), inUse());
        search(PRICE, column("a"));
        assertFalse(inUse().contains(column("a")));
        search(PRICE, column("a"));
        assertTrue(inUse().contains(column("a")));
    }

    public void testOnlyFarWarmerPartsDisplace() {
        usage.adopt(List.of(column("a"), column("b")));
        for (int i = 0; i < 50; i++) {
            usage.used(List.of(column(i % 2 == 0 ? "a" : "b")));
            now += 1000;
            assertFalse(usage.heat(column("a")).displaces(usage.heat(column("b"))) && i > 0);
            assertFalse(usage.heat(column("b")).displaces(usage.heat(column("a"))));
        }
        now += Duration.ofHours(8).toMillis();
        usage.used(List.of(column("b")));
        assertTrue(usage.heat(column("b")).displaces(usage.heat(column("a"))));
    }

    public void testUnusedPartsStayButDoNotSpread() {
        usage.adopt(List.of(column("a")));
        now += Duration.ofDays(7).toMillis();
        assertEquals(inUse(), usage.current().parts().keySet());
        now += Duration.ofDays(2).toMillis();
        assertEquals(Map.of(), usage.current().parts());
        int version = usage.version();
        usage.used(List.of(column("a")));
        assertEquals(Set.of(TIME, column("a")), usage.current().parts().keySet());
        assertNotEquals(version, usage.version());
    }

    public void testTheFirstDateReplacesNoOrderAndStays() {
        Part.Order none = new Part.Order(null);
        usage.adopt(List.of(new Part.Column(none, ColumnName.of("a")), new Part.Column(none, ColumnName.of("time"))));
        assertNull(usage.datedOrder());
        Set<Part> expected = Set.of(TIME, column("a"), column("b"));
        assertEquals(expected, usage.neededToAdopt(List.of(column("b"))));
        usage.adopt(List.of(column("b")));
        assertEquals(expected, inUse());
        for (int i = 0; i < 3; i++) {
            search(100 * PRICE, new Part.Column(new Part.Order("other"), ColumnName.of("a")));
        }
        assertEquals(expected, inUse());
        assertEquals(TIME, usage.datedOrder());
    }

    public void testWhatIsInUseIsInheritedWithItsHeat() throws IOException {
        usage.adopt(List.of(counts("a"), new Part.Points(List.of(ColumnName.of("x"), ColumnName.of("y")))));
        ByteBuffersDataOutput bytes = new ByteBuffersDataOutput();
        usage.all().writeTo(bytes);
        Usage heir = another();
        heir.inherit(InUse.read(bytes.toDataInput()));
        assertEquals(usage.all(), heir.all());
        int version = heir.version();
        heir.inherit(usage.all());
        assertEquals(version, heir.version());
    }

    public void testASearchRecursOnAnotherCopy() {
        Usage copy = another();
        search(PRICE, column("a"));
        copy.hear(usage.lacks());
        usage.hear(copy.lacks());
        copy.hear(usage.lacks());
        assertEquals(Map.of(), copy.all().parts());
        assertEquals(Set.of(), inUse());
        copy.wanted(List.of(column("a")), 1, part -> PRICE);
        assertEquals(Set.of(TIME, column("a")), copy.all().parts().keySet());
    }
}

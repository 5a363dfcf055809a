package dev.rangebox.elasticsearch.query;

import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.not;

import dev.rangebox.elasticsearch.BoxNodeTestCase;
import dev.rangebox.format.Profile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.index.IndexService;
import org.elasticsearch.index.engine.Engine;
import org.elasticsearch.index.query.RangeQueryBuilder;
import org.elasticsearch.indices.IndicesService;
import org.elasticsearch.search.internal.ContextIndexSearcher;
import org.elasticsearch.search.sort.SortOrder;
import org.elasticsearch.tasks.TaskCancelledException;

/** The query and {@code top} on every kind of segment: older than the box, mixed, nested, with deletions. */
public class SegmentsTests extends BoxNodeTestCase {

    private static final String XY = "'x':{'type':'long'},'y':{'type':'long'}";

    /** For each document, for each field {@code f0, f1...}, its values. */
    private final List<List<List<Integer>>> documents = new ArrayList<>();

    private void addRandom(int count, int axes) {
        List<String> sources = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            List<List<Integer>> values = randomList(
                    axes, axes, () -> randomList(rarely() ? 0 : 1, randomFrom(1, 1, 1, 3), () -> between(-20, 20)));
            documents.add(values);
            sources.add(IntStream.range(0, axes)
                    .mapToObj(axis -> "'f" + axis + "':" + values.get(axis))
                    .collect(Collectors.joining(",", "{", "}")));
        }
        add(sources);
    }

    private static String fields(int axes) {
        return fields(axes, () -> randomFrom("", "", ",'index':false", ",'doc_values':false"));
    }

    private static String fields(int axes, Supplier<String> storage) {
        return IntStream.range(0, axes)
                .mapToObj(axis -> "'f" + axis + "':{'type':'" + randomFrom("long", "short", "float", "half_float") + "'"
                        + storage.get() + "}")
                .collect(Collectors.joining(","));
    }

    private static String boxOver(int axes) {
        return boxOver(axes, randomFrom(profilesFor(axes)));
    }

    private static String boxOver(int axes, Profile profile) {
        String names =
                IntStream.range(0, axes).mapToObj(axis -> "'f" + axis + "'").collect(Collectors.joining(","));
        String name = profile.name().toLowerCase(Locale.ROOT);
        return "'box':{'type':'range_box','profile':'" + name + "','dimensions':[" + names + "]}";
    }

    private static List<Profile> profilesFor(int axes) {
        return Stream.of(Profile.values())
                .filter(profile -> axes <= profile.maxAxes())
                .toList();
    }

    /** Checks random boxes, with and without {@code top}, against the documents' values. */
    private void check(int axes) throws IOException {
        List<Integer> live = ofHits(search("{'size':10000,'_source':false,'sort':'_doc'}"), "_id").stream()
                .map(id -> Integer.valueOf((String) id))
                .toList();
        for (int round = 0; round < 12; round++) {
            List<Integer> inside = new ArrayList<>(live);
            List<String> ranges = new ArrayList<>();
            for (int axis : randomSubsetOf(
                    between(1, Math.min(axes, 4)),
                    IntStream.range(0, axes).boxed().toList())) {
                int min = between(-22, 10);
                int max = min + between(0, 35);
                ranges.add("'f" + axis + "':{'gte':" + min + ",'lte':" + max + "}");
                inside.removeIf(id -> documents.get(id).get(axis).stream().noneMatch(v -> min <= v && v <= max));
            }
            assertEquals(names(inside), ids(rangeBox(String.join(",", ranges))));

            int by = randomInt(axes - 1);
            int sign = randomFrom(1, -1);
            int size = randomFrom(1, 10, 10_000);
            inside.removeIf(id -> documents.get(id).get(by).isEmpty());
            inside.sort(Comparator.comparingInt(id -> documents.get(id).get(by).stream()
                    .mapToInt(v -> v * sign)
                    .min()
                    .orElseThrow()));
            String top = "{'range_box':{'field':'box','ranges':{" + String.join(",", ranges) + "},'top':{'by':'f" + by
                    + "','size':" + size + ",'order':'" + (sign > 0 ? "asc" : "desc") + "'}}}";
            assertEquals(top, names(inside.subList(0, Math.min(size, inside.size()))), ids(top));
        }
    }

    private static Set<String> names(List<Integer> ids) {
        return ids.stream().map(String::valueOf).collect(Collectors.toSet());
    }

    public void testEveryProfileAndNumberOfAxes() throws IOException {
        for (int axes = 2; axes <= 8; axes++) {
            for (Profile profile : profilesFor(axes)) {
                create(Settings.EMPTY, fields(axes) + "," + boxOver(axes, profile));
                addRandom(randomFrom(200, 4000), axes);
                addRandom(40, axes);
                deleteSome(20);
                check(axes);
                assertEquals(0, stat("box", "segments_without_structure"));
                drop();
                documents.clear();
            }
        }
    }

    public void testMergesGiveOlderDocumentsTheirPoints() throws IOException {
        addBoxToLiveIndex(() -> randomFrom("", ",'index':false"));
        assertEquals(0, stat("box", "segments_with_older_documents"));
    }

    public void testOlderDocumentsWithoutDocValuesStayMixedIn() throws IOException {
        addBoxToLiveIndex(() -> ",'doc_values':false");
        assertEquals(1, stat("box", "segments_with_older_documents"));
    }

    public void testSegmentFlushedWhileTheBoxWasAdded() throws IOException {
        create(
                Settings.builder()
                        .put("index.range_box.enabled", true)
                        .put("index.refresh_interval", -1)
                        .build(),
                fields(3));
        documents.add(List.of(List.of(0), List.of(1, -1), List.of(2)));
        addUnseen("{'f0':0,'f1':[1,-1],'f2':2}");
        putMapping(boxOver(3));
        addRandom(30, 3);
        assertEquals(1, stat("box", "segments_with_older_documents"));
        check(3);
    }

    public void testMergesFillInNestedAndSortedSegments() throws IOException {
        Settings settings = Settings.builder()
                .put("index.range_box.enabled", true)
                .put("index.mode", "logsdb")
                .put("index.codec", "default")
                .build();
        String nested = "'n':{'type':'nested','properties':{'at':{'type':'geo_point'},'x':{'type':'long'}";
        create(settings, nested + "}}");
        add(List.of("{'@timestamp':1,'n':[{'at':[-10,-5],'x':1},{'at':[10,5],'x':2}]}"));
        add(List.of("{'@timestamp':2,'n':{'at':[-10,-5],'x':2}}", "{'@timestamp':3}"));
        putMapping(nested + "," + box("'n.at','n.x'") + "}}");
        forceMerge();
        assertEquals(3, stat("n.box", "points"));
        String ranges = "'n.x':{'gt':1},'n.at':{'top':0,'bottom':-9,'left':170,'right':0}";
        assertEquals(
                Set.of("1"),
                ids("{'nested':{'path':'n','query':{'range_box':{'field':'n.box','ranges':{" + ranges + "}}}}}"));
    }

    private void addBoxToLiveIndex(Supplier<String> storage) throws IOException {
        int axes = between(2, 4);
        create(Settings.EMPTY, fields(axes, storage));
        addRandom(700, axes);
        putMapping(boxOver(axes));
        check(axes);
        addRandom(100, axes);
        check(axes);
        assertEquals(stat("box", "segments"), stat("box", "segments_without_structure"));
        reopen();
        addRandom(100, axes);
        deleteSome(50);
        check(axes);
        assertThat(stat("box", "segments"), greaterThan(stat("box", "segments_without_structure")));
        forceMerge();
        assertEquals(0, stat("box", "segments_without_structure"));
        check(axes);
    }

    public void testWithoutStructures() throws IOException {
        create(Settings.builder().put("index.range_box.enabled", false).build(), fields(2) + "," + boxOver(2));
        addRandom(200, 2);
        check(2);
        assertEquals(1, stat("box", "segments_without_structure"));
        assertThat(stat("box", "size_in_bytes"), greaterThan(stat("box", "points")));
    }

    /** The profile shows the queries on the dimensions as children, if any segment needed them. */
    public void testSparseSegmentsNeedNoFallback() throws IOException {
        for (String storage : List.of("", ",'index':false", ",'doc_values':false")) {
            create(
                    Settings.EMPTY,
                    "'x':{'type':'long'" + storage + "},'y':{'type':'long'" + storage + "}," + box("'x','y'"));
            add(List.of("{}", "{'x':[1,2,3]}", "{'y':1}", "{'x':2,'y':[2,9]}", "{'x':7,'y':7}"));
            Map<String, Object> response =
                    search("{'profile':true,'query':" + rangeBox("'x':{'lt':5},'y':{'gt':1}") + "}");
            assertEquals(List.of("3"), ofHits(response, "_id"));
            String profile = at(response, "profile.shards.searches.query").toString();
            assertThat(profile, containsString("type=RangeBoxQuery"));
            assertThat(profile, not(containsString("children")));
            drop();
        }
    }

    private Map<String, Object> profiledCount(String query) throws IOException {
        return search("{'profile':true,'size':0,'track_total_hits':true,'query':" + query + "}");
    }

    /** Whether a profiled search had to step through its hits. */
    private static boolean visitedHits(Map<String, Object> response) {
        return !at(response, "profile.shards.searches.query.breakdown.next_doc_count")
                .toString()
                .equals("[0]");
    }

    public void testManyMultiValuedDocumentsGiveWayToANarrowRange() throws IOException {
        create(Settings.builder().put("index.refresh_interval", -1).build(), XY + "," + box("'x','y'"));
        add(IntStream.range(0, 8000)
                .mapToObj(i -> "{'x':" + i + ",'y':" + (i % 4 == 0 ? "[1,9]" : "1") + "}")
                .toList());
        Map<String, Object> wide = profiledCount(rangeBox("'x':{'gte':100},'y':{'lt':5}"));
        assertEquals(7900, at(wide, "hits.total.value"));
        assertFalse(visitedHits(wide));
        String narrow = "'x':{'lt':100},'y':{'gt':5}";
        assertEquals(25, at(profiledCount(rangeBox(narrow)), "hits.total.value"));
        assertTrue(visitedHits(profiledCount(rangeBox(narrow))));
        String top = "'top':{'by':'x','order':'desc','size':2}";
        assertEquals(Set.of("92", "96"), ids("{'range_box':{'field':'box','ranges':{" + narrow + "}," + top + "}}"));
    }

    public void testACountVisitsNoHitsHoweverManyAreDeleted() throws IOException {
        create(
                Settings.builder()
                        .put("index.refresh_interval", -1)
                        .put("index.merge.enabled", false)
                        .build(),
                XY + "," + box("'x','y'"));
        add(IntStream.range(0, 12_000)
                .mapToObj(i -> "{'x':" + i + ",'y':" + i % 7 + "}")
                .toList());
        deleteSome(7000);
        String plain = filter(range("x", "'gt':5"), range("y", "'gt':0"));
        for (String query : List.of(plain, rangeBox("'x':{'gt':5},'y':{'gt':0}"))) {
            Map<String, Object> count = profiledCount(query);
            assertEquals(ids(query).size(), at(count, "hits.total.value"));
            assertFalse(visitedHits(count));
        }
    }

    public void testNestedDocuments() throws IOException {
        for (String include : List.of("", ",'include_in_root':true")) {
            create(
                    noRewrite(),
                    "'n':{'type':'nested'" + include + ",'properties':{" + XY + "," + box("'n.x','n.y'") + "}}");
            add(List.of("{'n':[{'x':1,'y':9},{'x':9,'y':1}]}", "{'n':[{'x':2,'y':2}]}", "{'n':{'x':3,'y':3}}", "{}"));
            String box = "{'range_box':{'field':'n.box','ranges':{'n.x':{'lt':5},'n.y':{'lt':5}}%s}}";
            String all = box.replace("%s", "");
            String best = box.replace("%s", ",'top':{'by':'n.y','size':1}");
            assertEquals(Set.of("1", "2"), ids("{'nested':{'path':'n','query':" + all + "}}"));
            assertEquals(Set.of("1"), ids("{'nested':{'path':'n','query':" + best + "}}"));
            assertEquals(ids(filter(range("n.x", "'lt':5"), range("n.y", "'lt':5"))), ids(all));
            assertEquals(include.isEmpty() ? Set.of() : Set.of("0"), ids(best));
            drop();
        }
    }

    public void testRuntimeFieldShadowsADimension() throws IOException {
        create(Settings.EMPTY, XY + "," + box("'x','y'"));
        add(List.of("{'x':1,'y':1}", "{'x':10,'y':2}", "{'x':9,'y':2}"));
        // As keywords, 10 sorts before 2.
        String shadowed = "{'runtime_mappings':{'x':{'type':'keyword'}},'query':";
        assertEquals(List.of("1"), ofHits(search(shadowed + rangeBox("'x':{'lt':'2'},'y':{'gt':1}") + "}"), "_id"));
        assertEquals(
                List.of("1"),
                ofHits(search(shadowed + filter(range("x", "'lt':'2'"), range("y", "'gt':1")) + "}"), "_id"));
        String top = "{'range_box':{'field':'box','ranges':{'x':{'lt':'2'}},'top':{'size':1,'order':'desc','by':";
        assertEquals(List.of("1"), ofHits(search(shadowed + top + "'y'}}}}"), "_id"));
        Exception e = expectThrows(Exception.class, () -> search(shadowed + top + "'x'}}}}"));
        assertThat(e.toString(), containsString("which a runtime field shadows"));
        assertEquals(0, stat("box", "rewritten_queries"));
    }

    public void testExistsAsksTheDimensions() throws IOException {
        create(Settings.EMPTY, XY);
        add(List.of("{'x':1}", "{}"));
        putMapping(box("'x','y'"));
        add(List.of("{'y':1}"));
        assertEquals(Set.of("0", "2"), ids("{'exists':{'field':'box'}}"));
    }

    public void testTopStopsOnCancellationWithinASegment() throws IOException {
        create(Settings.builder().put("index.refresh_interval", -1).build(), XY);
        add(randomList(5000, 5000, () -> "{'x':" + between(1, 9) + ",'y':1}"));
        putMapping(box("'x','y'"));
        IndexService index = getInstanceFromNode(IndicesService.class).indexServiceSafe(resolveIndex(INDEX));
        try (Engine.Searcher shard = index.getShard(0).acquireSearcher("test");
                ContextIndexSearcher searcher = new ContextIndexSearcher(
                        (DirectoryReader) shard.getIndexReader(),
                        IndexSearcher.getDefaultSimilarity(),
                        null,
                        IndexSearcher.getDefaultQueryCachingPolicy(),
                        false)) {
            int[] checks = {0};
            searcher.addQueryCancellation(() -> {
                if (++checks[0] > shard.getIndexReader().leaves().size()) {
                    throw new TaskCancelledException("cancelled");
                }
            });
            Query top = new RangeBoxQueryBuilder("box", List.of(new RangeQueryBuilder("x").gt(0)))
                    .top(new Top("y", SortOrder.ASC, 1))
                    .toQuery(index.newSearchExecutionContext(0, 0, searcher, () -> 0L, null, Map.of(), null, null));
            expectThrows(TaskCancelledException.class, () -> searcher.rewrite(top));
        }
    }
}

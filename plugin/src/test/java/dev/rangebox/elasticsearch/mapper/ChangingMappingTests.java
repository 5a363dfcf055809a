package dev.rangebox.elasticsearch.mapper;

import static org.hamcrest.Matchers.containsString;

import dev.rangebox.elasticsearch.BoxNodeTestCase;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.lucene.index.FieldInfos;
import org.elasticsearch.action.fieldcaps.FieldCapabilitiesRequest;
import org.elasticsearch.cluster.metadata.IndexMetadata;
import org.elasticsearch.common.compress.CompressedXContent;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.index.IndexVersion;
import org.elasticsearch.index.engine.Engine;
import org.elasticsearch.index.mapper.MapperService;
import org.elasticsearch.index.shard.IndexShard;
import org.elasticsearch.indices.IndicesService;

/** A box whose dimensions come late, go by other names, or stop fitting. */
public class ChangingMappingTests extends BoxNodeTestCase {

    private static final String LATE = "'box':{'type':'range_box','ignore_unmapped':true,'dimensions':['x','t']}";
    private static final String LONGS = "'a':{'type':'long'},'b':{'type':'long'},'t':{'type':'long'},";
    private static final String NORTH = "{'top':80,'bottom':5,'left':0,'right':80}";

    /** The explicit query and the plain one match {@code expected}. Returns whether the plain one used the box. */
    private boolean assertMatches(String x, String bounds, String... expected) throws IOException {
        long before = stat("box", "rewritten_queries");
        assertEquals(Set.of(expected), ids(rangeBox("'" + x + "':{" + bounds + "},'t':{'gte':1}")));
        assertEquals(Set.of(expected), ids(filter(range(x, bounds), range("t", "'gte':1"))));
        return stat("box", "rewritten_queries") > before;
    }

    private List<?> top(String by) throws IOException {
        return ofHits(
                search("{'query':{'range_box':{'field':'box','ranges':{'t':{'gte':1}},'top':{'by':'" + by
                        + "','size':1}}}}"),
                "_id");
    }

    public void testDimensionsAreMappedByTheirFirstDocuments() throws IOException {
        create(Settings.EMPTY, LATE);
        assertFalse(assertMatches("x", "'gte':5"));
        add(List.of("{'t':0}", "{'t':1}"));
        assertFalse(assertMatches("x", "'gte':5"));
        assertEquals(Set.of("1"), ids(rangeBox("'t':{'gte':1}")));
        assertEquals(Set.of(), ids(rangeBox("'x':" + NORTH)));
        assertEquals(List.of(), top("x"));
        add(List.of("{'t':2,'x':7}", "{'t':3,'x':4}", "{'t':0,'x':9}"));
        assertTrue(assertMatches("x", "'gte':5", "2"));
        assertEquals(0, stat("box", "segments_with_older_documents"));
        assertEquals(5, stat("box", "points"));
        assertNull(statOrNull("box", "inert"));
    }

    public void testADisabledBoxIsInertAndMergesDropItsBytes() throws IOException {
        String box = box("'a','t'");
        String off = box.replace("]}", "],'enabled':false}");
        // Small segments are compound files, unless the index says otherwise.
        create(Settings.builder().put("index.compound_format", randomBoolean()).build(), LONGS + box);
        add(List.of("{'a':7,'t':2}", "{'a':4,'t':3}"));
        addUnseen("{'a':9,'t':0}");
        assertTrue(assertMatches("a", "'gte':5", "0"));

        putMapping(off);
        assertEquals("range_box field [box] has [enabled] set to false", statOrNull("box", "inert"));
        add(List.of("{'a':8,'t':1}"));
        assertFalse(assertMatches("a", "'gte':5", "0", "3"));
        assertEquals(List.of("1"), top("a"));
        assertEquals(4, ids("{'exists':{'field':'box'}}").size());
        assertTrue(stat("box", "size_in_bytes") > 0);
        forceMerge();
        assertEquals(0, stat("box", "size_in_bytes"));
        assertEquals(List.of(), boxFields());

        putMapping(box);
        assertNull(statOrNull("box", "inert"));
        add(List.of("{'a':6,'t':1}"));
        assertMatches("a", "'gte':5", "0", "3", "4");
        forceMerge();
        assertEquals(5, stat("box", "points"));
        assertTrue(assertMatches("a", "'gte':5", "0", "3", "4"));

        // The shard is one segment already.
        putMapping(off);
        reopen();
        assertEquals(List.of("box"), boxFields());
        forceMerge();
        assertEquals(List.of(), boxFields());
        assertFalse(assertMatches("a", "'gte':5", "0", "3", "4"));
    }

    public void testADisabledBoxMustStillFitItsMapping() {
        Exception refusal = expectThrows(
                Exception.class,
                () -> create(
                        Settings.EMPTY, LONGS + "'box':{'type':'range_box','dimensions':['a','c'],'enabled':false}"));
        assertTrue(refusal.toString(), refusal.toString().contains("[c], which is not mapped"));
    }

    public void testFieldCapabilitiesCountABoxAsEmpty() {
        create(Settings.EMPTY, LONGS + box("'a','t'"));
        add(List.of("{'a':7,'t':2}"));
        for (boolean withEmpty : List.of(false, true)) {
            FieldCapabilitiesRequest request =
                    new FieldCapabilitiesRequest().indices(INDEX).fields("a", "b*");
            request.includeEmptyFields(withEmpty);
            assertEquals(
                    withEmpty ? Set.of("a", "b", "box") : Set.of("a"),
                    client().fieldCaps(request).actionGet().get().keySet());
        }
    }

    private List<String> boxFields() {
        IndexShard shard = getInstanceFromNode(IndicesService.class)
                .indexServiceSafe(resolveIndex(INDEX))
                .getShard(0);
        try (Engine.Searcher searcher = shard.acquireSearcher("test")) {
            List<String> names = new ArrayList<>();
            FieldInfos.getMergedFieldInfos(searcher.getIndexReader()).forEach(field -> names.add(field.name));
            return names.stream().filter(name -> name.startsWith("box")).toList();
        }
    }

    public void testLateDimensionMayTakeTwoAxes() throws IOException {
        create(Settings.EMPTY, LATE);
        add(List.of("{'t':0}", "{'t':1}"));
        addUnseen("{'t':5}");
        putMapping("'x':{'type':'geo_point'}");
        add(List.of("{'t':2,'x':[10,10]}", "{'t':3,'x':[10,-10]}", "{'t':0,'x':[10,10]}"));
        for (int merged = 0; merged < 2; merged++) {
            assertEquals(Set.of("3"), ids(rangeBox("'x':" + NORTH + ",'t':{'gte':1}")));
            assertEquals(Set.of("1", "2", "3", "4"), ids(rangeBox("'t':{'gte':1}")));
            forceMerge();
        }
        assertEquals(6, stat("box", "points"));
        assertEquals(0, stat("box", "segments_with_older_documents"));
    }

    public void testLateDimensionOfAnotherTypeMakesTheBoxInert() throws IOException {
        create(Settings.EMPTY, LATE);
        add(List.of("{'t':0}", "{'t':2}"));
        add(List.of("{'t':1,'x':'pear'}", "{'t':3,'x':'apple'}"));
        for (int merged = 0; merged < 2; merged++) {
            assertThat((String) statOrNull("box", "inert"), containsString("[x] of type [text]"));
            assertFalse(assertMatches("x", "'gte':'b'", "2"));
            assertEquals(Set.of("1", "3"), ids(rangeBox("'t':{'gte':2}")));
            assertEquals(List.of("2"), top("t"));
            forceMerge();
            reopen();
        }
        putMapping("'more':{'type':'long'}");
        assertThat(expectThrows(Exception.class, () -> top("x")).toString(), containsString("of type [text]"));
    }

    public void testAliasStandsForItsTargetOfTheMoment() throws IOException {
        create(Settings.EMPTY, LONGS + "'x':{'type':'alias','path':'a'}," + box("'x','t'"));
        add(List.of("{'t':1,'a':7,'b':1}", "{'t':1,'a':1,'b':7}", "{'t':0,'a':9,'b':9}"));
        assertTrue(assertMatches("x", "'gte':5", "0"));
        assertTrue(assertMatches("a", "'gte':5", "0"));
        assertEquals(List.of("1"), top("x"));

        putMapping("'x':{'type':'alias','path':'b'}");
        assertFalse(assertMatches("x", "'gte':5", "1"));
        add(List.of("{'t':1,'a':0,'b':8}"));
        assertEquals(List.of("0"), top("x"));
        forceMerge();
        assertTrue(assertMatches("x", "'gte':5", "1", "3"));
        assertEquals(4, stat("box", "points"));

        putMapping("'x':{'type':'alias','path':'a'}");
        assertFalse(assertMatches("x", "'gte':5", "0"));
    }

    public void testPassthroughNameFollowsPriority() throws IOException {
        create(
                Settings.EMPTY,
                "'t':{'type':'long'},'high':{'type':'passthrough','priority':2},"
                        + "'low':{'type':'passthrough','priority':1,'properties':{'x':{'type':'long'}}},"
                        + box("'x','t'"));
        add(List.of("{'t':1,'low':{'x':7}}", "{'t':1,'low':{'x':1}}", "{'t':0,'low':{'x':9}}"));
        assertTrue(assertMatches("x", "'gte':5", "0"));
        assertTrue(assertMatches("low.x", "'gte':5", "0"));
        assertEquals(List.of("1"), top("x"));

        add(List.of("{'t':1,'high':{'x':'pear'}}"));
        assertNotNull(statOrNull("box", "inert"));
        assertFalse(assertMatches("x", "'gte':'b'", "3"));
        putMapping("'more':{'type':'long'}");
    }

    public void testSortThroughAnAliasKeepsTheShortcut() throws IOException {
        create(Settings.EMPTY, LONGS + "'x':{'type':'alias','path':'a'}," + box("'a','t'"));
        add(List.of("{'t':1,'a':7}", "{'t':1,'a':3}", "{'t':0,'a':1}", "{'t':1,'a':20}"));
        for (String sort : List.of("['x']", "['x','t']")) {
            String response = search("{'profile':true,'size':1,'sort':" + sort + ",'query':"
                            + filter(range("x", "'lt':9"), range("t", "'gte':1")) + "}")
                    .toString();
            assertThat(response, containsString("_id=1"));
            assertThat(response, containsString("best hits"));
        }
    }

    private MapperService scratch(IndexMetadata index, String properties) throws IOException {
        MapperService mappers = getInstanceFromNode(IndicesService.class).createIndexMapperServiceForValidation(index);
        retype(mappers, properties);
        return mappers;
    }

    private static void retype(MapperService mappers, String properties) throws IOException {
        CompressedXContent mapping = new CompressedXContent(json("{'_doc':{'properties':{" + properties + "}}}"));
        mappers.merge(MapperService.SINGLE_MAPPING_NAME, mapping, MapperService.MergeReason.INDEX_TEMPLATE);
    }

    /** The steps of downsampling: retype the gauge in a copy of the mapping, and create the target with the result. */
    public void testDownsamplingRetypesADimension() throws IOException {
        String box = box("'a','t'");
        create(Settings.EMPTY, LONGS + box);
        try (MapperService copy = scratch(
                getInstanceFromNode(IndicesService.class)
                        .indexServiceSafe(resolveIndex(INDEX))
                        .getMetadata(),
                LONGS + box)) {
            retype(copy, "'a':{'type':'binary'}");
        }
        drop();

        String retyped = "'a':{'type':'binary'},'t':{'type':'long'}," + box;
        Exception refused = expectThrows(Exception.class, () -> create(Settings.EMPTY, retyped));
        assertThat(refused.getMessage(), containsString("[a] of type [binary]"));
        create(
                Settings.builder()
                        .put(IndexMetadata.INDEX_DOWNSAMPLE_STATUS_KEY, "started")
                        .build(),
                retyped);
        add(List.of("{'t':1}", "{'t':2}"));
        assertEquals(Set.of("1"), ids(rangeBox("'t':{'gte':2}")));
        assertNotNull(statOrNull("box", "inert"));
    }

    @Override
    protected boolean forbidPrivateIndexSettings() {
        return false;
    }

    /** To choose the sort, logsdb parses only what lies under {@code host}, in an index that has no other use. */
    public void testSettingsProviderParsesPartOfTheMapping() throws IOException {
        String host = "'host':{'properties':{'name':{'type':'keyword'}," + box("'a','t'") + "}}";
        IndexMetadata preview = IndexMetadata.builder(".ds-logs-app-1")
                .settings(indexSettings(IndexVersion.current(), 1, 0).put("index.mode", "logsdb"))
                .build();
        try (MapperService mappers = scratch(preview, host)) {
            assertNotNull(mappers.fieldType("host.name"));
        }
        Exception refused = expectThrows(Exception.class, () -> create(Settings.EMPTY, host));
        assertThat(refused.getMessage(), containsString("[ignore_unmapped]"));
    }
}

package dev.rangebox.elasticsearch.engine;

import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.startsWith;

import dev.rangebox.elasticsearch.BoxNodeTestCase;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.lucene.codecs.perfield.PerFieldDocValuesFormat;
import org.apache.lucene.index.FieldInfo;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.index.IndexService;
import org.elasticsearch.index.engine.Engine;
import org.elasticsearch.index.engine.EngineConfig;
import org.elasticsearch.indices.IndicesService;
import org.elasticsearch.xcontent.XContentType;

public class EngineHookTests extends BoxNodeTestCase {

    private static final String FIELDS = "'x':{'type':'long'},'y':{'type':'long'},'k':{'type':'keyword'}";

    private IndexService index() {
        return getInstanceFromNode(IndicesService.class).indexServiceSafe(resolveIndex(INDEX));
    }

    private String enabled() {
        return index().getIndexSettings().getSettings().get("index.range_box.enabled");
    }

    /** The name of each field's doc values format, in a segment of one new document. */
    private Map<String, String> formats(Settings settings, String properties) {
        create(settings, properties);
        add(List.of("{'x':1,'y':2,'k':'a','@timestamp':1}"));
        Map<String, String> formats = new TreeMap<>();
        try (Engine.Searcher searcher = index().getShard(0).acquireSearcher("test")) {
            for (FieldInfo field :
                    searcher.getLeafContexts().getFirst().reader().getFieldInfos()) {
                formats.put(field.name, field.getAttribute(PerFieldDocValuesFormat.PER_FIELD_FORMAT_KEY));
            }
        }
        drop();
        return formats;
    }

    public void testLeavesOtherFieldsAlone() {
        for (String mode : List.of("standard", "logsdb")) {
            Settings settings = Settings.builder()
                    .put("index.mode", mode)
                    .put("index.codec", "default")
                    .build();
            Map<String, String> with = formats(settings, FIELDS + "," + box("'x','y'"));
            assertThat(with.remove("box"), startsWith("RangeBox"));
            assertEquals(formats(settings, FIELDS), with);
        }
    }

    public void testTurnsItselfOnOnlyForABox() {
        create(Settings.EMPTY, FIELDS + ",'range_box':{'properties':{'type':{'type':'keyword'}}}");
        assertNull(enabled());
        putMapping(box("'x','y'"));
        assertEquals("true", enabled());
        drop();
        create(Settings.EMPTY, FIELDS + ",'deep':{'properties':{" + box("'x','y'") + "}}");
        assertEquals("true", enabled());
    }

    public void testKeepsEveryOtherPartOfTheConfig() throws Exception {
        create(Settings.EMPTY, FIELDS + "," + box("'x','y'"));
        EngineConfig config = EngineConfig.builder(index().getShard(0).withEngine(Engine::config))
                .build();
        config.setEnableGcDeletes(false);
        EngineConfig copy = BoxEngineFactory.withBoxes(config);
        for (Field field : EngineConfig.class.getDeclaredFields()) {
            field.setAccessible(true);
            if (!List.of("codecProvider", "mergePolicy").contains(field.getName())) {
                assertEquals(field.getName(), field.get(config), field.get(copy));
            }
        }
    }

    public void testKeepsTheUsersChoice() {
        create(Settings.builder().put("index.range_box.enabled", false).build(), FIELDS + "," + box("'x','y'"));
        putMapping("'more':{'type':'long'}");
        assertEquals("false", enabled());
    }

    public void testTurnsItselfOnForATemplate() {
        indicesAdmin()
                .preparePutTemplate("boxes")
                .setPatterns(List.of(INDEX))
                .setMapping(json("{'properties':{" + FIELDS + "," + box("'x','y'") + "}}"), XContentType.JSON)
                .get();
        add(List.of("{'x':1,'y':2}"));
        assertEquals("true", enabled());
        indicesAdmin().prepareDeleteTemplate("boxes").get();
    }

    public void testMergedSegmentsFollowAChangedProfile() {
        String box = "'box':{'type':'range_box','dimensions':['x','y'],'profile':";
        List<String> documents = IntStream.range(0, 5000)
                .mapToObj(i -> "{'x':" + i + ",'y':" + i * 7919 % 5000 + "}")
                .toList();
        long[] sizes = new long[2];
        for (int changed = 0; changed < 2; changed++) {
            create(Settings.EMPTY, FIELDS + "," + box + "'compact'}");
            add(documents.subList(0, 2500));
            add(documents.subList(2500, 5000));
            putMapping(box + (changed == 1 ? "'guaranteed'}" : "'compact'}"));
            forceMerge();
            assertEquals(5000, stat("box", "points"));
            assertEquals(1, stat("box", "segments"));
            sizes[changed] = stat("box", "size_in_bytes");
            drop();
        }
        assertThat(sizes[1], greaterThan(sizes[0]));
    }
}

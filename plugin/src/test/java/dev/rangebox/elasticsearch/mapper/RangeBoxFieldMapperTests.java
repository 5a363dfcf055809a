package dev.rangebox.elasticsearch.mapper;

import static org.hamcrest.Matchers.containsString;

import dev.rangebox.elasticsearch.RangeBoxPlugin;
import dev.rangebox.format.Profile;
import dev.rangebox.search.RangeBoxField;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.LongField;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.Query;
import org.elasticsearch.common.bytes.BytesArray;
import org.elasticsearch.common.xcontent.XContentHelper;
import org.elasticsearch.index.fielddata.FieldDataContext;
import org.elasticsearch.index.mapper.DocumentMapper;
import org.elasticsearch.index.mapper.DocumentParserContext;
import org.elasticsearch.index.mapper.LuceneDocument;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.mapper.MapperService;
import org.elasticsearch.index.mapper.MapperTestCase;
import org.elasticsearch.index.mapper.MetadataFieldMapper;
import org.elasticsearch.index.mapper.NumberFieldMapper;
import org.elasticsearch.index.mapper.SourceToParse;
import org.elasticsearch.plugins.MapperPlugin;
import org.elasticsearch.plugins.Plugin;
import org.elasticsearch.script.LongFieldScript;
import org.elasticsearch.script.ScriptFactory;
import org.elasticsearch.xcontent.XContentBuilder;
import org.elasticsearch.xcontent.XContentType;
import org.elasticsearch.xcontent.json.JsonXContent;
import org.junit.AssumptionViolatedException;
import org.junit.Before;

public class RangeBoxFieldMapperTests extends MapperTestCase {

    /** The base case maps one field alone, so its box gets two long dimensions that every mapping has. */
    private abstract static class BuiltInLong extends MetadataFieldMapper {
        BuiltInLong(String name) {
            super(new NumberFieldMapper.NumberFieldType(name, NumberFieldMapper.NumberType.LONG));
        }

        @Override
        protected void parseCreateField(DocumentParserContext context) throws IOException {
            context.doc().add(new LongField(fullPath(), context.parser().longValue(), Field.Store.NO));
        }

        @Override
        protected String contentType() {
            return fullPath();
        }
    }

    private static final class BuiltInLongs extends Plugin implements MapperPlugin {
        @Override
        public Map<String, MetadataFieldMapper.TypeParser> getMetadataMappers() {
            return Map.of(
                    "_x", new MetadataFieldMapper.FixedTypeParser(context -> new BuiltInLong("_x") {}),
                    "_y", new MetadataFieldMapper.FixedTypeParser(context -> new BuiltInLong("_y") {}));
        }
    }

    @Override
    protected Collection<? extends Plugin> getPlugins() {
        return List.of(new RangeBoxPlugin(), new BuiltInLongs());
    }

    @Override
    protected void minimalMapping(XContentBuilder b) throws IOException {
        b.field("type", "range_box").array("dimensions", "_x", "_y");
    }

    @Override
    protected void writeField(XContentBuilder b) throws IOException {
        b.field("_x", 3).field("_y", -4);
    }

    @Override
    protected void assertExistsQuery(MappedFieldType type, Query query, LuceneDocument document) {
        assertThat(query.toString(), containsString(new FieldExistsQuery("_x") + " " + new FieldExistsQuery("_y")));
        assertEquals(new RangeBoxField("field", 3, -4).binaryValue(), document.getBinaryValue("field"));
    }

    @Override
    protected void registerParameters(ParameterChecker checker) throws IOException {
        checker.registerConflictCheck("metrics", b -> b.array("metrics", "_x"));
        checker.registerConflictCheck(
                "dimensions",
                fieldMapping(this::minimalMapping),
                fieldMapping(b -> b.field("type", "range_box").array("dimensions", "_y", "_x")));
        checker.registerConflictCheck("ignore_unmapped", b -> b.field("ignore_unmapped", true));
        checker.registerUpdateCheck(
                "enabled",
                b -> b.field("enabled", false),
                mapper -> assertFalse(((RangeBoxFieldType) mapper.fieldType()).isEnabled()));
        checker.registerUpdateCheck(
                "profile",
                b -> b.field("profile", "compact"),
                mapper -> assertEquals(
                        Profile.COMPACT,
                        ((RangeBoxFieldType) mapper.fieldType()).definition().profile()));
    }

    @Before
    public void skipWhatDemandsARefusedValue() {
        assumeFalse("a box ignores an object too", getTestName().equals("testSupportsParsingObject"));
    }

    @Override
    protected void assertAggregatableConsistency(MappedFieldType type) {
        assertFalse(type.isAggregatable());
        var data = type.fielddataBuilder(FieldDataContext.noRuntimeFields("index", "test"))
                .build(null, null);
        expectThrows(IllegalArgumentException.class, data::getValuesSourceType);
        expectThrows(IllegalArgumentException.class, () -> data.sortField(null, null, null, false));
    }

    private static AssumptionViolatedException hasNoValue() {
        return new AssumptionViolatedException("a box has no value of its own");
    }

    @Override
    protected Object getSampleValueForDocument() {
        throw hasNoValue();
    }

    @Override
    protected Object getSampleValueForQuery() {
        return 1;
    }

    @Override
    protected Object generateRandomInputValue(MappedFieldType type) {
        throw hasNoValue();
    }

    @Override
    protected SyntheticSourceSupport syntheticSourceSupport(boolean ignoreMalformed) {
        throw hasNoValue();
    }

    @Override
    protected IngestScriptSupport ingestScriptSupport() {
        assumeTrue(
                "a box takes no script, though its dimensions may",
                getTestName().contains("Scripted"));
        return new IngestScriptSupport() {
            @Override
            protected ScriptFactory emptyFieldScript() {
                return emitting();
            }

            @Override
            protected ScriptFactory nonEmptyFieldScript() {
                return emitting(7);
            }
        };
    }

    @Override
    protected List<SortShortcutSupport> getSortShortcutSupport() {
        return List.of();
    }

    @Override
    protected boolean supportsIgnoreMalformed() {
        return false;
    }

    @Override
    protected boolean supportsStoredFields() {
        return false;
    }

    @Override
    protected boolean supportsSearchLookup() {
        return false;
    }

    @Override
    protected boolean supportsCopyTo() {
        return false;
    }

    @Override
    protected boolean supportsDocValuesSkippers() {
        return false;
    }

    private static LongFieldScript.Factory emitting(long... values) {
        return (field, params, lookup, onError) ->
                segment -> new LongFieldScript(field, params, lookup, onError, segment) {
                    @Override
                    public void execute() {
                        Arrays.stream(values).forEach(this::emit);
                    }
                };
    }

    private MapperService map(String properties) throws IOException {
        return createMapperService(("{'_doc':{'properties':{" + properties + "}}}").replace('\'', '"'));
    }

    private static LuceneDocument parse(DocumentMapper mapper, String source) {
        return mapper.parse(new SourceToParse("1", new BytesArray(source.replace('\'', '"')), XContentType.JSON))
                .rootDoc();
    }

    private void assertRefused(String box, String cause) {
        String fields = "'a':{'type':'long'},'b':{'type':'long'},'k':{'type':'text'},"
                + "'none':{'type':'long','index':false,'doc_values':false},'link':{'type':'alias','path':'a'},"
                + "'n':{'type':'nested','properties':{'c':{'type':'long'}}},"
                + "'g':{'type':'geo_point'},'h':{'type':'geo_point'},'i':{'type':'geo_point'},'j':{'type':'geo_point'},";
        Exception e = expectThrows(Exception.class, () -> map(fields + "'box':{'type':'range_box'" + box + "}"));
        assertThat(e.getMessage(), containsString("[box]"));
        assertThat(e.getMessage(), containsString(cause));
    }

    public void testBadMappingsNameTheFieldAndTheCause() {
        assertRefused("", "2 to 8 axes");
        assertRefused(",'dimensions':['a']", "but has 1");
        assertRefused(",'dimensions':['g','h','i','j','a']", "but has 9");
        assertRefused(",'dimensions':['1','2','3','4','5','6','7','8','9']", "but has 9");
        assertRefused(",'dimensions':'a'", "array of field names");
        assertRefused(",'dimensions':['a',null]", "array of field names");
        assertRefused(",'dimensions':['a','a']", "[a] twice");
        assertRefused(",'dimensions':['a','z']", "[z], which is not mapped");
        assertRefused(",'dimensions':['a','n']", "[n], which is an object");
        assertRefused(",'dimensions':['a','k']", "[k] of type [text]");
        assertRefused(",'dimensions':['a','link']", "[a] twice");
        assertRefused(",'dimensions':['a','z']", "[ignore_unmapped]");
        assertRefused(",'dimensions':['z','z'],'ignore_unmapped':true", "[z] twice");
        assertRefused(",'dimensions':['a','box']", "of type [range_box]");
        assertRefused(",'dimensions':['a','none']", "neither indexed nor has doc values");
        assertRefused(",'dimensions':['a','n.c']", "same nested scope");
        assertRefused(",'dimensions':['a','b'],'profile':'fast'", "[compact, balanced, guaranteed]");
        assertRefused(",'dimensions':['g','h','a'],'profile':'guaranteed'", "multiplies its size");
        assertRefused(",'dimensions':['a','b'],'copy_to':'k'", "[copy_to]");
    }

    public void testProfileCannotBeChangedToOneThatIsTooLarge() throws IOException {
        String box = "'g':{'type':'geo_point'},'h':{'type':'geo_point'},'i':{'type':'geo_point'},"
                + "'box':{'type':'range_box','dimensions':['g','h','i']";
        MapperService mappers = map(box + "}");
        String update = ("{'_doc':{'properties':{" + box + ",'profile':'guaranteed'}}}}").replace('\'', '"');
        Exception e = expectThrows(IllegalArgumentException.class, () -> merge(mappers, update));
        assertThat(e.getMessage(), containsString("takes at most " + Profile.GUARANTEED.maxAxes()));
    }

    public void testValueUnderItsNameIsIgnored() throws IOException {
        DocumentMapper mapper = createDocumentMapper(fieldMapping(this::minimalMapping));
        for (String value : List.of("1", "null", "'a'", "[1,[2],{}]", "{'_x':1}", "{'a.b':1,'a..':{'':2}}")) {
            assertEquals(
                    new RangeBoxField("field", 3, 4).binaryValue(),
                    parse(mapper, "{'_x':3,'field':" + value + ",'_y':4}").getBinaryValue("field"));
        }
    }

    public void testDocumentWithoutDimensionsHasNoPoint() throws IOException {
        assertNull(parse(createDocumentMapper(fieldMapping(this::minimalMapping)), "{}")
                .getField("field"));
    }

    public void testReadsScriptedCopiedAndMultiFields() throws IOException {
        // Scripts run in no set order, so some of these boxes come before their scripted dimension.
        for (String name : List.of("a_box", "b", "box", "zone")) {
            DocumentMapper mapper = map("'s':{'type':'long','script':'non-empty'},'c':{'type':'long'},"
                            + "'k':{'type':'keyword','copy_to':'c','fields':{'n':{'type':'short'}}},"
                            + "'" + name + "':{'type':'range_box','dimensions':['s','c','k.n']}")
                    .documentMapper();
            assertEquals(
                    new RangeBoxField(name, 7, -2, -2).binaryValue(),
                    parse(mapper, "{'k':'-2'}").getBinaryValue(name));
        }
    }

    public void testSyntheticSourceHoldsOnlyWhatWasSent() throws IOException {
        DocumentMapper mapper = createSytheticSourceMapperService(mapping(b -> {
                    b.startObject("a").field("type", "long").endObject();
                    b.startObject("b").field("type", "long").endObject();
                    b.startObject("box")
                            .field("type", "range_box")
                            .array("dimensions", "a", "b")
                            .endObject();
                }))
                .documentMapper();
        assertEquals(
                "{\"a\":1,\"b\":2}",
                syntheticSource(mapper, b -> b.field("a", 1).field("b", 2)));
        for (String value : List.of("7", "[2,1]", "{'c.d':1,'e':[{}]}")) {
            String source = ("{'a':1,'box':" + value + "}").replace('\'', '"');
            Object parsed = XContentHelper.convertToMap(JsonXContent.jsonXContent, source, true)
                    .get("box");
            assertEquals(source, syntheticSource(mapper, b -> b.field("a", 1).field("box", parsed)));
        }
    }
}

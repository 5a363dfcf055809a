/**
 * The range-box format and queries for Lucene, and the offline dominance algorithms. Only the exported packages are
 * public API. The plugin uses others too, which it may because Elasticsearch loads it on a class path.
 */
module dev.rangebox {
    requires transitive org.apache.lucene.core;
    requires static jdk.incubator.vector;
    requires static org.jspecify;

    exports dev.rangebox.aggregate;
    exports dev.rangebox.batch;
    exports dev.rangebox.format;
    exports dev.rangebox.search;

    provides org.apache.lucene.codecs.DocValuesFormat with
            dev.rangebox.format.RangeBoxDocValuesFormat;
}

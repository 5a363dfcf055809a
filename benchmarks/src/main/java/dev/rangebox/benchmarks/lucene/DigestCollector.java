package dev.rangebox.benchmarks.lucene;

import dev.rangebox.benchmarks.workload.Work;
import java.util.Collection;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.CollectorManager;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.SimpleCollector;

/** Consumes every hit's document id, one by one. It takes no shortcut for ranges or streams of hits. */
final class DigestCollector extends SimpleCollector {
    static final CollectorManager<DigestCollector, Long> MANAGER = new CollectorManager<>() {
        @Override
        public DigestCollector newCollector() {
            return new DigestCollector();
        }

        @Override
        public Long reduce(Collection<DigestCollector> collectors) {
            long digest = 0;
            for (DigestCollector collector : collectors) {
                digest += collector.digest;
            }
            return digest;
        }
    };

    private int docBase;
    private long digest;

    @Override
    protected void doSetNextReader(LeafReaderContext context) {
        docBase = context.docBase;
    }

    @Override
    public void collect(int doc) {
        digest = Work.addToSet(digest, docBase + doc);
    }

    @Override
    public ScoreMode scoreMode() {
        return ScoreMode.COMPLETE_NO_SCORES;
    }
}

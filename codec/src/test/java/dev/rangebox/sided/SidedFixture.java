package dev.rangebox.sided;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.rank.BestRanks;
import dev.rangebox.rank.Hits;
import dev.rangebox.rank.RangeIndex;
import dev.rangebox.rank.RankBox;
import dev.rangebox.testing.RankSpace;
import dev.rangebox.testing.Written;
import java.io.IOException;

/** The paper's structure with no counting index behind it, so that it answers every box itself. */
record SidedFixture(BoxReporter reporter, GuaranteedIndex index) implements RangeIndex {
    static long write(Output out, SidedShape shape, RankSpace space) throws IOException {
        return space.writeWith(out, GuaranteedIndex.write(out, shape, space.ranks()));
    }

    static SidedFixture read(Written memory, SidedShape shape, RankSpace space) throws IOException {
        long header = memory.field(memory.header(), 0);
        BoxReporter reporter = BoxReporter.read(memory, shape, memory.field(header, 1), space.ranks().length);
        return new SidedFixture(
                reporter, new GuaranteedIndex(memory, header, space.columns(memory), new SidedFixture(reporter, null)));
    }

    @Override
    public void search(Memory memory, RankBox box, Hits hits) throws IOException {
        reporter.search(new PointTarget.Every(memory, hits), box);
    }

    @Override
    public float cost(Memory memory, RankBox box) {
        return 0;
    }

    @Override
    public void best(Memory memory, RankBox box, BestRanks best) throws IOException {
        index.best(memory, box, best);
    }
}

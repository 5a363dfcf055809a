package dev.rangebox.search;

import dev.rangebox.segment.BlockBoxes;
import dev.rangebox.segment.BoxValues;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.LeafReaderContext;
import org.jspecify.annotations.Nullable;

/**
 * One query's box in the rank space of each segment of a search.
 *
 * <p>Finding the rank of a bound is a chain of cache misses, and Lucene asks for one segment after another. So the first segment
 * of a group to be asked has the bounds of the whole group searched together, which lets their misses overlap.
 *
 * <p>Lucene asks a segment for its count and then for its hits, on any thread. Racing threads store equal values.
 */
final class LeafBoxes {
    /** Enough to keep the processor's misses in flight, and little wasted if the search then ends. */
    static final int GROUP = 10;

    private final String field;
    private final Box box;
    private final List<LeafReaderContext> leaves;
    private final @Nullable BlockBoxes[] ranked;
    private final boolean[] begun;

    LeafBoxes(String field, Box box, List<LeafReaderContext> leaves) {
        this.field = field;
        this.box = box;
        this.leaves = leaves;
        this.ranked = new BlockBoxes[leaves.size()];
        this.begun = new boolean[Math.ceilDiv(leaves.size(), GROUP)];
    }

    /**
     * The box in a segment whose structures can answer it.
     *
     * @param exhaustive whether the search will go on to the other segments
     */
    @SuppressWarnings("ReferenceEquality") // A weight may be shown the leaves of another reader.
    BlockBoxes of(LeafReaderContext leaf, BoxValues values, boolean exhaustive) throws IOException {
        if (leaf.ord >= leaves.size() || leaves.get(leaf.ord) != leaf) {
            return BlockBoxes.of(values, box.parts());
        }
        if (exhaustive && leaves.size() > 1 && !begun[leaf.ord / GROUP] && values.isMapped()) {
            begun[leaf.ord / GROUP] = true;
            searchGroup(leaf.ord / GROUP * GROUP);
        }
        BlockBoxes boxes = ranked[leaf.ord];
        if (boxes == null) {
            boxes = BlockBoxes.of(values, box.parts());
            ranked[leaf.ord] = boxes;
        }
        return boxes;
    }

    private void searchGroup(int first) throws IOException {
        List<BoxValues> segments = new ArrayList<>(GROUP);
        int[] ords = new int[GROUP];
        for (int ord = first; ord < Math.min(leaves.size(), first + GROUP); ord++) {
            BoxValues values = BoxValues.of(leaves.get(ord).reader().getBinaryDocValues(field));
            if (ranked[ord] == null && values != null && ValueMatcher.canSearch(box, values) && values.isMapped()) {
                ords[segments.size()] = ord;
                segments.add(values);
            }
        }
        List<BlockBoxes> found = BlockBoxes.of(segments, box.parts());
        for (int i = 0; i < found.size(); i++) {
            ranked[ords[i]] = found.get(i);
        }
    }
}

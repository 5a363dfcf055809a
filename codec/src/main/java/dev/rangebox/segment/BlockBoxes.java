package dev.rangebox.segment;

import dev.rangebox.io.Loads;
import dev.rangebox.io.Memory;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.KeySearch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A query's boxes in the rank space of each block of one segment. Immutable, so a search converts its bounds once. */
public final class BlockBoxes {
    /** For each block, the boxes whose ranges all hold a key of it. */
    final RankBox[][] boxes;

    private BlockBoxes(RankBox[][] boxes) {
        this.boxes = boxes;
    }

    /** Takes boxes that do not overlap and have a range each. */
    public static BlockBoxes of(BoxValues values, List<KeyBox> parts) throws IOException {
        return of(List.of(values), parts).getFirst();
    }

    /** The same for several segments. The searches for all their bounds are interleaved. */
    public static List<BlockBoxes> of(List<BoxValues> segments, List<KeyBox> parts) throws IOException {
        List<KeySearch> searches = new ArrayList<>(2 * BoxValue.MAX_AXES * segments.size());
        List<Bounds> bounds = new ArrayList<>();
        for (BoxValues values : segments) {
            for (int i = 0; i < values.field.blocks.length; i++) {
                for (KeyBox part : parts) {
                    bounds.add(new Bounds(values.field.blocks[i], values.blockMemory(i), part, searches));
                }
            }
        }
        new Loads().interleave(searches);
        List<BlockBoxes> ranked = new ArrayList<>(segments.size());
        int next = 0;
        for (BoxValues values : segments) {
            RankBox[][] boxes = new RankBox[values.field.blocks.length][];
            for (int i = 0; i < boxes.length; i++) {
                RankBox[] met = new RankBox[parts.size()];
                int count = 0;
                for (int part = 0; part < met.length; part++) {
                    RankBox box = bounds.get(next++).inRanks();
                    if (box != null) {
                        met[count++] = box;
                    }
                }
                boxes[i] = count == met.length ? met : Arrays.copyOf(met, count);
            }
            ranked.add(new BlockBoxes(boxes));
        }
        return ranked;
    }

    /** One box on its way from keys to the ranks of one block. */
    private static final class Bounds {
        private final Block block;
        private final KeyBox keys;
        private final boolean misses;

        /** The search for each end of each axis, or null where that end leaves out no key. */
        private final @Nullable KeySearch[] ends;

        Bounds(Block block, Memory memory, KeyBox keys, List<KeySearch> searches) {
            this.block = block;
            this.keys = keys;
            this.ends = new KeySearch[2 * block.axes.length];
            boolean beside = block.axes.length == 0;
            for (int i = 0; i < block.axes.length; i++) {
                beside |= keys.bounds(i) && block.axes[i].misses(keys.min(i), keys.max(i));
            }
            this.misses = beside;
            for (int i = 0; i < block.axes.length && !beside; i++) {
                Axis axis = block.axes[i];
                if (keys.bounds(i) && keys.min(i) > axis.least()) {
                    ends[2 * i] = new KeySearch(axis.keys(), memory, keys.min(i));
                    searches.add(ends[2 * i]);
                }
                if (keys.bounds(i) && keys.max(i) < axis.greatest()) {
                    ends[2 * i + 1] = new KeySearch(axis.keys(), memory, keys.max(i) + 1);
                    searches.add(ends[2 * i + 1]);
                }
            }
        }

        /** The box once its searches have ended, or null if one of its ranges holds no key. */
        @Nullable
        RankBox inRanks() {
            if (misses) {
                return null;
            }
            int[] ranks = new int[ends.length];
            for (int i = 0; i < block.axes.length; i++) {
                KeySearch from = ends[2 * i];
                KeySearch to = ends[2 * i + 1];
                int missing = keys.bounds(i) ? block.axes[i].missing() : 0;
                ranks[2 * i] = from == null ? missing : missing + from.result();
                ranks[2 * i + 1] = to == null ? block.size : missing + to.result();
            }
            RankBox box = RankBox.of(ranks);
            return box.isVoid() ? null : box;
        }
    }
}

package dev.rangebox.segment;

import dev.rangebox.io.Memory;
import dev.rangebox.rank.RankBox;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A query's boxes in the rank space of each block of one segment. Immutable, so a search converts its bounds once. */
public final class BlockBoxes {
    /** For each block, the boxes whose ranges all hold a key of it. */
    final RankBox[][] boxes;

    /** Takes boxes that do not overlap and have a range each. */
    public BlockBoxes(BoxValues values, List<KeyBox> parts) throws IOException {
        Block[] blocks = values.field.blocks;
        boxes = new RankBox[blocks.length][];
        for (int i = 0; i < blocks.length; i++) {
            RankBox[] met = new RankBox[parts.size()];
            int count = 0;
            for (KeyBox part : parts) {
                RankBox box = toRanks(blocks[i], values.blockMemory(i), part);
                if (box != null) {
                    met[count++] = box;
                }
            }
            boxes[i] = count == met.length ? met : Arrays.copyOf(met, count);
        }
    }

    private static @Nullable RankBox toRanks(Block block, Memory memory, KeyBox keys) throws IOException {
        if (block.axes.length == 0) {
            return null;
        }
        RankBox box = RankBox.all(block.axes.length, block.size);
        for (int i = 0; i < block.axes.length; i++) {
            if (keys.bounds(i)) {
                box = box.with(i, block.axes[i].from(memory, keys.min(i)), block.axes[i].to(memory, keys.max(i)));
                if (box.width(i) == 0) {
                    return null;
                }
            }
        }
        return box;
    }
}

package dev.rangebox.parts;

import dev.rangebox.io.Memory;
import dev.rangebox.succinct.SortedKeys;
import dev.rangebox.table.RankedColumn;
import java.io.IOException;

/** The column in whose order the rows are. Each row is its own code, so only the keys are stored. */
final class OrderColumn extends RankedColumn {
    private final Memory memory;
    private final SortedKeys keys;

    OrderColumn(Memory memory, int rows, SortedKeys keys) {
        super(rows, rows - keys.size());
        this.memory = memory;
        this.keys = keys;
    }

    @Override
    public long key(int code) throws IOException {
        return keys.get(memory, code - firstValue());
    }

    @Override
    public int ceiling(long key) throws IOException {
        return firstValue() + keys.countBelow(memory, key);
    }

    @Override
    public void read(int from, int count, int[] codes) {
        for (int i = 0; i < count; i++) {
            codes[i] = from + i;
        }
    }

    @Override
    public void gather(int[] rows, int count, int[] codes) {
        System.arraycopy(rows, 0, codes, 0, count);
    }

    @Override
    public long within(int start, int from, int to) {
        return lanesBelow(to - start) & ~lanesBelow(from - start);
    }

    private static long lanesBelow(int lane) {
        return lane <= 0 ? 0 : Memory.firstLanes(lane);
    }

    @Override
    public int leastInZone(int zone) {
        return Math.max(firstValue(), zone * ZONE);
    }

    @Override
    public int greatestInZone(int zone) {
        return Math.min(size(), (zone + 1) * ZONE) - 1;
    }
}

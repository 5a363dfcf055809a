package dev.rangebox.selection;

import dev.rangebox.summary.Meter;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodeTable;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/**
 * A {@link DocMask} as a column, in which its documents have the key 1 and the others no value. So a mask can stand
 * wherever a condition can. The rows are marked only when they are first read.
 */
public final class MaskColumn implements CodeColumn {
    private final @Nullable DocMask mask;
    private final CodeTable table;
    private final double share;
    private final Meter meter;
    private long @Nullable [] words;

    /** A mask of about some share of the documents. */
    MaskColumn(@Nullable DocMask mask, CodeTable table, double share, Meter meter) {
        this.mask = mask;
        this.table = table;
        this.share = Math.min(1, share);
        this.meter = meter;
    }

    /** A column in which no row has a value. */
    public static CodeColumn empty(CodeTable table, Meter meter) {
        return new MaskColumn(null, table, 0, meter);
    }

    /** About the share of the rows that are in the mask. */
    public double share() {
        return share;
    }

    boolean isMarked() {
        return words != null;
    }

    /** A bit for each row. */
    private long[] words() throws IOException {
        if (words == null) {
            meter.proceed(table.rows() / Byte.SIZE);
            FixedBitSet rows = new FixedBitSet(table.rows());
            if (mask != null) {
                table.markRows(mask.docs(), rows);
            }
            words = rows.getBits();
        }
        return words;
    }

    @Override
    public void read(int from, int count, int[] codes) throws IOException {
        long[] bits = words();
        for (int i = 0; i < count; i++) {
            codes[i] = (int) (bits[(from + i) >>> 6] >>> (from + i)) & 1;
        }
    }

    @Override
    public void gather(int[] rows, int count, int[] codes) throws IOException {
        long[] bits = words();
        for (int i = 0; i < count; i++) {
            codes[i] = (int) (bits[rows[i] >>> 6] >>> rows[i]) & 1;
        }
    }

    @Override
    public boolean hasLanes() {
        return true;
    }

    @Override
    public long within(int start, int from, int to) throws IOException {
        long word = words()[start >>> 6];
        return (from == 0 ? ~word : 0) | (to == 2 ? word : 0);
    }

    @Override
    public int size() {
        return 2;
    }

    @Override
    public int firstValue() {
        return 1;
    }

    @Override
    public int firstList() {
        return 2;
    }

    @Override
    public boolean hasTerms() {
        return false;
    }

    @Override
    public long key(int code) {
        return 1;
    }

    @Override
    public void keys(int[] codes, int count, long[] keys) {
        Arrays.setAll(keys, i -> i < count ? codes[i] : 0);
    }

    @Override
    public int count(int code) {
        return code;
    }

    @Override
    public int member(int code, int index) {
        return code;
    }

    @Override
    public int ceiling(long key) {
        return key <= 1 ? 1 : 2;
    }

    @Override
    public long values() {
        return (long) (share * table.rows());
    }

    @Override
    public boolean isOneEach() {
        return false;
    }

    @Override
    public boolean hasRepeats() {
        return false;
    }

    @Override
    public boolean countsRows() {
        return false;
    }

    @Override
    public int leastInZone(int zone) {
        return 1;
    }

    @Override
    public int greatestInZone(int zone) {
        return 1;
    }

    @Override
    public int rowsBelow(int code) {
        throw new IllegalStateException("a mask does not count its rows");
    }

    @Override
    public int codeAt(int position) {
        throw new IllegalStateException("a mask does not count its rows");
    }

    @Override
    public BytesRef term(int code) {
        throw new IllegalStateException("a mask has no terms");
    }
}

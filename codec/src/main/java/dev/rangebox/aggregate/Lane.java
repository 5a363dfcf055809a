package dev.rangebox.aggregate;

import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.table.Addends;
import dev.rangebox.table.CodeColumn;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One number that each cell keeps for a measure: a sum of one kind of its column's {@link Addends}, or an extreme. An
 * extreme is kept as a score that is greater for a better value and zero for none, so both kinds start at zero.
 */
final class Lane {
    static final int LEAST = Addends.LANES;
    static final int GREATEST = LEAST + 1;

    /** A column with at most so many codes has its numbers looked up in a table. */
    private static final int TABLE_CODES = 1 << 14;

    /** One lookup without the table takes as long as making it for so many codes. */
    private static final int CODES_FOR_LOOKUP = 16;

    /** No addend or score is this low. */
    private static final long UNKNOWN = Long.MIN_VALUE;

    final int measure;
    final int columnIndex;
    final CodeColumn column;

    /** One of the lanes of the addends, {@link #LEAST} or {@link #GREATEST}. */
    final int role;

    /** Whether the checkpoints' sums of this column, if there are any, are sums of these addends. */
    final boolean summedAlike;

    private final Addends addends;
    private long @Nullable [] table;
    private int lookups;

    Lane(int measure, int columnIndex, CodeColumn column, int role, Addends addends, boolean summedAlike) {
        this.measure = measure;
        this.columnIndex = columnIndex;
        this.column = column;
        this.role = role;
        this.addends = addends;
        this.summedAlike = summedAlike;
    }

    boolean isExtreme() {
        return role >= LEAST;
    }

    /** The time for one row. */
    double cost() {
        boolean quick = column.size() <= TABLE_CODES || isExtreme();
        return OfTables.CODE + (quick ? 0 : OfTables.SEARCHED_CODE);
    }

    /** Gives each code its number. */
    void numbers(int[] codes, int count, long[] numbers) throws IOException {
        if (table == null && column.size() <= TABLE_CODES && (lookups += count) > column.size() / CODES_FOR_LOOKUP) {
            table = new long[column.size()];
            Arrays.fill(table, UNKNOWN);
        }
        long[] known = table;
        for (int i = 0; i < count; i++) {
            long number = known == null ? UNKNOWN : known[codes[i]];
            if (number == UNKNOWN) {
                number = number(codes[i]);
                if (known != null) {
                    known[codes[i]] = number;
                }
            }
            numbers[i] = number;
        }
    }

    private long number(int code) throws IOException {
        if (!isExtreme()) {
            return addends.get(role, code);
        }
        long best = 0;
        for (int i = column.count(code) - 1; i >= 0; i--) {
            best = Math.max(best, score(column.member(code, i)));
        }
        return best;
    }

    private long score(int code) {
        return role == GREATEST ? code + 1L : column.firstList() - code;
    }

    /** At least the best score in a zone. */
    long bestInZone(int zone) throws IOException {
        int code = role == GREATEST ? column.greatestInZone(zone) : column.leastInZone(zone);
        return code < column.firstValue() ? 0 : score(code);
    }

    /** Hands a cell's number over. */
    void addTo(Totals totals, long number) throws IOException {
        if (role == Addends.COUNT) {
            totals.addCount(number);
        } else if (!isExtreme()) {
            totals.addToSum(addends.worth(role, number));
        } else if (number > 0) {
            totals.addExtreme(column.key((int) (role == GREATEST ? number - 1 : column.firstList() - number)));
        }
    }
}

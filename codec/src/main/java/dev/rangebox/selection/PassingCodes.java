package dev.rangebox.selection;

import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Criterion;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodedRow;
import java.io.IOException;
import org.apache.lucene.internal.hppc.IntArrayList;
import org.apache.lucene.internal.hppc.LongArrayList;

/** Turns a criterion on one column into {@link Ranges} of codes, and pays for that before it starts. */
final class PassingCodes {
    private static final int BYTES_A_CUT = Integer.BYTES;
    private static final int LEAST_BYTES = 64;

    private PassingCodes() {}

    /** The codes that meet a criterion on one column alone. */
    static int[] of(Criterion criterion, int column, CodeColumn values, Budget budget) throws IOException {
        IntArrayList passing = new IntArrayList();
        int lists = values.size() - values.firstList();
        budget.spend(criterion.cutNanos(column, values) + (double) lists * listNanos(criterion, values));
        budget.reserve((long) (BYTES_A_CUT * Math.min(criterion.cuts(column, values), Short.MAX_VALUE)) + LEAST_BYTES);
        Ranges.append(passing, 0, criterion.acceptsEmpty() ? values.firstValue() : 0);
        int[] singles = singlesOf(criterion, column, values);
        for (int i = 0; i < singles.length; i += 2) {
            Ranges.append(passing, singles[i], singles[i + 1]);
        }
        if (lists > 0) {
            budget.reserve((long) Integer.BYTES * lists);
            addLists(criterion, column, values, singles, passing);
        }
        return passing.toArray();
    }

    private static double listNanos(Criterion criterion, CodeColumn values) {
        double members = Math.min(Short.MAX_VALUE, Math.max(2, values.values() / (double) values.size()));
        double each = isOfAnyValue(criterion) ? OfTables.CONDITION : criterion.weight() * OfTables.VALUE;
        return Math.min(members, OfTables.LONGEST_LIKELY_LIST) * each;
    }

    private static boolean isOfAnyValue(Criterion criterion) {
        return !(criterion instanceof Criterion.Quorum);
    }

    private static void addLists(
            Criterion criterion, int column, CodeColumn values, int[] singles, IntArrayList passing)
            throws IOException {
        CodedRow row = new CodedRow();
        for (int code = values.firstList(); code < values.size(); code++) {
            boolean passes = false;
            if (isOfAnyValue(criterion)) {
                for (int i = values.count(code) - 1; i >= 0 && !passes; i--) {
                    passes = Ranges.contains(singles, values.member(code, i));
                }
            } else {
                row.set(column, values, code);
                passes = criterion.accepts(row);
            }
            Ranges.append(passing, code, passes ? code + 1 : code);
        }
    }

    /** The codes of single values that meet it. No value is read beyond those that place the cuts. */
    private static int[] singlesOf(Criterion criterion, int column, CodeColumn values) throws IOException {
        int first = values.firstValue();
        int end = values.firstList();
        IntArrayList passing = new IntArrayList();
        if (criterion instanceof Criterion.Exists) {
            Ranges.append(passing, first, end);
        } else if (criterion instanceof Criterion.Quorum quorum) {
            // Each end of a member's range, with a low bit that is set where the range starts.
            LongArrayList ends = new LongArrayList();
            for (Criterion member : quorum.members()) {
                int[] own = singlesOf(member, column, values);
                for (int i = 0; i < own.length; i++) {
                    ends.add(2L * own[i] + (~i & 1));
                }
            }
            ends.add(2L * end);
            int from = first;
            int votes = 0;
            for (long each : ends.sort().toArray()) {
                int to = (int) (each >>> 1);
                Ranges.append(passing, from, (votes >= quorum.needed()) != quorum.negated() ? to : from);
                votes += (each & 1) == 1 ? 1 : -1;
                from = to;
            }
        } else {
            IntArrayList cuts = new IntArrayList();
            criterion.addCuts(column, values, cuts);
            for (int i = 0; i < cuts.size(); i += 2) {
                Ranges.append(passing, cuts.get(i), cuts.get(i + 1));
            }
        }
        return passing.toArray();
    }
}

package dev.rangebox.cells;

import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.selection.Ranges;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Grouper;
import dev.rangebox.summary.Pass;
import dev.rangebox.table.CodeColumn;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What a pass must tell apart in one column, in any table.
 *
 * @param eachValue whether it groups by the values themselves
 * @param most at most how many values an earlier pass has chosen
 */
public record Division(int column, boolean eachValue, List<StepEnds> steps, List<Criterion> criteria, double most) {
    /** With more classes than this, each code is its own, which takes no building. */
    private static final int MAX_BUILT = 1 << 16;

    /** The same where more than one code in so many starts a class. */
    private static final int CODES_FOR_CLASS = 4;

    /**
     * What its classes come to in one table.
     *
     * @param own whether each code is its own class
     * @param count about how many classes there are
     * @param used about how many of them can have a row
     * @param nanos the time to build them
     */
    record Size(boolean own, double count, double used, double nanos) {}

    /** One for each column that a pass groups by. */
    public static List<Division> of(Pass pass) {
        List<Division> divisions = new ArrayList<>();
        for (long rest = pass.groupedColumns(); rest != 0; rest &= rest - 1) {
            divisions.add(of(pass, Long.numberOfTrailingZeros(rest)));
        }
        return divisions;
    }

    private static Division of(Pass pass, int column) {
        boolean eachValue = false;
        List<StepEnds> steps = new ArrayList<>();
        List<Criterion> criteria = new ArrayList<>();
        double most = Double.POSITIVE_INFINITY;
        double parents = 1;
        for (Pass.Level level : pass.levels()) {
            Grouper grouper = level.cut().grouper();
            Breakdown.Choice choice = level.chosenBy() < 0 ? null : level.cut().choice();
            // Each parent may choose other values.
            parents *= choice == null ? Double.POSITIVE_INFINITY : choice.most();
            if ((grouper.columns() >>> column & 1) == 0) {
                continue;
            }
            if (grouper instanceof Grouper.Steps own) {
                steps.add(new StepEnds(own.step()));
            } else if (grouper instanceof Grouper.Grid grid) {
                steps.add(new StepEnds(column == grid.column() ? grid.first() : grid.second()));
            } else if (grouper instanceof Grouper.Criteria own) {
                criteria.addAll(own.criteria());
            } else {
                eachValue = true;
                most = Math.min(most, parents);
            }
        }
        return new Division(column, eachValue, steps, criteria, most);
    }

    /** Its size among some codes, from their number and two keys. */
    Size size(CodeColumn values, int[] codes, boolean ordered) throws IOException {
        int first = Math.max(codes[0], values.firstValue());
        int last = Math.min(codes[codes.length - 1], values.firstList()) - 1;
        double singles = Ranges.count(codes, values.firstValue(), values.firstList());
        double lists = Ranges.count(codes, values.firstList(), values.size());
        double searched = 0;
        if (singles > 0 && !values.hasTerms() && (eachValue ? values.hasRepeats() : !steps.isEmpty())) {
            long least = values.key(first);
            long greatest = values.key(last);
            searched = eachValue ? (double) greatest - (double) least + 1 : 0;
            for (StepEnds each : steps) {
                searched += each.step().count(least, greatest);
            }
        }
        double cuts = 0;
        double nanos = 0;
        for (int i = 0; !eachValue && i < criteria.size(); i++) {
            cuts += criteria.get(i).cuts(column, values);
            nanos += criteria.get(i).cutNanos(column, values);
        }
        boolean fine = !values.hasRepeats() && (eachValue || searched * CODES_FOR_CLASS > singles);
        double ofSingles = Math.min(Math.min(singles, most), fine ? singles : searched + cuts + codes.length / 2.0);
        double used = ofSingles + lists + (codes[0] < values.firstValue() ? 1 : 0);
        boolean own = used > MAX_BUILT || (!values.hasRepeats() && used * CODES_FOR_CLASS > values.size());
        if (own && !ordered) {
            return new Size(true, values.size(), Math.max(used, Math.min(singles, most)), 0);
        }
        nanos += used * OfTables.CONDITION + (fine ? 0 : Math.min(singles, searched) * OfTables.STEP);
        return new Size(false, Math.max(1, used), used, nanos + (ordered ? 0 : CodeClasses.tableNanos(values)));
    }

    /** Whether codes are so few for the steps that each may as well start a class. */
    boolean isFine(CodeColumn values, Size size, int[] codes) {
        int singles = Ranges.count(codes, values.firstValue(), values.firstList());
        return !values.hasRepeats() && (eachValue || size.used >= singles);
    }
}

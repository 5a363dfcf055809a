package dev.rangebox.benchmarks.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** A Markdown section that holds one table. It prints as nothing while it has no rows. */
public final class Table {
    static final String MISSING = "–";

    private final String heading;
    private final String caption;
    private final List<String> columns;
    private final int textColumns;
    private final List<List<String>> rows = new ArrayList<>();

    /** The first {@code textColumns} columns name a row; the others hold figures. */
    public Table(String heading, String caption, int textColumns, List<String> columns) {
        this.heading = heading;
        this.caption = caption;
        this.textColumns = textColumns;
        this.columns = columns;
    }

    public void add(String... cells) {
        add(List.of(cells));
    }

    /** Adds a row, unless it has no figure at all. */
    public void add(List<String> cells) {
        if (!cells.stream().skip(textColumns).allMatch(MISSING::equals)) {
            rows.add(cells);
        }
    }

    /** Whole from 10 up, with two significant digits or more below. */
    public static String number(double value) {
        String format = value >= 9.95 ? "%,.0f" : value >= 1.995 ? "%.1f" : "%.2f";
        return Double.isFinite(value) ? String.format(Locale.ROOT, format, value) : MISSING;
    }

    public static String tenths(double value) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%,.1f", value) : MISSING;
    }

    public static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    public static String times(double ratio) {
        return Double.isFinite(ratio) ? number(ratio) + "×" : MISSING;
    }

    private static String line(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }

    @Override
    public String toString() {
        if (rows.isEmpty()) {
            return "";
        }
        StringBuilder text = new StringBuilder("## " + heading + "\n\n");
        text.append(caption.isEmpty() ? "" : caption + "\n\n").append(line(columns));
        text.append(line(IntStream.range(0, columns.size())
                .mapToObj(column -> column < textColumns ? "---" : "--:")
                .toList()));
        rows.forEach(row -> text.append(line(row)));
        return text.append('\n').toString();
    }
}

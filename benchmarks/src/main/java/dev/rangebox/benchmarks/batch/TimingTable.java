package dev.rangebox.benchmarks.batch;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A Markdown table, printed a row at a time. A double is a time in milliseconds. */
final class TimingTable {
    private final PrintStream out;

    TimingTable(PrintStream out, String title, String... headings) {
        this.out = out;
        out.println("\n### " + title + "\n");
        row((Object[]) headings);
        out.println("|---|" + "--:|".repeat(headings.length - 1));
    }

    void row(Object... cells) {
        out.println(Arrays.stream(cells).map(TimingTable::format).collect(Collectors.joining(" | ", "| ", " |")));
    }

    void geometricMean(List<Double> ratios) {
        double logs = ratios.stream().mapToDouble(Math::log).average().orElseThrow();
        out.println("\nGeometric mean: " + ratio(Math.exp(logs)));
    }

    static String ratio(double ratio) {
        return String.format(Locale.ROOT, "%.1f×", ratio);
    }

    static String format(Object cell) {
        if (cell instanceof Double millis) {
            return String.format(Locale.ROOT, millis < 1 ? "%.2f" : millis < 100 ? "%.1f" : "%,.0f", millis);
        }
        return cell instanceof Number count ? String.format(Locale.ROOT, "%,d", count.longValue()) : cell.toString();
    }
}

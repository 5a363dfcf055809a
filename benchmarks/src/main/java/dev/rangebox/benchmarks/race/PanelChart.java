package dev.rangebox.benchmarks.race;

import dev.rangebox.benchmarks.race.Timings.Timing;
import dev.rangebox.benchmarks.report.Table;
import java.util.Comparator;
import java.util.Locale;

/** An SVG chart with two bars for each panel, off and on, on one linear scale. The slowest panel comes first. */
public final class PanelChart {
    private static final String OFF_COLOUR = "#d55e00";
    private static final String ON_COLOUR = "#0055b8";
    private static final int WIDTH = 760;
    private static final int LEFT = 210;
    private static final int LONGEST_BAR = 480;
    private static final int TOP = 62;
    private static final int ROW = 34;
    private static final int BAR = 13;

    private PanelChart() {}

    public static String draw(Timings timings, long lines) {
        int height = TOP + timings.panels().size() * ROW + BAR;
        String title = "The panels of a dashboard on " + Table.count(lines) + " log lines. Shorter is better.";
        StringBuilder svg = new StringBuilder(String.format(Locale.ROOT, """
                <svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %1$d %2$d' width='%1$d' role='img'
                 font-family='sans-serif' font-size='12' fill='#222'><title>%3$s</title>
                <rect width='100%%' height='100%%' fill='white'/>
                <text x='16' y='22' font-size='15' font-weight='bold'>%3$s</text>
                """, WIDTH, height, title));
        bar(svg, LEFT, TOP - 2 * BAR, BAR, OFF_COLOUR, "Elasticsearch alone");
        bar(svg, LEFT + LONGEST_BAR / 3, TOP - 2 * BAR, BAR, ON_COLOUR, "With automatic boxes");
        double scale = LONGEST_BAR
                / Math.max(timings.slowest().off(), timings.slowest().on());
        int y = TOP;
        for (Timing timing : timings.panels().stream()
                .sorted(Comparator.comparingDouble(Timing::off).reversed())
                .toList()) {
            svg.append(String.format(
                    Locale.ROOT,
                    "<text x='%d' y='%d' text-anchor='end'>%s</text>\n",
                    LEFT - 8,
                    y + BAR + 4,
                    timing.panel().title()));
            bar(svg, LEFT, y, timing.off() * scale, OFF_COLOUR, Table.number(timing.off()) + " ms");
            bar(svg, LEFT, y + BAR + 1, timing.on() * scale, ON_COLOUR, Table.number(timing.on()) + " ms");
            y += ROW;
        }
        return svg.append("</svg>\n").toString();
    }

    private static void bar(StringBuilder svg, int x, int y, double length, String colour, String label) {
        svg.append(String.format(
                Locale.ROOT,
                "<rect x='%d' y='%d' width='%.1f' height='%d' fill='%s'/><text x='%.1f' y='%d'>%s</text>\n",
                x,
                y,
                length,
                BAR,
                colour,
                x + length + 5,
                y + BAR - 2,
                label));
    }
}

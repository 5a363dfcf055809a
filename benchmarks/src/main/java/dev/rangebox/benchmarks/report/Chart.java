package dev.rangebox.benchmarks.report;

import dev.rangebox.benchmarks.Cell;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** An SVG chart of time against hits for each peer, on uniform points in one segment. All panels share their scales. */
final class Chart {
    private static final List<String> WORKS = List.of("collect", "count");
    private static final List<String> SHAPES = List.of("square", "slab");
    private static final List<Line> LINES = List.of(
            new Line(Figures.BOOL, "bool of ranges", "#d55e00", "none", 1.6),
            new Line(Figures.BKD, "BKD", "#009e73", "none", 1.6),
            new Line("bkd-count", "BKD, subtree counts", "#009e73", "5 3", 1.6),
            new Line("phtree", "PH-tree (heap)", "#888888", "2 3", 1.6),
            new Line(Figures.BALANCED, "range-box", "#0055b8", "none", 3));

    private static final int LEFT = 62;
    private static final int TOP = 84;
    private static final int PANEL_WIDTH = 190;
    private static final int PANEL_HEIGHT = 180;
    private static final int GAP_X = 26;
    private static final int GAP_Y = 58;
    private static final int LEGEND_STEP = 165;

    private final Figures figures;
    private final List<Cell> cells;
    private final Scale hits;
    private final Scale time;
    private final StringBuilder svg = new StringBuilder();

    private record Line(String peer, String name, String colour, String dashes, double width) {}

    /** A logarithmic scale between two powers of ten. */
    private record Scale(int low, int high) {
        static Scale covering(double least, double most) {
            int low = (int) Math.floor(Math.log10(least));
            return new Scale(low, Math.max(low + 1, (int) Math.ceil(Math.log10(most))));
        }

        double share(double value) {
            return (Math.log10(value) - low) / (high - low);
        }
    }

    private Chart(Figures figures, List<Cell> cells) {
        this.figures = figures;
        this.cells = cells;
        hits = Scale.covering(Figures.lowest(cells, Cell::hits), Figures.highest(cells, Cell::hits));
        var times = cells.stream()
                .flatMapToDouble(cell -> LINES.stream().mapToDouble(line -> figures.value(cell, line.peer())))
                .filter(Double::isFinite)
                .summaryStatistics();
        time = Scale.covering(times.getMin(), times.getMax());
    }

    /** The chart, unless none of its cells was measured. */
    static Optional<String> draw(Figures figures) {
        List<Cell> cells = figures.main(cell -> cell.data().equals(Figures.UNIFORM)
                && cell.layout().equals(Figures.ONE)
                && cell.axes() <= 3
                && WORKS.contains(cell.work())
                && SHAPES.contains(cell.shape())
                && Double.isFinite(figures.value(cell, Figures.BALANCED)));
        return cells.isEmpty() ? Optional.empty() : Optional.of(new Chart(figures, cells).toSvg());
    }

    private String toSvg() {
        int width = LEFT + 2 * SHAPES.size() * (PANEL_WIDTH + GAP_X);
        int height = TOP + WORKS.size() * (PANEL_HEIGHT + GAP_Y) - 14;
        String title = "Time of a query against its hits: "
                + Table.count(cells.get(0).points()) + " uniform points, one segment. Lower is better.";
        add("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' width='%d' role='img'", width, height, width);
        add(" font-family='sans-serif' font-size='12' fill='#222'><title>%s</title>", title);
        add("<rect width='100%%' height='100%%' fill='white'/>");
        add("<text x='%d' y='22' font-size='15' font-weight='bold'>%s</text>", LEFT, title);
        int x = LEFT;
        for (Line line : LINES) {
            if (Figures.measured(cells, cell -> figures.value(cell, line.peer())).length == 0) {
                continue;
            }
            stroke(line, x + ",42 " + (x + 26) + ",42");
            text(x + 32, 46, "start", line.name());
            x += LEGEND_STEP;
        }
        for (int row = 0; row < WORKS.size(); row++) {
            for (int column = 0; column < 2 * SHAPES.size(); column++) {
                panel(row, column);
            }
        }
        return svg.append("</svg>\n").toString();
    }

    private void panel(int row, int column) {
        int left = LEFT + column * (PANEL_WIDTH + GAP_X);
        int bottom = TOP + row * (PANEL_HEIGHT + GAP_Y) + PANEL_HEIGHT;
        int axes = 2 + column / SHAPES.size();
        String shape = SHAPES.get(column % SHAPES.size());
        String work = WORKS.get(row);
        text(left + PANEL_WIDTH / 2.0, bottom - PANEL_HEIGHT - 8, "middle", work + ", " + axes + "-d " + shape);
        grid(left, bottom, column == 0);
        List<Cell> own = cells.stream()
                .filter(cell -> cell.axes() == axes
                        && cell.shape().equals(shape)
                        && cell.work().equals(work))
                .sorted(Comparator.comparingInt(Cell::hits))
                .toList();
        for (Line line : LINES) {
            StringBuilder points = new StringBuilder();
            for (Cell cell : own) {
                double x = left + hits.share(cell.hits()) * PANEL_WIDTH;
                double y = bottom - time.share(figures.value(cell, line.peer())) * PANEL_HEIGHT;
                if (Double.isFinite(y)) {
                    points.append(String.format(Locale.ROOT, "%.1f,%.1f ", x, y));
                    add("<circle cx='%.1f' cy='%.1f' r='%.1f' fill='%s'/>", x, y, line.width() + 0.6, line.colour());
                }
            }
            if (!points.isEmpty()) {
                stroke(line, points.toString().strip());
            }
        }
    }

    private void grid(int left, int bottom, boolean withTimes) {
        for (int power = time.low(); power <= time.high(); power++) {
            double y = bottom - time.share(Math.pow(10, power)) * PANEL_HEIGHT;
            add("<path d='M%d %.1fh%d' stroke='#ddd'/>", left, y, PANEL_WIDTH);
            if (withTimes) {
                text(left - 8, y + 4, "end", tick(power, " µs", " ms", " s"));
            }
        }
        for (int power = hits.low(); power <= hits.high(); power++) {
            double x = left + hits.share(Math.pow(10, power)) * PANEL_WIDTH;
            add("<path d='M%.1f %dv-%d' stroke='#eee'/>", x, bottom, PANEL_HEIGHT);
            text(x, bottom + 15, "middle", tick(power, "", "k", "M"));
        }
        text(left + PANEL_WIDTH / 2.0, bottom + 29, "middle", "hits");
    }

    /** A power of ten, with a suffix for each thousand. */
    private static String tick(int power, String... suffixes) {
        int thousands = Math.clamp(power / 3, 0, suffixes.length - 1);
        return BigDecimal.ONE.scaleByPowerOfTen(power - 3 * thousands).toPlainString() + suffixes[thousands];
    }

    private void stroke(Line line, String points) {
        add(
                "<polyline points='%s' fill='none' stroke='%s' stroke-width='%.1f' stroke-dasharray='%s'/>",
                points, line.colour(), line.width(), line.dashes());
    }

    private void text(double x, double y, String anchor, String words) {
        add("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>", x, y, anchor, words);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on this project's class path.
    private void add(String format, Object... arguments) {
        svg.append(String.format(Locale.ROOT, format, arguments)).append('\n');
    }
}

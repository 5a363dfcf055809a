package dev.rangebox.benchmarks.race;

import dev.rangebox.benchmarks.report.Table;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * The median times of some panels, without boxes and with them.
 *
 * @param method the rounds and the warm-up, as sentences
 */
public record Timings(List<Timing> panels, String method) {
    /**
     * One panel's milliseconds.
     *
     * @param used what the statistics say that a box did for it
     */
    public record Timing(TimedPanel panel, double off, double on, String used) {
        double gain() {
            return off / on;
        }
    }

    /** One figure for all panels, on each side. */
    public record Pair(double off, double on) {
        public List<String> cells() {
            return List.of(Table.number(off), Table.number(on), Table.times(off / on));
        }
    }

    /** The median of some nanoseconds, or NaN if there are none. */
    static double medianMillis(List<Long> nanos) {
        List<Long> sorted = nanos.stream().sorted().toList();
        return sorted.isEmpty()
                ? Double.NaN
                : (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2e6;
    }

    /** The wait for a dashboard, which is its slowest panel. */
    public Pair slowest() {
        return over(times -> times.max().orElseThrow());
    }

    public Pair sum() {
        return over(DoubleStream::sum);
    }

    public Pair geometricMean() {
        return over(times -> Math.exp(times.map(Math::log).average().orElseThrow()));
    }

    public double leastGain() {
        return panels.stream().mapToDouble(Timing::gain).min().orElseThrow();
    }

    double medianGain() {
        double[] gains = panels.stream().mapToDouble(Timing::gain).sorted().toArray();
        return (gains[(gains.length - 1) / 2] + gains[gains.length / 2]) / 2;
    }

    private Pair over(ToDoubleFunction<DoubleStream> figure) {
        return new Pair(
                figure.applyAsDouble(panels.stream().mapToDouble(Timing::off)),
                figure.applyAsDouble(panels.stream().mapToDouble(Timing::on)));
    }

    public Table table(String heading, String caption) {
        Table table = new Table(
                heading, caption + " " + method, 2, List.of("", "Panel", "Off, ms", "On, ms", "Gain", "Box used for"));
        for (Timing timing : panels) {
            List<String> cells = new Pair(timing.off(), timing.on()).cells();
            String number = Table.count(timing.panel().number());
            table.add(number, timing.panel().title(), cells.get(0), cells.get(1), cells.get(2), timing.used());
        }
        addTotal(table, "**The wait**", slowest());
        addTotal(table, "Sum", sum());
        addTotal(table, "Geometric mean", geometricMean());
        table.add("", "Median gain", "", "", Table.times(medianGain()), "");
        table.add("", "Least gain", "", "", Table.times(leastGain()), "");
        return table;
    }

    private static void addTotal(Table table, String name, Pair pair) {
        List<String> cells = pair.cells();
        table.add("", name, cells.get(0), cells.get(1), cells.get(2), "");
    }
}

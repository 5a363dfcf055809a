package dev.rangebox.elasticsearch.host;

import java.util.ArrayList;
import java.util.List;

/** The probes of every piece in this package. */
public final class Probes {
    private Probes() {}

    /** Turns off each piece that does not hold, with one line in the log. A node calls this as it starts. */
    public static void run() {
        all().forEach(Probe::run);
    }

    static List<Probe> all() {
        List<Probe> all = new ArrayList<>(WireResults.probes());
        all.add(AggregationParameters.PROBE);
        all.add(AggregationTakeover.PROBE);
        all.add(DocValuesRange.PROBE);
        all.add(ExistsCaller.PROBE);
        all.add(QuerySwap.PROBE);
        all.add(TrueTotal.PROBE);
        all.add(WireComposite.PROBE);
        all.add(WireSketch.PROBE);
        return all;
    }
}

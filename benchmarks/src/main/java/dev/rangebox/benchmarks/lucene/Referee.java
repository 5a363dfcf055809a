package dev.rangebox.benchmarks.lucene;

import dev.rangebox.benchmarks.Cell;
import dev.rangebox.benchmarks.Result;
import dev.rangebox.benchmarks.ResultFile;
import dev.rangebox.benchmarks.workload.Work;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Times the cells of one work on one index, alike for every peer.
 *
 * <p>First each peer is warmed for the same time on all the cells, which also checks its answers. Then each round
 * visits every cell and peer once. So a peer meets a box again only after all the others have been through the
 * processor's caches, and a slow spell of the machine falls on all peers.
 */
final class Referee {
    /** The warm-up is cut into passes, so that the compiler has seen every cell before it settles. */
    private static final int WARM_PASSES = 2;
    /** Code that is already compiled gets this part of the warm-up on each further index. */
    private static final int REWARM_DIVISOR = 8;

    private final long warmNanos;
    private final long roundNanos;
    private final int rounds;
    private final Set<Code> compiled = new HashSet<>();

    private record Code(Peer peer, Work work, int axes) {}

    Referee(int warmMillis, int roundMillis, int rounds) {
        this.warmNanos = warmMillis * 1_000_000L;
        this.roundNanos = roundMillis * 1_000_000L;
        this.rounds = rounds;
    }

    void measure(Work work, List<Trial> trials, ResultFile out) throws IOException {
        Map<Peer, List<Trial>> byPeer =
                trials.stream().collect(Collectors.groupingBy(Trial::peer, LinkedHashMap::new, Collectors.toList()));
        for (List<Trial> own : byPeer.values()) {
            boolean cold = compiled.add(
                    new Code(own.get(0).peer(), work, own.get(0).cell().axes()));
            int passes = cold ? WARM_PASSES : 1;
            long nanos = (cold ? warmNanos : warmNanos / REWARM_DIVISOR) / passes / own.size();
            for (int pass = 0; pass < passes; pass++) {
                for (Trial trial : own) {
                    trial.warm(nanos);
                }
            }
        }
        for (int round = 0; round < rounds; round++) {
            for (Trial trial : trials) {
                trial.round(roundNanos);
            }
        }
        Map<Cell, List<Result>> byCell = new LinkedHashMap<>();
        for (Trial trial : trials) {
            byCell.computeIfAbsent(trial.cell(), cell -> new ArrayList<>()).add(trial.result());
        }
        for (List<Result> results : byCell.values()) {
            out.add(results);
        }
    }
}

package dev.rangebox.aggregate;

import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.table.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * One reading of the documents. It follows one path of splits down from the root, counts the buckets of the levels
 * that no earlier pass has counted, and works out the measures of the last.
 */
final class Pass {
    private static final int BUCKET_BYTES = 120;
    private static final int PART_BYTES = 64;
    private static final int FEW_KEYS = 8;
    private static final int RESERVED_AT_ONCE = 1 << 16;
    private static final int POLL_MASK = (1 << 12) - 1;

    /** A split, and its place in its summary. */
    record Level(int index, Summary.Split split) {}

    /** Adds one cell's or one document's share to the totals of a measure. */
    interface Share {
        void addTo(Totals totals, int measure) throws IOException;
    }

    final List<Level> levels;

    /** The summary of the buckets at the end of the path. */
    final Summary last;

    /** How many splits down the first buckets are that this pass counts. Zero is the root. */
    final int firstCounted;

    private final List<List<Object>> keys = new ArrayList<>();
    private final IdentityHashMap<Grouping.Step, Map<Long, Long>> keysAfter = new IdentityHashMap<>();

    /** On each level, the bucket of the last row, if it had one and no key has changed down to there; or else null. */
    private final @Nullable Bucket[] path;

    private long unreserved;
    private int steps;

    private Pass(List<Level> levels, Summary last, int firstCounted) {
        this.levels = levels;
        this.last = last;
        this.firstCounted = firstCounted;
        path = new Bucket[levels.size()];
        levels.forEach(level -> keys.add(new ArrayList<>()));
    }

    /** The passes that work out a summary, parents first. */
    static List<Pass> of(Summary root) {
        List<Pass> passes = new ArrayList<>();
        add(List.of(), root, 0, passes);
        return passes;
    }

    private static void add(List<Level> path, Summary summary, int firstCounted, List<Pass> passes) {
        boolean ownPass = chooses(path, summary)
                || !summary.measures().isEmpty()
                || summary.splits().isEmpty();
        if (ownPass) {
            passes.add(new Pass(path, summary, firstCounted));
        }
        // A bucket that needs no pass of its own is counted on the way to its first split.
        for (int index = 0; index < summary.splits().size(); index++) {
            Summary.Split split = summary.splits().get(index);
            List<Level> longer = new ArrayList<>(path);
            longer.add(new Level(index, split));
            add(longer, split.each(), index == 0 && !ownPass ? firstCounted : longer.size(), passes);
        }
    }

    private static boolean chooses(List<Level> path, Summary summary) {
        return !path.isEmpty()
                && path.getLast().split.keep() != null
                && !summary.splits().isEmpty();
    }

    /** Whether its last split chooses the buckets to go on with. */
    boolean chooses() {
        return chooses(levels, last);
    }

    /** Its only split, if that needs no more than its most frequent values; or else null. */
    Summary.@Nullable Split byFrequency() {
        Summary.Split split = levels.size() == 1 ? levels.getFirst().split : null;
        return split != null
                        && split.mostFrequent() > 0
                        && split.grouping().isByValue()
                        && (last.splits().isEmpty() || chooses())
                ? split
                : null;
    }

    /** For some results of a step, the least key beyond them that any table has shown. */
    Map<Long, Long> keysAfter(Grouping.Step step) {
        return keysAfter.computeIfAbsent(step, unseen -> new HashMap<>());
    }

    /** Counts rows whose buckets of its only split are left out. */
    void addUnlisted(Bucket root, long rows) {
        root.count += firstCounted == 0 ? rows : 0;
        root.addUnlisted(levels.getFirst().index, rows);
    }

    /** Whether it goes on within the buckets that an earlier pass chose. */
    boolean continues(Pass earlier) {
        return earlier.chooses()
                && levels.size() > earlier.levels.size()
                && IntStream.range(0, earlier.levels.size())
                        .allMatch(depth -> levels.get(depth).index == earlier.levels.get(depth).index);
    }

    /** Puts copies of one document into its buckets. */
    void addWhole(Bucket root, Row row, long copies, Guard guard) throws IOException {
        add(
                root,
                row,
                -1,
                copies,
                (totals, measure) -> totals.add(last.measures().get(measure), row, copies),
                guard);
    }

    /** The work of putting one cell into its buckets. */
    double cellCost() {
        double cost = OfTables.CONDITION * (1 + last.measures().size());
        for (Level level : levels) {
            cost += OfTables.BUCKET
                    + OfTables.CONDITION * level.split.grouping().weight();
        }
        return cost;
    }

    /**
     * Puts so many rows with the same buckets into them.
     *
     * @param changed a bit for each column that may differ from the last row's, or -1 for all
     */
    void add(Bucket root, Row row, int changed, long rows, Share share, Guard guard) throws IOException {
        for (int level = 0; level < levels.size(); level++) {
            if (changed != -1 && (changed & levels.get(level).split.grouping().axes()) == 0) {
                continue;
            }
            Arrays.fill(path, level, path.length, null);
            List<Object> found = keys.get(level);
            found.clear();
            levels.get(level).split.grouping().addKeys(row, found);
            if (found.size() > 1) {
                dropRepeats(found);
            }
        }
        add(root, 0, true, rows, share, guard);
    }

    private static void dropRepeats(List<Object> found) {
        if (found.size() > FEW_KEYS) {
            Set<Object> seen = new HashSet<>();
            found.removeIf(key -> !seen.add(key));
            return;
        }
        for (int i = found.size() - 1; i > 0; i--) {
            if (found.indexOf(found.get(i)) < i) {
                found.remove(i);
            }
        }
    }

    private void add(Bucket bucket, int depth, boolean alone, long rows, Share share, Guard guard) throws IOException {
        bucket.count += depth >= firstCounted ? rows : 0;
        if (unreserved > RESERVED_AT_ONCE || (++steps & POLL_MASK) == 0) {
            guard.proceed(unreserved);
            unreserved = 0;
        }
        if (depth == levels.size()) {
            for (int measure = 0; measure < last.measures().size(); measure++) {
                share.addTo(bucket.totals(measure), measure);
            }
            return;
        }
        Level level = levels.get(depth);
        Map<Object, Bucket> children = bucket.children(level.index);
        List<Object> found = keys.get(depth);
        for (int i = 0; i < found.size(); i++) {
            Object key = found.get(i);
            Bucket child = path[depth] != null ? path[depth] : children.get(key);
            if (child == null) {
                Summary each = level.split.each();
                unreserved += BUCKET_BYTES
                        + (long) PART_BYTES
                                * (each.measures().size() + each.splits().size())
                        + (key instanceof BytesRef term ? term.length : 0);
                child = new Bucket(key, each);
                children.put(key, child);
            }
            boolean only = alone && found.size() == 1;
            path[depth] = only ? child : null;
            if (!child.dropped) {
                add(child, depth + 1, only, rows, share, guard);
            }
        }
    }

    /** Lets the last split choose the buckets that are worth splitting further, and returns their keys. */
    Set<Object> choose(Bucket root) {
        Set<Object> kept = new HashSet<>();
        choose(root, 0, kept);
        return kept;
    }

    private void choose(Bucket parent, int depth, Set<Object> kept) {
        Level level = levels.get(depth);
        Collection<Bucket> children = parent.children(level.index).values();
        if (depth + 1 < levels.size()) {
            children.stream().filter(child -> !child.dropped).forEach(child -> choose(child, depth + 1, kept));
            return;
        }
        children.forEach(child -> child.dropped = true);
        for (Bucket child :
                Objects.requireNonNull(level.split.keep()).apply(Collections.unmodifiableCollection(children))) {
            child.dropped = false;
            kept.add(child.key());
        }
    }
}

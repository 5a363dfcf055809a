package dev.rangebox.summary;

import dev.rangebox.table.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Puts the rows of one {@link Pass} into their groups. It belongs to one thread at a time, which must hold the lock of
 * the root while it adds, since other routers may share that.
 */
public final class Router {
    private static final int FEW_KEYS = 8;
    private static final int RESERVED_AT_ONCE = 1 << 16;
    private static final int POLL_MASK = (1 << 12) - 1;

    /** Adds what a cell or a document has for the pass's metrics or gathering to a group at the end of the path. */
    public interface Share {
        void addTo(Group group) throws IOException;
    }

    private final Pass pass;
    private final Group root;
    private final Meter meter;
    private final List<List<Object>> keys = new ArrayList<>();

    /** On each level, the group of the last row, if it had one and no key has changed down to there; or else null. */
    private final @Nullable Group[] path;

    private long unreserved;
    private int steps;

    /** A router that charges {@code meter} with the groups that it makes. */
    public Router(Pass pass, Group root, Meter meter) {
        this.pass = pass;
        this.root = root;
        this.meter = meter;
        path = new Group[pass.levels().size()];
        pass.levels().forEach(level -> keys.add(new ArrayList<>()));
    }

    /** Puts copies of one document into its groups. */
    public void addDocument(Row row, long copies, Leaders.Origin segment, int doc) throws IOException {
        add(row, -1, copies, group -> {
            for (int metric = 0; metric < pass.metrics().size(); metric++) {
                group.moments(metric).add(pass.metrics().get(metric), row, copies);
            }
            Gathering gathering = pass.gathered();
            if (gathering != null) {
                gather(gathering, group, row, copies, segment, doc);
            }
        });
    }

    private void gather(Gathering gathering, Group group, Row row, long copies, Leaders.Origin segment, int doc)
            throws IOException {
        int column = gathering.column();
        int count = row.count(column);
        if (gathering instanceof Gathering.Distinct distinct) {
            DistinctHashes hashes = group.distinct(pass.gathering());
            if (count == 0 && distinct.missing() != null) {
                hashes.add(distinct.missing(), meter);
            }
            for (int i = 0; i < count; i++) {
                hashes.add(
                        row.hasTerms(column)
                                ? DistinctHashes.hash(row.term(column, i))
                                : distinct.keyHash().applyAsLong(row.key(column, i)),
                        meter);
            }
        } else if (gathering instanceof Gathering.Distribution distribution) {
            for (int i = 0; i < count; i++) {
                group.distribution(pass.gathering()).add(distribution.kind().decode(row.key(column, i)), copies, meter);
            }
        } else if (gathering instanceof Gathering.Best best) {
            long key = count == 0 ? best.missing() : row.key(column, 0);
            for (int i = 1; i < count; i++) {
                key = best.greatest() ? Math.max(key, row.key(column, i)) : Math.min(key, row.key(column, i));
            }
            group.best(pass.gathering()).offer(key, segment, doc, meter);
        }
    }

    /**
     * Puts so many rows with the same groups into them.
     *
     * @param changed the columns that may differ from the last row's, or -1 for all
     */
    public void add(Row row, long changed, long rows, Share share) throws IOException {
        for (int level = 0; level < path.length; level++) {
            Grouper grouper = pass.levels().get(level).cut().grouper();
            if (changed != -1 && (changed & grouper.columns()) == 0) {
                continue;
            }
            Arrays.fill(path, level, path.length, null);
            List<Object> found = keys.get(level);
            found.clear();
            grouper.addKeys(row, found);
            if (found.size() > 1) {
                dropRepeats(found);
            }
        }
        add(root, 0, true, rows, share);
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

    private void add(Group group, int depth, boolean alone, long rows, Share share) throws IOException {
        group.count += depth >= pass.firstCounted() ? rows : 0;
        if (unreserved > RESERVED_AT_ONCE || (++steps & POLL_MASK) == 0) {
            settle();
        }
        if (depth == path.length) {
            share.addTo(group);
            return;
        }
        Pass.Level level = pass.levels().get(depth);
        Map<Object, Group> children = group.groups(level.index());
        List<Object> found = keys.get(depth);
        for (int i = 0; i < found.size(); i++) {
            Object key = found.get(i);
            Group child = path[depth] != null ? path[depth] : children.get(key);
            if (child == null && level.chosenBy() >= 0) {
                continue;
            } else if (child == null) {
                unreserved += Group.bytes(level.cut().each()) + (key instanceof BytesRef term ? term.length : 0);
                child = new Group(key, level.cut().each());
                children.put(key, child);
            }
            boolean only = alone && found.size() == 1;
            path[depth] = only ? child : null;
            if (!child.dropped) {
                add(child, depth + 1, only, rows, share);
            }
        }
    }

    /** Charges the groups that have not been charged yet. */
    public void settle() {
        meter.proceed(unreserved);
        unreserved = 0;
    }
}

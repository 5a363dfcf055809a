package dev.rangebox.summary;

import dev.rangebox.table.Row;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Puts the rows of one {@link Pass} into their groups. It belongs to one thread at a time, which must hold the lock of
 * the root while it adds, since other routers may share that. What a group gathers is under the group's own lock.
 */
public final class Router {
    private static final int RESERVED_AT_ONCE = 1 << 16;
    private static final int POLL_MASK = (1 << 12) - 1;

    /** Adds what a cell or a document has for the pass's metrics or gathering to a group at the end of the path. */
    public interface Share {
        void addTo(Group group) throws IOException;
    }

    private final Pass pass;
    private final Group root;
    private final Meter meter;
    private final LevelKeys[] levels;

    /** On each level, the group of the last row, if no key has changed down to there; or else null. */
    private final @Nullable Group[] path;

    private long unreserved;
    private int steps;

    /** A router that charges {@code meter} with the groups that it makes. */
    public Router(Pass pass, Group root, Meter meter) {
        this.pass = pass;
        this.root = root;
        this.meter = meter;
        path = new Group[pass.levels().size()];
        synchronized (root) {
            levels = pass.levels().stream()
                    .map(level -> new LevelKeys(level, root.labels(level.cut())))
                    .toArray(LevelKeys[]::new);
        }
    }

    /** Puts copies of one document into its groups. */
    public void addDocument(Row row, long copies, Leaders.Origin segment, int doc) throws IOException {
        add(row, -1, copies, group -> {
            for (int metric = 0; metric < pass.metrics().size(); metric++) {
                group.moments(metric).add(pass.metrics().get(metric), row, copies);
            }
            Gathering gathering = pass.gathered();
            if (gathering != null) {
                synchronized (group) {
                    gather(gathering, group, row, copies, segment, doc);
                }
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
        boolean moved = false;
        boolean single = true;
        for (int depth = 0; depth < levels.length; depth++) {
            LevelKeys keys = levels[depth];
            if (changed == -1 || (changed & keys.columns) != 0) {
                keys.find(row);
                moved = true;
            }
            if (moved) {
                path[depth] = null;
            }
            single &= keys.count == 1;
        }
        if ((++steps & POLL_MASK) == 0 || unreserved > RESERVED_AT_ONCE) {
            settle();
        }
        if (!single) {
            addToAll(root, 0, rows, share);
            return;
        }
        Group group = root;
        for (int depth = 0; depth < levels.length; depth++) {
            group.count += depth >= pass.firstCounted() ? rows : 0;
            Group child = path[depth];
            if (child == null) {
                child = child(group, levels[depth], 0);
                path[depth] = child;
            }
            if (child == null || child.dropped) {
                return;
            }
            group = child;
        }
        group.count += levels.length >= pass.firstCounted() ? rows : 0;
        share.addTo(group);
    }

    private void addToAll(Group group, int depth, long rows, Share share) throws IOException {
        group.count += depth >= pass.firstCounted() ? rows : 0;
        if ((++steps & POLL_MASK) == 0 || unreserved > RESERVED_AT_ONCE) {
            settle();
        }
        if (depth == levels.length) {
            share.addTo(group);
            return;
        }
        for (int i = 0; i < levels[depth].count; i++) {
            Group child = child(group, levels[depth], i);
            if (child != null && !child.dropped) {
                addToAll(child, depth + 1, rows, share);
            }
        }
    }

    /** The group of one of a level's labels, or null if an earlier pass has chosen and did not have it. */
    private @Nullable Group child(Group parent, LevelKeys keys, int index) {
        Label label = keys.labels[index];
        Children children = parent.children(keys.level.index());
        Group child = children.get(label);
        if (child == null && keys.level.chosenBy() < 0) {
            Breakdown each = keys.level.cut().each();
            unreserved += Group.bytes(each) + keys.unreserved;
            keys.unreserved = 0;
            child = new Group(label.key, each);
            children.add(label, child);
        }
        return child;
    }

    /** Charges the groups that have not been charged yet. */
    public void settle() {
        meter.proceed(unreserved);
        unreserved = 0;
    }
}

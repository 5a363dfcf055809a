package dev.rangebox.offline;

import dev.rangebox.batch.Column;
import dev.rangebox.batch.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.FixedBitSet;

/**
 * The rows of several parts as one set of points, whose keys compare exactly however each index maps the fields.
 *
 * <p>After {@link #sort}, the point at each position depends only on the documents, and not on how they are spread
 * over shards and segments or in which order results came. So does anything that an algorithm finds from the points.
 * Which of several equal documents holds a position is settled later, by {@link #identify}, and only where it shows.
 */
final class MergedRows implements AutoCloseable {
    private final OfflineSpec spec;
    private final List<ShardRows> parts;
    private final WorkBudget budget;
    private final WorkBudget.Loan memory;
    private final int size;
    private final long[][] keys;
    private final Ids[] ids;
    private int[] partAt;
    private int[] rowAt;

    MergedRows(OfflineSpec spec, List<ShardRows> parts, WorkBudget budget) {
        this.spec = spec;
        this.parts = parts;
        this.budget = budget;
        size = Math.toIntExact(parts.stream().mapToLong(ShardRows::size).sum());
        // The columns, and room to rearrange one of them.
        memory = budget.borrow(RowBuffer.bytes(size, spec.axes() + 2));
        partAt = new int[size];
        rowAt = new int[size];
        int position = 0;
        for (int part = 0; part < parts.size(); part++) {
            for (int row = 0; row < parts.get(part).size(); row++) {
                partAt[position] = part;
                rowAt[position++] = row;
            }
        }
        keys = new long[spec.axes()][];
        for (int axis = 0; axis < keys.length; axis++) {
            keys[axis] = comparableKeys(axis);
        }
        ids = new Ids[parts.size()];
    }

    /** The keys themselves where all parts mean the same by them, and otherwise the ranks of their values. */
    private long[] comparableKeys(int axis) {
        budget.check();
        long[] column = new long[size];
        Arrays.setAll(column, position -> key(axis, position));
        if (isUniform(axis)) {
            return column;
        }
        IntBinaryOperator order = (a, b) -> kind(axis, a).compare(column[a], kind(axis, b), column[b]);
        int[] sorted = RowNumbers.all(size);
        RowNumbers.sort(sorted, 0, size, order, budget);
        long[] ranks = new long[size];
        for (int i = 1; i < size; i++) {
            budget.tick();
            ranks[sorted[i]] = ranks[sorted[i - 1]] + (order.applyAsInt(sorted[i - 1], sorted[i]) == 0 ? 0 : 1);
        }
        return ranks;
    }

    int size() {
        return size;
    }

    /** Whether {@link #column} holds the parts' own keys. */
    boolean isUniform(int axis) {
        return parts.stream()
                .allMatch(
                        part -> part.kind(axis).sharesKeysWith(parts.getFirst().kind(axis)));
    }

    boolean hasKind(int axis, KeyKind kind) {
        return parts.stream().anyMatch(part -> part.kind(axis) == kind);
    }

    long[] column(int axis) {
        return keys[axis];
    }

    KeyKind kind(int axis, int position) {
        return parts.get(partAt[position]).kind(axis);
    }

    /** The key as its own part has it. */
    long key(int axis, int position) {
        return parts.get(partAt[position]).key(axis, rowAt[position]);
    }

    int mark(int position) {
        return parts.get(partAt[position]).mark(rowAt[position]);
    }

    /** The positions that have one role in the pairs, {@link ShardRows#LEFT} or {@link ShardRows#RIGHT}. */
    IntPredicate role(int role) {
        FixedBitSet positions = new FixedBitSet(size);
        IntStream.range(0, size)
                .filter(position -> (mark(position) & role) != 0)
                .forEach(positions::set);
        return positions::get;
    }

    /** A half-open range of the axes, fit for comparing but not for measuring. */
    Points points(int fromAxis, int toAxis) {
        return points(keys, size, fromAxis, toAxis, spec::descends);
    }

    /** All the axes, some of them in reverse. */
    Points points(IntPredicate reversed) {
        return points(keys, size, 0, keys.length, reversed);
    }

    static Points points(long[][] keys, int size, int fromAxis, int toAxis, IntPredicate reversed) {
        Column[] columns = new Column[toAxis - fromAxis];
        for (int axis = fromAxis; axis < toAxis; axis++) {
            Column column = Column.ofLongs(keys[axis]);
            columns[axis - fromAxis] = reversed.test(axis) ? column.reversed() : column;
        }
        return Points.of(size, columns);
    }

    /** The parts with only the given positions, which ascend. Call before {@link #sort}. */
    List<ShardRows> select(int[] positions) {
        budget.reserve(RowBuffer.bytes(positions.length, keys.length));
        List<ShardRows> selected = new ArrayList<>();
        int to = 0;
        while (to < positions.length) {
            int from = to;
            int part = partAt[positions[from]];
            while (to < positions.length && partAt[positions[to]] == part) {
                to++;
            }
            selected.add(parts.get(part).select(RowNumbers.pick(rowAt, Arrays.copyOfRange(positions, from, to))));
        }
        return selected;
    }

    /** Orders the rows by their values, axis by axis, and then by their roles. */
    void sort() {
        int[] order = RowNumbers.all(size);
        RowNumbers.sort(order, 0, size, this::compare, budget);
        Arrays.setAll(keys, axis -> RowNumbers.pick(keys[axis], order));
        partAt = RowNumbers.pick(partAt, order);
        rowAt = RowNumbers.pick(rowAt, order);
    }

    private int compare(int a, int b) {
        for (int axis = 0; axis < keys.length; axis++) {
            long[] column = keys[axis];
            if (column[a] != column[b]) {
                return (column[a] < column[b]) != spec.descends(axis) ? -1 : 1;
            }
        }
        return spec.operation().gathers() ? Integer.compare(mark(a), mark(b)) : 0;
    }

    /** Makes {@link #doc} known for these positions: fetches the ids of their rows and of equal ones, and orders them. */
    void identify(IntStream listed) {
        FixedBitSet wanted = new FixedBitSet(size);
        List<int[]> ties = new ArrayList<>();
        listed.filter(position -> !wanted.get(position)).forEach(position -> {
            int from = position;
            int to = position + 1;
            while (from > 0 && compare(from - 1, position) == 0) {
                from--;
            }
            while (to < size && compare(to, position) == 0) {
                to++;
            }
            wanted.set(from, to);
            ties.add(new int[] {from, to});
        });
        Arrays.setAll(
                ids,
                part -> parts.get(part)
                        .ids()
                        .covering(() -> IntStream.range(0, size)
                                .filter(position -> partAt[position] == part && wanted.get(position))
                                .map(position -> parts.get(part).doc(rowAt[position]))
                                .toArray()));
        for (int[] range : ties) {
            int[] order = IntStream.range(range[0], range[1]).toArray();
            RowNumbers.sort(order, 0, order.length, this::compareNames, budget);
            System.arraycopy(RowNumbers.pick(partAt, order), 0, partAt, range[0], order.length);
            System.arraycopy(RowNumbers.pick(rowAt, order), 0, rowAt, range[0], order.length);
        }
    }

    private int compareNames(int a, int b) {
        int order = index(a).compareTo(index(b));
        return order != 0 ? order : id(a).compareTo(id(b));
    }

    private String index(int position) {
        return parts.get(partAt[position]).origin().index();
    }

    private BytesRef id(int position) {
        return ids[partAt[position]].of(parts.get(partAt[position]).doc(rowAt[position]));
    }

    Answer.Doc doc(int position) {
        BytesRef id = id(position);
        budget.reserve(Answer.Doc.HEAP_BYTES + 2L * id.length);
        return new Answer.Doc(index(position), id.utf8ToString());
    }

    @Override
    public void close() {
        memory.close();
    }
}

package dev.rangebox.summary;

import dev.rangebox.table.CodedRow;
import dev.rangebox.table.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Finds the labels of a row's groups on one level of a pass, in one table or segment. It needs the root's lock. */
final class LevelKeys {
    /** The most codes of a column whose labels are kept. */
    private static final int KEPT_CODES = 1 << 13;

    /** Stands for a code that has no group. */
    private static final Label NONE = new Label(0L, -1);

    private static final int FEW_KEYS = 8;

    final Pass.Level level;
    final long columns;

    /** Those of the last row, each once. */
    Label[] labels = {NONE};

    int count;

    /** The heap of new labels, which the caller takes. */
    long unreserved;

    private final Map<Object, Label> known;
    private final List<Object> keys = new ArrayList<>();
    private final int onlyColumn;
    private @Nullable Label @Nullable [] byCode;

    LevelKeys(Pass.Level level, Map<Object, Label> known) {
        this.level = level;
        this.known = known;
        columns = level.cut().grouper().columns();
        onlyColumn = Long.bitCount(columns) == 1 ? Long.numberOfTrailingZeros(columns) : -1;
    }

    void find(Row row) throws IOException {
        if (onlyColumn < 0 || !(row instanceof CodedRow coded) || coded.codes(onlyColumn) > KEPT_CODES) {
            workOut(row);
            return;
        }
        @Nullable Label[] kept = byCode;
        if (kept == null) {
            kept = new Label[coded.codes(onlyColumn)];
            byCode = kept;
        }
        int code = coded.code(onlyColumn);
        Label label = kept[code];
        if (label != null) {
            labels[0] = label;
            count = label.number < 0 ? 0 : 1;
            return;
        }
        workOut(row);
        kept[code] = count == 0 ? NONE : count == 1 ? labels[0] : null;
    }

    private void workOut(Row row) throws IOException {
        keys.clear();
        level.cut().grouper().addKeys(row, keys);
        if (keys.size() > 1) {
            dropRepeats();
            labels = ArrayUtil.grow(labels, keys.size());
        }
        count = 0;
        for (int i = 0; i < keys.size(); i++) {
            Object key = keys.get(i);
            Label label = known.get(key);
            if (label == null && level.chosenBy() < 0) {
                unreserved += Label.BYTES + (key instanceof BytesRef term ? term.length : 0);
                label = new Label(key, known.size());
                known.put(key, label);
            }
            if (label != null) {
                labels[count++] = label;
            }
        }
    }

    private void dropRepeats() {
        if (keys.size() > FEW_KEYS) {
            Set<Object> seen = new HashSet<>();
            keys.removeIf(key -> !seen.add(key));
            return;
        }
        for (int i = keys.size() - 1; i > 0; i--) {
            if (keys.indexOf(keys.get(i)) < i) {
                keys.remove(i);
            }
        }
    }
}

package dev.rangebox.parts;

import dev.rangebox.codes.TermHash;
import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import java.io.IOException;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOSupplier;
import org.jspecify.annotations.Nullable;

/** A column of terms, with a stored {@link TermHash} for each. */
abstract sealed class TermColumn extends FlatColumn {
    private static final double HASH_NANOS = 2;

    private final long hashesAt;
    private final int termBytes;

    private TermColumn(Memory memory, long at) throws IOException {
        super(memory, at);
        hashesAt = memory.field(at, HASHES);
        termBytes = memory.intField(at, TERM_BYTES);
    }

    @Override
    public final long key(int code) {
        throw new IllegalStateException("a column of terms has no keys");
    }

    @Override
    public final int ceiling(long key) {
        throw new IllegalStateException("a column of terms has no keys");
    }

    @Override
    public final int termBytes() {
        return termBytes;
    }

    @Override
    public final void hashes(int[] codes, int count, long[] hashes) throws IOException {
        for (int i = 0; i < count; i++) {
            hashes[i] = TermHash.restore(memory.getInt(hashesAt + Integer.BYTES * (codes[i] - 1L)));
        }
    }

    @Override
    public final double hashNanos() {
        return HASH_NANOS;
    }

    /** A code is one more than an ordinal of the field's sorted doc values, which have the terms. */
    static final class OfOrdinals extends TermColumn {
        // Lucene decompresses a block of 64 terms to find one.
        private static final double BLOCK_NANOS = 400;
        private static final double NANOS_FOR_BYTE = 10;

        private final IOSupplier<SortedSetDocValues> source;
        private @Nullable SortedSetDocValues ordinals;

        OfOrdinals(Memory memory, long at, IOSupplier<SortedSetDocValues> source) throws IOException {
            super(memory, at);
            this.source = source;
        }

        private SortedSetDocValues ordinals() throws IOException {
            if (ordinals == null) {
                SortedSetDocValues opened = source.get();
                Damage.check(opened.getValueCount() == firstList() - 1, "a column is not of its segment's terms");
                ordinals = opened;
            }
            return ordinals;
        }

        @Override
        public BytesRef term(int code) throws IOException {
            return BytesRef.deepCopyOf(ordinals().lookupOrd(code - 1L));
        }

        @Override
        public int ceiling(BytesRef term) throws IOException {
            long found = ordinals().lookupTerm(term);
            return (int) (found >= 0 ? found + 1 : -found);
        }

        @Override
        public int codeOf(BytesRef term) throws IOException {
            long found = ordinals().lookupTerm(term);
            return (int) (found >= 0 ? found + 1 : found - 1);
        }

        @Override
        public double searchNanos() {
            return 2 * termNanos();
        }

        @Override
        public double termNanos() {
            return BLOCK_NANOS + NANOS_FOR_BYTE * termBytes();
        }
    }

    /** Its {@link #KEYS} are where each of its {@link #TERMS} starts and the last ends, in four bytes each. */
    static final class Stored extends TermColumn {
        Stored(Memory memory, long at) throws IOException {
            super(memory, at);
        }

        @Override
        public BytesRef term(int code) throws IOException {
            int start = memory.getInt(header[KEYS] + Integer.BYTES * (code - 1L));
            int end = memory.getInt(header[KEYS] + (long) Integer.BYTES * code);
            Damage.check(
                    start >= 0 && start <= end && header[TERMS] + end <= header[KEYS],
                    "a term lies outside its column");
            return new BytesRef(memory.bytes(header[TERMS] + start, end - start));
        }
    }
}

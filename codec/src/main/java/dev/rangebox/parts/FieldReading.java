package dev.rangebox.parts;

import dev.rangebox.codes.TermHash;
import dev.rangebox.io.Output;
import dev.rangebox.table.ArrayColumn;
import java.io.IOException;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefHash;
import org.apache.lucene.util.IORunnable;

/** Reads one kind of doc values block after block, gives them their codes, and writes what the codes stand for. */
abstract sealed class FieldReading {
    private static final int POLL_MASK = (1 << 13) - 1;

    final BuildHeap heap;
    final IORunnable poll;

    private FieldReading(BuildHeap heap, IORunnable poll) {
        this.heap = heap;
        this.poll = poll;
    }

    /** Starts on a field. What holds for the whole segment is written at once. */
    static FieldReading of(ColumnName name, PartSource source, Output out, BuildHeap heap) throws IOException {
        return switch (typeOf(name, source)) {
            case NONE -> new Keys(DocValues.emptySortedNumeric(), name.half(), heap, out::checkAborted);
            case NUMERIC, SORTED_NUMERIC ->
                new Keys(
                        DocValues.getSortedNumeric(source.reader(), name.field()),
                        name.half(),
                        heap,
                        out::checkAborted);
            case SORTED, SORTED_SET ->
                new Ordinals(
                        DocValues.getSortedSet(source.reader(), name.field()),
                        source.reader().maxDoc(),
                        out,
                        heap);
            case BINARY -> {
                PartSource.DocumentTerms terms = source.terms(name.field());
                if (terms == null) {
                    throw new PartRefusedException("the binary doc values of [" + name + "] are not terms");
                }
                yield new Terms(terms, name, heap, out::checkAborted);
            }
        };
    }

    static DocValuesType typeOf(ColumnName name, PartSource source) throws PartRefusedException {
        FieldInfo info = source.reader().getFieldInfos().fieldInfo(name.field());
        if (info != null && info.getDocValuesGen() != -1) {
            throw new PartRefusedException("the doc values of [" + name + "] are updated in place");
        }
        return info == null ? DocValuesType.NONE : info.getDocValuesType();
    }

    /** The values of the next block. */
    final BlockValues read(int base, int docs) throws IOException {
        startBlock();
        BlockValues block = new BlockValues(docs, heap);
        for (int doc = 0; doc < docs; doc++) {
            if ((doc & POLL_MASK) == 0) {
                poll.run();
            }
            add(base + doc, block);
            block.endDocument(doc);
        }
        return block;
    }

    void startBlock() {}

    abstract void add(int doc, BlockValues block) throws IOException;

    /** Turns a block's values, at least one, into codes, and sets the header's fields about the single values. */
    abstract void encode(BlockValues block, Output out, long[] header) throws IOException;

    /** Numbers, dates and the halves of places. */
    static final class Keys extends FieldReading {
        private static final int FEW_KEYS = 4096;

        /** A dictionary is worth having with at most one key in so many rows. */
        private static final int ROWS_FOR_KEY = 16;

        private final SortedNumericDocValues values;
        private final ColumnName.Half half;

        private Keys(SortedNumericDocValues values, ColumnName.Half half, BuildHeap heap, IORunnable poll) {
            super(heap, poll);
            this.values = values;
            this.half = half;
        }

        @Override
        void add(int doc, BlockValues block) throws IOException {
            for (int left = values.advanceExact(doc) ? values.docValueCount() : 0; left > 0; left--) {
                block.add(half.keyOf(values.nextValue()));
            }
        }

        @Override
        void encode(BlockValues block, Output out, long[] header) throws IOException {
            long[] keys = block.encodeFew(Math.max(FEW_KEYS, block.documents() / ROWS_FOR_KEY));
            if (keys == null && !block.hasLists() && encodeDirectly(block, out, header)) {
                return;
            }
            keys = keys == null ? block.encodeMany(poll) : keys;
            header[ArrayColumn.KIND] = FlatColumn.DICTIONARY;
            header[ArrayColumn.FIRST_LIST] = keys.length;
            header[ArrayColumn.KEYS] = out.longs(keys, keys.length);
        }

        private static boolean encodeDirectly(BlockValues block, Output out, long[] header) throws IOException {
            long[] keys = block.values();
            long min = Long.MAX_VALUE;
            long max = Long.MIN_VALUE;
            long leastPositive = 0;
            long greatestNegative = 0;
            long belowMinusOne = 0;
            for (int i = 0; i < block.size(); i++) {
                long key = keys[i];
                min = Math.min(min, key);
                max = Math.max(max, key);
                if (key > 0) {
                    leastPositive = leastPositive == 0 ? key : Math.min(leastPositive, key);
                } else if (key < 0) {
                    greatestNegative = greatestNegative == 0 ? key : Math.max(greatestNegative, key);
                    belowMinusOne = key < -1 && (belowMinusOne == 0 || key > belowMinusOne) ? key : belowMinusOne;
                }
            }
            if (Long.compareUnsigned(max - min, Integer.MAX_VALUE - 2) > 0) {
                return false;
            }
            for (int i = 0; i < block.size(); i++) {
                keys[i] = keys[i] - min + 1;
            }
            header[ArrayColumn.KIND] = FlatColumn.DIRECT;
            header[ArrayColumn.FIRST_LIST] = max - min + 2;
            header[ArrayColumn.KEYS] = DirectColumn.writeKeys(out, min, leastPositive, greatestNegative, belowMinusOne);
            return true;
        }
    }

    /**
     * Sorted doc values, whose ordinals are the codes of every block. Lucene decompresses up to 64 terms to find one, so
     * the terms are copied where that takes little room.
     */
    static final class Ordinals extends FieldReading {
        private static final int MAX_TERMS = 1 << 30;

        // A copy may take so many bytes for each document, within these limits.
        private static final int COPY_FOR_DOCUMENT = 2;
        private static final int LEAST_COPY = 1 << 17;
        private static final int MOST_COPY = 1 << 23;

        private final SortedSetDocValues values;
        private final long hashesAt;
        private final long termBytes;
        private long termsAt;
        private long startsAt = -1;

        private Ordinals(SortedSetDocValues values, int maxDoc, Output out, BuildHeap heap) throws IOException {
            super(heap, out::checkAborted);
            this.values = values;
            if (values.getValueCount() > MAX_TERMS) {
                throw new PartRefusedException("a segment has " + values.getValueCount() + " terms in one field");
            }
            hashesAt = out.position();
            long bytes = 0;
            TermsEnum terms = values.termsEnum();
            for (BytesRef term = terms.next(); term != null; term = terms.next()) {
                out.putInt(TermHash.shorten(TermHash.of(term)));
                bytes += term.length;
            }
            termBytes = bytes / Math.max(1, values.getValueCount());
            long room = Math.clamp((long) COPY_FOR_DOCUMENT * maxDoc, LEAST_COPY, MOST_COPY);
            if (bytes + Integer.BYTES * values.getValueCount() <= room) {
                copyTerms(out);
            }
        }

        private void copyTerms(Output out) throws IOException {
            int[] starts = heap.ints((int) values.getValueCount() + 1);
            termsAt = out.position();
            for (int ord = 0; ord + 1 < starts.length; ord++) {
                BytesRef term = values.lookupOrd(ord);
                out.putBytes(term.bytes, term.offset, term.length);
                starts[ord + 1] = starts[ord] + term.length;
            }
            startsAt = out.ints(starts, starts.length);
            heap.give((long) Integer.BYTES * starts.length);
        }

        @Override
        void add(int doc, BlockValues block) throws IOException {
            for (int left = values.advanceExact(doc) ? values.docValueCount() : 0; left > 0; left--) {
                block.add(values.nextOrd() + 1);
            }
        }

        @Override
        void encode(BlockValues block, Output out, long[] header) {
            header[ArrayColumn.KIND] = startsAt < 0 ? FlatColumn.ORDINALS : FlatColumn.STORED_TERMS;
            header[ArrayColumn.FIRST_LIST] = values.getValueCount() + 1;
            header[ArrayColumn.TERMS] = termsAt;
            header[ArrayColumn.KEYS] = startsAt;
            header[FlatColumn.HASHES] = hashesAt;
            header[FlatColumn.TERM_BYTES] = termBytes;
        }
    }

    /** The terms of binary doc values, of which each block stores its own. */
    static final class Terms extends FieldReading {
        /** The most heap for a term beside its bytes, while the table of terms grows or is sorted. */
        private static final int TERM_HEAP = 40;

        private static final int SHORT_TERM = 1024;
        private static final long MAX_BYTES = 1 << 30;

        private final PartSource.DocumentTerms values;
        private final ColumnName name;
        private BytesRefHash terms = new BytesRefHash();
        private long bytes;

        private Terms(PartSource.DocumentTerms values, ColumnName name, BuildHeap heap, IORunnable poll) {
            super(heap, poll);
            this.values = values;
            this.name = name;
        }

        @Override
        void startBlock() {
            terms = new BytesRefHash();
            bytes = 0;
        }

        @Override
        void add(int doc, BlockValues block) throws IOException {
            values.forEach(doc, term -> block.add(numberOf(term)));
            block.sortDocument();
        }

        private int numberOf(BytesRef term) throws IOException {
            int number;
            try {
                number = terms.add(term);
            } catch (BytesRefHash.MaxBytesLengthExceededException e) {
                throw new PartRefusedException("[" + name + "] has a term of " + term.length + " bytes");
            }
            if (number < 0) {
                return -1 - number;
            }
            // The pages of the table end early where the next term does not fit: long ones may leave half of each free.
            long taken = term.length > SHORT_TERM ? 2L * term.length : term.length;
            heap.take(TERM_HEAP + taken);
            bytes += taken;
            if (bytes > MAX_BYTES) {
                throw new PartRefusedException("the terms of [" + name + "] take over " + MAX_BYTES + " bytes a block");
            }
            return number;
        }

        @Override
        void encode(BlockValues block, Output out, long[] header) throws IOException {
            int count = terms.size();
            int[] sorted = terms.sort();
            int[] codes = heap.ints(count);
            int[] starts = heap.ints(count + 1);
            BytesRef term = new BytesRef();
            header[ArrayColumn.TERMS] = out.position();
            for (int i = 0; i < count; i++) {
                terms.get(sorted[i], term);
                out.putBytes(term.bytes, term.offset, term.length);
                starts[i + 1] = starts[i] + term.length;
                codes[sorted[i]] = i + 1;
            }
            header[ArrayColumn.KEYS] = out.ints(starts, starts.length);
            header[FlatColumn.HASHES] = out.position();
            for (int i = 0; i < count; i++) {
                out.putInt(TermHash.shorten(TermHash.of(terms.get(sorted[i], term))));
            }
            long[] numbers = block.values();
            for (int i = 0; i < block.size(); i++) {
                numbers[i] = codes[(int) numbers[i]];
            }
            header[ArrayColumn.KIND] = FlatColumn.STORED_TERMS;
            header[ArrayColumn.FIRST_LIST] = count + 1L;
            header[FlatColumn.TERM_BYTES] = starts[count] / count;
        }
    }
}

package dev.rangebox.cells;

import dev.rangebox.selection.Strip;
import dev.rangebox.summary.DistinctHashes;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Meter;
import dev.rangebox.table.CodeColumn;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/**
 * The distinct values of each cell. Where a cell has rows enough, it marks their codes in a bit set and hashes each code
 * once. Otherwise it hashes the value of each row.
 */
final class DistinctCodes extends Tally {
    private static final int MAX_MARKED = 1 << 24;

    /** Hashing a row takes as long as clearing and reading a bit set of so many codes. */
    private static final int CODES_FOR_ROW = 256;

    private final Gathering.Distinct wanted;
    private final boolean marks;
    private final Meter working;
    private final Meter lasting;
    private long[] @Nullable [] marked = new long[0][];
    private @Nullable DistinctHashes[] hashed = new DistinctHashes[0];

    /** It expects about so many rows in a cell. */
    DistinctCodes(Gathering.Distinct wanted, CodeColumn values, int index, double rows, Meter working, Meter lasting) {
        super(wanted.column(), values, index);
        this.wanted = wanted;
        this.marks = marks(values, rows);
        this.working = working;
        this.lasting = lasting;
    }

    static boolean marks(CodeColumn values, double rowsInCell) {
        return values.size() <= Math.min(MAX_MARKED, CODES_FOR_ROW * Math.max(1, rowsInCell));
    }

    @Override
    void grow(int places) {
        marked = Arrays.copyOf(marked, marks ? places : 0);
        hashed = Arrays.copyOf(hashed, marks ? 0 : places);
    }

    @Override
    void add(Strip strip, int sign) throws IOException {
        int[] codes = strip.codes(column, values);
        int[] places = strip.places;
        for (int i = 0; strip.weighted && i < strip.count; i++) {
            places[i] = strip.weights[i] > 0 ? places[i] : 0;
        }
        if (!marks) {
            hashEach(codes, places, strip.count);
            return;
        }
        long[] @Nullable [] bits = marked;
        for (int i = 0, count = strip.count; i < count; i++) {
            long[] own = bits[places[i]];
            if (own == null) {
                own = newBits(places[i]);
            }
            own[codes[i] >>> 6] |= 1L << codes[i];
        }
    }

    private long[] newBits(int place) {
        working.proceed(values.size() / Byte.SIZE + BYTES);
        long[] bits = new long[FixedBitSet.bits2words(values.size())];
        marked[place] = bits;
        return bits;
    }

    private void hashEach(int[] codes, int[] places, int count) throws IOException {
        int[] one = new int[1];
        long[] hash = new long[1];
        for (int i = 0; i < count; i++) {
            if (places[i] == 0) {
                continue;
            }
            DistinctHashes own = hashed[places[i]];
            if (own == null) {
                working.proceed((long) DistinctHashes.bytes(wanted.precision(), 0) + 2 * BYTES);
                own = new DistinctHashes(wanted.precision());
                hashed[places[i]] = own;
            }
            if (codes[i] < values.firstValue() && wanted.missing() != null) {
                own.add(wanted.missing(), working);
            }
            for (int member = values.count(codes[i]) - 1; member >= 0; member--) {
                one[0] = values.member(codes[i], member);
                hash(one, 1, hash);
                own.add(hash[0], working);
            }
        }
    }

    /** Hashes the codes of single values. */
    private void hash(int[] codes, int count, long[] hashes) throws IOException {
        if (values.hasTerms()) {
            values.hashes(codes, count, hashes);
            return;
        }
        for (int i = 0; i < count; i++) {
            hashes[i] = wanted.keyHash().applyAsLong(values.key(codes[i]));
        }
    }

    @Override
    void addTo(Group group, int place) throws IOException {
        DistinctHashes target = group.distinct(index);
        long[] words = marks ? marked[place] : null;
        if (words == null) {
            DistinctHashes own = marks ? null : hashed[place];
            if (own != null) {
                target.addAll(own, lasting);
            }
            return;
        }
        spellOutLists(new FixedBitSet(words, values.size()), target);
        Strip scratch = Strip.ofThread();
        int[] codes = scratch.places;
        int first = values.firstValue();
        int end = values.firstList();
        int count = 0;
        for (int word = first >>> 6; word < words.length; word++) {
            for (long bits = words[word]; bits != 0; bits &= bits - 1) {
                int code = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
                codes[count] = code;
                count += code >= first && code < end ? 1 : 0;
            }
            if (count > Strip.SIZE - Long.SIZE - 1 || word + 1 == words.length) {
                hash(codes, count, scratch.numbers);
                target.addAll(scratch.numbers, count, lasting);
                count = 0;
            }
        }
    }

    /** Marks the members of each marked list, and adds the hash for no value. */
    private void spellOutLists(FixedBitSet bits, DistinctHashes target) throws IOException {
        if (wanted.missing() != null && values.firstValue() > 0 && bits.nextSetBit(0) < values.firstValue()) {
            target.add(wanted.missing(), lasting);
        }
        for (int code = values.firstList(); code < values.size(); code++) {
            for (int member = bits.get(code) ? values.count(code) - 1 : -1; member >= 0; member--) {
                bits.set(values.member(code, member));
            }
        }
    }

    @Override
    void clear(int place) {
        if (!marks) {
            hashed[place] = null;
        } else if (marked[place] != null) {
            Arrays.fill(marked[place], 0);
        }
    }
}

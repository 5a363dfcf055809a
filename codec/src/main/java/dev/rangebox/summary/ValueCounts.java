package dev.rangebox.summary;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.Objects;
import org.apache.lucene.util.NumericUtils;
import org.jspecify.annotations.Nullable;

/**
 * How many numbers fall into each interval of a {@link Gathering.Distribution}. An interval holds the numbers that, less
 * the origin, share their sign, their exponent and the first bits of their fraction. Each exponent in use has a page.
 *
 * <p>Where the ends of the intervals are kept, a few numbers are listed as they are, and each is an interval of its own.
 */
public final class ValueCounts {
    public static final int FRACTION_BITS = 52;
    private static final int MOST_LISTED = 2048;

    /** Takes one interval that holds a number. */
    public interface Visitor {
        /**
         * Without {@link Gathering.Distribution#withEnds}, both numbers are the interval's end that is nearer the origin.
         */
        void accept(double least, double greatest, long count);
    }

    private final Gathering.Distribution shape;
    private final int bits;

    /** The counts, from the page {@link #firstPage} on. */
    private long[] @Nullable [] pages = new long[0][];

    /** The least and the greatest number of each interval of those pages, if they are kept. */
    private double[] @Nullable [] ends = new double[0][];

    private int firstPage;

    /** The numbers themselves, until there are more than {@link #mostListed}. */
    private double[] listed = new double[0];

    private final int mostListed;
    private long total;

    public ValueCounts(Gathering.Distribution shape) {
        this.shape = shape;
        this.bits = shape.bits();
        this.mostListed = shape.withEnds() ? Math.min(MOST_LISTED, Long.BYTES << bits) : 0;
    }

    /** The heap of one page. */
    public static long pageBytes(Gathering.Distribution shape) {
        return ((long) Long.BYTES * (shape.withEnds() ? 3 : 1)) << shape.bits();
    }

    /** Adds so many copies of a number: at least one. */
    public void add(double number, long copies, Meter meter) {
        if (total <= mostListed) {
            if (total + copies <= mostListed) {
                list(number, (int) copies, meter);
                return;
            }
            countListed(meter);
        }
        total += copies;
        count(number, copies, meter);
    }

    private void list(double number, int copies, Meter meter) {
        int end = (int) total + copies;
        if (end > listed.length) {
            int length = Math.min(mostListed, 2 * end);
            meter.proceed((long) Double.BYTES * (length - listed.length));
            listed = Arrays.copyOf(listed, length);
        }
        Arrays.fill(listed, (int) total, end, number);
        total = end;
    }

    /** Moves the listed numbers to the pages, as more are about to come than the list may hold. */
    private void countListed(Meter meter) {
        for (int i = 0; i < total; i++) {
            count(listed[i], 1, meter);
        }
    }

    private void count(double number, long copies, Meter meter) {
        long sortable = NumericUtils.doubleToSortableLong(number - shape.origin());
        int page = (int) (sortable >> FRACTION_BITS) - firstPage;
        long[] counts = page >= 0 && page < pages.length ? pages[page] : null;
        if (counts == null) {
            page = open(page + firstPage, meter);
            counts = Objects.requireNonNull(pages[page]);
        }
        int at = (int) (sortable >>> (FRACTION_BITS - bits)) & (counts.length - 1);
        if (shape.withEnds()) {
            widen(endsOf(page), at, counts[at] == 0, number, number);
        }
        counts[at] += copies;
    }

    private double[] endsOf(int page) {
        return Objects.requireNonNull(ends[page]);
    }

    private static void widen(double[] known, int at, boolean first, double least, double greatest) {
        if (first || least < known[2 * at]) {
            known[2 * at] = least;
        }
        if (first || greatest > known[2 * at + 1]) {
            known[2 * at + 1] = greatest;
        }
    }

    /** Makes sure of a page, and returns its index. */
    private int open(int page, Meter meter) {
        if (pages.length == 0) {
            firstPage = page;
        }
        int before = Math.max(0, firstPage - page);
        int length = Math.max(pages.length + before, page - firstPage + 1);
        if (length > pages.length) {
            meter.proceed(2L * Long.BYTES * (length - pages.length));
            long[][] wider = new long[length][];
            double[][] widerEnds = new double[length][];
            System.arraycopy(pages, 0, wider, before, pages.length);
            System.arraycopy(ends, 0, widerEnds, before, ends.length);
            pages = wider;
            ends = widerEnds;
            firstPage -= before;
        }
        int index = page - firstPage;
        if (pages[index] == null) {
            meter.proceed(pageBytes(shape));
            pages[index] = new long[1 << bits];
            ends[index] = new double[shape.withEnds() ? 2 << bits : 0];
        }
        return index;
    }

    /** Adds the numbers of another of the same shape. */
    public void addAll(ValueCounts other, Meter meter) {
        if (other.total <= mostListed) {
            for (int i = 0; i < other.total; i++) {
                add(other.listed[i], 1, meter);
            }
            return;
        }
        if (total <= mostListed) {
            countListed(meter);
        }
        total += other.total;
        for (int theirs = 0; theirs < other.pages.length; theirs++) {
            long[] more = other.pages[theirs];
            if (more == null) {
                continue;
            }
            int own = open(theirs + other.firstPage, meter);
            long[] counts = Objects.requireNonNull(pages[own]);
            for (int at = 0; shape.withEnds() && at < more.length; at++) {
                if (more[at] > 0) {
                    double[] known = other.endsOf(theirs);
                    widen(endsOf(own), at, counts[at] == 0, known[2 * at], known[2 * at + 1]);
                }
            }
            for (int at = 0; at < more.length; at++) {
                counts[at] += more[at];
            }
        }
    }

    /**
     * Adds the counts of whole pages of intervals, whose ends are not kept.
     *
     * @param first the top bits that the positive numbers of the first interval share
     */
    public void addPages(long first, int[] more, int offset, int length, Meter meter) {
        for (int start = 0; start < length; start += 1 << bits) {
            int from = offset + start;
            int sum = 0;
            for (int at = 0; at < 1 << bits; at++) {
                sum += more[from + at];
            }
            if (sum > 0) {
                int page = open((int) ((first + start) >> bits), meter);
                long[] counts = Objects.requireNonNull(pages[page]);
                for (int at = 0; at < counts.length; at++) {
                    counts[at] += more[from + at];
                }
                total += sum;
            }
        }
    }

    public boolean isEmpty() {
        return total == 0;
    }

    /** How many numbers there are. */
    public long total() {
        return total;
    }

    /** The least and the greatest exponent of the numbers that are above zero, or none. The origin must be zero. */
    public int[] positiveExponents() {
        IntSummaryStatistics exponents = new IntSummaryStatistics();
        if (shape.withEnds()) {
            forEach((least, greatest, count) -> {
                if (greatest > 0) {
                    exponents.accept(Math.getExponent(greatest));
                }
            });
        } else {
            // Page zero has zero itself, and nothing else that shows without the ends.
            for (int page = Math.max(0, 1 - firstPage); page < pages.length; page++) {
                if (pages[page] != null && !isClear(pages[page])) {
                    exponents.accept(page + firstPage - Double.MAX_EXPONENT);
                }
            }
        }
        return exponents.getCount() == 0 ? new int[0] : new int[] {exponents.getMin(), exponents.getMax()};
    }

    private static boolean isClear(long[] counts) {
        for (long count : counts) {
            if (count != 0) {
                return false;
            }
        }
        return true;
    }

    /** Forgets the numbers, and keeps the pages. */
    public void clear() {
        total = 0;
        for (long[] counts : pages) {
            if (counts != null) {
                Arrays.fill(counts, 0);
            }
        }
    }

    /** The least number that {@link #forEach} gives for its last interval, which must be above the origin. */
    public double lastInterval() {
        if (total <= mostListed) {
            return Arrays.stream(listed, 0, (int) total).max().orElseThrow();
        }
        for (int page = pages.length - 1; page >= 0; page--) {
            long[] counts = pages[page];
            for (int at = counts == null ? -1 : counts.length - 1; counts != null && at >= 0; at--) {
                if (counts[at] > 0) {
                    return shape.withEnds() ? endsOf(page)[2 * at] : innerEnd(page, at);
                }
            }
        }
        throw new IllegalStateException("there is no number");
    }

    private double innerEnd(int page, int at) {
        int dropped = FRACTION_BITS - bits;
        long first = (long) (page + firstPage) << FRACTION_BITS | (long) at << dropped;
        return NumericUtils.sortableLongToDouble(first < 0 ? first | ((1L << dropped) - 1) : first) + shape.origin();
    }

    /** Visits the intervals that hold a number, from the least. */
    public void forEach(Visitor visitor) {
        if (total <= mostListed) {
            double[] sorted = Arrays.copyOf(listed, (int) total);
            Arrays.sort(sorted);
            for (double number : sorted) {
                visitor.accept(number, number, 1);
            }
            return;
        }
        for (int page = 0; page < pages.length; page++) {
            long[] counts = pages[page];
            for (int at = 0; counts != null && at < counts.length; at++) {
                if (counts[at] > 0 && shape.withEnds()) {
                    visitor.accept(endsOf(page)[2 * at], endsOf(page)[2 * at + 1], counts[at]);
                } else if (counts[at] > 0) {
                    double end = innerEnd(page, at);
                    visitor.accept(end, end, counts[at]);
                }
            }
        }
    }
}

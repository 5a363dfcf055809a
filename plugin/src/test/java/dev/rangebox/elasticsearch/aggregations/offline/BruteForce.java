package dev.rangebox.elasticsearch.aggregations.offline;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.rangebox.offline.Answer;
import dev.rangebox.offline.Side;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Checks answers against the definitions, in exact decimal arithmetic. */
final class BruteForce {
    record Point(Answer.Doc doc, List<BigDecimal> values, boolean left, boolean right) {}

    private final List<Point> points;
    private final int axes;
    private final Map<Answer.Doc, Point> byDoc = new HashMap<>();

    BruteForce(List<Point> points, int axes) {
        this.points = points;
        this.axes = axes;
        points.forEach(point -> byDoc.put(point.doc(), point));
    }

    /** Compares on one axis, the other way round from {@code firstReversed} on. */
    private static int compare(Point a, Point b, int axis, int firstReversed) {
        return a.values().get(axis).compareTo(b.values().get(axis)) * (axis < firstReversed ? 1 : -1);
    }

    private boolean atMost(Point a, Point b, int firstReversed) {
        for (int axis = 0; axis < axes; axis++) {
            if (compare(a, b, axis, firstReversed) > 0) {
                return false;
            }
        }
        return true;
    }

    private Comparator<Point> listOrder(int firstReversed) {
        Comparator<Point> byValues = (a, b) -> IntStream.range(0, axes)
                .map(axis -> compare(a, b, axis, firstReversed))
                .filter(order -> order != 0)
                .findFirst()
                .orElse(0);
        return byValues.thenComparing(Point::right)
                .thenComparing(Point::left)
                .thenComparing(point -> point.doc().index())
                .thenComparing(point -> point.doc().id());
    }

    void checkSkyline(Answer answer, int firstMax, int size) {
        List<Point> skyline = points.stream()
                .filter(p -> points.stream().noneMatch(q -> atMost(q, p, firstMax) && !atMost(p, q, firstMax)))
                .sorted(listOrder(firstMax))
                .toList();
        assertEquals(skyline.size(), answer.total());
        assertTrue(answer.exact());
        assertEquals(skyline.stream().limit(size).map(p -> List.of(p.doc())).toList(), docs(answer));
        for (Answer.Entry entry : answer.entries()) {
            List<BigDecimal> expected = byDoc.get(entry.docs().getFirst()).values();
            for (int axis = 0; axis < axes; axis++) {
                assertEquals(
                        0,
                        expected.get(axis)
                                .compareTo(exact(entry.values().get(axis).number())));
            }
        }
    }

    /** Enclosure is dominance with the second half of the axes reversed. */
    void checkPairs(Answer answer, int firstReversed, int size, long maxPairs) {
        List<List<Answer.Doc>> pairs = pairs((a, b) -> atMost(a, b, firstReversed)).stream()
                .map(pair -> List.of(pair.getFirst().doc(), pair.getLast().doc()))
                .toList();
        assertEquals(Math.min(pairs.size(), maxPairs), answer.total());
        assertEquals(pairs.size() <= maxPairs, answer.exact());
        if (answer.exact()) {
            assertEquals(pairs.stream().limit(size).toList(), docs(answer));
        } else {
            assertEquals(
                    Math.min(size, maxPairs), docs(answer).stream().distinct().count());
            assertTrue(pairs.containsAll(docs(answer)));
        }
    }

    void checkUnpaired(Answer answer, int firstReversed, int size, Side side) {
        Set<Answer.Doc> paired = pairs((a, b) -> atMost(a, b, firstReversed)).stream()
                .map(pair -> (side == Side.LEFT ? pair.getFirst() : pair.getLast()).doc())
                .collect(Collectors.toSet());
        List<List<Answer.Doc>> alone = points.stream()
                .filter(point -> (side == Side.LEFT ? point.left() : point.right()) && !paired.contains(point.doc()))
                .sorted(listOrder(axes))
                .map(point -> List.of(point.doc()))
                .toList();
        assertEquals(alone.size(), answer.total());
        assertTrue(answer.exact() && answer.unpaired());
        assertEquals(alone.stream().limit(size).toList(), docs(answer));
    }

    private List<List<Point>> pairs(BiPredicate<Point, Point> related) {
        List<Point> sorted = points.stream().sorted(listOrder(axes)).toList();
        List<List<Point>> pairs = new ArrayList<>();
        for (Point a : sorted) {
            for (Point b : sorted) {
                if (a.left() && b.right() && !a.doc().equals(b.doc()) && related.test(a, b)) {
                    pairs.add(List.of(a, b));
                }
            }
        }
        return pairs;
    }

    void checkClosestPair(Answer answer) {
        BigDecimal least = pairs((a, b) -> true).stream()
                .map(pair -> distance(pair.getFirst(), pair.getLast()))
                .min(Comparator.naturalOrder())
                .orElse(null);
        if (least == null) {
            assertNull(answer.distance());
            return;
        }
        Answer.Entry pair = answer.entries().getFirst();
        assertDistance(least, answer.distance());
        assertDistance(checkedLength(pair), answer.distance());
        assertTrue(byDoc.get(pair.docs().getFirst()).left()
                && byDoc.get(pair.docs().getLast()).right());
    }

    /** Every minimum spanning tree has the same lengths, so Prim's will do. */
    void checkSpanningTree(Answer answer, int size) {
        List<BigDecimal> lengths = new ArrayList<>();
        Map<Point, BigDecimal> outside = new HashMap<>();
        points.stream().skip(1).forEach(point -> outside.put(point, distance(point, points.getFirst())));
        while (!outside.isEmpty()) {
            Point next = outside.entrySet().stream()
                    .min(Map.Entry.comparingByValue())
                    .orElseThrow()
                    .getKey();
            lengths.add(outside.remove(next));
            outside.replaceAll((point, known) -> known.min(distance(point, next)));
        }
        lengths.sort(Comparator.reverseOrder());
        assertEquals(lengths.size(), answer.total());
        assertDistance(lengths.stream().reduce(BigDecimal.ZERO, BigDecimal::add), answer.weight());
        assertEquals(Math.min(size, lengths.size()), answer.entries().size());
        Map<Answer.Doc, Integer> component = new HashMap<>();
        points.forEach(point -> component.put(point.doc(), component.size()));
        for (int i = 0; i < answer.entries().size(); i++) {
            Answer.Entry edge = answer.entries().get(i);
            assertDistance(lengths.get(i), edge.values().getFirst().number());
            assertDistance(checkedLength(edge), edge.values().getFirst().number());
            int from = component.get(edge.docs().getFirst());
            int to = component.get(edge.docs().getLast());
            assertTrue("the edges form a cycle", from != to);
            component.replaceAll((doc, old) -> old == from ? to : old);
        }
    }

    private BigDecimal checkedLength(Answer.Entry edge) {
        assertEquals(2, edge.docs().stream().distinct().count());
        return distance(byDoc.get(edge.docs().getFirst()), byDoc.get(edge.docs().getLast()));
    }

    private BigDecimal distance(Point a, Point b) {
        BigDecimal distance = BigDecimal.ZERO;
        for (int axis = 0; axis < axes; axis++) {
            distance = distance.max(
                    a.values().get(axis).subtract(b.values().get(axis)).abs());
        }
        return distance;
    }

    /** Only a double may be rounded. */
    private static void assertDistance(BigDecimal expected, Number actual) {
        if (actual instanceof Double rounded) {
            assertEquals(expected.doubleValue(), rounded, 1e-9 * (1 + rounded));
        } else {
            assertEquals(expected + " against " + actual, 0, expected.compareTo(exact(actual)));
        }
    }

    private static BigDecimal exact(Number number) {
        return number instanceof Double || number instanceof Float
                ? new BigDecimal(number.doubleValue())
                : new BigDecimal(number.toString());
    }

    private static List<List<Answer.Doc>> docs(Answer answer) {
        return answer.entries().stream().map(Answer.Entry::docs).toList();
    }
}

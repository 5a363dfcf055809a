package dev.rangebox.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Closest pairs and spanning trees against brute force in exact arithmetic, ties included. */
class DistanceTest {
    private static final int SAMPLES = 100;
    private static final Comparator<Link> BY_ROWS =
            Comparator.comparingInt(Link::left).thenComparingInt(Link::right);
    private static final Comparator<Link> SHORTEST =
            Comparator.comparing(Link::distance).thenComparing(BY_ROWS);

    private record Link(int left, int right, BigDecimal distance) {
        static Link of(Edge edge) {
            return new Link(edge.left(), edge.right(), Sample.exact(edge.distance())).normalized();
        }

        Link normalized() {
            return new Link(left, right, distance.stripTrailingZeros());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 8})
    void closestPairMatchesBruteForce(int dimensions) {
        for (int seed = 0; seed < SAMPLES; seed++) {
            Sample sample = new Sample(seed * 8L + dimensions, 250, dimensions);
            Optional<Link> expected = IntStream.range(0, sample.size)
                    .filter(sample.left)
                    .boxed()
                    .flatMap(a -> IntStream.range(0, sample.size)
                            .filter(b -> b != a && sample.right.test(b))
                            .mapToObj(b -> new Link(a, b, sample.distance(a, b))))
                    .min(SHORTEST)
                    .map(Link::normalized);
            for (Method method : Method.values()) {
                Optional<Edge> found = sample.batch(method).closestPair(sample.points, sample.left, sample.right);
                assertEquals(expected, found.map(Link::of), method + ", " + sample);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 8})
    void spanningTreeMatchesPrim(int dimensions) {
        for (int seed = 0; seed < SAMPLES; seed++) {
            Sample sample = new Sample(-seed * 8L - dimensions, 250, dimensions);
            List<Link> expected = prim(sample);
            BigDecimal weight = expected.stream().map(Link::distance).reduce(BigDecimal.ZERO, BigDecimal::add);
            for (Method method : Method.values()) {
                SpanningTree tree = sample.batch(method).spanningTree(sample.points);
                List<Link> found = IntStream.range(0, tree.size())
                        .mapToObj(tree::edge)
                        .map(Link::of)
                        .toList();
                assertEquals(expected, found, method + ", " + sample);
                if (tree.weight() instanceof Double sum) {
                    assertEquals(weight.doubleValue(), sum, Math.min(1e300, sum * 1e-14), sample.toString());
                } else {
                    assertEquals(
                            weight.toBigIntegerExact().toString(), tree.weight().toString(), sample.toString());
                }
            }
        }
    }

    private static List<Link> prim(Sample sample) {
        List<Link> edges = new ArrayList<>();
        Link[] nearest = new Link[sample.size];
        boolean[] outside = new boolean[sample.size];
        Arrays.fill(outside, true);
        int added = 0;
        while (edges.size() < sample.size - 1) {
            outside[added] = false;
            int next = -1;
            for (int row = 0; row < sample.size; row++) {
                if (outside[row]) {
                    Link link = new Link(Math.min(row, added), Math.max(row, added), sample.distance(row, added));
                    if (nearest[row] == null || SHORTEST.compare(link, nearest[row]) < 0) {
                        nearest[row] = link;
                    }
                    if (next < 0 || SHORTEST.compare(nearest[row], nearest[next]) < 0) {
                        next = row;
                    }
                }
            }
            edges.add(nearest[next].normalized());
            added = next;
        }
        edges.sort(Comparator.comparing(Link::distance).reversed().thenComparing(BY_ROWS));
        return edges;
    }
}

package dev.rangebox.benchmarks.workload;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BoxFitterTest {
    private static final int POINTS = 20_000;

    @ParameterizedTest
    @EnumSource(Shape.class)
    void boxesHoldTheWantedHitsDespiteClustersAndTies(Shape shape) throws IOException {
        long[][] columns = DataSet.CLUSTERED.columns(POINTS, null);
        Arrays.setAll(columns[2], doc -> columns[2][doc] >> 26);
        BoxFitter fitter = new BoxFitter(columns);
        for (int wanted : List.of(10, 2000)) {
            for (Question box : fitter.fit(3, shape, wanted, 12)) {
                int[] hits = IntStream.range(0, POINTS)
                        .filter(doc -> IntStream.range(0, 3).allMatch(axis -> inside(box, axis, columns[axis][doc])))
                        .toArray();
                assertEquals(hits.length, box.hits());
                assertEquals(0, Math.log((double) hits.length / wanted), Math.log(BoxFitter.TOLERANCE) + 1e-9);

                long top = IntStream.of(hits)
                        .filter(Layout.TWENTY::isLive)
                        .boxed()
                        .sorted(Comparator.comparingLong(doc -> box.descending() ? -columns[2][doc] : columns[2][doc]))
                        .limit(Work.PAGE)
                        .reduce(0L, Work::addToList, Long::sum);
                assertEquals(top, box.answer(Layout.TWENTY, Work.TOP));
            }
        }
    }

    @Test
    void theNarrowAxisOfASlabRotates() throws IOException {
        long[][] columns = DataSet.UNIFORM.columns(POINTS, null);
        List<Question> boxes = new BoxFitter(columns).fit(4, Shape.SLAB, 10, 8);
        for (int i = 0; i < boxes.size(); i++) {
            for (int axis = 0; axis < 4; axis++) {
                double side = (boxes.get(i).max()[axis] - boxes.get(i).min()[axis]) / (double) (1 << 30);
                assertTrue(axis == i % 4 ? side < 0.02 : side > 0.2, "box " + i + ", axis " + axis + ": " + side);
            }
        }
    }

    private static boolean inside(Question box, int axis, long key) {
        return box.min()[axis] <= key && key <= box.max()[axis];
    }
}

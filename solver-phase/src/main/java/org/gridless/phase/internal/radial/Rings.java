package org.gridless.phase.internal.radial;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.phase.internal.panel.Grid;

/** Points by their distance from the center: ring r has the points {@code order[starts[r]]} to before the next. */
record Rings(double[] radii, int[] starts, int[] order) {
    /** The rings of the points whose distances are wanted. Distances that differ by rounding alone share a ring. */
    static Rings of(double[] distances, DoublePredicate wanted) {
        if (!Arrays.stream(distances).allMatch(Double::isFinite)) {
            throw new InputException("evaluate", "a point must be finite");
        }
        int[] order = IntStream.range(0, distances.length)
                .filter(p -> wanted.test(distances[p]))
                .boxed()
                .sorted(Comparator.comparingDouble(p -> distances[p]))
                .mapToInt(Integer::intValue)
                .toArray();
        int[] starts = new int[order.length + 1];
        int count = 0;
        for (int j = 0; j < order.length; j++) {
            if (count == 0 || distances[order[j]] > distances[order[starts[count - 1]]] * (1 + 4 * Grid.EPSILON)) {
                starts[count++] = j;
            }
        }
        starts[count] = order.length;
        return new Rings(
                IntStream.range(0, count)
                        .mapToDouble(r -> distances[order[starts[r]]])
                        .toArray(),
                starts,
                order);
    }
}

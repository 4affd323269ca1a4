package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses the cells to refine: the fewest that hold a share of the error (Dörfler, 1996). */
final class BulkMarking {
    /** They hold at least and at most these shares of the error; the last one if refinement has stalled. */
    private static final double LEAST = 0.6;

    private static final double MOST = 0.78;
    private static final double STALLED = 0.97;

    /** Between those, they hold this multiple of the error that has to go. */
    private static final double MARGIN = 1.5;

    /** In the plane, where cells are cheap, so is every cell that by itself takes this share of the tolerance. */
    private static final double ALONE = 0.3;

    private BulkMarking() {}

    /**
     * The cells, the worst first.
     *
     * @param marks each cell's share of the error, over the tolerance
     * @param excess the error of the worst result, over the tolerance
     */
    static List<Integer> choose(double[] marks, double excess, boolean stalled, int dimension) {
        double share = stalled ? STALLED : Math.max(LEAST, Math.min(MOST, MARGIN * (1 - 1 / excess)));
        double left = share * Arrays.stream(marks).sum();
        List<Integer> chosen = new ArrayList<>();
        for (int cell : IntStream.range(0, marks.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -marks[k]))
                .toList()) {
            if (left < 0 && !(dimension == 2 && marks[cell] > ALONE)) {
                break;
            }
            chosen.add(cell);
            left -= marks[cell];
        }
        return chosen;
    }
}

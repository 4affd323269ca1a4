package org.gridless.integral.internal.curve;

import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.integral.internal.engine.Accuracy;
import org.gridless.numerics.geometry.Arc;
import org.gridless.numerics.linalg.Vectors;

/** Makes the arcs of a combined region meet to rounding: they are cut only to about 1e-9 of its size. */
final class Outlines {
    /** Ends this close, against the size, belong to one corner. */
    private static final double SAME_CORNER = 1e-7;

    /** The step of the differences that give the tangents, and the least sine of an angle that is no tangency. */
    private static final double STEP = 1e-6;

    private static final double LEAST_SINE = 1e-3;

    private Outlines() {}

    /** The arcs, each lengthened or shortened to its crossings with its neighbors by Newton's method. */
    static List<Arc> closed(List<Arc> arcs, double size, Run run) {
        double[] ends =
                IntStream.range(0, 2 * arcs.size()).mapToDouble(k -> k % 2).toArray();
        double[][] points = IntStream.range(0, ends.length)
                .mapToObj(k -> arcs.get(k / 2).at(ends[k]))
                .toArray(double[][]::new);
        double worst = 0;
        for (int a = 0; a < ends.length; a++) {
            double rounding = 16 * Math.ulp(size + Math.hypot(points[a][0], points[a][1]));
            for (int b = 0; b < a; b++) {
                double gap = Math.hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]);
                if (gap > rounding && gap < SAME_CORNER * size) {
                    step(arcs, ends, a, b);
                    step(arcs, ends, a, b);
                    gap = Vectors.norm(difference(
                            arcs.get(a / 2).at(ends[a]), arcs.get(b / 2).at(ends[b])));
                    worst = Math.max(worst, gap > rounding ? gap : 0);
                }
            }
        }
        if (worst > 0) {
            run.warn("the arcs of the boundary meet only to " + Accuracy.show(worst / size)
                    + " of its size, which the error estimate leaves out");
        }
        return IntStream.range(0, arcs.size())
                .<Arc>mapToObj(k -> t -> arcs.get(k).at(ends[2 * k] * (1 - t) + ends[2 * k + 1] * t))
                .toList();
    }

    /** Where two arcs are tangent, the first alone slides toward the end of the second. */
    private static void step(List<Arc> arcs, double[] ends, int a, int b) {
        double[] first = tangent(arcs.get(a / 2), a % 2);
        double[] second = tangent(arcs.get(b / 2), b % 2);
        double[] gap = difference(arcs.get(b / 2).at(ends[b]), arcs.get(a / 2).at(ends[a]));
        double cross = first[0] * second[1] - first[1] * second[0];
        if (Math.abs(cross) > LEAST_SINE * Vectors.norm(first) * Vectors.norm(second)) {
            ends[a] += (gap[0] * second[1] - gap[1] * second[0]) / cross;
            ends[b] += (gap[0] * first[1] - gap[1] * first[0]) / cross;
        } else {
            ends[a] += Vectors.dot(gap, first) / Vectors.dot(first, first);
        }
    }

    private static double[] tangent(Arc arc, int end) {
        double from = end * (1 - STEP);
        return Vectors.times(1 / STEP, difference(arc.at(from + STEP), arc.at(from)));
    }

    private static double[] difference(double[] a, double[] b) {
        return new double[] {a[0] - b[0], a[1] - b[1]};
    }
}

package org.gridless.integral.internal.curve;

import java.util.List;
import java.util.stream.IntStream;
import org.gridless.integral.internal.model.Layout;
import org.gridless.numerics.quadrature.Lagrange;

/** A range of a segment's parameter, which carries one polynomial of each unknown. */
record CurvePanel(Segment segment, double from, double to) {
    /** The Gauss points of a panel. */
    static final int N = 16;

    static final Lagrange GAUSS = new Lagrange(N);

    /** The Legendre polynomials at each Gauss point. */
    static final double[][] LEGENDRE = IntStream.range(0, N)
            .mapToObj(j -> Lagrange.legendre(2 * GAUSS.node(j) - 1, N))
            .toArray(double[][]::new);

    double width() {
        return to - from;
    }

    /** The segment's parameter at a share of the way along. */
    double at(double share) {
        return from + width() * share;
    }

    List<CurvePanel> halves() {
        return List.of(new CurvePanel(segment, from, at(0.5)), new CurvePanel(segment, at(0.5), to));
    }

    /** Writes the coordinates of a point and then, on a boundary, its normal, to some variables from a first one on. */
    static void write(Segment segment, double s, Layout layout, int first, double[][] inputs, int index) {
        double[] vector = new double[2];
        for (int axis = 0; axis < layout.axes(); axis++) {
            if (axis == 0) {
                segment.point(s, vector);
            } else if (axis == 2) {
                segment.normal(s, vector);
            }
            inputs[first + axis][index] = vector[axis % 2];
        }
    }
}

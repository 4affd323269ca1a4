package org.gridless.integral.internal.line;

import java.util.Arrays;
import java.util.Collection;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.quadrature.Lagrange;

/**
 * Panels of an interval, each with 16 Gauss points. Immutable.
 *
 * @param edges increasing
 */
public record Mesh(double[] edges) {
    /** The number of points in a panel. */
    public static final int N = 16;

    static final Lagrange GAUSS = new Lagrange(N);

    /** The mesh with these edges, in any order. */
    public static Mesh of(Collection<Double> edges) {
        return new Mesh(edges.stream()
                .mapToDouble(edge -> edge + 0.0)
                .sorted()
                .distinct()
                .toArray());
    }

    /** The narrowest panel at a place whose points still differ by several units of rounding. */
    static double narrowest(double place, double length) {
        return Math.max(2e-13 * Math.abs(place), 1e-30 * length);
    }

    public int panels() {
        return edges.length - 1;
    }

    double left(int panel) {
        return edges[panel];
    }

    double right(int panel) {
        return edges[panel + 1];
    }

    double width(int panel) {
        return edges[panel + 1] - edges[panel];
    }

    /** The panel that holds a point; the left one at an edge, and the nearest outside. */
    int panelOf(double x) {
        int place = Arrays.binarySearch(edges, x);
        return Math.max(0, Math.min(panels() - 1, place >= 0 ? place - 1 : -place - 2));
    }

    /** The Gauss points of the panels from one on. */
    public Points nodes(int firstPanel) {
        double[] x = new double[N * (panels() - firstPanel)];
        Arrays.setAll(x, k -> left(firstPanel + k / N) + width(firstPanel + k / N) * GAUSS.node(k % N));
        return Points.of(x);
    }

    /** The piecewise polynomial with these values at the Gauss points. */
    double interpolate(double[] values, double x) {
        int p = panelOf(x);
        return GAUSS.interpolate(values, N * p, Math.max(0, Math.min(1, (x - left(p)) / width(p))));
    }

    /** The integral over a panel of that polynomial. */
    double integral(double[] values, int panel) {
        double sum = 0;
        for (int j = 0; j < N; j++) {
            sum += GAUSS.weight(j) * values[N * panel + j];
        }
        return sum * width(panel);
    }

    /** The tail that some values on a panel have from their own rounding and that of the nodes. */
    double tailRounding(double[] values, int panel, double rounding) {
        double variation = 0;
        for (int k = N * panel + 1; k < N * panel + N; k++) {
            variation += Math.abs(values[k] - values[k - 1]);
        }
        double place = Math.max(-left(panel), right(panel)) / width(panel);
        return rounding
                + Rounding.UNIT
                        * (40 * Vectors.largest(values, N * panel, N * panel + N)
                                + Math.min(1e10, 8 * place) * variation);
    }

    /** The point that lies a share of a panel inside one of its edges, and some units of rounding at least. */
    double inside(int panel, int side, double share) {
        double edge = edges[panel + side];
        return edge + (1 - 2 * side) * Math.max(share * width(panel), 16 * Math.ulp(edge));
    }

    /** The same panels, and one more up to an edge. */
    Mesh extended(double edge) {
        double[] more = Arrays.copyOf(edges, edges.length + 1);
        more[edges.length] = edge;
        return new Mesh(more);
    }
}

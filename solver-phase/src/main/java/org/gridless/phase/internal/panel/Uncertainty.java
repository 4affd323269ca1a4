package org.gridless.phase.internal.panel;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.Complex;

/**
 * The error of a trajectory, from its difference to the one on perturbed panels. Both error and size are envelopes: sums over
 * the columns, which do not vanish at a zero of the solution.
 *
 * @param error the largest absolute error
 * @param size the largest size of the solution; not finite if it overflows
 * @param worst where the solution is largest, or first overflows
 */
public record Uncertainty(double error, double size, double worst) {
    /** The error over the size; 0 for a solution that is exactly 0. */
    public double relative() {
        return error == 0 ? 0 : error / size;
    }

    /**
     * Measures the first entries of the state.
     *
     * @param offset how many of the trajectory's first panels the perturbed one lacks
     * @param points where to measure; empty for the edges of all panels
     */
    public static Uncertainty of(Trajectory path, Trajectory perturbed, int offset, int entries, double[] points) {
        List<Panel> panels = path.panels();
        int n = panels.get(0).n;
        Panel.Point point = new Panel.Point(n);
        double[] errors = new double[entries];
        double[] sizes = new double[entries];
        double error = 0;
        double size = 0;
        double worst = panels.get(0).from;
        for (int m = 0; m < (points.length > 0 ? points.length : 2 * panels.size()) && Double.isFinite(size); m++) {
            int p = points.length > 0 ? Panel.find(panels, points[m]) : m / 2;
            Panel panel = panels.get(p);
            double t = points.length > 0 ? points[m] : m % 2 == 0 ? panel.from : panel.to;
            panel.evaluate(t, path.anchor(p), point);
            Arrays.fill(errors, 0);
            Arrays.fill(sizes, 0);
            for (int j = 0; j < n; j++) {
                Complex coefficient = path.coefficient(p, j);
                double log = path.log(p, j) + point.re[j];
                double amplitude = grown(coefficient, log);
                double change = 0;
                if (p >= offset && p - offset < perturbed.panels().size()) {
                    double otherLog = perturbed.log(p - offset, j) + point.re[j];
                    double top = Math.max(log, otherLog);
                    change = grown(
                            coefficient
                                    .times(Math.exp(log - top))
                                    .minus(perturbed.coefficient(p - offset, j).times(Math.exp(otherLog - top))),
                            top);
                }
                double way = (panel.isAnchoredRight(j, path.anchor(p)) ? panel.to - t : t - panel.from)
                        / (panel.to - panel.from);
                for (int i = 0; i < entries; i++) {
                    double reach = panel.scale[i] * panel.zSize[i * n + j];
                    if (reach > 0) {
                        sizes[i] += reach * amplitude;
                        errors[i] += reach
                                        * (change
                                                + amplitude
                                                        * (Math.abs(way) * panel.phaseError[j]
                                                                + panel.grid.k * Grid.EPSILON))
                                + panel.scale[i] * panel.zError[i * n + j] * amplitude;
                    }
                }
            }
            for (int i = 0; i < entries; i++) {
                error = Math.max(error, errors[i]);
                if (!(sizes[i] <= size) && Double.isFinite(size)) {
                    size = sizes[i];
                    worst = t;
                }
            }
        }
        return new Uncertainty(error, size, worst);
    }

    private static double grown(Complex coefficient, double log) {
        double size = Math.abs(coefficient.re()) + Math.abs(coefficient.im());
        if (size > 1e-150 && size < 1e150) {
            size = Math.sqrt(coefficient.re() * coefficient.re() + coefficient.im() * coefficient.im());
        }
        return size == 0 ? 0 : Math.abs(log) < 600 ? size * Math.exp(log) : Math.exp(log + Math.log(size));
    }
}

package org.gridless.phase.internal.panel;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.Complex;
import org.gridless.api.field.Field;

/**
 * One solution on consecutive panels: on each, a coefficient for every column, times the exponential of a separate
 * logarithm. Immutable once it has left the class that fills it.
 */
public final class Trajectory {
    private final List<Panel> panels;
    private final int n;
    private final Panel.Anchor[] anchors;
    private final double[] re;
    private final double[] im;
    private final double[] logs;

    /** The phases φ of the sources, whose unknowns exp(iφ) are set anew on each panel. */
    public interface Sources {
        Sources NONE = List::of;

        /** One function for each source. */
        List<Field> phases();

        /** The unknown of a source at an edge, seen from inside; with a seed other than 0, perturbed by its rounding. */
        default Complex at(int source, double edge, double other, int seed) {
            double inside = Grid.inward(edge, other);
            Complex near = phases().get(source).at(inside);
            // Far from 0, a fast phase changes visibly within that one ulp.
            Complex phase = near.plus(near.minus(phases().get(source).at(inside + (inside - edge))));
            Complex moved = seed == 0
                    ? phase
                    : phase.plus(Panel.direction(seed, -1 - source).times(2 * Grid.EPSILON * phase.abs()));
            return Complex.cis(moved.re()).times(Math.exp(-moved.im()));
        }
    }

    /** A state times exp(log). */
    public record Scaled(Mat state, double log) {}

    Trajectory(List<Panel> panels) {
        this.panels = panels;
        n = panels.get(0).n;
        anchors = new Panel.Anchor[panels.size()];
        Arrays.fill(anchors, Panel.Anchor.LARGER);
        re = new double[n * panels.size()];
        im = new double[re.length];
        logs = new double[re.length];
    }

    /** The solution without sources that has a state at a point. */
    public static Trajectory march(List<Panel> panels, double at, Mat state) {
        return march(panels, at, state, Sources.NONE, false);
    }

    /** Marches outward from a state at a point. Growth goes into the logarithms, so nothing overflows on the way. */
    public static Trajectory march(List<Panel> panels, double at, Mat state, Sources sources, boolean perturbed) {
        Trajectory path = new Trajectory(panels);
        Panel.Point point = new Panel.Point(path.n);
        Mat full = new Mat(path.n, 1);
        full.put(0, 0, state);
        int home = Panel.find(panels, at);
        for (int direction = 1; direction >= -1; direction -= 2) {
            Scaled current = new Scaled(full, 0);
            double entry = at;
            for (int p = home; p >= 0 && p < panels.size(); p += direction) {
                Panel panel = panels.get(p);
                double exit = direction > 0 ? panel.to : panel.from;
                if (entry == exit) {
                    continue;
                }
                if (!sources.phases().isEmpty()) {
                    current = new Scaled(current.state().times(Math.exp(current.log())), 0);
                    for (int s = 0, first = path.n - sources.phases().size(); first + s < path.n; s++) {
                        current.state().set(first + s, 0, sources.at(s, entry, exit, perturbed ? p + 1 : 0));
                    }
                }
                path.enter(p, entry, direction > 0 ? Panel.Anchor.LEFT : Panel.Anchor.RIGHT, current, point);
                current = path.scaled(p, exit, point);
                entry = exit;
            }
        }
        return path;
    }

    private void enter(int p, double t, Panel.Anchor anchor, Scaled start, Panel.Point point) {
        Panel panel = panels.get(p);
        anchors[p] = anchor;
        panel.evaluate(t, anchor, point);
        Mat coefficients = start.state().scaleRows(panel.scale, true);
        point.z.eliminate(coefficients);
        for (int j = 0; j < n; j++) {
            Complex value = coefficients.get(j, 0);
            set(p, j, point.im[j] == 0 ? value : value.times(Complex.cis(-point.im[j])));
            logs[p * n + j] = start.log() - point.re[j];
        }
    }

    void set(int panel, int column, Complex coefficient) {
        re[panel * n + column] = coefficient.re();
        im[panel * n + column] = coefficient.im();
    }

    public List<Panel> panels() {
        return panels;
    }

    public Panel.Anchor anchor(int panel) {
        return anchors[panel];
    }

    /** The coefficient of a column, without its {@link #log}. */
    public Complex coefficient(int panel, int column) {
        return new Complex(re[panel * n + column], im[panel * n + column]);
    }

    public double log(int panel, int column) {
        return logs[panel * n + column];
    }

    /** The state at a point of a panel, with entries of moderate size. */
    public Scaled scaled(int p, double t, Panel.Point point) {
        Panel panel = panels.get(p);
        panel.evaluate(t, anchors[p], point);
        double top = Double.NEGATIVE_INFINITY;
        for (int j = 0; j < n; j++) {
            if (re[p * n + j] != 0 || im[p * n + j] != 0) {
                top = Math.max(top, logs[p * n + j] + point.re[j]);
            }
        }
        Mat state = new Mat(n, 1);
        double cos = 1;
        double sin = 0;
        for (int j = 0; j < n; j++) {
            if (j > 0 && point.im[j] == -point.im[j - 1]) {
                sin = -sin;
            } else {
                cos = point.im[j] == 0 ? 1 : Math.cos(point.im[j]);
                sin = point.im[j] == 0 ? 0 : Math.sin(point.im[j]);
            }
            double below = logs[p * n + j] + point.re[j] - top;
            double size = below >= 0 ? 1 : Math.exp(below);
            double x = size * (re[p * n + j] * cos - im[p * n + j] * sin);
            double y = size * (re[p * n + j] * sin + im[p * n + j] * cos);
            for (int i = 0; i < n; i++) {
                state.re[i] += panel.scale[i] * (point.z.re[i * n + j] * x - point.z.im[i * n + j] * y);
                state.im[i] += panel.scale[i] * (point.z.re[i * n + j] * y + point.z.im[i * n + j] * x);
            }
        }
        double norm = state.norm();
        if (norm == 0) {
            return new Scaled(state, 0);
        }
        int power = norm > 1e60 || norm < 1e-60 ? Math.max(-1000, Math.min(1000, Math.getExponent(norm))) : 0;
        return power == 0
                ? new Scaled(state, top)
                : new Scaled(state.times(Math.scalb(1.0, -power)), top + power * Math.log(2));
    }

    /** The state at a point, which is moved onto the panels if it is outside them. */
    public Mat state(double t, Panel.Point point) {
        Scaled scaled = scaled(Panel.find(panels, t), t, point);
        double root = Math.exp(scaled.log() / 2);
        return scaled.state().times(root).times(root);
    }

    /** The logarithm of a rough bound on the first entry of the state, at the anchored edge of a panel. */
    public double logSize(int p) {
        Panel panel = panels.get(p);
        double top = Double.NEGATIVE_INFINITY;
        for (int j = 0; j < n; j++) {
            double size = (Math.abs(re[p * n + j]) + Math.abs(im[p * n + j])) * panel.zSize[j] * panel.scale[0];
            top = Math.max(top, logs[p * n + j] + Math.log(size));
        }
        return top;
    }
}

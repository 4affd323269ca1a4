package org.gridless.phase.internal.radial;

import java.util.List;
import org.gridless.api.Complex;
import org.gridless.phase.internal.panel.Mat;
import org.gridless.phase.internal.panel.Panel;
import org.gridless.phase.internal.panel.Trajectory;

/** The solution φ of one mode that is regular at the center, scaled to be of size 1 at the medium's radius. Immutable. */
final class RadialMode {
    private final Medium medium;
    private final Mat initial;
    private final boolean flat;
    private final Trajectory path;
    private final double log;
    private final double unit;
    private final Edge edge;

    /** χ = φ/√r and its derivative by kr, at the medium's radius. */
    record Edge(Complex value, Complex slope) {
        private Edge times(double factor) {
            return new Edge(value.times(factor), slope.times(factor));
        }
    }

    /**
     * Marches a state from the left end of the panels.
     *
     * @param flat whether χ is constant below that end; otherwise it is 0 there
     */
    RadialMode(Medium medium, List<Panel> panels, Mat initial, boolean flat) {
        this.medium = medium;
        this.initial = initial;
        this.flat = flat;
        path = Trajectory.march(panels, panels.get(0).from, initial);
        Trajectory.Scaled end = end(path);
        Edge raw = edge(end);
        log = end.log();
        unit = 1 / (raw.value().abs() + raw.slope().abs());
        // The imaginary rounding of a real mode would pass for absorption.
        edge = (medium.real
                        ? new Edge(
                                Complex.of(raw.value().re()),
                                Complex.of(raw.slope().re()))
                        : raw)
                .times(unit);
    }

    Edge edge() {
        return edge;
    }

    /** The edge, in the same scale, when every panel is moved by its errors. */
    Edge perturbedEdge() {
        List<Panel> panels = path.panels();
        Trajectory.Scaled end = end(Trajectory.march(Panel.perturbed(panels), panels.get(0).from, initial));
        return edge(end).times(unit * Math.exp(end.log() - log));
    }

    /** About the largest value that {@link #write} gives for a factor of 1. */
    double peak() {
        double top = edge.value().abs() / unit * weight(medium.radius);
        for (int p = 0; p < path.panels().size(); p++) {
            top = Math.max(
                    top, Math.exp(path.logSize(p) - log) * weight(path.panels().get(p).to));
        }
        return unit * top;
    }

    /**
     * Writes χ times a factor, and times (kr)^(-1/2) in three dimensions, at ascending radii inside the medium.
     *
     * @param entry 0; or 1, to take the second entry of the state in place of φ
     * @param out for each radius, the real and the imaginary part in the places {@code slot} and {@code slot + 1}
     */
    void write(double[] radii, int entry, Complex factor, double[][] out, int slot) {
        List<Panel> panels = path.panels();
        Panel.Point point = new Panel.Point(2);
        double start = panels.get(0).from;
        for (int ring = 0, p = 0; ring < radii.length; ring++) {
            double r = Math.max(start, radii[ring]);
            while (panels.get(p).to < r) {
                p++;
            }
            Complex value = Complex.ZERO;
            if (flat || radii[ring] >= start) {
                Trajectory.Scaled here = path.scaled(p, r, point);
                value = new Complex(here.state().re[entry], medium.real ? 0 : here.state().im[entry])
                        .times(unit * Math.exp(here.log() - log) * weight(r))
                        .times(factor);
            }
            out[ring][slot] = value.re();
            out[ring][slot + 1] = value.im();
        }
    }

    private double weight(double r) {
        return Math.sqrt(medium.radius / r / (medium.dimension == 3 ? medium.k * r : 1));
    }

    private Trajectory.Scaled end(Trajectory marched) {
        return marched.scaled(marched.panels().size() - 1, medium.radius, new Panel.Point(2));
    }

    private Edge edge(Trajectory.Scaled end) {
        Complex value = end.state().get(0, 0);
        return new Edge(
                value,
                end.state().get(1, 0).minus(value.times(0.5 / medium.radius)).times(1 / medium.k));
    }
}

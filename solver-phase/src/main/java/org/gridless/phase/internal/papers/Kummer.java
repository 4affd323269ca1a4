package org.gridless.phase.internal.papers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.phase.internal.panel.Equations;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Layout;
import org.gridless.phase.internal.panel.Panel;
import org.gridless.phase.internal.panel.PanelBuilder;
import org.gridless.phase.internal.panel.Piece;
import org.gridless.phase.internal.panel.Refiner;
import org.gridless.phase.internal.panel.Samples;
import org.gridless.phase.internal.panel.Settings;
import org.gridless.phase.internal.panel.TwoEquations;

/**
 * Bremer's method for a real equation y'' + p y' + q y = 0. In normal form, φ'' + Q φ = 0, the interval is cut at the zeros
 * of Q. Where Q is positive, a window picks the nonoscillatory solution α of Kummer's equation; that equation is solved as
 * the system r' + r² + Q = 0 for the two parts of r = iα' - α''/(2α'). Where Q is negative, r is the derivative of the
 * logarithm of a growing or a decaying solution.
 */
public record Kummer() implements PanelBuilder {
    /** A stretch with less phase than this needs no phase function. */
    private static final double SHORT = 10;

    private static final double STEEPNESS = 24;

    /** Left of this share of a stretch, the window is below 1e-17. */
    private static final double WINDOW_START = 0.24;

    private record Sampled(double from, double to, double[] t, double[] q) {}

    private record Stretch(double from, double to, boolean oscillates, double phase) {}

    /** r on one panel. */
    private record Slope(double from, double to, double[] re, double[] im) {}

    @Override
    public List<Panel> build(Equations equations, Layout layout, Settings settings, Run run) {
        if (equations.size() != 2 || equations.sources() > 0 || !equations.isReal()) {
            throw notApplicable();
        }
        List<Sampled> sampled = new Refiner(equations, settings, layout, run).cover(piece -> {
            if (!IntStream.range(0, piece.grid.k)
                    .allMatch(p -> piece.raw().re()[0][p] == 0 && piece.raw().re()[1][p] == 1)) {
                throw notApplicable();
            }
            return new Sampled(piece.from(), piece.to(), piece.t.clone(), normalForm(equations, piece));
        });
        Layout resolved = layout.with(sampled.stream().mapToDouble(Sampled::to).toArray());
        Refiner refiner = new Refiner(equations, settings.withoutScan(), resolved, run);
        Grid grid = settings.grid();
        List<Panel> panels = new ArrayList<>();
        for (Stretch stretch : stretches(sampled, layout.breaks(), grid)) {
            if (stretch.phase() < SHORT) {
                panels.addAll(refiner.cover(
                        resolved.between(stretch.from(), stretch.to()),
                        new TwoEquations(settings, Double.POSITIVE_INFINITY)));
                continue;
            }
            List<Panel> backward = stretch.oscillates()
                    ? oscillatory(equations, refiner, resolved, stretch, middleValue(sampled, stretch, grid), grid)
                    : exponential(equations, refiner, resolved, stretch, grid);
            Collections.reverse(backward);
            panels.addAll(backward);
        }
        return panels;
    }

    private static InputException notApplicable() {
        return new InputException(
                "method", "kummer takes only a real scalar equation of second order without a source; use adiabatic");
    }

    /** Q = q - p'/2 - p²/4. */
    private static double[] normalForm(Equations equations, Piece piece) {
        double[] minusP = piece.raw().re()[3];
        double[] slope = piece.grid.size(minusP, piece.grid.zeros) == 0
                ? piece.grid.zeros
                : equations.derivative(piece, 1).re()[3];
        double[] q = piece.grid.vector();
        for (int p = 0; p < piece.grid.k; p++) {
            q[p] = slope[p] / 2 - minusP[p] * minusP[p] / 4 - piece.raw().re()[2][p];
        }
        return q;
    }

    private static double valueAt(Sampled piece, double t, Grid grid) {
        double[] cardinal = grid.vector();
        grid.cardinal(piece.from(), piece.to(), t, cardinal);
        return grid.dot(cardinal, piece.q());
    }

    private static double middleValue(List<Sampled> sampled, Stretch stretch, Grid grid) {
        double middle = (stretch.from() + stretch.to()) / 2;
        double mean = stretch.phase() / (stretch.to() - stretch.from());
        return Math.max(
                mean * mean / 16,
                valueAt(
                        sampled.stream()
                                .filter(piece -> piece.to() >= middle)
                                .findFirst()
                                .orElseThrow(),
                        middle,
                        grid));
    }

    private static List<Stretch> stretches(List<Sampled> sampled, double[] breaks, Grid grid) {
        List<Stretch> stretches = new ArrayList<>();
        double start = sampled.get(0).from();
        double phase = 0;
        boolean positive = sampled.get(0).q()[0] > 0;
        for (Sampled piece : sampled) {
            for (int p = 0; p < grid.k; p++) {
                if ((piece.q()[p] > 0) != positive || (p == 0 && Arrays.binarySearch(breaks, piece.from()) >= 0)) {
                    double cut = p == 0 ? piece.from() : zero(piece, p, grid);
                    double margin = 1e-9 * (piece.to() - piece.from());
                    cut = cut - piece.from() < margin ? piece.from() : piece.to() - cut < margin ? piece.to() : cut;
                    if (cut > start) {
                        stretches.add(new Stretch(
                                start,
                                cut,
                                positive,
                                phase
                                        + (p == 0
                                                ? 0
                                                : 2
                                                        * (cut - piece.t()[p - 1])
                                                        * Math.sqrt(Math.abs(piece.q()[p - 1]))
                                                        / 3)));
                        start = cut;
                    }
                    phase = 2 * Math.max(0, piece.t()[p] - cut) * Math.sqrt(Math.abs(piece.q()[p])) / 3;
                    positive = piece.q()[p] > 0;
                } else if (p > 0) {
                    phase += (piece.t()[p] - piece.t()[p - 1])
                            * Math.sqrt(Math.abs(piece.q()[p] + piece.q()[p - 1]) / 2);
                }
            }
        }
        double end = sampled.get(sampled.size() - 1).to();
        if (end > start) {
            stretches.add(new Stretch(start, end, positive, phase));
        }
        return stretches;
    }

    private static double zero(Sampled piece, int node, Grid grid) {
        double low = piece.t()[node - 1];
        double high = piece.t()[node];
        for (int step = 0; step < 45; step++) {
            double middle = (low + high) / 2;
            if ((valueAt(piece, middle, grid) > 0) == (piece.q()[node] > 0)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }

    private static List<Panel> oscillatory(
            Equations equations, Refiner refiner, Layout layout, Stretch stretch, double middleQ, Grid grid) {
        double length = stretch.to() - stretch.from();
        double middle = stretch.from() + length / 2;
        Riccati forward = new Riccati(grid, new Complex(0, Math.sqrt(middleQ)), true);
        Layout windowed = layout.with(middle - length / 8, middle, middle + length / 8, middle + length / 4);
        refiner.cover(windowed.between(stretch.from() + WINDOW_START * length, stretch.to()), piece -> {
            double[] q = normalForm(equations, piece);
            for (int p = 0; p < grid.k; p++) {
                double x = STEEPNESS * (piece.t[p] - middle) / length;
                q[p] = x > 6.5 ? q[p] : (Erfc.value(x) * middleQ + Erfc.value(-x) * q[p]) / 2;
            }
            return forward.advance(piece, q) ? piece : null;
        });
        Riccati backward = new Riccati(grid, forward.value(), false);
        return refiner.cover(layout.between(stretch.to(), stretch.from()), piece -> {
            if (!backward.advance(piece, normalForm(equations, piece))) {
                return null;
            }
            double[] re = backward.re();
            double[] im = backward.im();
            return panel(piece, new double[][] {re, re}, new double[][] {
                im, Arrays.stream(im).map(part -> -part).toArray()
            });
        });
    }

    private static List<Panel> exponential(
            Equations equations, Refiner refiner, Layout layout, Stretch stretch, Grid grid) {
        Riccati forward = new Riccati(grid, Complex.ZERO, true);
        List<Slope> growing = refiner.cover(
                layout.between(stretch.from(), stretch.to()),
                piece -> forward.advance(piece, normalForm(equations, piece))
                        ? new Slope(piece.from(), piece.to(), forward.re(), forward.im())
                        : null);
        Riccati backward = new Riccati(grid, Complex.ZERO, false);
        List<Panel> panels = new ArrayList<>();
        double[] cardinal = grid.vector();
        for (int s = growing.size() - 1; s >= 0; s--) {
            Slope other = growing.get(s);
            panels.addAll(refiner.cover(new double[] {other.to(), other.from()}, piece -> {
                if (!backward.advance(piece, normalForm(equations, piece))) {
                    return null;
                }
                double[] restricted = grid.vector();
                for (int p = 0; p < grid.k; p++) {
                    grid.cardinal(other.from(), other.to(), piece.t[p], cardinal);
                    restricted[p] = grid.dot(cardinal, other.re());
                }
                return panel(
                        piece, new double[][] {restricted, backward.re()}, new double[][] {other.im(), backward.im()});
            }));
        }
        return panels;
    }

    /** The panel of two solutions with y'/y = r - p/2. */
    private static Panel panel(Piece piece, double[][] re, double[][] im) {
        Grid grid = piece.grid;
        double unit = piece.scale()[1];
        Samples z = Samples.on(grid, 2);
        double[][] rates = {grid.vector(), grid.vector()};
        double[] phaseError = new double[2];
        for (int j = 0; j < 2; j++) {
            for (int p = 0; p < grid.k; p++) {
                rates[j][p] = re[j][p] + piece.raw().re()[3][p] / 2;
                z.re()[j][p] = 1;
                z.re()[2 + j][p] = rates[j][p] / unit;
                z.im()[2 + j][p] = im[j][p] / unit;
            }
            phaseError[j] = piece.h() * grid.tail(rates[j], im[j]);
        }
        return new Panel(piece, z, rates, im, z.tails(grid), phaseError);
    }
}

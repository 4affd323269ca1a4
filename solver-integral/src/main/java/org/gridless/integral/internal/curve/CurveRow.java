package org.gridless.integral.internal.curve;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.integral.internal.engine.TanhSinh;
import org.gridless.integral.internal.model.Layout;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.quadrature.Lagrange;

/**
 * Product integration along a curve, for one point after another: the weights that integrate kernel × weight × the
 * polynomials through the Gauss points. Around the point itself the two sides are taken together, which gives a
 * principal value or a finite part where there is one. Belongs to one thread.
 */
final class CurveRow {
    private static final int N = CurvePanel.N;
    private static final double[] NODES =
            IntStream.range(0, N).mapToDouble(CurvePanel.GAUSS::node).toArray();
    private static final TanhSinh SINGULAR = new TanhSinh(8);

    /** The error of a piece, against the sum of the moduli of the row. */
    private static final double PRECISION = 4e-15;

    /** A piece needs a tail this small too, so that the polynomials of high degree are roughly right. */
    private static final double ROUGHLY = 1e-6;

    /** A piece is near if the distances of its two ends from the point have a smaller ratio than this. */
    private static final double NEAR = 0.25;

    private static final int MAX_PIECES = 4000;
    private static final int MAX_SHRINKS = 12;

    /** Closer to the point than this share of its neighborhood, a kernel of order 1 or below 1/2 adds nothing. */
    private static final double NEAREST = 1e-36;

    private static final double NEAREST_FOR_POWERS = 1e-120;

    /** The square of a shorter distance would underflow in a kernel. */
    private static final double NARROWEST = 1e-140;

    private final CurveKernel kernel;
    private final List<CurvePanel> panels;
    private final KernelSampler sampler;
    private final double[] f = new double[KernelSampler.CAPACITY];
    private final double[] cardinal = new double[N];
    private final double[] nearNodes;
    private double[] row = new double[0];
    private double mass;
    private double error;
    private int pieces;

    CurveRow(CurveKernel kernel, Layout layout, List<CurvePanel> panels) {
        this.kernel = kernel;
        this.panels = panels;
        sampler = new KernelSampler(kernel.program(), layout, panels.get(0).segment());
        double nearest = kernel.order() > 0.5 && kernel.order() < 1 ? NEAREST_FOR_POWERS : NEAREST;
        nearNodes = IntStream.range(0, SINGULAR.size())
                .mapToDouble(SINGULAR::node)
                .filter(d -> d > nearest)
                .toArray();
    }

    /** The weights at a share of the way along a panel. */
    double[] at(int own, double share) {
        CurvePanel home = panels.get(own);
        double s = home.at(share);
        sampler.moveTo(home.segment(), s);
        row = new double[N * panels.size()];
        mass = 0;
        error = 0;
        pieces = 0;
        double[][] whole = new double[panels.size()][];
        boolean[] near = new boolean[whole.length];
        for (int p = 0; p < whole.length; p++) {
            if (p != own) {
                double size = sample(p, panels.get(p).from(), 0, panels.get(p).width());
                whole[p] = Arrays.copyOf(f, N);
                near[p] = isNear();
                mass += Double.isFinite(size) ? size : 0;
            }
        }
        double radius = Math.min(s - home.from(), home.to() - s) / 2;
        for (int shrinks = 0; !(kernel.order() > 1 ? finitePart(own, s, radius) : folded(own, s, radius)); shrinks++) {
            if (shrinks == MAX_SHRINKS) {
                throw failure("has no integral, principal value or finite part that could be found", home.segment(), s);
            }
            radius /= 3;
        }
        for (double inner = radius; s + inner < home.to() || s - inner > home.from(); inner *= 3) {
            integrate(own, s, inner, Math.min(3 * inner, home.to() - s));
            if (home.from() == 0 && s <= 3 * inner) {
                // Steps from the point would round onto the anchor, where the unknown may be unbounded.
                integrate(own, 0, 0, s - inner);
            } else {
                integrate(own, s, Math.max(-3 * inner, home.from() - s), -inner);
            }
        }
        for (int p = 0; p < whole.length; p++) {
            CurvePanel panel = panels.get(p);
            if (p != own && isResolved(whole[p], panel.width(), near[p])) {
                for (int j = 0; j < N; j++) {
                    row[N * p + j] = panel.width() * CurvePanel.GAUSS.weight(j) * whole[p][j];
                }
            } else if (p != own) {
                integrate(p, panel.from(), 0, panel.width() / 2);
                integrate(p, panel.to(), -panel.width() / 2, 0);
            }
        }
        return row;
    }

    /** The error of the last row, beyond rounding, for a function of size 1. */
    double error() {
        return error;
    }

    /** Writes the function at the Gauss points of a piece, and returns the integral of its modulus. */
    private double sample(int panel, double base, double from, double to) {
        sampler.add(panels.get(panel).segment(), base, from, to - from, NODES);
        evaluate(N);
        double size = 0;
        for (int j = 0; j < N; j++) {
            size += CurvePanel.GAUSS.weight(j) * Math.abs(f[j]);
        }
        return size * (to - from);
    }

    private void evaluate(int count) {
        double[] values = sampler.values();
        for (int k = 0; k < count; k++) {
            f[k] = values[k] * sampler.measures[k];
        }
    }

    /** Whether the piece that was sampled last comes close to the point, for its length. */
    private boolean isNear() {
        double first = sampler.distances[0];
        double last = sampler.distances[N - 1];
        return Math.min(first, last) < NEAR * Math.max(first, last);
    }

    /** Near the point the decay of a series is not trusted: a faint singularity can hide below its tail. */
    private boolean isResolved(double[] values, double length, boolean near) {
        Lagrange.Tail tail = CurvePanel.GAUSS.tail(values, 0, 1);
        double end = tail.size() * length;
        return end <= (near ? 10 * PRECISION : ROUGHLY) * mass && end * tail.integrated() <= PRECISION * mass;
    }

    /** Halves the range between two steps from a base until each piece is resolved. */
    private void integrate(int panel, double base, double from, double to) {
        if (!(to > from)) {
            return;
        }
        double size = sample(panel, base, from, to);
        if (!isResolved(f, to - from, isNear())) {
            if (++pieces < MAX_PIECES
                    && to - from
                            > Math.max(
                                    Math.pow(
                                            NARROWEST,
                                            1.0 / panels.get(panel).segment().grading()),
                                    64 * Math.ulp(Math.max(-from, to)))) {
                integrate(panel, base, from, (from + to) / 2);
                integrate(panel, base, (from + to) / 2, to);
                return;
            }
            if (!Double.isFinite(size)) {
                throw failure("is not finite", panels.get(panel).segment(), base + to);
            }
            error += CurvePanel.GAUSS.tail(f, 0, 1).size() * (to - from) * (from == 0 ? 100 : 1);
        }
        mass = Math.max(mass, size);
        for (int j = 0; j < N; j++) {
            emit(panel, j, (to - from) * CurvePanel.GAUSS.weight(j));
        }
    }

    /** The tanh-sinh rule on both sides, if it agrees with that of twice the step. */
    private boolean folded(int panel, double s, double radius) {
        int count = nearNodes.length;
        int skipped = SINGULAR.size() - count;
        sampleBothSides(panel, s, radius, nearNodes);
        double difference = 0;
        double size = 0;
        for (int k = 0; k < count; k++) {
            if (!Double.isFinite(f[k] + f[count + k]) && nearNodes[k] < 1e-20) {
                f[k] = 0;
                f[count + k] = 0;
            }
            double weight = radius * SINGULAR.weight(skipped + k);
            difference += (k % 2 == 0 ? weight : -weight) * (f[k] + f[count + k]);
            size += weight * (Math.abs(f[k]) + Math.abs(f[count + k]));
        }
        double rest = radius * nearNodes[0] * Math.abs(f[0] + f[count]);
        if (!(Math.abs(difference) <= 1e-11 * size + 100 * PRECISION * mass && rest <= 1e-9 * (size + mass))) {
            return false;
        }
        error += kernel.order() == 1 ? Rounding.UNIT * size / 4 : 0;
        error += rest > PRECISION * (size + mass) ? 10 * rest : 0;
        mass += kernel.order() == 1 ? size / count : size;
        for (int k = 0; k < 2 * count; k++) {
            emit(panel, k, radius * SINGULAR.weight(skipped + k % count));
        }
        return true;
    }

    /** The first of the kernel's rules that gives the same on the neighborhood as on its inner half and the rest. */
    private boolean finitePart(int panel, double s, double radius) {
        sampleBothSides(panel, s, radius / 2, CurveKernel.NODES);
        double[] inner = f.clone();
        double outer = 0;
        for (int side = 0; side < 2; side++) {
            sample(panel, s, side == 0 ? radius / 2 : -radius, side == 0 ? radius : -radius / 2);
            for (int j = 0; j < N; j++) {
                outer += radius / 2 * CurvePanel.GAUSS.weight(j) * f[j];
            }
        }
        sampleBothSides(panel, s, radius, CurveKernel.NODES);
        int count = CurveKernel.NODES.length;
        for (double[] weights : kernel.finiteParts()) {
            double difference = -outer;
            double size = 0;
            for (int k = 0; k < 2 * count; k++) {
                difference += radius * weights[k % count] * (f[k] - inner[k] / 2);
                size += Math.abs(radius * weights[k % count] * inner[k]);
            }
            if (Math.abs(difference) <= PRECISION * size) {
                error += Math.abs(difference) / 2 + Rounding.UNIT * size / 2;
                mass += Math.abs(outer);
                for (int k = 0; k < 2 * count; k++) {
                    emit(panel, k, radius * weights[k % count]);
                }
                return true;
            }
        }
        return false;
    }

    private void sampleBothSides(int panel, double s, double radius, double[] shares) {
        sampler.add(panels.get(panel).segment(), s, 0, radius, shares);
        sampler.add(panels.get(panel).segment(), s, 0, -radius, shares);
        evaluate(2 * shares.length);
    }

    private void emit(int panel, int point, double weight) {
        CurvePanel on = panels.get(panel);
        CurvePanel.GAUSS.cardinal((sampler.parameters[point] - on.from()) / on.width(), cardinal, 0);
        double factor = weight * f[point];
        for (int j = 0; j < N; j++) {
            row[N * panel + j] += factor * cardinal[j];
        }
    }

    private NotSolvedException failure(String what, Segment segment, double s) {
        double[] point = new double[2];
        segment.point(s, point);
        return new NotSolvedException(
                kernel.key() + " " + what + " near " + PointFunction.show(point),
                "A principal value needs a pole that is odd, and a finite part one that is alike on both sides.");
    }
}

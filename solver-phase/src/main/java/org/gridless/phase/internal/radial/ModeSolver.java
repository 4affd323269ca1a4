package org.gridless.phase.internal.radial;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.phase.internal.panel.Equations;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Layout;
import org.gridless.phase.internal.panel.Mat;
import org.gridless.phase.internal.panel.Panel;
import org.gridless.phase.internal.panel.PanelBuilder;
import org.gridless.phase.internal.panel.Samples;
import org.gridless.phase.internal.panel.Settings;

/**
 * Solves φ'' + (k²(1 + q) - (ν² - 1/4)/r²) φ = 0 for the solution that is regular at the center. Without a potential,
 * φ/√r would be the Bessel function of order ν. A transverse magnetic mode of Maxwell's equations has φ'/(1 + q) in place of φ' as its second unknown. Belongs to one thread.
 */
final class ModeSolver implements Equations {
    /** A mode starts where it is this many e-folds below its size at its first turning point. */
    private static final double E_FOLDS = 36;

    /** Edges around a turning point, in Airy lengths, at which few panels have to be halved. */
    private static final double[] AROUND_TURN = {-8, -5.3, -2.2, 2.2, 5.3, 8};

    /** Beyond those edges, each panel is this many times as long as the last. */
    private static final double GROWTH = 2.1;

    private final Medium medium;
    private final PanelBuilder builder;
    private final Settings settings;
    private final boolean magnetic;
    private final Run run;
    private final Evaluator evaluator;
    private final Samples samples;
    private final double[] probes = new double[BATCH];
    private double order;

    ModeSolver(Medium medium, PanelBuilder builder, Settings settings, boolean magnetic, Run run) {
        this.magnetic = magnetic;
        this.medium = medium;
        this.builder = builder;
        this.settings = settings.withoutScan();
        this.run = run;
        evaluator = medium.program.evaluator(BATCH);
        double[] zeros = new double[BATCH];
        double[] ones = new double[BATCH];
        Arrays.fill(ones, 1);
        samples = new Samples(2, new double[][] {zeros, ones, new double[BATCH], zeros}, new double[][] {
            zeros, new double[BATCH], new double[BATCH], zeros
        });
    }

    RadialMode solve(int mode) {
        order = medium.order(mode);

        double start = mode == 0 ? flatStart() : 0;
        boolean flat = start > 0;
        double[] hints;
        if (flat) {
            // φ vanishes at the center, and keeps its relative accuracy only on panels that shrink with it.
            hints = DoubleStream.iterate(4 * start, r -> r < medium.radius, r -> 4 * r)
                    .toArray();
        } else {
            double[] bracket = medium.firstTurn(order);
            double turn = turningPoint(bracket[0], bracket[1]);
            start = startBelow(turn, mode == 0 ? E_FOLDS : E_FOLDS * order / (magnetic ? Math.max(1, mode - 1) : mode));
            hints = around(turn, start);
        }
        double slope = (flat ? order / start : Math.sqrt(Math.max(0, squaredRates(1, start)[0]))) + 0.5 / start;
        // The potential was last evaluated at the start.
        Complex second = Complex.of(slope)
                .over(magnetic ? new Complex(1 + evaluator.re(0)[0], evaluator.im(0)[0]) : Complex.ONE);
        Layout layout = Layout.of(start, medium.radius, medium.breaks, hints, false, false)
                .with(medium.edges);
        List<Panel> panels = builder.build(this, layout, settings, run);
        return new RadialMode(medium, panels, Mat.column(List.of(Complex.ONE, second)), flat);
    }

    /** A radius inside which the lowest mode is constant to rounding; 0 if the potential is too singular for that. */
    private double flatStart() {
        for (double r = 1e-9 * Math.min(1 / medium.k, medium.radius); r > 1e-40 * medium.radius; r *= 1e-2) {
            probes[0] = r;
            potential(probes, 1);
            if (Math.pow(medium.k * r, 2)
                            * (Math.abs(1 + evaluator.re(0)[0])
                                    + Math.abs(evaluator.im(0)[0]))
                    < 1e-16) {
                return r;
            }
        }
        return 0;
    }

    private void potential(double[] r, int count) {
        System.arraycopy(r, 0, evaluator.input(0), 0, count);
        evaluator.run(count);
    }

    /** ν²/r² - k²(1 + Re q) at the first probes, of which the very first is given. */
    private double[] squaredRates(int count, double first) {
        probes[0] = first;
        potential(probes, count);
        double[] rates = samples.re()[2];
        for (int p = 0; p < count; p++) {
            rates[p] = order * order / (probes[p] * probes[p])
                    - medium.k * medium.k * (1 + evaluator.re(0)[p]);
        }
        return rates;
    }

    /** To a tenth of the Airy length or so, by cutting the bracket in eight. */
    private double turningPoint(double below, double above) {
        double low = below;
        double width = above - below;
        for (int round = 0; round < 40 && width > 0.02 * low / Math.pow(order + 1, 2.0 / 3); round++) {
            width /= 8;
            for (int p = 1; p < 7; p++) {
                probes[p] = low + (p + 1) * width;
            }
            double[] rates = squaredRates(7, low + width);
            for (int p = 0; p < 7 && rates[p] > 0; p++) {
                low = probes[p];
            }
        }
        return low;
    }

    private double startBelow(double turn, double eFolds) {
        double sum = 0;
        double depth = 0;
        double before = 0;
        double step = 0.5 / Math.pow(order + 1, 2.0 / 3);
        while (depth < 200 && turn > 0) {
            int count = 8;
            double shrink = Math.exp(-step);
            double first = turn * Math.exp(-depth) * shrink;
            for (int p = 1; p < count; p++) {
                probes[p] = (p == 1 ? first : probes[p - 1]) * shrink;
            }
            double[] rates = squaredRates(count, first);
            for (int p = 0; p < count; p++) {
                double rate = rates[p] > 0 ? probes[p] * Math.sqrt(rates[p]) : 0;
                sum = rate > 0 ? sum + step * Math.min(before, rate) : 0;
                before = rate;
                if (sum >= eFolds) {
                    return probes[p];
                }
            }
            depth += count * step;
            step = Math.min(1, 1.5 * step);
        }
        throw new NotSolvedException(
                "the potential is too singular at r = 0: no solution is regular there", "Cut it off at a small radius");
    }

    private double[] around(double turn, double start) {
        probes[1] = turn * (1 - 1e-6);
        double[] rates = squaredRates(2, turn * (1 - 2e-6));
        double length = Math.cbrt(1e-6 * turn / Math.abs(rates[0] - rates[1]));
        if (turn >= medium.radius || !(8 * length < turn)) {
            return new double[0];
        }
        double[] hints = Arrays.copyOf(AROUND_TURN, 32);
        int count = AROUND_TURN.length;
        for (; count < hints.length && turn + GROWTH * hints[count - 1] * length < medium.radius; count++) {
            hints[count] = GROWTH * hints[count - 1];
        }
        for (int h = 0; h < count; h++) {
            hints[h] = Math.max(start, turn + hints[h] * length);
        }
        return Arrays.copyOf(hints, count);
    }

    @Override
    public int size() {
        return 2;
    }

    @Override
    public String variable() {
        return "r";
    }

    @Override
    public boolean isReal() {
        return medium.real;
    }

    @Override
    public Samples sample(double[] t, int count) {
        potential(t, count);
        double squared = medium.k * medium.k;
        double barrier = order * order - 0.25;
        double[] re = evaluator.re(0);
        double[] im = evaluator.im(0);
        for (int p = 0; p < count && magnetic; p++) {
            double factor = barrier / (t[p] * t[p] * ((1 + re[p]) * (1 + re[p]) + im[p] * im[p]));
            samples.re()[1][p] = 1 + re[p];
            samples.im()[1][p] = im[p];
            samples.re()[2][p] = factor * (1 + re[p]) - squared;
            samples.im()[2][p] = -factor * im[p];
        }
        for (int p = 0; p < count && !magnetic; p++) {
            samples.re()[2][p] = barrier / (t[p] * t[p]) - squared * (1 + re[p]);
            samples.im()[2][p] = -squared * im[p];
        }
        return samples;
    }

    @Override
    public double rounding(int entry) {
        return entry == 2 ? Grid.EPSILON * medium.k * medium.k : 0;
    }

    @Override
    public double unit(int unknown) {
        return unknown == 0 ? 1 : Math.scalb(1.0, -Math.getExponent(medium.radius));
    }
}

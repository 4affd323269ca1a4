package org.gridless.levin.internal.adaptive;

import java.util.Arrays;
import java.util.Objects;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.Kernels;
import org.jspecify.annotations.Nullable;

/** The integrand of a tile's line integral: an interpolant as amplitude, and the true phase. */
final class EdgeLine implements Line {
    private final ReferencePanel reference;
    private final SampleBudget budget;
    private final int capacity;
    private final double[] coefficientsRe;
    private final double[] coefficientsIm;
    private final double[] re;
    private final double[] im;
    private Tile.@Nullable Face edge;
    private @Nullable Evaluator phase;
    private int axis;
    private double from;
    private double half;
    private double rounding;

    EdgeLine(ReferencePanel reference, SampleBudget budget) {
        this.reference = reference;
        this.budget = budget;
        capacity = Kernels.padded(reference.rulePoints.length);
        coefficientsRe = new double[Kernels.padded(reference.size)];
        coefficientsIm = coefficientsRe.clone();
        re = new double[reference.size];
        im = new double[reference.size];
    }

    /** Turns to a face that has one axis. */
    void moveTo(Tile.Face next) {
        edge = next;
        axis = next.axes()[0];
        from = next.from()[axis];
        half = (next.to()[axis] - from) / 2;
        phase = next.wave().lineEvaluator(axis, reference.size);
        fix(phase, reference.size);
        Kernels.best().multiply(reference.toCoefficients, next.re(), next.im(), coefficientsRe, coefficientsIm);
        rounding = 8 * Rounding.UNIT * ReferencePanel.largest(next.re(), next.im(), 0, reference.size);
    }

    @Override
    public int amplitudes() {
        return 1;
    }

    @Override
    public int sample(double[] x) {
        for (int j = 0; j < x.length; j++) {
            double t = (x[j] - from) / half - 1;
            re[j] = Chebyshev.sum(coefficientsRe, x.length, t);
            im[j] = Chebyshev.sum(coefficientsIm, x.length, t);
        }
        System.arraycopy(x, 0, samples().input(axis), 0, x.length);
        samples().run(x.length);
        budget.spend(0, x.length / 4);
        return 1;
    }

    @Override
    public Object pattern() {
        return this;
    }

    @Override
    public void select(int wave) {
        Objects.checkIndex(wave, 1);
    }

    @Override
    public double[] re(int amplitude) {
        return re;
    }

    @Override
    public double[] im(int amplitude) {
        return im;
    }

    @Override
    public double rounding(int amplitude) {
        return rounding;
    }

    @Override
    public double[] phase() {
        return samples().re(0);
    }

    @Override
    public double[] phaseBound() {
        return samples().re(1);
    }

    @Override
    public double @Nullable [] slope() {
        return edge().wave().hasSlope(axis) ? samples().re(2) : null;
    }

    @Override
    public double[] phaseAt(double[] x, int count) {
        Evaluator alone = edge().wave().phaseEvaluator(capacity);
        fix(alone, count);
        System.arraycopy(x, 0, alone.input(axis), 0, count);

        alone.run(count);
        return alone.re(0);
    }

    /** Writes the coordinates that the line does not change. */
    private void fix(Evaluator evaluator, int count) {
        for (int other = 0; other < edge().from().length; other++) {
            Arrays.fill(evaluator.input(other), 0, count, edge().from()[other]);
        }
    }

    private Tile.Face edge() {
        return Objects.requireNonNull(edge);
    }

    private Evaluator samples() {
        return Objects.requireNonNull(phase);
    }
}

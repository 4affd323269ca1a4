package org.gridless.levin.internal.adaptive;

import java.util.List;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.levin.internal.waves.Wave;
import org.gridless.levin.internal.waves.WaveSampler;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.Kernels;
import org.jspecify.annotations.Nullable;

/** Formulas of one variable. */
final class FormulaLine implements Line {
    /** A bound that is this many times the third largest belongs to its sample alone. */
    private static final double SPIKE = 100;

    /** A value in wide arithmetic counts as so many samples. */
    private static final long WIDE_COST = 500;

    private final WaveSampler sampler;
    private final SampleBudget budget;
    private final int size;
    private List<Wave> waves = List.of();
    private int selected;

    FormulaLine(WaveSampler sampler, SampleBudget budget) {
        this.sampler = sampler;
        this.budget = budget;
        size = sampler.input(0).length;
    }

    @Override
    public int amplitudes() {
        return sampler.amplitudes();
    }

    @Override
    public int sample(double[] x) {
        System.arraycopy(x, 0, sampler.input(0), 0, size);
        waves = sampler.sample();
        budget.spend(size, (long) size * waves.size() + WIDE_COST * sampler.mended());
        return waves.size();
    }

    @Override
    public Object pattern() {
        return waves.get(0);
    }

    @Override
    public void select(int wave) {
        selected = wave;
    }

    @Override
    public double[] re(int amplitude) {
        return waves.get(selected).re(amplitude);
    }

    @Override
    public double[] im(int amplitude) {
        return waves.get(selected).im(amplitude);
    }

    @Override
    public double rounding(int amplitude) {
        return ReferencePanel.rounding(waves.get(selected).bound(amplitude), size);
    }

    @Override
    public double widespreadRounding(int amplitude) {
        double[] bounds = waves.get(selected).bound(amplitude);
        double first = 0;
        double second = 0;
        double third = 0;
        for (int j = 0; j < size; j++) {
            double bound = bounds[j];
            if (bound > third) {
                third = bound > second ? second : bound;
                second = bound > first ? first : bound > second ? bound : second;
                first = bound > first ? bound : first;
            }
        }
        return SPIKE * Rounding.UNIT * third;
    }

    @Override
    public double[] phase() {
        return waves.get(selected).phase();
    }

    @Override
    public double[] phaseBound() {
        return waves.get(selected).phaseBound();
    }

    @Override
    public double @Nullable [] slope() {
        return waves.get(selected).hasSlope(0) ? waves.get(selected).slope(0) : null;
    }

    @Override
    public double[] phaseAt(double[] x, int count) {
        Evaluator evaluator = waves.get(selected).phaseEvaluator(Kernels.padded(count));
        System.arraycopy(x, 0, evaluator.input(0), 0, count);

        evaluator.run(count);
        return evaluator.re(0);
    }
}

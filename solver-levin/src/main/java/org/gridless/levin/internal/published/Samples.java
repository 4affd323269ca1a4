package org.gridless.levin.internal.published;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Points;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.Oscillators;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Rounding;

/** One amplitude and the phase at the points of a cell, with no factor split off. Belongs to one thread. */
final class Samples {
    private final Integrand integrand;
    private final Evaluator values;
    private final Points reference;
    private final SampleBudget budget;

    /** Samples at the images of some points of the reference cell. */
    Samples(Integrand integrand, int amplitude, Points reference, SampleBudget budget) {
        this.integrand = integrand;
        this.reference = reference;
        this.budget = budget;
        values = Program.of(integrand.amplitudes().get(amplitude), integrand.phase(), Rounding.bound(integrand.phase()))
                .evaluator(reference.count());
    }

    /** A problem's formulas, with a system's sum as a factor. */
    static Integrand integrand(OscillatoryIntegral problem, Run run) {
        Graph graph = problem.domain().dimension() == 1 ? new Graph("x") : new Graph("x", "y");
        Integrand plain = Integrand.of(problem, graph);
        if (problem.system().isEmpty()) {
            return plain;
        }
        Integrand phaseless = new Integrand(plain.bare(), plain.factor(), graph.constant(0));
        Oscillators system = Oscillators.of(problem.system().get(), phaseless, (Interval) problem.domain(), run);
        return new Integrand(List.of(system.integrand()), graph.constant(1), plain.phase());
    }

    /**
     * Samples a cell.
     *
     * @param effort the work of one point, in units of a plain sample
     */
    void take(Cell cell, int effort) {
        int count = reference.count();
        for (int axis = 0; axis < cell.dimension(); axis++) {
            for (int p = 0; p < count; p++) {
                values.input(axis)[p] = cell.at(axis, reference.axis(axis)[p]);
            }
        }
        values.run(count);
        budget.spend(count, (long) count * effort);
        for (int p = 0; p < count; p++) {
            if (!Double.isFinite(re()[p] + im()[p] + phase()[p])) {
                int bad = p;
                double[] point = IntStream.range(0, cell.dimension())
                        .mapToDouble(axis -> values.input(axis)[bad])
                        .toArray();
                if (Arrays.stream(re()).filter(Double::isNaN).count() > count / 4) {
                    throw integrand.undefinedAt(point);
                }
                throw new NotSolvedException(
                        "the integrand is not finite at " + AccuracyCheck.place(point),
                        "The default, adaptive-levin, takes integrable singularities.");
            }
        }
    }

    double[] re() {
        return values.re(0);
    }

    double[] im() {
        return values.im(0);
    }

    double[] phase() {
        return values.re(1);
    }

    /** The relative error of exp(i phase) from rounding. */
    double rounding() {
        double bound =
                Arrays.stream(values.re(2)).filter(Double::isFinite).average().orElse(0);
        return Math.min(2, Rounding.UNIT * (8 + bound));
    }
}

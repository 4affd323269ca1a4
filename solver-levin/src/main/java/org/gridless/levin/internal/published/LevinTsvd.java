package org.gridless.levin.internal.published;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Discretization;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.numerics.assembly.PatchDiscretization;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The adaptive Levin method with truncated least squares, as published. */
@Part(
        name = "levin-tsvd",
        doc = "The adaptive Levin method of Chen, Serkh and Bremer, and its two-dimensional form by Aubry, Serkh and"
                + " Bremer, as published. Finite intervals and unions of rectangles; the tolerance is absolute. At high frequency its"
                + " acceptance test can miss a stationary point or a jump; it warns when it may have.")
public record LevinTsvd(
        @Option(doc = "Chebyshev points along each axis of a cell, 4 to 24.", byDefault = "12")
        int points,

        @Option(doc = "The functions that the antiderivative is sought among.", byDefault = "chebyshev")
        Basis.Factory basis,

        @Option(doc = "How Levin's equation is tested.", byDefault = "collocation")
        TestFunctional.Factory test)
        implements Method<OscillatoryIntegral, Integral> {
    public LevinTsvd {
        if (points < 4 || points > 24) {
            throw new InputException("points", "must be from 4 to 24, not " + points);
        }
    }

    @Override
    public Integral solve(OscillatoryIntegral problem, Run run) {
        List<Cell> cells = Cell.pieces(problem, "levin-tsvd");
        boolean plane = problem.domain().dimension() == 2;
        Integrand integrand = Samples.integrand(problem, run);
        Discretization.Factory parts = PatchDiscretization.of(basis, test, new GaussLegendre().ofDegree(2 * points));
        TruncatedLevin line = new TruncatedLevin(parts, points, 1, run);
        TruncatedLevin whole = plane ? new TruncatedLevin(parts, points, 2, run) : line;
        SampleBudget budget = new SampleBudget(run);
        Set<String> doubts = new LinkedHashSet<>();
        List<PartialIntegral> integrals = new ArrayList<>();
        for (int r = 0; r < integrand.bare().size(); r++) {
            WaveSum rule = new WaveSum(integrand, r, whole.nodes(), wave -> {
                Samples samples = new Samples(wave, 0, whole.nodes(), budget);
                if (plane) {
                    return new BoxRule(whole, line, samples, wave.phase(), problem.tolerance(), budget);
                }
                return cell -> {
                    samples.take(cell, TruncatedLevin.EFFORT);
                    return line.overInterval(cell, samples.re(), samples.im(), samples.phase(), samples.rounding());
                };
            });
            integrals.add(new Bisection(rule, problem.tolerance(), budget).integrate(cells, doubts::add));
        }
        doubts.stream()
                .findFirst()
                .ifPresent(
                        doubt -> run.warn(
                                "levin-tsvd accepted a cell with " + doubt
                                        + ", which its test cannot see at this frequency: the value may be wrong. adaptive-levin resolves it"));
        return Bisection.verdict(integrals, problem.tolerance(), budget, run);
    }

    /** Solves on a box, and integrates along the two edges that remain. */
    private static final class BoxRule implements Function<Cell, Bisection.Value> {
        private final TruncatedLevin box;
        private final TruncatedLevin line;
        private final Samples samples;
        private final Evaluator phase;
        private final double tolerance;
        private final SampleBudget budget;
        private final double[] t;

        BoxRule(
                TruncatedLevin box,
                TruncatedLevin line,
                Samples samples,
                Expr phase,
                double tolerance,
                SampleBudget budget) {
            this.box = box;
            this.line = line;
            this.samples = samples;
            this.tolerance = tolerance;
            this.budget = budget;
            t = Arrays.copyOf(line.nodes().axis(0), line.nodes().count());
            this.phase = Program.of(phase).evaluator(t.length);
        }

        @Override
        public Bisection.Value apply(Cell cell) {
            samples.take(cell, TruncatedLevin.EFFORT);
            double[][] slopes = {box.slope(samples.phase(), 0), box.slope(samples.phase(), 1)};
            int axis = least(slopes[0]) / cell.half(0) >= least(slopes[1]) / cell.half(1) ? 0 : 1;
            ComplexMatrix p = box.solve(axis, cell.half(axis), samples.re(), samples.im(), slopes[axis]);
            List<String> doubts =
                    new ArrayList<>(List.of(box.doubt(cell, samples.re(), samples.im(), slopes, tolerance)));
            PartialIntegral sum = new PartialIntegral();
            for (int side = -1; side <= 1; side += 2) {
                sum.add(edge(cell, axis, side, p, doubts));
            }
            String doubt =
                    doubts.stream().filter(text -> !text.isEmpty()).findFirst().orElse("");
            return new Bisection.Value(new Complex(sum.re, sum.im), sum.scale, sum.phaseRounding, doubt);
        }

        private PartialIntegral edge(Cell cell, int axis, int side, ComplexMatrix p, List<String> doubts) {
            int along = 1 - axis;
            double[][] coefficients = box.edge(p, axis, side);
            double rounding = samples.rounding();
            Function<Cell, Bisection.Value> rule = piece -> {
                double[] re = new double[t.length];
                double[] im = new double[t.length];
                for (int j = 0; j < t.length; j++) {
                    phase.input(along)[j] = piece.at(0, t[j]);
                    phase.input(axis)[j] = cell.at(axis, side);
                    double s = (phase.input(along)[j] - cell.at(along, 0)) / cell.half(along);
                    re[j] = side * Chebyshev.sum(coefficients[0], t.length, s);
                    im[j] = side * Chebyshev.sum(coefficients[1], t.length, s);
                }
                phase.run(t.length);
                budget.spend(0, (long) t.length * TruncatedLevin.EFFORT);
                return line.overInterval(piece, re, im, phase.re(0), rounding);
            };
            return new Bisection(rule, tolerance / 10, budget)
                    .integrate(List.of(new Cell(List.of(cell.ranges().get(along)))), doubts::add);
        }

        private static double least(double[] slope) {
            return Arrays.stream(slope).map(Math::abs).min().orElseThrow();
        }
    }
}

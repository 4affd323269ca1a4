package org.gridless.levin.internal.published;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.Oscillators;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.spi.Option;
import org.gridless.spi.Part;
import org.jspecify.annotations.Nullable;

/** The accelerated Levin-Clenshaw-Curtis method. */
@Part(
        name = "levin-clenshaw-curtis",
        doc = "The banded Levin method of Iserles and Maierhofer (2024): one Chebyshev series on a finite interval, in"
                + " O(points log points). It needs an oscillator with a rational equation, and no stationary point.")
public record LevinClenshawCurtis(
        @Option(
                doc = "Inner collocation points, an even number; auto triples them until the series is resolved.",
                byDefault = "auto")
        OptionalInt points,

        @Option(
                doc = "Derivatives that are matched at both ends, 0 to 4; each gains a power of the frequency.",
                byDefault = "0")
        int endDerivatives)
        implements Method<OscillatoryIntegral, Integral> {
    private static final int MAX_POINTS = 2_000_000;
    private static final int MAX_AUTOMATIC_POINTS = 200_000;
    private static final double MAX_DOUBLES = 2e8;

    /** Above this many points, the rounding that end derivatives bring outweighs their gain. */
    private static final int MAX_POINTS_WITH_DERIVATIVES = 300;

    /** The rule's value on one set of points, and the size of its series' last terms and of its largest. */
    private record Attempt(Complex value, double tail, double scale, double rounding) {}

    public LevinClenshawCurtis {
        if (points.isPresent()
                && (points.getAsInt() < 2 || points.getAsInt() > MAX_POINTS || points.getAsInt() % 2 != 0)) {
            throw new InputException("points", "must be even, from 2 to " + MAX_POINTS + ", not " + points.getAsInt());
        }
        if (endDerivatives < 0 || endDerivatives > 4) {
            throw new InputException("end-derivatives", "must be from 0 to 4, not " + endDerivatives);
        }
    }

    @Override
    public Integral solve(OscillatoryIntegral problem, Run run) {
        if (!(problem.domain() instanceof Interval interval) || !interval.isFinite()) {
            throw new InputException(
                    "domain", "levin-clenshaw-curtis takes a finite interval; adaptive-levin takes this domain");
        }
        List<Cell> pieces = Cell.pieces(problem, "levin-clenshaw-curtis");
        Graph graph = new Graph("x");
        Integrand integrand = Integrand.of(problem, graph);
        SampleBudget budget = new SampleBudget(run);
        List<PartialIntegral> integrals = new ArrayList<>();
        for (Expr amplitude : integrand.bare()) {
            PartialIntegral partial = new PartialIntegral();
            for (Cell piece : pieces) {
                Oscillators system = problem.system().isPresent()
                        ? Oscillators.of(problem.system().get(), integrand, interval, run)
                        : fromFactors(integrand, amplitude, piece, run);
                partial.add(integrate(system, piece, problem.tolerance(), budget, run));
            }
            integrals.add(partial);
        }
        return AccuracyCheck.of(integrals, problem.tolerance(), budget, run);
    }

    private static Oscillators fromFactors(Integrand integrand, Expr amplitude, Cell piece, Run run) {
        Graph graph = amplitude.graph();
        FactorSystem factors = new FactorSystem(graph, piece);
        factors.multiply(integrand.factor(), true);
        factors.multiply(amplitude, false);
        List<Expr> phases = new ArrayList<>(factors.arguments());
        phases.add(integrand.phase());
        for (Expr phase : phases) {
            double[] slope = FactorSystem.sample(
                    phase.derivative(graph.variable(0))
                            .orElse(graph.constant(0))
                            .apply(Op.ABS),
                    piece);
            if (Arrays.stream(slope).min().orElseThrow()
                    < 0.01 * Arrays.stream(slope).max().orElseThrow()) {
                run.warn("the phase has a stationary point, or nearly: levin-clenshaw-curtis then needs points in"
                        + " proportion to the frequency, and adaptive-levin does not");
            }
        }
        return factors.system().withPhase(integrand.phase());
    }

    private PartialIntegral integrate(Oscillators system, Cell piece, double tolerance, SampleBudget budget, Run run) {
        RationalMatrix g = RationalMatrix.of(system.matrix(), piece);
        ComplexMatrix atEnds = atEnds(system, piece, budget);
        double allowed = Math.max(tolerance, 1e-12);
        int nu = points.orElse(26);
        ComplexMatrix samples = sample(system, piece, nu, null, budget);
        Attempt attempt = attempt(system, g, piece, samples, atEnds, run);
        double change = 0;
        while (points.isEmpty() && !(attempt.tail() <= allowed * attempt.scale())) {
            nu = 3 * nu + 2;
            if (nu > MAX_AUTOMATIC_POINTS) {
                throw new NotSolvedException(
                        "one Chebyshev series of " + nu / 3 + " terms does not resolve the antiderivative",
                        "The amplitude is not smooth, or the phase is stationary; adaptive-levin takes both.");
            }
            samples = sample(system, piece, nu, samples, budget);
            Attempt finer = attempt(system, g, piece, samples, atEnds, run);
            change = finer.value().minus(attempt.value()).abs();
            attempt = finer;
        }
        if (!(attempt.tail() <= allowed * attempt.scale())) {
            run.warn("with " + nu
                    + " points the series is not resolved: this is the rule's value, and may miss the tolerance");
        }
        PartialIntegral partial = new PartialIntegral();
        partial.re = attempt.value().re();
        partial.im = attempt.value().im();
        partial.scale = attempt.scale();
        partial.error = 4 * attempt.tail();
        partial.phaseRounding = attempt.rounding();
        partial.amplitudeRounding = 4 * Math.sqrt(nu) * Rounding.UNIT * attempt.scale();
        if (endDerivatives > 0 && nu > MAX_POINTS_WITH_DERIVATIVES) {
            run.warn("with end-derivatives, rounding grows like points^" + 2 * endDerivatives
                    + "; use none, or fewer points");
            partial.error += change;
        }
        return partial;
    }

    private Attempt attempt(
            Oscillators system, RationalMatrix g, Cell piece, ComplexMatrix samples, ComplexMatrix atEnds, Run run) {
        int m = system.size();
        BandedCollocation collocation = new BandedCollocation(g, samples.rows() - 2, endDerivatives);
        if (collocation.memory() > MAX_DOUBLES) {
            throw new NotSolvedException(
                    samples.rows() - 2 + " points with " + m + " equations of degree " + g.degree()
                            + " need over 1.6 GB",
                    "Use fewer points, or adaptive-levin.");
        }
        ComplexMatrix q = collocation
                .solve(samples, atEnds, run)
                .orElseThrow(
                        () -> new NotSolvedException("the collocation equations are singular", "Use adaptive-levin."));
        List<Expr> outputs = new ArrayList<>(system.values());
        system.values().forEach(value -> outputs.add(Rounding.bound(value)));
        Evaluator w = new Program(outputs.get(0).graph(), outputs).evaluator(2);
        Arrays.setAll(w.input(0), end -> piece.at(0, 2 * end - 1));
        w.run(2);
        Complex value = Complex.ZERO;
        double tail = 0;
        double scale = 0;
        double rounding = 0;
        int terms = q.rows() / m;
        for (int j = 0; j < m; j++) {
            Complex[] sums = {Complex.ZERO, Complex.ZERO};
            double size = Math.max(Math.hypot(w.re(j)[0], w.im(j)[0]), Math.hypot(w.re(j)[1], w.im(j)[1]));
            for (int n = terms - 1; n >= 0; n--) {
                Complex coefficient = q.get(n * m + j, 0);
                sums[0] = sums[0].plus(coefficient.times(n % 2 == 0 ? -1 : 1));
                sums[1] = sums[1].plus(coefficient);
                double modulus = size * (Math.abs(coefficient.re()) + Math.abs(coefficient.im()));
                scale = Math.max(scale, modulus);
                tail = n >= terms - 4 ? Math.max(tail, modulus) : tail;
            }
            for (int end = 0; end < 2; end++) {
                value = value.plus(sums[end].times(new Complex(w.re(j)[end], w.im(j)[end])));
                rounding += sums[end].abs() * (system.valueError() * size + Rounding.UNIT * w.re(m + j)[end]);
            }
        }
        return new Attempt(value, tail, scale, rounding);
    }

    /** The amplitudes times the half-width at nu + 2 points, every third of which the coarser samples have. */
    private static ComplexMatrix sample(
            Oscillators system, Cell piece, int nu, @Nullable ComplexMatrix coarser, SampleBudget budget) {
        double[] t = Chebyshev.points(nu + 2);
        int[] fresh = IntStream.range(0, t.length)
                .filter(p -> coarser == null || p % 3 != 0)
                .toArray();
        double[] x = Arrays.stream(fresh).mapToDouble(p -> piece.at(0, t[p])).toArray();
        Field amplitudes = new FormulaField(system.amplitudes(), 0);
        Jets f = new Jets();
        amplitudes.evaluate(Points.of(x), 0, f);
        budget.spend(x.length, x.length);
        ComplexMatrix samples = new ComplexMatrix(t.length, system.size());
        for (int j = 0; j < system.size(); j++) {
            for (int k = 0; k < x.length; k++) {
                samples.set(
                        fresh[k],
                        j,
                        finite(amplitudes, f, Partial.VALUE, j * x.length + k, x[k])
                                .times(piece.half(0)));
            }
            for (int p = 0; coarser != null && p < coarser.rows(); p++) {
                samples.set(3 * p, j, coarser.get(p, j));
            }
        }
        return samples;
    }

    private ComplexMatrix atEnds(Oscillators system, Cell piece, SampleBudget budget) {
        Field amplitudes = new FormulaField(system.amplitudes(), endDerivatives);
        if (amplitudes.order() < endDerivatives) {
            throw new InputException(
                    "method.end-derivatives", "needs derivatives of the amplitude: give it as a formula");
        }
        double[] x = {piece.at(0, -1), piece.at(0, 1)};
        Jets f = new Jets();
        amplitudes.evaluate(Points.of(x), endDerivatives, f);
        budget.spend(2, 2);
        int m = system.size();
        ComplexMatrix atEnds = new ComplexMatrix(2 * (endDerivatives + 1) * m, 1);
        for (int row = 0; row < atEnds.rows(); row++) {
            int order = row / m % (endDerivatives + 1);
            int end = row / m / (endDerivatives + 1);
            Complex derivative = finite(amplitudes, f, new Partial(order, 0, 0), row % m * 2 + end, x[end]);
            atEnds.set(row, 0, derivative.times(Math.pow(piece.half(0), order + 1)));
        }
        return atEnds;
    }

    private static Complex finite(Field field, Jets jets, Partial partial, int index, double x) {
        Complex value = new Complex(jets.re(partial)[index], field.complex() ? jets.im(partial)[index] : 0);
        if (!value.isFinite()) {
            throw new NotSolvedException(
                    "the amplitude, or a derivative of it, is not finite at " + AccuracyCheck.place(x),
                    "The default, adaptive-levin, takes integrable singularities.");
        }
        return value;
    }
}

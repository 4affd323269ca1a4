package org.gridless.integral.internal.line;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.Run;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Points;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.integral.internal.engine.Accuracy;
import org.gridless.integral.internal.engine.Discrete;
import org.gridless.integral.internal.engine.Eigenvalues;
import org.gridless.integral.internal.engine.Operator;
import org.gridless.integral.internal.engine.ResidualSystem;
import org.gridless.integral.internal.engine.Sites;
import org.gridless.integral.internal.engine.Space;
import org.gridless.integral.internal.engine.Weights;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.RealTerm;
import org.gridless.numerics.engine.AdaptiveLoop;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Terms;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.quadrature.GaussLegendre;

/**
 * The eigenvalues of a smooth kernel on a finite interval, by Nyström's method with one Gauss rule of high order. An
 * oscillating kernel then needs about π points a wave, a third of what panels of 16 points need.
 */
final class SmoothSpectrum {
    private static final int MAX_POINTS = 2400;

    /** A rule starts with this many points on the narrowest feature, so that it cannot step over one. */
    private static final double POINTS_A_FEATURE = 3;

    /** The places of the rows and columns that choose the rule, as shares of the interval. */
    private static final double[] PROBES = {0.0007, 0.137, 0.371, 0.523, 0.709, 0.883, 0.9991};

    /** Gauss rules agree to this on a smooth kernel. With a kink or a singularity they converge too slowly for it. */
    private static final double SMOOTH = 1e-13;

    /** From one rule to the next. Once a rule resolves an analytic kernel, so small a step gains several digits. */
    private static final double GROWTH = 1.06;

    /** The step that is taken when the first two rules disagree. */
    private static final double WIDE_GROWTH = 1.4;

    /** Rules that differ by more than this share of the largest eigenvalue have missed a feature between the probes. */
    private static final double UNRESOLVED = 1e-2;

    private final LineEquations equations;
    private final Model model;
    private final Run run;

    SmoothSpectrum(LineEquations equations, Run run) {
        this.equations = equations;
        this.run = run;
        model = equations.model();
    }

    /**
     * The values of each field at the points of a rule. The unknowns are those times the roots of the weights, so that a
     * symmetric kernel gives a symmetric matrix.
     *
     * @param factors from the unknowns to the values
     */
    private record NodalValues(int fields, double[] factors) implements Space {
        @Override
        public int size() {
            return factors.length;
        }

        @Override
        public int unknowns() {
            return fields * size();
        }

        @Override
        public double[][] expand(double[] unknowns) {
            return IntStream.range(0, fields)
                    .mapToObj(f -> Vectors.times(factors, Arrays.copyOfRange(unknowns, f * size(), (f + 1) * size())))
                    .toArray(double[][]::new);
        }

        @Override
        public void pull(int state, double[] onCoefficients, double[] out) {
            for (int k = 0; k < factors.length; k++) {
                out[state * factors.length + k] += factors[k] * onCoefficients[k];
            }
        }

        @Override
        public Sites at(Points points) {
            throw new IllegalStateException("Nyström's method samples at its own points only");
        }
    }

    /** The eigenvalues; empty if the equation is not smooth, and needs panels. */
    Optional<IntegralSolution> solve(int count, List<Double> breakpoints, Accuracy accuracy) {
        double finest = Math.min(equations.finestFeature(), Features.leastGap(breakpoints));
        double fewest = POINTS_A_FEATURE * equations.length() / finest;
        OptionalInt enough = applies() && fewest < MAX_POINTS ? resolvingPoints((int) fewest) : OptionalInt.empty();
        if (enough.isEmpty()) {
            return Optional.empty();
        }
        int points = Math.max(enough.getAsInt(), count + Mesh.N);
        Eigenvalues search = new Eigenvalues(count, accuracy.tolerance(), run);
        List<Complex> last = search.of(system(points));
        double before = Double.POSITIVE_INFINITY;
        for (double growth = GROWTH; ; growth = WIDE_GROWTH) {
            points = (int) (growth * points) + 4;
            List<Complex> values = search.of(system(points));
            double change = 2 * Eigenvalues.distance(values, last);
            AdaptiveLoop.log(run, points, "points", change);
            boolean atRounding = change > before / 10 || change < 4e-14;
            if (change > UNRESOLVED && (atRounding || points * WIDE_GROWTH > MAX_POINTS)) {
                return Optional.empty();
            }
            if (change <= accuracy.tolerance() || atRounding || points * WIDE_GROWTH > MAX_POINTS) {
                return Optional.of(accuracy.judgeEigenvalues(
                        values,
                        model.layout().fields() * points,
                        change,
                        "the eigenvalues are sensitive to rounding, as those of a nonnormal operator can be",
                        run));
            }
            before = change;
            last = values;
        }
    }

    /** Whether the formulas show no kink or table, and the factor on the left is constant. */
    private boolean applies() {
        Interval interval = equations.interval();
        Expr x = model.graph().variable(0);
        return interval.isFinite()
                && model.balances().stream()
                        .noneMatch(balance -> balance.formula().dependsOn(x))
                && model.terms().stream()
                        .noneMatch(term -> term.urysohn() || term.integral().limited())
                && Landmarks.switchesOf(model.formulas()).isEmpty()
                && !Terms.areSampled(model.formulas());
    }

    private Rule rule(int points) {
        Rule rule = new Rule(1);
        new GaussLegendre().ofDegree(2 * points - 1).rule(Region.box(equations.interval()), rule);
        return rule;
    }

    /** The fewest points, on a ladder, that integrate the products of some rows and columns of each kernel. */
    private OptionalInt resolvingPoints(int fewest) {
        List<Expr> weights = IntStream.range(0, model.layout().states())
                .mapToObj(s -> model.graph().constant(1 + 0.618 * s))
                .toList();
        Batch kernels = new Batch(
                model.graph(),
                model.terms().stream().map(term -> model.product(term, weights)).toList());
        int points = Math.max(Mesh.N, fewest);
        double[] last = iteratedKernels(kernels, points);
        while (points * model.layout().fields() < MAX_POINTS) {
            int more = points + Math.max(8, points / 8);
            double[] next = iteratedKernels(kernels, more);
            Vectors.add(-1, next, last);
            if (Vectors.largest(last) <= SMOOTH * next[0]) {
                return OptionalInt.of(points);
            }
            points = more;
            last = next;
        }
        return OptionalInt.empty();
    }

    /** First the size of the integrands, and then ∫ K(a, ξ) K(ξ, b) dξ and ∫ K(a, ξ)² dξ for all probes a and b. */
    private double[] iteratedKernels(Batch kernels, int points) {
        run.checkpoint("choosing a rule", Double.NaN);
        Rule rule = rule(points);
        double[] nodes = Arrays.copyOf(rule.points().axis(0), points);
        double[] weights = Arrays.copyOf(rule.weights(), points);
        List<double[]> rows = new ArrayList<>();
        List<double[]> columns = new ArrayList<>();
        for (double share : PROBES) {
            double[] probe = {equations.interval().from() + share * equations.length()};
            rows.addAll(List.of(sample(kernels, probe, nodes)));
            columns.addAll(List.of(sample(kernels, nodes, probe)));
        }
        double[] sums = new double[1 + rows.size() * (rows.size() + 1)];
        int next = 1;
        for (double[] row : rows) {
            double[] weighted = Vectors.times(weights, row);
            sums[next] = Vectors.dot(weighted, row);
            sums[0] = Math.max(sums[0], sums[next++]);
            for (double[] column : columns) {
                sums[next++] = Vectors.dot(weighted, column);
            }
        }
        return sums;
    }

    /** Formulas at pairs of points; an array of one entry holds for all pairs. */
    private double[][] sample(Batch formulas, double[] x, double[] xi) {
        Layout layout = model.layout();
        double[] offsets = new double[Math.max(x.length, xi.length)];
        for (int k = 0; k < offsets.length; k++) {
            offsets[k] = xi[xi.length > 1 ? k : 0] - x[x.length > 1 ? k : 0];
        }
        double[][] inputs = Batch.inputs(layout);
        inputs[0] = x;
        inputs[layout.xi(0)] = xi;
        inputs[layout.offset(0)] = offsets;
        return formulas.at(inputs, offsets.length);
    }

    private ResidualSystem system(int points) {
        Rule rule = rule(points);
        double[] x = Arrays.copyOf(rule.points().axis(0), points);
        double[] weights = Arrays.copyOf(rule.weights(), points);
        List<RealTerm> terms = model.terms();
        Batch kernels = new Batch(
                model.graph(),
                terms.stream().map(term -> term.integral().kernel()).toList());
        Weights[][] rows = new Weights[terms.size()][points];
        Parallel.loop(run, "integrating", points, i -> {
            double[][] values = sample(kernels, new double[] {x[i]}, x);
            for (int t = 0; t < rows.length; t++) {
                rows[t][i] = Weights.of(Vectors.times(weights, values[t]), 0);
            }
        });
        Sites nodes = Sites.nodal(Points.of(x), 0);
        Space space = new NodalValues(
                model.layout().fields(),
                Arrays.stream(weights).map(w -> 1 / Math.sqrt(w)).toArray());
        List<Operator> operators = IntStream.range(0, rows.length)
                .mapToObj(t -> new Operator(model.layout(), terms.get(t), nodes.points(), nodes, rows[t], space))
                .toList();
        return ResidualSystem.of(new Discrete(model, space, nodes, operators, new double[0][]), null, List.of());
    }
}

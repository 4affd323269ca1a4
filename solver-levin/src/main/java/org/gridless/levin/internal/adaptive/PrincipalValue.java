package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.formula.Shift;
import org.gridless.numerics.quadrature.GaussLegendre;

/** Cauchy's principal value: the two sides of each pole, and of infinity, are integrated together. */
record PrincipalValue(LineIntegral line, Integrand integrand, List<Double> breakpoints) {
    /** The neighborhood of a pole reaches this share of the way to the next landmark. */
    private static final double REACH = 0.25;

    /** Two Gauss rules of even length, which have no point at the pole. Their difference is the error. */
    private static final int COARSE_POINTS = 16;

    private static final int FINE_POINTS = 24;

    /** Enough halvings of a neighborhood to make any phase slow on it. */
    private static final int MAX_HALVINGS = 48;

    /** With more rounding than this, relative to the residue, the agreement of the two rules proves nothing. */
    private static final double MAX_NOISE = 1e-9;

    private record Neighborhood(double radius, List<PartialIntegral> sums) {}

    /** The integral of each amplitude over an ascending interval. */
    List<PartialIntegral> integrate(Interval interval) {
        Landmarks landmarks = Landmarks.find(integrand.formulas(), interval.from(), interval.to());
        List<Double> poles = line.plan(integrand, interval, breakpoints).singularPoints();
        TreeSet<Double> marks = new TreeSet<>(poles);
        marks.addAll(List.of(interval.from(), interval.to()));
        Stream.of(breakpoints, landmarks.switches(), landmarks.peaks())
                .flatMap(List::stream)
                .filter(mark -> poles.stream().noneMatch(pole -> IntervalIntegral.isSamePlace(pole, mark)))
                .forEach(marks::add);
        List<PartialIntegral> sums = LineIntegral.zeros(integrand);
        double from = interval.from();
        double to = interval.to();
        if (Double.isInfinite(from) && Double.isInfinite(to)) {
            to = 1
                    + 2
                            * marks.stream()
                                    .filter(Double::isFinite)
                                    .mapToDouble(Math::abs)
                                    .max()
                                    .orElse(0);
            from = -to;
            PartialIntegral.addAll(sums, bothTails(to));
        }
        for (double pole : poles) {
            double room = Math.min(
                    pole - Math.max(from, Objects.requireNonNull(marks.lower(pole))),
                    Math.min(to, Objects.requireNonNull(marks.higher(pole))) - pole);
            Neighborhood near = byGauss(pole, REACH * room).orElseGet(() -> byFolding(pole, REACH * room));
            PartialIntegral.addAll(sums, near.sums());
            PartialIntegral.addAll(
                    sums, line.withoutPoles(integrand, new Interval(from, pole - near.radius()), breakpoints));
            from = pole + near.radius();
        }
        PartialIntegral.addAll(sums, line.withoutPoles(integrand, new Interval(from, to), breakpoints));
        return sums;
    }

    private List<PartialIntegral> bothTails(double start) {
        Interval right = new Interval(start, Double.POSITIVE_INFINITY);
        try {
            List<PartialIntegral> sums = line.withoutPoles(integrand, right, List.of());
            PartialIntegral.addAll(
                    sums, line.withoutPoles(integrand, new Interval(Double.NEGATIVE_INFINITY, -start), List.of()));
            return sums;
        } catch (NotSolvedException e) {
            if (line.budget().isSpent()) {
                throw e;
            }
            return line.withoutPoles(folded(0), right, List.of());
        }
    }

    /** A symmetric rule is exact for a simple pole times a polynomial. Empty for any other singularity. */
    private Optional<Neighborhood> byGauss(double pole, double start) {
        List<Expr> outputs = new ArrayList<>();
        for (Expr amplitude : integrand.withPhaseInAmplitudes()) {
            outputs.add(amplitude);
            outputs.add(Rounding.bound(amplitude));
        }
        Evaluator values = new Program(outputs.get(0).graph(), outputs).evaluator(FINE_POINTS);
        for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
            double radius = exactOffset(pole, Math.scalb(start, -halvings));
            List<PartialIntegral> coarse = sum(values, pole, radius, COARSE_POINTS);
            List<PartialIntegral> fine = sum(values, pole, radius, FINE_POINTS);
            boolean agree = true;
            for (int r = 0; r < fine.size(); r++) {
                PartialIntegral sum = fine.get(r);
                sum.error = Math.hypot(sum.re - coarse.get(r).re, sum.im - coarse.get(r).im);
                if (!(sum.amplitudeRounding <= MAX_NOISE * sum.scale)) {
                    return Optional.empty();
                }
                agree &= sum.error <= 0.1 * line.tolerance() * sum.scale + 2 * sum.amplitudeRounding;
                // Where a logarithm or a kink rides on the pole, the finer rule is not much the better one.
                sum.amplitudeRounding += 4 * Math.max(0, sum.error - line.tolerance() * sum.scale);
                sum.error = 4 * Math.min(sum.error, line.tolerance() * sum.scale);
            }
            if (agree) {
                return Optional.of(new Neighborhood(radius, fine));
            }
        }
        return Optional.empty();
    }

    private List<PartialIntegral> sum(Evaluator values, double pole, double radius, int count) {
        Rule rule = new Rule(1);
        new GaussLegendre().ofDegree(2 * count - 1).rule(Region.box(Domain.interval(-1, 1)), rule);
        double[] x = values.input(0);
        for (int j = 0; j < count / 2; j++) {
            double offset = exactOffset(pole, radius * Math.abs(rule.points().axis(0)[j]));
            x[j] = pole - offset;
            x[count - 1 - j] = pole + offset;
        }
        values.run(count);
        line.budget().spend(count, count);
        List<PartialIntegral> sums = LineIntegral.zeros(integrand);
        for (int r = 0; r < sums.size(); r++) {
            PartialIntegral sum = sums.get(r);
            for (int j = 0; j < count; j++) {
                double weight = radius * rule.weights()[Math.min(j, count - 1 - j)];
                double re = values.re(2 * r)[j];
                double im = values.im(2 * r)[j];
                sum.re += weight * re;
                sum.im += weight * im;
                // At least the residue; on a pole of higher order, no more than the integral of the far samples.
                sum.scale += rule.weights()[j] * Math.abs(x[j] - pole) * Math.hypot(re, im);
                sum.amplitudeRounding += weight * Rounding.UNIT * values.re(2 * r + 1)[j];
            }
        }
        return sums;
    }

    /** The integral of f(pole + s) + f(pole - s), which may still have an integrable singularity at s = 0. */
    private Neighborhood byFolding(double pole, double reach) {
        double radius = exactOffset(pole, reach);
        try {
            return new Neighborhood(radius, line.ordinary(folded(pole), new Interval(0, radius), List.of()));
        } catch (NotSolvedException e) {
            throw new NotSolvedException(
                    "no principal value was found at " + AccuracyCheck.place(pole)
                            + ": the two sides do not cancel to something integrable",
                    "A pole of even order, or one like 1/abs(x), diverges from both sides alike.");
        }
    }

    private Integrand folded(double center) {
        Graph graph = new Graph("s").keepingSmallResults();
        Expr s = graph.variable(0);
        List<Expr> whole = integrand.withPhaseInAmplitudes();
        Optional<List<Expr>> shifted = center == 0 ? Optional.empty() : Shift.about(whole, center);
        double origin = shifted.isPresent() ? 0 : center;
        List<Expr> sums = shifted.orElse(whole).stream()
                .map(f -> graph.adopt(f, List.of(s.plus(origin)))
                        .plus(graph.adopt(f, List.of(s.apply(Op.NEGATE).plus(origin)))))
                .toList();
        return Integrand.plain(sums);
    }

    /** The nearest offset that can be both added to a point and taken from it without rounding. */
    private static double exactOffset(double point, double offset) {
        return Math.abs(point) + offset - Math.abs(point);
    }
}

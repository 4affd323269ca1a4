package org.gridless.levin.internal.adaptive;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.ComplexPath;
import org.gridless.api.domain.Interval;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;

/** An integral along a path in the complex plane, leg by leg in the distance from each leg's start. */
record PathIntegral(LineIntegral line, OscillatoryIntegral problem) {
    /** The integral of each amplitude. */
    List<PartialIntegral> integrate(ComplexPath path) {
        List<Complex> points = path.points();
        List<PartialIntegral> sums = Stream.generate(PartialIntegral::new)
                .limit(problem.amplitudes().size())
                .toList();
        PartialIntegral.addAll(sums, PartialIntegral.negated(leg(points.get(0), path.inward(), true)));
        for (int k = 1; k < points.size(); k++) {
            PartialIntegral.addAll(sums, leg(points.get(k - 1), points.get(k).minus(points.get(k - 1)), false));
        }
        PartialIntegral.addAll(sums, leg(points.get(points.size() - 1), path.outward(), true));
        return sums;
    }

    private List<PartialIntegral> leg(Complex start, Complex step, boolean ray) {
        if (step.abs() == 0) {
            return List.of();
        }
        Complex direction = new Complex(step.re() / step.abs(), step.im() / step.abs());
        Graph graph = new Graph("s");
        // The factors i and -i keep x complex on the real axis too, so that its roots and logarithms exist there.
        Expr x = graph.variable(0)
                .times(Complex.I)
                .times(direction.times(new Complex(0, -1)))
                .plus(graph.constant(start));
        Integrand integrand = Integrand.of(problem, graph, Map.of("x", x)).times(graph.constant(direction));
        String where = "on the leg of the path from " + show(start)
                + (ray ? " toward " + show(step) : " to " + show(start.plus(step)))
                + ", with x as the distance along it, ";
        try {
            List<PartialIntegral> sums =
                    line.integrate(integrand, new Interval(0, ray ? Double.POSITIVE_INFINITY : step.abs()), List.of());
            for (PartialIntegral sum : sums) {
                sum.mapPlace(
                        s -> new double[] {start.re() + s[0] * direction.re(), start.im() + s[0] * direction.im()});
            }
            return sums;
        } catch (NotSolvedException e) {
            throw new NotSolvedException(where + e.reason(), e.advice());
        } catch (InputException e) {
            throw new InputException(e.key(), where + e.reason());
        }
    }

    private static String show(Complex z) {
        return AccuracyCheck.show(z.re())
                + (z.im() == 0 ? "" : (z.im() < 0 ? " - " : " + ") + AccuracyCheck.show(Math.abs(z.im())) + "*i");
    }
}

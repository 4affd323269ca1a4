package org.gridless.levin.internal.published;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** Adaptive Gauss quadrature, the baseline for the Levin methods. */
@Part(
        name = "adaptive-gauss",
        doc =
                "Bisection with a tensor Gauss rule, the baseline of Aubry, Serkh and Bremer. Finite intervals and unions of rectangles;"
                        + " the tolerance is absolute, and the cost grows with the frequency.")
public record AdaptiveGauss(
        @Option(
                doc = "Points along each axis of a cell, 2 to 64; for another rule, Gauss points of equal degree.",
                byDefault = "12")
        int points,

        @Option(doc = "The rule on a cell.", byDefault = "gauss-legendre")
        Integrator.Factory quadrature)
        implements Method<OscillatoryIntegral, Integral> {
    public AdaptiveGauss {
        if (points < 2 || points > 64) {
            throw new InputException("points", "must be from 2 to 64, not " + points);
        }
    }

    @Override
    public Integral solve(OscillatoryIntegral problem, Run run) {
        List<Cell> cells = Cell.pieces(problem, "adaptive-gauss");
        int dimension = problem.domain().dimension();
        Integrand integrand = Samples.integrand(problem, run);
        Rule rule = new Rule(dimension);
        Interval[] square =
                Collections.nCopies(dimension, Domain.interval(-1, 1)).toArray(Interval[]::new);
        quadrature.ofDegree(2 * points - 1).rule(Region.box(square), rule);
        SampleBudget budget = new SampleBudget(run);
        List<PartialIntegral> integrals = new ArrayList<>();
        for (int r = 0; r < integrand.bare().size(); r++) {
            Samples samples = new Samples(integrand, r, rule.points(), budget);
            integrals.add(new Bisection(cell -> sum(cell, samples, rule), problem.tolerance(), budget)
                    .integrate(cells, run::warn));
        }
        return Bisection.verdict(integrals, problem.tolerance(), budget, run);
    }

    private static Bisection.Value sum(Cell cell, Samples samples, Rule rule) {
        samples.take(cell, 1);
        double re = 0;
        double im = 0;
        double size = 0;
        for (int p = 0; p < rule.points().count(); p++) {
            double cos = rule.weights()[p] * Math.cos(samples.phase()[p]);
            double sin = rule.weights()[p] * Math.sin(samples.phase()[p]);
            re += samples.re()[p] * cos - samples.im()[p] * sin;
            im += samples.re()[p] * sin + samples.im()[p] * cos;
            size += Math.abs(rule.weights()[p]) * (Math.abs(samples.re()[p]) + Math.abs(samples.im()[p]));
        }
        double volume = cell.half(0) * (cell.dimension() == 2 ? cell.half(1) : 1);
        size *= Math.abs(volume);
        return new Bisection.Value(new Complex(re, im).times(volume), size, size * samples.rounding(), "");
    }
}

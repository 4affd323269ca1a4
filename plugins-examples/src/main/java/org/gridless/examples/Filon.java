package org.gridless.examples;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.oscillatory.Estimate;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.spi.Formulas;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/**
 * A new method for an existing kind. On [-1, 1] it expands the amplitude in Legendre polynomials, whose integrals against
 * exp(iκt) are 2 i^k j_k(κ), with the spherical Bessel functions j_k.
 *
 * @param formulas no option, so Guice gives it
 */
@Part(
        name = "filon",
        doc =
                "Filon quadrature with Legendre polynomials, for a smooth amplitude and a linear phase on a finite interval.")
public record Filon(
        @Option(doc = "The rule for the Legendre coefficients.", byDefault = "gauss-legendre")
        Integrator.Factory quadrature,

        Formulas formulas)
        implements Method<OscillatoryIntegral, Integral> {
    private static final int MAX_TERMS = 256;
    private static final double ROUNDING = 4 * Math.ulp(1.0);

    @Override
    public Integral solve(OscillatoryIntegral problem, Run run) {
        if (!(problem.domain() instanceof Interval interval && interval.isFinite())) {
            throw new InputException("domain", "filon needs a finite interval");
        }
        if (!problem.oscillator().equals(Formula.of(1))
                || problem.system().isPresent()
                || problem.keepsRule()
                || problem.amplitudes().size() > 1) {
            throw new InputException("method", "filon takes one amplitude and a phase, and nothing more");
        }
        Field amplitude = formulas.field(problem.amplitudes().get(0), "amplitude", 0, "x");
        Field phase = formulas.field(problem.phase(), "phase", 0, "x");
        double half = (interval.to() - interval.from()) / 2;
        double first = phase.at(interval.from()).re();
        double last = phase.at(interval.to()).re();
        double noise = ROUNDING * (1 + Math.abs(first) + Math.abs(last));
        double kappa = (last - first) / 2;
        long evaluations = 0;
        for (int terms = 16; terms <= MAX_TERMS; terms *= 2) {
            run.checkpoint("expanding the amplitude", Double.NaN);
            Rule rule = rule(4 * terms);
            int count = rule.points().count();
            Points x = Points.of(Arrays.stream(rule.points().axis(0), 0, count)
                    .map(t -> interval.from() + half * (1 + t))
                    .toArray());
            Complex[] angles = sample(phase, x, "phase");
            for (int p = 0; p < count; p++) {
                if (angles[p]
                                .minus(Complex.of(
                                        first + kappa * (1 + rule.points().axis(0)[p])))
                                .abs()
                        > 4 * noise) {
                    throw new InputException("phase", "filon needs a real, linear phase; adaptive-levin takes any");
                }
            }
            evaluations += count;
            Complex[] coefficients = project(sample(amplitude, x, "amplitude"), rule, terms);
            Complex[] moments = moments(kappa, rule, terms);
            Complex sum = Complex.ZERO;
            double size = 0;
            double tail = 0;
            for (int k = 0; k < terms; k++) {
                Complex coefficient = coefficients[k].times(k + 0.5);
                sum = sum.plus(coefficient.times(moments[k]));
                size += coefficient.abs();
                tail += 2 * k < terms ? 0 : coefficient.abs();
            }
            if (tail <= problem.tolerance() * size) {
                double scale = 2 * Math.abs(half) / Math.max(1, Math.abs(kappa));
                Estimate estimate =
                        new Estimate(sum.times(half).times(Complex.cis(first + kappa)), scale * (tail + noise * size));
                return Integral.of(List.of(estimate), evaluations, run.warnings());
            }
        }
        throw new NotSolvedException(
                MAX_TERMS + " polynomials do not resolve the amplitude",
                "Loosen the tolerance, or use adaptive-levin.");
    }

    private Rule rule(int degree) {
        Integrator integrator = quadrature.ofDegree(degree);
        if (integrator.degree() < degree) {
            throw new InputException("method.quadrature", "filon needs a rule that is exact to degree " + degree);
        }
        Rule rule = new Rule(1);
        integrator.rule(Region.box(Domain.interval(-1, 1)), rule);
        return rule;
    }

    private static Complex[] sample(Field field, Points x, String key) {
        Jets jets = new Jets();
        field.evaluate(x, 0, jets);
        Complex[] values = new Complex[x.count()];
        Arrays.setAll(
                values, p -> new Complex(jets.re(Partial.VALUE)[p], field.complex() ? jets.im(Partial.VALUE)[p] : 0));
        if (!Arrays.stream(values).allMatch(Complex::isFinite)) {
            throw new InputException(key, "is not finite everywhere");
        }
        return values;
    }

    /** The integrals of a function, given at the points of a rule, against the first Legendre polynomials. */
    private static Complex[] project(Complex[] values, Rule rule, int terms) {
        Complex[] sums = new Complex[terms];
        Arrays.fill(sums, Complex.ZERO);
        for (int p = 0; p < values.length; p++) {
            double before = 0;
            double legendre = 1;
            for (int k = 0; k < terms; k++) {
                sums[k] = sums[k].plus(values[p].times(rule.weights()[p] * legendre));
                double next = ((2 * k + 1) * rule.points().axis(0)[p] * legendre - k * before) / (k + 1);
                before = legendre;
                legendre = next;
            }
        }
        return sums;
    }

    /** The recurrence of j_k is stable while k is below κ; if it is not, the wave is slow enough for the rule. */
    private static Complex[] moments(double kappa, Rule rule, int terms) {
        if (Math.abs(kappa) <= terms) {
            Complex[] wave = new Complex[rule.points().count()];
            Arrays.setAll(wave, p -> Complex.cis(kappa * rule.points().axis(0)[p]));
            return project(wave, rule, terms);
        }
        Complex[] moments = new Complex[terms];
        moments[0] = Complex.of(2 * Math.sin(kappa) / kappa);
        moments[1] = new Complex(0, (moments[0].re() - 2 * Math.cos(kappa)) / kappa);
        for (int k = 1; k + 1 < terms; k++) {
            moments[k + 1] =
                    moments[k].times(new Complex(0, (2 * k + 1) / kappa)).plus(moments[k - 1]);
        }
        return moments;
    }
}

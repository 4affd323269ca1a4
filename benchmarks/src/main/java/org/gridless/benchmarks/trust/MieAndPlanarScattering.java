package org.gridless.benchmarks.trust;

import com.google.auto.service.AutoService;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.scattering.ScatteredField;
import org.gridless.numerics.special.Bessel;

/** Uniform balls under Maxwell's equations, their phase shifts, and disks that lie off the center of their grid. */
@AutoService(Generator.class)
public final class MieAndPlanarScattering implements Generator {
    @Override
    public String kind() {
        return "radial-scattering: Mie, shifts, planar";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Draft d = new Draft("radial-scattering", random).key("wavenumber", "w/L");
        int family = random.nextInt(9);
        if (family == 0) {
            return planar(d);
        }
        double x = d.spread("w", 0.01, 100);
        double m = d.spread("m", 0.4, 3);
        d.key("domain", "{ball: {center: [c, 0, 0], radius: L}}").key("potential", "m^2 - 1");
        if (family < 4) {
            int l = random.nextInt(1 + (int) x);
            return d.judged(report -> Draft.outcome(
                    report,
                    Math.abs(Math.IEEEremainder(
                            ((ScatteredField) report.solution())
                                            .phaseShifts(l + 1)
                                            .get(l)
                                            .re()
                                    - shift(l + 0.5, x, m, 1),
                            Math.PI)),
                    0));
        }
        double efficiency = 2
                / (x * x)
                * IntStream.range(1, (int) (x + 8 * Math.cbrt(x) + 6))
                        .mapToDouble(n -> (2 * n + 1)
                                * (Math.pow(Math.sin(shift(n + 0.5, x, m, 1)), 2)
                                        + Math.pow(Math.sin(shift(n + 0.5, x, m, m * m)), 2)))
                        .sum();
        d.key("equation", "maxwell");
        double area = Math.PI * d.get("L") * d.get("L");
        return d.judged(report -> Draft.outcome(
                report, Math.abs(((ScatteredField) report.solution()).crossSection() / area - efficiency), 0));
    }

    /** The phase shift of √r J(order), whose slope inside is divided by a factor at the surface. */
    private static double shift(double order, double x, double m, double factor) {
        double inside = Bessel.j(order, m * x);
        double slope = ((order + 0.5) * inside - m * x * Bessel.j(order + 1, m * x)) / factor - (order + 0.5) * inside;
        return Math.atan((slope * Bessel.j(order, x) + inside * x * Bessel.j(order + 1, x))
                / (slope * Bessel.y(order, x) + inside * x * Bessel.y(order + 1, x)));
    }

    /** The field in the middle of a uniform disk, which holds the mode of order 0 alone. */
    private static Trial planar(Draft d) {
        double x = d.spread("w", 0.05, 3);
        double m = d.spread("m", 0.6, 1.6);
        double offset = d.uniform("a", 0, 0.5);
        d.key("domain", "{ball: {center: [c, 0], radius: 1.6*L}}")
                .key("potential", "(m^2 - 1)*((x - c)^2 + (y - a*L)^2 < L^2)")
                .key("incident", "{plane: pi/2}")
                .key("tolerance", "5e-3");
        Complex wronskian = new Complex(Bessel.j(0, x), Bessel.y(0, x))
                .times(m * x * Bessel.j(1, m * x))
                .minus(new Complex(Bessel.j(1, x), Bessel.y(1, x)).times(x * Bessel.j(0, m * x)));
        Complex exact = new Complex(0, 2 / Math.PI).over(wronskian).times(Complex.cis(x * offset));
        return d.judged(report -> Draft.outcome(
                report,
                ((ScatteredField) report.solution())
                        .at(d.get("c"), offset * d.get("L"))
                        .minus(exact)
                        .abs(),
                0));
    }
}

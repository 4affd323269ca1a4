package org.gridless.benchmarks.trust;

import com.google.auto.service.AutoService;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.numerics.special.Bessel;

/**
 * Plane waves on disks and balls with 1 + q = m² - b/(kr)², whose modes are Bessel functions of shifted orders, and with
 * 1 + q = m² + a r², whose modes are power series.
 */
@AutoService(Generator.class)
public final class ScatteringProblems implements Generator {
    private static final int POINTS = 4;

    @Override
    public String kind() {
        return "radial-scattering";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Draft d = new Draft(kind(), random);
        boolean solid = random.nextBoolean();
        boolean graded = random.nextInt(3) == 0;
        double angle = d.uniform("h", 0, 7);
        Medium medium = new Medium(
                solid ? 0.5 : 0,
                d.spread("w", 0.01, graded ? 4 : 150),
                d.spread("m", 0.4, graded ? 1.5 : 3),
                d.set("a", graded ? random.nextDouble(-2, 2) : 0),
                d.set("b", graded || random.nextBoolean() ? 0 : random.nextDouble(1, 9)));
        // The stated ball may be larger than the medium.
        d.set("R", random.nextBoolean() ? 1 : random.nextDouble(1, 3));
        d.key("domain", "{ball: {center: [c, -c" + (solid ? ", 0" : "") + "], radius: R*L}}")
                .key("wavenumber", "w/L")
                .key(
                        "potential",
                        "where(r <= L, m^2 - 1 + a*(r/L)^2" + (medium.barrier > 0 ? " - b/(w*r/L)^2" : "") + ", 0)")
                .key("incident", solid ? "{plane: [cos(h), sin(h), 0]}" : "{plane: h}");
        List<String> at = new ArrayList<>();
        List<Complex> exact = new ArrayList<>();
        for (int p = 0; p < POINTS; p++) {
            double radius = random.nextDouble(0.02, 1.5);
            double turn = random.nextDouble(7);
            double x = d.get("c") + d.get("L") * radius * Math.cos(turn);
            double y = -d.get("c") + d.get("L") * radius * Math.sin(turn);
            at.add("[" + x + ", " + y + (solid ? ", 0]" : "]"));
            // The incident phase is 0 at the origin, not at the center.
            Complex shift = Complex.cis(medium.size * d.get("c") / d.get("L") * (Math.cos(angle) - Math.sin(angle)));
            exact.add(medium.field(
                            Math.hypot(x - d.get("c"), y + d.get("c")) / d.get("L"),
                            Math.atan2(y + d.get("c"), x - d.get("c")) - angle)
                    .times(shift));
        }
        d.key("evaluate", "{at: " + at + "}");
        return d.judged(report -> {
            List<?> values =
                    (List<?>) Objects.requireNonNull(report.results().entries().get("values"));
            double error = IntStream.range(0, POINTS)
                    .mapToDouble(
                            p -> ((Complex) values.get(p)).minus(exact.get(p)).abs())
                    .max()
                    .orElseThrow();
            return Draft.outcome(report, error, 0);
        });
    }

    /** A medium of radius 1 at the wavenumber {@code size}; the orders of its modes start at {@code lowest}. */
    private record Medium(double lowest, double size, double index, double grade, double barrier) {
        Complex field(double r, double angle) {
            Complex sum = r < 1 ? Complex.ZERO : Complex.cis(size * r * Math.cos(angle));
            Complex power = Complex.ONE;
            double legendre = 1;
            double before = 0;
            for (int n = 0; n < size + 14 * Math.cbrt(size) + 12; n++) {
                double angular = lowest == 0
                        ? (n == 0 ? 1 : 2) * Math.cos(n * angle)
                        : (2 * n + 1) * legendre * Math.sqrt(Math.PI / (2 * size * r));
                sum = sum.plus(radial(n + lowest, r).times(power).times(angular));
                double next = ((2 * n + 1) * Math.cos(angle) * legendre - n * before) / (n + 1);
                before = legendre;
                legendre = next;
                power = power.times(Complex.I);
            }
            return sum;
        }

        /** The total mode inside, and its scattered part outside. */
        private Complex radial(double order, double r) {
            double[] edge = regular(order, 1);
            Complex hankel = hankel(order, size);
            Complex slope = hankel.times(order).minus(hankel(order + 1, size).times(size));
            Complex wronskian = slope.times(edge[0]).minus(hankel.times(edge[1]));
            return r < 1
                    ? new Complex(0, 2 / Math.PI * regular(order, r)[0]).over(wronskian)
                    : Complex.of(edge[1] * hankel.re() - edge[0] * slope.re())
                            .over(wronskian)
                            .times(hankel(order, size * r));
        }

        /** The regular solution, and r times its slope. */
        private double[] regular(double order, double r) {
            if (grade == 0) {
                double shifted = Math.sqrt(order * order + barrier);
                double x = index * size * r;
                return new double[] {Bessel.j(shifted, x), shifted * Bessel.j(shifted, x) - x * Bessel.j(shifted + 1, x)
                };
            }
            double[] sums = new double[2];
            double term = Math.pow(r, order);
            double before = 0;
            for (int k = 1; k < 80; k++) {
                sums[0] += term;
                sums[1] += (order + 2 * k - 2) * term;
                double next =
                        -size * size * r * r * (index * index * term + grade * r * r * before) / (4 * k * (k + order));
                before = term;
                term = next;
            }
            return sums;
        }

        private static Complex hankel(double order, double x) {
            return new Complex(Bessel.j(order, x), Bessel.y(order, x));
        }
    }
}

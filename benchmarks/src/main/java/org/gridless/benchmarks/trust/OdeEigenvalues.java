package org.gridless.benchmarks.trust;

import com.google.auto.service.AutoService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.ode.OdeSolution;

/** Eigenvalues of linear ODEs with closed forms: the one nearest to a random guess, or all in a random range. */
@AutoService(Generator.class)
public final class OdeEigenvalues implements Generator {
    @Override
    public String kind() {
        return "linear-ode: eigenvalues";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Draft d = new Draft("linear-ode", random).define("s", "(t - c)/L").define("K", "k/M");
        d.set("k", 1);
        d.uniform("a", 0.1, 0.9);
        d.uniform("b", 1.2, 4);
        int middle = random.nextInt(3) == 0 ? random.nextInt(4) : (int) Generator.logUniform(random, 1, 1e4);
        int family = random.nextInt(5);
        middle = family >= 3 ? middle % 5 : family == 0 ? middle + 12 : middle;
        String formula = "M*(" + family(d, family) + ")";
        List<Complex> spectrum = new ArrayList<>();
        for (int n = Math.max(0, middle - 12); n < middle + 12; n++) {
            d.set("n", n);
            spectrum.add(d.value(formula));
        }
        Complex center = spectrum.get(Math.min(middle, 12));
        double spacing = spectrum.get(Math.min(middle, 12) + 1).minus(center).abs();
        Complex guess = center.plus(new Complex(random.nextDouble(-0.2, 1), random.nextDouble(-1, 1)).times(spacing));
        List<Complex> wanted;
        if (random.nextBoolean()) {
            d.key("eigenvalue", "{parameter: k, near: " + guess + "}");
            wanted = List.of(Collections.min(
                    spectrum, Comparator.comparingDouble(z -> z.minus(guess).abs())));
        } else {
            double[] re = {center.re() - 0.2 * spacing, guess.re() + 2 * spacing};
            double[] im = {guess.im() - 1.5 * spacing, guess.im() + 1.5 * spacing};
            d.key(
                    "eigenvalue",
                    "{parameter: k, within: {re: " + Arrays.toString(re) + ", im: " + Arrays.toString(im) + "}}");
            wanted = spectrum.stream()
                    .filter(z -> z.re() >= re[0] && z.re() <= re[1] && z.im() >= im[0] && z.im() <= im[1])
                    .toList();
        }
        return d.judged(report -> {
            List<Complex> found = ((OdeSolution) report.solution()).eigenvalues();
            double error = found.size() != wanted.size()
                    ? Double.POSITIVE_INFINITY
                    : IntStream.range(0, found.size())
                            .mapToDouble(m -> found.get(m).minus(wanted.get(m)).abs())
                            .max()
                            .orElse(0);
            return Draft.outcome(report, error, 1e-12 * (center.abs() + spacing));
        });
    }

    /** States a problem in s and K, and returns its eigenvalue number n, by increasing real part. */
    private static String family(Draft d, int family) {
        String walls = "[{at: c - L}, {at: c + L}]";
        switch (family) {
            case 0 -> {
                d.interval("-1", "1")
                        .key("coefficients", "[(b*K/L)^2, 0, 1]")
                        .key("conditions", "[{at: c - L, weights: [i*K/L, 1]}, {at: c + L, weights: [-i*K/L, 1]}]");
                return "((n + 1)*pi - i*log((b + 1)/(b - 1)))/(2*b)";
            }
            case 1 -> {
                d.interval("-1", "1")
                        .define("g", "1 + a*cos(b*s)")
                        .key("matrix", "[[0, g/L], [-(K - i*a)*g/L, 0]]")
                        .key("conditions", walls);
                return "i*a + ((n + 1)*pi/(2 + 2*a*sin(b)/b))^2";
            }
            case 2 -> {
                d.set("c", 0);
                d.interval("0", "1")
                        .key("coefficients", "[K/L^2, 2/t, 1]")
                        .key("conditions", "[{at: 0, regular: true}, {at: L}]");
                return "((n + 1)*pi)^2";
            }
            case 3 -> {
                d.interval("-1", "1")
                        .key("coefficients", "[(K - 200^2*exp(i*a)*s^2)/L^2, 0, 1]")
                        .key("conditions", walls);
                return "200*exp(i*a/2)*(2*n + 1)";
            }
            default -> {
                d.interval("-1", "1")
                        .key("coefficients", "[-K/L^4, 0, -b/L^2, 0, 1]")
                        .key(
                                "conditions",
                                "[{at: c - L}, {at: c + L}, {at: c - L, weights: [0, 0, 1, 0]}, {at: c + L, weights: [0, 0, 1, 0]}]");
                return "((n + 1)*pi/2)^4 + b*((n + 1)*pi/2)^2";
            }
        }
    }
}

package org.gridless.benchmarks.trust;

import com.google.auto.service.AutoService;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridless.api.ode.Spectrum;

/** Whole spectra with closed forms: Bloch levels, coupled channels, twin wells and decaying weights. */
@AutoService(Generator.class)
public final class Spectra implements Generator {
    @Override
    public String kind() {
        return "sturm-liouville: spectra";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Draft d = new Draft("sturm-liouville", random).define("s", "(x - c)/L");
        d.uniform("a", -0.9, 0.9);
        d.uniform("b", 0.5, 8);
        d.spread("W", 1e-9, 1e9);
        double tolerance = d.tolerance(1e-12, 1e-10, 1e-4);
        int family = random.nextInt(5);
        int count = family == 2 ? 2 : 1 + random.nextInt(12);
        List<Double> exact = new ArrayList<>();
        for (String branch : family(d, family, random)) {
            for (int n = 0; n < count; n++) {
                d.set("n", n);
                exact.add(d.value("M/(W*L^2)*(" + branch + ")").re());
            }
        }
        Collections.sort(exact);
        d.key("eigenvalues", Integer.toString(count));
        double size = d.value("M/(W*L^2)").re() + Math.abs(exact.get(count - 1));
        return d.judged(report -> Draft.outcome(
                report,
                IntStream.range(0, count)
                        .mapToDouble(k -> Math.abs(
                                ((Spectrum) report.solution()).eigenvalues().get(k) - exact.get(k)))
                        .max()
                        .orElseThrow(),
                tolerance * size));
    }

    private static void state(Draft d, String p, String q, String w) {
        d.define("Q", "M/L^2").key("p", "M*(" + p + ")").key("q", q).key("w", "W*(" + w + ")");
    }

    /** States a problem in s, and returns formulas of n that list its eigenvalues between them. */
    private static List<String> family(Draft d, int family, SplittableRandom random) {
        switch (family) {
            case 0 -> {
                d.set("h", Generator.pick(random, List.of(0.0, Math.PI, 1e-7, random.nextDouble(Math.PI))));
                d.define("g", random.nextBoolean() ? "1 + a*cos(pi*s)" : "where(s < 0, 1 + a, 1 - a)");
                state(d.interval("-1", "1").key("boundary", "{periodic: true, phase: h}"), "1/g", "Q*b*g", "g");
                return List.of("b + (n*pi + h/2)^2", "b + ((n + 1)*pi - h/2)^2");
            }
            case 1 -> {
                // Two oscillators, in a basis that is turned by the angle a.
                d.define("A", "s^2").define("B", "b^2*(s - 1)^2").define("C", "Q*(A - B)*sin(a)*cos(a)");
                state(
                        d.interval("-inf", "inf"),
                        "1",
                        "[[Q*(A*cos(a)^2 + B*sin(a)^2), C], [C, Q*(A*sin(a)^2 + B*cos(a)^2)]]",
                        "1");
                return List.of("2*n + 1", "b*(2*n + 1)");
            }
            case 2 -> {
                d.uniform("D", 40, 150);
                state(d.interval("-inf", "inf"), "1", "-2*Q*(1/cosh(s)^2 + 1/cosh(s - D)^2)", "1");
                return List.of("-1");
            }
            case 3 -> {
                boolean algebraic = random.nextBoolean();
                state(d.interval("-inf", "inf"), "1", "0", algebraic ? "1/(1 + s^2)^2" : "1/cosh(s)^2");
                return List.of(algebraic ? "n*(n + 2)" : "n*(n + 1)");
            }
            default -> {
                d.set("c", 0);
                d.define("A", "Q*(1/s^2 - 2*b/s)").key("boundary", "[{side: xmin, regular: true}]");
                state(d.interval("0", "inf"), "1", "[[A, Q/s^2], [Q/s^2, A]]", "1");
                return List.of("-(b/(n + 1))^2", "-(b/(n + 2))^2");
            }
        }
    }
}

package org.gridless.benchmarks.trust;

import com.google.auto.service.AutoService;
import java.util.SplittableRandom;
import org.gridless.api.ode.Spectrum;

/** Spectra with closed forms: wells on the whole line, singular ends, layers, and indices up to a million. */
@AutoService(Generator.class)
public final class SturmLiouvilleProblems implements Generator {
    @Override
    public String kind() {
        return "sturm-liouville";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Draft d = new Draft(kind(), random).define("s", "(x - c)/L");
        d.set("n", random.nextBoolean() ? random.nextInt(6) : Math.floor(Generator.logUniform(random, 1, 1e6)));
        d.uniform("a", -0.9, 0.9);
        d.uniform("b", 0.5, 8);
        d.spread("W", 1e-9, 1e9);
        double tolerance = d.tolerance(1e-12, 1e-10, 1e-4);
        String truth = "M/(W*L^2)*(" + family(d, random) + ")";
        double index = d.get("n");
        double exact = d.value(truth).re();

        d.key("eigenvalues", "{indices: [" + (int) index + "]}");
        return d.judged(report -> Draft.outcome(
                report,
                Math.abs(((Spectrum) report.solution()).eigenvalues().get(0) - exact),
                tolerance * Math.abs(exact)));
    }

    private static void state(Draft d, String p, String q, String w) {
        d.key("p", "M*(" + p + ")").key("q", "M/L^2*(" + q + ")").key("w", "W*(" + w + ")");
    }

    /** States a problem in s, and returns its eigenvalue of index n. */
    private static String family(Draft d, SplittableRandom random) {
        switch (random.nextInt(9)) {
            case 0 -> {
                state(d.interval("-inf", "inf"), "1", "b^2*s^2 + a", "1");
                return "b*(2*n + 1) + a";
            }
            case 1 -> {
                d.set("c", 0);
                d.set("n", d.get("n") % 1000);
                d.whole("l", 5);
                state(
                        d.interval("0", "inf").key("boundary", "[{side: xmin, regular: true}]"),
                        "1",
                        "l*(l + 1)/s^2 - 2*b/s",
                        "1");
                return "-(b/(n + l + 1))^2";
            }
            case 2 -> {
                d.set("n", d.get("n") % 50);
                d.set("l", d.get("n") + d.get("b"));
                state(d.interval("-inf", "inf"), "1", "-l*(l + 1)/cosh(s)^2", "1");
                return "-(l - n)^2";
            }
            case 3 -> {
                d.set("n", d.get("n") % 50);
                d.set("l", d.get("n") + 0.5 + d.get("b"));
                state(d.interval("-inf", "inf"), "1", "l^2*exp(-s)*(exp(-s) - 2)", "1");
                return "-(l - n - 0.5)^2";
            }
            case 4 -> {
                d.whole("m", 4);
                d.set("n", 1 + d.get("n") % 10_000);
                state(
                        d.interval("-1", "1").key("boundary", "[{regular: true}]"),
                        "(x - (c - L))*(c + L - x)/L^2",
                        "m^2*L^2/((x - (c - L))*(c + L - x))",
                        "1");
                return "(n + m)*(n + m + 1)";
            }
            case 5 -> {
                d.spread("b", 2, 1e6);
                state(d.interval("1", "b"), "s^2", "0", "1");
                return "0.25 + ((n + 1)*pi/log(b))^2";
            }
            case 6 -> {
                state(d.interval("-1", "1").define("g", "where(s < a, 1, b^2)"), "1/g", "0", "g");
                return "((n + 1)*pi/(1 + a + b^2*(1 - a)))^2";
            }
            case 7 -> {
                d.spread("h", 1e-5, 0.01);
                state(d.interval("-1", "1").define("g", "1 + b/h*exp(-((s - a)/h)^2)"), "1/g", "0", "g");
                return "((n + 1)*pi/(2 + b*sqrt(pi)))^2";
            }
            default -> {
                state(
                        d.interval("-1", "1").define("g", "1 + a*cos(b*s)").key("boundary", "[{side: xmax, flux: 0}]"),
                        "1/g",
                        "b*g",
                        "g");
                return "b + ((n + 0.5)*pi/(2 + 2*a*sin(b)/b))^2";
            }
        }
    }
}

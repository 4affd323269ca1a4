package org.gridless.benchmarks.trust;

import com.google.auto.service.AutoService;
import java.util.SplittableRandom;
import org.gridless.api.Complex;
import org.gridless.api.oscillatory.Integral;

/** Principal values, Abel sums, periodic amplitudes, slow beats, contours, solids and transforms, with closed forms. */
@AutoService(Generator.class)
public final class ImproperIntegrals implements Generator {
    @Override
    public String kind() {
        return "oscillatory-integral: poles, tails, paths, solids, transforms";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Draft d = new Draft("oscillatory-integral", random);
        d.uniform("a", -0.9, 0.9);
        d.spread("w", 0.1, 1e5);
        int choice = random.nextInt(11);
        boolean solid = choice == 7 || choice == 8;
        double tolerance = d.tolerance(solid ? 1e-9 : 1e-12, solid ? 1e-9 : 1e-11, 1e-4);
        d.define("s", "(x - c)/L");
        if (choice > 8) {
            transform(d, choice == 9);
            return d.againstExact(tolerance);
        }
        Complex exact = d.value("M*" + (solid ? "L^3*" + solid(d, choice == 7) : "L*" + line(d, choice)));
        return d.judged(report -> Draft.outcome(
                report, ((Integral) report.solution()).value().minus(exact).abs(), tolerance * exact.abs()));
    }

    private static String line(Draft d, int choice) {
        switch (choice) {
            case 0 -> {
                d.interval("-inf", "inf")
                        .key("amplitude", "M/(s - a)")
                        .key("phase", "w*s")
                        .key("principal-value", "true");
                return "i*pi*exp(i*w*a)";
            }
            case 1 -> {
                d.uniform("b", 0.1, 0.9);
                d.set("c", 0);
                d.interval("0", "inf").key("amplitude", "M*s^(b - 1)/(w - s)").key("principal-value", "true");
                return "pi*w^(b - 1)/tan(pi*b)";
            }
            case 2 -> {
                d.uniform("b", 0.5, 4);
                d.set("c", 0);
                d.interval("0", "inf")
                        .key("amplitude", "M*s^(b - 1)")
                        .key("phase", "w*s")
                        .key("summation", "abel");
                return "gamma(b)*(-i*w)^(-b)";
            }
            case 3 -> {
                d.spread("w", 0.1, 30);
                d.interval("-inf", "inf").key("amplitude", "M/(1 - a*exp(i*w*s))/(1 + s^2)");
                return "pi/(1 - a*exp(-w))";
            }
            case 4 -> {
                d.spread("b", 1e-5, 3);
                d.interval("0", "inf").key("amplitude", "M*abs(sin(s))*exp(-b*s)");
                return "1/tanh(pi*b/2)/(1 + b^2)";
            }
            case 5 -> {
                d.set("b", 1 - d.spread("b", 1e-9, 0.1));
                d.uniform("n", 1, 6);
                d.set("c", 0);
                d.interval("0", "inf").key("amplitude", "M*besselj(n, s)*besselj(n, b*s)/s");
                return "b^n/(2*n)";
            }
            default -> {
                d.spread("b", 1e-4, 0.9);
                d.key("domain", "{path: [c - L - i*L, c + L - i*L, c + L + i*L, c - L + i*L, c - L - i*L]}")
                        .key("amplitude", "M*exp(s)/(s - a - i*(1 - b))");
                return "2*pi*i*exp(a + i*(1 - b))";
            }
        }
    }

    private static String solid(Draft d, boolean ball) {
        d.define("v", "y/L").define("o", "z/L").key("amplitude", "M");
        if (ball) {
            d.spread("w", 1, 100);
            d.key("domain", "{ball: {center: [c, 0, 0], radius: L}}").key("phase", "w*(a*s + sqrt(1 - a^2)*o)");
            return "4*pi*(sin(w) - w*cos(w))/w^3";
        }
        d.key("domain", "{box: [[c, c + L], [0, L], [-L, L]]}").key("phase", "w*(s + a*v + o^2)");
        return "(exp(i*w) - 1)*(exp(i*w*a) - 1)/(-w^2*a)*sqrt(pi/(-i*w))*erf(sqrt(-i*w))";
    }

    private static void transform(Draft d, boolean window) {
        d.key("evaluate", "{grid: [997]}").key("transform", "{variable: k, interval: [a, a + w]}");
        if (window) {
            d.uniform("b", -3, 3);
            d.interval("0", "1").key("amplitude", "M/L*exp(b*s)").key("phase", "k*s");
            d.key("exact", "M*(exp(b + i*k) - 1)/(b + i*k)");
        } else {
            d.spread("b", 0.01, 100);
            d.interval("0", "inf")
                    .key("amplitude", "M/L*exp(-b*s)*besselj(0, k*s)")
                    .key("exact", "M/sqrt(b^2 + k^2)");
        }
    }
}

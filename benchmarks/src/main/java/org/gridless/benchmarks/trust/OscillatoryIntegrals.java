package org.gridless.benchmarks.trust;

import com.google.auto.service.AutoService;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.oscillatory.Integral;

/** Integrals with closed forms: stationary points, peaks, pulse trains, jumps, singular and infinite ends, and regions of the plane and slits in it. */
@AutoService(Generator.class)
public final class OscillatoryIntegrals implements Generator {
    @Override
    public String kind() {
        return "oscillatory-integral";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Draft d = new Draft(kind(), random);
        boolean plane = random.nextInt(4) == 0;
        d.spread("w", 0.1, plane ? 1e5 : 1e8);
        d.uniform("a", -0.9, 0.9);
        double tolerance = d.tolerance(1e-12, 1e-11, 1e-4);
        String truth = plane ? "L^2*" + region(d, random) : "L*" + line(d, random);
        Complex exact = d.value("M*" + truth);
        return d.judged(report -> Draft.outcome(
                report, ((Integral) report.solution()).value().minus(exact).abs(), tolerance * exact.abs()));
    }

    private static void state(Draft d, String amplitude, String phase) {
        d.key("amplitude", "M*" + amplitude).key("phase", phase);
    }

    /** The integral of exp(i w (s - a)²) over [-1, 1]. */
    private static String fresnel(String w, String a) {
        return "sqrt(pi/(-4*i*W))*(erf(sqrt(-i*W)*(1 - A)) + erf(sqrt(-i*W)*(1 + A)))"
                .replace("W", w)
                .replace("A", a);
    }

    private static String line(Draft d, SplittableRandom random) {
        d.define("s", "(x - c)/L");
        switch (random.nextInt(14)) {
            case 0 -> {
                int way = d.sign();
                state(d.interval("" + -way, "" + way), "1", "w*(s - a)^2");
                return way + "*" + fresnel("w", "a");
            }
            case 1 -> {
                d.spread("b", 5e3, 1e12);
                d.spread("w", 0.1, 1e5);
                state(d.interval("-1", "1"), "exp(-b*(s - a)^2)", "w*(s - a)^2");
                return "sqrt(pi/(b - i*w))";
            }
            case 2 -> {
                d.spread("b", 1e-2, 1e2);
                state(d.interval("-inf", "inf"), "exp(-b*s^2)", "w*(s - a)^2");
                return "sqrt(pi/(b - i*w))*exp(i*w*b*a^2/(b - i*w))";
            }
            case 3 -> {
                d.uniform("b", 0.2, 2.5);
                d.set("c", 0);
                state(d.interval("0", "inf"), "s^(b - 1)*exp(-s)", "w*s");
                return "gamma(b)*(1 - i*w)^(-b)";
            }
            case 4 -> {
                d.whole("n", 12);
                d.spread("w", 1, 1e7);
                state(d.interval("0", "inf"), "exp(-s)*besselj(n, w*s)", "0");
                return "(w/(1 + sqrt(1 + w^2)))^n/sqrt(1 + w^2)";
            }
            case 5 -> {
                state(d.interval("-1", "1"), "abs(s - a)", "w*s");
                return "(((1 - a)/(i*w) + 1/w^2)*exp(i*w) + (1/w^2 - (1 + a)/(i*w))*exp(-i*w) - 2*exp(i*w*a)/w^2)";
            }
            case 6 -> {
                d.spread("b", 1e-5, 0.1);
                state(d.interval("-1", "1"), "where(a < s < a + b, exp(s), 0)", "w*s");
                return "2*exp((1 + i*w)*(a + b/2))*sinh((1 + i*w)*b/2)/(1 + i*w)";
            }
            case 7 -> {
                d.whole("n", 30);
                state(d.interval("0", "pi"), "cos(n*s)", "w*cos(s)");
                return "pi*i^n*besselj(n, w)";
            }
            case 8 -> {
                d.spread("w", 0.1, 1e4);
                state(d.interval("-1", "1"), "1/sqrt(abs(1 - s^2))", "w*s");
                return "pi*besselj(0, w)";
            }
            case 9 -> {
                d.uniform("b", 1.3, 5);
                state(d.interval("0", "inf"), "1", "w*abs(s)^b");
                return "gamma(1 + 1/b)*exp(i*pi/(2*b))*w^(-1/b)";
            }
            case 10 -> {
                d.spread("w", 0.01, 30);
                state(d.interval("-inf", "inf"), "cos(w*s)/(1 + (s - a)^2)", "0");
                return "pi*exp(-w)*cos(w*a)";
            }
            case 11 -> {
                d.uniform("b", 0.02, 0.5);
                d.spread("k", 1e-60, 1e-3);
                d.set("c", 0);
                boolean shifted = random.nextBoolean();
                state(d.interval(shifted ? "0" : "k", "1"), shifted ? "(s + k)^(b - 1)" : "s^(b - 1)", "0");
                return shifted ? "((1 + k)^b - k^b)/b" : "(1 - k^b)/b";
            }
            case 12 -> {
                d.set("n", Math.floor(d.spread("n", 3, 3000)));
                d.spread("b", 1e-4, 1e-2);
                String train = Generator.pick(
                        random,
                        List.of(
                                "(s - floor(s) < b)/b",
                                "(cos(2*pi*s) > cos(pi*b))/b",
                                "exp(-((s - floor(s) - 0.5)/b)^2)/b/sqrt(pi)"));
                state(d.interval("0.25", "n + 0.25"), "(1 + " + train + ")", "0");
                return "2*n";
            }
            default -> {
                d.set("c", 0);
                state(d.interval("0", "inf"), "log(s)*exp(-s)", "w*s");
                return "(-(0.5772156649015329 + log(1 - i*w))/(1 - i*w))";
            }
        }
    }

    /** The coordinates p and q are turned against the axes, every other time by a multiple of 45 degrees. */
    private static String region(Draft d, SplittableRandom random) {
        d.set("h", random.nextBoolean() ? random.nextInt(8) * Math.PI / 4 : random.nextDouble(7));
        d.uniform("b", 0.3, 2);
        d.define("o", "(x - c)/L")
                .define("v", "(y + c)/L")
                .define("p", "o*cos(h) + v*sin(h)")
                .define("q", "v*cos(h) - o*sin(h)");
        String disk = "{ball: {center: [c, -c], radius: L}}";
        switch (random.nextInt(7)) {
            case 0 -> {
                d.spread("w", 0.1, 3e3);
                state(d.key("domain", disk), "(2 - p^2 - q^2)", "w*p");
                return "(2*pi*besselj(1, w)/w + 4*pi*besselj(2, w)/w^2)";
            }
            case 1 -> {
                state(d.key("domain", disk), "(1 + p)", "w*(o^2 + v^2)");
                return "pi*(exp(i*w) - 1)/(i*w)";
            }
            case 2 -> {
                String corner = "[c + L*(P*cos(h) - Q*sin(h)), -c + L*(P*sin(h) + Q*cos(h))]";
                String corners = Stream.of("0 0", "1 0", "1 b", "0 b")
                        .map(at -> corner.replace("P", at.substring(0, 1)).replace("Q", at.substring(2)))
                        .collect(Collectors.joining(", "));
                state(d.key("domain", "{polygon: [" + corners + "]}"), "exp(p - q)", "w*(p + a*q)");
                return "(exp(1 + i*w) - 1)/(1 + i*w)*(exp((i*w*a - 1)*b) - 1)/(i*w*a - 1)";
            }
            case 3 -> {
                d.set("b", d.sign() * d.get("b"));
                state(d.key("domain", "{box: [[c - L, c + L], [-c - L, -c + L]]}"), "1", "w*((o - a)^2 + b*v^2)");
                return fresnel("w", "a") + "*" + fresnel("(w*b)", "0");
            }
            case 4, 5 -> {
                d.spread("b", 1e-5, 1e-2);
                d.spread("k", 0.1, 3);
                // Each is a slit or a ridge at o = a, with its Fourier transform at k.
                String[] slit = Generator.pick(
                        random,
                        List.of(
                                new String[] {"(a - b < o < a + b)/(2*b)", "sin(k)/k"},
                                new String[] {"max(0, 1 - abs(o - a)/b)/b", "(2*sin(k/2)/k)^2"},
                                new String[] {"exp(-50*abs(o - a)/b)*25/b", "1/(1 + (k/50)^2)"}));
                state(d.key("domain", "{box: [[c - 2*L, c + 2*L], [-c, -c + L]]}"), slit[0], "k*(o - a)/b");
                return slit[1];
            }
            default -> {
                d.spread("w", 0.1, 3e3);
                state(
                        d.key("domain", "{curve: {x: c + L*cos(s), y: -c + L*b*sin(s), s: [0, 2*pi]}}"),
                        "1",
                        "w*(o*cos(h) + v/b*sin(h))");
                return "2*pi*b*besselj(1, w)/w";
            }
        }
    }
}

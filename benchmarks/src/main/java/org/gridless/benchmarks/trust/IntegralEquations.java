package org.gridless.benchmarks.trust;

import com.google.auto.service.AutoService;
import java.util.SplittableRandom;

/** Equations whose sources are worked out by hand from a solution: smooth, peaked, singular, nonlinear and oscillatory. */
@AutoService(Generator.class)
public final class IntegralEquations implements Generator {
    @Override
    public String kind() {
        return "integral-equation";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Draft d = new Draft(kind(), random)
                .define("s", "(x - c)/L")
                .define("r", "(xi - c)/L")
                .define("d", "(x - xi)/L");
        d.uniform("l", -2, 0.4);
        d.uniform("a", 0.2, 2);
        d.uniform("b", 0.1, 0.9);
        if (random.nextInt(8) == 0) {
            double tolerance = d.tolerance(1e-10, 1e-9, 1e-4);
            region(d, random);
            return d.againstExact(tolerance);
        }
        double tolerance = d.tolerance(1e-13, 1e-10, 1e-4);
        int family = random.nextInt(12);
        d.interval("0", family == 0 ? "inf" : "1")
                .key("evaluate", "{at: [c + 0.003*L, c + 0.3*L, c + b*L, c + 0.99*L]}");
        line(d, family);
        return d.againstExact(tolerance);
    }

    /** The second kind, with the kernel l × kernel, where {@code image} is the integral of kernel × solution. */
    private static void linear(Draft d, String kernel, String more, String solution, String image) {
        d.key("terms", "[{kernel: \"l/L*" + kernel + "\"" + more + "}]")
                .key("source", "M*(" + solution + " - l*(" + image + "))")
                .key("exact", "M*(" + solution + ")");
    }

    private static void line(Draft d, int family) {
        switch (family) {
            case 0 -> linear(d, "exp(-abs(d))", "", "exp(-2*s)", "exp(-s) - 2/3*exp(-2*s)");
            case 1 -> linear(d, "exp(b*s*r)", "", "exp(a*s)", "(exp(a + b*s) - 1)/(a + b*s)");
            case 2 -> {
                d.uniform("b", 0.1, 0.7);
                d.set("c", 0);
                linear(d, "d^(-b)", ", to: x", "s^a", "gamma(1 - b)*gamma(a + 1)/gamma(a + 2 - b)*s^(a + 1 - b)");
            }
            case 3 -> {
                d.spread("k", 1, 1e4);
                linear(
                        d,
                        "k/2*exp(-k*abs(d))",
                        "",
                        "1 + s",
                        "1 + s - (1 - 1/k)/2*exp(-k*s) - (2 + 1/k)/2*exp(-k*(1 - s))");
            }
            case 4 -> {
                d.spread("k", 1e-4, 1);
                d.uniform("l", -0.9, 0.9);
                linear(
                        d,
                        "k/pi/(k^2 + d^2)",
                        "",
                        "s",
                        "s*(atan(s/k) + atan((1 - s)/k))/pi + k/(2*pi)*log((k^2 + (1 - s)^2)/(k^2 + s^2))");
            }
            case 5 -> {
                d.uniform("l", -0.4, 2);
                linear(d, "log(abs(d))", "", "1", "s*log(abs(s)) + (1 - s)*log(abs(1 - s)) - 1");
            }
            case 6 -> {
                d.spread("w", 1, 1e6);
                linear(
                        d,
                        "1",
                        ", phase: w*abs(d)",
                        "exp(a*s)",
                        "(exp(a*s) - exp(i*w*s))/(a - i*w) + (exp(a + i*w*(1 - s)) - exp(a*s))/(a + i*w)");
            }
            case 7 -> {
                d.spread("k", 1e-5, 0.01);
                linear(d, "cos(a*s)", "", "1 + exp(-((s - b)/k)^2)", "cos(a*s)*(1 + k*sqrt(pi))");
            }
            case 8 -> linear(d, "s", "", "where(s < b + 0.05, 1, a)", "s*(b + 0.05 + a*(0.95 - b))");
            case 9 -> {
                d.uniform("l", -2, 0.05);
                linear(d, "1", ", integrand: u^2/M, to: x", "exp(a*s)", "(exp(2*a*s) - 1)/(2*a)");
            }
            case 10 -> {
                d.spread("w", 1, 60);
                d.key("left", "L*ux")
                        .key("terms", "[{kernel: l/L, to: x}]")
                        .key("conditions", "[{at: c, value: M}]")
                        .key("source", "-M*(w + l/w)*sin(w*s)")
                        .key("exact", "M*cos(w*s)");
            }
            default -> {
                d.set("c", 0);
                d.key("left", "0")
                        .key("terms", "[{kernel: -d^(-b)/L, to: x}]")
                        .key("source", "M*gamma(1 - b)*(s^(1 - b)/gamma(2 - b) + a*s^(2 - b)/gamma(3 - b))")
                        .key("exact", "M*(1 + a*s)");
            }
        }
    }

    /** A kernel of rank one on a turned rectangle, a disk, or a box in which the solution has a narrow bell or a jump. */
    private static void region(Draft d, SplittableRandom random) {
        d.uniform("h", 0, 7);
        d.uniform("l", -0.3, 0.05);
        d.define("v", "(y + c)/L").define("p", "s*cos(h) + v*sin(h)");
        String box = "{box: [[c, c + L], [-c, -c + L]]}";
        String at = "{at: [[c + b*L, -c + 0.4*L], [c + 0.1*L, -c + 0.2*L]]}";
        switch (random.nextInt(4)) {
            case 0 -> {
                d.key(
                        "domain",
                        "{polygon: [[c, -c], [c + L*cos(h), -c + L*sin(h)], [c + L*(cos(h) - b*sin(h)), -c + L*(sin(h) + b*cos(h))], [c - L*b*sin(h), -c + L*b*cos(h)]]}");
                linear(d, "cos(v)/L", "", "exp(a*p)", "cos(v)*b*(exp(a) - 1)/a");
            }
            case 1 -> {
                d.spread("w", 0.5, 8);
                linear(
                        d.key("domain", "{ball: {center: [c, -c], radius: L}}"),
                        "exp(s)/L",
                        "",
                        "cos(w*p)",
                        "exp(s)*2*pi*besselj(1, w)/w");
            }
            case 2 -> {
                d.spread("k", 1e-4, 0.015);
                linear(
                        d.key("domain", box).key("evaluate", at),
                        "cos(p)/L",
                        "",
                        "1 + exp(-((s - b)^2 + (v - 0.4)^2)/k^2)/k",
                        "cos(p)*(1 + pi*k)");
            }
            default ->
                linear(
                        d.key("domain", box).key("evaluate", at),
                        "cos(p)/L",
                        "",
                        "where(s < b + 0.05, v, a)",
                        "cos(p)*((b + 0.05)/2 + a*(0.95 - b))");
        }
    }
}

package org.gridless.benchmarks.trust;

import com.google.auto.service.AutoService;
import java.util.SplittableRandom;

/** Equations with closed forms: turning points, crossings, resonance, layers, jumps and singular ends. */
@AutoService(Generator.class)
public final class LinearOdes implements Generator {
    @Override
    public String kind() {
        return "linear-ode";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Draft d = new Draft(kind(), random).define("s", "(t - c)/L").key("evaluate", "{grid: [23]}");
        d.spread("w", 0.1, 1e6);
        d.uniform("a", -0.9, 0.9);
        d.uniform("b", 0.5, 8);
        double tolerance = d.tolerance(1e-12, 1e-9, 1e-4);
        int family = random.nextInt(8);
        d.interval(family == 0 ? "0" : "-1", "1");
        switch (family) {
            case 0 -> {
                d.set("c", 0);
                d.uniform("n", 0.5, 1 + Math.min(200, d.get("w") / 2));
                d.define("f", "M*besselj(n, w*s)")
                        .key("coefficients", "[(w^2*s^2 - n^2)/L^2, s/L, s^2]")
                        .key("exact", "f")
                        .key("conditions", "[{at: 0, regular: true}, {at: L, value: " + d.at("f", 1) + "}]");
            }
            case 1 -> second(d, "w^2*(s - a)", "airyai(-w^(2/3)*(s - a))", true);
            case 2, 3 ->
                second(
                        d.define("g", "1 + a*cos(b*s)"),
                        "w^2*g^2 - a*b^2*cos(b*s)/(2*g) - 0.75*(a*b*sin(b*s)/g)^2",
                        "cos(w*(s + a*sin(b*s)/b) + b)/sqrt(g)",
                        family == 2);
            case 4 -> second(d, "-w^2", "(exp(-w*(1 + s)) + a*exp(-w*(1 - s)))", true);
            case 5 ->
                second(
                        d,
                        "where(s < a, w^2, (b*w)^2)",
                        "where(s < a, cos(w*(s - a)) + sin(w*(s - a)), cos(b*w*(s - a)) + sin(b*w*(s - a))/b)",
                        random.nextBoolean());
            case 6 -> {
                d.define("f", "M*exp(2*i*w*a*s)*(1 + w*exp(-i*w*a^2)*sqrt(pi/(-4*i*w))*erf(sqrt(-i*w)*(s - a)))")
                        .key("coefficients", "[-2*i*w*a, L]")
                        .key("source", "{amplitude: M*w, phase: w*s^2}")
                        .key("initial", "[" + d.at("f", -1) + "]")
                        .key("exact", "f");
            }
            default -> crossing(d, random.nextDouble(-1, 1));
        }
        return d.againstExact(tolerance);
    }

    /** y'' + q y = 0 in s, under conditions at both ends or from an initial state. */
    private static void second(Draft d, String q, String solution, boolean bothEnds) {
        d.define("f", "M*" + solution)
                .key("coefficients", "[(" + q + ")/L^2, 0, 1]")
                .key("exact", "f");
        if (bothEnds) {
            d.key(
                    "conditions",
                    "[{at: c - L, value: " + d.at("f", -1) + "}, {at: c + L, value: " + d.at("f", 1) + "}]");
        } else {
            d.key("initial", "[" + d.at("f", -1) + ", " + d.slope("f", -1) + "/L]");
        }
    }

    /** Two modes with the rates ±iw(s - a), in a frame that turns by the angle bs; the unknowns differ in their units. */
    private static void crossing(Draft d, double start) {
        d.spread("U", 1e-6, 1e6);
        d.define("m", "i*w*(s - a)")
                .define("E", "exp(i*w*(s - a)^2/2)")
                .define("f", "M*(cos(b*s)*E - sin(b*s)/E)")
                .define("g", "M*U*(sin(b*s)*E + cos(b*s)/E)")
                .key(
                        "matrix",
                        "[[m*cos(2*b*s)/L, (m*sin(2*b*s) - b)/(L*U)], [(m*sin(2*b*s) + b)*U/L, -m*cos(2*b*s)/L]]")
                .key(
                        "initial",
                        "{at: c + L*" + start + ", value: [" + d.at("f", start) + ", " + d.at("g", start) + "]}")
                .key("exact", "[f, g]");
    }
}

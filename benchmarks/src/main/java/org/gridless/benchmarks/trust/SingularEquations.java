package org.gridless.benchmarks.trust;

import com.google.auto.service.AutoService;
import java.util.SplittableRandom;

/** Integral equations with poles, on boundaries and of the first kind, whose solutions are closed forms. */
@AutoService(Generator.class)
public final class SingularEquations implements Generator {
    @Override
    public String kind() {
        return "integral-equation: poles, boundaries, first kind";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Draft d = new Draft("integral-equation", random);
        d.uniform("a", 0.1, 0.9);
        d.uniform("b", -1, 1);
        double tolerance = d.tolerance(1e-13, 1e-8, 1e-4);
        int choice = random.nextInt(8);
        if (choice < 6) {
            d.define("s", "(x - c)/L");
        }
        if (choice < 4) {
            d.interval("-1", "1").key("evaluate", "{at: [c - 0.99*L, c + b*L/2, c + 0.9*L]}");
            pole(d, choice);
        } else if (choice < 6) {
            d.interval("0", "1").key("left", "0").key("evaluate", "{at: [c + L/1000, c + a*L, c + L]}");
            volterra(d, choice == 4);
        } else {
            d.key("domain", "{boundary: {curve: {x: c + L*cos(s), y: a*L*sin(s), s: [0, 2*pi]}}}");
            boundary(d, choice == 6);
        }
        return d.againstExact(tolerance);
    }

    private static void pole(Draft d, int choice) {
        String vanishes = "{at: c + L*(1)}";
        switch (choice) {
            case 0 ->
                d.key("left", "cos(pi*a)*u")
                        .key("source", "M")
                        .key("terms", "[{kernel: sin(pi*a)/(pi*(xi - x)), principal-value: true}]")
                        .key("conditions", "[" + vanishes + "]")
                        .key("exact", "M*((1 - s)/(1 + s))^a");
            case 1 ->
                d.key("left", "0")
                        .key("source", "M*(1 + 4*b*s)")
                        .key("terms", "[{kernel: L/(pi*(xi - x)^2), finite-part: true}]")
                        .key("conditions", "[" + vanishes + ", {at: c + L*(-1)}]")
                        .key("exact", "M*sqrt(1 - s^2)*(1 + 2*b*s)");
            case 2 ->
                d.key("left", "0")
                        .key("source", "M*(log(2) + b*s)")
                        .key("terms", "[{kernel: log(abs(x - xi)/L)/(pi*L)}]")
                        .key("exact", "M*(1 + b*s)/sqrt(1 - s^2)");
            default ->
                d.key("left", "0")
                        .key("source", "-M*pi/cos(pi*a/2)")
                        .key("terms", "[{kernel: abs((x - xi)/L)^-a/L}]")
                        .key("exact", "M*(1 - s^2)^((a - 1)/2)");
        }
    }

    private static void volterra(Draft d, boolean abel) {
        if (abel) {
            d.key("source", "-M")
                    .key("terms", "[{kernel: ((x - xi)/L)^-a/L, to: x}]")
                    .key("exact", "M*sin(pi*a)/pi*s^(a - 1)");
        } else {
            d.key("source", "u - M*(b + s^a + gamma(1 + a))")
                    .key("terms", "[{kernel: ((x - xi)/L)^-a/gamma(1 - a), integrand: ux, to: x}]")
                    .key("conditions", "[{at: c, value: M*b}]")
                    .key("exact", "M*(b + s^a)");
        }
    }

    private static void boundary(Draft d, boolean doubleLayer) {
        String square = "((xi - x)^2 + (eta - y)^2)";
        if (doubleLayer) {
            d.key("source", "M*(2*b + (x - c)/L)")
                    .key("terms", "[{kernel: -((xi - x)*nxi + (eta - y)*neta)/(pi*" + square + ")}]")
                    .key("exact", "M*(b + (1 + a)/2*(x - c)/L)");
        } else {
            d.key("left", "0")
                    .key("source", "M")
                    .key("terms", "[{kernel: log(" + square + "/L^2)/(2*L)}]")
                    .key("exact", "-M/(2*pi*log((1 + a)/2))/sqrt((y/a/L)^2 + (a*(x - c)/L)^2)");
        }
    }
}

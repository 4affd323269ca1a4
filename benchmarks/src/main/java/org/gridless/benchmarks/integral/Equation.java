package org.gridless.benchmarks.integral;

import java.util.Arrays;
import org.gridless.api.domain.Domain;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.api.integral.IntegralTerm;

/** The equations that are timed, each with the true value of its solution at one point. */
enum Equation {
    LOVE_2("Love, κ = 1e-2, tolerance 1e-10", 101.5182379486826, 0, 0),
    LOVE_4("Love, κ = 1e-4, tolerance 1e-10", Double.NaN, 0, 0),
    VOLTERRA("smooth Volterra", Math.E, 1, 0),
    DIFFERENTIAL("integro-differential", Math.log(2), 1, 0),
    BRATU("Bratu by its Green's function", 2 * Math.log(Math.cosh(1.517164599050754 / 4)), 0.5, 0),
    CHANDRASEKHAR("Chandrasekhar's H-function", 1.850098516769812, 1, 0),
    ABEL("fractional relaxation of order 1/2", 0.1705777183259727, 10, 0),
    LOGARITHM("logarithmic kernel, roots at both ends", 1, 0, 0),
    STAR("nonlinear, on a star-shaped polygon", Math.cos(1), 0.5, 0.5);

    private final String title;
    private final double exact;
    private final double x;
    private final double y;

    Equation(String title, double exact, double x, double y) {
        this.title = title;
        this.exact = exact;
        this.x = x;
        this.y = y;
    }

    String title() {
        return title;
    }

    /** The relative error; at the smallest gap that of the integral, whose series is known. */
    double error(IntegralSolution u) {
        return Math.abs(
                this == LOVE_4
                        ? u.integrals().get(0).re() / 15714.02777519291 - 1
                        : (this == STAR ? u.at(x, y) : u.at(x)).re() / exact - 1);
    }

    IntegralEquation problem() {
        IntegralEquation.Builder unit = IntegralEquation.on(Domain.interval(0, 1));
        IntegralEquation.Builder symmetric = IntegralEquation.on(Domain.interval(-1, 1));
        IntegralEquation.Builder builder = switch (this) {
            case LOVE_2, LOVE_4 ->
                symmetric
                        .parameter("k", this == LOVE_2 ? 1e-2 : 1e-4)
                        .source("1")
                        .term(IntegralTerm.of("k/(pi*(k^2 + (x - xi)^2))"))
                        .tolerance(1e-10);
            case VOLTERRA ->
                unit.left("3*u")
                        .source("(4*x^2 - 4*x + 5)*exp(x) - x^2 + 2*x - 2")
                        .term(IntegralTerm.of("-(x + xi)^2").to("x"));
            case DIFFERENTIAL ->
                unit.left("ux")
                        .source("u - x/2 + 1/(1 + x) - log(1 + x)")
                        .term(IntegralTerm.of("x/((1 + xi)*log(2)^2)"))
                        .condition(0, "u", 0);
            case BRATU ->
                unit.term(IntegralTerm.of("min(x, xi)*(1 - max(x, xi))").integrand("exp(u)"));
            case CHANDRASEKHAR ->
                unit.source("1 + u*scattered")
                        .term(IntegralTerm.of("0.45*x/(x + xi)").named("scattered"))
                        .tolerance(1e-12);
            case ABEL ->
                IntegralEquation.on(Domain.interval(0, 10))
                        .source("1")
                        .term(IntegralTerm.of("-1/sqrt(pi*(x - xi))").to("x"))
                        .tolerance(1e-12);
            case LOGARITHM ->
                symmetric
                        .source("sqrt((1 - x)*(1 + x)) - pi/2*(x^2 - 1/2 - log(2))")
                        .term(IntegralTerm.of("log(abs(x - xi))"));
            case STAR ->
                IntegralEquation.on(star())
                        .manufacture("cos(x + y)")
                        .term(IntegralTerm.of("(exp(x*xi) + sin(x + eta))/exp(x*y)")
                                .integrand("1/(1 + u^3)"))
                        .tolerance(1e-12);
        };
        return builder.build();
    }

    private static Domain star() {
        double[][] vertices = new double[8][];
        Arrays.setAll(vertices, k -> {
            double radius = k % 2 == 0 ? 0.5 : Math.sqrt(2) / 6;
            return new double[] {0.5 + radius * Math.cos(k * Math.PI / 4), 0.5 + radius * Math.sin(k * Math.PI / 4)};
        });
        return Domain.polygon(vertices);
    }
}

package org.gridless.benchmarks.trust;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;

/**
 * A narrow feature of height about 1, in one of several equal spellings.
 *
 * @param spelling a formula of U = (S - A)/W, or of S, A and W themselves
 * @param shape its values, as a function of U
 */
record Feature(String spelling, DoubleUnaryOperator shape, double place, double width) {
    /** Beyond this many widths, a shape without tails is below 1e-17. */
    static final double REACH = 96;

    /** A function of U, which is smooth but at whole U, and whether it has algebraic tails. */
    private record Shape(DoubleUnaryOperator values, boolean tails, List<String> spellings) {}

    private static final List<Shape> SHAPES = List.of(
            new Shape(
                    u -> Math.exp(-u * u),
                    false,
                    List.of(
                            "exp(-U^2)",
                            "exp(-U*U/3)*exp(-2*U^2/3)",
                            "exp(-(S^2 - 2*A*S + A^2)/W^2)",
                            "exp(S*(2*A - S)/W^2 - (A/W)^2)",
                            "1/exp(U^2)",
                            "10^(-U^2/log(10))",
                            "abs(exp(i*S - U^2/2))^2",
                            "exp(-(U - 1)^2/2)*exp(-(U + 1)^2/2)*e",
                            "1 + expm1(-U^2)",
                            "sech(U^2)/(1 + tanh(U^2))")),
            new Shape(
                    u -> 1 / (1 + u * u),
                    true,
                    List.of(
                            "1/(1 + U^2)",
                            "W^2/(S^2 - 2*A*S + A^2 + W^2)",
                            "im(1/(U - i))",
                            "abs(1/(1 + i*U))^2",
                            "cos(atan(U))^2",
                            "exp(-log1p(U^2))",
                            "sech(asinh(U))^2")),
            new Shape(
                    u -> Math.pow(Math.cosh(u), -2),
                    false,
                    List.of(
                            "sech(U)^2",
                            "1/cosh(U)^2",
                            "1 - tanh(U)^2",
                            "(1 - tanh(U))*(1 + tanh(U))",
                            "4/(exp(U) + exp(-U))^2",
                            "4/((1 + exp(2*U))*(1 + exp(-2*U)))",
                            "4*exp(2*U)/(1 + exp(2*U))^2",
                            "2/(1 + cosh(2*U))")),
            new Shape(
                    u -> u > 0 ? Math.exp(20 * Math.log(u) - u - Gamma.logGamma(21)) : 0,
                    false,
                    List.of(
                            "max(U, 0)^20*exp(-max(U, 0))/gamma(21)",
                            "where(U > 0, exp(20*log(U) - U - loggamma(21)), 0)",
                            "where(S > A, (U*exp(-U/20))^20, 0)/gamma(21)",
                            "((U + abs(U))/2)^20/exp(abs(U))/gamma(21)")),
            new Shape(
                    u -> Math.abs(u) < 1 ? 1 : 0,
                    false,
                    List.of(
                            "where(abs(U) < 1, 1, 0)",
                            "(A - W < S < A + W)",
                            "(S > A - W)*(S < A + W)",
                            "(sign(U + 1) - sign(U - 1))/2",
                            "(S^2 - 2*A*S + A^2 < W^2)",
                            "(exp(-U^2) > 1/e)",
                            "floor(2/(1 + U^2))")),
            new Shape(
                    u -> Math.max(0, 1 - Math.abs(u)),
                    false,
                    List.of(
                            "max(0, 1 - abs(U))",
                            "max(0, min(1 + U, 1 - U))",
                            "1 - min(1, sqrt(U^2))",
                            "(abs(U + 1) + abs(U - 1))/2 - abs(U)")),
            new Shape(
                    u -> Math.abs(u) < 1 ? Math.exp(1 / (u * u - 1)) : 0,
                    false,
                    List.of(
                            "where(abs(U) < 1, exp(1/(U^2 - 1)), 0)",
                            "exp(-1/max(1 - U^2, 0))",
                            "where(U^2 < 1, exp(-0.5/(1 - U))*exp(-0.5/(1 + U)), 0)")),
            new Shape(
                    u -> (Erf.erf(u + 2) - Erf.erf(u - 2)) / 2,
                    false,
                    List.of(
                            "(erf(U + 2) - erf(U - 2))/2",
                            "(erfc(U - 2) - erfc(U + 2))/2",
                            "1 - (erfc(2 - U) + erfc(2 + U))/2")),
            new Shape(
                    u -> Math.exp(-Math.abs(u)),
                    false,
                    List.of(
                            "exp(-abs(U))",
                            "min(exp(U), exp(-U))",
                            "exp(-sqrt(U^2))",
                            "abs(U)*expint(0, abs(U))",
                            "sqrt(2*abs(U)/pi)*besselk(0.5, abs(U))")),
            new Shape(
                    u -> Math.exp(-u * u / 4) * Math.cos(u),
                    false,
                    List.of(
                            "exp(-U^2/4)*cos(U)",
                            "re(exp(i*U - U^2/4))",
                            "re(exp(-(U/2 - i)^2))/e",
                            "exp(-U^2/4)*(1 - 2*sin(U/2)^2)")));

    /**
     * Draws a feature.
     *
     * @param tails whether it may decay only as a power
     */
    static Feature draw(SplittableRandom random, double place, double width, boolean tails) {
        Shape shape = Generator.pick(
                random, SHAPES.stream().filter(one -> tails || !one.tails()).toList());
        return new Feature(
                Generator.pick(random, shape.spellings()), shape.values(), Grammar.brief(place), Grammar.brief(width));
    }

    /** The feature as a formula of another. */
    String text(String coordinate) {
        return "("
                + spelling.replace("U", "((S - A)/W)")
                        .replace("A", Double.toString(place))
                        .replace("W", Double.toString(width))
                        .replace("S", coordinate)
                + ")";
    }

    /** Its value at a signed distance from its place. */
    double beside(double distance) {
        return shape.applyAsDouble(distance / width);
    }
}

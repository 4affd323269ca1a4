package org.gridless.numerics.formula;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.field.Formula;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The bounds of every function, against its values on seeded random intervals. */
class EnclosureTest {
    private static final int INTERVALS = 300;
    private static final int ORDER = Enclosure.ORDER;

    private static final List<String> SHAPES = List.of(String.join(
                    " ",
                    "(A+B) (A-B) (A*B) (A/B) (A^2) (A^3) (A^-2) (A^0.3) (A^B) (1+A) (-A) exp(A) log(A) sqrt(A) cbrt(A) sin(A)",
                    "cos(A) tan(A) atan(A) asin(A) cosh(A) sinh(A) tanh(A) sech(A) asinh(A) acosh(A) atanh(A) erf(A) erfc(A)",
                    "abs(A) sign(A) floor(A) min(A,B) max(A,B) atan2(A,B) where(A<B,A,1) (A<=B) log1p(A) expm1(A) abs(A+i*B)")
            .split(" ", -1));

    private static final Set<Op> SATURATING =
            Set.of(Op.EXP, Op.EXPM1, Op.ERF, Op.ERFC, Op.TANH, Op.SECH, Op.POWER, Op.INTEGER_POWER);

    static Stream<Op> functions() {
        return EnumSet.range(Op.SIN, Op.SIZE).stream().filter(op -> op != Op.SCALED_HANKEL1 && op != Op.ROUNDING);
    }

    static Stream<Op> complexFunctions() {
        return functions().filter(op -> !op.needsReal(op.arity() - 1));
    }

    private static List<Expr> uses(Op op, Graph graph, Expr argument) {
        if (op.hasOrder()) {
            boolean polynomial = op == Op.LEGENDRE || op == Op.LEGENDRE_PRIME;
            return (polynomial ? Stream.of(2.0, 7.0, 40.0) : Stream.of(0.0, 1.0, 0.3, -1.5, 12.0))
                    .map(order -> graph.apply(op, graph.constant(order), argument))
                    .toList();
        }
        Expr other = graph.variable(0).apply(Op.COS);
        return List.of(op.arity() == 1 ? argument.apply(op) : graph.apply(op, argument, other));
    }

    @ParameterizedTest
    @MethodSource("functions")
    void rangesAndTaylorTermsHoldForARealArgument(Op op) {
        Graph graph = new Graph("x");
        Expr x = graph.variable(0);
        for (Expr argument : List.of(x, x.power(2).times(0.3).minus(x))) {
            uses(op, graph, argument).forEach(formula -> check(formula, 100));
        }
    }

    @ParameterizedTest
    @MethodSource("complexFunctions")
    void rangesAndTaylorTermsHoldForAComplexArgument(Op op) {
        Graph graph = new Graph("x");
        Expr argument = graph.variable(0).times(new Complex(0.8, 0.6)).plus(graph.constant(new Complex(0.1, 0.4)));
        uses(op, graph, argument).forEach(formula -> check(formula, 10));
    }

    static Stream<String> formulas() {
        return Stream.of(
                "x^3 - 3*x^2 + 3*x - 1",
                "x^-3 + x^2.5 + x^-0.7",
                "x^x + 2^x",
                "x^20.5/(1 + x^20)",
                "(x - sin(x))/(1 + x^2)",
                "abs(1/(1 + i*x))^4",
                "(1 + i*x)^(2 - i) + (x - i)^-3",
                "where(x < 1 or not x < 3, sin(x), x^2) + (x > 0 and x <= 2)",
                "x - floor(3*x) + (floor(x) == 1)");
    }

    @ParameterizedTest
    @MethodSource("formulas")
    void theyHoldForArithmeticAndBranches(String text) {
        check(new Graph("x").parse(Formula.of(text), "f"), 10);
    }

    /** Scales are such that parts overflow, underflow and turn into fast waves. */
    @Test
    void rangesHoldForRandomFormulas() {
        SplittableRandom random = new SplittableRandom(1);
        List<String> faults = new ArrayList<>();
        for (int trial = 0; trial < 3000; trial++) {
            String text = formula(random, 3);
            Expr formula = new Graph("x").parse(Formula.of("x + " + text), "f");
            Encloser encloser = new Encloser(List.of(formula), 1);
            List<Expr> parts = new ArrayList<>(List.of(formula));
            formula.graph().below(List.of(formula)).stream()
                    .filter(node -> SATURATING.contains(node.op()) && !node.isComplex())
                    .forEach(parts::add);
            Evaluator values =
                    new Program(formula.graph(), parts).evaluator(ORDER + 1).lenient();
            // Rounding takes these to their limits, which a step function then tells from the truth.
            int checked = formula.graph().below(parts).stream().anyMatch(node -> Derivatives.isStep(node.op()))
                    ? parts.size()
                    : 1;
            for (int box = 0; box < 10; box++) {
                double half = Math.pow(1e-4, random.nextDouble());
                double middle = random.nextDouble(-3, 3) * (box % 2 == 0 ? half : 0.3);
                encloser.run(new double[] {middle - half}, new double[] {middle + half});
                Arrays.setAll(values.input(0), k -> middle + half * random.nextDouble(-1, 1));
                values.run(ORDER + 1);
                Enclosure f = encloser.re(formula);
                double rounding = 1e-9 * (1 + f.near()) + 100 * f.noise;
                boolean missed = IntStream.rangeClosed(0, ORDER)
                        .filter(k -> IntStream.range(1, checked).allMatch(part -> values.re(part)[k] % 1 != 0))
                        .mapToDouble(k -> values.re(0)[k])
                        .anyMatch(y -> Double.isFinite(y) && (y < f.lo - rounding || y > f.hi + rounding));
                if (missed && !f.has(Enclosure.EXHAUSTED)) {
                    faults.add(text + " on " + middle + " ± " + half + ": [" + f.lo + ", " + f.hi + "] "
                            + values.re(0)[0]);
                }
            }
        }
        assertThat(faults.stream().limit(12)).isEmpty();
    }

    private static String formula(SplittableRandom random, int depth) {
        if (depth == 0) {
            return List.of("x", "(x - 0.1)", "(30*x)", "(1e4*x)", "(1 - x)").get(random.nextInt(5));
        }
        String shape = SHAPES.get(random.nextInt(SHAPES.size()));
        return shape.replace("A", formula(random, depth - 1)).replace("B", formula(random, random.nextInt(depth)));
    }

    /** A difference of order k, over k!, is the Taylor coefficient at some point between its ends. */
    private static void check(Expr formula, double reach) {
        SplittableRandom random = new SplittableRandom(1);
        Encloser encloser = new Encloser(List.of(formula), 1);
        Evaluator values = Program.of(formula).evaluator(ORDER + 1).lenient();
        List<String> faults = new ArrayList<>();
        int bounded = 0;
        for (int trial = 0; trial < INTERVALS; trial++) {
            double middle = (trial % 3 == 0 ? -reach : reach) * Math.pow(1e-3, random.nextDouble());
            double half = Math.abs(middle) * 2 * Math.pow(1e-2, random.nextDouble());
            encloser.run(new double[] {middle - half}, new double[] {middle + half});
            for (int k = 0; k <= ORDER; k++) {
                values.input(0)[k] = middle + half * (2.0 * k / ORDER - 1);
            }
            values.run(ORDER + 1);
            ComplexEnclosure z = encloser.parts(formula);
            String where = " on " + middle + " ± " + half;
            double size = Math.max(z.re.far(), z.im.far());
            faults(z.re, values.re(0).clone(), size).forEach(fault -> faults.add("re: " + fault + where));
            faults(z.im, values.im(0).clone(), size).forEach(fault -> faults.add("im: " + fault + where));
            bounded += z.re.isBounded() && z.re.rest == 0 ? 1 : 0;
        }
        String name = formula.op()
                + (formula.op().hasOrder() ? " " + formula.argument(0).value() : "");
        assertThat(faults.stream().limit(2)).as(name).isEmpty();
        assertThat(bounded).as(name).isGreaterThan(INTERVALS / 4);
    }

    private static List<String> faults(Enclosure f, double[] y, double size) {
        List<String> faults = new ArrayList<>();
        double rounding = 1e-11 * size + 1e-14;
        for (double value : y) {
            if (Double.isFinite(value)
                    && (f.has(Enclosure.UNDEFINED) || value < f.lo - rounding || value > f.hi + rounding)) {
                faults.add(value + " is not in [" + f.lo + ", " + f.hi + "]");
            }
        }
        boolean smooth = f.crossings.isEmpty() && !f.has(Enclosure.WAVE | Enclosure.SINGULAR | Enclosure.UNDEFINED);
        double slack = f.rest + rounding;
        for (int k = 1; k <= ORDER && smooth; k++) {
            double divisor = k * 2.0 / ORDER;
            slack *= 2 / divisor;
            for (int j = 0; j + k <= ORDER; j++) {
                y[j] = (y[j + 1] - y[j]) / divisor;
                if (Double.isFinite(y[j]) && Math.abs(y[j]) > f.terms[k] + slack) {
                    faults.add("term " + k + " is " + y[j] + ", above " + f.terms[k]);
                }
            }
        }
        return faults;
    }
}

package org.gridless.phase.internal.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Formula;
import org.gridless.api.ode.Condition;
import org.gridless.api.ode.LinearOde;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.jspecify.annotations.Nullable;

/** Where the formulas of an eigenvalue problem are analytic in its parameter. Belongs to one thread. */
final class ParameterDependence {
    private static final Set<Op> ENTIRE = EnumSet.of(
            Op.ADD,
            Op.SUBTRACT,
            Op.MULTIPLY,
            Op.NEGATE,
            Op.SIN,
            Op.COS,
            Op.SINH,
            Op.COSH,
            Op.EXP,
            Op.EXPM1,
            Op.ERF,
            Op.ERFC,
            Op.ERFCX);

    /** Analytic unless the last argument is 0 or negative. */
    private static final Set<Op> CUT = EnumSet.of(
            Op.SQRT,
            Op.LOG,
            Op.LOG10,
            Op.BESSEL_J,
            Op.BESSEL_Y,
            Op.BESSEL_I,
            Op.BESSEL_K,
            Op.HANKEL1,
            Op.SPHERICAL_J,
            Op.SPHERICAL_Y,
            Op.GAMMA,
            Op.EXPINT);

    /** Denominators and the arguments of roots are followed along this many points of each side of a rectangle. */
    private static final int PER_SIDE = 32;

    /** And that at this many points of the interval. */
    private static final int PLACES = 47;

    /** The variable by which the parameter is defined here. */
    private static final String MOVING = "moving_eigenvalue_parameter";

    private final Interval domain;
    private final List<Expr> denominators = new ArrayList<>();
    private final List<Expr> cutArguments = new ArrayList<>();
    private final Graph graph;
    private final Expr parameter;
    private boolean used;
    private boolean analytic = true;
    private boolean realOnly;
    private @Nullable Evaluator evaluator;

    ParameterDependence(LinearOde problem) {
        domain = problem.domain();
        graph = new Graph(problem.variable(), "real part", "imaginary part");
        parameter = graph.variable(1).plus(graph.variable(2).times(Complex.I));
        Map<String, Expr> meanings = new LinkedHashMap<>();
        meanings.put(problem.variable(), graph.variable(0));
        meanings.put(MOVING, parameter);
        UnaryOperator<Formula> moved = CharacteristicFunction.withParameter(problem, Formula.of(MOVING));
        List<Formula> formulas = new ArrayList<>(problem.coefficients());
        problem.matrix().forEach(formulas::addAll);
        for (Condition condition : problem.conditions()) {
            if (condition instanceof Condition.Linear linear) {
                linear.terms().forEach(term -> formulas.addAll(term.weights()));
            }
        }
        try {
            List<Expr> parsed = formulas.stream()
                    .map(formula -> graph.parse(moved.apply(formula), "eigenvalue", meanings))
                    .toList();
            used = parsed.stream().anyMatch(this::varies);
            graph.below(parsed).stream().filter(this::varies).forEach(this::classify);
            if (problem.matrix().isEmpty() && varies(parsed.get(problem.size()))) {
                denominators.add(parsed.get(problem.size()));
            }
        } catch (InputException needsRealArgument) {
            // Any other fault of a formula is reported when the equation is first built.
            used = true;
            analytic = false;
            realOnly = true;
        }
    }

    private boolean varies(Expr formula) {
        return formula.dependsOn(parameter);
    }

    private void classify(Expr node) {
        Op op = node.op();
        if (op == Op.VARIABLE || ENTIRE.contains(op)) {
            return;
        }
        Expr first = node.argument(0);
        Expr last = node.argument(node.arguments().size() - 1);
        if (op == Op.DIVIDE || op == Op.INTEGER_POWER) {
            Stream.of(op == Op.DIVIDE ? last : first)
                    .filter(base ->
                            varies(base) && (op == Op.DIVIDE || last.value().re() < 0))
                    .forEach(denominators::add);
        } else if (op == Op.TAN || op == Op.TANH || op == Op.SECH) {
            denominators.add(first.apply(op == Op.TAN ? Op.COS : Op.COSH));
        } else if (op == Op.POWER) {
            Stream.of(first).filter(this::varies).forEach(cutArguments::add);
        } else if (CUT.contains(op)) {
            cutArguments.add(last);
        } else {
            analytic &= op == Op.WHERE && !varies(first);
        }
    }

    boolean isUsed() {
        return used;
    }

    /** Whether the formulas are analytic apart from poles and branch cuts. */
    boolean isAnalytic() {
        return analytic;
    }

    /** Whether they take no complex value of the parameter, as in a comparison. */
    boolean needsRealValues() {
        return realOnly;
    }

    /** Whether a denominator is all that keeps a rectangle from being counted. */
    boolean hasOnlyPolesIn(Rectangle region) {
        return analytic && cutArguments.isEmpty() && !isAnalyticOn(region);
    }

    /** Whether a rectangle holds no pole and meets no cut, as the image of its boundary shows. */
    boolean isAnalyticOn(Rectangle region) {
        if (!analytic || denominators.size() + cutArguments.size() == 0) {
            return analytic;
        }
        int count = 4 * PER_SIDE + 1;
        Evaluator values = evaluator != null
                ? evaluator
                : new Program(
                                graph,
                                Stream.concat(denominators.stream(), cutArguments.stream())
                                        .toList())
                        .evaluator(count);
        evaluator = values;
        List<Complex> corners = region.corners();
        for (int p = 0; p < count; p++) {
            Complex from = corners.get(p / PER_SIDE % 4);
            Complex z = from.plus(
                    corners.get((p / PER_SIDE + 1) % 4).minus(from).times((double) (p % PER_SIDE) / PER_SIDE));
            values.input(1)[p] = z.re();
            values.input(2)[p] = z.im();
        }
        for (int place = 0; place < PLACES; place++) {
            Arrays.fill(values.input(0), domain.from() + (place + 0.47) / PLACES * (domain.to() - domain.from()));
            values.run(count);
            for (int k = 0; k < denominators.size() + cutArguments.size(); k++) {
                if (!staysClear(values.re(k), values.im(k), count, k >= denominators.size())) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Whether a closed curve keeps away from 0 and does not wind around it; for a cut, nor crosses the negative axis. */
    private static boolean staysClear(double[] re, double[] im, int count, boolean cut) {
        double winding = 0;
        double before = Math.atan2(im[0], re[0]);
        for (int p = 1; p < count; p++) {
            double angle = Math.atan2(im[p], re[p]);
            double turn = cut ? angle - before : Math.IEEEremainder(angle - before, 2 * Math.PI);
            if (!(Math.abs(turn) < 1)) {
                return false;
            }
            winding += turn;
            before = angle;
        }
        return Math.abs(winding) < Math.PI;
    }
}

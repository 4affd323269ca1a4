package org.gridless.levin.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.field.Formula;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.levin.internal.waves.FieldWaves;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Overflow;
import org.gridless.numerics.formula.Parts;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Survey;

/**
 * The formulas of an integral, parsed.
 *
 * @param factor what multiplies every amplitude: the oscillator, and exp(-Im phase)
 * @param phase the real part of the phase
 */
public record Integrand(List<Expr> bare, Expr factor, Expr phase) {
    /** Parses a problem's formulas in the variables of a graph. */
    public static Integrand of(OscillatoryIntegral problem, Graph graph) {
        return of(problem, graph, graph.variables());
    }

    /** Parses a problem's formulas, with x and y standing for formulas of a graph. */
    public static Integrand of(OscillatoryIntegral problem, Graph graph, Map<String, Expr> coordinates) {
        List<Expr> amplitudes = new ArrayList<>();
        for (Formula amplitude : problem.amplitudes()) {
            amplitudes.add(finite(graph.parse(amplitude, "amplitude", coordinates), "amplitude"));
        }
        Parts phase = Parts.of(finite(graph.parse(problem.phase(), "phase", coordinates), "phase"));
        Expr oscillator = finite(graph.parse(problem.oscillator(), "oscillator", coordinates), "oscillator");
        return new Integrand(
                amplitudes, oscillator.times(phase.im().apply(Op.NEGATE).apply(Op.EXP)), phase.re());
    }

    /** Amplitudes without a phase. */
    public static Integrand plain(List<Expr> amplitudes) {
        Graph graph = amplitudes.get(0).graph();
        return new Integrand(amplitudes, graph.constant(1), graph.constant(0));
    }

    /** The same, with the fields that know their oscillation written as sums of waves. */
    public Integrand withFieldWaves() {
        return new Integrand(bare.stream().map(FieldWaves::expand).toList(), FieldWaves.expand(factor), phase);
    }

    /** The same at minus the first variable. */
    public Integrand mirrored() {
        Expr x = phase.graph().variable(0);
        return map(formula -> x.graph().substitute(formula, Map.of(x, x.apply(Op.NEGATE))));
    }

    /** The same in another graph, whose formulas take the places of the variables. */
    public Integrand adopted(List<Expr> meanings) {
        return map(formula -> meanings.get(0).graph().adopt(formula, meanings));
    }

    /** The same with each formula changed. */
    public Integrand map(UnaryOperator<Expr> change) {
        return new Integrand(bare.stream().map(change).toList(), change.apply(factor), change.apply(phase));
    }

    /** Each amplitude times exp(i phase). */
    public List<Expr> withPhaseInAmplitudes() {
        return amplitudes().stream()
                .map(phase.times(Complex.I).apply(Op.EXP)::times)
                .toList();
    }

    /** Each amplitude times the common factor. */
    public List<Expr> amplitudes() {
        return bare.stream().map(factor::times).toList();
    }

    /** The amplitudes and the phase. */
    public List<Expr> formulas() {
        List<Expr> all = new ArrayList<>(amplitudes());
        all.add(phase);
        return all;
    }

    /** The same with a further factor. */
    public Integrand times(Expr more) {
        return new Integrand(bare, factor.times(more), phase);
    }

    /** The refusal of an integrand that has no value on a whole stretch around a point. */
    public RuntimeException undefinedAt(double... point) {
        Evaluator values = Program.of(phase, factor, amplitudes().get(0)).evaluator(1);
        for (int axis = 0; axis < point.length; axis++) {
            values.input(axis)[0] = point[axis];
        }
        values.run(1);
        String key =
                Double.isNaN(values.re(0)[0]) ? "phase" : Double.isNaN(values.re(1)[0]) ? "oscillator" : "amplitude";
        if (key.equals("amplitude") && (Double.isInfinite(values.re(2)[0]) || Double.isInfinite(values.re(0)[0]))) {
            return new NotSolvedException(
                    "the integrand overflows: it is not finite on part of the domain",
                    "Check the formulas and the domain, or rescale them.");
        }
        Expr failing = key.equals("phase")
                ? phase
                : key.equals("oscillator") ? factor : amplitudes().get(0);
        Optional<String> overflow = Overflow.at(failing, point);
        if (overflow.isPresent()) {
            return new NotSolvedException(
                    "the " + key + " has no value near " + Survey.show(point) + ": " + overflow.get()
                            + " overflows there, and has no form of a wider range",
                    "Shorten the domain, or write the function without its exponential factor.");
        }
        return new InputException(
                key,
                "is not a number (NaN) on part of the domain"
                        + (point.length == 1 ? ", near x = " + AccuracyCheck.show(point[0]) : "")
                        + ". A root, power or logarithm of a real formula needs a positive argument, and inf/inf has"
                        + " no value; write each branch with where()");
    }

    private static Expr finite(Expr formula, String key) {
        Expr scale = formula.op() == Op.MULTIPLY && formula.argument(1).isConstant()
                ? formula.argument(1)
                : formula.op() == Op.MULTIPLY ? formula.argument(0) : formula;
        if (scale.isConstant() && !scale.value().isFinite()) {
            throw new InputException(key, "is infinite everywhere");
        }
        return formula;
    }
}

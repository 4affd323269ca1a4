package org.gridless.integral.internal.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.RealTerm;
import org.gridless.integral.internal.model.StateFunction;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.Forwarding;
import org.gridless.spi.output.Values;

/**
 * Solves a system in units in which all its fields have about the size 1. Newton's method and refinement, which measure the
 * largest unknown, then hold each field to the tolerance of its own size.
 */
public final class FieldUnits {
    /** Fields whose sizes differ by less than this factor need no units. */
    private static final double ALIKE = 4;

    /** The same for the rough sizes that the data show, and for a method that has no estimate. */
    private static final double ROUGHLY_ALIKE = 1e3;

    /** Without a tolerance, an error of this share of the smallest field is not worth another solve. */
    private static final double ENOUGH = 1e-11;

    private static final int MAX_SOLVES = 4;

    private final Model model;
    private final Layout layout;
    private final int count;

    private FieldUnits(Model model) {
        this.model = model;
        layout = model.layout();
        count = layout.fields() / layout.parts();
    }

    /** Solves a model by a method, again in other units if its fields prove to be of unlike size. */
    public static IntegralSolution solve(Model model, BiFunction<Model, Run, IntegralSolution> method, Run run) {
        FieldUnits system = new FieldUnits(model);
        return system.count == 1 || model.problem().eigenvalues() > 0
                ? method.apply(model, run)
                : system.solve(method, run);
    }

    private IntegralSolution solve(BiFunction<Model, Run, IntegralSolution> method, Run run) {
        double[] units = unitsOfData();
        IntegralSolution scaled = method.apply(inUnits(units), new Detached(run));
        for (int solves = 1; solves < MAX_SOLVES; solves++) {
            double[] sizes = sizes(scaled);
            double least = Arrays.stream(sizes).filter(size -> size > 0).min().orElse(1);
            double error = scaled.errorEstimate().orElse(Double.POSITIVE_INFINITY);
            if (Vectors.largest(sizes) <= (scaled.errorEstimate().isPresent() ? ALIKE : ROUGHLY_ALIKE) * least
                    || error <= model.problem().tolerance().orElse(ENOUGH) * least) {
                break;
            }
            double[] better = Vectors.times(
                    units, Arrays.stream(sizes).map(FieldUnits::unit).toArray());
            try {
                scaled = method.apply(inUnits(better), new Detached(run));
                units = better;
            } catch (NotSolvedException e) {
                // A field that is the rounding of the others has no digits of its own to find.
                if (least > Math.min(100 * error, ENOUGH * Vectors.largest(sizes))) {
                    throw new NotSolvedException(e.reason(), e.advice());
                }
                run.warn("a field is zero to the accuracy of the others, and has no digits of its own");
                break;
            }
        }
        scaled.warnings().forEach(run::warn);
        return inOwnUnits(scaled, units, run);
    }

    /** A power of two, which scales without rounding. */
    private static double unit(double size) {
        return size >= Double.MIN_NORMAL && Double.isFinite(size) ? Math.scalb(1.0, Math.getExponent(size)) : 1;
    }

    /** From each field's guess and source at one point; all 1 unless those are far apart. */
    private double[] unitsOfData() {
        double[] point = new double[layout.variables()];
        Domain domain = model.problem().domain();
        for (int a = 0; a < layout.space(); a++) {
            point[a] = domain instanceof Interval line && !line.isFinite()
                    ? Math.max(line.min(), Math.min(line.max(), 0))
                    : Shape.of(domain).bounds().along(a, 0.43);
        }
        model.problem().time().ifPresent(span -> point[layout.space()] = span.from());
        double[] units = new double[count];
        for (int f = 0; f < layout.fields(); f++) {
            Expr given = model.guess().isEmpty()
                    ? model.balances().get(f).formula()
                    : model.guess().get(layout.state(f, 0));
            double size = layout.hasDerivatives() && model.guess().isEmpty() ? 0 : valueAt(given, point);
            units[f / layout.parts()] = Math.max(units[f / layout.parts()], size);
        }
        double least = Arrays.stream(units).min().orElseThrow();
        boolean apart = least > 0 && Vectors.largest(units) > ROUGHLY_ALIKE * least;
        return Arrays.stream(units).map(size -> apart ? unit(size) : 1).toArray();
    }

    private static double valueAt(Expr formula, double[] point) {
        try {
            return Math.abs(Batch.of(formula).at(point)[0]);
        } catch (InputException outsideATable) {
            return 0;
        }
    }

    private double[] sizes(IntegralSolution solution) {
        Points nodes = solution.nodes().orElseThrow().points();
        List<Values> states = new ArrayList<>(List.of(FieldReport.sample(solution, nodes)));
        model.problem().time().ifPresent(span -> states.add(FieldReport.sample(solution.atTime(span.from()), nodes)));
        return IntStream.range(0, count)
                .mapToDouble(f -> states.stream()
                        .mapToDouble(state -> Vectors.largest(state.component(f).lengths()))
                        .max()
                        .orElseThrow())
                .toArray();
    }

    /** Each field, its equation and the sum of that equation's terms take the field's unit. */
    private Model inUnits(double[] units) {
        if (Arrays.stream(units).allMatch(unit -> unit == 1)) {
            return model;
        }
        Graph graph = model.graph();
        IntToDoubleFunction ofState = s -> units[layout.fieldOf(s) / layout.parts()];
        IntToDoubleFunction ofSlot = slot -> slot < layout.fields() ? units[slot / layout.parts()] : 1;
        Map<Expr, Expr> scaled = new HashMap<>();
        for (int k = 0; k < layout.states() + layout.slots(); k++) {
            Expr variable = graph.variable(layout.unknown(k));
            scaled.put(
                    variable,
                    variable.times(
                            k < layout.states()
                                    ? ofState.applyAsDouble(k)
                                    : ofSlot.applyAsDouble(k - layout.states())));
        }
        BiFunction<StateFunction, Double, StateFunction> over = (given, unit) ->
                StateFunction.of(graph.substitute(given.formula(), scaled).times(1 / unit), layout);
        UnaryOperator<List<Expr>> states = each -> IntStream.range(0, each.size())
                .mapToObj(s -> each.get(s).times(1 / ofState.applyAsDouble(s)))
                .toList();
        return new Model(
                model.problem(),
                layout,
                graph,
                IntStream.range(0, layout.fields())
                        .mapToObj(f -> over.apply(model.balances().get(f), ofSlot.applyAsDouble(f)))
                        .toList(),
                model.terms().stream()
                        .map(term -> new RealTerm(
                                term.slot(),
                                term.integral(),
                                over.apply(term.integrand(), ofSlot.applyAsDouble(term.slot())),
                                term.urysohn()))
                        .toList(),
                model.conditions().stream()
                        .map(condition -> new Model.Condition(condition.at(), over.apply(condition.formula(), 1.0)))
                        .toList(),
                states.apply(model.guess()),
                states.apply(model.exact()));
    }

    private IntegralSolution inOwnUnits(IntegralSolution scaled, double[] units, Run run) {
        IntegralSolution.Builder solution = IntegralSolution.of(new Scaled(scaled, units), scaled.unknowns())
                .iterations(scaled.iterations())
                .integrals(IntStream.range(0, scaled.integrals().size())
                        .mapToObj(f -> new Complex(
                                units[f] * scaled.integrals().get(f).re(),
                                units[f] * scaled.integrals().get(f).im()))
                        .toList());
        scaled.errorEstimate().ifPresent(error -> solution.errorEstimate(error * Vectors.largest(units)));
        scaled.conditionNumber().ifPresent(solution::conditionNumber);
        scaled.nodes().ifPresent(solution::nodes);
        scaled.source().ifPresent(source -> solution.source(new Scaled(source, units)));
        model.problem().time().ifPresent(span -> solution.history(time -> new Scaled(scaled.atTime(time), units)));
        return solution.build(run.warnings());
    }

    /** A field with each component times its unit. */
    private record Scaled(Field field, double[] units) implements Forwarding {
        @Override
        public void evaluate(Points x, int order, Jets out) {
            field.evaluate(x, order, out);
            for (Partial partial : Partial.upTo(order, dimension())) {
                for (int e = 0; e < units.length * x.count(); e++) {
                    out.re(partial)[e] *= units[e / x.count()];
                    out.im(partial)[e] *= units[e / x.count()];
                }
            }
        }
    }
}

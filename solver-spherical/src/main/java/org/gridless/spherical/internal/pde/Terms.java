package org.gridless.spherical.internal.pde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Formula;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.surface.SurfacePde;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFormulas;
import org.gridless.numerics.time.Pulses;

/** The formulas of a {@link SurfacePde}, parsed, and what their structure tells. Belongs to one solve. */
public final class Terms {
    private static final Set<Op> SMOOTH = EnumSet.of(
            Op.CONSTANT,
            Op.VARIABLE,
            Op.ADD,
            Op.SUBTRACT,
            Op.MULTIPLY,
            Op.DIVIDE,
            Op.NEGATE,
            Op.INTEGER_POWER,
            Op.SIN,
            Op.COS,
            Op.TAN,
            Op.ATAN,
            Op.SINH,
            Op.COSH,
            Op.TANH,
            Op.ASINH,
            Op.EXP,
            Op.ERF,
            Op.ERFC,
            Op.ERFCX,
            Op.EXPM1,
            Op.SECH,
            Op.LEGENDRE,
            Op.BESSEL_J,
            Op.AIRY_AI,
            Op.AIRY_BI);

    /** These are smooth where their first argument is positive. */
    private static final Set<Op> POSITIVE = EnumSet.of(Op.SQRT, Op.CBRT, Op.LOG, Op.LOG10, Op.POWER, Op.GAMMA);

    final SurfacePde problem;
    final SurfaceFormulas formulas;
    final int fields;
    final String startKey;
    final List<List<Expr>> diffusion = new ArrayList<>();
    final List<Expr> velocity;
    final List<Expr> reaction = new ArrayList<>();
    final List<Expr> source;
    final List<Expr> start = new ArrayList<>();
    final List<Expr> conserve;

    /** The value or the flux of each entry of the boundary; it holds for every field. */
    final List<Expr> boundary = new ArrayList<>();

    /** Whether the reaction and the fluxes are affine in the fields. */
    final boolean linear;

    /** Its derivatives by the fields, if they are constants; else empty. */
    final double[][] slopes;

    /** The same as formulas, row by row, if they all have one; else empty. */
    final List<Expr> jacobian;

    /** Parses a problem. */
    public Terms(SurfacePde problem) {
        this.problem = problem;
        fields = problem.fields().size();
        formulas = new SurfaceFormulas(
                problem.scope(), problem.fields(), problem.time().isPresent());
        startKey = problem.time().isPresent() ? "initial" : "guess";
        for (int f = 0; f < fields; f++) {
            String item = fields == 1 ? "" : "." + f;
            List<Formula> entries = problem.diffusion().get(f);
            diffusion.add(IntStream.range(0, entries.size())
                    .mapToObj(k -> formulas.parse(
                            entries.get(k),
                            "diffusion" + item + (entries.size() == 1 ? "" : "." + k / 3 + "." + k % 3),
                            false))
                    .toList());
            reaction.add(formulas.parse(problem.reaction().get(f), "reaction" + item, true));
            start.add(formulas.parse(
                    problem.start().get(f) instanceof SurfacePde.Start.Given given ? given.value() : Formula.of(0),
                    startKey + item,
                    false));
        }
        velocity = formulas.parse(problem.velocity(), "velocity");
        source = formulas.parse(problem.source(), "source");
        conserve = problem.conserve().map(g -> formulas.parse(g, "conserve", true)).stream()
                .toList();
        for (BoundaryCondition entry : problem.boundary().orElse(List.of())) {
            String key = "boundary." + boundary.size() + (entry.isValue() ? ".value" : ".flux");
            boundary.add(formulas.parse(entry.formula(), key, !entry.isValue() && fields == 1));
        }
        InputException.require(
                conserve.isEmpty() || !isHeld(),
                "conserve",
                "needs a boundary that prescribes no value, and no flux of u");
        linear = Stream.concat(reaction.stream(), boundary.stream())
                .allMatch(r -> r.graph().<Integer>fold(r, this::degree) <= 1);
        List<Expr> derivatives = IntStream.range(0, fields * fields)
                .mapToObj(e -> reaction.get(e / fields).derivative(formulas.field(e % fields)))
                .flatMap(Optional::stream)
                .toList();
        jacobian = derivatives.size() == fields * fields ? derivatives : List.of();
        slopes = constantSlopes();
    }

    /** In the fields: 0, 1, or 2 for anything else. */
    private int degree(Expr node, List<Integer> of) {
        if (!formulas.usesFields(node)) {
            return 0;
        }
        return switch (node.op()) {
            case VARIABLE -> 1;
            case ADD, SUBTRACT, NEGATE -> Collections.max(of);
            case MULTIPLY -> Math.min(2, of.get(0) + of.get(1));
            case DIVIDE -> of.get(1) == 0 ? of.get(0) : 2;
            case WHERE -> of.get(0) == 0 ? Collections.max(of) : 2;
            default -> 2;
        };
    }

    private double[][] constantSlopes() {
        if (!linear
                || jacobian.isEmpty()
                || !jacobian.stream()
                        .allMatch(slope -> slope.isConstant() && slope.value().isFinite())) {
            return new double[0][];
        }
        double[][] all = new double[fields][fields];
        for (int e = 0; e < jacobian.size(); e++) {
            all[e / fields][e % fields] = jacobian.get(e).value().re();
        }
        return all;
    }

    /** Whether the boundary prescribes a value, or has a flux that depends on u. */
    private boolean isHeld() {
        return boundary.stream().anyMatch(formulas::usesFields)
                || problem.boundary().orElse(List.of()).stream().anyMatch(BoundaryCondition::isValue);
    }

    /** Whether neither the boundary nor a reaction depends on a field, so that a steady problem leaves its constant free. */
    boolean isFree(int field) {
        return !isHeld()
                && IntStream.range(0, fields)
                        .allMatch(f -> slopes.length > 0
                                ? slopes[f][field] == 0
                                : !reaction.get(f).dependsOn(formulas.field(field)));
    }

    boolean usesTime(List<Expr> some) {
        return some.stream().anyMatch(formula -> formula.dependsOn(formulas.time()));
    }

    /** Whether the equations themselves change in time. */
    boolean isDriven() {
        return usesTime(source)
                || usesTime(reaction)
                || usesTime(velocity)
                || usesTime(boundary)
                || diffusion.stream().anyMatch(this::usesTime);
    }

    /** Whether a solution that has died away may grow again by itself: the reaction's gain changes, and nothing else drives it. */
    boolean regrows() {
        return usesTime(jacobian) && !usesTime(source) && !usesTime(boundary);
    }

    /** Whether the reaction of some field may amplify a disturbance of that field. */
    boolean mayIgnite() {
        return slopes.length == 0 || IntStream.range(0, fields).anyMatch(f -> slopes[f][f] > 0);
    }

    /** Times just before and after the equations switch or peak: a stage on a jump itself would take the wrong side of it. */
    List<Double> pulses(Oriented places, Run run) {
        TimeSpan span = problem.time().orElseThrow();
        List<Expr> all = Stream.of(
                        source.stream(),
                        reaction.stream(),
                        boundary.stream(),
                        velocity.stream(),
                        diffusion.stream().flatMap(List::stream))
                .flatMap(s -> s)
                .toList();
        return Pulses.of(all, formulas.time(), places.points(), span, run::warn);
    }

    /** Whether a diffusion has a branch that depends on the place. */
    boolean diffusionMayJump() {
        return SurfaceFormulas.mayJump(diffusion.stream().flatMap(List::stream).toList(), 6);
    }

    /** The formulas that do not use the fields. */
    public List<Expr> data() {
        return Stream.of(diffusion.stream().flatMap(List::stream), velocity.stream(), source.stream(), start.stream())
                .flatMap(s -> s)
                .toList();
    }

    /** Whether every formula is smooth on the sphere, as far as its structure shows. East and north are not, at the poles. */
    public boolean isSmooth() {
        if (velocity.size() == 2 || problem.start().stream().anyMatch(SurfacePde.Start.Noise.class::isInstance)) {
            return false;
        }
        List<Expr> all =
                Stream.of(data(), reaction, conserve).flatMap(List::stream).toList();
        return all.get(0).graph().below(all).stream()
                .allMatch(node -> SMOOTH.contains(node.op())
                        || isEven(node)
                        || (node.op() == Op.WHERE && isEven(node.argument(0)))
                        || (POSITIVE.contains(node.op()) && staysPositive(node.argument(0))));
    }

    /** Whether a formula uses the time at most. */
    private boolean isEven(Expr formula) {
        return formula.graph().variables().values().stream()
                .noneMatch(variable -> !variable.equals(formulas.time()) && formula.dependsOn(variable));
    }

    private boolean staysPositive(Expr argument) {
        if (formulas.usesFields(argument) || argument.isComplex()) {
            return false;
        }
        DoubleSummaryStatistics range = Arrays.stream(formulas.at(List.of(argument), Oriented.fibonacci(2000), "")
                        .values(startTime())[0])
                .summaryStatistics();
        return range.getMin() > 0.1 * range.getMax();
    }

    double startTime() {
        return problem.time().map(TimeSpan::from).orElse(0.0);
    }
}

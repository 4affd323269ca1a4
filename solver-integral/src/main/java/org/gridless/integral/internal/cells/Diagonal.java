package org.gridless.integral.internal.cells;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.KernelIntegral;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.StateFunction;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.geometry.Bounds;

/**
 * How a function under an integral behaves, along each axis, where the two points meet; read from its formula.
 *
 * @param kinds one for each axis
 */
public record Diagonal(List<Kind> kinds) {
    /** The operations of one argument that make no peak of a wide one. */
    private static final Set<Op> WAVES = Set.of(Op.NEGATE, Op.ABS, Op.SIGN, Op.SIN, Op.COS);

    /** A power within this of the critical one counts as not integrable. */
    private static final double MARGIN = 0.01;

    /** A power is read from the offsets of this size and of its square. */
    private static final double SMALL = 1e-20;

    /** From the mildest to the strongest. */
    public enum Kind {
        SMOOTH,
        /** It kinks or jumps where this coordinate of the two points agrees. */
        KINK,
        /** It is singular where all coordinates agree. */
        POINT,
        /** It is singular where this coordinate agrees. */
        PLANE
    }

    /**
     * Classifies a function.
     *
     * @param inside some points of the domain
     * @throws NotSolvedException if its singularity is not integrable
     */
    public static Diagonal of(Model model, KernelIntegral integral, Expr function, Points inside) {
        Predicate<Expr> coupled =
                f -> model.holdsPoint(f) && model.holdsXi(f) && !StateFunction.holdsUnknown(f, model.layout());
        Probe probe = new Probe(model.layout(), inside);
        List<Expr> switches =
                Landmarks.switchesOf(List.of(function)).stream().filter(coupled).toList();
        List<Expr> poles = Landmarks.singularitiesOf(List.of(function)).stream()
                .filter(coupled)
                .toList();
        Predicate<IntPredicate> singular = axes -> poles.stream()
                        .anyMatch(f -> probe.always(f, axes, value -> value == 0))
                || (coupled.test(integral.kernel()) && probe.always(integral.kernel(), axes, Double::isInfinite));
        boolean anyPlane = IntStream.range(0, model.layout().axes()).anyMatch(a -> singular.test(b -> b == a));
        boolean atPoint = singular.test(a -> true);
        // Beside a singular plane, as in a heat kernel, the other axes have ever narrower peaks.
        List<Expr> peaks = Stream.concat(
                        poles.stream(),
                        model.graph().below(List.of(function)).stream()
                                .filter(node -> node.arguments().size() == 1 && !WAVES.contains(node.op()))
                                .filter(coupled))
                .toList();
        List<Kind> kinds = new ArrayList<>();
        for (int a = 0; a < model.layout().axes(); a++) {
            int axis = a;
            Expr offset = model.graph().variable(model.layout().offset(a));
            boolean plane = singular.test(b -> b == axis);
            boolean point = atPoint && (!anyPlane || peaks.stream().anyMatch(f -> f.dependsOn(offset)));
            boolean kink = switches.stream().anyMatch(f -> probe.always(f, b -> b == axis, value -> value == 0));
            kinds.add(
                    !integral.over().get(a)
                            ? Kind.SMOOTH
                            : plane ? Kind.PLANE : point ? Kind.POINT : kink ? Kind.KINK : Kind.SMOOTH);
            if (kinds.get(a) == Kind.PLANE
                    && model.layout().axes() > 1
                    && probe.power(integral.kernel(), b -> b == axis) < MARGIN - 1) {
                throw integral.notIntegrable("where one coordinate of the two points agrees");
            }
        }
        long integrated = integral.over().stream().filter(over -> over).count();
        if (kinds.contains(Kind.POINT) && probe.power(integral.kernel(), a -> true) < MARGIN - integrated) {
            throw integral.notIntegrable("where the two points meet");
        }
        return new Diagonal(kinds);
    }

    public boolean isSmooth() {
        return kinds.stream().allMatch(kind -> kind == Kind.SMOOTH);
    }

    boolean isSingular() {
        return kinds.contains(Kind.POINT) || kinds.contains(Kind.PLANE);
    }

    /** Samples formulas with the offset small on some axes, and general on the others. Its odd shares only avoid symmetry. */
    private record Probe(Layout layout, Points inside) {
        double at(Batch formula, int trial, IntPredicate small, double size) {
            double[] x = inside.point((int) (inside.count() * (0.77 - 0.13 * trial)));
            double[] other = inside.point((int) (inside.count() * (0.123 + 0.071 * trial)));
            Bounds bounds = Bounds.of(inside);
            double[] variables = new double[layout.unknown(0)];
            for (int a = 0; a < x.length; a++) {
                double general = other[a] == x[a] ? -0.0137 * bounds.side(a) : other[a] - x[a];
                variables[a] = x[a];
                variables[layout.offset(a)] = small.test(a) ? -size * (1 + 0.3 * a) : general;
                variables[layout.xi(a)] = x[a] + variables[layout.offset(a)];
            }
            return formula.at(variables)[0];
        }

        boolean always(Expr formula, IntPredicate zero, DoublePredicate test) {
            Batch batch = Batch.of(formula);
            return IntStream.range(0, 3).allMatch(trial -> test.test(at(batch, trial, zero, 0)));
        }

        /** The exponent with which a formula grows; NaN if that cannot be seen. */
        double power(Expr formula, IntPredicate small) {
            Batch batch = Batch.of(formula);
            double ratio = Math.abs(at(batch, 0, small, SMALL * SMALL) / at(batch, 0, small, SMALL));
            return Double.isFinite(ratio) ? Math.log(ratio) / Math.log(SMALL) : Double.NaN;
        }
    }
}

package org.gridless.levin.internal.adaptive;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.waves.WaveSampler;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Parts;

/**
 * The periodic parts of an integrand that cannot be split into waves, such as the cosine in exp(cos(x)) or abs(cos(x)).
 *
 * @param nodes sines, cosines, tangents, complex exponentials and fractional parts, each of a linear argument
 * @param period the least common one
 */
record PeriodicParts(List<Expr> nodes, double period) {
    /** Two frequencies are in a ratio of whole numbers if they miss it by no more than rounding. */
    static final double COMMENSURATE = 2e-15;

    /** The common period may be this many times the longest one. */
    private static final int MAX_MULTIPLE = 64;

    /** Empty if there are none, or if they have no common period. */
    static Optional<PeriodicParts> of(Integrand integrand) {
        Map<Expr, Double> periods = new LinkedHashMap<>();
        for (Expr node : WaveSampler.unsplit(integrand.amplitudes(), integrand.phase())) {
            periodOf(node).ifPresent(period -> periods.put(node, period));
        }
        double longest = periods.values().stream().reduce(0.0, Math::max);
        return IntStream.rangeClosed(1, periods.isEmpty() ? 0 : MAX_MULTIPLE)
                .mapToDouble(multiple -> multiple * longest)
                .filter(common -> periods.values().stream().allMatch(period -> detuning(common / period) == 0))
                .mapToObj(common -> new PeriodicParts(List.copyOf(periods.keySet()), common))
                .findFirst();
    }

    /** How far a number of turns is from a whole number; 0 within rounding. */
    static double detuning(double turns) {
        double distance = Math.abs(turns - Math.rint(turns));
        return distance <= COMMENSURATE * Math.abs(turns) ? 0 : distance;
    }

    /** A formula in a graph of x and t, with t in the place of x in its periodic parts. */
    Expr twoScale(Expr formula, Graph graph) {
        Map<Expr, Expr> fast = new HashMap<>();
        for (Expr node : nodes) {
            fast.put(graph.adopt(node, List.of(graph.variable(0))), graph.adopt(node, List.of(graph.variable(1))));
        }
        return graph.substitute(graph.adopt(formula, List.of(graph.variable(0))), fast);
    }

    private static OptionalDouble periodOf(Expr node) {
        return switch (node.op()) {
            case SIN, COS -> periodOf(node.argument(0), 2 * Math.PI);
            case TAN -> periodOf(node.argument(0), Math.PI);
            case EXP ->
                Parts.of(node.argument(0)).re().isConstant()
                        ? periodOf(Parts.of(node.argument(0)).im(), 2 * Math.PI)
                        : OptionalDouble.empty();
            case SUBTRACT ->
                node.argument(1).op() == Op.FLOOR
                                && node.argument(1).argument(0).equals(node.argument(0))
                        ? periodOf(node.argument(0), 1)
                        : OptionalDouble.empty();
            default -> OptionalDouble.empty();
        };
    }

    private static OptionalDouble periodOf(Expr argument, double turn) {
        Optional<Expr> slope = argument.derivative(argument.graph().variable(0));
        return slope.isPresent()
                        && slope.get().isConstant()
                        && !slope.get().isComplex()
                        && !slope.get().is(0)
                        && Landmarks.switchesOf(List.of(argument)).isEmpty()
                ? OptionalDouble.of(turn / Math.abs(slope.get().value().re()))
                : OptionalDouble.empty();
    }
}

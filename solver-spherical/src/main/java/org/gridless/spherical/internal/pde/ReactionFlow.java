package org.gridless.spherical.internal.pde;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.spherical.internal.space.Space;

/** The flow of u' = reaction at each sample: in closed form for k(u − u³), and else by Runge-Kutta substeps. */
final class ReactionFlow {
    private static final int MAX_SUBSTEPS = 10_000;

    private final Discrete discrete;

    /** The k of k(u − u³); NaN for any other reaction. */
    private final double cubic;

    ReactionFlow(Discrete discrete) {
        this.discrete = discrete;
        cubic = discrete.fields == 1
                ? cubic(discrete.terms.reaction.get(0), discrete.terms.formulas.field(0))
                : Double.NaN;
    }

    /** A polynomial whose fourth derivative vanishes is known by its derivatives at 0. */
    private static double cubic(Expr reaction, Expr u) {
        Graph graph = reaction.graph();
        Set<Op> plain =
                EnumSet.of(Op.CONSTANT, Op.ADD, Op.SUBTRACT, Op.NEGATE, Op.MULTIPLY, Op.DIVIDE, Op.INTEGER_POWER);
        if (!graph.below(List.of(reaction)).stream().allMatch(node -> node.equals(u) || plain.contains(node.op()))) {
            return Double.NaN;
        }
        double[] taylor = new double[4];
        Expr derivative = reaction;
        for (int k = 0; k < taylor.length; k++) {
            Expr value = graph.substitute(derivative, Map.of(u, graph.constant(0)));
            taylor[k] = value.isConstant() ? value.value().re() : Double.NaN;
            derivative = derivative.derivative(u).orElse(u);
        }
        return derivative.is(0)
                        && taylor[0] == 0
                        && taylor[2] == 0
                        && Math.abs(taylor[3] + 6 * taylor[1]) <= 1e-14 * taylor[1]
                ? taylor[1]
                : Double.NaN;
    }

    double[] after(double time, double[] c, double length) {
        Space space = discrete.space;
        double[] u = Discrete.join(discrete.each(c, space::values));
        if (cubic > 0) {
            double q = Math.max(Double.MIN_NORMAL, Math.exp(-2 * cubic * length));
            Arrays.setAll(u, i -> u[i] / Math.sqrt(q + (1 - q) * u[i] * u[i]));
        } else {
            double fastest = Stream.of(discrete.slopes(time, c))
                    .flatMap(Stream::of)
                    .mapToDouble(Vectors::largest)
                    .sum();
            int count = (int) Math.max(1, Math.min(MAX_SUBSTEPS, Math.ceil(10 * fastest * length)));
            for (int k = 0; k < count; k++) {
                substep(time + k * length / count, u, length / count);
            }
        }
        return Discrete.join(discrete.each(u, values -> space.unmass(space.test(values))));
    }

    private void substep(double time, double[] u, double h) {
        discrete.run.checkpoint("following the reaction", Double.NaN);
        double[] start = u.clone();
        double[] slope = new double[u.length];
        for (double share : new double[] {0, 0.5, 0.5, 1}) {
            double[] stage = start.clone();
            Vectors.add(share * h, slope, stage);
            slope = Discrete.join(discrete.reaction(time + share * h, discrete.split(stage)));
            Vectors.add(share == 0.5 ? h / 3 : h / 6, slope, u);
        }
    }
}

package org.gridless.numerics.form;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.region.NodeLayout;
import org.jspecify.annotations.Nullable;

/**
 * Some formulas of an equation on batches of points in shifted coordinates. The variables are the coordinates, t, u and
 * the normal. Belongs to one thread.
 */
public final class Sampler {
    private final Group group;
    private final double[] origin;
    private Evaluator evaluator;
    private int capacity = 64;

    /** Formulas that are evaluated together, each with the key that messages call it by. Immutable. */
    public record Group(Program program, List<String> keys, List<Boolean> usesUnknown) {
        /** The formulas with their keys; {@code u} is the unknown of their graph. */
        public static Group of(List<Expr> formulas, List<String> keys, Expr u) {
            return new Group(
                    new Program(u.graph(), formulas),
                    keys,
                    formulas.stream().map(f -> f.dependsOn(u)).toList());
        }
    }

    /** A workspace; the origin is what was subtracted from the coordinates. */
    public Sampler(Group group, double[] origin) {
        this.group = group;
        this.origin = origin;
        evaluator = group.program().evaluator(capacity);
    }

    /** For a check of one formula of a layout's problem. */
    public static Sampler of(Expr formula, NodeLayout layout) {
        return new Sampler(
                Group.of(
                        List.of(formula),
                        List.of("a formula"),
                        layout.outline().formulas().unknown()),
                layout.origin());
    }

    /**
     * Evaluates the formulas. One that uses u may come out as NaN, for Newton's method to back away from.
     *
     * @param u the unknown at the points; null for 0
     * @param normal the same at all points
     * @throws InputException if a formula without u is not finite
     */
    public void run(Points x, double time, double @Nullable [] u, double @Nullable [] normal) {
        evaluate(x, time, u, normal);
        for (int k = 0; k < group.keys().size() && group.program().size() > 0; k++) {
            double[] values = evaluator.re(k);
            for (int p = group.usesUnknown().get(k) ? x.count() : 0; p < x.count(); p++) {
                if (!Double.isFinite(values[p])) {
                    throw new InputException(group.keys().get(k), "is not finite at " + place(p, x.dimension()));
                }
            }
        }
    }

    /**
     * Evaluates the formulas for a check, at places where a solve need not take them. Values may not be finite.
     *
     * @return false if a table among them does not reach there
     */
    public boolean probe(Points x, double time, double @Nullable [] u, double @Nullable [] normal) {
        try {
            evaluate(x, time, u, normal);
            return true;
        } catch (InputException outside) {
            return false;
        }
    }

    private void evaluate(Points x, double time, double @Nullable [] u, double @Nullable [] normal) {
        int n = x.count();
        int d = x.dimension();
        if (n > capacity) {
            capacity = 2 * n;
            evaluator = group.program().evaluator(capacity);
        }
        for (int a = 0; a < d; a++) {
            double[] from = x.axis(a);
            double[] to = evaluator.input(a);
            for (int p = 0; p < n; p++) {
                to[p] = from[p] + origin[a];
            }
            if (normal != null) {
                Arrays.fill(evaluator.input(d + 2 + a), 0, n, normal[a]);
            }
        }
        Arrays.fill(evaluator.input(d), 0, n, time);
        if (u == null) {
            Arrays.fill(evaluator.input(d + 1), 0, n, 0);
        } else {
            System.arraycopy(u, 0, evaluator.input(d + 1), 0, n);
        }
        evaluator.run(n);
    }

    /** The values of a formula, until the next run. */
    public double[] get(int formula) {
        return evaluator.re(formula);
    }

    /** One of the last points, in the user's coordinates. */
    public String place(int point, int dimension) {
        return PointFunction.show(IntStream.range(0, dimension)
                .mapToDouble(a -> evaluator.input(a)[point])
                .toArray());
    }
}

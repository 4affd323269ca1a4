package org.gridless.numerics.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.geometry.PointFunction;
import org.jspecify.annotations.Nullable;

/** Some real formulas of {@link Variables} on batches of points in shifted coordinates. Belongs to one thread. */
public final class Sampler {
    /** In place of a normal: each point brings its own. */
    private static final double[] OWN_NORMALS = {};

    private final Group group;
    private final double[] origin;
    private Evaluator evaluator;
    private int capacity = 64;

    /** Formulas that are evaluated together. Immutable. */
    public static final class Group {
        private final Program program;
        private final int size;
        private final int firstOfState;

        /** The variables of the state that are used. */
        private final int[] inputs;

        /** For each output, the key by which a message calls it; none for one that uses the state. */
        private final List<Optional<String>> keys = new ArrayList<>();

        /**
         * Compiles some formulas.
         *
         * @param named formulas that they may contain, each with its key: one that is not finite takes the blame
         * @param key blamed where none of those is
         */
        public Group(Variables variables, List<Expr> formulas, Map<Expr, String> named, String key) {
            List<Expr> below = variables.graph().below(formulas);
            List<Expr> outputs = new ArrayList<>(formulas);
            below.stream()
                    .filter(node -> named.containsKey(node) && !node.isConstant() && !variables.usesState(node))
                    .forEach(outputs::add);
            for (Expr output : outputs) {
                keys.add(variables.usesState(output) ? Optional.empty() : Optional.of(named.getOrDefault(output, key)));
            }
            program = new Program(variables.graph(), outputs);
            size = formulas.size();
            firstOfState = variables.firstOfState();
            inputs = below.stream()
                    .filter(node -> node.op() == Op.VARIABLE && node.id() >= firstOfState)
                    .mapToInt(Expr::id)
                    .toArray();
        }

        public boolean usesState() {
            return inputs.length > 0;
        }
    }

    /** A workspace; the origin is what was subtracted from the coordinates. */
    public Sampler(Group group, double[] origin) {
        this.group = group;
        this.origin = origin;
        evaluator = group.program.evaluator(capacity);
    }

    /** Gives one workspace for each group, made when it is first asked for. Belongs to one thread. */
    public static Function<Group, Sampler> cache(double[] origin) {
        Map<Group, Sampler> made = new HashMap<>();
        Function<Group, Sampler> maker = group -> new Sampler(group, origin);
        return group -> made.computeIfAbsent(group, maker);
    }

    /** The values and gradients of a real field at some points, as a state. */
    public static double[][] state(Field field, Points x) {
        int n = x.count();
        int slots = x.dimension() + 1;
        Jets jets = new Jets();
        field.evaluate(x, 1, jets);
        return IntStream.range(0, field.components() * slots)
                .mapToObj(k -> Arrays.copyOfRange(
                        jets.re(k % slots == 0 ? Partial.VALUE : Partial.VALUE.along(k % slots - 1)),
                        k / slots * n,
                        (k / slots + 1) * n))
                .toArray(double[][]::new);
    }

    /**
     * Evaluates the formulas. One that uses the state may come out as NaN, for Newton's method to back away from.
     *
     * @param state by component and slot, its values at the points; null for 0
     * @param normal the same at all points
     * @throws InputException if a formula without the state is not finite
     */
    public Sampler run(Points x, double time, double @Nullable [][] state, double @Nullable [] normal) {
        evaluate(x, time, state, normal);
        // The named formulas come last, and are the likelier cause.
        for (int k = group.keys.size() - 1; k >= 0 && group.program.size() > 0; k--) {
            double[] values = evaluator.re(k);
            for (int p = group.keys.get(k).isPresent() ? 0 : x.count(); p < x.count(); p++) {
                if (!Double.isFinite(values[p])) {
                    throw new InputException(
                            group.keys.get(k).orElseThrow(), "is not finite at " + place(p, x.dimension()));
                }
            }
        }
        return this;
    }

    /** The same at points of the boundary that have their own normals. */
    public Sampler runOnBoundary(Points x, double time, double @Nullable [][] state) {
        return run(x, time, state, OWN_NORMALS);
    }

    /** The same for a check, in a steady problem; see {@link #probe}. */
    public boolean probeOnBoundary(Points x, double[][] state) {
        return probe(x, 0, state, OWN_NORMALS);
    }

    /**
     * Evaluates the formulas for a check, at places where a solve need not take them. Values may not be finite.
     *
     * @return false if a table among them does not reach there
     */
    public boolean probe(Points x, double time, double @Nullable [][] state, double @Nullable [] normal) {
        try {
            evaluate(x, time, state, normal);
            return true;
        } catch (InputException outside) {
            return false;
        }
    }

    private void evaluate(Points x, double time, double @Nullable [][] state, double @Nullable [] normal) {
        int n = x.count();
        int d = x.dimension();
        if (n > capacity) {
            capacity = 2 * n;
            evaluator = group.program.evaluator(capacity);
        }
        for (int a = 0; a < d; a++) {
            double[] from = x.axis(a);
            double[] to = evaluator.input(a);
            for (int p = 0; p < n; p++) {
                to[p] = from[p] + origin[a];
            }
            if (normal == OWN_NORMALS) {
                System.arraycopy(x.normal(a), 0, evaluator.input(d + 1 + a), 0, n);
            } else if (normal != null) {
                Arrays.fill(evaluator.input(d + 1 + a), 0, n, normal[a]);
            }
        }
        Arrays.fill(evaluator.input(d), 0, n, time);
        for (int input : group.inputs) {
            if (state == null) {
                Arrays.fill(evaluator.input(input), 0, n, 0);
            } else {
                System.arraycopy(state[input - group.firstOfState], 0, evaluator.input(input), 0, n);
            }
        }
        evaluator.run(n);
    }

    /** The values of a formula, until the next run. */
    public double[] get(int formula) {
        return evaluator.re(Objects.checkIndex(formula, group.size));
    }

    /** One of the last points, in the user's coordinates. */
    public String place(int point, int dimension) {
        return PointFunction.show(IntStream.range(0, dimension)
                .mapToDouble(a -> evaluator.input(a)[point])
                .toArray());
    }
}

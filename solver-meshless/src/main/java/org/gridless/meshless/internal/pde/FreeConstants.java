package org.gridless.meshless.internal.pde;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Field;
import org.gridless.api.pde.Pde;
import org.gridless.numerics.clip.Simplices;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.numerics.region.Covering;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.sparse.Csr;
import org.jspecify.annotations.Nullable;

/**
 * The components of a steady problem whose constant nothing ties down. Each gets its mean as one more equation, and a uniform
 * source as one more unknown, which takes up what the data leave out of balance. Belongs to one thread.
 */
final class FreeConstants {
    /** Source and flux may be out of balance by this share of their size; what is less is absorbed. */
    private static final double IMBALANCE = 1e-3;

    /** The same where only the equations of a method that does not conserve can tell. */
    private static final double LOCAL_IMBALANCE = 0.1;

    /** A constant acts on an equation if this share of its terms does not cancel. */
    private static final double FELT = 1e-2;

    /** The degrees of two rules that must agree on an imbalance. */
    private static final int DEGREE = 7;

    private static final int HIGHER_DEGREE = 11;

    private final Pde problem;
    private final NodalEquations equations;
    private final Form form;
    private final Run run;
    private final int m;
    private final int[] free;

    /**
     * Finds them.
     *
     * @throws NotSolvedException if there are some and the problem gives no mean, or a separate part has its own
     */
    FreeConstants(Pde problem, NodalEquations equations, Run run) {
        this.problem = problem;
        this.equations = equations;
        this.run = run;
        form = equations.form();
        m = form.components;
        IntStream alone = IntStream.range(0, m)
                .filter(c -> !form.reactsTo(c))
                .filter(this::isFree)
                .filter(c -> problem.form().isEmpty() || !isFeltByOthers(c));
        free = IntStream.concat(alone, SharedConstants.of(equations)).sorted().toArray();
        InputException.require(
                free.length > 0 || problem.mean().isEmpty(),
                "mean",
                problem.fields().size() == 1
                        ? "is only for a problem that leaves a constant free, and this one does not"
                        : "is only for a field whose constant the conditions and the linear reactions leave free; else give a value somewhere");
        if (free.length > 0 && problem.mean().isEmpty()) {
            throw new NotSolvedException(
                    "there is no unique solution: the conditions leave a constant free" + whose(free[0]),
                    "Add mean: 0, or give a value on part of the boundary.");
        }
        Arrays.stream(free).filter(c -> !usesState(c)).forEach(this::requireBalancedData);
    }

    private String whose(int component) {
        return problem.fields().size() == 1 ? "" : " in " + problem.fields().get(component / form.variables.parts());
    }

    private boolean usesState(int component) {
        return Stream.concat(Stream.of(form.sink), form.conditions.stream())
                .anyMatch(terms -> form.variables.usesState(terms.formulas.get(component)));
    }

    /** A field in another's flux, as a pressure is, may be tied down by that one's flux condition. */
    private boolean isFeltByOthers(int component) {
        double[] constant = equations.constant(component);
        Csr jacobian = equations.jacobian(0, new double[constant.length]);
        double[] effect = jacobian.times(constant);
        double[] terms = jacobian.timesModuli(constant);
        return IntStream.range(0, effect.length).anyMatch(row -> Math.abs(effect[row]) > FELT * terms[row]);
    }

    private boolean isFree(int component) {
        List<Covering.Part> parts = equations.cells().parts();
        List<Covering.Part> unheld = parts.stream()
                .filter(part -> part.walls().stream().noneMatch(wall -> form.anchors(wall.label(), component)))
                .toList();
        boolean held = unheld.size() < parts.size();
        if (unheld.size() > (held ? 0 : 1)) {
            throw new NotSolvedException(
                    "there is no unique solution: the separate part of the domain around "
                            + PointFunction.show(Arrays.copyOf(
                                    Space.step(
                                            unheld.get(0).point(),
                                            1,
                                            equations.layout().origin()),
                                    form.dimension))
                            + " leaves a constant free" + whose(component),
                    "Give a value on its boundary.");
        }
        return !held;
    }

    /** A copy of some unknowns, shifted to the problem's mean. */
    double[] withMean(double[] u) {
        double[] shifted = u.clone();
        for (int c : free) {
            double shift = (c % form.variables.parts() == 0 ? problem.mean().orElseThrow() : 0) - mean(u, c);
            Vectors.add(shift, equations.constant(c), shifted);
        }
        return shifted;
    }

    private double mean(double[] u, int component) {
        return equations.integrals(u)[component] / equations.integrals(equations.constant(component))[component];
    }

    /** The tests of a unit source in one component. */
    private double[] uniform(int component) {
        return equations.unitMass().times(equations.constant(component));
    }

    private static int largest(double[] x) {
        return IntStream.range(0, x.length)
                .reduce((i, j) -> x[j] > x[i] ? j : i)
                .orElseThrow();
    }

    /**
     * The inverse of a Jacobian among the unknowns whose means are 0. A spring on one unknown of each free component makes the
     * matrix regular; two more solves for each then undo it and set the mean.
     */
    UnaryOperator<double[]> inverse(Csr matrix, SolverContext solver) {
        int k = free.length;
        if (k == 0) {
            return solver.of(matrix);
        }
        InputException.require(matrix.rows() == matrix.columns(), "mean", "cannot be combined with overtest");
        double[][] loads = new double[2 * k][matrix.rows()];
        double[] springs = new double[matrix.rows()];
        int[] pinned = new int[k];
        for (int j = 0; j < k; j++) {
            loads[j] = uniform(free[j]);
            pinned[j] = largest(loads[j]);
            springs[pinned[j]] = matrix.diagonal()[pinned[j]];
            loads[k + j][pinned[j]] = springs[pinned[j]];
        }
        UnaryOperator<double[]> inverse = solver.of(matrix.plusDiagonal(springs, run));
        double[][] responses = Arrays.stream(loads).map(inverse).toArray(double[][]::new);
        UnaryOperator<double[]> conditions = x -> IntStream.range(0, 2 * k)
                .mapToDouble(i -> i < k ? mean(x, free[i]) : x[pinned[i - k]])
                .toArray();
        double[][] transposed = Arrays.stream(responses).map(conditions).toArray(double[][]::new);
        IntStream.range(k, 2 * k).forEach(j -> transposed[j][j] -= 1);
        DenseLu bordering = new DenseLu(transposed);
        return b -> {
            double[] x = inverse.apply(b);
            double[] shares = bordering.solveTransposed(conditions.apply(x));
            IntStream.range(0, 2 * k).forEach(j -> Vectors.add(-shares[j], responses[j], x));
            return x;
        };
    }

    /** What flows in must vanish in sum. */
    private void requireBalancedData(int component) {
        double[] sums = inflow(component, DEGREE, null);
        if (Math.abs(sums[0]) > IMBALANCE * sums[1]) {
            // On data that ripple, two rules may agree by chance.
            throw IntStream.of(DEGREE + 2, HIGHER_DEGREE)
                            .allMatch(degree ->
                                    Math.abs(inflow(component, degree, null)[0] - sums[0]) < 0.05 * Math.abs(sums[0]))
                    ? imbalance(component, sums[0])
                    : new NotSolvedException(
                            NotSolvedException.Shortage.NODES,
                            "source and flux vary too fast for the nodes to tell whether they are in balance",
                            "Add nodes.");
        }
    }

    /** The same where the sources depend on the solution, as the discrete equations weigh them. */
    void requireBalance(double[] u) {
        for (int c : Arrays.stream(free).filter(this::usesState).toArray()) {
            double[] uniform = uniform(c);
            int row = largest(uniform);
            double total = -equations.residual(0, u)[row]
                    / uniform[row]
                    * equations.layout().boundary().volume();
            int parts = form.variables.parts();
            double size = IntStream.range(c - c % parts, c - c % parts + parts)
                    .mapToDouble(part -> Math.max(
                            inflow(part, DEGREE, equations.field(u))[1],
                            form.linear ? inflow(part, DEGREE, null)[1] : 0))
                    .sum();
            if (Math.abs(total) > (equations.isGalerkin() ? IMBALANCE : LOCAL_IMBALANCE) * size && size > 0) {
                throw imbalance(c, total);
            }
        }
    }

    /** The integrals of source and flux, and of their moduli, by rules of a degree; a null solution stands for zero. */
    private double[] inflow(int component, int degree, @Nullable Field solution) {
        int d = form.dimension;
        Integrator line = new GaussLegendre().ofDegree(degree);

        Simplices walls = new Simplices(d, d - 1, line);
        Function<Sampler.Group, Sampler> samplers =
                Sampler.cache(equations.layout().origin());

        double[] sums = new double[2];
        BiConsumer<Rule, Optional<Facet>> add = (rule, wall) -> {
            Form.Terms terms = wall.map(own -> form.conditions.get(own.label())).orElse(form.sink);
            double[] normal = wall.map(Facet::normal).orElse(new double[3]);
            double[][] state = solution == null ? null : Sampler.state(solution, rule.points());
            double[] values = samplers.apply(terms.values)
                    .run(rule.points(), 0, state, normal)
                    .get(component);
            for (int p = 0; p < rule.points().count(); p++) {
                sums[0] += (terms == form.sink ? -1 : 1) * rule.weights()[p] * values[p];
                sums[1] += rule.weights()[p] * Math.abs(values[p]);
            }
        };
        equations.cells().forEachRule(degree, rule -> add.accept(rule, Optional.empty()));
        Rule onWall = new Rule(d);
        equations.cells().parts().stream()
                .flatMap(part -> part.walls().stream())
                .forEach(wall -> {
                    walls.rule(Simplices.ofFacets(d, List.of(wall)), onWall);
                    add.accept(onWall, Optional.of(wall));
                });
        return sums;
    }

    private NotSolvedException imbalance(int component, double total) {
        return new NotSolvedException(
                String.format(
                        Locale.ROOT,
                        "there is no solution: source and flux are out of balance%s, by %.3g in all",
                        whose(component),
                        total),
                "Make them compatible, or give a value on part of the boundary.");
    }
}

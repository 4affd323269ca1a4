package org.gridless.numerics.galerkin;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.parallel.SolveCache;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.jspecify.annotations.Nullable;

/** The mass matrices of a form on the cells' polynomials, and the projections under them. Belongs to one thread. */
final class GalerkinMasses {
    /** From this many nodes on, conjugate gradients solve with a mass matrix faster than its factors. */
    private static final int ITERATION_PAYS = 5000;

    private static final double PROJECTION_RESIDUAL = 1e-13;

    private final Form form;
    private final AssemblyContext context;
    private final GalerkinProjection projection;
    private final Run run;
    private final Expr one;

    /** The matrix of one component for each density, and that of all components for each order in time. */
    private final Map<Expr, Csr> scalars = new HashMap<>();

    private final Map<Integer, Csr> masses = new HashMap<>();
    private double @Nullable [] weights;

    GalerkinMasses(Form form, AssemblyContext context, GalerkinProjection projection, Run run) {
        this.form = form;
        this.context = context;
        this.projection = projection;
        this.run = run;
        one = form.variables.graph().constant(1);
    }

    Csr mass(int timeOrder) {
        return masses.computeIfAbsent(timeOrder, order -> {
            Form.Terms mass = form.mass(order);
            return mass.slopes.any(entry -> !entry.isDiagonal() || entry.trial() > 0)
                    ? assemble(projection, (work, cell, out) -> work.mass(cell, mass, out))
                    : interleaved(c -> form.density(c, order));
        });
    }

    Csr unit() {
        return masses.computeIfAbsent(0, order -> interleaved(c -> one));
    }

    /** Components that do not couple are assembled one by one, and equal ones once. */
    private Csr interleaved(IntFunction<Expr> densities) {
        int m = form.components;
        List<Csr> each =
                IntStream.range(0, m).mapToObj(c -> scalar(densities.apply(c))).toList();
        Csr.RowWriter writer = (row, out) -> {
            Csr own = each.get(row % m);
            for (int e = own.start(row / m); e < own.start(row / m + 1); e++) {
                out.add(own.column(e) * m + row % m, own.re(e));
            }
        };
        return m == 1
                ? each.get(0)
                : Csr.build(m * each.get(0).rows(), m * each.get(0).columns(), () -> writer, run);
    }

    private Csr scalar(Expr density) {
        return scalars.computeIfAbsent(density, given -> {
            Sampler.Group weight = form.group(List.of(given), "capacity");
            return assemble(
                    form.components == 1 ? projection : new GalerkinProjection(context.fit(), 1),
                    (work, cell, out) -> work.products(cell, weight, out));
        });
    }

    private interface Block {
        void add(CellIntegrals work, int cell, double[][] out);
    }

    private Csr assemble(GalerkinProjection onto, Block block) {
        return onto.matrix(
                () -> {
                    CellIntegrals work = new CellIntegrals(form, context);
                    double[][] own = onto.block();
                    return (cell, out) -> {
                        block.add(work, cell, GalerkinProjection.cleared(own));
                        out.add(cell, own);
                    };
                },
                run);
    }

    double[] weights() {
        weights = weights != null
                ? weights
                : SolveCache.of(run).next(() -> List.of("weights"), () -> tested(form.boundary.measure(), 0));
        return weights;
    }

    private double[] tested(Expr formula, double time) {
        Sampler.Group group = form.group(List.of(formula), "initial");
        return context.lifted(
                1, () -> new CellIntegrals(form, context), (work, cell) -> work.tested(cell, group, 1, time), run);
    }

    /** The unknowns nearest to one formula a component, in the norm of its density. */
    double[] projected(List<Expr> formulas, double time) {
        int m = form.components;
        double[] u = new double[m * context.count()];
        LinearSolver solver = context.count() < ITERATION_PAYS
                ? new LinearSolvers.Direct()
                : new LinearSolvers.Cg(LinearSolvers.Preconditioner.JACOBI, ITERATION_PAYS);
        for (int c = 0; c < m; c++) {
            if (!formulas.get(c).is(0)) {
                Expr density = positiveDensity(c);
                double[] own = solver.prepare(scalar(density), context.fit().cloud.points, true, run)
                        .solve(tested(density.times(formulas.get(c)), time), PROJECTION_RESIDUAL);
                for (int node = 0; node < own.length; node++) {
                    u[node * m + c] = own[node];
                }
            }
        }
        return u;
    }

    /** That of the highest time derivative, if it is positive at every node; else 1. */
    private Expr positiveDensity(int component) {
        Expr density = form.density(component, form.density(component, 2).is(0) ? 1 : 2);
        Points nodes = context.fit().cloud.points;
        Sampler values = context.sampler(form.group(List.of(density), "capacity"));
        return values.probe(nodes, 0, null, null)
                        && Arrays.stream(values.get(0), 0, nodes.count()).allMatch(value -> value > 0)
                ? density
                : one;
    }
}

package org.gridless.numerics.galerkin;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.Csr;
import org.jspecify.annotations.Nullable;

/**
 * The residual of a form whose flux and velocities are linear and do not change, for the many calls of an integration in
 * time. Those terms are a product with a matrix, and so are the linear boundary terms. Only the reactions and nonlinear
 * boundary conditions are integrated anew. Belongs to one thread.
 */
final class SplitResidual {
    private final Form form;
    private final AssemblyContext context;
    private final Run run;
    private final WallIntegrals walls;
    private final IntPredicate isLinear;

    /** The terms with a gradient or a jump of the unknown, whose rows sum to zero in each component. */
    private final Csr interior;

    private final Csr boundary;

    /** One for each thread of a call, kept from call to call. */
    private final Map<Integer, CellIntegrals> workspaces = new ConcurrentHashMap<>();

    /** The linear boundary terms at the state zero, for the last time that was asked. */
    private double[] given = {};

    private double givenAt = Double.NaN;

    SplitResidual(GalerkinEquations equations, Supplier<WallIntegrals> walls, Csr interior, double time, Run run) {
        form = equations.form();
        context = equations.context();
        this.walls = walls.get();
        this.interior = interior;
        this.run = run;
        isLinear = label -> form.conditions.get(label).isFixed();
        GalerkinProjection projection = equations.projection();
        boundary = projection.matrix(
                () -> {
                    WallIntegrals work = walls.get().only(isLinear);
                    double[][] block = projection.block();
                    return (cell, out) -> {
                        if (!context.cell(cell).walls().isEmpty()) {
                            work.jacobian(cell, time, null, GalerkinProjection.cleared(block));
                            out.add(cell, block);
                        }
                    };
                },
                run);
    }

    double[] at(double time, double[] u) {
        if (Double.isNaN(givenAt)
                || (time != givenAt && form.conditions.stream().anyMatch(Form.Terms::varies))) {
            given = onWalls(isLinear, time, null);
            givenAt = time;
        }
        AtomicInteger taken = new AtomicInteger();
        int length = form.components * context.fit().size;
        double[] residual = form.sink.isZero()
                ? new double[u.length]
                : context.lifted(
                        form.components,
                        () -> workspaces.computeIfAbsent(
                                taken.getAndIncrement(), k -> new CellIntegrals(form, context)),
                        (work, cell) -> work.reactions(cell, time, u, new double[length]),
                        run);
        if (!IntStream.range(0, form.conditions.size()).allMatch(isLinear)) {
            Vectors.add(1, onWalls(isLinear.negate(), time, u), residual);
        }
        // The two nearly cancel, and are added first so that they cost the rest no digits.
        double[] ofWalls = boundary.times(u);
        Vectors.add(1, given, ofWalls);
        Vectors.add(1, ofWalls, residual);
        interior.addDifferences(u, form.components, residual, run);
        return residual;
    }

    private double[] onWalls(IntPredicate labels, double time, double @Nullable [] u) {
        WallIntegrals work = walls.only(labels);
        double[] sum = new double[form.components * context.count()];
        for (int cell = 0; cell < context.count(); cell++) {
            if (!context.cell(cell).walls().isEmpty()) {
                double[] own = new double[form.components * context.fit().size];
                work.residual(cell, time, u, own, own);
                context.fit().lift(cell, own, (unknown, weight) -> sum[unknown] += weight);
            }
        }
        return sum;
    }
}

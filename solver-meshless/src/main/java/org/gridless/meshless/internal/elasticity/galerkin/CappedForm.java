package org.gridless.meshless.internal.elasticity.galerkin;

import java.util.Map;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Points;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.meshless.internal.elasticity.Materials;
import org.gridless.numerics.galerkin.AssemblyContext;
import org.gridless.numerics.galerkin.GalerkinEquations;
import org.gridless.numerics.hp.CutCellMethod;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.region.NodeLayout;

/**
 * Galerkin's equations of a body's form, in which λ counts for no more than would not lock. Belongs to one thread.
 *
 * @param cap the most that λ counts in the form, over μ; {@link VolumetricTerm} has the rest
 */
record CappedForm(Body body, GalerkinEquations equations, double cap) {
    /** Up to this λ over μ, a Poisson's ratio of 0.45, nothing locks. */
    private static final double LOCKING = 10;

    private static final double CAP = 3;

    /**
     * Samples the material in every cell.
     *
     * @throws InputException if it is not stable somewhere
     */
    static CappedForm of(Body body, AssemblyContext context, Run run) {
        NodeLayout layout = context.cells().layout();
        double[] ratios = new double[body.isUniform() ? 1 : context.count()];
        Parallel.loop(
                run,
                "assembling",
                ratios.length,
                () -> Map.entry(new Rule(body.dimension), new Materials(body, layout.origin())),
                (work, cell) -> {
                    context.bodies().rule(context.cell(cell).body(), work.getKey());
                    ratios[cell] = work.getValue()
                            .greatestRatio(context.within(cell, work.getKey().points()));
                });
        double cap = Vectors.largest(ratios) > LOCKING ? CAP : Materials.INCOMPRESSIBLE;
        InputException.require(
                cap != CAP || !body.problem.material().isOrthotropic(),
                "material.poisson",
                "makes the orthotropic material nearly incompressible, which " + CutCellMethod.NEEDED);
        return new CappedForm(body, new GalerkinEquations(body.form(layout.boundary(), cap), context, run), cap);
    }

    /** Whether part of λ is kept apart. */
    boolean isSplit() {
        return cap == CAP;
    }

    CappedForm stiffer() {
        return new CappedForm(body, equations.stiffer(), cap);
    }

    AssemblyContext context() {
        return equations.context();
    }

    /** The greatest λ + 2μ in each cell, with λ so capped. */
    double[] moduli() {
        return equations.moduli(0);
    }

    Points positions() {
        return equations.positions();
    }
}

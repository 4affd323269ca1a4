package org.gridless.meshless.internal.elasticity.galerkin;

import java.util.Arrays;
import java.util.function.Function;
import org.gridless.api.Run;
import org.gridless.api.discretization.Rule;
import org.gridless.meshless.internal.elasticity.Materials;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.galerkin.AssemblyContext;
import org.gridless.numerics.galerkin.CellValues;
import org.gridless.numerics.galerkin.FaceValues;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.Csr;

/**
 * The part of λ that would lock, applied to one mean divergence for each cell: D u is the flux of the displacement
 * through the cell's surface, and the tension in it is that times its weight. Immutable.
 */
final class VolumetricTerm {
    /** In a matrix, the excess of λ counts for at most this many times λ + 2μ: more would drown the shear in rounding. */
    private static final double IN_MATRIX = 2e4;

    final Csr divergence;
    final Csr gradient;

    /** The excess of λ over the cell's volume; and the same as a matrix holds it. */
    final double[] weights;

    final double[] limited;

    VolumetricTerm(CappedForm form, Run run) {
        AssemblyContext context = form.context();
        int n = context.count();
        double[] moduli = form.moduli();
        weights = new double[n];
        limited = new double[n];
        divergence = Csr.build(
                n,
                n * context.dimension(),
                () -> {
                    FaceValues faces = new FaceValues(context);
                    Rule rule = new Rule(context.dimension());
                    Materials materials =
                            new Materials(form.body(), context.cells().layout().origin());
                    return (cell, out) -> {
                        context.bodies().rule(context.cell(cell).body(), rule);
                        materials.run(context.within(cell, rule.points()));
                        double volume = context.cell(cell).volume();
                        double excess = 0;
                        for (int p = 0; p < rule.points().count(); p++) {
                            excess += rule.weights()[p]
                                    / volume
                                    * Math.max(
                                            1e-12 * materials.mu[p],
                                            materials.lambda[p] - form.cap() * materials.mu[p]);
                        }
                        weights[cell] = excess / volume;
                        limited[cell] = Math.min(excess, IN_MATRIX * moduli[cell]) / volume;
                        addFlux(form, faces, cell, out);
                    };
                },
                run);
        gradient = divergence.transposed();
    }

    private static void addFlux(CappedForm form, FaceValues faces, int cell, Csr.Accumulator out) {
        AssemblyContext context = form.context();
        int[] neighbors = context.cell(cell).neighbors();
        for (int face = 0; face < neighbors.length; face++) {
            double[] normal = context.cells().voronoi().normal(cell, neighbors[face]);
            // The side that gives more of the traction gives less of the displacement.
            double share = context.share(cell, neighbors[face], form.moduli());
            faces.face(cell, face);
            context.fit().lift(cell, flux(context, faces.rule, faces.inner, Space.times(1 - share, normal)), out::add);
            context.fit()
                    .lift(
                            neighbors[face],
                            flux(context, faces.rule, faces.outer, Space.times(share, normal)),
                            out::add);
        }
        for (Facet wall : context.cell(cell).walls()) {
            double[] free = new double[3];
            Arrays.setAll(free, c -> (form.body().outline.held(wall.label()) >> c & 1) == 0 ? wall.normal()[c] : 0);
            faces.wall(cell, wall);
            context.fit().lift(cell, flux(context, faces.rule, faces.inner, free), out::add);
        }
    }

    private static double[] flux(AssemblyContext context, Rule rule, CellValues side, double[] direction) {
        int size = context.fit().size;
        double[] functional = new double[context.dimension() * size];
        for (int k = 0; k < size; k++) {
            double integral =
                    Vectors.dot(rule.weights(), side.table[k], 0, rule.points().count());
            for (int c = 0; c < context.dimension(); c++) {
                functional[c * size + k] = integral * direction[c];
            }
        }
        return functional;
    }

    /** A matrix plus Dᵀ W D, for some weights. */
    Csr addedTo(Csr matrix, double[] factors, Run run) {
        return matrix.plus(1, gradient.times(divergence.scaled(factors), run), run);
    }

    /** The flux through each cell's surface, given that of the prescribed displacements. */
    double[] flux(double[] u, double[] outflow) {
        double[] flux = divergence.times(u);
        Vectors.add(1, outflow, flux);
        return flux;
    }

    /** The tension in each cell that goes with such a flux, in a matrix. */
    double[] tension(double[] flux) {
        return Vectors.times(limited, flux);
    }

    /** For each cell, the flux of the prescribed displacements through its walls at a time. */
    static double[] outflow(CappedForm capped, double time) {
        Form form = capped.equations().form();
        AssemblyContext context = capped.context();
        Function<Sampler.Group, Sampler> samplers =
                Sampler.cache(context.cells().layout().origin());
        FaceValues faces = new FaceValues(context);
        double[] outflow = new double[context.count()];
        for (int cell = 0; cell < outflow.length; cell++) {
            for (Facet wall : context.cell(cell).walls()) {
                if (form.boundary.held(wall.label()) != 0) {
                    int n = faces.wall(cell, wall);
                    Sampler given = samplers.apply(form.conditions.get(wall.label()).values)
                            .run(faces.rule.points(), time, null, wall.normal());
                    for (int c = 0; c < form.dimension; c++) {
                        double along = form.holds(wall.label(), c) ? wall.normal()[c] : 0;
                        outflow[cell] += along * Vectors.dot(faces.rule.weights(), given.get(c), 0, n);
                    }
                }
            }
        }
        return outflow;
    }
}

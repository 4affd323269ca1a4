package org.gridless.spherical.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.surface.SurfaceEigenvalues;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.gridless.numerics.sparse.LowestModes;
import org.gridless.numerics.surface.Locator;
import org.gridless.numerics.surface.SurfaceFormulas;
import org.gridless.numerics.surface.SurfaceFunction;
import org.gridless.numerics.surface.Triangulation;
import org.gridless.spherical.internal.pde.ElementLevels;
import org.gridless.spherical.internal.pde.Refinement;
import org.gridless.spherical.internal.space.Dense;
import org.gridless.spherical.internal.space.ElementMatrices;
import org.gridless.spherical.internal.space.ElementSpace;
import org.gridless.spherical.internal.space.Rim;
import org.gridless.spi.Part;

/** The method {@code finite-elements} of the kind {@code surface-eigenvalues}. */
@Part(name = PdeMethods.ELEMENTS, doc = PdeMethods.ON_TRIANGLES + " The eigenvalues come from Lanczos's method.")
public record ElementModes() implements Method<SurfaceEigenvalues, SurfaceEigenvalues.Modes> {
    private static final int MOST_NODES = 600_000;

    /** Linear elements of size h raise an eigenvalue by about λh²/16 of itself; this λh² is 3 %. */
    private static final double RESOLVED = 0.5;

    @Override
    public SurfaceEigenvalues.Modes solve(SurfaceEigenvalues problem, Run run) {
        ElementLevels levels = ElementLevels.of(problem, run);
        levels.warnOfPieces();
        Refinement.Refined<EigenMethods.Found> refined = levels.solve(
                () -> levels.refinement(MOST_NODES),
                (mesh, trial) -> modes(problem, levels, mesh, trial),
                EigenMethods.Found::changeTo);
        levels.warnIfCoarse(Math.sqrt(RESOLVED / refined.result().eigenvalues().get(problem.eigenvalues() - 1)));
        return refined.result().finished(refined.estimate(), run);
    }

    private static EigenMethods.Found modes(
            SurfaceEigenvalues problem, ElementLevels levels, Triangulation given, Run run) {
        Triangulation mesh = Rim.fitted(problem, given);
        int count = problem.eigenvalues();
        Rim rim = Rim.of(problem, mesh);
        boolean[] held = rim.held();
        long free = IntStream.range(0, held.length).filter(i -> !held[i]).count();
        if (free < 2L * count) {
            throw new InputException(
                    levels.isMeshAsGiven() ? "eigenvalues" : "nodes",
                    count + " eigenvalues need at least " + 2 * count + " free nodes, and there are " + free
                            + (levels.isMeshAsGiven() ? "; give a tolerance to have the mesh refined" : ""));
        }
        double[] diagonal = diagonal(problem, rim);
        ElementMatrices matrices = new ElementMatrices(mesh);
        Csr mass = matrices.mass(sample -> 1);
        double shift = 1 / levels.surface().roughArea();
        LinearSolver.Prepared inverse = new LinearSolvers.Direct()
                .prepare(
                        matrices.combined(matrices.stiffness(1), shift, mass, diagonal, held, true),
                        mesh.nodes().points(),
                        true,
                        run);
        LowestModes search = new LowestModes(
                b -> inverse.solve(b, 1e-8),
                matrices.combined(mass, 0, mass, new double[held.length], held, true),
                shift,
                run);
        int[] pieces = mesh.pieces();
        BitSet floating = new BitSet();
        Arrays.stream(pieces).forEach(floating::set);
        IntStream.range(0, held.length).filter(i -> diagonal[i] > 0).forEach(i -> floating.clear(pieces[i]));
        ElementSpace.indicators(pieces, floating.stream().limit(count)).forEach(search::addNullVector);
        List<LowestModes.Mode> modes = search.lowest(count);
        SurfaceFunction shapes = new SurfaceFunction(
                levels.surface(),
                mesh.nodes()::points,
                count,
                new Locator(mesh)
                        .sampler(modes.stream().map(LowestModes.Mode::shape).toArray(double[][]::new)));
        return new EigenMethods.Found(
                shapes,
                shapes,
                modes.stream().map(LowestModes.Mode::eigenvalue).toList(),
                OptionalDouble.empty(),
                List.of());
    }

    /** What the boundary adds to the stiffness: 1 at a held node, and the integral of a at one with the flux −a u. */
    private static double[] diagonal(SurfaceEigenvalues problem, Rim rim) {
        double[] diagonal = new double[rim.held().length];
        SurfaceFormulas formulas = new SurfaceFormulas(problem.scope(), List.of("u"), false);
        for (int k = 0; k < rim.parts().size(); k++) {
            BoundaryCondition entry = problem.boundary().orElseThrow().get(k);
            Rim.Part part = rim.parts().get(k);
            String key = "boundary." + k + (entry.isValue() ? ".value" : ".flux");
            SurfaceFormulas.Bound formula =
                    formulas.at(List.of(formulas.parse(entry.formula(), key, !entry.isValue())), part.places(), key);
            double[] slopes = formula.finite(0, Dense.filled(part.nodes().length, 1))[0];
            for (double u : new double[] {0, -2.5, 7}) {
                double[] gap = formula.finite(0, Dense.filled(slopes.length, u))[0];
                Vectors.add(-u, slopes, gap);
                InputException.require(
                        Vectors.largest(gap) <= 1e-12 * Vectors.largest(slopes)
                                && Arrays.stream(slopes).allMatch(s -> s <= 0),
                        key,
                        entry.isValue()
                                ? "must be 0 in an eigenvalue problem"
                                : "must be 0 or -a*u, with a >= 0, in an eigenvalue problem");
            }
            for (int e = 0; e < slopes.length; e++) {
                diagonal[part.nodes()[e]] -= part.weights()[e] * slopes[e];
            }
        }
        Arrays.setAll(diagonal, i -> rim.held()[i] ? 1 : diagonal[i]);
        return diagonal;
    }
}

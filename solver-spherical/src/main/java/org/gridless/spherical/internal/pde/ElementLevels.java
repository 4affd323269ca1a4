package org.gridless.spherical.internal.pde;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.surface.SurfaceEigenvalues;
import org.gridless.api.surface.SurfaceProblem;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFormulas;
import org.gridless.numerics.surface.Triangulated;
import org.gridless.numerics.surface.Triangulation;

/** The triangles that a problem is solved on: those of a mesh or a cloud as they are, or finer and finer ones. */
public record ElementLevels(SurfaceProblem problem, Triangulated surface, Run run) {
    /** The nodes that a level set starts with. */
    private static final int FIRST = 3000;

    /** An estimate above this share of the result is worth a warning, whatever the tolerance. */
    private static final double ROUGH = 0.05;

    /** On noisy and uneven spheres, the error reached 1.7 times the change from a part of the points. */
    private static final double MARGIN = 2;

    /** Triangles longer than this share of the diameter are too coarse for any solution. */
    private static final double COARSE = 0.1;

    /**
     * Studies a problem's surface.
     *
     * @throws InputException if it is a cloud with a rim, and the problem says nothing of that
     */
    public static ElementLevels of(SurfaceProblem problem, Run run) {
        Triangulated surface =
                Triangulated.of(problem.domain(), problem.boundary().isPresent(), run);
        Triangulation base = surface.base();
        if (problem.domain() instanceof ClosedSurface.Cloud
                && problem.boundary().isEmpty()
                && !base.rim().isEmpty()) {
            throw new InputException(
                    "domain.cloud",
                    "is not closed: it has a rim or a hole at "
                            + PointFunction.show(
                                    base.nodes().point(base.nodes(base.rim().get(0))[0]))
                            + "; if that is meant, add boundary, such as [{flux: 0}] for a free rim");
        }
        return new ElementLevels(problem, surface, run);
    }

    /** The only triangles to solve on; empty if they are to be refined. */
    public Optional<Triangulation> fixed() {
        if (problem.nodes().isPresent()) {
            NodeSet set = problem.nodes().get();
            InputException.require(
                    !(set instanceof NodeSet.Given), "nodes", "finite elements place their own; give a count");
            return Optional.of(surface.sized(surface.count(set), run));
        }
        return refines() ? Optional.empty() : Optional.of(surface.base());
    }

    /** Whether there are no {@link #fixed} triangles. */
    public boolean refines() {
        return problem.nodes().isEmpty() && !(problem.domain() instanceof ClosedSurface.Cloud) && !isMeshAsGiven();
    }

    public boolean isMeshAsGiven() {
        return problem.domain() instanceof ClosedSurface.Mesh && !problem.hasTolerance();
    }

    /** The sizes to try, up to some number of nodes. A mesh is refined at least once. */
    public Refinement refinement(int most) {
        int own = surface.base().nodes().count();
        return surface.isFaceted()
                ? new Refinement(own, 4, Math.max(most, 4 * own), "nodes")
                : Refinement.nodes(FIRST, most);
    }

    /** One size alone: {@link Refinement#seeing} then only warns of a feature that its points miss. */
    public static Refinement only(Oriented points) {
        return new Refinement(points.count(), 4, points.count(), "nodes");
    }

    /** The points at which one size samples a formula, roughly. */
    public Oriented points(int size) {
        return surface.isFaceted() ? surface.sized(size, run).nodes() : surface.generate(size, run);
    }

    /** Solves on the fixed triangles, or else refines. */
    public <R> Refinement.Refined<R> solve(
            Supplier<Refinement> sizes, BiFunction<Triangulation, Run, R> level, BiFunction<R, R, Change> compare) {
        return fixed().map(mesh -> once(mesh, level, compare))
                .orElseGet(() -> sizes.get()
                        .refine(
                                (size, coarser, trial) -> level.apply(surface.sized(size, trial), trial),
                                compare,
                                problem.tolerance(),
                                run));
    }

    /** Solves on some triangles. On a cloud, the change from a part of its points gives the estimate. */
    <R> Refinement.Refined<R> once(
            Triangulation mesh, BiFunction<Triangulation, Run, R> level, BiFunction<R, R, Change> compare) {
        R result = level.apply(mesh, run);
        Run quiet = new Detached(run);
        try {
            return surface.thinned(quiet)
                    .map(fewer -> compare.apply(level.apply(fewer, quiet), result))
                    .map(change -> estimated(result, new Change(MARGIN * change.amount(), change.size())))
                    .orElse(new Refinement.Refined<>(result, OptionalDouble.empty()));
        } catch (InputException | NotSolvedException tooFew) {
            run.warn("the cloud has too few points for an estimate of the error, and the result may be rough");
            return new Refinement.Refined<>(result, OptionalDouble.empty());
        }
    }

    /** A result that cannot be refined, with a warning if its estimate is large. */
    public <R> Refinement.Refined<R> estimated(R result, Change change) {
        if (!change.isWithin(problem.hasTolerance() ? Math.min(ROUGH, problem.tolerance()) : ROUGH)) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the points of the surface fix the result only to about %.2g of its size",
                    change.amount() / change.size()));
        }
        return new Refinement.Refined<>(result, OptionalDouble.of(change.amount()));
    }

    /** Warns of a jump in refined formulas. One beside an edge lies outside the samples of two levels, which then agree. */
    public void warnOfJumps(List<Expr> formulas) {
        if (refines() && SurfaceFormulas.mayJump(formulas, 3)) {
            run.warn(
                    "a formula has a branch; if it jumps inside a triangle, the error may exceed the estimate: let it jump along edges, or smooth it, as with tanh");
        }
    }

    /** Warns if a mesh is solved as it is, and its triangles are longer than a share of its size or than a length. */
    public void warnIfCoarse(double longest) {
        if (isMeshAsGiven()
                && Math.sqrt(surface.base().meanSquareEdge()) > Math.min(longest, COARSE * surface.diameter())) {
            run.warn(
                    "the mesh is solved on its own vertices, and its triangles are coarse for this problem; give a tolerance to have them refined");
        }
    }

    /** Warns of a mesh in several pieces, since parts that only touch or cross look joined in a picture. */
    public void warnOfPieces() {
        if (!(problem.domain() instanceof ClosedSurface.Mesh)) {
            return;
        }
        Triangulation solved = isMeshAsGiven() ? surface.base() : surface.base().unpinched();
        int pieces = Arrays.stream(solved.pieces()).max().orElse(0) + 1;
        if (pieces > 1) {
            run.warn("the mesh falls into " + pieces
                    + " pieces that share no edge, which are solved as separate surfaces"
                    + (problem instanceof SurfaceEigenvalues ? "; each free one has an eigenvalue 0" : ""));
        }
    }
}

package org.gridless.meshless.internal.elasticity.local;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.discretization.Site;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.meshless.internal.elasticity.Materials;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.local.LocalFunctionals;
import org.gridless.numerics.region.NodeLayout;
import org.jspecify.annotations.Nullable;

/** The functionals of one node after another, applied to the equations of elasticity. Belongs to one thread. */
final class ElasticRows {
    final Patch patch;
    private final Body body;
    private final int d;
    private final LocalFunctionals.Labelled loader;
    private final Basis.Local local;
    private final Materials materials;
    private final Jets functions = new Jets();
    private final Row row = new Row();

    /** By axis and point: the vector that the stress is applied to, times λ and times μ. */
    private double[][] withLambda = new double[0][];

    private double[][] withMu = new double[0][];
    private int count;

    ElasticRows(Body body, NodeLayout layout, Basis basis, LocalFunctionals test) {
        this.body = body;
        d = body.dimension;
        loader = test.loader();
        local = basis.local();
        materials = new Materials(body, layout.origin());
        patch = new Patch(d);
    }

    /** Moves to a node, and returns the number of its local functions. */
    int focus(int node, boolean withVolume) {
        loader.withVolume = withVolume;
        loader.load(node, patch);
        count = local.focus(patch);
        return count;
    }

    /** A functional of zeros: by equation and component, then by local function. */
    double[][] zero() {
        return new double[d * d][count];
    }

    Facet wall(int piece) {
        return loader.wall(piece);
    }

    /** Whether a piece states prescribed components, and no forces. */
    boolean isValue(int piece) {
        return patch.piece(piece).site() == Site.CONDITION
                && IntStream.range(0, d)
                        .anyMatch(c -> patch.piece(piece).tests(c)
                                && (body.outline.held(wall(piece).label()) >> c & 1) != 0);
    }

    boolean isInside(int piece) {
        return patch.piece(piece).site() == Site.WEAK || patch.piece(piece).site() == Site.STRONG;
    }

    /** Whether the material enters a piece's share of the stiffness. */
    boolean isStressed(int piece) {
        Site site = patch.piece(piece).site();
        return site != Site.BOUNDARY
                && !isValue(piece)
                && (site != Site.WEAK || patch.piece(piece).order() > 0);
    }

    /** Adds a piece's share of the stiffness, from a range of its points. */
    void stiffness(int k, int from, int to, double[][] out) {
        Patch.Piece piece = patch.piece(k);
        if (isValue(k)) {
            addValues(piece, null, out);
        } else if (isStressed(k)) {
            local.evaluate(piece.points(), piece.site() == Site.STRONG ? 2 : 1, functions);
            materials.run(piece.points());
            withLambda = Vectors.atLeast(withLambda, d, to);
            withMu = Vectors.atLeast(withMu, d, to);
            if (piece.site() == Site.STRONG) {
                addStrong(piece, out);
            } else {
                addWeak(piece, wall(k).normal(), from, to, out);
            }
        }
    }

    /** Adds a piece's share of the mass or the damping. */
    void inertia(int k, boolean damping, double[][] out) {
        if (isInside(k)) {
            materials.run(patch.piece(k).points());
            addValues(patch.piece(k), damping ? materials.damping() : materials.density(), out);
        }
    }

    /** A functional on the local functions, as one on the nodes; valid until the next call. */
    Row lifted(double[] onLocal) {
        row.clear();
        local.lift(onLocal, row);
        return row;
    }

    private void addValues(Patch.Piece piece, double @Nullable [] factors, double[][] out) {
        int n = piece.points().count();
        double[] weights = Arrays.copyOf(piece.weights().re(Partial.VALUE), n);
        weights = factors == null ? weights : Vectors.times(weights, factors);
        local.evaluate(piece.points(), 0, functions);
        for (int q = 0; q < count; q++) {
            double sum = sum(weights, Partial.VALUE, q, 0, n);
            for (int i = 0; i < d; i++) {
                out[i * d + i][q] += piece.tests(i) ? sum : 0;
            }
        }
    }

    /** σ(u) a, where a is the gradient of the test function, or on an edge the normal times it. */
    private void addWeak(Patch.Piece piece, double[] normal, int from, int to, double[][] out) {
        for (int a = 0; a < d; a++) {
            boolean inside = piece.site() == Site.WEAK;
            double[] weights = piece.weights().re(inside ? Partial.VALUE.along(a) : Partial.VALUE);
            double factor = inside ? 1 : piece.site() == Site.RIM ? -normal[a] : normal[a];
            for (int p = from; p < to; p++) {
                withLambda[a][p] = factor * weights[p] * materials.lambda[p];
                withMu[a][p] = factor * weights[p] * materials.mu[p];
            }
        }
        for (int e = 0; e < d * d; e++) {
            int a = e / d;
            int b = e % d;
            Partial along = Partial.VALUE.along(b);
            for (int q = 0; q < count; q++) {
                add(piece, a, b, q, sum(withLambda[a], along, q, from, to), sum(withMu[a], along, q, from, to), out);
            }
        }
    }

    /** -div σ(u), for a uniform material. */
    private void addStrong(Patch.Piece piece, double[][] out) {
        for (int e = 0; e < d * d; e++) {
            Partial second = Partial.VALUE.along(e / d).along(e % d);
            for (int q = 0; q < count; q++) {
                double sum = -sum(
                        piece.weights().re(Partial.VALUE),
                        second,
                        q,
                        0,
                        piece.points().count());
                add(piece, e / d, e % d, q, materials.lambda[0] * sum, materials.mu[0] * sum, out);
            }
        }
    }

    /** Adds the terms of σ(u) applied to axis a in which a function is differentiated along axis b. */
    private void add(Patch.Piece piece, int a, int b, int function, double ofLambda, double ofMu, double[][] out) {
        out[a * d + b][function] += piece.tests(a) ? ofLambda : 0;
        out[b * d + a][function] += piece.tests(b) ? ofMu : 0;
        for (int i = 0; i < d && a == b; i++) {
            out[i * d + i][function] += piece.tests(i) ? ofMu : 0;
        }
    }

    private double sum(double[] weights, Partial partial, int function, int from, int to) {
        return Vectors.dot(weights, functions.re(partial), function * functions.count(), from, to);
    }
}

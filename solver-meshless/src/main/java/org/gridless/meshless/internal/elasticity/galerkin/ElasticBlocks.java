package org.gridless.meshless.internal.elasticity.galerkin;

import static org.gridless.numerics.galerkin.Moments.PLAIN;

import org.gridless.meshless.internal.elasticity.Materials;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.galerkin.AssemblyContext;
import org.gridless.numerics.galerkin.CellValues;
import org.gridless.numerics.galerkin.FaceValues;
import org.gridless.numerics.galerkin.GalerkinProjection;
import org.gridless.numerics.galerkin.Moments;
import org.jspecify.annotations.Nullable;

/**
 * The interior-penalty form of elasticity on one cell after another, tested with that cell's monomials, as blocks for a
 * {@link GalerkinProjection}. Belongs to one thread.
 */
final class ElasticBlocks {
    private final ElasticForm form;
    private final AssemblyContext setting;
    private final int d;
    private final int size;
    private final Moments moments;
    private final FaceValues faces;
    private final Materials materials;

    /** On a face, by trial and test monomial: the integrals of their product, alone and times λ and μ. */
    private final double[][] plain;

    private final double[][] withLambda;
    private final double[][] withMu;
    private final double[] row;
    private double[] weighted = new double[0];

    ElasticBlocks(ElasticForm form) {
        this.form = form;
        setting = form.setting();
        d = setting.dimension();
        size = setting.fit().size;
        moments = new Moments(setting);
        faces = new FaceValues(setting);
        materials = form.materials();
        plain = new double[size][size];
        boolean uniform = form.body().isUniform();
        withLambda = uniform ? plain : new double[size][size];
        withMu = uniform ? plain : new double[size][size];
        row = new double[size];
    }

    /** Adds the integral of σ(u):∇w over a cell, and the terms on its supported walls. */
    void cell(int cell, double[][] out) {
        materials.run(setting.within(cell, moments.place(cell, setting.slopeProducts())));
        moments.take(materials.lambda);
        for (int e = 0; e < d * d; e++) {
            moments.add(e / d, e / d, e % d, e % d, 1, out);
        }
        moments.take(materials.mu);
        for (int e = 0; e < d * d; e++) {
            moments.add(e / d, e % d, e % d, e / d, 1, out);
            moments.add(e / d, e % d, e / d, e % d, 1, out);
        }
        for (Facet wall : setting.cell(cell).walls()) {
            int held = form.body().outline.held(wall.label());
            if (held != 0) {
                faces.wall(cell, wall);
                materials.run(setting.within(cell, faces.rule.points()));
                couple(faces.inner, wall.normal(), held, new Factors(form.wallPenalty(cell), 1, 1), out);
            }
        }
    }

    /** Adds the terms on a face, for the trial functions on its two sides. */
    void face(int cell, int face, double[][] own, double[][] other) {
        int neighbor = setting.cell(cell).neighbors()[face];
        double[] normal = setting.cells().voronoi().normal(cell, neighbor);
        double penalty = setting.facePenalty(cell, neighbor, form.moduli());
        double share = setting.share(cell, neighbor, form.moduli());
        faces.face(cell, face);
        materials.run(setting.within(cell, faces.rule.points()));
        couple(faces.inner, normal, -1, new Factors(penalty, share, share), own);
        boolean twoSided = setting.isTwoSided(cell, neighbor);
        couple(faces.outer, normal, -1, new Factors(-penalty, twoSided ? 0 : share, -share), other);
        if (twoSided) {
            materials.run(setting.within(neighbor, faces.rule.points()));
            couple(faces.outer, normal, -1, new Factors(0, 1 - share, 0), other);
        }
    }

    /** Adds the integrals of the products of two monomials, times the density or the damping, for the first component. */
    void inertia(int cell, boolean damping, double[][] out) {
        materials.run(setting.within(cell, moments.place(cell, setting.products())));
        moments.take(damping ? materials.damping() : materials.density());
        moments.add(0, PLAIN, 0, PLAIN, 1, out);
    }

    /** The factors on u·w, on -w·σ(u)n and on -u·σ(w)n. */
    private record Factors(double penalty, double ofTrial, double ofTest) {}

    private void couple(CellValues trial, double[] normal, int held, Factors factors, double[][] out) {
        boolean uniform = withMu == plain;
        overlap(trial, null, plain);
        if (!uniform) {
            overlap(trial, materials.lambda, withLambda);
            overlap(trial, materials.mu, withMu);
        }
        double lambda = uniform ? materials.lambda[0] : 1;
        double mu = uniform ? materials.mu[0] : 1;
        int[][] lowered = setting.fit().lowered;
        for (int l = 0; l < size; l++) {
            for (int a = 0; a < d; a++) {
                // The derivative along a of trial monomial l, and then that of the tests.
                double slope = -factors.ofTrial() * trial.factor(a, l);
                for (int c = 0; c < d && slope != 0; c++) {
                    if ((held >> c & 1) != 0) {
                        add(lambda * slope * normal[c], withLambda[lowered[a][l]], c, out[a * size + l]);
                        add(mu * slope * normal[a], withMu[lowered[a][l]], c, out[c * size + l]);
                    }
                    if ((held >> a & 1) != 0) {
                        add(mu * slope * normal[c], withMu[lowered[a][l]], a, out[c * size + l]);
                    }
                }
                differentiate(withLambda[l], a, -factors.ofTest());
                for (int c = 0; c < d; c++) {
                    add((held >> c & 1) * lambda * normal[c], row, a, out[c * size + l]);
                }
                if (!uniform) {
                    differentiate(withMu[l], a, -factors.ofTest());
                }
                for (int c = 0; c < d; c++) {
                    add((held >> a & 1) * mu * normal[c], row, c, out[a * size + l]);
                    add((held >> c & 1) * mu * normal[a], row, c, out[c * size + l]);
                }
                add((held >> a & 1) * factors.penalty(), plain[l], a, out[a * size + l]);
            }
        }
    }

    /** Writes to {@code row} the integrals with the derivatives of the tests, from those with the tests. */
    private void differentiate(double[] integrals, int axis, double factor) {
        int[] lowered = setting.fit().lowered[axis];
        for (int k = 0; k < size; k++) {
            row[k] = factor * faces.inner.factor(axis, k) * integrals[lowered[k]];
        }
    }

    private void add(double factor, double[] integrals, int test, double[] out) {
        for (int k = 0, e = test * size; k < size; k++, e++) {
            out[e] += factor * integrals[k];
        }
    }

    private void overlap(CellValues trial, double @Nullable [] coefficient, double[][] out) {
        int n = faces.rule.points().count();
        weighted = Vectors.atLeast(weighted, n);
        for (int l = 0; l < size; l++) {
            for (int p = 0; p < n; p++) {
                weighted[p] = faces.rule.weights()[p] * trial.table[l][p] * (coefficient == null ? 1 : coefficient[p]);
            }
            for (int k = 0; k < size; k++) {
                out[l][k] = Vectors.dot(weighted, faces.inner.table[k], 0, n);
            }
        }
    }
}

package org.gridless.meshless.internal.pde.galerkin;

import java.util.List;
import org.gridless.api.discretization.Rule;
import org.gridless.meshless.internal.pde.Model;
import org.gridless.meshless.internal.pde.Sampler;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.clip.Simplices;
import org.gridless.numerics.dense.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The interior-penalty and upwind terms on the faces and walls of one cell after another, tested with that cell's
 * monomials. Each face is so visited from both sides, and no two cells write to one place. Belongs to one thread.
 */
final class FaceIntegrals {
    private final Setting setting;
    private final Model model;
    private final int d;
    private final int size;
    private final Rule rule;
    private final Trace inner;
    private final Trace outer;
    private final Sampler operator;
    private final List<Sampler> conditions;
    private final double faceFactor;
    private final double wallFactor;

    /** At one point: the normal times the diffusion and times its derivative by u, and each side's monomials and their fluxes. */
    private final double[] conormal = new double[3];

    private final double[] conormalSlope = new double[3];
    private final double[] values;
    private final double[] fluxes;
    private final double[] otherValues;
    private final double[] otherFluxes;
    private double[] average = new double[0];

    /** The time, the state (null for zero), and a bound on the diffusion in each cell. */
    record Moment(double time, double @Nullable [] u, double[] diffusion, boolean diffusionOnly) {}

    FaceIntegrals(Setting setting) {
        this.setting = setting;
        model = setting.model();
        d = model.dimension;
        size = setting.fit().size;
        rule = new Rule(d);
        inner = new Trace(setting.fit());
        outer = new Trace(setting.fit());
        operator = setting.sampler(model.operator);
        conditions = model.conditions.stream().map(setting::sampler).toList();
        int m = setting.fit().monomials.degree();
        // Far below the textbook penalties, which multiply the error; the method checks that they suffice.
        faceFactor = setting.penalty() * (m == 1 ? 0.25 : 0.1 * m * m);
        wallFactor = setting.penalty() * (m == 1 ? 1 : 0.5 * m * m);
        values = new double[size];
        fluxes = values.clone();
        otherValues = values.clone();
        otherFluxes = values.clone();
    }

    /** Adds one face's share of the residual, or of its derivatives by the coefficients on the two sides. */
    void face(int cell, int face, Moment now, double @Nullable [] residual, double[][] own, double[][] other) {
        int neighbor = setting.cell(cell).neighbors()[face];
        double[] normal = setting.cells().voronoi().normal(cell, neighbor);
        int n = loadFace(cell, face, now.u());
        average = Vectors.atLeast(average, n);
        for (int p = 0; p < n; p++) {
            average[p] = (inner.value[p] + outer.value[p]) / 2;
        }
        operator.run(rule.points(), now.time(), average, null);
        double penalty = faceFactor
                * Math.max(now.diffusion()[cell], now.diffusion()[neighbor])
                * (setting.sharpness(cell) + setting.sharpness(neighbor))
                / 2;
        for (int p = 0; p < n; p++) {
            double w = rule.weights()[p];
            double eta = penalty + Math.max(0, -project(p, normal, now));
            inner.at(p, conormal, values, fluxes);
            if (residual != null) {
                double jump = inner.value[p] - outer.value[p];
                double flux = (inner.slope(p, conormal) + outer.slope(p, conormal)) / 2;
                Vectors.add(w * (eta * jump - flux), values, residual);
                Vectors.add(-w * jump / 2, fluxes, residual);
                continue;
            }
            outer.at(p, conormal, otherValues, otherFluxes);
            double shift = model.diffusionUsesUnknown && !now.diffusionOnly()
                    ? (inner.slope(p, conormalSlope) + outer.slope(p, conormalSlope)) / 4
                    : 0;
            for (int k = 0; k < size; k++) {
                double test = w * values[k];
                double half = w * fluxes[k] / 2;
                addRow(own[k], test * (eta - shift) - half, values, -test / 2, fluxes);
                addRow(other[k], half - test * (eta + shift), otherValues, -test / 2, otherFluxes);
            }
        }
    }

    /** Adds the walls' share of the residual, or of its derivative. */
    void walls(int cell, Moment now, double @Nullable [] residual, double[][] own) {
        for (Facet wall : setting.cell(cell).walls()) {
            boolean value = model.isValue(wall.label());
            if (!value && residual == null && (now.diffusionOnly() || !model.anchors(wall.label()))) {
                continue;
            }
            setting.sheets().rule(Simplices.ofFacets(d, List.of(wall)), rule);
            inner.load(cell, rule.points(), setting.fit().monomials, now.u());
            Sampler data = conditions.get(wall.label());
            data.run(rule.points(), now.time(), inner.value, wall.normal());
            double diffusion = now.diffusion()[cell];
            if (value) {
                // Taking the diffusion at the given value keeps these terms linear, however far Newton's start is from
                // it.
                operator.run(rule.points(), now.time(), data.get(0), null);
                diffusion = Math.max(
                        diffusion, model.checkDiffusion(operator, rule.points().count()));
            }
            for (int p = 0; p < rule.points().count(); p++) {
                double eta = value
                        ? wallFactor * diffusion * setting.sharpness(cell)
                                + Math.max(0, -project(p, wall.normal(), now))
                        : 0;
                inner.at(p, conormal, values, fluxes);
                wallPoint(p, value, eta, data, residual, own);
            }
        }
    }

    /** The size of the jumps of a state and its gradient over a cell's faces. */
    double roughness(int cell, double[] u) {
        double sum = 0;
        double kappa = setting.sharpness(cell);
        for (int face = 0; face < setting.cell(cell).neighbors().length; face++) {
            for (int p = loadFace(cell, face, u) - 1; p >= 0; p--) {
                double square = kappa * Math.pow(inner.value[p] - outer.value[p], 2);
                for (int a = 0; a < d; a++) {
                    square += Math.pow(inner.gradient[a][p] - outer.gradient[a][p], 2) / kappa;
                }
                sum += rule.weights()[p] * square;
            }
        }
        return sum;
    }

    private void wallPoint(
            int p, boolean value, double eta, Sampler data, double @Nullable [] residual, double[][] own) {
        double w = rule.weights()[p];
        if (residual == null) {
            for (int k = 0; k < size; k++) {
                double test = w * values[k];
                addRow(
                        own[k],
                        value ? test * eta - w * fluxes[k] : -test * data.get(1)[p],
                        values,
                        value ? -test : 0,
                        fluxes);
            }
        } else if (value) {
            double jump = inner.value[p] - data.get(0)[p];
            Vectors.add(w * (eta * jump - inner.slope(p, conormal)), values, residual);
            Vectors.add(-w * jump, fluxes, residual);
        } else {
            Vectors.add(-w * data.get(0)[p], values, residual);
        }
    }

    private int loadFace(int cell, int face, double @Nullable [] u) {
        setting.sheets().rule(setting.cell(cell).faces()[face], rule);
        inner.load(cell, rule.points(), setting.fit().monomials, u);
        outer.load(setting.cell(cell).neighbors()[face], rule.points(), setting.fit().monomials, u);
        return rule.points().count();
    }

    /** Sets the conormals at a point, and returns the velocity along the normal. */
    private double project(int p, double[] normal, Moment now) {
        double outflow = 0;
        for (int b = 0; b < d; b++) {
            conormal[b] = 0;
            conormalSlope[b] = 0;
            for (int a = 0; a < d; a++) {
                conormal[b] += normal[a] * operator.get(a * d + b)[p];
                conormalSlope[b] += normal[a] * operator.get(d * d + a * d + b)[p];
            }
            outflow += normal[b] * operator.get(2 * d * d + b)[p];
        }
        return now.diffusionOnly() ? 0 : outflow;
    }

    private static void addRow(double[] row, double a, double[] x, double b, double[] y) {
        for (int l = 0; l < row.length; l++) {
            row[l] += a * x[l] + b * y[l];
        }
    }
}

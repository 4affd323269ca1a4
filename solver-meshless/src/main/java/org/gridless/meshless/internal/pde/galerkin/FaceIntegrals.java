package org.gridless.meshless.internal.pde.galerkin;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.discretization.Rule;
import org.gridless.meshless.internal.pde.DiffusionCheck;
import org.gridless.meshless.internal.pde.Model;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.galerkin.AssemblyContext;
import org.gridless.numerics.galerkin.CellValues;
import org.gridless.numerics.galerkin.FaceValues;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.Products;
import org.jspecify.annotations.Nullable;

/**
 * The interior-penalty and upwind terms on the faces and walls of one cell after another, tested with that cell's
 * monomials. Each face is so visited from both sides, and no two cells write to one place. Belongs to one thread.
 */
final class FaceIntegrals {
    private final Products products = Kernels.best().products();
    private final AssemblyContext setting;
    private final Model model;
    private final int d;
    private final int size;
    private final FaceValues faces;
    private final Rule rule;
    private final CellValues inner;
    private final CellValues outer;
    private final Sampler operator;
    private final Sampler operatorBeyond;
    private final List<Sampler> conditions;

    /** At one point: the normal times the diffusion, and times its derivative by u. */
    private final double[] conormal = new double[3];

    private final double[] conormalSlope = new double[3];

    /** The same for the other side of a face. */
    private final double[] conormalBeyond = new double[3];

    private final double[] slopeBeyond = new double[3];

    /** Two rows a point: each side's monomials and their fluxes, and the tests that multiply those. */
    private double[] trials = new double[0];

    private double[] otherTrials = new double[0];
    private double[][] tests = new double[0][];
    private double[][] otherTests = new double[0][];
    private double[] average = new double[0];

    /** The time, the state (null for zero), and a bound on the diffusion in each cell. */
    record Moment(double time, double @Nullable [] u, double[] diffusion, boolean diffusionOnly) {}

    FaceIntegrals(Model model, AssemblyContext setting) {
        this.setting = setting;
        this.model = model;
        d = model.dimension;
        size = setting.fit().size;
        faces = new FaceValues(setting);
        rule = faces.rule;
        inner = faces.inner;
        outer = faces.outer;
        operator = setting.sampler(model.operator);
        operatorBeyond = setting.sampler(model.operator);
        conditions = model.conditions.stream().map(setting::sampler).toList();
    }

    /** Adds one face's share of the residual, or of its derivatives by the coefficients on the two sides. */
    void face(int cell, int face, Moment now, double @Nullable [] residual, double[][] own, double[][] other) {
        int neighbor = setting.cell(cell).neighbors()[face];
        double[] normal = setting.cells().voronoi().normal(cell, neighbor);
        int n = reserve(faces.face(cell, face));
        boolean withState = residual != null || model.diffusionUsesUnknown;
        if (withState) {
            inner.take(now.u(), 0);
            outer.take(now.u(), 0);
            for (int p = 0; p < n; p++) {
                average[p] = (inner.value[p] + outer.value[p]) / 2;
            }
        }
        operator.run(setting.within(cell, rule.points()), now.time(), average, null);
        boolean twoSided = setting.isTwoSided(cell, neighbor);
        if (twoSided) {
            operatorBeyond.run(setting.within(neighbor, rule.points()), now.time(), average, null);
        }
        double[] across = twoSided ? conormalBeyond : conormal;
        double[] acrossSlope = twoSided ? slopeBeyond : conormalSlope;
        double weight = 2 * setting.share(cell, neighbor, now.diffusion());
        double penalty = setting.facePenalty(cell, neighbor, now.diffusion());
        for (int p = 0; p < n; p++) {
            double w = rule.weights()[p];
            double eta = penalty + inflow(p, normal, now);
            project(operator, p, normal, weight, conormal, conormalSlope);
            if (twoSided) {
                project(operatorBeyond, p, normal, 2 - weight, across, acrossSlope);
            }
            inner.at(p, conormal, trials, 2 * p * size);
            if (residual != null) {
                double jump = inner.value[p] - outer.value[p];
                double flux = (inner.slope(p, conormal) + outer.slope(p, across)) / 2;
                addTest(p, w * (eta * jump - flux), -w * jump / 2, residual);
                continue;
            }
            outer.at(p, across, otherTrials, 2 * p * size);
            double shift = withState && !now.diffusionOnly()
                    ? (inner.slope(p, conormalSlope) + outer.slope(p, acrossSlope)) / 4
                    : 0;
            double[] onValues = tests[2 * p];
            double[] onFluxes = tests[2 * p + 1];
            double[] onOthers = otherTests[2 * p];
            otherTests[2 * p + 1] = onFluxes;
            for (int k = 0, e = 2 * p * size; k < size; k++, e++) {
                double test = w * trials[e];
                double half = w * trials[e + size] / 2;
                onValues[k] = test * (eta - shift) - half;
                onOthers[k] = half - test * (eta + shift);
                onFluxes[k] = -test / 2;
            }
        }
        if (residual == null) {
            products.add(trials, 0, size, tests, 2 * n, own, size, size);
            products.add(otherTrials, 0, size, otherTests, 2 * n, other, size, size);
        }
    }

    /** Adds the walls' share of the residual, or of its derivative. */
    void walls(int cell, Moment now, double @Nullable [] residual, double[][] own) {
        for (Facet wall : setting.cell(cell).walls()) {
            boolean value = model.isValue(wall.label());
            if (!value && residual == null && (now.diffusionOnly() || !model.anchors(wall.label()))) {
                continue;
            }
            int n = reserve(faces.wall(cell, wall));
            inner.take(now.u(), 0);
            Sampler data = conditions.get(wall.label());
            data.run(rule.points(), now.time(), inner.value, wall.normal());
            double diffusion = now.diffusion()[cell];
            if (value) {
                // The diffusion at the given value keeps these terms linear, however far Newton's start is from it.
                operator.run(setting.within(cell, rule.points()), now.time(), data.get(0), null);
                diffusion = Math.max(diffusion, DiffusionCheck.bound(model, operator, n));
            }
            for (int p = 0; p < n; p++) {
                double eta = value ? diffusion * setting.wallPenalty(cell) + inflow(p, wall.normal(), now) : 0;
                if (value) {
                    project(operator, p, wall.normal(), 1, conormal, conormalSlope);
                }
                inner.at(p, conormal, trials, 2 * p * size);
                wallPoint(p, value, eta, data, residual);
            }
            if (residual == null) {
                products.add(trials, 0, size, tests, 2 * n, own, size, size);
            }
        }
    }

    private void wallPoint(int p, boolean value, double eta, Sampler data, double @Nullable [] residual) {
        double w = rule.weights()[p];
        if (residual == null) {
            Arrays.fill(tests[2 * p], 0);
            Arrays.fill(tests[2 * p + 1], 0);
            addTest(p, value ? w * eta : -w * data.get(1)[p], value ? -w : 0, tests[2 * p]);
            addTest(p, value ? -w : 0, 0, tests[2 * p + 1]);
        } else if (value) {
            double jump = inner.value[p] - data.get(0)[p];
            addTest(p, w * (eta * jump - inner.slope(p, conormal)), -w * jump, residual);
        } else {
            addTest(p, -w * data.get(0)[p], 0, residual);
        }
    }

    private void addTest(int p, double onValues, double onFluxes, double[] out) {
        for (int k = 0, e = 2 * p * size; k < size; k++, e++) {
            out[k] += onValues * trials[e] + onFluxes * trials[e + size];
        }
    }

    private int reserve(int points) {
        if (average.length < points) {
            average = new double[points];
            trials = new double[2 * points * size];
            otherTrials = trials.clone();
            tests = new double[2 * points][Kernels.padded(size)];
            otherTests = new double[2 * points][Kernels.padded(size)];
        }
        return points;
    }

    /** Writes a multiple of the conormals at a point. */
    private void project(Sampler side, int p, double[] normal, double factor, double[] out, double[] slope) {
        for (int b = 0; b < d; b++) {
            out[b] = 0;
            slope[b] = 0;
            for (int a = model.isotropic ? b : 0; a < (model.isotropic ? b + 1 : d); a++) {
                out[b] += factor * normal[a] * side.get(a * d + b)[p];
                slope[b] += model.diffusionUsesUnknown ? factor * normal[a] * side.get(d * d + a * d + b)[p] : 0;
            }
        }
    }

    /** The velocity against the normal at a point, if it flows in. */
    private double inflow(int p, double[] normal, Moment now) {
        double outflow = 0;
        for (int b = 0; b < d && model.advects && !now.diffusionOnly(); b++) {
            outflow += normal[b] * operator.get(2 * d * d + b)[p];
        }
        return Math.max(0, -outflow);
    }
}

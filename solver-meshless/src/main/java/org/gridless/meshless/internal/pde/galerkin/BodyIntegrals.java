package org.gridless.meshless.internal.pde.galerkin;

import java.util.Arrays;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Rule;
import org.gridless.meshless.internal.pde.Model;
import org.gridless.meshless.internal.pde.Sampler;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.fit.Monomials;
import org.jspecify.annotations.Nullable;

/** The integrals over one cell after another. Each is a combination of moments of a coefficient. Belongs to one thread. */
final class BodyIntegrals {
    private final Setting setting;
    private final Model model;
    private final int d;
    private final int size;
    private final Rule rule;
    private final Trace trace;
    private final Sampler operator;
    private final Sampler load;
    private final Sampler start;
    private final double[] moments;
    private double[] weighted = new double[0];
    private double[] work = new double[0];
    private int count;

    BodyIntegrals(Setting setting) {
        this.setting = setting;
        model = setting.model();
        d = model.dimension;
        size = setting.fit().size;
        rule = new Rule(d);
        trace = new Trace(setting.fit());
        operator = setting.sampler(model.operator);
        load = setting.sampler(model.load);
        start = setting.sampler(model.start);
        moments = new double[setting.products().size()];
    }

    /** A bound on the diffusion's eigenvalues in a cell. */
    double largestDiffusion(int cell, double time, double @Nullable [] u) {
        place(cell, setting.fit().monomials, u);
        operator.run(rule.points(), time, trace.value, null);
        return model.checkDiffusion(operator, count);
    }

    /** The integral of each monomial times the initial state, or times 1. */
    double[] tested(int cell, double time, boolean withStart) {
        place(cell, setting.fit().monomials, null);
        Arrays.fill(work, 0, count, 1);
        if (withStart) {
            start.run(rule.points(), time, null, null);
            System.arraycopy(start.get(0), 0, work, 0, count);
        }
        if (!Double.isFinite(Vectors.largest(work, 0, count))) {
            throw new InputException("initial", "is not finite");
        }
        takeMoments(work, size);
        return Arrays.copyOf(moments, size);
    }

    /** Adds the integrals of ∇w·K∇u + w (b·∇u - reaction - source), for each monomial w. */
    void residual(int cell, double time, double @Nullable [] u, double[] out) {
        place(cell, setting.fit().monomials, u);
        load.run(rule.points(), time, trace.value, null);
        if (u != null) {
            operator.run(rule.points(), time, trace.value, null);
            for (int a = 0; a < d; a++) {
                timesGradient(a * d);
                takeMoments(work, size);
                for (int k = 0; k < size; k++) {
                    out[k] += trace.factor(a, k) * moments[setting.fit().lowered[a][k]];
                }
            }
            timesGradient(2 * d * d);
        } else {
            Arrays.fill(work, 0, count, 0);
        }
        Vectors.add(-1, load.get(0), work, 0, count);
        Vectors.add(-1, load.get(1), work, 0, count);
        takeMoments(work, size);
        Vectors.add(1, moments, out, 0, size);
    }

    /** Adds the derivative of that residual by the cell's coefficients; or that of its diffusion alone. */
    void jacobian(int cell, double time, double @Nullable [] u, boolean diffusionOnly, double[][] out) {
        place(cell, setting.products(), u);
        operator.run(rule.points(), time, trace.value, null);
        for (int e = 0; e < d * d; e += model.isotropic ? d + 1 : 1) {
            if (e == 0 || !model.isotropic) {
                takeMoments(operator.get(e), moments.length);
            }
            add(e / d, e % d, 1, out);
        }
        for (int a = 0; a < d && !diffusionOnly; a++) {
            if (model.diffusionUsesUnknown) {
                timesGradient(d * d + a * d);
                takeMoments(work, moments.length);
                add(a, -1, 1, out);
            }
            if (model.advects) {
                takeMoments(operator.get(2 * d * d + a), moments.length);
                add(-1, a, 1, out);
            }
        }
        if (model.reactsToUnknown && !diffusionOnly) {
            load.run(rule.points(), time, trace.value, null);
            takeMoments(load.get(2), moments.length);
            add(-1, -1, -1, out);
        }
    }

    /** Adds the integrals of the products of two monomials. */
    void mass(int cell, double[][] out) {
        place(cell, setting.products(), null);
        Arrays.fill(work, 0, count, 1);
        takeMoments(work, moments.length);
        add(-1, -1, 1, out);
    }

    private void place(int cell, Monomials monomials, double @Nullable [] u) {
        setting.bodies().rule(setting.cell(cell).body(), rule);
        count = rule.points().count();
        weighted = Vectors.atLeast(weighted, count);
        work = Vectors.atLeast(work, count);
        trace.load(cell, rule.points(), monomials, u);
    }

    /** Writes to {@code work} the product of the gradient with the vector whose components start at this formula. */
    private void timesGradient(int first) {
        Arrays.fill(work, 0, count, 0);
        for (int a = 0; a < d; a++) {
            double[] component = operator.get(first + a);
            double[] slope = trace.gradient[a];
            for (int p = 0; p < count; p++) {
                work[p] += component[p] * slope[p];
            }
        }
    }

    private void takeMoments(double[] coefficient, int howMany) {
        double[] weights = rule.weights();
        for (int p = 0; p < count; p++) {
            weighted[p] = weights[p] * coefficient[p];
        }
        for (int k = 0; k < howMany; k++) {
            moments[k] = Vectors.dot(weighted, trace.table[k], 0, count);
        }
    }

    /** Adds a term from the present moments; an axis of -1 stands for no derivative. */
    private void add(int testAxis, int trialAxis, double sign, double[][] out) {
        int[][] lowered = setting.fit().lowered;
        for (int k = 0; k < size; k++) {
            double test = testAxis < 0 ? sign : sign * trace.factor(testAxis, k);
            int[] product = setting.product()[testAxis < 0 ? k : lowered[testAxis][k]];
            for (int l = 0; l < size && test != 0; l++) {
                out[k][l] += trialAxis < 0
                        ? test * moments[product[l]]
                        : test * trace.factor(trialAxis, l) * moments[product[lowered[trialAxis][l]]];
            }
        }
    }
}

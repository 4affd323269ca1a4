package org.gridless.meshless.internal.pde.galerkin;

import static org.gridless.numerics.galerkin.Moments.PLAIN;

import java.util.Arrays;
import org.gridless.api.field.Points;
import org.gridless.meshless.internal.pde.DiffusionCheck;
import org.gridless.meshless.internal.pde.Model;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.galerkin.AssemblyContext;
import org.gridless.numerics.galerkin.CellValues;
import org.gridless.numerics.galerkin.Moments;
import org.jspecify.annotations.Nullable;

/** The integrals of a scalar equation over one cell after another. Belongs to one thread. */
final class BodyIntegrals {
    private final AssemblyContext setting;
    private final Model model;
    private final int d;
    private final int size;
    private final Moments moments;
    private final CellValues trace;
    private final Sampler operator;
    private final Sampler load;
    private final Sampler start;
    private double[] work = new double[0];
    private int count;

    BodyIntegrals(Model model, AssemblyContext setting) {
        this.setting = setting;
        this.model = model;
        d = model.dimension;
        size = setting.fit().size;
        moments = new Moments(setting);
        trace = moments.trace;
        operator = setting.sampler(model.operator);
        load = setting.sampler(model.load);
        start = setting.sampler(model.start);
    }

    /** A bound on the diffusion's eigenvalues in a cell. */
    double largestDiffusion(int cell, double time, double @Nullable [] u) {
        operator.run(setting.within(cell, place(cell, setting.fit().monomials, u)), time, trace.value, null);
        return DiffusionCheck.bound(model, operator, count);
    }

    /** The integral of each monomial times the initial state, or times 1. */
    double[] tested(int cell, double time, boolean withStart) {
        Points points = moments.place(cell, setting.fit().monomials);
        if (withStart) {
            start.run(points, time, null, null);
        }
        moments.take(withStart ? start.get(0) : null);
        return Arrays.copyOf(moments.values, size);
    }

    /** Adds the integrals of ∇w·K∇u + w (b·∇u - reaction - source), for each monomial w. */
    void residual(int cell, double time, double @Nullable [] u, double[] out) {
        Points points = place(cell, setting.fit().monomials, u);
        load.run(points, time, trace.value, null);
        if (u != null) {
            operator.run(setting.within(cell, points), time, trace.value, null);
            for (int a = 0; a < d; a++) {
                moments.take(timesGradient(a * d));
                for (int k = 0; k < size; k++) {
                    out[k] += trace.factor(a, k) * moments.values[setting.fit().lowered[a][k]];
                }
            }
            timesGradient(2 * d * d);
        } else {
            Arrays.fill(work, 0, count, 0);
        }
        Vectors.add(-1, load.get(0), work, 0, count);
        Vectors.add(-1, load.get(1), work, 0, count);
        moments.take(work);
        Vectors.add(1, moments.values, out, 0, size);
    }

    /** Adds the derivative of that residual by the cell's coefficients; or that of its diffusion alone. */
    void jacobian(int cell, double time, double @Nullable [] u, boolean diffusionOnly, double[][] out) {
        boolean lowerOrders = !diffusionOnly && (!model.isSymmetric() || model.reactsToUnknown);
        Points points = place(cell, lowerOrders ? setting.products() : setting.slopeProducts(), u);
        operator.run(setting.within(cell, points), time, trace.value, null);
        for (int e = 0; e < d * d; e += model.isotropic ? d + 1 : 1) {
            if (e == 0 || !model.isotropic) {
                moments.take(operator.get(e));
            }
            moments.add(0, e / d, 0, e % d, 1, out);
        }
        for (int a = 0; a < d && lowerOrders; a++) {
            if (model.diffusionUsesUnknown) {
                moments.take(timesGradient(d * d + a * d));
                moments.add(0, a, 0, PLAIN, 1, out);
            }
            if (model.advects) {
                moments.take(operator.get(2 * d * d + a));
                moments.add(0, PLAIN, 0, a, 1, out);
            }
        }
        if (model.reactsToUnknown && lowerOrders) {
            load.run(points, time, trace.value, null);
            moments.take(load.get(2));
            moments.add(0, PLAIN, 0, PLAIN, -1, out);
        }
    }

    /** Adds the integrals of the products of two monomials. */
    void mass(int cell, double[][] out) {
        moments.place(cell, setting.products());
        moments.take(null);
        moments.add(0, PLAIN, 0, PLAIN, 1, out);
    }

    private Points place(int cell, Monomials monomials, double @Nullable [] u) {
        Points points = moments.place(cell, monomials);
        count = points.count();
        work = Vectors.atLeast(work, count);
        trace.take(u, 0);
        return points;
    }

    /** Writes to {@code work} the product of the gradient with the vector whose components start at this formula. */
    private double[] timesGradient(int first) {
        Arrays.fill(work, 0, count, 0);
        for (int a = 0; a < d; a++) {
            double[] component = operator.get(first + a);
            double[] slope = trace.gradient[a];
            for (int p = 0; p < count; p++) {
                work[p] += component[p] * slope[p];
            }
        }
        return work;
    }
}

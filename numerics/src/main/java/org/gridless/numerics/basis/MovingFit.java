package org.gridless.numerics.basis;

import java.util.concurrent.atomic.AtomicLong;
import org.gridless.api.NotSolvedException;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.fit.Stencil;
import org.gridless.numerics.fit.WeightedFit;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.kernel.Jet;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** The weighted fit of moving least squares at one point after another. Belongs to one thread. */
public final class MovingFit {
    private final double[][] axes;
    private final KdTree tree;
    private final KdTree.Search search;
    private final @Nullable Field spacing;
    private final Monomials monomials;
    private final RadialKernel weight;
    private final double shape;
    private final double support;
    private final AtomicLong grown;
    private final WeightedFit fit;
    private final Points center;
    private final Jets jets = new Jets();
    private final double[] origin = new double[3];
    private final double[] functional;
    private double[] weights = new double[0];
    private double[] work = new double[0];
    private double[][] slopes = new double[0][];
    private double[][] quotients = new double[0][];

    MovingFit(
            double[][] axes,
            KdTree tree,
            @Nullable Field spacing,
            Monomials monomials,
            RadialKernel weight,
            double shape,
            double support,
            AtomicLong grown) {
        this.axes = axes;
        this.tree = tree;
        this.spacing = spacing;
        this.monomials = monomials;
        this.weight = weight;
        this.shape = shape;
        this.support = support;
        this.grown = grown;
        search = tree.search();
        fit = new WeightedFit(monomials);
        functional = new double[monomials.size()];
        center = new Points(axes.length);
    }

    /** The nodes of the current fit. */
    public Stencil stencil() {
        return fit.stencil();
    }

    /**
     * Fits at a point, widening the support until its nodes determine the polynomial.
     *
     * @throws NotSolvedException if all nodes together do not
     */
    public void moveTo(double[] point) {
        double start = support * spacingAt(point);
        double floor = weight.value(shape);
        double reached = fit.widen(point, start, tree.count(), radius -> {
            int n = search.within(point, radius);
            stencil().set(axes, search.indices(), point, radius);
            weights = Vectors.atLeast(weights, n);
            work = Vectors.atLeast(work, n);
            stencil().squares(0, 0, 0, shape * shape, n, work);
            weight.values(work, n, weights);
            for (int i = 0; i < n; i++) {
                weights[i] -= floor;
            }
            return weights;
        });
        if (reached > start) {
            grown.incrementAndGet();
        }
    }

    /** The nodes' own spacing, or else that of an even set with as many nodes in the ball of the 4d nearest. */
    private double spacingAt(double[] point) {
        if (spacing != null) {
            center.resize(0);
            center.add(point);
            spacing.evaluate(center, 0, jets);
            return jets.re(Partial.VALUE)[0];
        }
        int d = axes.length;
        int found = search.nearest(point, 4 * d);
        while (search.distance(found - 1) == 0 && found < tree.count()) {
            found = search.nearest(point, 2 * found);
        }
        double ball = d == 1 ? 2 : d == 2 ? Math.PI : 4 * Math.PI / 3;
        double radius = search.distance(found - 1);
        return radius > 0 ? radius * Math.pow(ball / found, 1.0 / d) : 1;
    }

    /** The weights on the stencil of a functional, given on the local monomials; valid until the next call. */
    public double[] weights(double[] onMonomials) {
        fit.weights(onMonomials, work);
        return work;
    }

    /** The derivatives of the fitted polynomial as weights on the stencil: new arrays, by {@link Partial#index()}. */
    public double[][] direct(int order) {
        return derivatives(order, false);
    }

    /** The derivatives of the shape functions, at a fixed radius, to second order: new arrays, as {@link #direct}. */
    public double[][] standard(int order) {
        return derivatives(order, order > 0);
    }

    /**
     * A shape function is w t with t = P(PᵀWP)⁻¹p. The part b of its derivative in which w is differentiated is known
     * from lower orders, and the rest is the fit's answer to ∂p − Pᵀb.
     */
    private double[][] derivatives(int order, boolean moving) {
        int n = stencil().size();
        double[][] out = new double[new Partial(0, 0, order).index() + 1][];
        if (moving) {
            tabulateSlopes(order);
        }
        for (Partial partial : Partial.upTo(order, axes.length)) {
            int k = partial.index();
            out[k] = new double[n];
            monomials.evaluate(origin, partial, functional);
            if (moving && k > 0) {
                int a = partial.x() > 0 ? 1 : partial.y() > 0 ? 2 : 3;
                int b = partial.z() > 0 ? 3 : partial.y() > 0 ? 2 : 1;
                for (int i = 0; i < n; i++) {
                    out[k][i] = slopes[k][i] * quotients[0][i]
                            + (k < 4 ? 0 : slopes[a][i] * quotients[b][i] + slopes[b][i] * quotients[a][i]);
                }
                fit.subtractMoments(out[k], functional);
            }
            if (moving && partial.order() < order) {
                fit.unweighted(functional, quotients[k]);
            }
            fit.weights(functional, work);
            double factor = k == 0 ? 1 : Math.pow(stencil().radius(), -partial.order());
            for (int i = 0; i < n; i++) {
                out[k][i] = factor * (out[k][i] + work[i]);
            }
        }
        return out;
    }

    private void tabulateSlopes(int order) {
        int n = stencil().size();
        slopes = Vectors.atLeast(slopes, Jet.SIZE, n);
        quotients = Vectors.atLeast(quotients, 4, n);
        double[] offset = new double[3];
        double[] jet = new double[Jet.SIZE];
        for (int i = 0; i < n; i++) {
            for (int a = 0; a < 3; a++) {
                offset[a] = -stencil().axes()[a][i];
            }
            Jet.radial(weight, shape, offset, order, jet);
            for (int k = 1; k < Jet.length(order); k++) {
                slopes[k][i] = jet[k];
            }
        }
    }
}

package org.gridless.numerics.basis;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.fit.RadialFit;
import org.gridless.numerics.fit.RadialFunctions;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Radial interpolation as a basis: the local functions are kernels and monomials, and lifting solves for the weights. */
public final class RbfBasis implements Basis {
    private final double[][] axes;
    private final int size;
    private final RadialSpace space;
    private final int neighbors;
    private final KdTree tree;
    private final @Nullable RadialFit global;

    private RbfBasis(double[][] axes, KdTree tree, RadialSpace space, int neighbors, @Nullable RadialFit global) {
        this.axes = axes;
        this.tree = tree;
        this.space = space;
        this.neighbors = neighbors;
        this.global = global;
        size = tree.count();
    }

    static Basis local(Nodes nodes, RadialSpace space, int neighbors) {
        double[][] axes = nodes.points().axes();
        return new RbfBasis(axes, new KdTree(axes, nodes.count()), space, neighbors, null);
    }

    /** A basis has no data to choose a missing shape by, so a smooth function stands in for them. */
    static Basis global(Nodes nodes, RadialSpace given) {
        int n = nodes.count();
        requireMemory(n, 1, "Give the basis neighbors, or use fewer nodes.");
        double[][] axes = nodes.points().axes();
        KdTree tree = new KdTree(axes, n);
        Bounds box = Bounds.of(axes, n);
        RadialFit fit = new RadialFit();
        double[] middle =
                IntStream.range(0, axes.length).mapToDouble(box::middle).toArray();
        fit.stencil().set(axes, IntStream.range(0, n).toArray(), middle, 0);
        double[][] x = fit.stencil().axes();
        double[] smooth = IntStream.range(0, n)
                .mapToDouble(i -> Math.sin(1 + 3 * x[0][i] + 2 * x[1][i]) / (2 + x[0][i] * x[1][i] + x[2][i]))
                .toArray();
        RadialSpace space = given.lacksShape()
                ? ShapeSearch.best(
                        given, ShapeSearch.meanSpacing(axes, tree), trial -> ShapeSearch.loss(fit, trial, smooth))
                : given;
        RadialFit.Outcome outcome = fit.factor(space);
        if (outcome != RadialFit.Outcome.FACTORED) {
            throw failure(outcome, fit);
        }
        return new RbfBasis(axes, tree, space, n, fit);
    }

    /** Refuses a dense fit of n points that needs this many n × n arrays, if they do not fit in memory. */
    public static void requireMemory(int n, double squares, String advice) {
        double bytes = 8.0 * n * n * squares;
        if (bytes > 0.7 * Runtime.getRuntime().maxMemory()) {
            throw new InputException(
                    "method",
                    String.format(
                                    Locale.ROOT,
                                    "a global fit of %d points needs %.1f GB of memory, too much. ",
                                    n,
                                    bytes / 1e9)
                            + advice);
        }
    }

    /** Why a fit could not be made, for a basis that the user chose. */
    public static NotSolvedException failure(RadialFit.Outcome outcome, RadialFit fit) {
        Monomials monomials = fit.space().monomials();
        int n = fit.stencil().size();
        if (outcome == RadialFit.Outcome.DEFICIENT) {
            return new NotSolvedException(
                    n < monomials.size()
                            ? "degree " + monomials.degree() + " needs " + monomials.size() + " points, and there are "
                                    + n
                            : "the points near "
                                    + PointFunction.show(fit.stencil().center())
                                    + " lie on a line, plane or curve that cannot carry degree " + monomials.degree(),
                    "Add points or lower the degree.");
        }
        return fit.space().kernel().homogeneity().isEmpty()
                ? new NotSolvedException(
                        "the kernel's matrix is too ill-conditioned to reproduce the data: shape is too small",
                        "Raise shape, leave it out, or take a polyharmonic kernel.")
                : new NotSolvedException(
                        "the kernel's matrix is too ill-conditioned to reproduce the data",
                        "Lower the power, or remove points that nearly coincide.");
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public int order() {
        return space.kernel().smoothness();
    }

    @Override
    public boolean conforming() {
        return global != null;
    }

    @Override
    public Local local() {
        return new Workspace();
    }

    private final class Workspace implements Local {
        private final RadialFit fit = global == null ? new RadialFit() : new RadialFit(global);
        private final KdTree.Search search = tree.search();
        private final RadialFunctions functions = new RadialFunctions();
        private double[] weights = new double[0];

        @Override
        public int focus(Patch patch) {
            for (int count = neighbors; global == null; count += 1 + count / 4) {
                search.nearest(patch.center(), count);
                fit.stencil().set(axes, search.indices(), patch.center(), 0);
                RadialFit.Outcome outcome = fit.factor(space);
                if (outcome == RadialFit.Outcome.FACTORED) {
                    break;
                }
                if (outcome == RadialFit.Outcome.INDEFINITE || count >= Math.min(size, Math.max(2000, neighbors))) {
                    throw failure(outcome, fit);
                }
            }
            return fit.stencil().size() + space.monomials().size();
        }

        @Override
        public void evaluate(Points x, int order, Jets out) {
            int count = fit.stencil().size() + space.monomials().size();
            out.resize(count, x.count());
            List<Partial> partials = Partial.upTo(order, x.dimension());
            for (int p = 0; p < x.count(); p++) {
                double[][] values = functions.at(space, fit.stencil(), x.point(p), order);
                for (Partial partial : partials) {
                    double[] to = out.re(partial);
                    for (int k = 0; k < count; k++) {
                        to[k * x.count() + p] = values[partial.index()][k];
                    }
                }
            }
        }

        @Override
        public void lift(double[] onLocal, Row out) {
            weights = Vectors.atLeast(weights, fit.stencil().size());
            fit.weights(onLocal, weights);
            for (int i = 0; i < fit.stencil().size(); i++) {
                out.add(fit.stencil().members()[i], weights[i]);
            }
        }
    }
}

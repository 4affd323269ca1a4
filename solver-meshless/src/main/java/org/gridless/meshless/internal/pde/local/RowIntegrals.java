package org.gridless.meshless.internal.pde.local;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.discretization.Site;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.meshless.internal.pde.DiffusionCheck;
import org.gridless.meshless.internal.pde.Model;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.local.LocalFunctionals;
import org.gridless.numerics.sparse.Csr;
import org.jspecify.annotations.Nullable;

/**
 * One functional after another, applied to the equation. At each point the residual is linear in u and its derivatives,
 * once the coefficients are taken at the present state; so it is written as weights on those. Belongs to one thread.
 */
final class RowIntegrals {
    private final Model model;
    private final int d;
    private final double[] origin;
    private final LocalFunctionals.Labelled loader;
    private final Basis.Local local;
    private final int basisOrder;
    private final Patch patch;
    private final Sampler operator;
    private final Sampler load;
    private final List<Sampler> conditions;
    private final List<Partial> partials;
    private final Jets functions = new Jets();
    private final Row row = new Row();
    private @Nullable Sampler slopes;

    /** By derivative and point: the state, the weights of the residual on it, and the further weights of its derivative. */
    private double[][] state = new double[0][];

    private double[][] weights = new double[0][];
    private double[] linearized = new double[0];

    RowIntegrals(Model model, double[] origin, Basis basis, LocalFunctionals test) {
        this.model = model;
        this.origin = origin;
        d = model.dimension;
        loader = test.loader();
        local = basis.local();
        basisOrder = basis.order();
        patch = new Patch(d);
        operator = new Sampler(model.operator, origin);
        load = new Sampler(model.load, origin);
        conditions = model.conditions.stream()
                .map(group -> new Sampler(group, origin))
                .toList();
        partials = Partial.upTo(2, d);
    }

    /** The residual of one functional; a null state stands for zero. */
    double residual(int index, double time, double @Nullable [] u) {
        double[] coefficients = focus(index, true, u, u != null);
        double sum = 0;
        for (int k = 0; k < patch.pieces(); k++) {
            int n = patch.piece(k).points().count();
            sum += weigh(k, time, coefficients, u != null);
            for (int q = 0; q < partials.size() && u != null; q++) {
                sum += Vectors.dot(weights[q], state[q], 0, n);
            }
        }
        return sum;
    }

    /** Adds the residual's derivative by the unknowns. */
    void jacobian(int index, double time, double @Nullable [] u, Csr.Accumulator out) {
        double[] coefficients = focus(index, model.advects || model.reactsToUnknown, u, true);
        double[] onLocal = new double[coefficients.length];
        for (int k = 0; k < patch.pieces(); k++) {
            weigh(k, time, coefficients, true);
            int n = patch.piece(k).points().count();
            Vectors.add(1, linearized, weights[0], 0, n);
            for (int q = 0; q < partials.size() && partials.get(q).order() <= order(k); q++) {
                apply(weights[q], partials.get(q), n, onLocal);
            }
        }
        lift(onLocal, out);
    }

    /** Adds the functional's value on the time derivative. */
    void mass(int index, Csr.Accumulator out) {
        double[] onLocal = focus(index, true, null, true);
        for (int k = 0; k < patch.pieces(); k++) {
            Patch.Piece piece = patch.piece(k);
            if (piece.site() == Site.STRONG || piece.site() == Site.WEAK) {
                local.evaluate(piece.points(), 0, functions);
                apply(
                        piece.weights().re(Partial.VALUE),
                        Partial.VALUE,
                        piece.points().count(),
                        onLocal);
            }
        }
        if (Vectors.largest(onLocal) > 0) {
            lift(onLocal, out);
        }
    }

    /** Loads a patch, and returns a state's coefficients on its local functions. */
    private double[] focus(int index, boolean withVolume, double @Nullable [] u, boolean withBasis) {
        loader.withVolume = withVolume;
        loader.load(index, patch);
        double[] coefficients = new double[withBasis ? local.focus(patch) : 0];
        for (int j = 0; j < coefficients.length && u != null; j++) {
            double[] unit = new double[coefficients.length];
            unit[j] = 1;
            row.clear();
            local.lift(unit, row);
            for (int e = 0; e < row.size(); e++) {
                coefficients[j] += row.value(e) * u[row.column(e)];
            }
        }
        return coefficients;
    }

    private int order(int piece) {
        Site site = patch.piece(piece).site();
        boolean value =
                site == Site.CONDITION && model.isValue(loader.wall(piece).label());
        int order = site == Site.STRONG ? 2 : value || site == Site.BOUNDARY ? 0 : 1;
        if (order > basisOrder) {
            throw new InputException(
                    "method.basis",
                    "this method needs derivatives of order " + order
                            + "; raise the degree, or take a smoother weight or kernel");
        }
        return order;
    }

    /** Sets the state and the weights on one piece, and returns the part of the residual that is not weighed. */
    private double weigh(int k, double time, double[] coefficients, boolean withBasis) {
        Patch.Piece piece = patch.piece(k);
        int n = piece.points().count();
        state = Vectors.atLeast(state, partials.size(), n);
        weights = Vectors.atLeast(weights, partials.size(), n);
        linearized = Vectors.atLeast(linearized, n);
        Arrays.fill(linearized, 0, n, 0);
        if (withBasis) {
            local.evaluate(piece.points(), order(k), functions);
        }
        for (int q = 0; q < partials.size(); q++) {
            Arrays.fill(weights[q], 0, n, 0);
            Arrays.fill(state[q], 0, n, 0);
            for (int j = 0; j < coefficients.length && partials.get(q).order() <= order(k); j++) {
                double[] values = functions.re(partials.get(q));
                for (int p = 0; p < n && coefficients[j] != 0; p++) {
                    state[q][p] += coefficients[j] * values[j * n + p];
                }
            }
        }
        operator.run(piece.points(), time, state[0], null);
        DiffusionCheck.bound(model, operator, n);
        return piece.site() == Site.STRONG || piece.site() == Site.WEAK
                ? inside(piece, time)
                : onEdge(piece, loader.wall(k), time);
    }

    private double inside(Patch.Piece piece, double time) {
        int n = piece.points().count();
        double[] v = piece.weights().re(Partial.VALUE);
        load.run(piece.points(), time, state[0], null);
        for (int p = 0; p < n; p++) {
            linearized[p] -= v[p] * load.get(2)[p];
            for (int a = 0; a < d; a++) {
                weights[1 + a][p] += v[p] * operator.get(2 * d * d + a)[p];
            }
        }
        if (piece.site() == Site.STRONG) {
            strong(piece, time);
        }
        for (int a = 0; a < d && piece.order() > 0; a++) {
            addFlux(a, 1, piece.weights().re(Partial.VALUE.along(a)), n);
        }
        return -Vectors.dot(v, load.get(0), 0, n) - Vectors.dot(v, load.get(1), 0, n);
    }

    /** The weights of -div(K ∇u). The derivative leaves out the second derivative of K by u, which only slows Newton's method. */
    private void strong(Patch.Piece piece, double time) {
        int n = piece.points().count();
        double[] v = piece.weights().re(Partial.VALUE);
        slopes = slopes == null ? new Sampler(model.diffusionSlopes(), origin) : slopes;
        slopes.run(piece.points(), time, state[0], null);
        for (int e = 0; e < d * d; e++) {
            int second = partials.indexOf(Partial.VALUE.along(e / d).along(e % d));
            for (int p = 0; p < n; p++) {
                double change = v[p] * operator.get(d * d + e)[p];
                weights[second][p] -= v[p] * operator.get(e)[p];
                weights[1 + e % d][p] -= change * state[1 + e / d][p] + (e < d ? v[p] * slopes.get(e)[p] : 0);
                linearized[p] -= change * state[second][p];
            }
        }
    }

    private double onEdge(Patch.Piece piece, Facet wall, double time) {
        int n = piece.points().count();
        double[] v = piece.weights().re(Partial.VALUE);
        boolean value = piece.site() == Site.CONDITION && model.isValue(wall.label());
        for (int a = 0; a < d && !value && piece.site() != Site.BOUNDARY; a++) {
            addFlux(a, piece.site() == Site.RIM ? -wall.normal()[a] : wall.normal()[a], v, n);
        }
        if (piece.site() == Site.RIM) {
            return 0;
        }
        Sampler data = conditions.get(wall.label());
        data.run(piece.points(), time, state[0], wall.normal());
        for (int p = 0; p < n; p++) {
            weights[0][p] += value ? v[p] : 0;
            linearized[p] -= v[p] * data.get(1)[p];
        }
        return -Vectors.dot(v, data.get(0), 0, n);
    }

    /** Adds the weights of factor × v × one component of K ∇u. */
    private void addFlux(int axis, double factor, double[] v, int n) {
        for (int b = 0; b < d; b++) {
            for (int p = 0; p < n; p++) {
                weights[1 + b][p] += factor * v[p] * operator.get(axis * d + b)[p];
                linearized[p] += factor * v[p] * operator.get(d * d + axis * d + b)[p] * state[1 + b][p];
            }
        }
    }

    private void apply(double[] onPoints, Partial partial, int n, double[] onLocal) {
        double[] values = functions.re(partial);
        for (int j = 0; j < onLocal.length; j++) {
            for (int p = 0; p < n; p++) {
                onLocal[j] += onPoints[p] * values[j * n + p];
            }
        }
    }

    private void lift(double[] onLocal, Csr.Accumulator out) {
        row.clear();
        local.lift(onLocal, row);
        for (int e = 0; e < row.size(); e++) {
            out.add(row.column(e), row.value(e));
        }
    }
}

package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.function.Supplier;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.field.Partial;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.meshless.internal.basis.PointRows;
import org.gridless.numerics.assembly.Collocation;
import org.gridless.numerics.assembly.PatchDiscretization;
import org.gridless.numerics.basis.MlsBasis;
import org.gridless.numerics.basis.MovingFit;
import org.gridless.numerics.basis.WeightedFits;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.kernel.Jet;
import org.gridless.numerics.linalg.Householder;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The methods that put the data into a basis. */
public final class BasisFits {
    private static final String ADVICE = "raise the degree, or take a smoother weight";

    private BasisFits() {}

    /** The method {@code mls}. */
    @Part(
            name = "mls",
            doc = "Moving least squares, which need not interpolate, with the derivatives of its shape functions.")
    public record Standard(
            @Option(doc = "An mls, or another basis whose unknowns are nodal values.", byDefault = "mls")
            Basis.Factory basis)
            implements Method<Interpolation, Interpolant> {
        @Override
        public Interpolant solve(Interpolation problem, Run run) {
            Fitting.refuseSmoothing(problem, "mls");
            if (problem.surface().isPresent()) {
                return SurfaceFits.moving(problem, basis, run);
            }
            return Fitting.plain(
                    problem,
                    run,
                    sites -> basis instanceof WeightedFits mls
                            ? moving(problem, sites, mls.on(sites.nodes()), run)
                            : nodal(problem, sites, basis.on(sites.nodes())));
        }
    }

    /** The method {@code gmls}. */
    @Part(
            name = "gmls",
            doc =
                    "Moving least squares with the derivatives of the local polynomial (Mirzaei, Schaback and Dehghan, 2012).")
    public record Generalized(
            @Option(doc = "An mls.", byDefault = "mls") Basis.Factory basis)
            implements Method<Interpolation, Interpolant> {
        @Override
        public Interpolant solve(Interpolation problem, Run run) {
            Fitting.refuseSmoothing(problem, "gmls");
            if (problem.surface().isPresent()) {
                return SurfaceFits.moving(problem, basis, run);
            }
            if (!(basis instanceof WeightedFits mls)) {
                throw new InputException("method.basis", "gmls needs the basis mls");
            }
            return Fitting.plain(problem, run, sites -> moving(problem, sites, mls.directOn(sites.nodes()), run));
        }
    }

    private static Surface moving(Interpolation problem, Sites sites, MlsBasis basis, Run run) {
        Fitting.requireOrder(problem, basis.order(), ADVICE);
        int[] sample = ShapeSearch.spread(sites.count(), 1000);
        double[] errors = new double[sample.length];
        Parallel.loop(run, "cross-validating", sample.length, basis::fit, (fit, k) -> {
            fit.moveTo(sites.point(sample[k]));
            double[] weights = fit.direct(0)[0];
            int[] members = fit.stencil().members();
            // Without its own point a least-squares fit misses by the residual over one less the leverage.
            double rest = 0;
            double miss = 0;
            for (int i = 0; i < members.length; i++) {
                rest += members[i] == sample[k] ? 0 : weights[i];
                miss += weights[i] * (sites.values()[members[i]] - sites.values()[sample[k]]);
            }
            errors[k] = rest > 1e-9 ? miss / rest : Double.NaN;
        });
        double error = Math.sqrt(Arrays.stream(errors)
                .filter(Double::isFinite)
                .map(e -> e * e)
                .average()
                .orElse(Double.NaN));
        Supplier<Surface.Probe> probes = () -> {
            MovingFit fit = basis.fit();
            return (point, order, jet) -> {
                fit.moveTo(point);
                double[][] weights = basis.conforming() ? fit.standard(order) : fit.direct(order);
                double[] values = Statistics.pick(sites.values(), fit.stencil().members());
                for (Partial partial : Partial.upTo(order, point.length)) {
                    jet[partial.index()] = Vectors.dot(weights[partial.index()], values, 0, values.length);
                }
            };
        };
        return new Surface(probes, Math.min(2, basis.order()), error, Double.NaN, 0, basis::warnings);
    }

    private static Surface nodal(Interpolation problem, Sites sites, Basis basis) {
        double[] ones = new double[basis.size()];
        Arrays.fill(ones, 1);
        double[] jet = new double[Jet.SIZE];
        probe(basis, ones, sites.dimension()).at(sites.point(sites.count() / 3), 0, jet);
        if (basis.size() != sites.count() || !(Math.abs(jet[0] - 1) < 1e-6)) {
            throw new InputException(
                    "method.basis", "the unknowns of this basis are not values at the nodes; use the method global");
        }
        return surface(problem, sites, basis, sites.values());
    }

    /** The combination of a basis that passes through the data, or nearest to them. */
    static Surface leastSquares(Interpolation problem, Sites sites, Basis basis, Run run) {
        Fitting.refuseSmoothing(problem, "this basis");
        int n = sites.count();
        Matrix u = new PatchDiscretization(sites.dimension(), basis, new Collocation(sites.nodes()))
                .sample(sites.nodes().points(), Partial.VALUE);
        boolean cardinal = basis.size() == n;
        for (int i = 0; i < n && cardinal; i++) {
            double sum = 0;
            for (int e = u.start(i); e < u.start(i + 1); e++) {
                sum += u.re(e) * sites.values()[u.column(e)];
            }
            cardinal = Math.abs(sum - sites.values()[i]) < 1e-9;
        }
        if (cardinal) {
            return surface(problem, sites, basis, sites.values());
        }
        if ((double) n * basis.size() * basis.size() > 3e10) {
            throw new InputException(
                    "method.basis", "a dense fit of this basis to " + n + " points is too large; leave out method");
        }
        run.checkpoint("fitting", Double.NaN);
        Householder qr = new Householder();
        if (basis.size() <= n) {
            double[][] columns = qr.reset(n, basis.size());
            for (int i = 0; i < n; i++) {
                for (int e = u.start(i); e < u.start(i + 1); e++) {
                    columns[u.column(e)][i] = u.re(e);
                }
            }
            qr.factor();
        }
        if (basis.size() > n || !(qr.pivotRatio() > 1e-10)) {
            throw new NotSolvedException(
                    "the " + n + " points do not determine the " + basis.size() + " functions of the basis",
                    "Add points or lower the degree.");
        }
        double[] coefficients = sites.values().clone();
        qr.applyTransposed(coefficients);
        qr.solve(coefficients);
        return surface(problem, sites, basis, coefficients);
    }

    private static Surface surface(Interpolation problem, Sites sites, Basis basis, double[] coefficients) {
        Fitting.requireOrder(problem, basis.order(), ADVICE);
        return new Surface(
                () -> probe(basis, coefficients, sites.dimension()),
                Math.min(2, basis.order()),
                Double.NaN,
                Double.NaN,
                0,
                basis::warnings);
    }

    private static Surface.Probe probe(Basis basis, double[] coefficients, int dimension) {
        PointRows rows = new PointRows(basis, dimension);
        return (point, order, jet) -> rows.at(point, order, (partial, row) -> {
            jet[partial.index()] = 0;
            for (int e = 0; e < row.size(); e++) {
                jet[partial.index()] += row.value(e) * coefficients[row.column(e)];
            }
        });
    }
}

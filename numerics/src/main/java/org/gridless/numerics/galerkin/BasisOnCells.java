package org.gridless.numerics.galerkin;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.discretization.Site;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.PatchTest;
import org.gridless.numerics.region.VoronoiCells;

/**
 * Any nodal basis as one polynomial on each cell. It takes the value at the cell's node, and its other coefficients are
 * those of the polynomial that interpolates the basis on a small lattice around the node.
 */
record BasisOnCells(Basis.Factory basis, int degree) implements CellFits {
    /** A cell's polynomial may depend on this many nodes for each of its monomials. */
    private static final int MAX_STENCIL = 60;

    /** The side of the lattice, in node spacings. */
    private static final double SIDE = 0.5;

    /**
     * The fits of a basis.
     *
     * @throws InputException if it does not say which polynomials it reproduces
     */
    static CellFits of(Basis.Factory basis) {
        if (basis instanceof CellFits own) {
            return own;
        }
        int degree = basis.exactDegree().orElse(0);
        InputException.require(
                degree >= 1,
                "method.basis",
                "the test galerkin needs a basis that reproduces polynomials of degree 1 or more from the values at the nodes");
        return new BasisOnCells(basis, Math.min(degree, ReconstructionBasis.MAX_DEGREE));
    }

    @Override
    public Basis on(Nodes nodes) {
        return basis.directOn(nodes);
    }

    @Override
    public int degreeIn(int dimension) {
        return degree;
    }

    @Override
    public Reconstruction on(VoronoiCells cells, MaterialMap materials, Run run) {
        NodeLayout layout = cells.layout();
        Reconstruction fit = new Reconstruction(cells, materials, degree);
        Basis trial = on(layout.nodes(fit.cloud.points));
        PatchTest.require(trial, layout, fit.cloud.points, 1, run);
        int d = layout.boundary().dimension();
        double[][] lattice = fit.monomials.exponents().stream()
                .map(e -> DoubleStream.of(e.x(), e.y(), e.z())
                        .map(power -> power / degree - 1.0 / (d + 1))
                        .limit(d)
                        .toArray())
                .toArray(double[][]::new);
        double[][] vandermonde = new double[fit.size][fit.size];
        IntStream.range(0, fit.size).forEach(p -> fit.monomials.evaluate(lattice[p], Partial.VALUE, vandermonde[p]));
        DenseLu factors = new DenseLu(vandermonde);
        double[][] cardinal = IntStream.range(0, fit.size)
                .mapToObj(k -> factors.solveTransposed(IntStream.range(0, fit.size)
                        .mapToDouble(j -> j == k ? 1 : 0)
                        .toArray()))
                .toArray(double[][]::new);
        Parallel.loop(run, "fitting polynomials", fit.cloud.count(), trial::local, (local, cell) -> {
            fit.radii[cell] = SIDE * layout.spacing().applyAsDouble(fit.cloud.at(cell));
            store(fit, cell, coefficients(local, fit, cell, lattice, cardinal));
        });
        return fit;
    }

    /** For each node that matters, its weight in each coefficient. */
    private static Map<Integer, double[]> coefficients(
            Basis.Local local, Reconstruction fit, int cell, double[][] lattice, double[][] cardinal) {
        Patch patch = new Patch(lattice[0].length);
        patch.setPoint(Site.STRONG, fit.cloud.points, cell, cell);
        Points points = patch.add(Site.STRONG, Patch.ALL_EQUATIONS, fit.size, 0).points();
        for (int a = 0; a < points.dimension(); a++) {
            for (int p = 0; p < fit.size; p++) {
                points.axis(a)[p] = patch.center()[a] + fit.radii[cell] * lattice[p][a];
            }
        }
        double[] onLocal = new double[local.focus(patch)];
        Jets functions = new Jets();
        local.evaluate(points, 0, functions);
        Map<Integer, double[]> weights = new LinkedHashMap<>(Map.of(cell, new double[fit.size]));
        for (int k = 1; k < fit.size; k++) {
            double[] own = cardinal[k];
            Arrays.setAll(onLocal, j -> Vectors.dot(own, functions.re(Partial.VALUE), j * fit.size, 0, fit.size));
            Row row = new Row();
            local.lift(onLocal, row);
            for (int e = 0; e < row.size(); e++) {
                weights.computeIfAbsent(row.column(e), node -> new double[fit.size])[k] += row.value(e);
            }
        }
        return weights;
    }

    private static void store(Reconstruction fit, int cell, Map<Integer, double[]> weights) {
        InputException.require(
                weights.size() <= MAX_STENCIL * fit.size,
                "method.basis",
                "the test galerkin needs functions of small support, and these join " + weights.size() + " nodes");
        fit.stencils[cell] =
                weights.keySet().stream().mapToInt(Integer::intValue).toArray();
        fit.weights[cell] = IntStream.range(1, fit.size)
                .mapToObj(k -> weights.values().stream().mapToDouble(each -> each[k]))
                .flatMapToDouble(row -> row)
                .toArray();
    }
}

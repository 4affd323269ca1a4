package org.gridless.meshless.internal.pde.local;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.discretization.Rule;
import org.gridless.api.discretization.Site;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.meshless.internal.pde.Model;
import org.gridless.meshless.internal.pde.Scheme;
import org.gridless.numerics.assembly.PatchDiscretization;
import org.gridless.numerics.clip.Simplices;
import org.gridless.numerics.clip.Voronoi;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.local.LocalFunctionals;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.VoronoiCells;
import org.gridless.numerics.sparse.Csr;
import org.jspecify.annotations.Nullable;

/** Any basis with any local test. Belongs to one thread. */
final class LocalScheme implements Scheme {
    private final Model model;
    private final VoronoiCells cells;
    private final Points positions;
    private final Basis basis;
    private final LocalFunctionals test;
    private final Run run;
    private double @Nullable [] weights;

    /** A scheme whose basis stands on these positions. */
    LocalScheme(Model model, NodeLayout layout, Points positions, Basis basis, LocalFunctionals test, Run run) {
        this.model = model;
        this.positions = positions;
        this.basis = basis;
        this.test = test;
        this.run = run;
        cells = VoronoiCells.exact(layout, run);
    }

    @Override
    public NodeLayout layout() {
        return cells.layout();
    }

    @Override
    public Voronoi cells() {
        return cells.voronoi();
    }

    @Override
    public Points positions() {
        return positions;
    }

    @Override
    public int ghosts() {
        KdTree.Search search = layout().cloud().tree.search();
        return (int) IntStream.range(0, positions.count())
                .filter(p -> search.within(
                                positions.point(p),
                                1e-12 * layout().boundary().bounds().size())
                        == 0)
                .count();
    }

    @Override
    public boolean isGalerkin() {
        return false;
    }

    @Override
    public double[] residual(double time, double @Nullable [] u) {
        double[] residual = new double[test.size()];
        Parallel.loop(
                run,
                "integrating the source",
                residual.length,
                this::integrals,
                (work, row) -> residual[row] = work.residual(row, time, u));
        return residual;
    }

    @Override
    public Csr jacobian(double time, double @Nullable [] u) {
        run.checkpoint("assembling", 0);
        Csr matrix = Csr.build(
                test.size(),
                basis.size(),
                () -> {
                    RowIntegrals work = integrals();
                    return (row, out) -> work.jacobian(row, time, u, out);
                },
                run);
        run.checkpoint("assembling", 1);
        if (run.warnings().stream().noneMatch(warning -> warning.contains("support"))) {
            basis.warnings().forEach(run::warn);
        }
        return matrix;
    }

    @Override
    public Csr mass() {
        return Csr.build(test.size(), basis.size(), () -> integrals()::mass, run);
    }

    @Override
    public double[] start(double time) {
        Sampler start = new Sampler(model.start, layout().origin());
        start.run(positions, time, null, null);
        return Arrays.copyOf(start.get(0), positions.count());
    }

    /** By a rule on each node's cell; one of low degree where every point costs a fit. */
    @Override
    public double[] weights() {
        if (weights == null) {
            int d = model.dimension;
            Simplices bodies = new Simplices(d, d, new GaussLegendre().ofDegree(basis.conforming() ? 3 : 7));
            Csr shares = Csr.build(cells().count(), basis.size(), () -> integrator(bodies), run);
            weights = shares.transposed()
                    .times(DoubleStream.generate(() -> 1).limit(shares.rows()).toArray());
        }
        return weights;
    }

    @Override
    public Field field(double[] u) {
        return new PatchDiscretization(model.dimension, basis, test).field(u);
    }

    private Csr.RowWriter integrator(Simplices bodies) {
        int d = model.dimension;
        Basis.Local local = basis.local();
        LocalFunctionals.Labelled builder = test.loader();
        Patch patch = new Patch(d);
        Rule rule = new Rule(d);
        Jets functions = new Jets();
        Row row = new Row();
        return (cell, out) -> {
            bodies.rule(cells().cell(cell).body(), rule);
            builder.begin(patch, cell, layout().cloud().at(cell));
            Points points = builder.add(
                            patch, Site.WEAK, Patch.ALL_EQUATIONS, rule, 0, LocalFunctionals.Labelled.inside())
                    .points();
            double[] integrals = new double[local.focus(patch)];
            local.evaluate(points, 0, functions);
            double[] values = functions.re(Partial.VALUE);
            for (int e = 0; e < integrals.length * points.count(); e++) {
                integrals[e / points.count()] += rule.weights()[e % points.count()] * values[e];
            }
            row.clear();
            local.lift(integrals, row);
            for (int e = 0; e < row.size(); e++) {
                out.add(row.column(e), row.value(e));
            }
        };
    }

    private RowIntegrals integrals() {
        return new RowIntegrals(model, layout().origin(), basis, test);
    }
}

package org.gridless.numerics.local;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.discretization.Rule;
import org.gridless.api.discretization.Site;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.assembly.PatchDiscretization;
import org.gridless.numerics.clip.Simplices;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.StrongForm;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.region.VoronoiCells;
import org.gridless.numerics.sparse.Csr;
import org.jspecify.annotations.Nullable;

/** A form with any basis and any test whose functionals are local. Belongs to one thread. */
public final class LocalEquations implements NodalEquations {
    /** The degrees of the rule for integrals over the domain: a low one where every point costs a fit. */
    private static final int CONFORMING_DEGREE = 3;

    private static final int DIRECT_DEGREE = 7;

    private final Form form;
    private final Optional<StrongForm> strong;
    private final VoronoiCells cells;
    private final Points positions;
    private final int ghosts;
    private final Basis basis;
    private final LocalFunctionals test;
    private final Run run;
    private final int m;
    private final Map<Integer, Csr> masses = new HashMap<>();
    private double @Nullable [] weights;

    /** In time, the pieces of each functional that carry a load, so that a step clips no subdomain. */
    private Loaded @Nullable [] loaded;

    private record Loaded(Patch patch, List<Facet> walls) {}

    /** The basis stands on some positions, the last few of which may be ghosts. */
    LocalEquations(
            Form form, VoronoiCells cells, Points positions, int ghosts, Basis basis, LocalFunctionals test, Run run) {
        this.form = form;
        this.cells = cells;
        this.positions = positions;
        this.ghosts = ghosts;
        this.basis = basis;
        this.test = test;
        this.run = run;
        m = form.components;
        strong = StrongForm.of(form);
    }

    @Override
    public Form form() {
        return form;
    }

    @Override
    public VoronoiCells cells() {
        return cells;
    }

    @Override
    public Points positions() {
        return positions;
    }

    @Override
    public int ghosts() {
        return ghosts;
    }

    @Override
    public boolean isGalerkin() {
        return false;
    }

    @Override
    public List<String> warnings() {
        return basis.warnings();
    }

    public Basis basis() {
        return basis;
    }

    /** A workspace for one thread. */
    public LocalIntegrals integrals() {
        return new LocalIntegrals(form, strong, layout().origin(), basis, test);
    }

    @Override
    public double[] residual(double time, double[] u) {
        double[] residual = new double[m * test.size()];
        Parallel.loop(run, "integrating the source", test.size(), this::integrals, (work, row) -> {
            Patch patch = work.load(row, !form.sink.isZero());
            work.focus(u);
            IntStream.range(0, patch.pieces()).forEach(k -> work.residual(k, time, residual, row * m));
        });
        return residual;
    }

    @Override
    public double[] residualAtZero(double time) {
        double[] residual = new double[m * test.size()];
        Loaded[] kept = loaded == null ? new Loaded[test.size()] : loaded;
        Parallel.loop(run, "integrating the source", test.size(), this::integrals, (work, row) -> {
            Patch patch = kept[row] == null
                    ? work.load(row, !form.sink.homogeneous)
                    : work.load(kept[row].patch, kept[row].walls);
            int[] pieces =
                    IntStream.range(0, patch.pieces()).filter(work::isLoaded).toArray();
            Arrays.stream(pieces).forEach(k -> work.residual(k, time, residual, row * m));
            if (kept[row] == null && form.residualVaries) {
                kept[row] = new Loaded(
                        new Patch(form.dimension),
                        Arrays.stream(pieces).mapToObj(work::wall).toList());
                kept[row].patch.reset(1);
                Arrays.stream(pieces)
                        .forEach(k -> LocalFunctionals.copy(
                                patch.piece(k), patch.piece(k).site(), kept[row].patch));
            }
        });
        loaded = kept;
        return residual;
    }

    @Override
    public Csr jacobian(double time, double[] u) {
        run.checkpoint("assembling", 0);
        Csr matrix = matrix(
                !form.sink.slopes.entries().isEmpty(),
                form.linear ? null : u,
                (work, k, points, out) -> work.jacobian(k, time, 0, points, out));
        run.checkpoint("assembling", 1);
        return matrix;
    }

    @Override
    public Optional<Matrix> mass(int timeOrder) {
        return form.mass(timeOrder).isZero() ? Optional.empty() : Optional.of(mass(timeOrder, form.mass(timeOrder)));
    }

    @Override
    public Csr unitMass() {
        return mass(0, null);
    }

    private Csr mass(int timeOrder, Form.@Nullable Terms terms) {
        return masses.computeIfAbsent(
                timeOrder, order -> matrix(true, null, (work, k, points, out) -> work.mass(k, terms, out)));
    }

    private interface Share {
        void add(LocalIntegrals work, int piece, int points, double[][] out);
    }

    private Csr matrix(boolean withVolume, double @Nullable [] u, Share share) {
        return Csr.build(
                m * test.size(),
                m * basis.size(),
                () -> new Csr.RowWriter() {
                    private final LocalIntegrals work = integrals();
                    private double[][] onLocal = {};
                    private int functional = -1;

                    @Override
                    public void write(int row, Csr.Accumulator out) {
                        if (functional != row / m) {
                            functional = row / m;
                            run.checkpoint("assembling", (double) functional / test.size());
                            Patch patch = work.load(functional, withVolume);
                            work.focus(u);
                            onLocal = work.zero();
                            for (int k = 0; k < patch.pieces(); k++) {
                                share.add(work, k, patch.piece(k).points().count(), onLocal);
                            }
                        }
                        for (int j = 0; j < m; j++) {
                            if (Vectors.largest(onLocal[row % m * m + j]) != 0) {
                                Row lifted = work.lifted(onLocal[row % m * m + j]);
                                for (int e = 0; e < lifted.size(); e++) {
                                    out.add(lifted.column(e) * m + j, lifted.value(e));
                                }
                            }
                        }
                    }
                },
                run);
    }

    @Override
    public double[] start(int order, double time) {
        return sampledStart(order, time);
    }

    /** By a rule on each node's cell. */
    @Override
    public double[] weights() {
        if (weights == null) {
            int d = form.dimension;
            Simplices bodies = new Simplices(
                    d, d, new GaussLegendre().ofDegree(basis.conforming() ? CONFORMING_DEGREE : DIRECT_DEGREE));
            Csr shares = Csr.build(cells.voronoi().count(), basis.size(), () -> integrator(bodies), run);
            weights = shares.transposed()
                    .times(DoubleStream.generate(() -> 1).limit(shares.rows()).toArray());
        }
        return weights;
    }

    private Csr.RowWriter integrator(Simplices bodies) {
        Basis.Local local = basis.local();
        LocalFunctionals.Labelled builder = test.loader();
        Patch patch = new Patch(form.dimension);
        Rule rule = new Rule(form.dimension);
        Jets functions = new Jets();
        Row row = new Row();
        return (cell, out) -> {
            bodies.rule(cells.voronoi().cell(cell).body(), rule);
            builder.begin(patch, cell, layout().cloud().at(cell));
            Points points = builder.add(
                            patch, Site.WEAK, Patch.ALL_EQUATIONS, rule, 0, LocalFunctionals.Labelled.inside())
                    .points();
            double[] integrals = new double[local.focus(patch)];
            local.evaluate(points, 0, functions);
            int n = points.count();
            Arrays.setAll(integrals, j -> Vectors.dot(rule.weights(), functions.re(Partial.VALUE), j * n, 0, n));
            row.clear();
            local.lift(integrals, row);
            for (int e = 0; e < row.size(); e++) {
                out.add(row.column(e), row.value(e));
            }
        };
    }

    @Override
    public Field field(double[] u) {
        return new PatchDiscretization(form.dimension, basis, test).field(u);
    }

    /** By the middles of the cells' walls; these equations do not balance the flows exactly. */
    @Override
    public BoundaryFlows flows(double time, double[] u) {
        int d = form.dimension;
        List<Facet> walls =
                cells.walls().filter(wall -> form.acts(wall.label())).toList();
        Points middles = new Points(d);
        walls.forEach(wall -> middles.add(Arrays.copyOf(wall.centroid(), d)));
        double[][] states = Sampler.state(field(u), middles);
        Function<Sampler.Group, Sampler> samplers = Sampler.cache(layout().origin());
        BoundaryFlows flows = new BoundaryFlows(form);
        for (int k = 0; k < walls.size(); k++) {
            Facet wall = walls.get(k);
            int point = k;
            double[][] state = Arrays.stream(states)
                    .map(slot -> new double[] {slot[point]})
                    .toArray(double[][]::new);
            Points middle = Points.ofRows(middles.point(k));
            Sampler given =
                    samplers.apply(form.conditions.get(wall.label()).values).run(middle, time, state, wall.normal());
            Sampler flux = samplers.apply(form.flux.values).run(middle, time, state, null);
            for (int c = 0; c < m; c++) {
                int first = c * d;
                double inflow = form.holds(wall.label(), c)
                        ? IntStream.range(0, d)
                                .mapToDouble(a -> wall.normal()[a] * flux.get(first + a)[0])
                                .sum()
                        : given.get(c)[0];
                flows.add(wall.label(), c, wall.measure() * inflow, wall.centroid());
            }
        }
        return flows;
    }
}

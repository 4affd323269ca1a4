package org.gridless.meshless.internal.elasticity.local;

import java.util.BitSet;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Discretization;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.Row;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.meshless.internal.elasticity.ElasticScheme;
import org.gridless.meshless.internal.elasticity.Materials;
import org.gridless.meshless.internal.elasticity.Stresses;
import org.gridless.meshless.internal.elasticity.Supports;
import org.gridless.numerics.assembly.PatchDiscretization;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.local.LocalForm;
import org.gridless.numerics.local.LocalFunctionals;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.VoronoiCells;
import org.gridless.numerics.sparse.Csr;
import org.jspecify.annotations.Nullable;

/** Elasticity with any basis and any local test. Belongs to one thread. */
final class LocalBody implements ElasticScheme {
    /** Above this λ over μ the stresses of these methods suffer, and far above it they lock. */
    private static final double LOCKING = 10;

    final Basis basis;
    private final Body body;
    private final VoronoiCells cells;
    private final NodeLayout layout;
    private final LocalFunctionals test;
    private final SolverContext inverter;
    private final Run run;
    private final int d;
    private final Discretization discretization;
    private final LocalLoads loads;
    private final LocalSums sums;
    private @Nullable Csr stiffness;
    private @Nullable Csr mass;

    LocalBody(Body body, NodeLayout layout, LocalForm form, LinearSolver solver, Run run) {
        this.body = body;
        this.layout = layout;
        this.run = run;
        d = body.dimension;
        cells = VoronoiCells.exact(layout, run);
        if (body.problem.isStatic()) {
            Supports.requireHeld(cells);
        }
        Points nodes = layout.cloud().points;
        double ratio = new Materials(body, layout.origin()).greatestRatio(nodes);
        if (ratio > 1e6) {
            throw new InputException("material.poisson", "is too near 0.5 for this method; use direct-galerkin");
        } else if (ratio > LOCKING) {
            run.warn("this method locks as poisson nears 0.5, and may be far off; direct-galerkin does not");
        }
        requireNodesOnSupports();
        basis = form.trial(layout);
        if (basis.order() < 1) {
            throw new InputException(
                    "method.basis", "must have derivatives; raise the degree, or take a smoother weight or kernel");
        }
        test = form.subdomains(
                layout,
                IntStream.range(0, nodes.count()).mapToObj(layout.cloud()::at).toList(),
                d,
                body.isUniform() && basis.order() > 1);
        discretization = new PatchDiscretization(d, basis, test);
        inverter = new SolverContext(nodes, SolverContext.Matrices.LOCAL, solver, body.problem.tolerance(), run);
        loads = new LocalLoads(body, layout);
        sums = new LocalSums(body, cells, basis, run);
    }

    /** A support acts through the rows of its nodes alone. */
    private void requireNodesOnSupports() {
        BitSet bare = new BitSet();
        layout.boundary().facets().stream()
                .filter(facet -> body.outline.held(facet.label()) != 0)
                .forEach(facet -> bare.set(facet.label()));
        for (int node = 0; node < layout.cloud().count() && !bare.isEmpty(); node++) {
            layout.facetsAt(layout.cloud().at(node)).forEach(facet -> bare.clear(facet.label()));
        }
        if (!bare.isEmpty()) {
            throw new NotSolvedException(
                    "no node lies on the support boundary." + bare.nextSetBit(0) + ", so this method cannot see it",
                    NodeLayout.MORE_NODES + ", or use direct-galerkin.");
        }
    }

    ElasticRows rows() {
        return new ElasticRows(body, layout, basis, test);
    }

    /** Moves to a node, and notes where its rows take their loads. */
    int focus(ElasticRows rows, int node) {
        int count = rows.focus(node, body.hasForce());
        loads.note(node, rows);
        return count;
    }

    LocalSums sums() {
        return sums;
    }

    private Csr matrix(BiFunction<ElasticRows, Integer, double[][]> functionals) {
        int n = layout.cloud().count() * d;
        Csr matrix = Csr.build(
                n,
                n,
                () -> new Csr.RowWriter() {
                    private final ElasticRows rows = rows();
                    private double[][] onLocal = new double[0][];
                    private int node = -1;

                    @Override
                    public void write(int row, Csr.Accumulator out) {
                        if (node != row / d) {
                            node = row / d;
                            run.checkpoint("assembling", (double) row / n);
                            onLocal = functionals.apply(rows, node);
                        }
                        for (int j = 0; j < d; j++) {
                            if (Vectors.largest(onLocal[row % d * d + j]) > 0) {
                                Row lifted = rows.lifted(onLocal[row % d * d + j]);
                                for (int e = 0; e < lifted.size(); e++) {
                                    out.add(lifted.column(e) * d + j, lifted.value(e));
                                }
                            }
                        }
                    }
                },
                run);
        if (run.warnings().stream().noneMatch(warning -> warning.contains("support of"))) {
            basis.warnings().forEach(run::warn);
        }
        return matrix;
    }

    private Csr inertia(boolean damping) {
        return matrix((rows, node) -> {
            rows.focus(node, true);
            double[][] out = rows.zero();
            IntStream.range(0, rows.patch.pieces()).forEach(k -> rows.inertia(k, damping, out));
            return out;
        });
    }

    @Override
    public VoronoiCells cells() {
        return cells;
    }

    @Override
    public boolean isGalerkin() {
        return false;
    }

    @Override
    public SolverContext inverter() {
        return inverter;
    }

    @Override
    public Csr stiffness() {
        if (stiffness == null) {
            stiffness = matrix((rows, node) -> {
                focus(rows, node);
                double[][] out = rows.zero();
                IntStream.range(0, rows.patch.pieces())
                        .forEach(k -> rows.stiffness(
                                k, 0, rows.patch.piece(k).points().count(), out));
                return out;
            });
        }
        return stiffness;
    }

    @Override
    public Csr mass() {
        mass = mass == null ? inertia(false) : mass;
        return mass;
    }

    @Override
    public Csr damping() {
        return inertia(true);
    }

    @Override
    public double[] load(double time) {
        if (!loads.isComplete()) {
            stiffness();
        }
        return loads.at(time);
    }

    @Override
    public State equilibrium() {
        return state(0, inverter.of(stiffness()).apply(load(0)));
    }

    @Override
    public State state(double time, double[] u) {
        return new State(time, u, new double[0]);
    }

    @Override
    public Shifted shifted() {
        double shift = ElasticScheme.smallShift(body, cells);
        return new Shifted(shift, inverter.of(stiffness().plus(shift, mass(), run)));
    }

    @Override
    public double[] start(Sampler.Group components, double time) {
        Sampler sampler = new Sampler(components, layout.origin());
        sampler.run(layout.cloud().points, time, null, null);
        return IntStream.range(0, d * layout.cloud().count())
                .mapToDouble(i -> sampler.get(i % d)[i / d])
                .toArray();
    }

    @Override
    public Field field(double[] u) {
        return discretization.field(u);
    }

    @Override
    public Stresses stress(State state) {
        return new Stresses(body, layout.origin(), field(state.u()), Materials.INCOMPRESSIBLE, Field.constant(0));
    }

    @Override
    public double energy(State state, double[] velocity) {
        return sums.energy(state.u(), velocity);
    }

    @Override
    public double work(State before, State after) {
        return sums.work(before, after);
    }

    @Override
    public double compliance(State state) {
        return sums.compliance(state);
    }

    @Override
    public Forces forces(State state) {
        return sums.forces(state);
    }
}

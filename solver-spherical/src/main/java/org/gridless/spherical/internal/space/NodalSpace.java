package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.PowerMethod;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.RadialStencils;
import org.gridless.numerics.surface.Stencils;
import org.gridless.numerics.surface.SurfaceFunction;
import org.gridless.numerics.surface.SurfaceNodes;
import org.jspecify.annotations.Nullable;

/** Values at the nodes, with sparse stencils for their derivatives: RBF-FD or GMLS, tested at the nodes or at more points. */
public final class NodalSpace implements Space {
    static final String SWEPT =
            "transport outweighs diffusion between neighboring nodes, so that the solution may oscillate; compare with more nodes";

    private final Manifold surface;
    private final Stencils stencils;
    private final SurfaceNodes nodes;
    private final Oriented samples;
    private final Optional<LinearSolver> solver;
    private final Run run;

    /** The Laplacian, then the gradient, then the rest of the Hessian, as far as they were needed. */
    private Csr[] derivatives = {};

    private @Nullable Csr values;
    private @Nullable SurfaceCoarsening hierarchy;
    private SurfaceCoarsening.@Nullable Levels laplacianLevels;
    private double[] weights = {};
    private double weightsAccuracy = Double.POSITIVE_INFINITY;
    private double radius;

    /** Tests at the nodes. */
    public NodalSpace(Manifold surface, Stencils stencils, Optional<LinearSolver> solver, Run run) {
        this(surface, stencils, stencils.nodes().sites(), solver, run);
    }

    private NodalSpace(Manifold surface, Stencils stencils, Oriented samples, Optional<LinearSolver> solver, Run run) {
        this.surface = surface;
        this.stencils = stencils;
        this.samples = samples;
        this.solver = solver;
        this.run = run;
        nodes = stencils.nodes();
    }

    /** The default stencils on some nodes. */
    public static NodalSpace standard(Manifold surface, SurfaceNodes nodes, Run run) {
        return new NodalSpace(surface, RadialStencils.standard(nodes), Optional.empty(), run);
    }

    /** The same unknowns, tested at some multiple of their number of even points. */
    public NodalSpace overtested(double factor) {
        if (surface.ownNodes().isPresent()) {
            throw new InputException("method.overtest", "needs further points, which a cloud does not have");
        }
        Oriented points = surface.nodes(NodeSet.count((int) Math.ceil(factor * size())), run)
                .sites();
        NodalSpace space = new NodalSpace(surface, stencils, points, solver, run);
        space.values = stencils.at(points, List.of(Stencils.Functional.VALUE), run)[0];
        return space;
    }

    @Override
    public boolean isOvertested() {
        return values != null;
    }

    @Override
    public int size() {
        return nodes.count();
    }

    @Override
    public Oriented samples() {
        return samples;
    }

    @Override
    public double[] values(double[] c) {
        return values == null ? c : values.times(c, run);
    }

    @Override
    public double[] mass(double[] c) {
        return values(c);
    }

    @Override
    public double[] fit(Function<Oriented, double[]> function) {
        return function.apply(nodes.sites());
    }

    private Csr[] derivatives(int count) {
        if (derivatives.length < count) {
            List<Stencils.Functional> all = List.of(
                    Stencils.Functional.LAPLACIAN,
                    Stencils.Functional.EAST,
                    Stencils.Functional.NORTH,
                    Stencils.Functional.SPREAD,
                    Stencils.Functional.TWIST);
            derivatives = stencils.at(samples, all.subList(0, count), run);
        }
        return derivatives;
    }

    public Csr laplacian() {
        return derivatives(1)[0];
    }

    /** Solves with a shift less the Laplacian, directly; threads may share the result. */
    public UnaryOperator<double[]> shiftedInverse(double shift) {
        return new Stiffness(laplacian(), 1, true, 0).inverse(new double[] {shift}, true);
    }

    private SurfaceCoarsening hierarchy() {
        if (hierarchy == null) {
            hierarchy = new SurfaceCoarsening(nodes, run);
        }
        return hierarchy;
    }

    private SurfaceCoarsening.Levels laplacianLevels() {
        if (laplacianLevels == null) {
            laplacianLevels = hierarchy().levels(laplacian());
        }
        return laplacianLevels;
    }

    @Override
    public double[] weights() {
        return weights(0);
    }

    @Override
    public double[] weights(double accuracy) {
        if (accuracy < weightsAccuracy) {
            weights = isOvertested()
                    ? new NodalSpace(surface, stencils, solver, run).weights(accuracy)
                    : NodeWeights.of(nodes, laplacianLevels(), surface.roughArea(), accuracy, run);
            weightsAccuracy = accuracy;
        }
        return weights;
    }

    @Override
    public List<double[]> constants() {
        return nodes.indicators();
    }

    @Override
    public SurfaceFunction function(double[][] unknowns) {
        return new SurfaceFunction(
                surface,
                nodes::asGiven,
                unknowns.length,
                SurfaceFunction.nodal(stencils, unknowns, surface.diameter()));
    }

    @Override
    public Points nodes() {
        return nodes.sites().points();
    }

    @Override
    public Space rival() {
        return new NodalSpace(surface, stencils.rival(), solver, new Detached(run));
    }

    @Override
    public Stiffness operator(Transport transport) {
        double uniform = transport.uniform().orElse(0);
        if (uniform > 0) {
            return new Stiffness(laplacian(), uniform, true, 0);
        }
        Csr[] d = derivatives(transport.isMatrix() ? 5 : 3);
        double[][] a = transport.diffusion(samples);
        double[][] v = transport.velocity(samples);
        double[][] factors = new double[d.length][];
        double[][] slope = divergence(transport.diffusion(nodes.sites()), d);
        int n = samples.count();
        factors[0] = a[0];
        for (int k = 0; k < 2; k++) {
            factors[1 + k] = slope[k];
            if (v.length > 0) {
                Vectors.add(-1, v[k], slope[k]);
            }
        }
        if (a.length > 1) {
            factors[0] = IntStream.range(0, n)
                    .mapToDouble(i -> (a[0][i] + a[2][i]) / 2)
                    .toArray();
            factors[3] = IntStream.range(0, n)
                    .mapToDouble(i -> (a[0][i] - a[2][i]) / 2)
                    .toArray();
            factors[4] = Vectors.times(2, a[1]);
        }
        int[] starts = d[0].starts();
        double[] entries = new double[starts[n]];
        for (int i = 0; i < n; i++) {
            for (int k = 0; k < (a.length > 1 ? 5 : 3); k++) {
                Vectors.add(factors[k][i], d[k].values(), entries, starts[i], starts[i + 1]);
            }
        }
        double speed = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < n && v.length > 0; i++) {
            speed = Math.max(speed, Math.sqrt(v[0][i] * v[0][i] + v[1][i] * v[1][i]));
            least = Math.min(least, factors[0][i] - (a.length > 1 ? Math.hypot(factors[3][i], a[1][i]) : 0));
        }
        double h = Math.sqrt(surface.roughArea() / size());
        boolean swept = speed * h > 2 * least;
        if (swept && !transport.evolves()) {
            run.warn(SWEPT);
        }
        return new Stiffness(
                new Csr(size(), starts, d[0].indices(), entries),
                1,
                false,
                swept && transport.evolves() ? 3 * speed / h : 0);
    }

    /** Of the diffusion, in the frames of the samples. A matrix is differentiated by its Cartesian entries. */
    private double[][] divergence(double[][] a, Csr[] d) {
        double[][] out = new double[2][samples.count()];
        if (a.length == 1) {
            boolean flat = Arrays.stream(a[0]).allMatch(value -> value == a[0][0]);
            return flat ? out : new double[][] {d[1].times(a[0], run), d[2].times(a[0], run)};
        }
        double[][][] frames =
                IntStream.range(0, size()).mapToObj(nodes.sites()::frame).toArray(double[][][]::new);
        for (int i = 0; i < samples.count(); i++) {
            double[][] own = samples.frame(i);
            for (int e = d[0].start(i); e < d[0].start(i + 1); e++) {
                int j = d[0].column(e);
                double[] g = Vectors.times(d[1].re(e), own[0]);
                Vectors.add(d[2].re(e), own[1], g);
                double east = Vectors.dot(g, frames[j][0]);
                double north = Vectors.dot(g, frames[j][1]);
                for (int k = 0; k < 2; k++) {
                    out[k][i] += (a[0][j] * east + a[1][j] * north) * Vectors.dot(frames[j][0], own[k])
                            + (a[1][j] * east + a[2][j] * north) * Vectors.dot(frames[j][1], own[k]);
                }
            }
        }
        return out;
    }

    /** A multiple of a sparse matrix, less a hyperviscosity that damps the growing modes of pure transport. */
    public final class Stiffness implements Operator {
        private final Csr matrix;
        private final double factor;
        private final boolean isLaplacian;
        private final double damping;
        private SurfaceCoarsening.@Nullable Levels levels;

        private Stiffness(Csr matrix, double factor, boolean isLaplacian, double damping) {
            this.matrix = matrix;
            this.factor = factor;
            this.isLaplacian = isLaplacian;
            this.damping = damping;
            if (damping > 0 && radius == 0) {
                radius = PowerMethod.spectralRadius(x -> laplacian().times(x, run), size(), 60);
            }
        }

        @Override
        public double[] apply(double[] c) {
            double[] y = Vectors.times(factor, matrix.times(c, run));
            if (damping > 0) {
                double[] rough = c;
                for (int k = 0; k < 4; k++) {
                    rough = Vectors.times(1 / radius, laplacian().times(rough, run));
                }
                Vectors.add(-damping, rough, y);
            }
            return y;
        }

        @Override
        public Optional<Csr> sparse(double[] shift) {
            return Optional.of(matrix(shift));
        }

        private Csr matrix(double[] shift) {
            Csr u = values;
            return Csr.build(
                    matrix.rows(),
                    size(),
                    () -> (i, out) -> {
                        if (u == null) {
                            out.add(i, shift[i % shift.length]);
                        } else {
                            out.add(shift[i % shift.length], u, i);
                        }
                        out.add(-factor, matrix, i);
                    },
                    run);
        }

        @Override
        public UnaryOperator<double[]> inverse(double[] shift, boolean robust) {
            if (robust || solver.isPresent()) {
                LinearSolver.Prepared prepared = solver.orElseGet(LinearSolvers.Direct::new)
                        .prepare(matrix(shift), nodes.sites().points(), false, run);
                return b -> prepared.solve(b, 1e-11);
            }
            if (levels == null) {
                levels = isLaplacian ? laplacianLevels() : hierarchy().levels(matrix);
            }
            UnaryOperator<double[]> cycle = levels.cycle(IntStream.range(0, size())
                    .mapToDouble(i -> Math.abs(shift[i % shift.length]) / factor)
                    .toArray());
            return b -> Vectors.times(1 / factor, cycle.apply(b));
        }
    }
}

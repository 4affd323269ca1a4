package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.field.Points;
import org.gridless.api.surface.SurfaceProblem;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.parallel.Lazy;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.gridless.numerics.surface.Locator;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFunction;
import org.gridless.numerics.surface.Triangulated;
import org.gridless.numerics.surface.Triangulation;

/**
 * Finite elements on a surface (Dziuk, 1988). A node that the boundary holds keeps its unknown, but its rows of the mass
 * and of the operator are zero, and the boundary's terms make them a constraint.
 */
public final class ElementSpace implements Space {
    /** The relative residual of a solve, which only preconditions or is refined further. */
    private static final double RESIDUAL = 1e-9;

    private final SurfaceProblem problem;
    private final Triangulated surface;
    private final Triangulation mesh;
    private final Rim rim;
    private final Optional<LinearSolver> chosen;
    private final LinearSolver solver;
    private final Run run;
    private final Points positions;
    private final ElementMatrices matrices;
    private final ElementMatrices.Quadrature quadrature;
    private final Csr sampling;
    private final Csr testing;
    private final Csr mass;
    private final double[] weights;
    private final Locator locator;
    private final Lazy<LinearSolver.Prepared> unmass = new Lazy<>(this::factorMass);

    public ElementSpace(
            SurfaceProblem problem, Triangulated surface, Triangulation given, Optional<LinearSolver> solver, Run run) {
        this.problem = problem;
        this.surface = surface;
        mesh = Rim.fitted(problem, given);
        this.run = run;
        chosen = solver;
        this.solver = solver.orElseGet(() -> new LinearSolvers.Direct().forSeries());
        rim = Rim.of(problem, mesh);
        positions = mesh.nodes().points();
        matrices = new ElementMatrices(mesh);
        quadrature = ElementMatrices.quadrature(mesh);
        sampling = matrices.sampling();
        testing = sampling.transposed();
        mass = matrices.mass(sample -> 1);
        weights = testing.times(quadrature.weights(), run);
        locator = new Locator(mesh);
    }

    /** For each connected piece of some triangles, the function that is 1 on it. */
    public static List<double[]> indicators(int[] pieces, IntStream wanted) {
        return wanted.mapToObj(piece -> Arrays.stream(pieces)
                        .mapToDouble(own -> own == piece ? 1 : 0)
                        .toArray())
                .toList();
    }

    @Override
    public int size() {
        return weights.length;
    }

    @Override
    public Oriented samples() {
        return quadrature.points();
    }

    @Override
    public double[] values(double[] c) {
        return sampling.times(c, run);
    }

    @Override
    public double[] test(double[] values) {
        return free(testing.times(Vectors.times(quadrature.weights(), values), run));
    }

    @Override
    public double[] mass(double[] c) {
        return free(mass.times(c, run));
    }

    /** The entry of a held node is taken as its value. */
    @Override
    public double[] unmass(double[] b) {
        return unmass.get().solve(b, 1e-13);
    }

    private LinearSolver.Prepared factorMass() {
        double[] ones = IntStream.range(0, size())
                .mapToDouble(i -> rim.held()[i] ? 1 : 0)
                .toArray();
        return new LinearSolvers.Direct()
                .prepare(matrices.combined(mass, 0, mass, ones, rim.held(), false), positions, !rim.holdsValues(), run);
    }

    private double[] free(double[] rows) {
        Arrays.setAll(rows, i -> rim.held()[i] ? 0 : rows[i]);
        return rows;
    }

    @Override
    public double[] fit(Function<Oriented, double[]> function) {
        return function.apply(mesh.nodes());
    }

    @Override
    public double[] weights() {
        return weights;
    }

    @Override
    public List<double[]> constants() {
        int[] pieces = mesh.pieces();
        return indicators(
                pieces, IntStream.rangeClosed(0, Arrays.stream(pieces).max().orElse(0)));
    }

    @Override
    public SurfaceFunction function(double[][] unknowns) {
        return new SurfaceFunction(surface, mesh.nodes()::points, unknowns.length, locator.sampler(unknowns));
    }

    /** The other degree on the same nodes, or on the same triangles. */
    @Override
    public Space rival() {
        return new ElementSpace(
                problem, surface, mesh.degree() == 1 ? mesh.quadratic() : mesh.split(), chosen, new Detached(run));
    }

    @Override
    public Optional<Rim> rim() {
        return Optional.of(rim);
    }

    @Override
    public double normalError() {
        return surface.isFaceted() ? 0.5 : 0.05;
    }

    @Override
    public Operator operator(Transport transport) {
        if (transport.uniform().isPresent()) {
            return new Stiffness(matrices.stiffness(transport.uniform().getAsDouble()), true);
        }
        double[][] a = transport.diffusion(samples());
        double[][] v = transport.velocity(samples());
        double spacing = Math.sqrt(mesh.meanSquareEdge()) / mesh.degree();
        if (v.length > 0
                && IntStream.range(0, v[0].length)
                        .anyMatch(q -> Math.hypot(v[0][q], v[1][q]) * spacing > a[0][q] + a[a.length - 1][q])) {
            run.warn(NodalSpace.SWEPT);
        }
        return new Stiffness(matrices.stiffness(samples(), a, v), v.length == 0);
    }

    private final class Stiffness implements Operator {
        private final Csr matrix;
        private final boolean symmetric;

        Stiffness(Csr matrix, boolean symmetric) {
            this.matrix = matrix;
            this.symmetric = symmetric;
        }

        @Override
        public double[] apply(double[] c) {
            return free(Vectors.times(-1, matrix.times(c, run)));
        }

        @Override
        public UnaryOperator<double[]> inverse(double[] shift, boolean robust) {
            return inverse(shift, new double[size()], robust);
        }

        /** The held values are known, and are moved to the right side, so that the matrix keeps its symmetry. */
        @Override
        public UnaryOperator<double[]> inverse(double[] shift, double[] diagonal, boolean robust) {
            Csr shifted = shift.length == 1 ? mass : matrices.mass(sample -> shift[sample]);
            double factor = shift.length == 1 ? shift[0] : 1;
            LinearSolver.Prepared prepared = solver.prepare(
                    matrices.combined(matrix, factor, shifted, diagonal, rim.held(), true), positions, symmetric, run);
            boolean holds = rim.holdsValues();
            return b -> {
                double[] right = b.clone();
                if (holds) {
                    double[] known = new double[b.length];
                    Arrays.setAll(known, i -> rim.held()[i] ? b[i] / diagonal[i] : 0);
                    Vectors.add(-1, free(matrix.times(known, run)), right);
                    Vectors.add(-factor, free(shifted.times(known, run)), right);
                }
                return prepared.solve(right, RESIDUAL);
            };
        }
    }

    @Override
    public boolean isWeak() {
        return true;
    }

    @Override
    public boolean hasCostlyMass() {
        return true;
    }
}

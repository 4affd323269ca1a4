package org.gridless.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridless.api.Choice;
import org.gridless.api.Complex;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Cells;
import org.gridless.api.discretization.DiscreteEquations;
import org.gridless.api.discretization.DiscreteForm;
import org.gridless.api.discretization.Discretization;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.LinearSystem;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.discretization.MatrixBuilder;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Rule;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.Pde;
import org.gridless.numerics.parallel.Detached;
import org.gridless.runtime.Gridless;
import org.gridless.spi.Geometry;
import org.gridless.spi.Part;
import org.gridless.spi.Plugin;
import org.gridless.spi.Solvers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The pieces of the engine, as a plugin's part receives them. */
class EngineServicesTest {
    private static final Domain DISK = Domain.disk(0, 0, 1);
    private static final Gridless GRIDLESS = Gridless.of(List.of(new Plugin() {
        @Override
        protected void configure() {
            add(Services.class, Received.class);
        }
    }));
    private static final Received ENGINE = (Received) GRIDLESS.part(Services.class, Choice.of("received"));
    private static final Run RUN = new Detached();
    private static final LinearSolver DIRECT = Problems.GRIDLESS.part(LinearSolver.class, Choice.of("direct"));
    private static final Integrator.Factory GAUSS =
            Problems.GRIDLESS.part(Integrator.Factory.class, Choice.of("gauss-legendre"));

    public interface Services {}

    @Part(name = "received", doc = "Holds what it is given.")
    public record Received(Geometry geometry, Solvers solvers) implements Services {}

    private record Plate(Field deflection, double estimate, List<String> warnings) implements Solution {}

    /** Δw = m and Δm = 64, with w = ∂w/∂n = 0 on the rim: w = (1 − r²)². Both conditions are on w, as in no weak form. */
    private static Field clampedPlate(Nodes nodes) {
        Discretization space = ENGINE.solvers.discretize(
                nodes,
                Problems.GRIDLESS.part(
                        Basis.Factory.class,
                        Choice.of("rbf")
                                .with("kernel", "quintic")
                                .with("degree", 4)
                                .with("neighbors", 35)),
                Problems.GRIDLESS.part(TestFunctional.Factory.class, Choice.of("collocation")),
                GAUSS.ofDegree(1));
        List<Matrix> slopes = Stream.of(Partial.X, Partial.Y, new Partial(2, 0, 0), new Partial(0, 2, 0))
                .map(partial -> space.sample(nodes.points(), partial))
                .toList();
        MatrixBuilder matrix = ENGINE.solvers.matrix();
        MatrixBuilder source = ENGINE.solvers.matrix();
        for (int node = 0; node < nodes.count(); node++) {
            Optional<double[]> normal = nodes.normal(node);
            matrix.add(2 * node, normal.isPresent() ? 2 * node : 2 * node + 1, -1);
            source.add(2 * node + 1, 0, normal.isPresent() ? 0 : 64);
            for (int a = 0; a < 2; a++) {
                Matrix rows = slopes.get(normal.isPresent() ? a : 2 + a);
                for (int e = rows.start(node); e < rows.start(node + 1); e++) {
                    if (normal.isPresent()) {
                        matrix.add(2 * node + 1, 2 * rows.column(e), normal.get()[a] * rows.re(e));
                    } else {
                        matrix.add(2 * node, 2 * rows.column(e), rows.re(e));
                        matrix.add(2 * node + 1, 2 * rows.column(e) + 1, rows.re(e));
                    }
                }
            }
        }
        int n = 2 * nodes.count();
        return space.field(ENGINE.solvers
                        .solve(new LinearSystem(matrix.build(n, n), source.build(n, 1)), nodes.points(), RUN)
                        .re(0))
                .component(0);
    }

    @Test
    void nodesWithNormalsAndAMatrixBuilderSolveAClampedPlate() {
        Plate plate = ENGINE.solvers.refine(
                DISK, 1e-3, EngineServicesTest::clampedPlate, (w, estimate) -> new Plate(w, estimate, List.of()), RUN);

        assertThat(plate.deflection.value(0.3, 0.4)).isCloseTo(0.5625, within(plate.estimate + 1e-9));
    }

    @Test
    void cellsNameANodeOutsideTheDomain() {
        Nodes nodes = Nodes.of(DISK, Points.ofRows(new double[] {0, 0}, new double[] {0.5, 0}, new double[] {3, 0}));

        assertThatThrownBy(() -> ENGINE.geometry.cells(nodes, RUN)).hasMessageContaining("(3, 0) is outside");
    }

    @Test
    void refinementStopsAtAFieldThatIsNotANumber() {
        assertThatThrownBy(() -> ENGINE.solvers.refine(
                        DISK,
                        1e-3,
                        nodes -> Field.of((x, y) -> Double.NaN),
                        (field, estimate) -> new Plate(field, estimate, List.of()),
                        RUN))
                .hasMessageContaining("not a number");
    }

    @Test
    void cellsAreInTheOrderOfTheNodesAndObeyTheDivergenceTheorem() {
        Nodes nodes = ENGINE.geometry.nodes(Domain.box(3, 5, 0, 1), NodeSet.halton(40), RUN);
        Cells cells = ENGINE.geometry.cells(nodes, RUN);
        Rule rule = new Rule(2);
        double total = 0;
        for (int node = 0; node < cells.count(); node++) {
            GAUSS.ofDegree(3).rule(cells.cell(node), rule);
            double area =
                    Arrays.stream(rule.weights(), 0, rule.points().count()).sum();
            double flux = 0;
            for (Cells.Face face : cells.faces(node)) {
                GAUSS.ofDegree(3).rule(face.region(), rule);
                for (int p = 0; p < rule.points().count(); p++) {
                    flux += rule.weights()[p] * face.normal()[0] * rule.points().axis(0)[p];
                }
                int own = node;
                face.neighbor()
                        .ifPresent(other -> assertThat(
                                        face.normal()[0] * (nodes.coordinate(other, 0) - nodes.coordinate(own, 0)))
                                .isGreaterThan(-1e-9));
            }
            assertThat(flux).isCloseTo(area, within(1e-7));
            total += area;
        }
        assertThat(total).isCloseTo(2, within(1e-9));
    }

    @Test
    void aComplexSystemIsSolvedWholeAndRefusedByARealSolver() {
        MatrixBuilder matrix = ENGINE.solvers.matrix();
        matrix.add(0, 0, 0, 2);
        matrix.add(1, 1, 1, 1);
        MatrixBuilder source = ENGINE.solvers.matrix();
        source.add(0, 0, 4);
        source.add(1, 0, 0, 2);
        Points positions = Points.of(new double[] {0, 1});

        assertThat(ENGINE.solvers.solve(new LinearSystem(matrix.build(2, 2), source.build(2, 1)), positions, RUN))
                .containsExactly(new Complex(0, -2), new Complex(1, 1));
        assertThatThrownBy(() -> DIRECT.prepare(matrix.build(2, 2), positions, false, RUN))
                .hasMessageContaining("complex");
    }

    private static DiscreteForm string(Pde.Builder started) {
        return ENGINE.solvers.equations(
                started.boundary(BoundaryCondition.value("0")).build(),
                NodeSet.count(40),
                Problems.GRIDLESS.part(Basis.Factory.class, Choice.of("reconstruction")),
                Problems.GRIDLESS.part(TestFunctional.Factory.class, Choice.of("galerkin")),
                GAUSS,
                RUN);
    }

    @ParameterizedTest
    @CsvSource({"0, esdirk4, 0.1353352832", "1, suzuki4, -0.4161468365"})
    void equationsAreFollowedInTime(String inertia, String stepper, double amplitude) {
        TimeSpan span = TimeSpan.of(0, 2).keeping(1);
        DiscreteForm rod = string(Pde.on(Domain.interval(0, Math.PI))
                .inertia(inertia)
                .initial("sin(x)")
                .time(span));
        int n = rod.start().length;
        List<Double> kept = new ArrayList<>();

        double[] last = ENGINE.solvers.evolve(
                rod,
                Arrays.copyOf(rod.start(), rod.mass(2).isPresent() ? 2 * n : n),
                span,
                Problems.GRIDLESS.part(TimeStepper.class, Choice.of(stepper)),
                DIRECT,
                1e-6,
                (state, time) -> kept.add(time),
                RUN);

        assertThat(rod.field(Arrays.copyOf(last, n)).value(Math.PI / 2)).isCloseTo(amplitude, within(1e-5));
        assertThat(kept).containsExactly(1.0);
    }

    @Test
    void eigenpairsNeedATrueLowerBound() {
        DiscreteForm rod = string(Pde.on(Domain.interval(0, Math.PI)));

        assertThat(ENGINE.solvers
                        .eigenpairs(rod, 2, 0, DIRECT, RUN)
                        .get(1)
                        .value()
                        .re())
                .isCloseTo(4, within(1e-5));
        assertThatThrownBy(() -> ENGINE.solvers.eigenpairs(rod, 2, 2, DIRECT, RUN))
                .hasMessageContaining("an eigenvalue at or below");
    }

    /** Only the three methods without a default are given. The equations are u² = 2 and uv = 1. */
    @Test
    void theLeastEquationsAreTakenAsNonlinearAndUnsymmetric() {
        DiscreteEquations equations = new DiscreteEquations() {
            @Override
            public Points positions() {
                return Points.of(new double[] {0, 1});
            }

            @Override
            public double[] residual(double time, double[] u) {
                return new double[] {u[0] * u[0] - 2, u[0] * u[1] - 1};
            }

            @Override
            public Matrix jacobian(double time, double[] u) {
                MatrixBuilder slopes = ENGINE.solvers.matrix();
                slopes.add(0, 0, 2 * u[0]);
                slopes.add(1, 0, u[1]);
                slopes.add(1, 1, u[0]);
                return slopes.build(2, 2);
            }
        };

        assertThat(ENGINE.solvers.steady(equations, new double[] {1, 1}, DIRECT, RUN))
                .containsExactly(new double[] {Math.sqrt(2), Math.sqrt(0.5)}, within(1e-9));
    }
}

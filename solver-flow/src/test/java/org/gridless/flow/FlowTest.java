package org.gridless.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gridless.api.flow.FlowCondition.pressure;
import static org.gridless.api.flow.FlowCondition.velocity;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridless.api.Choice;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Side;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.flow.Flow;
import org.gridless.api.flow.FlowSolution;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FlowTest {
    private static final Gridless GRIDLESS = Gridless.discover().withExecutor(Runnable::run);
    private static final Domain SQUARE = Domain.box(0, 1, 0, 1);

    private static Report solve(String keys) {
        return GRIDLESS.solve(ProblemFile.parse(keys, Path.of("flow.yaml")));
    }

    /** The exact solution of Kovasznay (1948), at a Reynolds number of 40. */
    @Test
    void errorsFallExponentiallyAndTheirEstimatesCoverThem() {
        double l = 20 - Math.sqrt(400 + 4 * Math.PI * Math.PI);
        double[][] points = {{0, 0.3}, {0.4, 1.5}, {-0.3, -0.1}};
        List<Integer> unknowns = new ArrayList<>();
        for (double tolerance : new double[] {1e-3, 1e-6}) {
            FlowSolution flow = GRIDLESS.solve(Flow.in(Domain.box(-0.5, 1, -0.5, 1.5))
                    .parameter("l", l)
                    .viscosity("1/40")
                    .density(1)
                    .boundary(velocity("1 - exp(l*x)*cos(2*pi*y)", "l/(2*pi)*exp(l*x)*sin(2*pi*y)"))
                    .mean(0.5 - (Math.exp(2 * l) - Math.exp(-l)) / (6 * l))
                    .watch(Points.ofRows(points))
                    .tolerance(tolerance)
                    .build());
            for (double[] at : points) {
                assertThat(Math.abs(flow.value(at) - 1 + Math.exp(l * at[0]) * Math.cos(2 * Math.PI * at[1])))
                        .isLessThan(flow.errors().values().value(at));
                assertThat(Math.abs(flow.pressure().value(at) - (1 - Math.exp(2 * l * at[0])) / 2))
                        .isLessThan(flow.errors().pressure().value(at));
                // The speed stays below 2.5, and the pressure below 1.
                assertThat(flow.errors().values().value(at)).isLessThan(2.5 * tolerance);
                assertThat(flow.errors().pressure().value(at)).isLessThan(tolerance);
            }
            assertThat(flow.warnings()).isEmpty();
            unknowns.add(flow.unknowns());
        }
        // A fixed degree of 5 would need 16 times as many for three more digits of the pressure.
        assertThat(unknowns.get(1)).isLessThan(6 * unknowns.get(0));
    }

    /** The drag 132.358 is that of Hulsen, Fattal and Kupferman (2005), and it must not depend on the units or on the level of the pressure. */
    @Test
    void theDragOfAConfinedCylinderHoldsInMicrometersUnderTheAtmosphere() {
        FlowSolution flow = (FlowSolution) solve("""
                problem: flow
                parameters: {h: 1e-5, pressure: 101325}
                domain: {difference: [{box: [[-15*h, 15*h], [-2*h, 2*h]]}, {ball: {center: [0, 0], radius: h}}]}
                viscosity: 1e-3
                boundary:
                  - {side: xmin, velocity: [1.5e-3*(1 - y^2/(4*h^2)), 0]}
                  - {side: xmax, pressure: pressure}
                  - {side: [ymin, ymax], velocity: [0, 0]}
                  - {velocity: [0, 0]}
                evaluate: {at: [[-10*h, 0]]}
                tolerance: 1e-3
                """).solution();

        assertThat(flow.errors().reactions().get(3).get(0)).isLessThan(3e-7);
        assertThat(flow.errors().pressure().value(-1e-4, 0)).isLessThan(1e-2);
        assertThat(flow.reactions().get(3).get(0))
                .isCloseTo(-132.358e-6, within(flow.errors().reactions().get(3).get(0)));
        assertThat(flow.reactions().stream().mapToDouble(force -> force.get(0)).sum())
                .isCloseTo(0, within(1e-10));
        assertThat(flow.flows().get(0)).isCloseTo(4e-8, within(1e-18));
        assertThat(flow.flows().get(1)).isCloseTo(-4e-8, within(1e-14));
    }

    /** By Boussinesq's series, a unit gradient drives 0.0351443 through a unit square, at 0.0736714 on its axis. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 100})
    void theEstimatesCoverTheErrorsInASymmetricDuct(double density) {
        FlowSolution flow = GRIDLESS.solve(Flow.in(Domain.box(0, 3, 0, 1, 0, 1))
                .viscosity("1")
                .density(density)
                .boundary(pressure("3").on(Side.XMIN), pressure("0").on(Side.XMAX))
                .watch(Points.ofRows(new double[] {1, 0.5, 0.5}))
                .build());

        assertThat(flow.value(1, 0.5, 0.5))
                .isCloseTo(0.0736714, within(flow.errors().values().value(1, 0.5, 0.5)));
        assertThat(flow.flows().get(0))
                .isCloseTo(0.0351443, within(flow.errors().flows().get(0)));
        assertThat(flow.errors().flows().get(0)).isLessThan(1e-2 * 0.0351443);
    }

    /** In a rigid rotation the pressure is density r²/2, which the polynomials hold; so only the rules could leave an error. */
    @Test
    void convectionIsIntegratedExactlyInCellsOfManyFacets() {
        String corners = IntStream.range(0, 160)
                .mapToObj(k -> "[cos(pi*" + k + "/80), sin(pi*" + k + "/80)]")
                .collect(Collectors.joining(", "));
        FlowSolution flow = (FlowSolution) solve("""
                problem: flow
                domain: {extrude: {base: {polygon: [%s]}, z: [0, 1]}}
                viscosity: 1
                density: 4
                boundary: [{velocity: [-y, x, 0]}]
                mean: 0
                method: {degree: 3}
                evaluate: {at: [[0.5, 0, 0.2]]}
                """.formatted(corners)).solution();

        assertThat(flow.pressure().value(0.5, 0, 0.2) - flow.pressure().value(0, 0, 0.7))
                .isCloseTo(0.5, within(1e-8));
    }

    /** Poiseuille's flow lies in both spaces, of which Trefftz's is the smaller. */
    @Test
    void itsBasisAndQuadratureCanBeReplaced() {
        Flow channel = Flow.in(SQUARE)
                .viscosity("1")
                .boundary(pressure("8").on(Side.XMIN), pressure("0").on(Side.XMAX))
                .build();

        FlowSolution flow = GRIDLESS.solve(
                channel,
                Choice.of("hp-galerkin").with("basis", "cell-polynomials").with("quadrature", "clenshaw-curtis"));

        assertThat(flow.value(0.3, 0.5)).isCloseTo(1, within(1e-9));
        assertThat(flow.unknowns()).isGreaterThan(GRIDLESS.solve(channel).unknowns());
    }

    @Test
    void twoLayersCarryOneShearStressThroughOpenEnds() {
        FlowSolution flow = GRIDLESS.solve(Flow.in(Domain.box(0, 2, -1, 1))
                .viscosity("where(y < 0, 1, 100)")
                .density(5)
                .boundary(
                        velocity("1.01", "0").on(Side.YMAX),
                        pressure("0").on(Side.XMIN),
                        pressure("0").on(Side.XMAX))
                .build());

        assertThat(flow.value(2, -0.5)).isCloseTo(0.5, within(1e-9));
        assertThat(flow.reactions().get(0).get(0)).isCloseTo(2, within(1e-8));
        assertThat(flow.reactions().get(2).get(1)).isCloseTo(2, within(1e-8));
    }

    /** Each layer is stretched at the rate 1, so the normal stress is continuous only if the pressure jumps by 2 Δviscosity. */
    @Test
    void thePressureJumpsWithTheViscosity() {
        FlowSolution flow = GRIDLESS.solve(Flow.in(Domain.box(0, 1, -1, 1))
                .viscosity("where(y < 0, 1, 4)")
                .boundary(velocity("0", "free").on(Side.XMIN), velocity("x", "-y"))
                .mean(0)
                .build());

        assertThat(flow.pressure().value(0.5, -0.01)).isCloseTo(3, within(1e-8));
        assertThat(flow.pressure().value(0.5, 0.01)).isCloseTo(-3, within(1e-8));
    }

    @Test
    void aFluidThatNothingDrivesIsNotRefined() {
        FlowSolution flow = GRIDLESS.solve(Flow.in(Domain.box(0, 4, 0, 1))
                .viscosity("1")
                .boundary(pressure("5").on(Side.XMAX))
                .build());

        assertThat(flow.unknowns()).isLessThan(1000);
        assertThat(flow.warnings()).isEmpty();
    }

    /** The corners of the lid are among the points. In the middle, u is -0.20519. */
    @Test
    void aJumpOfTheVelocityOnlyWarns() {
        Report cavity = solve(
                "{problem: flow, domain: {box: [[0, 1], [0, 1]]}, viscosity: 1, mean: 0, boundary: [{side: ymax, velocity: [1, 0]}], evaluate: {grid: [3, 3]}, tolerance: 1e-2}");

        assertThat(((Field) cavity.solution()).value(0.5, 0.5)).isCloseTo(-0.20519, within(2e-3));
        assertThat(cavity.warnings()).anyMatch(warning -> warning.contains("beside a corner or a jump"));
    }

    @Test
    void aFluidRestsUnderItsWeight() {
        FlowSolution flow = GRIDLESS.solve(Flow.in(SQUARE)
                .viscosity("1e-3")
                .density(1000)
                .force("0", "-9810")
                .boundary(velocity("0", "0").on(Side.YMIN), pressure("0").on(Side.YMAX))
                .build());

        assertThat(flow.value(0.5, 0.5)).isCloseTo(0, within(1e-6));
        assertThat(flow.reactions().get(0).get(1)).isCloseTo(9810, within(1e-6));
        assertThat(flow.warnings()).isEmpty();
    }

    /** No polynomial holds this pressure, so the velocity is never quite 0, and no tolerance relative to it can be met. */
    @Test
    void aStratifiedFluidRestsToo() {
        FlowSolution flow = GRIDLESS.solve(
                Flow.in(SQUARE).viscosity("1").force("0", "-exp(-y/4)").mean(0).build());

        assertThat(flow.value(0.3, 0.5)).isCloseTo(0, within(1e-11));
        assertThat(flow.pressure().value(0.3, 0) - flow.pressure().value(0.3, 1))
                .isCloseTo(4 - 4 * Math.exp(-0.25), within(1e-8));
        assertThat(flow.unknowns()).isLessThan(6000);
        assertThat(flow.warnings()).isEmpty();
    }

    /** The pressure grows as r^-0.46 toward the corners, so cells that chased it would have no end. */
    @Test
    void theCornersOfAJunctionAreNotChased() {
        FlowSolution flow = GRIDLESS.solve(Flow.in(Domain.union(Domain.box(-2, 2, 0, 1), Domain.box(-0.5, 0.5, 0, 3)))
                .viscosity("1")
                .boundary(
                        pressure("1").on(Side.YMAX),
                        pressure("0").on(Side.XMIN),
                        pressure("0").on(Side.XMAX))
                .tolerance(1e-2)
                .build());

        Points nodes = flow.nodes().points();
        assertThat(IntStream.range(0, nodes.count())
                        .mapToDouble(p -> flow.errors().pressure().value(nodes.point(p))))
                .allMatch(error -> error < 10);
        assertThat(flow.flows().get(1))
                .isCloseTo(flow.flows().get(2), within(1e-2 * flow.flows().get(0)));
        assertThat(flow.warnings()).singleElement().asString().contains("smallest cells");
    }

    @Test
    void aFlowThatIsStoppedOffersItsLastRound() {
        Flow.Builder lid = Flow.in(SQUARE)
                .viscosity("1")
                .boundary(velocity("1", "0").on(Side.YMAX))
                .mean(0);
        // With its classes loaded, the first round takes milliseconds.
        GRIDLESS.solve(lid.tolerance(0.5).build());
        Flow cavity = lid.tolerance(1e-12).build();

        assertThatThrownBy(() -> GRIDLESS.withTimeLimit(Duration.ofSeconds(1)).solve(cavity))
                .isInstanceOfSatisfying(NotSolvedException.class, stop -> {
                    assertThat(stop.shortage()).isEqualTo(NotSolvedException.Shortage.TIME);
                    assertThat(((FlowSolution) stop.best().orElseThrow()).value(0.5, 0.5))
                            .isCloseTo(-0.20519, within(0.05));
                });
    }

    /** Botella and Peyret (1998) give -0.3885691. From rest, Newton's method reaches this flow only in steps. */
    @Test
    void aCavityIsDrivenAtAReynoldsNumberOf1000() {
        FlowSolution flow = GRIDLESS.solve(
                Flow.in(SQUARE)
                        .viscosity("1")
                        .density(1000)
                        .boundary(velocity("1", "0").on(Side.YMAX))
                        .mean(0)
                        .watch(Points.ofRows(new double[] {0.5, 0.1719}))
                        .tolerance(0.1)
                        .build(),
                Choice.of("hp-galerkin").with("degree", 4));

        assertThat(flow.value(0.5, 0.1719))
                .isCloseTo(-0.3885691, within(flow.errors().values().value(0.5, 0.1719)));
    }

    /** With u = 6y(1 - y), T = x + y³ - y⁴/2 solves u T_x = ΔT + source for the source 6y(1 - y) - 6y + 6y² = 0. */
    @Test
    void itsSolutionCarriesHeat() {
        Report heat = solve("""
                problem: pde
                define:
                  a: {result: values.0, solve: &flow {problem: flow, domain: {box: [[0, 1], [0, 1]]}, viscosity: 1, boundary: [{side: xmin, pressure: 12}, {side: xmax, pressure: 0}]}}
                  b: {result: values.1, solve: *flow}
                domain: {box: [[0, 1], [0, 1]]}
                velocity: [a, b]
                boundary: [{value: x + y^3 - y^4/2}]
                evaluate: {at: [[0.5, 0.5]]}
                tolerance: 1e-3
                """);

        assertThat(((Field) heat.solution()).value(0.5, 0.5)).isCloseTo(0.59375, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            viscosity: 0, mean: 0                                                     | viscosity: must be positive
            viscosity: x - 0.5, mean: 0                                               | viscosity: is negative at
            viscosity: 1 + i, mean: 0                                                 | viscosity: must be real
            viscosity: 1 + pressure, mean: 0                                          | viscosity: unknown
            viscosity: 1, mean: 0, method: {basis: mls}                               | with its own basis
            viscosity: 1, density: -1                                                 | density: must be finite and not negative
            viscosity: 1, force: [1]                                                  | force: needs 2 components
            viscosity: 1, force: [sqrt(x - 2), 0], mean: 0                            | force.0: is not finite
            viscosity: 1, boundary: [{side: xmin}]                                    | needs a velocity or a pressure
            viscosity: 1, boundary: [{velocity: [0, 0, 0]}]                           | boundary.0.velocity: needs 2 components
            viscosity: 1, boundary: [{velocity: [0, log(x - 2)]}], mean: 0            | boundary.0.velocity.1: is not finite
            viscosity: 1, boundary: [{velocity: [0, 0], pressure: 0}]                 | cannot be given beside the whole velocity
            viscosity: 1, boundary: [{side: xmin, pressure: 0}], mean: 0              | mean: is only for
            """)
    void wrongInputIsRefusedByItsKey(String keys, String message) {
        assertThatThrownBy(() -> solve("{problem: flow, domain: {box: [[0, 1], [0, 1]]}, " + keys + "}"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("flow.yaml:1")
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            boundary: [{side: ymax, velocity: [1, 0]}]                                | Add mean: 0
            boundary: [{side: xmin, velocity: [2, 0]}], mean: 0                       | a net inflow of 2
            boundary: [{side: [ymin, ymax], velocity: [free, 0]}, {pressure: x}]      | a constant free in the x velocity
            """)
    void aFlowWithoutAUniqueSolutionIsRefused(String keys, String message) {
        assertThatThrownBy(() -> solve("{problem: flow, domain: {box: [[0, 1], [0, 1]]}, viscosity: 1, " + keys + "}"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining(message);
    }
}

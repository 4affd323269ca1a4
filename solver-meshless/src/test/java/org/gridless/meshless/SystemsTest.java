package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gridless.meshless.PdeFiles.SQUARE;
import static org.gridless.meshless.PdeFiles.number;
import static org.gridless.meshless.PdeFiles.solve;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.Side;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.api.pde.WeakForm;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Several fields, complex coefficients, waves, eigenvalues and flows. All references are closed forms. */
class SystemsTest {
    private static final String ROD = "domain: {interval: [0, 1]}, ";

    private static PdeSolution solution(String keys) {
        return (PdeSolution) solve(keys).solution();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                // A rotating wave of the complex Ginzburg-Landau equation, as two real fields.
                """
                domain: {interval: [0, 2]}, fields: [u, v], diffusion: [0.05, 0.05], time: {to: 1}, \
                define: {s: u^2 + v^2, R: sqrt(0.8), p: 2*x - 1.2*t}, reaction: [u - s*(u - 1.5*v), v - s*(v + 1.5*u)], \
                boundary: [{value: [R*cos(p), R*sin(p)]}], initial: [R*cos(2*x), R*sin(2*x)], exact: [R*cos(p), R*sin(p)]""",
                // One field takes a value where the other takes a flux.
                """
                domain: {box: [[0, 1], [0, 1]]}, fields: [a, b], reaction: [b, 0], source: [-x*y, 0], \
                boundary: [{side: xmax, value: [x - y, free], flux: [0, y]}, {value: [x - y, x*y]}], exact: [x - y, x*y]""",
                // A plane wave that leaves through an absorbing end.
                """
                domain: {interval: [0, 1]}, reaction: 400*u, boundary: [{side: xmin, value: 1}, {flux: 20*i*u}], \
                exact: exp(20*i*x)""",
                // A soliton of the cubic Schroedinger equation.
                """
                domain: {interval: [-15, 15]}, diffusion: i/2, reaction: i*abs(u)^2*u, initial: sech(x), time: {to: 1}, \
                exact: sech(x)*exp(i*t/2)""",
                // A kink of the sine-Gordon equation.
                """
                domain: {interval: [-20, 20]}, inertia: 1, reaction: -sin(u), define: {g: 1/sqrt(0.75)}, time: {to: 3}, \
                initial: {value: 4*atan(exp(g*x)), velocity: -g*sech(g*x)}, exact: 4*atan(exp(g*(x - t/2)))""",
                // A damped string.
                """
                domain: {interval: [0, pi]}, inertia: 1, capacity: 0.2, boundary: [{value: 0}], time: {to: 10}, \
                initial: {value: sin(x), velocity: -0.1*sin(x)}, exact: exp(-0.1*t)*cos(sqrt(0.99)*t)*sin(x)""",
                // The capacity slows the diffusion, and not the flow.
                """
                domain: {interval: [-6, 8]}, capacity: 4, velocity: 2, initial: exp(-x^2), time: {to: 1}, \
                boundary: [{value: 0}], exact: exp(-(x - 2*t)^2/(1 + t))/sqrt(1 + t)"""
            })
    void theErrorIsWithinTheToleranceAndTwiceTheEstimate(String keys) {
        Report report = solve(keys);

        assertThat(number(report, "error_max"))
                .isLessThan(2e-4)
                .isLessThan(2 * number(report, "error_estimate") + 1e-9);
        assertThat(report.warnings()).isEmpty();
    }

    @Test
    void aSystemConvergesAtTheOrderOfItsDegree() {
        IntToDoubleFunction error = side -> number(
                solve(SQUARE
                        + "fields: [a, b], diffusion: [1, 1 + i], reaction: [b, 0], define: {f: exp(x)*cos(y)}, source: [-f, 0],"
                        + " boundary: [{value: [f, f]}], exact: [f, f], method: {degree: 2}, nodes: {grid: [" + side
                        + ", " + side + "]}"),
                "error_rms");

        assertThat(error.applyAsDouble(9) / error.applyAsDouble(17)).isGreaterThan(6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"direct", "multigrid"})
    void aTemperatureKeepsItsDigitsBesideADensity(String solver) {
        PdeSolution inTime =
                solution(ROD + "fields: [n, T], reaction: [-n, -4*T^4/900^3], initial: [1e22, 900], time: {to: 2}");
        PdeSolution steady =
                solution(SQUARE + "fields: [n, T], source: [1e22, 0], nodes: {count: 500}, method: {solver: " + solver
                        + "}, boundary: [{value: [0, exp(x)*cos(y)]}]");

        assertThat(inTime.component(1).value(0.5)).isCloseTo(900 / Math.cbrt(25), withinPercentage(0.01));
        assertThat(steady.component(1).value(0.5, 0.5)).isCloseTo(Math.exp(0.5) * Math.cos(0.5), within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"initial: [1 + x, 1 + x, 0], time: {to: 1}", "boundary: [{value: [1, 1, 0]}]"})
    void aFieldThatIsZeroToRoundingMeetsTheTolerance(String keys) {
        PdeSolution u = solution(ROD + "fields: [a, b, w], reaction: [-a^2, -b*b*(0.1 + 0.2)/0.3, a - b], " + keys);

        assertThat(u.component(2).value(0.5)).isCloseTo(0, within(1e-12));
    }

    @Test
    void anUndampedWaveKeepsItsAmplitudeOverLongSteps() {
        // Sixty periods, of six steps each; the state a quarter period earlier gives the velocity.
        PdeSolution u = solution("domain: {interval: [0, pi]}, inertia: 1, boundary: [{value: 0}], initial: sin(x),"
                + " nodes: {count: 40}, time: {to: 120*pi, step: pi/4}, history: [119.5*pi, 120*pi]");

        double[] last = u.history().stream()
                .mapToDouble(state -> state.field().value(Math.PI / 2))
                .toArray();
        assertThat(Math.hypot(last[0], last[1])).isCloseTo(1, within(1e-3));
    }

    @Test
    void flowsBalanceTheSourcesToRounding() {
        PdeSolution u = solution(SQUARE + "diffusion: 1 + x, source: 3, reaction: -2*u, nodes: {count: 200},"
                + " boundary: [{side: xmin, value: y}, {side: ymax, flux: 5*(1 - u)}, {side: xmax, flux: 0.25}]");

        assertThat(u.flows().get(2).get(0).re()).isCloseTo(0.25, within(1e-12));
        assertThat(u.flows().stream().mapToDouble(entry -> entry.get(0).re()).sum())
                .isCloseTo(2 * u.integral() - 3, within(1e-9));
    }

    @Test
    void infiniteFlowsAreWarnedOf() {
        assertThat(solve(SQUARE + "boundary: [{side: xmin, value: 1}, {value: 0}], evaluate: {at: [[0.5, 0.5]]}")
                        .warnings())
                .singleElement()
                .asString()
                .contains("flows");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "domain: {box: [[0, pi], [0, pi]]} | 0 1 1 2 | 0 0 0 0",
                "domain: {interval: [0, pi]}, capacity: 2, reaction: 5*u, boundary: [{value: 0}] | -2 -0.5 2 | 0 0 0",
                "domain: {interval: [-8, 8]}, reaction: -2*i*x^2*u, boundary: [{value: 0}] | 1 3 5 | 1 3 5",
                "domain: {interval: [0, pi]}, fields: [u, v], reaction: [v, -u], boundary: [{value: [0, 0]}] | 1 1 4 4 | -1 1 -1 1"
            })
    void eigenvaluesAscendAndRepeat(String keys, String re, String im) {
        Function<String, double[]> numbers = text -> Arrays.stream(text.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        List<Complex> found =
                solution(keys + ", eigenvalues: " + numbers.apply(re).length).eigenvalues();

        assertThat(found.stream().mapToDouble(Complex::re).toArray()).containsExactly(numbers.apply(re), within(2e-4));
        assertThat(found.stream().mapToDouble(Complex::im).toArray()).containsExactly(numbers.apply(im), within(2e-4));
    }

    @Test
    void aModeHasUnitMass() {
        PdeSolution u = solution("domain: {interval: [0, pi]}, capacity: 2, boundary: [{value: 0}], eigenvalues: 2");

        assertThat(u.modes().get(0).value(Math.PI / 2)).isCloseTo(1 / Math.sqrt(Math.PI), within(1e-4));
    }

    /** Scherk's surface; its flux is not linear in the gradient. */
    @Test
    void aWeakFormMayBeAnyFunctionOfTheGradient() {
        WeakForm minimal = WeakForm.of("h").flux("h", "h_x/sqrt(1 + h_x^2 + h_y^2)", "h_y/sqrt(1 + h_x^2 + h_y^2)");
        PdeSolution h = PdeFiles.GRIDLESS.solve(Pde.of(Domain.box(-1, 1, -1, 1), minimal)
                .boundary(BoundaryCondition.value("log(cos(y)/cos(x))"))
                .nodes(NodeSet.count(400))
                .build());

        assertThat(h.value(0.7, 0.2)).isCloseTo(Math.log(Math.cos(0.2) / Math.cos(0.7)), within(2e-4));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "fields: [a, b], reaction: [a] | reaction: needs one entry for each field",
                "fields: [a, b], boundary: [{value: 1}] | boundary.0: needs one entry for each field",
                "fields: [a, x] | fields: needs 1 to 14 different names",
                "fields: [a, b], boundary: [{value: [0, free], flux: [1, 0]}] | must be 0, since the entry gives that field a value",
                "inertia: 1, velocity: 1, time: {to: 1} | velocity: acts through capacity",
                "inertia: 1, eigenvalues: 2 | capacity: is 0",
                "capacity: 1 + u, time: {to: 1} | capacity: may depend on the point alone",
                "capacity: x - 0.5, time: {to: 1} | capacity: the factor on a time derivative is negative",
                "capacity: 0, time: {to: 1} | there is no time derivative",
                "initial: {velocity: 1}, time: {to: 1} | is only for a field with inertia",
                "eigenvalues: 2, source: 1 | source: beside eigenvalues",
                "eigenvalues: 2, boundary: [{value: 1}] | boundary.0: beside eigenvalues",
                "eigenvalues: 2, reaction: u^2 | reaction: beside eigenvalues",
                "eigenvalues: 2, method: dmlpg5 | eigenvalues need direct-galerkin",
                "time: {to: 1}, method: {stepper: suzuki4} | cannot choose its steps"
            })
    void wrongInputIsRefusedByItsKey(String keys, String message) {
        assertThatThrownBy(() -> solve(ROD + keys))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aConservedSumHasNoUniqueSteadyState() {
        assertThatThrownBy(() -> solve(ROD + "fields: [a, b], reaction: [b - a, a - b]"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("no unique solution");
    }

    /** Its first trial step diverges. The values are those of Hairer and Wanner (1996). */
    @Test
    void robertsonsKineticsSurviveAFailedStep() {
        PdeSolution u = solution(ROD + """
                fields: [a, b, c], reaction: [-0.04*a + 1e4*b*c, 0.04*a - 1e4*b*c - 3e7*b^2, 3e7*b^2], \
                initial: [1, 0, 0], time: {to: 40}, tolerance: 1e-4, nodes: {count: 12}""");

        assertThat(u.component(0).value(0.5)).isCloseTo(0.715827, within(1e-4));
        assertThat(u.component(1).value(0.5)).isCloseTo(9.1855e-6, within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e3", "1e8", "1e20"})
    void theUnitOfAFieldChangesNeitherEigenvaluesNorModes(String unit) {
        PdeSolution u = solution(ROD + "fields: [a, b], reaction: [" + unit + "*b, a/" + unit
                + "], boundary: [{value: [0, 0]}], eigenvalues: 2, nodes: {count: 50}");

        assertThat(u.eigenvalues().get(0).re()).isCloseTo(Math.PI * Math.PI - 1, within(1e-4));
        assertThat(u.eigenvalues().get(1).re()).isCloseTo(Math.PI * Math.PI + 1, within(1e-4));
        assertThat(u.modes().get(0).component(0).value(0.5)).isCloseTo(Math.sqrt(2), within(1e-4));
    }

    @Test
    void aTractionTiesDownAPressure() {
        WeakForm form =
                WeakForm.of("u", "p").flux("u", "u_x - p").flux("p", "0.01*p_x").source("p", "-u_x");

        PdeSolution u = PdeFiles.GRIDLESS.solve(Pde.of(Domain.interval(0, 1), form)
                .boundary(BoundaryCondition.values("0", "free").on(Side.XMIN), BoundaryCondition.fluxes("-3", "0"))
                .nodes(NodeSet.count(20))
                .build());

        assertThat(u.component(1).value(0.5)).isCloseTo(3, within(1e-6));
    }
}

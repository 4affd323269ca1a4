package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gridless.api.pde.BoundaryCondition.values;
import static org.gridless.meshless.PdeFiles.solve;

import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Side;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.api.pde.WeakForm;
import org.gridless.runtime.Gridless;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Systems whose Jacobian or mass is singular, or nearly so. */
class HardSystemsTest {
    private static final Gridless GRIDLESS = Gridless.discover();
    private static final Domain UNIT = Domain.interval(0, 1);
    private static final String ROD = "domain: {interval: [0, 1]}, ";
    private static final double PI_SQUARED = Math.PI * Math.PI;

    private static PdeSolution solution(String keys) {
        return (PdeSolution) solve(ROD + keys).solution();
    }

    /** In the limit, u = 3/4 (1 − |x|^(4/3)). */
    @ParameterizedTest
    @ValueSource(strings = {"1e-6", "1e-12"})
    void newtonLeavesAStartWhereTheDiffusionAllButVanishes(String least) {
        WeakForm form =
                WeakForm.of("u").flux("u", "(" + least + " + u_x^2)*u_x").source("u", "1");

        PdeSolution u = GRIDLESS.solve(Pde.of(Domain.interval(-1, 1), form)
                .boundary(values("0"))
                .tolerance(1e-3)
                .build());

        assertThat(u.value(0)).isCloseTo(0.75, within(1e-3));
    }

    /** Poisson, Nernst and Planck; the references are from SciPy's solve_bvp. */
    @ParameterizedTest
    @CsvSource({"1, 0.361382", "2, 0.686681"})
    void newtonFindsADoubleLayerFromTheNeutralState(String volts, double potential) {
        WeakForm form = WeakForm.of("f", "p", "n")
                .flux("f", "0.01*f_x")
                .source("f", "(p - n)/2")
                .flux("p", "p_x + p*f_x")
                .flux("n", "n_x - n*f_x");

        PdeSolution solution = GRIDLESS.solve(Pde.of(UNIT, form)
                .guess("0", "1", "1")
                .boundary(values(volts, "free", "free").on(Side.XMIN), values("0", "1", "1"))
                .tolerance(1e-3)
                .build());

        assertThat(solution.component(0).value(0.1)).isCloseTo(potential, within(1e-3));
    }

    /** The sum of the fields feels no reaction, and their difference twice its rate. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 1e9})
    void theMeanFixesAConstantThatTwoFieldsShare(double unit) {
        String keys = "define: {k: " + unit + "}, fields: [a, b], reaction: [k*b - a, a/k - b], source: [cos(pi*x), 0]";

        assertThat(solution(keys + ", mean: 1").component(1).value(0) * unit)
                .isCloseTo(1 + (1 / PI_SQUARED - 1 / (PI_SQUARED + 2)) / 2, within(1e-5));
        assertThatThrownBy(() -> solution(keys)).hasMessageContaining("leave a constant free in a");
    }

    @Test
    void aConservedSumNeedsBalancedSources() {
        assertThatThrownBy(() ->
                        solution("fields: [a, b], reaction: [(1 + x)*b - a, a - (1 + x)*b], source: [0, 1], mean: 1"))
                .hasMessageContaining("out of balance");
    }

    @Test
    void aSlowLossLeavesNoConstantFree() {
        assertThat(solution("fields: [a, b], reaction: [b - a, a - 1.001*b], source: [1, 0]")
                        .component(1)
                        .value(0.5))
                .isCloseTo(1000, within(1e-2));
    }

    @Test
    void aVelocityRaisesTheEigenvaluesByAQuarterOfItsSquare() {
        assertThat(solution("velocity: [20], boundary: [{value: 0}], eigenvalues: 2")
                        .eigenvalues()
                        .get(1)
                        .re())
                .isCloseTo(100 + 4 * PI_SQUARED, withinPercentage(1e-2));
    }

    @Test
    void aFieldWithoutCapacityFollowsTheOthersInAMode() {
        assertThat(solution(
                                "fields: [f, s], capacity: [1, 0], reaction: [s, f], boundary: [{value: [0, 0]}], eigenvalues: 2")
                        .eigenvalues()
                        .get(0)
                        .re())
                .isCloseTo(PI_SQUARED - 1 / PI_SQUARED, withinPercentage(1e-2));
    }

    @Test
    void theSearchFollowsEigenvaluesThatAnUnsymmetricCouplingLowers() {
        PdeSolution modes = solution(
                "fields: [f, s], reaction: [s, 1e6*f], boundary: [{value: [0, 0]}], eigenvalues: 1, nodes: {count: 60}");

        assertThat(modes.eigenvalues().get(0).re()).isCloseTo(PI_SQUARED - 1e3, withinPercentage(1e-2));
        assertThat(modes.warnings()).singleElement().asString().contains("may be missed");
    }

    @Test
    void flowsBehindASharpFrontAreWarnedOf() {
        String bar = "inertia: 1, time: {to: 1.5}, tolerance: 1e-2, evaluate: {at: [[1]]}, "
                + "boundary: [{side: xmin, value: 0}, {flux: %s}]";

        assertThat(solution(bar.formatted("1")).warnings()).anyMatch(warning -> warning.contains("flows"));
        assertThat(solution(bar.formatted("t^3")).warnings()).isEmpty();
    }

    @Test
    void aFieldWithoutAnEquationIsNamed() {
        WeakForm form = WeakForm.of("p", "q").flux("p", "p_x").source("p", "1");

        assertThatThrownBy(() -> GRIDLESS.solve(
                        Pde.of(UNIT, form).boundary(values("0", "0")).build()))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("the equation of q has no diffusion");
    }
}

package org.gridless.phase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.gridless.api.Complex;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Partial;
import org.gridless.api.ode.Condition;
import org.gridless.api.ode.LinearOde;
import org.gridless.api.ode.OdeSolution;
import org.junit.jupiter.api.Test;

/** Searches of a range whose eigenvalues are close, or whose formulas are not analytic; and the solution that a range gives. */
class EigenvalueRangeTest {
    /** The equation y'' + c y = 0 with y(0) = y(π) = 0, which has a solution where c is the square of a whole number. */
    private static LinearOde.Builder string(String c) {
        return LinearOde.on(Domain.interval(0, Math.PI))
                .parameter("k", 1)
                .coefficients(c, "0", "1")
                .conditions(Condition.value(0, 0), Condition.value(Math.PI, 0));
    }

    private static void assertFinds(LinearOde.Builder problem, Complex... exact) {
        OdeSolution found = Problems.GRIDLESS.solve(problem.build());

        assertThat(found.eigenvalues()).hasSameSizeAs(exact);
        for (int k = 0; k < exact.length; k++) {
            assertThat(found.eigenvalues().get(k).minus(exact[k]).abs())
                    .isLessThan(1e-8)
                    .isLessThan(found.errorEstimate().orElseThrow() + 1e-14);
        }
    }

    @Test
    void twoCloseEigenvaluesAreParted() {
        assertFinds(
                string("1 + (k - 2)*(k - 2.0001)").eigenvaluesBetween("k", 1.5, 2.7),
                Complex.of(2),
                Complex.of(2.0001));
    }

    @Test
    void aRootOfANegativeNumberDoesNotStopTheSearch() {
        assertFinds(string("sqrt(k + t)^2 - t").eigenvaluesBetween("k", -1, 2), Complex.ONE);
    }

    @Test
    void aComplexEigenvalueIsFoundWhereNothingIsAnalytic() {
        assertFinds(
                string("conj(k) + i").eigenvaluesWithin("k", new Complex(0.5, 0.2), new Complex(2, 2)),
                new Complex(1, 1));
    }

    /** The order at which Bessel's J(10) vanishes, from its power series. The cut at the singular end moves with the order. */
    @Test
    void theEigenvalueMayBeTheExponentAtASingularEnd() {
        assertFinds(
                LinearOde.on(Domain.interval(0, 1))
                        .parameter("k", 1)
                        .coefficients("100*t^2 - k^2", "t", "t^2")
                        .conditions(Condition.regular(0), Condition.value(1, 0))
                        .eigenvaluesBetween("k", 0.3, 2)
                        .tolerance(1e-9),
                Complex.of(0.882982191624709));
    }

    @Test
    void asAFunctionARangeIsItsFirstMode() {
        OdeSolution range = Problems.GRIDLESS.solve(
                string("k").eigenvaluesBetween("k", 0.5, 5).build());
        double top = range.value(Math.PI / 2);

        assertThat(range.eigenvalue().orElseThrow().re()).isCloseTo(1, within(1e-12));
        assertThat(range.value(1) / top).isCloseTo(Math.sin(1), within(1e-12));
        assertThat(range.derivative(Partial.X).value(1) / top).isCloseTo(Math.cos(1), within(1e-12));
        assertThat(range.state(1).get(1).re() / top).isCloseTo(Math.cos(1), within(1e-12));
        assertThat(range.toString()).contains("eigenvalues");
        assertThatThrownBy(() -> range.fundamental(1)).hasMessageContaining("ask one of the modes");
        assertThatThrownBy(() -> range.withInitial(0, List.of(Complex.ONE, Complex.ZERO)))
                .hasMessageContaining("new solve");
        assertThatThrownBy(() -> range.withConditions(Condition.value(0, 1), Condition.value(1, 0)))
                .hasMessageContaining("new solve");
    }

    @Test
    void anEmptyRangeIsTheFunctionZero() {
        OdeSolution range = Problems.GRIDLESS.solve(
                string("k").eigenvaluesBetween("k", 2, 3).build());

        assertThat(range.eigenvalue()).isEmpty();
        assertThat(range.value(1)).isZero();
        assertThat(range.derivative(Partial.X).value(1)).isZero();
        assertThat(range.state(1)).containsExactly(Complex.ZERO, Complex.ZERO);
    }
}

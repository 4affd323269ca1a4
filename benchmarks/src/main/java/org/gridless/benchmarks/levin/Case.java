package org.gridless.benchmarks.levin;

import org.gridless.api.Choice;
import org.gridless.api.Complex;
import org.gridless.api.domain.Domain;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.numerics.special.Bessel;
import org.gridless.runtime.Gridless;
import org.jspecify.annotations.Nullable;

/** The integrals that are timed. Reference values are from closed forms or quadrature at 40 digits. */
enum Case {
    LINEAR("exp(iωx)/(1 + x²), ω = 100", line("1/(1 + x^2)", "100*x"), new Complex(-0.005149381603453491, 0.0)),
    STATIONARY_4(
            "exp(iω(x − 0.3)²), ω = 1e4",
            line("1", "1e4*(x - 0.3)^2"),
            new Complex(0.01244016567570786, 0.012495441373627186)),
    STATIONARY_6(
            "exp(iω(x − 0.3)²), ω = 1e6",
            line("1", "1e6*(x - 0.3)^2"),
            new Complex(0.001252672737686244, 0.001252450202892248)),
    STATIONARY_12(
            "the same, ω = 1e12",
            line("1", "1e12*(x - 0.3)^2"),
            new Complex(1.2533146288809088e-06, 1.2533135606179764e-06)),
    PLANE_WAVE(
            "2D: exp(x) cos(y) exp(iω(9y − 2x)), ω = 2^20",
            square("exp(x)*cos(y)", "2^20*(9*y - 2*x)"),
            new Complex(1.1556575554882192e-14, 1.1026356830376903e-14)),
    SADDLE_5(
            "2D: exp(x + y) exp(iω(x² − y²)), ω = 2^5",
            square("exp(x + y)", "2^5*(x^2 - y^2)"),
            new Complex(0.09411785181410148, 0.0)),
    SADDLE_20("the same, ω = 2^20", square("exp(x + y)", "2^20*(x^2 - y^2)"), new Complex(2.9938490508476774e-06, 0.0)),
    HIGH_ORDER(
            "2D: cos(xy)/(1 + x² + y²) exp(iω(x³ + y⁴)), ω = 2^20",
            square("cos(x*y)/(1 + x^2 + y^2)", "2^20*(x^3 + y^4)"),
            null),
    MANY_POINTS(
            "2D: 63 stationary points, ω = 2^5",
            square("1/(1 + x^2 + y^2)", "2^5*(sin(3*pi*x/2)^2 + sin(2*pi*y)^2)"),
            null),
    WAVY_100(
            "exp(1e6 i cos(nπx)) with 100 stationary points",
            line("1", "1e6*cos(50*pi*x)"),
            Complex.of(2 * Bessel.j(0, 1e6))),
    WAVY_1000("the same with 1000", line("1", "1e6*cos(500*pi*x)"), Complex.of(2 * Bessel.j(0, 1e6))),
    BANDED(
            "`levin-clenshaw-curtis`, 131072 points, ω = 100",
            line("x/(x^2 + 0.02)", "100*x"),
            new Complex(0.0, -0.01680755026056951));

    private final String title;

    @SuppressWarnings("ImmutableEnumChecker") // Problems and numbers are immutable, but carry no annotation.
    private final OscillatoryIntegral problem;

    @SuppressWarnings("ImmutableEnumChecker")
    private final @Nullable Complex exact;

    Case(String title, OscillatoryIntegral problem, @Nullable Complex exact) {
        this.title = title;
        this.problem = problem;
        this.exact = exact;
    }

    String title() {
        return title;
    }

    Integral solve(Gridless gridless) {
        return this == BANDED
                ? gridless.solve(problem, Choice.of("levin-clenshaw-curtis").with("points", 131072))
                : gridless.solve(problem);
    }

    /** The relative error of a value; NaN where no reference is known. */
    double error(Complex value) {
        return exact == null ? Double.NaN : value.minus(exact).abs() / exact.abs();
    }

    private static OscillatoryIntegral line(String amplitude, String phase) {
        return OscillatoryIntegral.over(Domain.interval(-1, 1))
                .amplitude(amplitude)
                .phase(phase)
                .build();
    }

    private static OscillatoryIntegral square(String amplitude, String phase) {
        return OscillatoryIntegral.over(Domain.box(-1, 1, -1, 1))
                .amplitude(amplitude)
                .phase(phase)
                .build();
    }
}

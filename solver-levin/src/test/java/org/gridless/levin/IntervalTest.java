package org.gridless.levin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gridless.levin.Solving.GRIDLESS;
import static org.gridless.levin.Solving.assertHonest;
import static org.gridless.levin.Solving.fresnel;
import static org.gridless.levin.Solving.line;
import static org.gridless.levin.Solving.number;

import java.util.SplittableRandom;
import org.gridless.api.Choice;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The default method on intervals, against closed forms. The bounds on estimates allow for eps times the phase. */
class IntervalTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # amplitude | phase | from | to | exact | bound on the estimate
            exp(x) | 0 | 0 | 1 | e - 1 | 1e-13
            exp(x) | 1e-9*x | 1 | 0 | -(exp(1 + 1e-9*i) - 1)/(1 + 1e-9*i) | 1e-13
            exp(x) | 1e9*x | 0 | 1 | (exp(1 + 1e9*i) - 1)/(1 + 1e9*i) | 1e-6
            1 | 1e6*cos(x) | 0 | 2*pi | 2*pi*besselj(0, 1e6) | 1e-8
            1 | 1e3*sin(x) - 1e3*x | -pi | pi | 2*pi*besselj(1000, 1000) | 1e-10
            1 | 1e6*sqrt(x) | 0 | 1 | 2*(exp(1e6*i)*(1 - 1e6*i) - 1)/1e12 | 1e-9
            1 | 1e4*log(x) | 0 | 1 | 1/(1 + 1e4*i) | 1e-10
            # jumps, kinks and narrow features
            sign(sin(100*x)) | 100*x | 0 | pi | 2*i | 1e-11
            floor(x) | 0 | 0 | 100 | 4950 | 1e-13
            where(abs(x - 0.3) < 1e-7, 1e7, 0) | 0 | 0 | 1 | 2 | 1e-8
            where((x - 0.3)^2 < 1e-12, 1e6, 1) | 0 | 0 | 1 | 3 - 2e-6 | 1e-9
            1 + exp(-1e10*(x - 0.37)^2) | 0 | 0 | 1 | 1 + sqrt(pi/1e10) | 1e-11
            x*exp(-x^2) | 0 | 0 | 1e6 | 0.5 | 1e-11
            exp(-1e15*x) | 0 | 0 | inf | 1e-15 | 1e-11
            exp(-(x - 1000)^2) | 3*x | -inf | inf | sqrt(pi)*exp(-2.25 + 3000*i) | 1e-10
            # singular places
            x^-0.99 | 0 | 0 | 1 | 100 | 1e-10
            log(x)^3*x^-0.8 | 0 | 0 | 1 | -3750 | 1e-10
            log(1 - x)^2/sqrt(1 - x) | 0 | 0 | 1 | 16 | 1e-10
            1/sqrt(1 - x^2) | 1e3*x | -1 | 1 | pi*besselj(0, 1e3) | 1e-8
            1/sqrt(x) + 1/sqrt(x + 1e-9) | 0 | 0 | 1 | 2 + 2*sqrt(1 + 1e-9) - 2*sqrt(1e-9) | 1e-11
            1/sqrt(abs(x^2 - 2)) | 0 | 0 | 2 | pi/2 + acosh(sqrt(2)) | 1e-10
            (1 - cos(x))/x^2 | 0 | -inf | inf | pi | 1e-10
            # infinite ends
            x^-0.5 | x | 0 | inf | sqrt(pi*i) | 1e-11
            x^-1.05 | 0 | 1 | inf | 20 | 1e-10
            1/(2*pi) | x^3/3 - 5*x | -inf | inf | airyai(-5) | 1e-10
            1 | (3 + 2*i)*x | 0 | inf | 1/(2 - 3*i) | 1e-11
            # oscillating factors
            sin(x)^2/x^2 | 0 | 0 | inf | pi/2 | 1e-11
            cos(1e6*x)^8 | 0 | 0 | pi | 35*pi/128 | 1e-12
            besselj(3, x)^2/x | 0 | 0 | inf | 1/6 | 1e-11
            besselj(0, 3*x)*sin(5*x) | 0 | 0 | inf | 0.25 | 1e-11
            besselj(200, x)/x | 0 | 0 | inf | 1/200 | 1e-11
            besselj(2, 1e6*x) | 0 | -inf | inf | 2e-6 | 1e-11
            bessely(0, 1e4*x)*exp(-x) | 0 | 0 | inf | -2/pi*asinh(1e-4)/sqrt(1 + 1e8) | 1e-7
            x*hankel1(0, 1e5*x) | 0 | 1 | 2 | (2*hankel1(1, 2e5) - hankel1(1, 1e5))/1e5 | 1e-9
            airyai(x) | 0 | -inf | inf | 1 | 1e-11
            airybi(x) + airyai(x) | 0 | -inf | 0 | 2/3 | 1e-11
            re(exp((1 + 1e5*i)*x)) | 0 | 0 | 1 | re((exp(1 + 1e5*i) - 1)/(1 + 1e5*i)) | 1e-8
            where(x < 1, sin(1e6*x), 0) | 0 | 0 | 2 | (1 - cos(1e6))/1e6 | 1e-7
            """)
    void matchesClosedFormsAtBoundedCost(
            String amplitude, String phase, String from, String to, String exact, double bound) {
        Integral integral = GRIDLESS.solve(line(amplitude, phase, from, to).build());

        assertHonest(integral, number(exact), bound);
        assertThat(integral.evaluations()).isLessThan(12_000);
    }

    /** The published acceptance test returns 1e-8 for 1.8e-4 here at omega = 1e8. */
    @ParameterizedTest
    @ValueSource(strings = {"1", "1e2", "1e4", "1e8", "1e12"})
    void findsAnOffCenterStationaryPointAtLogarithmicCost(String omega) {
        double rate = number(omega).re();
        Complex exact = number(fresnel(omega, "-1.3125", "0.6875"));
        OscillatoryIntegral.Builder builder = line("1", omega + "*(x - 0.3125)^2", "-1", "1");

        Integral byFormula = GRIDLESS.solve(builder.build());
        Integral byLambda = GRIDLESS.solve(
                builder.phase(x -> rate * (x - 0.3125) * (x - 0.3125)).build());

        assertHonest(byFormula, exact, 1e-8);
        assertHonest(byLambda, exact, 1e-7);
        assertThat(Math.max(byFormula.evaluations(), byLambda.evaluations()))
                .isLessThan(100 + 130 * (long) Math.log10(rate));
    }

    @Test
    void costWithoutStationaryPointsDoesNotDependOnFrequency() {
        long low =
                GRIDLESS.solve(line("1/(1 + x^2)", "1e3*x", "-1", "1").build()).evaluations();
        long high =
                GRIDLESS.solve(line("1/(1 + x^2)", "1e11*x", "-1", "1").build()).evaluations();

        assertThat(high).isEqualTo(low).isLessThan(200);
    }

    @Test
    void seesAStepOfThePhaseBetweenNodes() {
        Integral integral = GRIDLESS.solve(
                line("1", "0", "0", "1").phase(x -> 1e4 * x + (x < 0.3 ? 0 : 1)).build());

        assertHonest(integral, number("(exp(3e3*i) - 1 + exp(i)*(exp(1e4*i) - exp(3e3*i)))/(1e4*i)"), 1e-9);
    }

    @Test
    void lambdasMayBeSingularAtAnEndOrAtASample() {
        Integral end = GRIDLESS.solve(line("1", "100*x", "-1", "1")
                .amplitude(x -> 1 / Math.sqrt(1 - x * x))
                .build());
        Integral middle = GRIDLESS.solve(
                line("1", "0", "-1", "1").amplitude(x -> Math.log(Math.abs(x))).build());

        assertHonest(end, number("pi*besselj(0, 100)"), 1e-9);
        assertHonest(middle, Complex.of(-2), 1e-11);
    }

    @Test
    void estimatesCoverTheErrorOnRandomProblems() {
        SplittableRandom random = new SplittableRandom(2);
        for (int trial = 0; trial < 200; trial++) {
            // The amplitude is p' + i g' p for a known p, so the integral is p exp(ig) at the ends.
            double omega = Math.pow(10, random.nextDouble(-2, 8));
            double c = random.nextDouble(-1, 1);
            double b = random.nextDouble(-3, 3);
            int m = random.nextInt(1, 5);
            double tolerance = Math.pow(10, -random.nextInt(4, 14));
            String amplitude = "exp(b*x)*(b + i*omega*m*(x - c)^(m - 1))";
            OscillatoryIntegral problem = line(amplitude, "omega*(x - c)^m", "-1", "1")
                    .parameter("omega", omega)
                    .parameter("b", b)
                    .parameter("c", c)
                    .parameter("m", m)
                    .tolerance(tolerance)
                    .build();
            Complex exact = Complex.cis(omega * Math.pow(1 - c, m))
                    .times(Math.exp(b))
                    .minus(Complex.cis(omega * Math.pow(-1 - c, m)).times(Math.exp(-b)));

            Integral integral = GRIDLESS.solve(problem);

            assertThat(integral.value().minus(exact).abs())
                    .as("trial " + trial)
                    .isLessThanOrEqualTo(2 * integral.errorEstimate().orElseThrow());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1/(x - 0.3) | 1e9*x | 0 | 1 | diverges at x = 0.3
            tan(x) | x | 0 | 3 | diverges at x = 1.57
            1e-6/(1 - x) + 1 | 1e3*x | 0 | 1 | diverges at x = 1
            1/x + 1/sqrt(x) | 0 | 0 | 1 | diverges at x = 0
            1 + 1/x | x | 1 | inf | diverges towards inf
            1/(x*log(x)) | 0 | 2 | inf | too slowly to tell whether it converges
            1/(x*log(x)^2) | 0 | 2 | inf | too slowly to tell whether it converges
            x^-0.99*log(x)^4 | 0 | 0 | 1 | too slowly to tell whether it converges
            log(x)^3/x | 0 | 0 | 0.1 | diverges at x = 0
            x/(1 + x^6*sin(x)^2) | 0 | 0 | inf | peaks grow ever narrower
            besselj(0, x)*cos(x) | 0 | 0 | inf | diverges towards inf
            1 | 1e18*x | 0 | 1 | phase is too large for double precision
            """)
    void refusesWhatHasNoTrustworthyValue(String amplitude, String phase, String from, String to, String message) {
        assertThatThrownBy(() -> GRIDLESS.solve(line(amplitude, phase, from, to).build()))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesAPoleInsideALambda() {
        assertThatThrownBy(() -> GRIDLESS.solve(line("1", "100*x", "0", "1")
                        .amplitude(x -> 1 / (x * x - 0.1))
                        .build()))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("x = 0.3162");
    }

    @Test
    void namesTheFormulaThatIsUndefined() {
        assertThatThrownBy(() -> GRIDLESS.solve(line("1", "sqrt(x)", "-1", "1").build()))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("phase: is not a number");
    }

    @Test
    void warnsOfRoundingAndOfAnAmplitudeThatWasNeverSeen() {
        assertThat(GRIDLESS.solve(line("1", "1e9*x", "0", "0.1").build()).warnings())
                .singleElement()
                .asString()
                .contains("phase");
        assertThat(GRIDLESS.solve(line("1", "x", "0", "100")
                                .amplitude(x -> Math.exp(-1e6 * (x - 7) * (x - 7)))
                                .build())
                        .warnings())
                .singleElement()
                .asString()
                .contains("breakpoint");
    }

    @ParameterizedTest
    @CsvSource({"8, gauss-legendre", "21, clenshaw-curtis", "64, gauss-legendre"})
    void optionsChangeTheCostButNotTheAnswer(int points, String quadrature) {
        Choice method = Choice.defaults().with("points", points).with("quadrature", quadrature);

        assertHonest(
                GRIDLESS.solve(line("1", "1e5*x^2", "-1", "2").build(), method),
                number(fresnel("1e5", "-1", "2")),
                1e-9);
    }

    @Test
    void singularEndsFarFromTheOriginAreSummed() {
        Integral integral = Solving.file(
                "parameters: {L: 1009.8933352244185, c: -798297.4408319134, w: 2.611888412770669}, define: {s: (x - c)/L}, domain: {interval: [c - L, c + L]}, amplitude: 1/sqrt(abs(1 - s^2))/L, phase: w*s");

        assertHonest(integral, number("pi*besselj(0, 2.611888412770669)"), 1e-5);
    }

    /** The last amplitude has a wave that is too faint for any sample, and still adds 1e-5 of the value. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            exp(3*x) | -41 | 1 | -1 | (exp(-3 + 41*i) - exp(3 - 41*i))/(3 - 41*i)
            exp(x) | 1e3 | 2 | 5 | (exp(5 + 5e3*i) - exp(2 + 2e3*i))/(1 + 1e3*i)
            1 + 1e-13*cos(1e8*x) | 1e8 | 0 | 1 | (exp(1e8*i) - 1)/(1e8*i) + 5e-14
            """)
    void takesALinearPhase(String amplitude, String omega, String from, String to, String exact) {
        assertHonest(GRIDLESS.solve(line(amplitude, omega + "*x", from, to).build()), number(exact), 1e-7);
    }
}

package org.gridless.phase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.ode.Condition;
import org.gridless.api.ode.LinearOde;
import org.gridless.api.ode.OdeSolution;
import org.gridless.numerics.formula.Graph;
import org.gridless.runtime.Report;
import org.gridless.spi.output.Figure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinearOdeTest {
    private static final String UNIT = "domain: {interval: [0, 1]}; ";

    private static Report solve(String lines) {
        return Problems.solve(
                "linear-ode",
                (lines.contains("domain") ? "" : UNIT)
                        + lines
                        + (lines.contains("evaluate") ? "" : "; evaluate: {grid: [37]}"));
    }

    /**
     * Each row: the error allowed, the most panels, and a problem with its closed form. The bounds follow from rounding: ε times
     * the phase, or times its square at a double eigenvalue, and √ε at a singular point other than 0.
     */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        1e-14 | 1    | coefficients: [0, 0, 1]; source: 2; initial: [1, 1]; exact: 1 + t + t^2
        1e-13 | 4    | coefficients: [1, 0, 1]; initial: {at: 1, value: [sin(1), cos(1)]}; exact: sin(t)
        1e-8  | 12   | coefficients: [1e14/(1 + t)^4, 0, 1]; initial: [1, 1 + 1e7*i]; exact: (1 + t)*exp(1e7*i*t/(1 + t))
        1e-9  | 80   | coefficients: [-1e12*(t - 0.3), 0, 1]; conditions: [{at: 0.3, value: airyai(0)}, {at: 1}]; exact: airyai(1e4*(t - 0.3))
        1e-13 | 4    | coefficients: [1e24, 0, -1]; conditions: [{at: 0, value: 1}, {at: 1}]; evaluate: {at: [0, 1e-13, 1e-12, 1e-11, 0.5]}; exact: exp(-1e12*t)
        1e-11 | 90   | domain: {interval: [-1, 1]}; coefficients: [0, 2e10*t, 1]; conditions: [{at: -1, value: -1}, {at: 1, value: 1}]; evaluate: {at: [-0.5, -1e-5, 3e-6, 0.7]}; exact: erf(1e5*t)
        1e-12 | 8    | coefficients: [1e9, 1]; source: 1e9*cos(t) - sin(t); initial: [2]; exact: cos(t) + exp(-1e9*t)
        1e-12 | 8    | coefficients: [1e9, 1e9 + 1, 1]; source: 1e9*(cos(5*t) - 5*sin(5*t)) - 5*sin(5*t) - 25*cos(5*t); initial: [1, 0]; exact: cos(5*t)
        1e-12 | 8    | coefficients: [1e16, 0, 1]; source: (1e16 - 9)*cos(3*t); initial: [1, 0]; exact: cos(3*t)
        1e-12 | 8    | coefficients: [1e9, 1e9 + 1, 1]; initial: [1, -1]; exact: exp(-t)
        1e-9  | 4    | coefficients: [1e12, 0, 1]; source: {amplitude: 2e6*i, phase: 1e6*t}; initial: [0, 1]; exact: t*exp(1e6*i*t)
        1e-8  | 8    | coefficients: [1e16, 0, 2e8, 0, 1]; initial: [0, 1, 0, -3e8]; exact: t*cos(1e4*t)
        1e-9  | 4    | matrix: [[1e6*i, 1, 0], [0, 1e6*i, 0], [0, 0, -1e6*i]]; initial: [0, 1, 1]; exact: [t*exp(1e6*i*t), exp(1e6*i*t), exp(-1e6*i*t)]
        1e-9  | 90   | matrix: [[1e6*i*(t - 0.4), 0], [0, 0]]; initial: [1, 1]; exact: [exp(1e6*i*(t^2/2 - 0.4*t)), 1]
        1e-12 | 10   | domain: {interval: [0, 2*pi]}; coefficients: [3, 0, 1]; source: cos(t); conditions: [{at: [0, 2*pi], weights: [[1, 0], [-1, 0]]}, {at: [0, 2*pi], weights: [[0, 1], [0, -1]]}]; exact: cos(t)/2
        1e-12 | 4    | coefficients: [-1e4, 0, 1]; conditions: [{at: 1, value: exp(-100)}, {at: 1, weights: [0, 1], value: -100*exp(-100)}]; exact: exp(-100*t)
        1e-12 | 4    | domain: {interval: [0, 1e-9]}; coefficients: [0, 0, 1]; source: 1e18; conditions: [{at: 0}, {at: 1e-9}]; exact: 5e17*t*(t - 1e-9)
        1e-12 | 4    | coefficients: [0, 1]; source: {amplitude: 1, phase: where(t < 0.5, 0, pi)}; initial: [0]; exact: 0.5 - abs(t - 0.5)
        1e-9  | 130  | coefficients: [0, 1]; source: 1e7*exp(-(1e7*(t - 0.31))^2)/sqrt(pi); initial: [0]; exact: (1 + erf(1e7*(t - 0.31)))/2
        1e-12 | 200  | coefficients: [-1/sqrt(t), 1]; initial: [1]; exact: exp(2*sqrt(t))
        1e-5  | 200  | coefficients: [-1/sqrt(abs(t - 0.5)), 1]; initial: [1]; exact: exp(2*sign(t - 0.5)*sqrt(abs(t - 0.5)) + sqrt(2))
        1e-7  | 200  | coefficients: [-1e8*i*(1e3 + cos(t) - 1001)/1e3, 1]; initial: [1]; exact: exp(1e5*i*(sin(t) - t))
        1e-11 | 140  | coefficients: [1e4*t, 1, t]; conditions: [{at: 0, regular: true}, {at: 0, value: 1}]; exact: besselj(0, 100*t)
        1e-11 | 140  | coefficients: [t^2 - 1, t, t^2]; conditions: [{at: 0, regular: true}, {at: 0, weights: [0, 1], value: 0.5}]; exact: besselj(1, t)
        1e-11 | 140  | coefficients: [1/(4*t^2) + 9, 0, 1]; conditions: [{at: 0, regular: true}, {at: 1, value: besselj(0, 3)}]; exact: sqrt(t)*besselj(0, 3*t)
        1e-11 | 140  | domain: {interval: [-0.5, 1]}; coefficients: [12, -2*t, 1 - t^2]; conditions: [{at: 1, regular: true}, {at: 1, value: 1}]; exact: (5*t^3 - 3*t)/2
        1e-11 | 140  | matrix: [[0, 1/t], [-t, 0]]; conditions: [{at: 0, regular: true}, {at: 1, value: besselj(0, 1)}]; exact: [besselj(0, t), -t*besselj(1, t)]
        1e-11 | 400  | coefficients: [-1e4/t^2, 1/t, 1]; source: 4 - 1e4; conditions: [{at: 0, regular: true}, {at: 1, value: 1}]; exact: t^2
        """)
    void meetsClosedFormsAndKnowsItsError(double allowed, int panels, String problem) {
        Report report = solve(problem);

        double error = Problems.number(report, "error_max");
        assertThat(error).isLessThan(allowed);
        assertThat(Problems.number(report, "panels")).isLessThanOrEqualTo(panels);
        assertThat(Problems.number(report, "error_estimate")).isBetween(error / 3, 1000 * allowed);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        pole at t = 0.3  | coefficients: [-1/(t - 0.3), 1]; initial: [1]
        at t = 0.3       | coefficients: [1/(t - 0.3), 0, 1]; initial: [1, 0]
        at t = 0.3       | coefficients: [1e-6/(t - 0.3), 0, 1]; initial: [1, 0]
        at t = 0.3       | coefficients: [1e12 + 1/(t - 0.3), 0, 1]; initial: [1, 0]
        at t = 0.3       | coefficients: [1, 1, t - 0.3]; initial: [1, 0]
        at t = 0.3       | coefficients: [0, 1]; source: 1/(t - 0.3); initial: [1]
        at t = 0.0       | domain: {interval: [-1, 2]}; coefficients: [1/t, 0, 1]; initial: [1, 0]
        at t = 1.57      | domain: {interval: [0, 2]}; coefficients: [tan(t), 1]; initial: [1]
        regular          | coefficients: [1, 1/t, 1]; initial: [1, 0]
        regular          | coefficients: [1, 1/(1 - t), 1]; initial: [1, 0]
        not finite       | coefficients: [sqrt(0.5 - t), 1]; initial: [1]
        overflow         | coefficients: [-1e6, 0, 1]; initial: [1, 0]
        accuracy         | coefficients: [-2500*(1 + t), 0, 1]; initial: [airyai(2500^(1/3)), -50.2475]; tolerance: 1e-19
        accuracy         | coefficients: [-2500, 0, 1]; initial: [1, -50]
        unique           | coefficients: [pi^2, 0, 1]; conditions: [{at: 0}, {at: 1}]
        unique           | coefficients: [pi^2, 0, 1]; conditions: [{at: 0}, {at: 1, value: 1}]; evaluate: {at: [0, 1]}
        unique           | coefficients: [0, 0, 1]; conditions: [{at: 0, weights: [0, 1]}, {at: 1, weights: [0, 1]}]
        unique           | coefficients: [1, 0, 1]; conditions: [{at: 0, value: 1}, {at: 0, value: 2}]
        unique           | coefficients: [(1000*pi)^2, 0, 1]; source: 1; conditions: [{at: 0}, {at: 1}]
        unique           | coefficients: [-(3*pi)^4, 0, 0, 0, 1]; source: t; conditions: [{at: 0}, {at: 1}, {at: 0, weights: [0, 0, 1, 0]}, {at: 1, weights: [0, 0, 1, 0]}]
        vanishes faster  | coefficients: [5/t^2, 0, 1]; conditions: [{at: 0, regular: true}, {at: 1, value: 1}]
        accuracy         | coefficients: [t^2 - 1, t, t^2]; conditions: [{at: 0, regular: true}, {at: 0, value: 1}]
        max-panels       | coefficients: [1e12, 0, 1]; initial: [1, 0]; method: {name: chebyshev, max-panels: 50}
        eigenvalues meet | coefficients: [1e6*(t - 0.3), 0, 1]; initial: [1, 0]; method: cyclic-vector
        not cyclic       | matrix: [[100*i, 0], [0, -100*i]]; initial: [1, 1]; method: {name: cyclic-vector, vector: [1, 0]}
        do not respond   | parameters: {w: 3}; coefficients: [1, 0, 1]; conditions: [{at: 0}, {at: 1}]; eigenvalue: {parameter: w, near: 3}
        """)
    void saysWhyThereIsNoAnswer(String reason, String problem) {
        assertThatThrownBy(() -> solve(problem))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageMatching("(?s).*" + (reason.equals("accuracy") ? "(accuracy|tolerance)" : reason) + ".*");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        matrix.1             | matrix: [[0, 1], [1]]; initial: [1, 0]
        matrix               | matrix: [[1]]; coefficients: [1, 1]; initial: [1]
        matrix               | initial: [1]
        initial              | coefficients: [1, 1]
        initial              | coefficients: [1, 1]; initial: [1]; conditions: [{at: 0}]
        initial              | coefficients: [1, 1]; initial: [1, 0]
        conditions           | coefficients: [1, 0, 1]; conditions: [{at: 0}]
        conditions.0.at      | coefficients: [1, 1]; conditions: [{at: 2}]
        conditions.0.weights | coefficients: [1, 1]; conditions: [{at: 0, weights: [1, 0]}]
        conditions.0         | coefficients: [1, 0, 1]; conditions: [{at: 0.5, regular: true}, {at: 1}]
        coefficients         | coefficients: [1, 0]; initial: [1]
        source               | matrix: [[0, 1], [1, 0]]; source: t; initial: [1, 0]
        evaluate.at          | coefficients: [1, 1]; initial: [1]; evaluate: {at: [2]}
        domain               | domain: {interval: [0, inf]}; coefficients: [1, 1]; initial: [1]
        method               | coefficients: [i, 0, 1]; initial: [1, 0]; method: kummer
        method.points        | coefficients: [1, 1]; initial: [1]; method: {points: 3}
        eigenvalue.parameter | parameters: {w: 1}; coefficients: [w, 0, 1]; conditions: [{at: 0}, {at: 1}]; eigenvalue: {parameter: v}
        """)
    void namesTheKeyOfAMistake(String key, String problem) {
        assertThatThrownBy(() -> solve(problem))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(": " + key + ": ");
    }

    /** The clamped beam's roots of cos x cosh x = 1 are known to 16 digits; the rest are closed forms. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        3        | pi                | coefficients: [w^2, 0, 1]; conditions: [{at: 0}, {at: 1}]; exact: sin(pi*t)
        31415927 | 1e7*pi            | coefficients: [w^2, 0, 1]; conditions: [{at: 0}, {at: 1}]
        0.3      | 0                 | coefficients: [w, 0, 1]; conditions: [{at: 0, weights: [0, 1]}, {at: 1, weights: [0, 1]}]; exact: 1
        2.3      | 2.404825557695773 | coefficients: [w^2, 1/t, 1]; conditions: [{at: 0, regular: true}, {at: 1}]; exact: besselj(0, 2.404825557695773*t)
        4.6      | 4.730040744862704 | coefficients: [-w^4, 0, 0, 0, 1]; conditions: [{at: 0}, {at: 1}, {at: 0, weights: [0, 1, 0, 0]}, {at: 1, weights: [0, 1, 0, 0]}]
        3143     | 1000.5*pi         | coefficients: [-w^4, 0, 0, 0, 1]; conditions: [{at: 0}, {at: 1}, {at: 0, weights: [0, 1, 0, 0]}, {at: 1, weights: [0, 1, 0, 0]}]
        3 - i/2  | pi - i*log(3)/2   | coefficients: [w^2, 0, 1]; conditions: [{at: 0}, {at: 1, weights: [-2*i*w, 1]}]
        """)
    void findsTheEigenvalueNearAGuess(String guess, String expected, String problem) {
        Report report = solve("parameters: {w: 1}; eigenvalue: {parameter: w, near: " + guess + "}; " + problem);

        OdeSolution solution = (OdeSolution) report.solution();
        Complex truth = Graph.valueOf(Formula.of(expected), "");
        assertThat(solution.eigenvalue().orElseThrow().minus(truth).abs())
                .isLessThan(1e-12 * (1 + truth.abs()))
                .isLessThan(3 * solution.errorEstimate().orElseThrow() + Math.ulp(truth.abs()));
        if (problem.contains("exact")) {
            assertThat(Problems.number(report, "error_max")).isLessThan(1e-10);
        }
    }

    @Test
    void aFormulaIsBoundedInPlaceOfAScan() {
        OdeSolution solution = Problems.GRIDLESS.solve(LinearOde.on(Domain.interval(0, 1))
                .coefficients("1e6*(1e6*max(t - 0.37, 0))^40*exp(-1e6*max(t - 0.37, 0))/gamma(41)", "1")
                .initial(1)
                .tolerance(1e-8)
                .build());

        // The pulse has unit area.
        assertThat(solution.at(1).re()).isCloseTo(Math.exp(-1), within(1e-8));
        assertThat(solution.evaluations()).isLessThan(1024);
    }

    @Test
    void lambdasFindAPulseAndAJumpWithoutHints() {
        OdeSolution solution = Problems.GRIDLESS.solve(LinearOde.on(Domain.interval(0, 10))
                .coefficients(
                        t -> -Math.exp(-Math.pow((t - 7.3) / 0.005, 2)) / (0.005 * Math.sqrt(Math.PI))
                                - (t < 2.1 ? 0 : 0.1),
                        t -> 1)
                .initial(1)
                .build());

        assertThat(solution.at(10).re()).isCloseTo(Math.exp(1.79), within(1e-11));
        assertThat(solution.complex()).isFalse();
    }

    @Test
    void lambdasDoNotStepAcrossAPole() {
        LinearOde problem = LinearOde.on(Domain.interval(0, 1))
                .coefficients(t -> 1 / (t - 0.3), t -> 0, t -> 1)
                .initial(1, 0)
                .build();

        assertThatThrownBy(() -> Problems.GRIDLESS.solve(problem))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("t = 0.3");
    }

    @Test
    void aPhaseMayBeALambda() {
        OdeSolution solution = Problems.GRIDLESS.solve(LinearOde.on(Domain.interval(1, 2))
                .coefficients("0", "1")
                .source(new LinearOde.Source(
                        List.of(Formula.of("2e5*i*t")), Formula.of(Field.of((double t) -> 1e5 * t * t))))
                .initial(1, List.of(Complex.cis(1e5)))
                .build());

        assertThat(solution.at(2).minus(Complex.cis(4e5)).abs()).isLessThan(1e-7);
        assertThat(solution.panels()).isLessThan(10);
    }

    @Test
    void newConditionsNeedNoNewSamples() {
        AtomicInteger calls = new AtomicInteger();
        OdeSolution cosine = Problems.GRIDLESS.solve(LinearOde.on(Domain.interval(0, 1))
                .coefficients(t -> calls.incrementAndGet() > 0 ? 1e6 : 0, t -> 0, t -> 1)
                .initial(1, 0)
                .build());
        int before = calls.get();

        assertThat(cosine.withInitial(0.4, List.of(Complex.ZERO, Complex.of(1e3)))
                        .at(0.1)
                        .re())
                .isCloseTo(Math.sin(-300), within(1e-12));
        assertThat(cosine.withConditions(Condition.value(0, 0), Condition.value(0.7, Math.sin(700)))
                        .at(1)
                        .re())
                .isCloseTo(Math.sin(1000), within(1e-11));
        assertThat(cosine.fundamental(0.5).get(1).get(0).re()).isCloseTo(-1e3 * Math.sin(500), within(1e-9));
        assertThat(calls.get()).isEqualTo(before);
        assertThatThrownBy(() -> cosine.at(1.1)).hasMessageContaining("outside");
    }

    @Test
    void aFastOscillationIsDrawnAsItsEnvelope() {
        Figure.Series series = ((Figure.Curves) solve("coefficients: [1e14, 0, 1]; initial: [1, 0]")
                        .figure()
                        .get()
                        .orElseThrow())
                .series()
                .get(0);

        assertThat(Arrays.stream(series.high()).min().orElseThrow()).isGreaterThan(0.98);
        assertThat(Arrays.stream(series.low()).max().orElseThrow()).isLessThan(-0.98);
    }

    /** Seeded systems Q(t) diag(λ) Qᵀ + Q'Qᵀ, with Q a reflection; eigenvalues cross and repeat. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void randomSystemsMeetTheirFundamentalMatrix(int seed) {
        Random random = new Random(seed);
        int n = 2 + seed % 4;
        double omega = Math.pow(10, 1 + seed % 6);
        double[][] rates = new double[n][];
        Arrays.setAll(rates, j -> new double[] {random.nextInt(5) - 2, random.nextInt(5) - 2, random.nextDouble()});
        double[] spin = random.doubles(n, -1, 1).toArray();
        DoubleFunction<double[]> normal =
                t -> IntStream.range(0, n).mapToDouble(j -> 1 + spin[j] * t / 2).toArray();
        List<List<Formula>> matrix = IntStream.range(0, n)
                .mapToObj(i -> IntStream.range(0, n)
                        .mapToObj(j -> Formula.of(Field.ofComplex(t -> {
                            double[] v = normal.apply(t);
                            double squared = Arrays.stream(v).map(x -> x * x).sum();
                            Complex sum = Complex.of((spin[i] * v[j] - v[i] * spin[j]) / squared);
                            for (int l = 0; l < n; l++) {
                                sum = sum.plus(new Complex(rates[l][2], omega * (rates[l][0] + rates[l][1] * t))
                                        .times(reflection(v, i, l) * reflection(v, j, l)));
                            }
                            return sum;
                        })))
                        .toList())
                .toList();
        DoubleFunction<List<Complex>> exact = t -> IntStream.range(0, n)
                .mapToObj(i -> IntStream.range(0, n)
                        .mapToObj(l -> Complex.cis(omega * (rates[l][0] + rates[l][1] * t / 2) * t)
                                .times(Math.exp(rates[l][2] * t) * reflection(normal.apply(t), i, l)))
                        .reduce(Complex.ZERO, Complex::plus))
                .toList();

        OdeSolution solution = Problems.GRIDLESS.solve(LinearOde.on(Domain.interval(-1, 1))
                .matrix(matrix)
                .initial(0, exact.apply(0))
                .build());

        for (double t : new double[] {-1, -0.37, 0.81, 1}) {
            for (int i = 0; i < n; i++) {
                assertThat(solution.state(t).get(i).minus(exact.apply(t).get(i)).abs())
                        .isLessThan(2 * solution.errorEstimate().orElseThrow());
            }
        }
        assertThat(solution.errorEstimate().orElseThrow()).isLessThan(1e-10 + 1e-12 * omega);
        assertThat(solution.panels()).isLessThan(200);
    }

    private static double reflection(double[] v, int i, int j) {
        return (i == j ? 1 : 0)
                - 2 * v[i] * v[j] / Arrays.stream(v).map(x -> x * x).sum();
    }

    /** One ulp of t is worth many of the phase here; the estimate must cover what that costs. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            domain: {interval: [700, 701]}; define: {s: t - 700}; coefficients: [-2e4*i, 1]; source: {amplitude: 4e4*i*s - 2e4*i, phase: 2e4*s^2}; initial: [1]; exact: exp(2e4*i*s^2)
            domain: {interval: [1283, 1284]}; define: {s: t - 1283 - 0.3}; coefficients: ["where(s < 0, 1e12, 25e12)", 0, 1]; initial: [sin(-3e5), 1e6*cos(3e5)]; exact: where(s < 0, sin(1e6*s), sin(5e6*s)/5)
            """)
    void farFromTheOriginTheEstimateHolds(String lines) {
        Report report = solve(lines);

        assertThat(Problems.number(report, "error_max"))
                .isLessThan(3 * Problems.number(report, "error_estimate"))
                .isLessThan(1e-6);
    }

    /** Euler's equation, on collocated panels at the low frequency and on decoupled ones at the high. */
    @ParameterizedTest
    @CsvSource({"3, 2, 1e-6", "7, 20, 1e-6", "50, 20, 1e-3", "50, 20, 1e-9"})
    void theEstimateCountsWhatIterationsLeaveAtALooseTolerance(int k, int end, String tolerance) {
        Report report = Problems.solve(
                "linear-ode",
                "domain: {interval: [1, " + end + "]}; parameters: {k: " + k + "}; coefficients: [k^2, t, t^2];"
                        + "initial: [0, k]; exact: sin(k*log(t)); tolerance: " + tolerance);

        assertThat(Problems.number(report, "error_max")).isLessThan(Problems.number(report, "error_estimate"));
    }
}

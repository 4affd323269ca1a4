package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.field.Partial;
import org.gridless.api.ode.LinearOde;
import org.gridless.api.ode.Spectrum;
import org.gridless.api.ode.SturmLiouville;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.Pde;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.gridless.runtime.Sweep;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables and solutions as the inputs of other kinds. Every answer is known in closed form. */
class PipelinesTest {
    private static final Gridless GRIDLESS = Gridless.discover();
    private static final String LINE = "domain: {interval: [0, 1]}";
    private static final String INTEGRAL = "problem: oscillatory-integral; " + LINE + "; ";

    @TempDir
    static Path folder;

    @BeforeAll
    static void writeInputs() throws IOException {
        Random random = new Random(1);
        table("exp.csv", 300, Math::exp);
        table("noisy.csv", 400, x -> Math.exp(x) + 1e-3 * random.nextGaussian());
        table("peak.csv", 5000, x -> Math.exp(-Math.pow((x - 0.613) / 1e-3, 2)));
        write("sine.yaml", "problem: linear-ode; domain: {interval: [0, 2]}; coefficients: [1, 0, 1]; initial: [0, 1]");
        write("growth.yaml", "problem: integral-equation; " + LINE + "; source: 1; terms: [{to: x}]");
        write(
                "plate.yaml",
                "problem: pde; domain: {box: [[0, 1], [0, 1]]}; boundary: [{value: x*y}]; nodes: {count: 100}");
        write("well.yaml", "problem: sturm-liouville; domain: {interval: [-inf, inf]}; q: x^2; eigenvalues: 3");
        write("scaled.yaml", INTEGRAL + "define: {k: {data: exp.csv}}; amplitude: a*k");
        write("wave.yaml", "problem: integral-equation; " + LINE + "; source: 1; terms: [{phase: 50*(x + xi)}]");
        write(
                "bar.yaml",
                "problem: elasticity; domain: {box: [[0, 1], [0, 1]]}; plane: stress; material: {young: 1, poisson: 0}; boundary: [{displacement: [x, 0]}]; nodes: {count: 100}");
        write("loop.yaml", INTEGRAL + "parameters: {b: {solve: loop.yaml}}");
    }

    private static void table(String name, int rows, DoubleUnaryOperator function) throws IOException {
        Files.write(
                folder.resolve(name),
                IntStream.range(0, rows)
                        .mapToDouble(k -> k / (rows - 1.0))
                        .mapToObj(x -> x + "," + function.applyAsDouble(x))
                        .toList());
    }

    private static Path write(String name, String keys) throws IOException {
        return Files.writeString(folder.resolve(name), keys.replace("; ", "\n"));
    }

    private static Report solve(String keys) {
        return GRIDLESS.solve(ProblemFile.parse(keys.replace("; ", "\n"), folder.resolve("top.yaml")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
 {data: exp.csv}                            | f                  | 1.718281828459045  | 1e-13
 {data: exp.csv, result: derivatives.x}     | f                  | 1.718281828459045  | 1e-11
 {data: exp.csv}                            | where(x < 0.5, f(2*x), 0) | 0.8591409142295225 | 1e-13
 {data: peak.csv}                           | f                  | 0.001772453850905516 | 1e-9
 {solve: sine.yaml, result: derivatives.t}  | f                  | 0.8414709848078965 | 1e-13
 {solve: growth.yaml}                       | f                  | 1.718281828459045  | 1e-13
 {solve: plate.yaml}                        | f(x, x)            | 0.3333333333333333 | 1e-8
 {solve: plate.yaml, result: derivatives.y} | f(x, 0.5)          | 0.5                | 1e-8
 {solve: well.yaml, result: values.0}       | f^2                | 0.4213503964748574 | 1e-11
 {solve: well.yaml, result: eigenvalues.2}  | f                  | 5                  | 1e-11
 {solve: {problem: radial-scattering, domain: {ball: {center: [0, 0], radius: 1}}, wavenumber: 1, potential: 0}} | re(f(x, 0)) | 0.8414709848078965 | 1e-13
 """)
    void aDefinitionIsAFunctionLikeAnyOther(String definition, String amplitude, double exact, double allowed) {
        Report report = solve(INTEGRAL + "define: {f: " + definition + "}; amplitude: " + amplitude);

        assertThat(((Integral) report.solution()).value().re()).isCloseTo(exact, within(allowed));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
 linear-ode        | coefficients: [0, 1]; source: k; initial: [1]; exact: exp(t)
 integral-equation | source: k - (e^2 - 1)/20; terms: [{kernel: k(xi)/10}]; exact: exp(x)
 pde               | source: -k; boundary: [{value: exp(x)}]; exact: exp(x)
 """)
    void aNoisyTableLimitsTheAccuracyAndSaysSo(String kind, String keys) {
        Report report = solve(
                "problem: " + kind + "; " + LINE + "; define: {k: {data: noisy.csv}}; evaluate: {grid: [5]}; " + keys);

        // Five times the noise.
        assertThat((Double) report.results().entries().get("error_max")).isLessThan(5e-3);
        assertThat(report.warnings()).anyMatch(warning -> warning.startsWith("define.k: is itself uncertain"));
    }

    @Test
    void aNoisyAmplitudeCostsAFewPanelsAKnot() {
        Integral integral = (Integral) solve(INTEGRAL + "define: {k: {data: noisy.csv}}; amplitude: k; phase: 1e4*x")
                .solution();

        assertThat(integral.evaluations()).isLessThan(400 * 100);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
 parameters: {a: {solve: loop.yaml}}                       | cycle
 define: {f: {data: exp.csv}}; amplitude: f(2*x)           | define.f: .* is outside the table
 define: {f: {solve: sine.yaml}}; amplitude: f(3*x)        | define.f: .* is outside
 define: {f: {solve: wave.yaml}}; amplitude: f(2*x)        | define.f: .* is outside
 define: {f: {solve: bar.yaml, result: von_mises}}; amplitude: f(2*x, 0.5) | define.f: .* is outside
 define: {f: {solve: plate.yaml}}; amplitude: f(x, 2)      | define.f: .* is outside
 define: {f: {solve: plate.yaml}}; amplitude: f            | f is a function of 2 variables
 define: {f: {solve: well.yaml}}                           | has 3 components
 define: {f: {solve: well.yaml, result: eigenvalue}}       | eigenvalues
 define: {f: {solve: absent.yaml}}                         | no such file
 parameters: {b: {solve: scaled.yaml}}                     | scaled.yaml:4: amplitude: unknown name
 """)
    void aMistakeIsNamed(String keys, String message) {
        assertThatThrownBy(() -> solve(INTEGRAL + keys))
                .isInstanceOf(InputException.class)
                .hasMessageFindingMatch(message);
    }

    @Test
    void aSweepSeesOuterParametersAndTheFilesOfInnerProblems() throws IOException {
        Path own = Files.createDirectory(folder.resolve("inner"));
        Files.writeString(own.resolve("k.csv"), "0,1\n1,2\n2,3\n");
        write("inner/p.yaml", INTEGRAL + "define: {k: {data: k.csv}}; amplitude: a*k");
        Sweep sweep = Sweep.of(ProblemFile.read(
                        write("outer.yaml", INTEGRAL + "parameters: {a: 1, b: {solve: inner/p.yaml}}; amplitude: b")))
                .over("a", "2", "4");
        List<Double> values = new ArrayList<>();
        GRIDLESS.sweep(
                sweep, row -> values.add(((Complex) row.results().entries().get("value")).re()));
        GRIDLESS.sweep(sweep, folder.resolve("table.csv"));
        Files.writeString(own.resolve("k.csv"), "0,1\n1,2\n2,4\n");

        assertThat(values.get(0)).isCloseTo(3, within(1e-12));
        assertThat(values.get(1)).isCloseTo(6, within(1e-12));
        assertThatThrownBy(() -> GRIDLESS.sweep(sweep, folder.resolve("table.csv")))
                .isInstanceOf(InputException.class);
    }

    @Test
    void inJavaEachSolutionFeedsTheNext() {
        Interval line = Domain.interval(0, 1);
        Spectrum string = GRIDLESS.solve(SturmLiouville.on(line).build());
        Field cooled = GRIDLESS.solve(Pde.on(line)
                .initial(string.eigenfunction(0))
                .boundary(BoundaryCondition.value("0"))
                .time(TimeSpan.of(0, 0.1))
                .build());
        Field again = GRIDLESS.solve(LinearOde.on(line)
                .coefficients("0", "1")
                .source(cooled.derivative(Partial.X))
                .initial(0)
                .build());
        Integral area =
                GRIDLESS.solve(OscillatoryIntegral.over(line).amplitude(again).build());

        // The default tolerance of a PDE.
        assertThat(area.value().re())
                .isCloseTo(Math.sqrt(8) / Math.PI * Math.exp(-0.1 * Math.PI * Math.PI), within(1e-4));
    }

    @Test
    void theSeamsOfASolutionOnASurfaceAreNotRefined() {
        Integral integral = (Integral) solve(
                        INTEGRAL
                                + "amplitude: v(sin(x), 0, cos(x)); define: {v: {solve: {problem: interpolation, domain: sphere, function: exp(z), nodes: {count: 100}}}}")
                .solution();

        // The integral of exp(cos x), to the accuracy of 100 nodes.
        assertThat(integral.value().re()).isCloseTo(2.341574841713053, within(1e-2));
        assertThat(integral.evaluations()).isLessThan(2000);
    }
}

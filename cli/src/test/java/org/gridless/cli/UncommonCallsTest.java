package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.ComplexPath;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.Side;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.elasticity.ElasticCondition;
import org.gridless.api.elasticity.Material;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.api.integral.IntegralTerm;
import org.gridless.api.ode.LinearOde;
import org.gridless.api.ode.OdeSolution;
import org.gridless.api.ode.Spectrum;
import org.gridless.api.ode.SturmLiouville;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatorSystem;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.api.surface.SurfaceIntegral;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.gridless.runtime.Sensitivity;
import org.gridless.spi.Results;
import org.gridless.spi.output.Values;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The overloads and accessors of the API that the tutorials do not use, and integrals that need other families. */
class UncommonCallsTest {
    private static final Gridless GRIDLESS = Gridless.discover();
    private static final Interval UNIT = Domain.interval(0, 1);

    @TempDir
    Path folder;

    private Complex integral(String keys) {
        return ((Integral) GRIDLESS.solve(ProblemFile.parse(
                                "{problem: oscillatory-integral, " + keys + "}", folder.resolve("p.yaml")))
                        .solution())
                .value();
    }

    /** The table is of x², so that substitution gives 1/3. */
    @ParameterizedTest
    @CsvSource({"1, 2*x*f(x^2)", "inf, exp(-x)*f(exp(-x))"})
    void aTableMayBeReadAtACurvedArgument(String end, String amplitude) throws IOException {
        Files.write(
                folder.resolve("f.csv"),
                IntStream.rangeClosed(0, 16)
                        .mapToObj(k -> k / 16.0 + "," + k * k / 256.0)
                        .toList());

        assertThat(integral("domain: {interval: [0, " + end + "]}, define: {f: {data: f.csv}}, amplitude: " + amplitude)
                        .re())
                .isCloseTo(1.0 / 3, within(1e-12));
    }

    /** The real part of the transform is sin(k)/k, so this is Si(3). */
    @Test
    void aTransformMayBeIntegrated() throws IOException {
        Files.writeString(
                folder.resolve("f.yaml"),
                "{problem: oscillatory-integral, domain: {interval: [0, 1]}, phase: k*x, transform: {variable: k, interval: [0, 3]}}");

        assertThat(integral("domain: {interval: [0, 3]}, define: {f: {solve: f.yaml}}, amplitude: f(x)")
                        .re())
                .isCloseTo(1.848652527999468, within(1e-12));
    }

    @Test
    void aNarrowPeakOfUnitMassIsFoundInAUnionOfSolids() {
        assertThat(integral(
                                "domain: {union: [{box: [[0, 1], [0, 1], [0, 1]]}, {box: [[0.5, 2], [0, 1], [0, 1]]}]}, tolerance: 1e-3,"
                                        + " amplitude: exp(-1e4*((x - 1.3)^2 + (y - 0.4)^2 + (z - 0.6)^2))*1e6/pi^1.5")
                        .re())
                .isCloseTo(1, within(1e-3));
    }

    /** The integral of z from 0 to 1 + i is i on every path. */
    @Test
    void aPathPassesThroughItsPoints() {
        assertThat(GRIDLESS.solve(OscillatoryIntegral.over(
                                        ComplexPath.through(Complex.ZERO, Complex.ONE, new Complex(1, 1)))
                                .amplitude("x")
                                .build())
                        .value()
                        .minus(new Complex(0, 1))
                        .abs())
                .isLessThan(1e-13);
    }

    /** The derivatives of sin(k)/k at π, and of the integral 4πk²/3. */
    @Test
    void integralsHaveSensitivities() {
        Sensitivity line = GRIDLESS.sensitivity(
                k -> OscillatoryIntegral.over(UNIT)
                        .parameter("k", k)
                        .phase("k*x")
                        .build(),
                Math.PI);
        Sensitivity surface = GRIDLESS.sensitivity(
                k -> SurfaceIntegral.over(ClosedSurface.sphere())
                        .parameter("k", k)
                        .function("(k*z)^2")
                        .build(),
                3);

        assertThat(line.at(0, 0).re()).isCloseTo(-1 / Math.PI, within(Math.min(1e-6, line.errorEstimate())));
        assertThat(surface.value(0)).isCloseTo(8 * Math.PI, within(1e-4));
        assertThat(surface.components()).isOne();
        assertThat(surface.toString()).contains("first=25.13");
    }

    /** A rotation by the angle t up to 1/2, and twice as fast after it. */
    @Test
    void aSystemIsGivenByRowsOfTexts() {
        OdeSolution y = GRIDLESS.solve(LinearOde.on(UNIT)
                .matrix(new String[] {"0", "1 + (t > 0.5)"}, new String[] {"-1 - (t > 0.5)", "0"})
                .breakpoints(0.5)
                .initial(0, 1)
                .build());

        assertThat(y.state(1).get(0).re()).isCloseTo(Math.sin(1.5), within(1e-12));
    }

    /** With p = w the jump at the middle leaves sin(πx) and its eigenvalue unchanged. */
    @Test
    void aBreakpointPlacesTheJumpOfALambda() {
        Spectrum levels = GRIDLESS.solve(SturmLiouville.on(UNIT)
                .p(x -> x < 0.5 ? 1 : 3)
                .w(x -> x < 0.5 ? 1 : 3)
                .breakpoints(0.5)
                .build());

        assertThat(levels.eigenvalues().get(0)).isCloseTo(Math.PI * Math.PI, within(1e-10));
    }

    @Test
    void anIntegroDifferentialEquationTakesItsConditionAndItsSolutionAsTexts() {
        IntegralSolution u = GRIDLESS.solve(IntegralEquation.on(UNIT)
                .left("ux")
                .term(IntegralTerm.of("x*xi"))
                .manufacture("exp(x)")
                .condition(0, "u", 1)
                .breakpoints(0.3)
                .build());

        assertThat(u.value(0.5)).isCloseTo(Math.exp(0.5), within(1e-12));
    }

    /** With no flux, each field moves as a point mass: a = 1 + t², and b = 2 + 3t. */
    @Test
    void severalFieldsTakeOneTextEach() {
        PdeSolution u = GRIDLESS.solve(Pde.on(UNIT)
                .fields("a", "b")
                .inertia("1", "1")
                .source("2", "0")
                .initial("1", "2")
                .initialVelocity("0", "3")
                .time(TimeSpan.of(0, 1))
                .nodes(NodeSet.count(20))
                .build());

        assertThat(u.component(0).value(0.5)).isCloseTo(2, within(1e-5));
        assertThat(u.component(1).value(0.5)).isCloseTo(5, within(1e-5));
    }

    @Test
    void aFaceIsPickedByAPointOnIt() {
        PdeSolution u = GRIDLESS.solve(Pde.on(Domain.box(0, 1, 0, 1))
                .boundary(
                        BoundaryCondition.value("0").onFace(0, 0.5),
                        BoundaryCondition.value("1").onFace(1, 0.5))
                .build());

        assertThat(u.value(0.3, 0.9)).isCloseTo(0.3, within(1e-8));
    }

    @Test
    void theAccessorsOfASingleFieldGiveWhatWasStated() {
        Pde heat = Pde.on(UNIT)
                .diffusion(Formula.of(2))
                .reaction(Formula.of(3))
                .source(Formula.of(4))
                .guess(Formula.of(5))
                .build();
        Material steel = Material.of(Formula.of(210), Formula.of(0.3));

        assertThat(List.of(heat.diffusion().get(0).get(0), heat.reaction(), heat.source(), heat.start()))
                .containsExactly(Formula.of(2), Formula.of(3), Formula.of(4), Formula.of(5));
        assertThat(List.of(steel.young(), steel.poisson())).containsExactly(Formula.of(210), Formula.of(0.3));
        assertThat(ElasticCondition.traction("0", "1").on(Side.XMAX).sides()).containsExactly(Side.XMAX);
        assertThat(ElasticCondition.traction("0", "1").where(Formula.of(1)).condition())
                .contains(Formula.of(1));
    }

    /** The integral of x + 2y + 4z over a box of the volume 2, with the arguments in reverse order. */
    @Test
    void aLambdaTakesThreeNamedVariables() {
        Formula f = Formula.of("z", "y", "x", (a, b, c) -> c + 2 * b + 4 * a);

        assertThat(GRIDLESS.solve(OscillatoryIntegral.over(Domain.box(0, 2, 0, 1, 0, 1))
                                .amplitude(f)
                                .tolerance(1e-6)
                                .build())
                        .value()
                        .re())
                .isCloseTo(8, within(1e-6));
    }

    /** The inner solution is k = 1 + x, so that u(1) = q log 2. */
    @Test
    void aLoadIsDifferentiatedBesideASolvedCoefficient() throws IOException {
        Files.writeString(
                folder.resolve("k.yaml"), "{problem: pde, domain: {interval: [0, 1]}, boundary: [{value: 1 + x}]}");
        Report report = GRIDLESS.solve(ProblemFile.parse(
                "{problem: pde, domain: {interval: [0, 1]}, parameters: {q: 2}, define: {k: {solve: k.yaml}}, diffusion: k,"
                        + " boundary: [{side: xmin, value: 0}, {flux: q}], nodes: {count: 30}, evaluate: {at: [1]}, sensitivities: [q]}",
                folder.resolve("p.yaml")));

        Results slopes = (Results) report.results().entries().get("sensitivities");
        assertThat(Values.copyOf((List<?>) slopes.entries().get("q")).re(0)[0]).isCloseTo(Math.log(2), within(1e-5));
    }

    @Test
    void aNameThatIsNoPathAndAHugeProblemFileAreRefused() throws IOException {
        Path huge = folder.resolve("huge.yaml");
        try (RandomAccessFile file = new RandomAccessFile(huge.toFile(), "rw")) {
            file.setLength(1L << 28);
        }

        assertThat(Invocation.of("solve", "a\0b").err()).contains("is not a path");
        assertThat(Invocation.of("solve", huge.toString()).err()).contains("the file is larger than");
    }

    /** The integral of cos(50x); with the signs of the matrix reversed, the lambdas do not solve it. */
    @Test
    void aSystemOfLambdasIsCheckedAgainstItsMatrix() {
        assertThat(GRIDLESS.solve(rotation(50)).value().re()).isCloseTo(Math.sin(50) / 50, within(1e-13));
        assertThatThrownBy(() -> GRIDLESS.solve(rotation(-50))).hasMessageContaining("check its signs");
    }

    private static OscillatoryIntegral rotation(double rate) {
        return OscillatoryIntegral.over(UNIT)
                .system(OscillatorSystem.of(
                        List.of(Formula.of(1), Formula.of(0)),
                        List.of(List.of(Formula.of(0), Formula.of(-rate)), List.of(Formula.of(rate), Formula.of(0))),
                        List.of(Field.of(x -> Math.cos(50 * x)), Field.of(x -> Math.sin(50 * x)))))
                .build();
    }

    /** Random points on the whole sphere err by about 4/√count. On caps any test functions serve, and the basis decides. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            petrov-galerkin, basis: {name: rbf, kernel: matern, shape: 2}, quadrature: {name: monte-carlo, count: 50} | 1e-3
            galerkin, quadrature: {name: monte-carlo, count: 5000} | 0.15
            """)
    void theSphereTakesTheRandomPointsOfAnotherModule(String method, double bound) {
        assertThat(errorOf(
                        "problem: surface-pde, domain: sphere, nodes: {count: 50}, reaction: -u, source: 3*z, exact: z, method: {name: "
                                + method + "}"))
                .isLessThan(bound);
    }

    @Test
    void aFitTakesTheBasisOfAnotherModule() {
        assertThat(errorOf(
                        "problem: interpolation, domain: {box: [[0, 1], [0, 1]]}, nodes: {count: 60}, function: x*y, exact: x*y, "
                                + "evaluate: {at: [[0.25, 0.5], [0.3, 0.4]]}, method: {name: mls, basis: imls}"))
                .isLessThan(1e-12);
    }

    private double errorOf(String keys) {
        return (Double) GRIDLESS.solve(ProblemFile.parse("{" + keys + "}", folder.resolve("p.yaml")))
                .results()
                .entries()
                .get("error_max");
    }
}

package org.gridless.spherical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.TriangleMesh;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.surface.SurfaceEigenvalues;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Finite elements on meshes and trimmed level sets, against closed forms. */
class ElementsTest {
    private static final Gridless GRIDLESS = Gridless.discover();
    private static final String BALL = "surface: x^2 + y^2 + z^2 - 1, box: [[-1, 1], [-1, 1], [-1, 1]]";

    @TempDir
    Path folder;

    /** A unit cube, and a unit square that is folded at a right angle along x = 0.5, so that it unfolds to s = x + z. */
    @BeforeEach
    void write() throws IOException {
        Files.writeString(
                folder.resolve("cube.obj"),
                "v 0 0 0/v 1 0 0/v 0 1 0/v 1 1 0/v 0 0 1/v 1 0 1/v 0 1 1/v 1 1 1/f 1 3 4 2/f 5 6 8 7/f 1 2 6 5/f 3 7 8 4/f 1 5 7 3/f 2 4 8 6"
                        .replace('/', '\n'));
        Files.writeString(
                folder.resolve("fold.obj"),
                "v 0 0 0/v .5 0 0/v .5 1 0/v 0 1 0/v .5 0 .5/v .5 1 .5/f 1 2 3 4/f 2 5 6 3".replace('/', '\n'));
    }

    private Report solve(String keys) {
        String text = keys.replace("DOME", "domain: {" + BALL + ", where: z > 0}")
                .replace("BALL", BALL)
                .replace("FOLD", "domain: {mesh: fold.obj}")
                .replace("CUBE", "domain: {mesh: cube.obj}");
        return GRIDLESS.solve(ProblemFile.parse("{problem: surface-" + text + "}", folder.resolve("p.yaml")));
    }

    private static double result(Report report, String name) {
        return (Double) report.results().entries().get(name);
    }

    /** The last figure is the size of the answer times the tolerance. 0.8603 solves k tan k = 1. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            eigenvalues, DOME, eigenvalues: 3, boundary: [{value: 0}], exact: [2, 6, 6]                              | 6e-4
            eigenvalues, FOLD, eigenvalues: 4, tolerance: 1e-4, exact: [0, pi^2, pi^2, 2*pi^2]                       | 2e-3
            eigenvalues, FOLD, eigenvalues: 1, tolerance: 1e-5, boundary: [{side: xmin, flux: -u}], exact: [0.86033358901938^2] | 8e-6
            integral, CUBE, function: exp(x), tolerance: 1e-8, exact: 5*e - 3                                        | 1e-7
            integral, domain: {BALL, where: x > 0 and y > 0 and z > 0}, function: 1, exact: pi/2                     | 2e-4
            integral, domain: {BALL, where: abs(z) < 0.02}, function: 1, exact: 0.08*pi | 3e-5
            integral, domain: {surface: z - x^2 - y^2, box: [[-1, 1], [-1, 1], [-1, 2]], where: 0.04 < x^2 + y^2 < 1}, function: 1, exact: pi/6*(5^1.5 - 1.16^1.5) | 5e-4
            pde, DOME, source: 2*z + 6*x*y, boundary: [{value: x*y}], exact: z + x*y, tolerance: 1e-3                | 1e-3
            pde, FOLD, source: -exp(x + z), boundary: [{flux: (nx + nz)*exp(x + z)}], mean: e - 1, exact: exp(x + z), tolerance: 1e-4 | 3e-4
            pde, FOLD, source: -exp(y), boundary: [{side: ymin, flux: 49 - 50*u^3}, {side: ymax, value: e}], guess: 1, exact: exp(y), tolerance: 1e-4 | 3e-4
            pde, FOLD, velocity: [0, 1, 0], diffusion: 1 + y, reaction: -u^2, source: exp(2*y) - (1 + y)*exp(y), boundary: [{value: exp(y)}], exact: exp(y), tolerance: 1e-4 | 3e-4
            pde, FOLD, boundary: [{value: 1 + sin(4*pi*y)*exp(-4*pi*(x + z))}], exact: 1 + sin(4*pi*y)*exp(-4*pi*(x + z)), tolerance: 1e-2 | 2e-2
            pde, FOLD, initial: sin(y), boundary: [{value: exp(-t)*sin(y)}], time: {to: 1}, exact: exp(-t)*sin(y), tolerance: 1e-4 | 4e-5
            """)
    void theToleranceIsMetAndTheEstimateCoversTheError(String keys, double allowed) {
        Report report = solve(keys);

        assertThat(report.method()).isEqualTo("finite-elements");
        assertThat(result(report, "error_max")).isLessThan(allowed).isLessThan(result(report, "error_estimate"));
        assertThat(report.warnings()).isEmpty();
    }

    @Test
    void curvedElementsGiveEigenvaluesOfFourthOrder() {
        String keys = "eigenvalues, DOME, eigenvalues: 3, boundary: [{value: 0}], exact: [2, 6, 6], nodes: {count: ";

        assertThat(result(solve(keys + "1500}"), "error_max") / result(solve(keys + "6000}"), "error_max"))
                .isBetween(10.0, 25.0);
    }

    @Test
    void withoutAToleranceAMeshKeepsItsVerticesAndWarnsIfTheyAreFew() {
        Report report = solve("pde, FOLD, boundary: [{side: xmin, value: 0}, {side: zmax, value: 1}], exact: x + z");

        assertThat(report.results().entries()).containsEntry("unknowns", 6L).doesNotContainKey("error_estimate");
        assertThat(result(report, "error_max")).isLessThan(1e-12);
        assertThat(report.warnings()).singleElement().asString().contains("give a tolerance");
        assertThat(result(solve("integral, CUBE, function: z*nz"), "value")).isCloseTo(1, within(1e-14));
    }

    @Test
    void anExplicitStepperKeepsThePrescribedValues() {
        assertThat(result(
                        solve("pde, DOME, nodes: {count: 600}, boundary: [{value: t}], source: 1, exact: t,"
                                + " time: {to: 0.002}, method: {stepper: dormand-prince}"),
                        "error_max"))
                .isLessThan(1e-9);
    }

    /** Three unit squares apart, one with a needle of no area in it: each eigenvalue of one comes three times. */
    @Test
    void everyCopyOfAnEigenvalueIsFoundDespiteADegenerateTriangle() {
        double[] x = new double[39];
        for (int v = 0; v < 12; v++) {
            x[3 * v] = v % 2;
            x[3 * v + 1] = v >> 1 & 1;
            x[3 * v + 2] = v >> 2;
        }
        x[36] = 0.5;
        x[37] = 0.5;
        int[] corners = {0, 1, 3, 0, 3, 12, 0, 12, 2, 12, 3, 2, 4, 5, 7, 4, 7, 6, 8, 9, 11, 8, 11, 10};

        List<Double> values = GRIDLESS.solve(SurfaceEigenvalues.on(ClosedSurface.mesh(TriangleMesh.of(x, corners)))
                        .boundary(BoundaryCondition.value("0"))
                        .eigenvalues(9)
                        .tolerance(1e-3)
                        .build())
                .eigenvalues();

        for (int k = 0; k < 9; k++) {
            assertThat(values.get(k)).isCloseTo((k < 3 ? 2 : 5) * Math.PI * Math.PI, within(0.05));
        }
    }

    /** Two unit squares: joined along a side that they divide differently, or touching in a corner. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            v 1 0 0/v 2 0 0/v 2 1 0/v 1 1 0/v 1 .4 0/f 5 6 9/f 6 7 9/f 7 8 9 | pi^2/4
            v 2 1 0/v 2 2 0/v 1 2 0/f 3 5 6 7                                | 0
            """)
    void piecesAreJoinedAlongEdgesAndNotAtPoints(String second, String exact) throws IOException {
        Files.writeString(
                folder.resolve("two.obj"), ("v 0 0 0/v 1 0 0/v 1 1 0/v 0 1 0/f 1 2 3 4/" + second).replace('/', '\n'));

        Report report = solve(
                "eigenvalues, domain: {mesh: two.obj}, eigenvalues: 2, tolerance: 1e-3, exact: [0, " + exact + "]");

        assertThat(result(report, "error_max")).isLessThan(2e-3);
        assertThat(report.warnings().stream().anyMatch(warning -> warning.contains("falls into 2 pieces")))
                .isEqualTo(exact.equals("0"));
    }

    /** What flows in decays, so that the integral of u is the length of the inlet. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            FOLD                  | x == 0 and y < 0.55        | 0.55
            FOLD, tolerance: 1e-2 | x == 0 and 0.3 < y < 0.37  | 0.07
            DOME, tolerance: 1e-2 | x > 0.5                    | 2.0943951
            """)
    void aConditionEndsWhereItIsSaidTo(String keys, String where, double length) {
        Report report = solve("pde, " + keys + ", reaction: -u, boundary: [{where: " + where + ", flux: 1}]");

        assertThat(result(report, "integral")).isCloseTo(length, within(1e-5));
    }

    @Test
    void whatTwoLevelsCouldBothMissIsWarnedOf() {
        assertThat(solve("integral, FOLD, function: 'where(y < 0.502, 1, 0)', tolerance: 1e-2")
                        .warnings())
                .anyMatch(warning -> warning.contains("has a branch"));
        assertThat(solve("pde, FOLD, boundary: [{value: sin(2*pi*y)}]").warnings())
                .anyMatch(warning -> warning.contains("between the nodes of the rim"));
    }

    @Test
    void derivativesWorkUpToARim() {
        assertThat(result(
                        solve(
                                "operator, DOME, operator: laplacian, function: x*y, exact: -6*x*y, nodes: {count: 1500}"),
                        "error_max"))
                .isLessThan(5e-3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            eigenvalues, CUBE, method: rbf-fd                           | needs a smooth, closed surface
            eigenvalues, CUBE, nodes: {count: 100}                      | solved on its own points
            eigenvalues, CUBE                                           | give a tolerance
            eigenvalues, CUBE, eigenvalues: 2, boundary: [{value: 0}]   | has no rim
            eigenvalues, domain: sphere, boundary: [{value: 0}]         | this surface is closed
            eigenvalues, DOME, boundary: [{value: 1}]                   | boundary.0.value: must be 0
            eigenvalues, DOME, boundary: [{flux: u}]                    | must be 0 or -a*u
            pde, FOLD, boundary: [{value: 0}, {side: xmin, value: 1}]   | boundary.1: matches no part
            pde, FOLD, boundary: [{value: 0}], mean: 0                  | fixes the constant already
            pde, FOLD, boundary: [{flux: 1}], mean: 0                   | not compatible
            pde, FOLD, velocity: [0, 0, 1], boundary: [{value: 0}]      | must be tangential
            integral, domain: {BALL, where: z > 2}, function: 1         | is empty
            integral, domain: {BALL, where: z}, function: 1             | must compare
            """)
    void aMistakeIsRefusedWithItsCause(String keys, String cause) {
        assertThatThrownBy(() -> solve(keys)).hasMessageContaining(cause);
    }

    /** Random points of the cube's faces, with a formula's values. */
    private void writeData(int count, ToDoubleFunction<double[]> function) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder rows = new StringBuilder("x,y,z,v\n");
        for (int k = 0; k < count; k++) {
            double[] p = random.doubles(3).toArray();
            p[k % 3] = k / 3 % 2;
            rows.append(p[0] + "," + p[1] + "," + p[2] + "," + function.applyAsDouble(p) + "\n");
        }
        Files.writeString(folder.resolve("data.csv"), rows);
    }

    @Test
    void dataAreIntegratedAcrossSharpEdgesWithAnEstimateAndAWarningIfThatIsAboveTheTolerance() throws IOException {
        writeData(150, p -> Math.exp(3 * p[0]));
        Report report = solve("integral, CUBE, data: data.csv, tolerance: 1e-5, exact: 1 + e^3 + 4*(e^3 - 1)/3");

        assertThat(result(report, "error_estimate"))
                .isBetween(result(report, "error_max"), 0.02 * result(report, "value"));
        assertThat(result(report, "error_max")).isLessThan(2e-4 * result(report, "value"));
        assertThat(report.warnings()).singleElement().asString().contains("above the tolerance");
    }

    @Test
    void patchesOfTheSphereEndAtJumpsAlongMeridiansAndParallels() {
        Report report = solve("integral, domain: sphere, exact: 4,"
                + " function: '1e6*(abs(z - 0.5) < 1e-3)*(abs(atan2(y, x) - 2) < 1e-3)'");

        assertThat(result(report, "error_max")).isLessThan(1e-9);
        assertThat(report.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"integral, CUBE, function:", "pde, CUBE, reaction: -u, source:"})
    void aPeakBetweenTheVerticesOfAMeshAsGivenIsWarnedOf(String keys) {
        assertThat(solve(keys + " 1 + exp(-1e6*((x - 0.313)^2 + (y - 0.677)^2 + z^2))")
                        .warnings())
                .anyMatch(warning -> warning.contains("has a feature near"));
    }
}

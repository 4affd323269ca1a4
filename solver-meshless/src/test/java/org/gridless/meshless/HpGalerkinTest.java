package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Maximum;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.field.Partial;
import org.gridless.api.pde.PdeSolution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The method {@code hp-galerkin} against closed forms: its order, the honesty of its estimates, and its refusals. */
class HpGalerkinTest {
    private static final String HP = "method: hp-galerkin, ";

    /** The corner of an L, where u is r^(2/3) sin(2θ/3). */
    private static final String CORNER = "domain: {difference: [{box: [[-1, 1], [-1, 1]]}, {box: [[0, 2], [-2, 0]]}]}, "
            + "define: {f: '(x^2 + y^2)^(1/3)*sin(2/3*(atan2(-x - y, y - x) + 3*pi/4))'}, ";

    private static final String RING = "domain: {difference: [{intersection: [{ball: {center: [0, 0], radius: 2}}, "
            + "{box: [[0, 3], [0, 3]]}]}, {ball: {center: [0, 0], radius: 1}}]}, plane: stress, "
            + "material: {young: 1000, poisson: 0.3}, boundary: [{side: xmin, displacement: [0, free]}, "
            + "{side: ymin, displacement: [free, 0]}, {where: x^2 + y^2 < 2, pressure: 3}], ";

    @TempDir
    private Path folder;

    private static PdeSolution pde(String keys) {
        return (PdeSolution) PdeFiles.solve(HP + keys).solution();
    }

    /** The estimate covers the error, and meets the tolerance. */
    private static void assertCovered(double value, double exact, double estimate, double allowed) {
        assertThat(Math.abs(value - exact)).isLessThanOrEqualTo(estimate);
        assertThat(estimate).isLessThanOrEqualTo(allowed);
    }

    @Test
    void theErrorFallsExponentiallyInTheDegree() {
        String keys =
                PdeFiles.SQUARE + "define: {f: exp(x)*sin(2*y)}, source: 3*f, boundary: [{value: f}], tolerance: 0.5, ";
        double[] errors = IntStream.of(2, 4, 6)
                .mapToDouble(degree -> PdeFiles.error(keys + "method: {name: hp-galerkin, degree: " + degree + "}"))
                .toArray();
        assertThat(errors[1]).isLessThan(errors[0] / 50);
        assertThat(errors[2]).isLessThan(errors[1] / 100);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-3, 1e-6})
    void theEstimatesCoverTheErrorsAtACorner(double tolerance) {
        PdeSolution u = pde(CORNER + "boundary: [{value: f}], evaluate: {at: [[-0.1, 0.1]]}, tolerance: " + tolerance);
        PdeSolution.Errors errors = u.errors().orElseThrow();
        double radius = Math.sqrt(0.02);
        assertCovered(
                u.value(-0.1, 0.1), Math.pow(radius, 2.0 / 3), errors.values().value(-0.1, 0.1), tolerance);
        assertCovered(
                u.derivative(Partial.Y).value(-0.1, 0.1),
                Math.sqrt(2) / 3 / Math.cbrt(radius),
                errors.gradient().value(-0.1, 0.1),
                2 * tolerance);
        assertThat(u.unknowns()).isLessThan(4000);
    }

    @Test
    void aConstantAddedToTheSolutionDoesNotLoosenTheTolerance() {
        PdeSolution u = pde(CORNER + "boundary: [{value: 1e4 + f}], evaluate: {at: [[-0.1, 0.1]]}, tolerance: 1e-4");
        assertThat(u.value(-0.1, 0.1)).isCloseTo(1e4 + Math.cbrt(0.02), within(1e-4));
    }

    @Test
    void flowsAndTheIntegralHaveEstimates() {
        PdeSolution u = pde(
                "domain: {difference: [{ball: {center: [0, 0], radius: 1}}, {ball: {center: [0, 0], radius: 0.01}}]}, "
                        + "boundary: [{where: x^2 + y^2 < 0.5, value: 1}, {value: 0}], evaluate: {at: [[0.5, 0]]}");
        PdeSolution.Errors errors = u.errors().orElseThrow();
        double log = Math.log(100);
        assertCovered(
                u.flows().get(0).get(0).re(),
                2 * Math.PI / log,
                errors.flows().get(0).get(0),
                2e-4);
        assertCovered(
                u.integral(),
                Math.PI * ((1 - 1e-4) / (2 * log) - 1e-4),
                errors.integrals().get(0),
                4e-5);
    }

    @Test
    void aFilmBetweenTwoBlocksIsExact() {
        PdeSolution u =
                pde("domain: {box: [[0, 30], [0, 30], [0, 20]]}, diffusion: 'where(abs(z - 10) < 1e-3, 1e-5, 0.2)', "
                        + "boundary: [{side: zmin, value: 0}, {side: zmax, flux: 0.1}]");
        assertThat(u.value(3, 4, 20)).isCloseTo(0.1 * (19.998 / 0.2 + 200), within(1e-6));
    }

    @Test
    void aRoundInclusionBendsAUniformField() {
        String keys = "domain: {box: [[-2, 2], [-2, 2]]}, diffusion: 'where(x^2 + y^2 < 1, 9, 1)', "
                + "define: {f: 'where(x^2 + y^2 < 1, x/5, x*(1 - 0.8/(x^2 + y^2)))'}, boundary: [{value: f}]";
        assertThat(PdeFiles.error(HP + keys)).isLessThan(2e-4);
    }

    @Test
    void aTinySourceIsAsSharpAsItsLogarithm() {
        String keys = "domain: {ball: {center: [0, 0], radius: 1}}, source: 'where(x^2 + y^2 < 1e-8, 2e8, 0)', "
                + "boundary: [{value: 0}], tolerance: 5e-4";
        assertThat(pde(keys).value(0, 0)).isCloseTo(0.5 + Math.log(1e4), withinPercentage(0.05));
    }

    @Test
    void aNonlinearDiffusionFollowsKirchhoffsTransform() {
        String keys = PdeFiles.SQUARE + "diffusion: u, define: {f: sqrt(1 + x^2 - y^2 + 2*y)}, boundary: [{value: f}]";
        assertThat(PdeFiles.error(HP + keys)).isLessThan(1e-4);
    }

    @Test
    void transportAFreeConstantAndComplexFieldsAreSolved() {
        String square = HP + PdeFiles.SQUARE;
        assertThat(PdeFiles.error(square + "velocity: [20, 0], define: {f: exp(20*(x - 1))}, boundary: [{value: f}]"))
                .isLessThan(1e-4);
        assertThat(PdeFiles.error(square + "define: {f: cos(pi*x)*cos(pi*y)}, source: 2*pi^2*f, mean: 0"))
                .isLessThan(1e-4);
        assertThat(PdeFiles.error(square + "define: {f: exp(i*(3*x + 4*y))}, reaction: 25*u, boundary: [{value: f}]"))
                .isLessThan(1e-4);
    }

    @Test
    void aThinSheetCoolsAtItsOwnRate() {
        PdeSolution u = pde(
                "domain: {box: [[0, 1], [0, 1], [0, 0.01]]}, initial: sin(pi*x)*sin(pi*y), time: {to: 0.1}, "
                        + "boundary: [{side: [xmin, xmax, ymin, ymax], value: 0}], tolerance: 1e-3, evaluate: {at: [[0.5, 0.5, 0]]}");
        assertCovered(
                u.value(0.5, 0.5, 0),
                Math.exp(-0.2 * Math.PI * Math.PI),
                u.errors().orElseThrow().values().value(0.5, 0.5, 0),
                3e-4);
    }

    @Test
    void theLowestEigenvalueOfAnLIsThatOfFoxHenriciAndMoler() {
        PdeSolution u = pde(CORNER + "boundary: [{value: 0}], eigenvalues: 3, tolerance: 1e-6");
        List<Double> errors = u.errors().orElseThrow().eigenvalues();
        assertCovered(u.eigenvalues().get(0).re(), 9.6397238440219, errors.get(0), 1e-5);
        assertCovered(u.eigenvalues().get(2).re(), 2 * Math.PI * Math.PI, errors.get(2), 2e-5);
    }

    @Test
    void theStressAtTheBoreOfARingIsLames() {
        ElasticSolution u = ElasticFiles.solve(RING + "evaluate: {at: [[0.6, 0.8]]}, maximum: {of: von_mises}");
        ElasticSolution.Errors errors = u.errors().orElseThrow();
        // The hoop stress is 5 and the radial one -3.
        assertCovered(u.vonMises().value(0.6, 0.8), 7, errors.vonMises().value(0.6, 0.8), 7e-3);
        assertCovered(u.compliance(), 3 * Math.PI / 2 * 5.9e-3, errors.compliance(), 3e-5);
        Maximum.Found peak = u.maximum().orElseThrow();
        assertCovered(peak.value(), 7, peak.error(), 7e-3);
        assertThat(Math.hypot(peak.at().get(0), peak.at().get(1))).isCloseTo(1, within(1e-3));
    }

    /** The references are the series in Bessel functions. The start breaks the boundary value, so early times are rough. */
    @Test
    void aQuenchedDiskIsRefinedForItsEarlyHistory() {
        PdeSolution u = pde(
                "domain: {ball: {center: [0, 0], radius: 1}}, initial: 1, boundary: [{value: 0}], time: {to: 0.2}, history: 21,"
                        + "tolerance: 1e-3, evaluate: {at: [[0, 0], [0.9, 0]]}");

        assertThat(u.warnings()).isEmpty();
        assertThat(u.history().get(1).field().value(0.9, 0)).isCloseTo(0.493929, within(1e-3));
        assertCovered(u.value(0, 0), 0.501487, u.errors().orElseThrow().values().value(0, 0), 1e-4);
    }

    @Test
    void cellsShrinkTowardANarrowSourceOfUnitMass() {
        PdeSolution u = pde(
                PdeFiles.SQUARE
                        + "source: 1e6/pi*exp(-1e6*((x - 0.31)^2 + (y - 0.27)^2)), reaction: -u, tolerance: 1e-2, evaluate: {at: [[1, 1]]}");

        assertThat(u.integral()).isCloseTo(1, within(1e-2));
        assertThat(u.warnings()).anyMatch(warning -> warning.contains("follow only at that point"));
    }

    @Test
    void aBeamOfAThousandThicknessesBendsAndVibratesAsEulerSaid() {
        String beam = "domain: {box: [[0, 1000], [0, 2], [0, 1]]}, material: {young: 2e5, poisson: 0, density: 1}, "
                + "boundary: [{side: xmin, displacement: [0, 0, 0]}";
        ElasticSolution bent = ElasticFiles.solve(beam + ", {side: xmax, load: [0, 0, -1e-4]}]");
        assertThat(ElasticFiles.at(bent, 2, 1000, 1, 0.5)).isCloseTo(-1, within(1e-3));
        assertThat(ElasticFiles.solve(beam + "], modes: 1").modes().get(0).frequency())
                .isCloseTo(1.875104 * 1.875104 / (2 * Math.PI * 1e6) * Math.sqrt(2e5 / 12), withinPercentage(1));
    }

    @Test
    void aBarRingsForHalfAPeriod() {
        ElasticSolution u =
                ElasticFiles.solve(HP + ElasticFiles.BAR + "], material: {young: 1, poisson: 0, density: 1}, "
                        + "initial: {displacement: [1e-3*sin(pi*x/16), 0]}, time: {to: 16}");
        assertThat(ElasticFiles.at(u, 0, 8, 1)).isCloseTo(-1e-3, within(2e-6));
    }

    @Test
    void aCoarseExportOfAThinTubeHasTheHoopStressOfTheRoundOne() throws IOException {
        StringBuilder stl = new StringBuilder("solid tube\n");
        for (int k = 0; k < 4 * 48; k++) {
            double[][] quad = new double[4][];
            for (int c = 0; c < 4; c++) {
                int corner = (k % 4 + c / 2) % 4;
                double angle = 2 * Math.PI / 48 * ((k / 4 + (c == 1 || c == 2 ? 1 : 0)) % 48);
                double radius = corner < 2 ? 20 : 22;
                quad[c] = new double[] {radius * Math.cos(angle), radius * Math.sin(angle), corner % 3 == 0 ? 0 : 5};
            }
            for (int[] triangle : new int[][] {{0, 1, 2}, {0, 2, 3}}) {
                stl.append("facet normal 0 0 0\nouter loop\n");
                for (int c : triangle) {
                    stl.append("vertex " + quad[c][0] + " " + quad[c][1] + " " + quad[c][2] + "\n");
                }
                stl.append("endloop\nendfacet\n");
            }
        }
        Files.writeString(folder.resolve("tube.stl"), stl + "endsolid tube\n");
        ElasticSolution u = ElasticFiles.solve("domain: {intersection: [{stl: '" + folder.resolve("tube.stl")
                + "'}, {box: [[0, 30], [0, 30], [-1, 6]]}]}, material: {young: 1e5, poisson: 0}, boundary: ["
                + "{side: xmin, displacement: [0, free, free]}, {side: ymin, displacement: [free, 0, free]}, "
                + "{side: zmin, displacement: [free, free, 0]}, {where: x*nx + y*ny < -10, pressure: 1}], "
                + "evaluate: {at: [[14.1421356, 14.1421356, 2]]}");
        // The point lies on an edge between two facets, where the faceted tube's stress is infinite.
        double exact = -(884.0 / 84 + 1) / 2;
        double shear = ElasticFiles.at(u.stress(), 5, 14.1421356, 14.1421356, 2);
        assertThat(shear).isCloseTo(exact, withinPercentage(2));
        assertCovered(shear, exact, u.errors().orElseThrow().stress().value(14.1421356, 14.1421356, 2), 1);
        assertThat(u.warnings()).anyMatch(text -> text.contains("export the part more finely"));
    }

    @Test
    void aSingularGradientOrMaximumIsNamedAndNotRefinedFor() {
        PdeSolution u = pde(
                CORNER + "boundary: [{value: f}], evaluate: {at: [[0, 0]]}, maximum: {of: gradient}, tolerance: 1e-2");
        assertThat(u.maximum().orElseThrow().singular()).isTrue();
        assertThat(u.warnings())
                .anyMatch(text -> text.startsWith("the maximum at") && text.contains("re-entrant corner"))
                .anyMatch(text -> text.startsWith("the gradient at (0, 0)"));
    }

    @Test
    void itIsTheDefaultUnlessNodesOrOptionsAreGiven() {
        String keys = PdeFiles.SQUARE + "source: 1, boundary: [{value: 0}], tolerance: 1e-2";
        assertThat(PdeFiles.solve(keys).method()).isEqualTo("hp-galerkin");
        assertThat(PdeFiles.solve(keys + ", reaction: i*u").method()).isEqualTo("hp-galerkin");
        for (String more : List.of("nodes: {count: 100}", "method: {degree: 2}", "velocity: [1, 0]")) {
            assertThat(PdeFiles.solve(keys + ", " + more).method()).isEqualTo("direct-galerkin");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "method: hp-galerkin, nodes: {count: 100} | cuts its own cells",
                "method: {name: hp-galerkin, degree: 9} | must be from 2 to 7",
                "method: hp-galerkin, diffusion: 0, velocity: [1, 0] | needs a diffusion",
                "method: direct-galerkin, maximum: {of: values} | needs the method hp-galerkin",
                "maximum: {of: value} | values",
                "maximum: {of: u, where: x > 2} | holds nowhere",
                "maximum: {of: u}, time: {to: 1} | is for a steady problem",
                "maximum: {of: u}, eigenvalues: 1 | is for a steady problem"
            })
    void itRefusesWhatItCannotServe(String keys, String reason) {
        assertThatThrownBy(() -> PdeFiles.solve(PdeFiles.SQUARE + "boundary: [{value: 0}], " + keys))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void itRefusesRubberALineAndTooManySteps() {
        assertThatThrownBy(() -> ElasticFiles.solve(
                        HP + RING.replace("plane: stress", "plane: strain").replace("0.3", "0.5") + "thickness: 1"))
                .hasMessageContaining("nearly incompressible");
        assertThatThrownBy(() -> pde("domain: {interval: [0, 1]}, boundary: [{value: 0}]"))
                .hasMessageContaining("two and three dimensions");
        assertThatThrownBy(() -> pde(PdeFiles.SQUARE + "source: floor(100*x), boundary: [{value: 0}]"))
                .hasMessageContaining("more than 64 steps");
    }

    /** Symmetry leaves a square bar's solution without terms of most degrees. The value is Saint-Venant's series. */
    @Test
    void theSymmetryOfABarHidesNoError() {
        PdeSolution u = pde("domain: {box: [[0, 9], [0, 1], [0, 1]]}, source: 1, "
                + "boundary: [{side: [xmin, xmax], flux: 0}, {value: 0}], evaluate: {at: [[1, 0.5, 0.5]]}");

        assertCovered(
                u.value(1, 0.5, 0.5),
                0.0736714,
                u.errors().orElseThrow().values().value(1, 0.5, 0.5),
                7e-4);
    }

    @Test
    void theEstimateCoversTheLevelThatARadiatingWallSets() {
        PdeSolution u = pde("domain: {ball: {center: [0, 0, 0], radius: 0.1}}, diffusion: 2, source: 1e5, guess: 300, "
                + "boundary: [{flux: 5.67e-8*(300^4 - u^4)}], evaluate: {at: [[0, 0, 0]]}");

        double exact = Math.pow(1e4 / 3 / 5.67e-8 + Math.pow(300, 4), 0.25) + 1e3 / 12;
        assertCovered(u.value(0, 0, 0), exact, u.errors().orElseThrow().values().value(0, 0, 0), 0.5);
    }
}

package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gridless.meshless.Fits.GRIDLESS;
import static org.gridless.meshless.Fits.error;
import static org.gridless.meshless.Fits.random;
import static org.gridless.meshless.Fits.samples;
import static org.gridless.meshless.RandomField.miss;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.Choice;
import org.gridless.api.NotSolvedException;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Anisotropy;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.api.interpolation.Variogram;
import org.gridless.numerics.report.FieldReport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KrigingTest {
    private static final RandomField FIELD = new RandomField(0.15, 1);

    private static Choice kriging(Map<String, Object> variogram) {
        return Choice.of("kriging").with("variogram", variogram);
    }

    private static Choice exponential(double range, double nugget) {
        return kriging(Map.of("name", "exponential", "sill", 1, "range", range, "nugget", nugget));
    }

    /** With two points the weights are 1/2 ± (c1 - c2)/(2 (c0 - c12)), by the definition of ordinary kriging. */
    @ParameterizedTest
    @CsvSource({
        "spherical, 1 - 1.5*x + x^3/2",
        "exponential, exp(-x)",
        "gaussian, exp(-x^2)",
        "matern, (1 + x + x^2/3)*exp(-x)",
        "wendland-c4, (1 - x)^6*(35*x^2 + 18*x + 3)/3"
    })
    void twoPointsGiveTheClosedForm(String name, String correlation) {
        DoubleUnaryOperator c = h -> 3 * Fits.exact(1, correlation).value(h / 8);
        Interpolant fit = GRIDLESS.solve(
                Interpolation.of(new double[][] {{0, 0}, {5, 0}}, new double[] {10, 30}),
                kriging(Map.of("name", name, "sill", 3, "range", 8, "nugget", 0.5)));
        double near = c.applyAsDouble(3);
        double far = c.applyAsDouble(4);
        double w = 0.5 + (near - far) / (2 * (3.5 - c.applyAsDouble(5)));
        double variance = 3.5 * (1 + w * w + (1 - w) * (1 - w))
                + 2 * w * (1 - w) * c.applyAsDouble(5)
                - 2 * (w * near + (1 - w) * far);

        assertThat(fit.value(1.8, 2.4)).isCloseTo(10 * w + 30 * (1 - w), within(1e-10));
        assertThat(fit.deviation().orElseThrow().value(1.8, 2.4)).isCloseTo(Math.sqrt(variance), within(1e-10));
        assertThat(fit.value(5, 0)).isCloseTo(30, within(1e-12));
    }

    @Test
    void theLikelihoodOfBlocksIsCloseToTheWholeOne() {
        Variogram found = GRIDLESS.solve(
                        Interpolation.from(FIELD.measured(random(2, 900, 1), 0.3))
                                .build(),
                        kriging(Map.of("name", "exponential")))
                .variogram(0)
                .orElseThrow();

        // The exact restricted likelihood of these data, maximized with SciPy, has sill 0.786, range 0.0722 and nugget
        // 0.0308. Blocks keep the slope at the origin, which decides the predictions.
        assertThat(found.sill() / found.range()).isCloseTo(0.786 / 0.0722, within(1.5));
        assertThat(found.nugget()).isCloseTo(0.0308, within(0.005));
    }

    /** Points many ranges apart are independent, and the restricted likelihood of those peaks at the sample variance. */
    @Test
    void theLikelihoodIsTheRestrictedOne() {
        Interpolant fit = GRIDLESS.solve(
                Interpolation.from(Samples.of(Points.of(new double[] {0, 1, 2, 3}), new double[] {1, 2, 6, 3}))
                        .build(),
                kriging(Map.of("name", "spherical", "range", 0.5, "nugget", 0)));

        assertThat(fit.variogram(0).orElseThrow().sill()).isCloseTo(14.0 / 3, within(1e-3));
    }

    @Test
    void manyPointsAreKrigedOnPatchesWithTheDeviationOfTheModel() {
        Interpolant fit = GRIDLESS.solve(
                Interpolation.from(FIELD.measured(random(2, 5200, 2), 0.1))
                        .autoSmoothing()
                        .build(),
                exponential(0.15, 0.01));
        Samples held = FIELD.measured(random(2, 600, 3), 0.1);
        double predicted = FieldReport.rms(
                FieldReport.sample(fit.deviation().orElseThrow(), held.points()).re(0));

        // 600 errors fix their root mean square to 3%.
        assertThat(miss(fit, held) / predicted).isBetween(0.88, 1.12);
    }

    @Test
    void aGivenAnisotropyStretchesDistancesAcrossItsAzimuth() {
        Samples data = FIELD.measured(random(2, 30, 4), 0);
        UnaryOperator<double[]> round =
                p -> new double[] {0.5 * p[0] + Math.sqrt(0.75) * p[1], 4 * (Math.sqrt(0.75) * p[0] - 0.5 * p[1])};
        Points turned = Points.ofRows(
                IntStream.range(0, 30).mapToObj(data.points()::point).map(round).toArray(double[][]::new));

        Interpolant fit = GRIDLESS.solve(
                Interpolation.from(data)
                        .scale(1, 99)
                        .anisotropy(Anisotropy.of(30, 0.25))
                        .build(),
                exponential(0.4, 0));
        Interpolant plain = GRIDLESS.solve(
                Interpolation.from(Samples.of(turned, data.values(0))).build(), exponential(0.4, 0));

        assertThat(fit.value(0.3, 0.6)).isCloseTo(plain.value(round.apply(new double[] {0.3, 0.6})), within(1e-10));
    }

    @Test
    void anAnisotropyIsFound() {
        Points points = random(2, 280, 5);
        // The long axis points 120 degrees east of north, and the short range is a quarter.
        double[] values = IntStream.range(0, 280)
                .mapToObj(points::point)
                .mapToDouble(
                        p -> FIELD.at((Math.sqrt(0.75) * p[0] - 0.5 * p[1]) / 4, 0.5 * p[0] + Math.sqrt(0.75) * p[1]))
                .toArray();

        Anisotropy found = GRIDLESS.solve(Interpolation.from(Samples.of(points, values))
                        .autoAnisotropy()
                        .build())
                .anisotropy(0)
                .orElseThrow();

        assertThat(found.azimuth()).isCloseTo(120, within(8.0));
        assertThat(found.ratio()).isBetween(0.17, 0.37);
    }

    @Test
    void dippingLayersAreFoundAndCanBeStatedAgain() {
        String layers = "sin(14*(z + 0.3*x - 0.2*y))";
        Samples data = samples(random(3, 90, 6), layers);

        Interpolant found =
                GRIDLESS.solve(Interpolation.from(data).autoAnisotropy().build());
        Interpolant stated = GRIDLESS.solve(Interpolation.from(data)
                .anisotropy(found.anisotropy(0).orElseThrow())
                .build());

        assertThat(error(found, layers))
                .isLessThan(error(GRIDLESS.solve(Interpolation.from(data).build()), layers) / 5);
        assertThat(stated.value(0.3, 0.4, 0.5)).isCloseTo(found.value(0.3, 0.4, 0.5), within(1e-4));
    }

    @Test
    void measurementsAtOnePointAreWeighedByTheirErrors() {
        Samples data = Samples.of(Points.of(new double[] {0, 0, 10}), new double[] {0, 5, 1})
                .withErrors(new double[] {1, 2, 1});

        Interpolant fit = GRIDLESS.solve(
                Interpolation.from(data).build(), kriging(Map.of("name", "spherical", "sill", 1, "range", 1)));

        // The weighted mean of the first two is 1, as the third is; the plain mean would be 2.5.
        assertThat(fit.value(0)).isCloseTo(1, within(1e-12));
    }

    @Test
    void derivativesAreThoseOfTheValues() {
        Points at = random(2, 40, 3);
        Arrays.setAll(at.axis(0), p -> 2 * at.axis(0)[p] - 0.5);
        Interpolant fit = GRIDLESS.solve(Interpolation.from(FIELD.measured(random(2, 650, 7), 0.3))
                .autoSmoothing()
                .derivatives(2)
                .build());

        assertThat(Fits.inconsistency(fit, at)).isLessThan(1e-3);
    }

    @Test
    void aSingularModelIsNotSolved() {
        Interpolation problem =
                Interpolation.from(FIELD.measured(random(2, 200, 8), 0.3)).build();

        assertThatThrownBy(() -> GRIDLESS.solve(problem, kriging(Map.of("name", "gaussian", "sill", 1, "range", 1))))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("nugget");
        assertThatThrownBy(() ->
                        GRIDLESS.solve(Interpolation.of(new double[][] {{0}, {1}}, new double[] {1, 2}), "kriging"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("fewer than 3");
    }

    @Test
    void northIsTheColumnOfLatitudeWhereverItStands() {
        Samples data = FIELD.measured(random(2, 30, 4), 0);
        double[][] axes = data.points().axes();
        Samples swapped =
                Samples.of(Points.of(axes[1], axes[0]), data.values(0)).named(List.of("lat", "lon", "v"));
        UnaryOperator<Interpolation.Builder> stated = builder -> builder.anisotropy(Anisotropy.of(30, 0.25));
        BiFunction<Samples, UnaryOperator<Interpolation.Builder>, Interpolant> fit = (given, key) ->
                GRIDLESS.solve(key.apply(Interpolation.from(given)).build(), exponential(0.4, 0));

        assertThat(fit.apply(swapped, stated).value(0.6, 0.3))
                .isCloseTo(fit.apply(data, stated).value(0.3, 0.6), within(1e-10));
        assertThat(fit.apply(swapped, Interpolation.Builder::autoAnisotropy)
                        .anisotropy(0)
                        .orElseThrow()
                        .azimuth())
                .isCloseTo(
                        fit.apply(data, Interpolation.Builder::autoAnisotropy)
                                .anisotropy(0)
                                .orElseThrow()
                                .azimuth(),
                        within(2.0));
    }

    @Test
    void aRangeInKilometersOnTheSphereIsWarnedOf() {
        Samples data = Samples.of(Points.of(new double[] {0, 10, 5}, new double[] {0, 0, 8}), new double[] {1, 2, 3});

        assertThat(GRIDLESS.solve(
                                Interpolation.from(data)
                                        .on(ClosedSurface.sphere())
                                        .build(),
                                exponential(200, 0))
                        .warnings())
                .anyMatch(warning -> warning.contains("range is in radii"));
    }

    /** A block of a line is predicted along it, which says nothing of these errors. */
    @ParameterizedTest
    @CsvSource({"0, sin(17*x + 4*y)*cos(6*y)", "0.004, sin(5*x + 4*y)*cos(6*y)"})
    void crossValidationSeesTheErrorBetweenSurveyLines(double wiggle, String formula) {
        Points lines = Points.ofRows(IntStream.range(0, 6 * 60)
                .mapToObj(k -> new double[] {Math.floor(k / 60.0) / 5 + wiggle * Math.sin(k / 6.0), k % 60 / 59.0})
                .toArray(double[][]::new));
        Interpolant fit =
                GRIDLESS.solve(Interpolation.from(Fits.samples(lines, formula)).build());

        assertThat(fit.crossValidation(0, random(2, 100, 99)).orElseThrow() / Fits.error(fit, formula))
                .isBetween(0.7, 30.0);
    }
}

package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gridless.meshless.Fits.GRIDLESS;
import static org.gridless.meshless.Fits.SQUARE;
import static org.gridless.meshless.Fits.error;
import static org.gridless.meshless.Fits.random;
import static org.gridless.meshless.Fits.sampled;
import static org.gridless.meshless.Fits.samples;
import static org.gridless.meshless.RandomField.coverage;
import static org.gridless.meshless.RandomField.miss;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.gridless.api.Choice;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.surface.Oriented;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The default method on rough and noisy data. */
class MeasuredDataTest {
    private static final RandomField FIELD = new RandomField(0.3, 2);

    private static Interpolant fit(Samples data) {
        return GRIDLESS.solve(Interpolation.from(data).build());
    }

    private static double largest(Field fit, Points at) {
        return Vectors.largest(FieldReport.sample(fit, at).re(0));
    }

    /** Random points of the sphere within about 30 degrees of the north pole. */
    private static Points cap(int count, long seed) {
        Points plane = random(2, count, seed);
        return Points.ofRows(IntStream.range(0, count)
                .mapToObj(plane::point)
                .map(p -> new double[] {p[0] - 0.5, p[1] - 0.5, 1})
                .map(p -> Vectors.times(1 / Vectors.norm(p), p))
                .toArray(double[][]::new));
    }

    /** Kriging with the true variogram is the best linear predictor there is. */
    @ParameterizedTest
    @ValueSource(strings = {"plane", "space", "sphere"})
    void itComesCloseToTheBestPredictorAndKnowsItsError(String where) {
        BiFunction<Integer, Integer, Points> points = (count, seed) ->
                where.equals("sphere") ? cap(count, seed) : random(where.equals("plane") ? 2 : 3, count, seed);
        Interpolation.Builder builder =
                Interpolation.from(FIELD.measured(points.apply(200, 1), 0.2)).autoSmoothing();
        Interpolation problem = (where.equals("sphere") ? builder.on(ClosedSurface.sphere()) : builder).build();
        Samples held = FIELD.measured(points.apply(500, 2), 0.2);

        Interpolant fit = GRIDLESS.solve(problem);
        Interpolant best = GRIDLESS.solve(
                problem,
                Choice.of("kriging")
                        .with("variogram", Map.of("name", "exponential", "sill", 1, "range", 0.3, "nugget", 0.04)));

        assertThat(miss(fit, held)).isLessThan(1.06 * miss(best, held));
        assertThat(coverage(fit, held)).isBetween(0.89, 0.99);
        assertThat(fit.crossValidation(0, held.points()).orElseThrow() / miss(fit, held))
                .isBetween(0.8, 1.6);
    }

    @Test
    void stationsListedTwiceAreMetWithoutOvershoot() {
        Points points = random(2, 100, 3);
        for (int p = 0; p < 100; p++) {
            points.add(points.axis(0)[p] + 1e-8, points.axis(1)[p]);
        }
        Samples data = FIELD.measured(points, 0.2);

        Interpolant fit = GRIDLESS.solve(Interpolation.from(data).derivatives(2).build());

        assertThat(miss(fit, data)).isLessThan(1e-12);
        assertThat(largest(fit, random(2, 3000, 4))).isLessThan(1.1 * Vectors.largest(data.values(0)));
    }

    @Test
    void noisyDataAreMetByASmoothFunction() {
        Interpolant fit = GRIDLESS.solve(Interpolation.from(FIELD.measured(random(2, 60, 3), 0.5))
                .derivatives(2)
                .build());

        assertThat(fit.warnings()).anyMatch(warning -> warning.contains("smoothing: auto"));
        // Second derivatives reach 1e4 beside the points.
        assertThat(Fits.inconsistency(fit, random(2, 200, 5))).isLessThan(1e-2);
    }

    @Test
    void aClearTrendIsCarriedOn() {
        Samples noise = FIELD.measured(random(2, 150, 5), 0.2);
        double[] values = noise.values(0);
        Vectors.add(1, samples(noise.points(), "40*x - 20*y").values(0), values);

        Interpolant fit = GRIDLESS.solve(Interpolation.from(Samples.of(noise.points(), values))
                .autoSmoothing()
                .build());

        // The field itself has a slope of about 2 over the square.
        assertThat(fit.value(50, -50)).isCloseTo(3000, within(200.0));
    }

    @ParameterizedTest
    @CsvSource({"0, 1e-6", "0.02, 0.04"})
    void aRegionalTrendIsNotCarriedRoundTheGlobe(double noise, double bound) {
        Points points = cap(250, 6);
        double[] values = samples(points, "sin(2*x) + y").values(0);
        Random random = new Random(1);
        Arrays.setAll(values, p -> values[p] + noise * random.nextGaussian());

        Interpolant fit = GRIDLESS.solve(Interpolation.from(Samples.of(points, values))
                .on(ClosedSurface.sphere())
                .build());

        assertThat(fit.value(0, 0, 1)).isCloseTo(0, within(bound));
        assertThat(largest(fit, Oriented.fibonacci(300).points())).isLessThan(2 * Vectors.largest(values));
        assertThat(fit.value(1, 0, 0)).isCloseTo(Arrays.stream(values).average().orElseThrow(), within(0.05));
        assertThat(fit.deviation().orElseThrow().value(1, 0, 0))
                .isGreaterThan(Math.abs(fit.value(1, 0, 0) - Math.sin(2)) / 2);
        assertThat(fit.deviation().orElseThrow().value(0, 0, -1))
                .isGreaterThan(20 * fit.deviation().orElseThrow().value(0, 0, 1));
    }

    /** The lines lie two thirds of a wave apart, so that nothing can be known between them. */
    @Test
    void theEstimateSeesTheGapsBetweenLines() {
        String wave = "sin(30*x + 3*y)";
        Points lines = Lattices.grid(Shape.of(SQUARE).bounds(), List.of(8, 70), point -> true, "");
        Arrays.setAll(lines.axis(0), p -> lines.axis(0)[p] + 0.01 * lines.axis(1)[p] * Math.sin(Math.floor(p / 70.0)));
        Interpolant fit = fit(samples(lines, wave));

        double between = fit.crossValidation(0, random(2, 300, 7)).orElseThrow();

        assertThat(between).isGreaterThan(10 * fit.crossValidation(0, lines).orElseThrow());
        assertThat(between / error(fit, wave)).isBetween(0.02, 2.0);
    }

    /** Along a contour the value is constant, so that any block of it is predicted without error. */
    @Test
    void theEstimateSeesTheGapsBetweenContours() {
        String hill = "exp(-(2*x - 1)^2 - 2*(2*y - 1)^2)";
        Points contours = Points.ofRows(IntStream.range(0, 400)
                .mapToObj(p -> {
                    double radius = Math.sqrt(-Math.log(0.04 + 0.21 * Math.floorDiv(p, 80))) / 2;
                    return new double[] {
                        0.5 + radius * Math.cos(p * Math.PI / 40),
                        0.5 + radius * Math.sin(p * Math.PI / 40) / Math.sqrt(2)
                    };
                })
                .toArray(double[][]::new));

        Interpolant fit =
                GRIDLESS.solve(Interpolation.from(samples(contours, hill)).build(), "kriging");

        assertThat(fit.crossValidation(0, random(2, 100, 7)).orElseThrow() / error(fit, hill))
                .isBetween(0.2, 30.0);
    }

    @Test
    void twoValuesAtNearlyOnePlaceDoNotInflateTheEstimate() {
        String smooth = "sin(3*x)*cos(2*y)";
        Points points = random(2, 400, 3);
        for (int p = 0; p < 3; p++) {
            points.axis(0)[p] = points.axis(0)[p + 3] + 1e-6;
            points.axis(1)[p] = points.axis(1)[p + 3] + 1e-6;
        }
        double[] values = samples(points, smooth).values(0);
        Arrays.setAll(values, p -> values[p] + (p < 3 ? 0.05 : 0));

        Interpolant fit = fit(Samples.of(points, values));

        assertThat(fit.crossValidation(0, random(2, 300, 7)).orElseThrow() / error(fit, smooth))
                .isBetween(0.5, 10.0);
    }

    /** Far from its pole a spline is good, and a quotient exact. */
    @Test
    void aPoleOutsideTheDataGivesQuotientsEverywhereAndIsNotClaimed() {
        String quotient = "1/(x + y - 2.05)";

        Interpolant fit = GRIDLESS.solve(sampled(SQUARE, 400, quotient).build());

        assertThat(error(fit, quotient)).isLessThan(1e-8);
        assertThat(fit.poles()).isZero();
    }

    @Test
    void theDeviationOfSplinesIsTheirError() {
        String smooth = "sin(4*x + y)*exp(y)";
        Interpolant fit = GRIDLESS.solve(sampled(SQUARE, 300, smooth).build());

        assertThat(FieldReport.rms(FieldReport.sample(fit.deviation().orElseThrow(), random(2, 500, 99))
                                .re(0))
                        / error(fit, smooth))
                .isBetween(0.3, 3.0);
    }

    @Test
    void boundsCutTheResultAndItsSlope() {
        Samples dry = samples(random(2, 100, 8), "max(0, x - 0.5)");
        Points at = random(2, 500, 9);
        double[] free = FieldReport.sample(
                        GRIDLESS.solve(Interpolation.from(dry).build(), "global"), at)
                .re(0);

        Interpolant fit = GRIDLESS.solve(
                Interpolation.from(dry).bounds(0, Double.POSITIVE_INFINITY).build(), "global");

        assertThat(FieldReport.sample(fit, at).re(0))
                .containsExactly(Arrays.stream(free).map(v -> Math.max(0, v)).toArray(), within(0.0));
        int negative = IntStream.range(0, free.length)
                .filter(p -> free[p] < 0)
                .findFirst()
                .orElseThrow();
        assertThat(fit.derivative(Partial.VALUE.along(0)).value(at.point(negative)))
                .isZero();
    }

    @Test
    void aPreciseInstrumentOutweighsAPoorOne() {
        Points points = random(2, 60, 10);
        double[] errors =
                IntStream.range(0, 60).mapToDouble(p -> p % 2 == 0 ? 0.01 : 1).toArray();
        double[] values = samples(points, "sin(3*x)*y").values(0);
        Random random = new Random(2);
        Arrays.setAll(values, p -> values[p] + errors[p] * random.nextGaussian());

        assertThat(error(fit(Samples.of(points, values).withErrors(errors)), "sin(3*x)*y"))
                .isLessThan(0.03);
    }

    @Test
    void longitudeAndLatitudeShareTheirUnit() {
        Samples square = samples(random(2, 100, 11), "sin(3*x + 2*y)");
        Points strip = square.points();
        Arrays.setAll(strip.axis(0), p -> 40 * strip.axis(0)[p]);
        Samples data = Samples.of(strip, square.values(0));

        assertThat(fit(data).warnings()).anyMatch(warning -> warning.contains("different units"));
        assertThat(fit(data.named(List.of("Longitude", "lat (deg)", "v"))).warnings())
                .noneMatch(warning -> warning.contains("different units"));
    }

    @Test
    void aPoleWhoseResidueChangesSignIsFoundInSpace() {
        String pole = "(x - 0.5)*exp(y)/sin(y*z - 0.3)";
        Interpolant fit =
                GRIDLESS.solve(sampled(Domain.box(0, 1, 0, 1, 0, 1), 140, pole).build());

        assertThat(fit.poles()).isPositive();
        assertThat(Fits.errors(fit, pole, random(3, 200, 12), Partial.VALUE)[180])
                .isLessThan(0.01);
    }

    @Test
    void anOutlierIsNoPole() {
        Samples data = samples(random(2, 200, 15), "sin(5*x)*cos(4*y)");
        double[] values = data.values(0);
        values[7] = 1e4;

        assertThat(fit(Samples.of(data.points(), values)).poles()).isZero();
    }

    @Test
    void aPlainStepIsNoPole() {
        assertThat(GRIDLESS.solve(sampled(SQUARE, 400, "sign(x + 0.3*y - 0.6)").build())
                        .poles())
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 5, 30})
    void constantDataStayConstant(int count) {
        Interpolant fit = GRIDLESS.solve(Interpolation.from(samples(random(2, count, 13), "7"))
                .autoSmoothing()
                .autoAnisotropy()
                .build());

        assertThat(fit.value(0.5, 3)).isCloseTo(7, within(1e-12));
        assertThat(fit.deviation().orElseThrow().value(0.5, 3)).isLessThan(1e-12);
    }

    @Test
    void aSplineThroughFewPointsClaimsNoDeviation() {
        assertThat(GRIDLESS.solve(Interpolation.from(samples(random(2, 3, 13), "sin(9*x*y)"))
                                .build())
                        .deviation())
                .isEmpty();
    }

    @Test
    void threadsDoNotChangeTheResult() {
        Interpolation problem =
                Interpolation.from(FIELD.measured(random(2, 620, 14), 0.1)).build();
        Points at = random(2, 50, 1);

        assertThat(FieldReport.sample(GRIDLESS.withExecutor(Runnable::run).solve(problem), at)
                        .re(0))
                .containsExactly(FieldReport.sample(GRIDLESS.solve(problem), at).re(0));
    }
}

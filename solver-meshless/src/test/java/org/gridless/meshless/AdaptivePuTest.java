package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gridless.meshless.Fits.GRIDLESS;
import static org.gridless.meshless.Fits.SQUARE;
import static org.gridless.meshless.Fits.error;
import static org.gridless.meshless.Fits.errors;
import static org.gridless.meshless.Fits.random;
import static org.gridless.meshless.Fits.sampled;
import static org.gridless.meshless.Fits.samples;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.Choice;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.FieldReport;
import org.gridless.runtime.Gridless;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdaptivePuTest {
    private static final String SMOOTH = "sin(4*x + y)*exp(y)";

    private static Interpolant fit(Samples data) {
        return GRIDLESS.solve(Interpolation.from(data).build());
    }

    private static Samples noisy(Points points, String formula, double deviation) {
        Random random = new Random(5);
        return Samples.of(
                points,
                Arrays.stream(samples(points, formula).values(0))
                        .map(v -> v + deviation * random.nextGaussian())
                        .toArray());
    }

    @Test
    void smoothDataGetSixthOrderAndAnHonestErrorEstimate() {
        double coarse = error(GRIDLESS.solve(sampled(SQUARE, 300, SMOOTH).build()), SMOOTH);
        Interpolant fine = GRIDLESS.solve(sampled(SQUARE, 1200, SMOOTH).build());
        assertThat(coarse / error(fine, SMOOTH)).isGreaterThan(Math.pow(2, 5.5));
        // Leaving a point out opens a wider gap than a typical point lies in.
        assertThat(fine.crossValidation(0).orElseThrow() / error(fine, SMOOTH)).isBetween(0.5, 10.0);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "1, 2", "1, 3", "1, 200", "2, 2", "2, 3", "2, 4", "2, 61", "3, 3", "3, 4", "3, 5", "3, 150"})
    void anyNumberOfRandomValuesIsInterpolated(int dimension, int count) {
        Points points = random(dimension, count, count);
        double[] values = new SplittableRandom(1).doubles(count).toArray();
        assertThat(FieldReport.sample(fit(Samples.of(points, values)), points).re(0))
                .containsExactly(values, within(1e-8));
    }

    @Test
    void threePointsGiveTheirPlane() {
        Interpolant plane =
                GRIDLESS.solve(Interpolation.of(new double[][] {{0, 0}, {1, 0}, {0, 1}}, new double[] {1, 2, 4}));
        assertThat(plane.value(3, 2)).isCloseTo(10, within(1e-12));
        assertThat(plane.crossValidation(0)).isEmpty();
    }

    @Test
    void derivativesAreThoseOfTheValuesInsideAndOutside() {
        Interpolant fit = GRIDLESS.solve(
                sampled(SQUARE, 200, SMOOTH).derivatives(2).scale(2, 0.7).build());
        Points at = random(2, 60, 3);
        Arrays.setAll(at.axis(0), p -> 2 * at.axis(0)[p] - 0.5);
        Arrays.setAll(at.axis(1), p -> 2 * at.axis(1)[p] - 0.5);
        assertThat(Fits.inconsistency(fit, at)).isLessThan(1e-5);
    }

    @Test
    void pointsOnASlantingPlaneAreFittedInIt() {
        Points flat = random(2, 300, 1);
        double[] z = IntStream.range(0, 300)
                .mapToDouble(p -> 5 + flat.axis(0)[p] - flat.axis(1)[p] / 2)
                .toArray();
        Interpolant fit = fit(samples(Points.of(flat.axis(0), flat.axis(1), z), SMOOTH));
        assertThat(fit.warnings()).anyMatch(warning -> warning.contains("on a plane"));
        // (1, -0.5, -1) is the plane's normal.
        assertThat(fit.value(0.5 + 2, 0.4 - 1, 5.3 - 2)).isCloseTo(Math.sin(2.4) * Math.exp(0.4), within(1e-5));
    }

    @Test
    void unitsAndOffsetsDoNotMatter() {
        Samples unit = samples(random(2, 300, 2), SMOOTH);
        Points far = unit.points();
        Arrays.setAll(far.axis(0), p -> 5e6 + 3e4 * far.axis(0)[p]);
        Arrays.setAll(far.axis(1), p -> 1e-3 * far.axis(1)[p]);
        Interpolant fit = fit(Samples.of(
                far, Arrays.stream(unit.values(0)).map(v -> 1e250 * v).toArray()));
        assertThat(fit.warnings()).anyMatch(warning -> warning.contains("scaled"));
        assertThat(fit.value(5e6 + 1.5e4, 4e-4) / 1e250).isCloseTo(Math.sin(2.4) * Math.exp(0.4), within(1e-5));
    }

    @Test
    void aTightClusterAndNearDuplicatesSpoilNothing() {
        Points points = random(2, 300, 4);
        Points cluster = random(2, 200, 5);
        for (int p = 0; p < 200; p++) {
            points.add(0.3 + 1e-6 * cluster.axis(0)[p], 0.6 + 1e-6 * cluster.axis(1)[p]);
        }
        points.add(points.axis(0)[0] + 1e-10, points.axis(1)[0]);
        points.add(points.point(1));
        Interpolant fit = fit(samples(points, SMOOTH));
        assertThat(fit.duplicates()).isEqualTo(1);
        assertThat(error(fit, SMOOTH)).isLessThan(3e-3);
    }

    @Test
    void surveyLinesAreBridged() {
        Points lines = Lattices.grid(Shape.of(SQUARE).bounds(), List.of(120, 8), point -> true, "");
        // Linear interpolation across the gaps of 1/7 errs by h² max|f_yy|/8 = 0.014.
        assertThat(error(fit(samples(lines, SMOOTH)), SMOOTH)).isLessThan(3e-3);
    }

    @Test
    void aPoleIsFoundAndAJumpIsNotTakenForOne() {
        String pole = "exp(x)/(x + y/3 - 0.7)";
        Interpolant rational = GRIDLESS.solve(sampled(SQUARE, 400, pole).build());
        assertThat(rational.poles()).isPositive();
        assertThat(errors(rational, pole, random(2, 200, 8), Partial.VALUE)[190])
                .isLessThan(1e-3);
        Interpolant jump =
                GRIDLESS.solve(sampled(SQUARE, 400, "sign(x + y/3 - 0.7)").build());
        assertThat(jump.poles()).isZero();
        assertThat(Vectors.largest(FieldReport.sample(jump, random(2, 5000, 9)).re(0), 0, 5000))
                .isLessThan(2);
    }

    /** Even points of the unit interval, less those in a gap, and with a close pair at each end of it. */
    private static Points withGap(int count, double from, double to) {
        return Points.of(DoubleStream.concat(
                        IntStream.range(0, count)
                                .mapToDouble(k -> k / (count - 1.0))
                                .filter(x -> x < from - 1e-5 || x > to + 1e-5),
                        DoubleStream.of(from - 1e-6, from, to, to + 1e-6))
                .toArray());
    }

    @ParameterizedTest
    @CsvSource({"200, 0.502, abs(x - 0.5)", "5000, 0.5002, abs(x - 0.5)", "300, 0.56, sin(20*x)"})
    void theEstimateCoversAGapBetweenClosePairs(int count, double to, String function) {
        Interpolant fit = fit(samples(withGap(count, 1 - to, to), function));
        Points inGap = Points.of(IntStream.range(0, 50)
                .mapToDouble(k -> 1 - to + (2 * to - 1) * (k + 0.5) / 50)
                .toArray());
        double inside = Vectors.norm(errors(fit, function, inGap, Partial.VALUE)) * Math.sqrt((2 * to - 1) / 50);
        assertThat(fit.crossValidation(0).orElseThrow() / inside).isBetween(0.2, 30.0);
    }

    /** The patches along the steep edge lie on six grid lines, across which a quintic takes any values. */
    @Test
    void aSteepEdgeOfAGridIsFittedAndItsErrorIsKnown() {
        String steep = "cos(0.3*y + x)/(x + 0.012)";
        Interpolant fit =
                GRIDLESS.solve(Interpolation.from(Domain.box(0, 1, 0, 1), NodeSet.grid(18, 18), Formula.of(steep))
                        .build());
        assertThat(fit.value(0.02, 0.5)).isCloseTo(Math.cos(0.17) / 0.032, within(1e-5));
        // The estimate is that of quotients throughout, at 3e-10 of the largest value; one corner patch errs by more.
        assertThat(error(fit, steep))
                .isLessThan(Math.min(1e-6, 10 * fit.crossValidation(0).orElseThrow()));
    }

    @Test
    void aPoleInAWideGapIsFound() {
        Interpolant fit = fit(samples(withGap(150, 0.612, 0.66), "1000 + exp(x)/(x - 0.655)"));
        assertThat(fit.poles()).isPositive();
        assertThat(fit.value(0.645)).isCloseTo(1000 - 100 * Math.exp(0.645), within(0.1));
    }

    @Test
    void aSmallFeatureIsNoticedAmongManyPatches() {
        String pole = "sin(3*x) + 1e-4/(x - 0.61803)";
        Interpolant fit =
                GRIDLESS.solve(Interpolation.from(Domain.interval(0, 1), NodeSet.grid(20_000), Formula.of(pole))
                        .build());
        assertThat(fit.value(0.61804)).isCloseTo(Math.sin(3 * 0.61804) + 10, within(1e-3));
    }

    @Test
    void smoothingFindsTheNoise() {
        Samples data = noisy(random(2, 350, 6), SMOOTH, 0.1);
        Interpolant fit =
                GRIDLESS.solve(Interpolation.from(data).autoSmoothing().build());
        assertThat(fit.noise(0).orElseThrow()).isCloseTo(0.1, within(0.015));
        Interpolant throughTheNoise = GRIDLESS.solve(Interpolation.from(data).build(), "global");
        assertThat(error(fit, SMOOTH)).isLessThan(error(throughTheNoise, SMOOTH) / 2);
    }

    @Test
    void manyRepeatsAtFewPointsAreAveraged() {
        Points points =
                Points.of(IntStream.range(0, 9000).mapToDouble(k -> k % 9 / 8.0).toArray());
        Interpolant fit = GRIDLESS.solve(
                Interpolation.from(noisy(points, "x^2", 0.5)).autoSmoothing().build());
        assertThat(fit.noise(0).orElseThrow()).isCloseTo(0.5, within(0.02));
        assertThat(fit.crossValidation(0).orElseThrow()).isCloseTo(0.5, within(0.02));
        assertThat(error(fit, "x^2")).isLessThan(0.02);
    }

    @Test
    void noisyDataGetAdvice() {
        assertThat(fit(noisy(random(1, 300, 7), "x", 0.1)).warnings())
                .anyMatch(warning -> warning.contains("smoothing: auto"));
    }

    @Test
    void threadsDoNotChangeTheResultAndASolveCanBeCancelled() {
        Interpolation problem = sampled(SQUARE, 400, "abs(x - y)").build();
        Points at = random(2, 100, 1);
        assertThat(FieldReport.sample(GRIDLESS.withExecutor(Runnable::run).solve(problem), at)
                        .re(0))
                .containsExactly(FieldReport.sample(GRIDLESS.solve(problem), at).re(0));
        assertThatThrownBy(() -> GRIDLESS.withCancellation(() -> true).solve(problem))
                .isInstanceOf(CancellationException.class);
    }

    @ParameterizedTest
    @CsvSource({"1e-3, true", "0.1, false"})
    void aPeakBetweenTheNodesIsWarnedOf(double width, boolean warns) {
        Formula function = Formula.of("x + exp(-((x - 0.34)^2 + (y - 0.6)^2)/" + width + "^2)");
        Interpolant fit = GRIDLESS.solve(Interpolation.from(Domain.box(0, 1, 0, 1), NodeSet.grid(20, 20), function)
                .build());

        assertThat(fit.warnings().stream().anyMatch(warning -> warning.contains("has a feature near (0.3")))
                .isEqualTo(warns);
    }

    @ParameterizedTest
    @CsvSource({"1/(x + 0.01), true", "sin(3*x + 2*y), false"})
    void aGridWhoseLinesHideTheErrorSaysSo(String function, boolean warns) {
        Interpolant fit = Gridless.discover()
                .solve(
                        Interpolation.from(Domain.box(0, 1, 0, 1), NodeSet.grid(20, 20), Formula.of(function))
                                .build(),
                        Choice.defaults().with("rational", "none"));

        assertThat(fit.warnings().stream().anyMatch(warning -> warning.contains("grid lines")))
                .isEqualTo(warns);
    }
}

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
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Choice;
import org.gridless.api.NotSolvedException;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Inside;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.report.FieldReport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MethodsTest {
    private static final String SMOOTH = "sin(4*x + y)*exp(y)";

    static Stream<Arguments> orders() {
        Choice mls = Choice.of("mls").with("weight", "wendland-c4");
        return Stream.of(
                Arguments.of(Choice.of("global"), 1.5),
                Arguments.of(Choice.of("rational"), 2.5),
                Arguments.of(Choice.of("pu"), 3),
                Arguments.of(Choice.of("pu").with("weight", "wendland-c2"), 3),
                Arguments.of(Choice.of("rational-pu").with("weight", "wendland-c2"), 3),
                Arguments.of(Choice.of("global").with("basis", "pu"), 3),
                Arguments.of(Choice.of("mls").with("basis", mls.with("degree", 0)), 1),
                Arguments.of(Choice.of("mls").with("basis", mls.with("degree", 1)), 2),
                Arguments.of(Choice.of("gmls").with("basis", mls.with("degree", 3)), 4));
    }

    @ParameterizedTest
    @MethodSource("orders")
    void eachMethodConvergesAtItsOrder(Choice method, double order) {
        // The wide supports of moving least squares need more nodes to reach their order.
        int count = method.options().get("name").toString().endsWith("mls") ? 2000 : 100;
        double coarse = error(GRIDLESS.solve(sampled(SQUARE, count, SMOOTH).build(), method), SMOOTH);
        double fine = error(GRIDLESS.solve(sampled(SQUARE, 4 * count, SMOOTH).build(), method), SMOOTH);
        assertThat(Math.log(coarse / fine) / Math.log(2)).isGreaterThan(order - 0.3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rational", "rational-pu"})
    void aRatioOfPolynomialsOfTheDegreeIsReproduced(String method) {
        // Rounding in the eigenvector leaves about the root of the precision at worst.
        String runge = "1e-20/(1 + 25*(x^2 + y^2))";
        assertThat(error(GRIDLESS.solve(sampled(SQUARE, 150, runge).build(), method), runge))
                .isLessThan(1e-28);
        assertThat(error(GRIDLESS.solve(sampled(SQUARE, 150, "1 + x").build(), method), "1 + x"))
                .isLessThan(1e-10);
        assertThat(error(GRIDLESS.solve(sampled(SQUARE, 150, "0").build(), method), "0"))
                .isZero();
    }

    @Test
    void theGlobalRationalFitFollowsThePolesOfABesselQuotient() {
        String f = "1/besselj(0, 20*x)";
        Interpolation problem = Interpolation.from(Domain.interval(0, 1), NodeSet.grid(200), Formula.of(f))
                .build();
        Points at = random(1, 100, 1);
        Interpolant rational = GRIDLESS.solve(problem, "rational");
        assertThat(rational.poles()).isEqualTo(1);
        assertThat(errors(rational, f, at, Partial.VALUE)[50])
                .isLessThan(errors(GRIDLESS.solve(problem, "pu"), f, at, Partial.VALUE)[50] / 10);
    }

    @Test
    void shepardWeightsGiveTheSameSmoothFunctionAsMethodAndAsBasis() {
        Interpolation problem = sampled(SQUARE, 150, SMOOTH).derivatives(2).build();
        Choice pu = Choice.of("pu")
                .with("weight", "wendland-c4")
                .with("basis", Choice.of("rbf").with("kernel", "quintic"));
        Interpolant method = GRIDLESS.solve(problem, pu);
        Interpolant basis = GRIDLESS.solve(problem, Choice.of("global").with("basis", pu));
        Points at = random(2, 20, 2);
        assertThat(FieldReport.sample(basis, at).re(0))
                .containsExactly(FieldReport.sample(method, at).re(0), within(1e-9));
        for (Field fit : List.of(method, basis, GRIDLESS.solve(problem, pu.with("name", "rational-pu")))) {
            assertThat(Fits.inconsistency(fit, at)).isLessThan(1e-4);
        }
    }

    @Test
    void theBumpySolidOfThePaperIsADomain() {
        String r2 = "(x^2 + y^2 + z^2 + 1e-30)";
        String bumps = "(sin(2*x/sqrt(R))*sin(2*y/sqrt(R))*sin(2*z/sqrt(R)))^2".replace("R", r2);
        Domain solid = new Inside(Formula.of(r2 + " <= 1 + " + bumps), Domain.box(-1.2, 1.2, -1.2, 1.2, -1.2, 1.2));
        String f = "x/sin(exp(0.5*y*z + 1))";
        Interpolant fit = GRIDLESS.solve(sampled(solid, 800, f).build(), "rational-pu");
        Points at = Lattices.grid(Shape.of(solid).bounds(), List.of(10, 10, 10), Shape.of(solid)::contains, "");
        assertThat(errors(fit, f, at, Partial.VALUE)[at.count() / 2]).isLessThan(5e-3);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.01})
    void theLeaveOneOutErrorIsThatOfRealRefits(double smoothing) {
        Points points = random(2, 25, 3);
        double[] values = Arrays.copyOf(samples(points, SMOOTH).values(0), smoothing > 0 ? 26 : 25);
        if (smoothing > 0) {
            points.add(points.point(0));
        }
        double[] misses = new double[values.length];
        for (int p = 0; p < values.length; p++) {
            double[] without = values.clone();
            without[p] = Double.NaN;
            Interpolation rest = Interpolation.from(Samples.of(points, without))
                    .smoothing(smoothing)
                    .build();
            misses[p] = GRIDLESS.solve(rest, "global").value(points.point(p)) - values[p];
        }
        Interpolation all = Interpolation.from(Samples.of(points, values))
                .smoothing(smoothing)
                .build();
        assertThat(GRIDLESS.solve(all, "global").crossValidation(0).orElseThrow())
                .isCloseTo(FieldReport.rms(misses), within(1e-10));
    }

    @ParameterizedTest
    @ValueSource(strings = {"global", "pu"})
    void aMissingShapeIsChosenWell(String method) {
        Interpolation problem = sampled(SQUARE, 150, SMOOTH).build();
        Choice gaussian = Choice.of(method).with("basis", Choice.of("rbf").with("kernel", "gaussian"));
        assertThat(error(GRIDLESS.solve(problem, gaussian), SMOOTH))
                .isLessThan(error(GRIDLESS.solve(problem, "global"), SMOOTH) / 10);
    }

    @Test
    void aBasisThatCannotFitSaysWhy() {
        Interpolation lines = Interpolation.from(SQUARE, NodeSet.grid(20, 2), Formula.of("x*y"))
                .build();
        for (String method : List.of("gmls", "pu", "rational")) {
            assertThatThrownBy(() -> GRIDLESS.solve(lines, method))
                    .isInstanceOf(NotSolvedException.class)
                    .hasMessageContaining("degree 2");
        }
        Choice flat = Choice.of("global")
                .with("basis", Choice.of("rbf").with("kernel", "gaussian").with("shape", 0.01));
        assertThatThrownBy(() -> GRIDLESS.solve(lines, flat)).hasMessageContaining("shape is too small");
    }

    /** Noise of the deviation 0.1 on a plane: a fit that kept it would err by as much. */
    @Test
    void aGlobalFitChoosesItsSmoothing() {
        SplittableRandom random = new SplittableRandom(1);
        Points sites =
                Points.of(random.doubles(200).toArray(), random.doubles(200).toArray());
        double[] values = IntStream.range(0, 200)
                .mapToDouble(k -> sites.axis(0)[k] + 0.1 * random.nextGaussian())
                .toArray();

        Interpolant fit = GRIDLESS.solve(
                Interpolation.from(Samples.of(sites, values)).autoSmoothing().build(), "global");

        assertThat(error(fit, "x")).isLessThan(0.06);
    }
}

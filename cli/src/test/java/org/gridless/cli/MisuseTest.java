package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gridless.api.pde.BoundaryCondition.flux;
import static org.gridless.api.pde.BoundaryCondition.value;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Side;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.runtime.Gridless;
import org.junit.jupiter.api.Test;

/** Java that reads naturally gives what it means, or says that it does not. The references are closed forms. */
class MisuseTest {
    private static final Gridless GRIDLESS = Gridless.discover();

    private static Pde.Builder rod() {
        return Pde.on(Domain.interval(0, 1)).tolerance(1e-6);
    }

    private static Interpolant table(double from, double to, DoubleUnaryOperator function) {
        double[] x = IntStream.rangeClosed(0, 30)
                .mapToDouble(k -> from + (to - from) * k / 30)
                .toArray();
        return GRIDLESS.solve(Interpolation.from(
                        Samples.of(Points.of(x), Arrays.stream(x).map(function).toArray()))
                .derivatives(1)
                .build());
    }

    @Test
    void aLambdaTakesTheUnknownThatItNames() {
        PdeSolution fin = GRIDLESS.solve(rod().reaction(Formula.of("u", u -> -10 * u))
                .source("1")
                .boundary(value("0"))
                .build());
        PdeSolution cooled =
                GRIDLESS.solve(rod().boundary(value("100").on(Side.XMIN), flux(Formula.of("u", u -> 20 - u)))
                        .build());

        assertThat(fin.value(0.5)).isCloseTo((1 - 1 / Math.cosh(Math.sqrt(2.5))) / 10, within(1e-6));
        assertThat(cooled.value(1)).isCloseTo(60, within(1e-4));
        assertThat(fin.warnings()).isEmpty();
    }

    /** The solution is x² + 2t + x. */
    @Test
    void aLambdaTakesTheTimeAndTheNormalInAnyOrderAndUnderAName() {
        PdeSolution heat = GRIDLESS.solve(rod().initial("x^2 + x")
                .define("slope", Formula.of("x", x -> 2 * x + 1))
                .define("exact", Formula.of("t", "x", (t, x) -> x * x + 2 * t + x))
                .boundary(flux(Formula.of(List.of("nx", "slope", "exact", "u"), v -> v[0] * v[1] + v[2] - v[3])))
                .time(TimeSpan.of(0, 0.5))
                .build());

        assertThat(heat.value(0.3)).isCloseTo(1.39, within(1e-5));
    }

    @Test
    void anUnnamedLambdaKeepsItsMeaningAndWarnsWhereTheUnknownCouldBeMeant() {
        PdeSolution solution = GRIDLESS.solve(rod().reaction(Field.of(x -> 6 * x))
                .source(Field.of(x -> 0))
                .boundary(value("0").on(Side.XMIN), flux(Field.of(x -> -3 * x)))
                .build());

        assertThat(solution.value(0.5)).isCloseTo(-0.125, within(1e-5));
        assertThat(solution.warnings())
                .satisfiesExactly(
                        first -> assertThat(first)
                                .startsWith("reaction: a function of one variable is taken at x, not at u"),
                        second -> assertThat(second).startsWith("boundary.1.flux"));
    }

    /** With k = u, the square of u is linear. */
    @Test
    void aTableOverTheTemperatureMustBeTakenThere() {
        Interpolant k = table(300, 900, u -> u);
        Pde.Builder wall = rod().guess("600").boundary(value("400").on(Side.XMIN), value("800"));

        assertThat(GRIDLESS.solve(wall.diffusion(k.takenAt("u")).build()).value(0.5))
                .isCloseTo(Math.sqrt(4e5), within(1e-2));
        assertThatThrownBy(() -> GRIDLESS.solve(wall.diffusion(k).build()))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("diffusion", "outside the table", "takenAt");
    }

    @Test
    void aTableIsNotReadFarOutsideItsDataUnlessThatIsAskedFor() {
        Interpolant line = table(0, 1, x -> 1 - x);
        OscillatoryIntegral.Builder wide = OscillatoryIntegral.over(Domain.interval(0, 10));

        for (Field field : List.of(line, line.component(0), line.derivative(Partial.X))) {
            assertThatThrownBy(() -> GRIDLESS.solve(wide.amplitude(field).build()))
                    .hasMessageContaining("outside the table");
        }
        assertThat(GRIDLESS.solve(wide.amplitude(Formula.of("x", x -> line.value(x)))
                                .tolerance(1e-8)
                                .build())
                        .value()
                        .re())
                .isCloseTo(-40, within(1e-6));
    }

    @Test
    void wrongNumbersOfArgumentsAndUnknownVariablesAreRefused() {
        Field square = Field.of(x -> x * x);

        assertThatThrownBy(() -> square.value(1, 2)).hasMessageContaining("needs 1 coordinate, not 2");
        assertThatThrownBy(() -> square.takenAt("x", "t")).hasMessageContaining("takes 1 argument, not 2");
        assertThatThrownBy(() -> GRIDLESS.solve(
                        rod().source(square.takenAt("t")).boundary(value("0")).build()))
                .hasMessageContainingAll("source", "unknown name 't'");
    }
}

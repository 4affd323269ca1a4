package org.gridless.numerics.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Each unknown is a field of its own. */
class NewtonTest {
    private record Small(UnaryOperator<double[]> function, Function<double[], double[][]> jacobian, FieldScales scales)
            implements Newton.Equations {
        @Override
        public double[] residual(double[] z) {
            return function.apply(z);
        }

        @Override
        public UnaryOperator<double[]> linearize(double[] z) {
            return new DenseLu(jacobian.apply(z))::solve;
        }
    }

    @Test
    void aSmallFieldConvergesBesideAHugeOne() {
        Small system = new Small(
                z -> new double[] {z[0] - 1e22, Math.pow(z[1], 4) - 81},
                z -> new double[][] {{1, 0}, {0, 4 * Math.pow(z[1], 3)}},
                FieldScales.inBlocks(2));

        assertThat(new Newton(1e-12, 30).solve(system, new double[] {2e22, 10}).solution()[1])
                .isCloseTo(3, within(1e-11));
        assertThat(new Newton(1e-12, 30)
                        .correct(system, new double[] {1e22, 3.3})
                        .solution()[1])
                .isCloseTo(3, within(1e-11));
    }

    @Test
    void aFieldThatOnlyTheSecondOrderDrivesDoesNotStopTheFirstStep() {
        Small system = new Small(
                z -> new double[] {z[0] - 1, z[1] - z[0] * z[0] - 1e-12},
                z -> new double[][] {{1, 0}, {-2 * z[0], 1}},
                FieldScales.inBlocks(2));

        assertThat(new Newton(1e-12, 30).solve(system, new double[2]).solution())
                .containsExactly(new double[] {1, 1}, within(1e-11));
    }

    @Test
    void aFieldIsZeroOnlyIfItsTermsCancel() {
        FieldScales scales = FieldScales.inBlocks(4);
        scales.measureRounding(
                new double[] {1e22, 1e22, 0, 300}, z -> new double[] {0, 0, z[2] - (z[0] - z[1]), z[3] - 300}, r -> r);

        assertThat(scales.isZero(2, 1e7)).isTrue();
        assertThat(scales.isZero(2, 1e15)).isFalse();
        assertThat(scales.isZero(3, 1e-30)).isFalse();
    }
}

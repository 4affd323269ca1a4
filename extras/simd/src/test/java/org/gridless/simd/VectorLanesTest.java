package org.gridless.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.Lanes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The vector loops against the plain ones. */
class VectorLanesTest {
    private static double[] run(Lanes lanes, int length, int power) {
        SplittableRandom random = new SplittableRandom(1);
        double[] a = random.doubles(80).toArray();
        double[] b = random.doubles(80).toArray();
        double[] out = new double[80];
        lanes.powers(a, b, 3, length, power, -1, out, 1);
        lanes.dot(a, 2, b, 1, length, out, 0);
        lanes.subtract(b, 4, a, 0, out, 2, length);
        lanes.subtractDots(a, 0, 1, b, 1, length % 5, out, 0, 1, length);
        return out;
    }

    @ParameterizedTest
    @CsvSource({"0, 3", "1, 5", "6, 7", "7, 9"})
    void theyAgree(int length, int power) {
        assertThat(run(new VectorLanes(), length, power))
                .containsExactly(run(Kernels.plain().lanes(), length, power), within(1e-14));
    }
}

package org.gridless.numerics.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class LaneQrTest {
    @Test
    void eachLaneGetsItsOwnLeastSquaresLine() {
        LaneQr qr = new LaneQr(2);
        double[] entries = qr.reset(3);
        for (int e = 0; e < 24; e++) {
            int row = e / 8;
            entries[e] = 1;
            entries[24 + e] = e % 8 * (row - 1);
        }
        double[] conditions = new double[8];

        qr.factor();
        double[] inverse = qr.pseudoInverse(conditions);

        // Through x = -h, 0, h the line has the mean as its value, and the central difference as its slope.
        for (int h = 1; h < 8; h++) {
            assertThat(new double[] {inverse[h], inverse[8 + h], inverse[24 + h], inverse[32 + h], inverse[40 + h]})
                    .containsExactly(new double[] {1.0 / 3, 1.0 / 3, -0.5 / h, 0, 0.5 / h}, within(1e-15));
            assertThat(conditions[h]).isCloseTo(Math.sqrt(2), within(1e-14));
        }
        assertThat(conditions[0]).isNaN();
    }
}

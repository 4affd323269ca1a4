package org.gridless.cli.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ScaleTest {
    @Test
    void theShortestAxisHasAtLeastTwoTicks() {
        Random random = new Random(1);
        for (int trial = 0; trial < 1000; trial++) {
            double low = 10 * random.nextGaussian();
            Scale scale = new Scale(low, low + Math.exp(3 * random.nextGaussian()), false, 0, 100);

            assertThat(scale.ticks()).as("%s", scale).hasSizeBetween(2, 8);
        }
    }
}

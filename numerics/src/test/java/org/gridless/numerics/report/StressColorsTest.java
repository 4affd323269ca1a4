package org.gridless.numerics.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.gridless.spi.output.Palette;
import org.junit.jupiter.api.Test;

class StressColorsTest {
    @Test
    void aConcentrationIsOnTheScaleAndASingularityIsNot() {
        double[] stress = IntStream.range(0, 1000).mapToDouble(k -> k % 5).toArray();
        stress[7] = 11;
        assertThat(StressColors.of(stress)).isEqualTo(new Palette(0, 11));

        stress[7] = 283;
        assertThat(StressColors.of(stress)).isEqualTo(new Palette(0, 6));
    }

    @Test
    void aBodyWithoutStressHasAScale() {
        assertThat(StressColors.of(new double[] {0, Double.NaN})).isEqualTo(new Palette(-1, 1));
    }
}

package org.gridless.numerics.hp;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SaddlePointTest {
    @Test
    void theLastStepIsTriedHoweverShortItIs() {
        assertThat(SaddlePoint.raised(0.99, 1, share -> true)).isEqualTo(1);
    }

    @Test
    void theStepsEndJustBelowAFold() {
        assertThat(SaddlePoint.raised(0, 1, share -> share <= 0.6)).isBetween(0.5, 0.6);
    }
}

package org.gridless.benchmarks.trust;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.gridless.runtime.Gridless;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrustTest {
    private static final Gridless GRIDLESS = Gridless.discover();
    private static final int SAMPLE = 2;
    private static final int MAX_SEEDS = 3;

    @TestFactory
    Stream<DynamicTest> aSampleOfEachKindIsRight() {
        return Trust.generators().stream()
                .map(generator -> DynamicTest.dynamicTest(generator.kind(), () -> {
                    Tally tally = new Tally(generator);
                    for (int seed = 0; seed < MAX_SEEDS && tally.answered() < SAMPLE; seed++) {
                        tally.run(GRIDLESS, seed, Double.POSITIVE_INFINITY);
                    }

                    assertThat(tally.silentlyWrong()).isEmpty();
                    assertThat(tally.answered()).as(tally.remarks().toString()).isPositive();
                }));
    }

    @ParameterizedTest
    @CsvSource({
        "0.19, 0, , 0",
        "0.21, 0, , 1",
        "0.39, 0.2, , 0",
        "NaN, 0.2, , 1",
        "0.21, 0, rounding keeps the error high, 1",
        "0.21, 0, a peak may be missed, 0"
    })
    void anAnswerIsWrongBeyondTwiceToleranceAndEstimateUnlessAWarningNamesTheCause(
            double error, double estimate, String warning, int wrong) {
        Tally tally = new Tally(new Fixed(new Trial.Outcome(
                error, 0.1, estimate, Stream.ofNullable(warning).toList())));

        tally.run(GRIDLESS, 0, 1);

        assertThat(tally.silentlyWrong()).hasSize(wrong);
    }

    private record Fixed(Trial.Outcome outcome) implements Generator {
        @Override
        public String kind() {
            return "fixed";
        }

        @Override
        public String excuses() {
            return "peak";
        }

        @Override
        public Trial draw(SplittableRandom random) {
            return new Trial("", gridless -> outcome);
        }
    }
}

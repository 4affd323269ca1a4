package org.gridless.numerics.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntConsumer;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.sparse.Memory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On levels of 100, 200, 400 and so on nodes, whose answer is 1 + 100/nodes. */
class AdaptiveLoopTest {
    private record Best(int nodes, OptionalDouble estimate, List<String> warnings) implements Solution {}

    private record Doubling(IntConsumer solving, double flows) implements AdaptiveLoop.Levels<Integer> {
        @Override
        public Integer first() {
            return 100;
        }

        @Override
        public Integer finer(Integer coarse) {
            solving.accept(2 * coarse);
            return 2 * coarse;
        }

        @Override
        public Change change(Integer coarse, Integer fine) {
            return new Change(100.0 / coarse - 100.0 / fine, 1).withFlow(new Change(flows / fine, 1));
        }

        @Override
        public boolean isLast(Integer level, List<Change> changes) {
            return level > 10_000;
        }

        @Override
        public boolean isCheap(Integer level) {
            return true;
        }

        @Override
        public int size(Integer level) {
            return level;
        }

        @Override
        public String advice() {
            return "Loosen it.";
        }

        @Override
        public Optional<Solution> best(Integer level, OptionalDouble estimate) {
            return Optional.of(new Best(level, estimate, List.of()));
        }
    }

    @Test
    void itStopsAtTheFirstLevelThatAgreesWithTheOneBefore() {
        assertThat(new AdaptiveLoop(0.1, 3, new Detached())
                        .refine(new Doubling(nodes -> {}, 0))
                        .fine())
                .isEqualTo(1600);
    }

    @Test
    void flowsGetAFewMoreRoundsAndThenAWarning() {
        Run met = new Detached();
        Run missed = new Detached();

        assertThat(new AdaptiveLoop(0.1, 2, met)
                        .refine(new Doubling(nodes -> {}, 300))
                        .fine())
                .isEqualTo(3200);
        assertThat(new AdaptiveLoop(0.1, 2, missed)
                        .refine(new Doubling(nodes -> {}, 1e4))
                        .fine())
                .isEqualTo(6400);
        assertThat(met.warnings()).isEmpty();
        assertThat(missed.warnings()).singleElement().asString().contains("flows still changed");
    }

    /** Once by the estimate of what a level needs, and once where that was too low. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void spentMemoryGivesTheBestAnswerWithItsEstimate(boolean foreseen) {
        Doubling levels = new Doubling(
                nodes -> {
                    Memory.require(foreseen && nodes > 400 ? 1e18 : 0, nodes + " nodes", "Use fewer.");
                    if (nodes > 400) {
                        throw new OutOfMemoryError();
                    }
                },
                0);

        assertThatThrownBy(() -> new AdaptiveLoop(1e-3, 0, new Detached()).refine(levels))
                .hasMessageContaining("memory")
                .isInstanceOfSatisfying(NotSolvedException.class, failure -> {
                    assertThat(failure.shortage()).isEqualTo(NotSolvedException.Shortage.MEMORY);
                    assertThat(failure.best()).contains(new Best(400, OptionalDouble.of(0.25), List.of()));
                });
    }
}

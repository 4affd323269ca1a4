package org.gridless.numerics.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Test;

class ParallelTest {
    @Test
    void everyStepRunsOnceEvenIfTheExecutorNeverDoes() {
        for (Executor executor : List.<Executor>of(ForkJoinPool.commonPool(), Runnable::run, task -> {})) {
            int[] visits = new int[5003];
            Parallel.loop(new PostSolveRun(executor), "test", visits.length, index -> visits[index]++);
            assertThat(visits).containsOnly(1);
        }
    }

    @Test
    void theFirstFailureIsThrown() {
        assertThatThrownBy(() -> Parallel.loop(new PostSolveRun(ForkJoinPool.commonPool()), "test", 9000, index -> {
                    if (index >= 700) {
                        throw new IllegalStateException("step " + index);
                    }
                }))
                .hasMessage("step 700");
    }
}

package org.gridless.spherical.internal.pde;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFormulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RefinementTest {
    private final List<Integer> sizes = new ArrayList<>();
    private final Run run = new Detached();

    /** A result of 1 + 1/size, which is refused under a key below some size. */
    private double refine(String key, int least, int most, double tolerance) {
        return Refinement.nodes(1000, most)
                .<Double>refine(
                        (size, coarser, run) -> {
                            sizes.add(size);
                            if (size < least) {
                                throw new InputException(key, "too few");
                            }
                            return 1 + 1.0 / size;
                        },
                        (coarse, fine) -> new Change(coarse - fine, 1),
                        tolerance,
                        new Detached())
                .result();
    }

    @Test
    void tooFewNodesAreMendedByMore() {
        assertThat(refine("nodes", 8000, 64_000, 1e-3)).isEqualTo(1 + 1.0 / 16_000);
    }

    @Test
    void otherWrongInputIsRefusedAtOnce() {
        assertThatThrownBy(() -> refine("source", 8000, 64_000, 1e-3)).isInstanceOf(InputException.class);
        assertThat(sizes).containsExactly(1000);
    }

    @Test
    void aHopelessLastLevelIsNotTried() {
        assertThatThrownBy(() -> refine("", 0, 8000, 1e-9)).hasMessageContaining("tolerance was not reached");
        assertThat(sizes).containsExactly(1000, 2000, 4000);
    }

    /** The peak is 1/100 of the ground's range, and lies between the nodes of the first sizes. */
    @Test
    void aLowPeakOnSmoothGroundDelaysTheStart() {
        assertThat(start("x")).isEqualTo(1000);
        assertThat(start("x + exp(20000*(0.6*x + 0.8*z - 1))/50")).isGreaterThan(2000);
    }

    @Test
    void aSpikeBetweenAllProbesIsWarnedOf() {
        start("x + exp(-1000*((x - 0.6)^2 + y^2 + (z - 0.8)^2))");
        assertThat(run.warnings()).isEmpty();

        start("x + exp(-1e9*((x - 0.6)^2 + y^2 + (z - 0.8)^2))");
        assertThat(run.warnings()).singleElement().asString().contains("narrower");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "where(x > 0.3 and x < 0.301 and y > 0.2 and y < 0.201, 1e6, 0)",
                "1e8/(1 + (1e8*(0.6*x + 0.8*z - 1))^4)"
            })
    void aPatchBetweenAllNodesIsWarnedOf(String patch) {
        start("1 + " + patch);

        assertThat(run.warnings()).anyMatch(w -> w.contains("far narrower"));
    }

    private int start(String function) {
        SurfaceFormulas formulas = new SurfaceFormulas(Scope.EMPTY, List.of(), false);
        return Refinement.nodes(1000, 512_000)
                .seeing(
                        formulas,
                        formulas.parse(List.of(Formula.of(function)), ""),
                        0,
                        Manifold.of(ClosedSurface.sphere(), new Detached()),
                        Oriented::fibonacci,
                        run)
                .first();
    }
}

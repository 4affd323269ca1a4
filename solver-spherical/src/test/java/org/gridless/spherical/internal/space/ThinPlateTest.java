package org.gridless.spherical.internal.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceData;
import org.gridless.numerics.surface.SurfaceNodes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The fast sums and the iteration, against plain sums and a dense solve. */
class ThinPlateTest {
    private static final int COUNT = 1200;

    private final Run run = new Detached();

    private static SurfaceNodes nodes(String kind) {
        Random random = new Random(1);
        double[][] degrees = new double[2][COUNT];
        for (int k = 0; k < COUNT; k++) {
            int ring = k / 60;
            degrees[0][k] = kind.equals("grid") ? 6.0 * k : 360 * random.nextDouble();
            degrees[1][k] =
                    kind.equals("grid") ? 9 * ring - 85.5 : Math.toDegrees(Math.asin(2 * random.nextDouble() - 1));
        }
        return new SurfaceNodes(
                kind.equals("even")
                        ? Oriented.fibonacci(COUNT)
                        : Oriented.onSphere(SurfaceData.fromDegrees(degrees, "")),
                true,
                false);
    }

    @ParameterizedTest
    @ValueSource(strings = {"even", "random", "grid"})
    void theFastSumsAreThePlainOnes(String kind) {
        SurfaceNodes nodes = nodes(kind);
        double[] c = new Random(2).doubles(COUNT, -1, 1).toArray();
        double[] plain = new double[COUNT];
        for (int e = 0; e < COUNT * COUNT; e++) {
            double half = 1
                    - Vectors.dot(nodes.sites().point(e / COUNT), nodes.sites().point(e % COUNT));
            plain[e / COUNT] += e / COUNT == e % COUNT ? 0 : c[e % COUNT] * half * Math.log(2 * half);
        }

        assertThat(new ThinPlateSums(nodes).of(c, run)).containsExactly(plain, within(1e-11));
    }

    /** A weight is about 0.01. */
    @ParameterizedTest
    @ValueSource(strings = {"even", "random", "grid"})
    void theIterationFindsTheWeightsOfTheDenseSystem(String kind) {
        SurfaceNodes nodes = nodes(kind);
        KernelBasis basis = KernelBasis.thinPlate(nodes.sites());
        double[] moments = new double[COUNT + 4];
        moments[COUNT] = 4 * Math.PI;
        double[] dense = Dense.factor(basis.bordered(basis.matrix(run)), run).solve(moments);

        double[] difference = Arrays.copyOf(dense, COUNT);
        Vectors.add(-1, ThinPlateWeights.of(nodes, run), difference);

        assertThat(Vectors.largest(difference)).isLessThan(1e-5);
    }
}

package org.gridless.numerics.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ComplexEigenvaluesTest {
    /** A circulant matrix has the discrete Fourier transform of its column as its eigenvalues. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 40})
    void circulantMatricesHaveTheirFourierCoefficients(int n) {
        SplittableRandom random = new SplittableRandom(n);
        List<Complex> dense = Stream.generate(() -> new Complex(random.nextDouble(), random.nextDouble()))
                .limit(n)
                .toList();
        // The cyclic shift is a fixed point of the QR method with Wilkinson's shift.
        List<Complex> shift = IntStream.range(0, n)
                .mapToObj(k -> Complex.of(k == 1 % n ? 1 : 0))
                .toList();
        for (List<Complex> column : List.of(dense, shift)) {
            ComplexMatrix a = new ComplexMatrix(n, n);
            IntStream.range(0, n * n).forEach(e -> a.set(e / n, e % n, column.get(Math.floorMod(e / n - e % n, n))));

            List<Complex> values = ComplexEigenvalues.of(a, share -> {});

            for (int m = 0; m < n; m++) {
                double angle = 2 * Math.PI * m / n;
                Complex exact = IntStream.range(0, n)
                        .mapToObj(k -> column.get(k).times(Complex.cis(angle * k)))
                        .reduce(Complex.ZERO, Complex::plus);
                assertThat(values).anyMatch(value -> value.minus(exact).abs() < 1e-12);
            }
        }
    }
}

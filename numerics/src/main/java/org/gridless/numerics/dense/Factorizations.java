package org.gridless.numerics.dense;

import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/**
 * Large dense factorizations, which an optional module may offer as a service; results then differ by rounding. A method
 * that fails, as on a matrix that is not finite, leaves its arguments as they were, and the plain code takes over.
 */
public interface Factorizations {
    /** The fewest rows for which a service is asked for LU; below them the copies cost what it gains. */
    int LARGE_LU = 2048;

    /** The same for Cholesky's method. */
    int LARGE_CHOLESKY = 1024;

    /** The same for a real symmetric eigenproblem. */
    int LARGE_SYMMETRIC = 1536;

    /** The service, if the matrix is large and one is on the class path or in the thread's context class loader. */
    static Optional<Factorizations> of(int size, int large) {
        if (size < large) {
            return Optional.empty();
        }
        return Stream.of(
                        Factorizations.class.getClassLoader(),
                        Thread.currentThread().getContextClassLoader())
                .distinct()
                .flatMap(loader -> ServiceLoader.load(Provider.class, loader).stream())
                .flatMap(provider -> provider.get().factorizations().stream())
                .findFirst();
    }

    /** Replaces the rows by L and U of a regular matrix, and returns the original place of each row. */
    Optional<int[]> lu(double[][] rows);

    /** Does the work of {@code Cholesky.factor}; false if it did not. */
    boolean cholesky(double[][] rows, int from, int to);

    /** Does the work of {@code Spectrum.of}. */
    Optional<double[]> spectrum(double[][] lower, int n, double[][] vectors);

    /** The service by which a module offers them. It must load on any machine. */
    interface Provider {
        /** The factorizations, unless they cannot run here. */
        Optional<Factorizations> factorizations();
    }
}

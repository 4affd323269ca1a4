package org.gridless.numerics.linalg;

import java.util.Optional;
import org.gridless.numerics.dense.Factorizations;

/** Factorizations that take complex matrices too. */
public interface ComplexFactorizations extends Factorizations {
    /** The fewest rows for which a service is asked for a Hermitian eigenproblem. */
    int LARGE_HERMITIAN = 256;

    /** The same for complex singular values. */
    int LARGE_SINGULAR = 128;

    /** The service, if {@link Factorizations#of} finds one that takes them. */
    static Optional<ComplexFactorizations> of(int size, int large) {
        return Factorizations.of(size, large)
                .filter(ComplexFactorizations.class::isInstance)
                .map(ComplexFactorizations.class::cast);
    }

    /** Does the work of {@link HermitianEigen#of}. */
    Optional<HermitianEigen> hermitian(ComplexMatrix a);

    /** The singular values, largest first. */
    Optional<double[]> singularValues(ComplexMatrix a);

    /** The least-squares solutions of least norm, where singular values below a share of the largest count as zero. */
    Optional<ComplexMatrix> leastSquares(ComplexMatrix a, ComplexMatrix b, double cut);
}

package org.gridless.numerics.chebyshev;

import java.util.Arrays;
import org.gridless.numerics.linalg.ComplexSystem;
import org.gridless.numerics.linalg.RealMatrix;
import org.jspecify.annotations.Nullable;

/** Collocation of p' + g p = f with no boundary condition, which finds the slowly varying solution (Levin, 1982). */
public final class LevinEquation {
    private LevinEquation() {}

    /**
     * Writes the matrix for [-1, 1]; the right-hand sides stay as they are.
     *
     * @param rateRe the real part of g; null if g is imaginary
     * @param offset where g starts in its arrays, and then goes on in steps of {@code stride}
     */
    public static void load(
            ComplexSystem system,
            RealMatrix derivative,
            double @Nullable [] rateRe,
            double[] rateIm,
            int offset,
            int stride) {
        double[] entries = derivative.entries();
        System.arraycopy(entries, 0, system.re(), 0, entries.length);
        Arrays.fill(system.im(), 0, entries.length, 0);
        for (int j = 0; j < system.size(); j++) {
            int diagonal = j * (system.stride() + 1);
            system.re()[diagonal] += rateRe == null ? 0 : rateRe[offset + j * stride];
            system.im()[diagonal] = rateIm[offset + j * stride];
        }
    }
}

package org.gridless.benchmarks.quantum;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;

/**
 * The equation for the whole density matrix of a few spins, with ħ = 1, by Hipparchus. A complex matrix is a real one
 * of twice the size, with a block [[a, −b], [b, a]] for each entry.
 */
record DenseSpins(int spins, DoubleFunction<RealMatrix> hamiltonian, double damping, boolean landauLifshitz) {
    /** A product of σ, with one of the letters I, X, Y and Z for each site. */
    static RealMatrix pauli(String letters) {
        int n = 1 << letters.length();
        RealMatrix matrix = MatrixUtils.createRealMatrix(2 * n, 2 * n);
        for (int from = 0; from < n; from++) {
            int to = from;
            int quarters = 0;
            for (int site = 0; site < letters.length(); site++) {
                char letter = letters.charAt(site);
                int bit = n >> (site + 1);
                to ^= letter == 'X' || letter == 'Y' ? bit : 0;
                quarters += (letter == 'Y' ? 1 : 0) + ((letter == 'Y' || letter == 'Z') && (from & bit) != 0 ? 2 : 0);
            }
            double re = quarters % 2 == 1 ? 0 : 1 - quarters % 4;
            double im = quarters % 2 == 0 ? 0 : 2 - quarters % 4;
            matrix.setSubMatrix(new double[][] {{re, -im}, {im, re}}, 2 * to, 2 * from);
        }
        return matrix;
    }

    /** One σ at a site from 0. */
    static RealMatrix pauli(int spins, int site, int axis) {
        return pauli("I".repeat(site) + "XYZ".charAt(axis) + "I".repeat(spins - 1 - site));
    }

    /** Tr ρA. */
    static double mean(RealMatrix state, RealMatrix observable) {
        return state.multiply(observable).getTrace() / 2;
    }

    /** The state after a stretch of time in which H is smooth. */
    RealMatrix advance(RealMatrix state, double from, double to, double longestStep) {
        int n = 2 << spins;
        OrdinaryDifferentialEquation equation = new OrdinaryDifferentialEquation() {
            @Override
            public int getDimension() {
                return n * n;
            }

            @Override
            public double[] computeDerivatives(double time, double[] y) {
                return flat(rate(Math.max(Math.nextUp(from), Math.min(Math.nextDown(to), time)), square(y)));
            }
        };
        return square(new DormandPrince853Integrator(0, longestStep, 1e-14, 1e-14)
                .integrate(equation, new ODEState(from, flat(state)), to)
                .getPrimaryState());
    }

    private static double[] flat(RealMatrix matrix) {
        return Stream.of(matrix.getData()).flatMapToDouble(Arrays::stream).toArray();
    }

    private RealMatrix square(double[] entries) {
        int n = 2 << spins;
        RealMatrix matrix = MatrixUtils.createRealMatrix(n, n);
        for (int e = 0; e < entries.length; e++) {
            matrix.setEntry(e / n, e % n, (entries[e] + entries[e % n * n + e / n]) / 2);
        }
        return matrix;
    }

    /** In the eigenbasis of ρ, an entry of H is multiplied by (iδ − κδ²)/(1 + κ²δ²), for its difference δ of eigenvalues. */
    private RealMatrix rate(double time, RealMatrix state) {
        int n = 2 << spins;
        // The shift keeps the eigensolver from clusters at 0.
        EigenDecompositionSymmetric eigen =
                new EigenDecompositionSymmetric(state.add(MatrixUtils.createRealIdentityMatrix(n)));
        RealMatrix v = eigen.getV();
        RealMatrix turning = v.transposeMultiply(hamiltonian.apply(time)).multiply(v);
        RealMatrix damped = turning.copy();
        for (int e = 0; e < n * n; e++) {
            double gap = eigen.getEigenvalue(e / n) - eigen.getEigenvalue(e % n);
            double factor = gap / (landauLifshitz ? 1 : 1 + damping * damping * gap * gap);
            turning.multiplyEntry(e / n, e % n, factor);
            damped.multiplyEntry(e / n, e % n, -damping * gap * factor);
        }
        RealMatrix turned = v.multiply(turning).multiplyTransposed(v);
        RealMatrix rate = v.multiply(damped).multiplyTransposed(v);
        for (int e = 0; e < n * n; e++) {
            rate.addToEntry(e / n, e % n, (e / n % 2 == 0 ? -1 : 1) * turned.getEntry((e / n) ^ 1, e % n));
        }
        return rate;
    }
}

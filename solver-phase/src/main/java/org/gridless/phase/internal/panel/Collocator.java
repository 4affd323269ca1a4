package org.gridless.phase.internal.panel;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.gridless.api.Complex;
import org.gridless.numerics.chebyshev.LevinEquation;
import org.gridless.numerics.linalg.ComplexSystem;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Solves linear systems of ODEs on one panel by collocation. Belongs to one thread. */
public final class Collocator {
    private final Grid grid;
    private final Map<Integer, ComplexSystem> systems = new HashMap<>();

    public Collocator(Grid grid) {
        this.grid = grid;
    }

    /** A system whose matrix is D / h on each of some unknown functions: unknown i at node p has the index i k + p. */
    public ComplexSystem derivative(int unknowns, double h) {
        ComplexSystem system = cleared(unknowns, 1);
        double[] entries = grid.derivative.entries();
        double[] re = system.re();
        double factor = 1 / h;
        for (int i = 0; i < unknowns; i++) {
            for (int q = 0; q < grid.k; q++) {
                int target = (i * grid.k + q) * system.stride() + i * grid.k;
                int source = q * grid.derivative.stride();
                for (int p = 0; p < grid.k; p++) {
                    re[target + p] = factor * entries[source + p];
                }
            }
        }
        return system;
    }

    /** Adds to an entry; the column after the last unknown is the right-hand side. */
    public static void add(ComplexSystem system, int row, int column, double re, double im) {
        system.re()[column * system.stride() + row] += re;
        system.im()[column * system.stride() + row] += im;
    }

    public static void add(ComplexSystem system, int row, int column, Complex value) {
        add(system, row, column, value.re(), value.im());
    }

    /** Replaces the equation of a row by: its unknown has this value. */
    public static void fix(ComplexSystem system, int row, Complex value) {
        for (int column = 0; column < system.width(); column++) {
            system.re()[column * system.stride() + row] = column == row ? 1 : 0;
            system.im()[column * system.stride() + row] = 0;
        }
        add(system, row, system.size(), value);
    }

    /** An unknown of a system that has been solved. */
    public static Complex solution(ComplexSystem system, int row) {
        int entry = system.size() * system.stride() + row;
        return new Complex(system.re()[entry], system.im()[entry]);
    }

    /**
     * The slowly varying solution of x' + g x = f, with no boundary condition (Levin 1982), in place of f; false if the
     * system is singular.
     */
    public boolean levin(double h, double[] gRe, double[] gIm, double[] fRe, double[] fIm) {
        ComplexSystem system = cleared(1, 1);
        LevinEquation.load(system, grid.derivative, Vectors.times(h, gRe), Vectors.times(h, gIm), 0, 1);
        for (int p = 0; p < grid.k; p++) {
            add(system, p, grid.k, h * fRe[p], h * fIm[p]);
        }
        boolean solved = grid.solve(system);
        System.arraycopy(system.re(), grid.k * system.stride(), fRe, 0, grid.k);
        System.arraycopy(system.im(), grid.k * system.stride(), fIm, 0, grid.k);
        return solved;
    }

    /** The solution of W' = N W that is the identity in the middle; null if the system is singular. */
    Mat @Nullable [] propagate(Mat[] matrices, double h) {
        int n = matrices[0].rows;
        int k = grid.k;
        ComplexSystem system = cleared(n, n);
        for (int e = 0; e < n * n; e++) {
            for (int q = 0; q < k; q++) {
                for (int p = 0; p < k; p++) {
                    double weight = -h * grid.integralFromMiddle.get(p, q);
                    add(system, e / n * k + p, e % n * k + q, weight * matrices[q].re[e], weight * matrices[q].im[e]);
                }
            }
        }
        for (int row = 0; row < n * k; row++) {
            add(system, row, row, 1, 0);
            add(system, row, n * k + row / k, 1, 0);
        }
        if (!grid.solve(system)) {
            return null;
        }
        Mat[] solution = new Mat[k];
        for (int p = 0; p < k; p++) {
            solution[p] = new Mat(n, n);
            for (int e = 0; e < n * n; e++) {
                int entry = (n * k + e % n) * system.stride() + e / n * k + p;
                solution[p].re[e] = system.re()[entry];
                solution[p].im[e] = system.im()[entry];
            }
        }
        return solution;
    }

    private ComplexSystem cleared(int unknowns, int sides) {
        ComplexSystem system =
                systems.computeIfAbsent(unknowns * 1024 + sides, key -> new ComplexSystem(unknowns * grid.k, sides));
        Arrays.fill(system.re(), 0);
        Arrays.fill(system.im(), 0);
        return system;
    }
}

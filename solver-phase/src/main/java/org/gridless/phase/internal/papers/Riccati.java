package org.gridless.phase.internal.papers;

import org.gridless.api.Complex;
import org.gridless.numerics.linalg.ComplexSystem;
import org.gridless.phase.internal.panel.Collocator;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Piece;

/**
 * Carries a solution of the stiff equation r' + r² + Q = 0 from panel to panel, by Chebyshev collocation and Newton's method
 * from an implicit trapezoidal sweep. Belongs to one thread.
 */
final class Riccati {
    private static final int MAX_STEPS = 8;

    private final Grid grid;
    private final Collocator collocator;
    private final boolean rightward;
    private final double[] re;
    private final double[] im;
    private final double[] slopeRe;
    private final double[] slopeIm;
    private Complex value;

    Riccati(Grid grid, Complex start, boolean rightward) {
        this.grid = grid;
        this.rightward = rightward;
        collocator = new Collocator(grid);
        value = start;
        re = grid.vector();
        im = grid.vector();
        slopeRe = grid.vector();
        slopeIm = grid.vector();
    }

    /** r at the edge that has been reached. */
    Complex value() {
        return value;
    }

    double[] re() {
        return re.clone();
    }

    double[] im() {
        return im.clone();
    }

    /** Crosses the next panel; false, with nothing changed, if r is not resolved on it. */
    boolean advance(Piece piece, double[] q) {
        int k = grid.k;
        int first = rightward ? 0 : k - 1;
        double h = piece.h();
        sweep(h, q);
        double before = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MAX_STEPS; step++) {
            grid.multiply(grid.derivative, re, im, slopeRe, slopeIm);
            ComplexSystem system = collocator.derivative(1, h);
            for (int p = 0; p < k; p++) {
                Collocator.add(system, p, p, 2 * re[p], 2 * im[p]);
                Collocator.add(
                        system,
                        p,
                        k,
                        slopeRe[p] / h + (re[p] * re[p] - im[p] * im[p] + q[p]),
                        slopeIm[p] / h + 2 * re[p] * im[p]);
            }
            Collocator.fix(system, first, Complex.ZERO);
            if (!grid.solve(system)) {
                return false;
            }
            double change = 0;
            for (int p = 0; p < k; p++) {
                Complex correction = p == first ? Complex.ZERO : Collocator.solution(system, p);
                re[p] -= correction.re();
                im[p] -= correction.im();
                change = Math.max(change, Math.abs(correction.re()) + Math.abs(correction.im()));
            }
            double size = grid.size(re, im);
            double allowed = piece.tolerance * size + piece.noise();
            // The error after a step is about the square of that step.
            double left = change * change / size;
            double tail = grid.tail(re, im);
            if (!(change < before) || tail > allowed + 10 * left) {
                return false;
            }
            if (!(left > 1e-3 * allowed)) {
                value = tail <= allowed ? new Complex(re[k - 1 - first], im[k - 1 - first]) : value;
                return tail <= allowed;
            }
            before = change;
        }
        return false;
    }

    private void sweep(double h, double[] q) {
        int direction = rightward ? 1 : -1;
        int p = rightward ? 0 : grid.k - 1;
        Complex r = value;
        for (int count = 1; ; count++, p += direction) {
            re[p] = r.re();
            im[p] = r.im();
            if (count == grid.k) {
                return;
            }
            double half = h * (grid.x[p + direction] - grid.x[p]) / 2;
            Complex known =
                    r.minus(r.times(r).plus(Complex.of(q[p] + q[p + direction])).times(half));
            for (int step = 0; step < 2; step++) {
                r = r.times(r).times(half).plus(known).over(r.times(2 * half).plus(Complex.ONE));
            }
        }
    }
}

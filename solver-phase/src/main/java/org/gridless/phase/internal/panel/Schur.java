package org.gridless.phase.internal.panel;

import java.util.Arrays;
import org.gridless.api.Complex;

/**
 * A = Q T Qᴴ with T upper triangular, for a small complex matrix, by shifted QR steps. ojAlgo offers no reordering, which
 * the invariant subspaces of close or repeated eigenvalues need.
 */
public final class Schur {
    private static final int MAX_STEPS = 60;

    private final int n;
    private final Mat t;
    private final Mat q;
    private double cosine;
    private double sineRe;
    private double sineIm;

    private Schur(Mat t, Mat q) {
        n = t.rows;
        this.t = t;
        this.q = q;
    }

    public static Schur of(Mat a) {
        Schur schur = new Schur(a.copy(), Mat.identity(a.rows));
        schur.triangularize();
        return schur;
    }

    public Complex eigenvalue(int position) {
        return t.get(position, position);
    }

    /** An orthonormal basis of the invariant subspace of the eigenvalues at these positions. */
    public Mat subspace(int... positions) {
        int[] sorted = positions.clone();
        Arrays.sort(sorted);
        Schur moved = new Schur(t.copy(), q.copy());
        for (int target = 0; target < sorted.length; target++) {
            for (int p = sorted[target] - 1; p >= target; p--) {
                Complex difference = moved.eigenvalue(p + 1).minus(moved.eigenvalue(p));
                moved.aim(moved.t.re[p * n + p + 1], moved.t.im[p * n + p + 1], difference.re(), difference.im());
                moved.rotate(p);
            }
        }
        return moved.q.block(0, n, 0, sorted.length);
    }

    private void triangularize() {
        for (int j = 0; j < n - 2; j++) {
            for (int i = n - 1; i > j + 1; i--) {
                annihilate(i, j);
            }
        }
        double negligible = Grid.EPSILON * t.norm() / 2;
        int steps = 0;
        for (int last = n - 1; last > 0; ) {
            int first = last;
            while (first > 0 && t.size(first * n + first - 1) > negligible) {
                first--;
            }
            if (first > 0) {
                t.set(first, first - 1, Complex.ZERO);
            }
            if (first == last || steps == MAX_STEPS) {
                last--;
                steps = 0;
                continue;
            }
            Complex shift = ++steps % 10 == 0
                    ? eigenvalue(last).plus(new Complex(0.6, 0.5).times(t.size(last * n + last - 1)))
                    : shift(last);
            int corner = first * n + first;
            aim(t.re[corner] - shift.re(), t.im[corner] - shift.im(), t.re[corner + n], t.im[corner + n]);
            rotate(first);
            for (int i = first + 2; i <= last; i++) {
                annihilate(i, i - 2);
            }
        }
    }

    /** Wilkinson's shift: the eigenvalue of the last 2 by 2 block that is nearer to its last entry. */
    private Complex shift(int last) {
        Complex half = eigenvalue(last - 1).minus(eigenvalue(last)).times(0.5);
        Complex root = sqrt(half.times(half).plus(t.get(last - 1, last).times(t.get(last, last - 1))));
        return eigenvalue(last).plus(half).plus(root.times(root.re() * half.re() + root.im() * half.im() > 0 ? -1 : 1));
    }

    /** The principal square root. */
    public static Complex sqrt(Complex z) {
        double size = Math.abs(z.re()) + Math.abs(z.im());
        if (size == 0) {
            return Complex.ZERO;
        }
        double x = z.re() / size;
        double y = z.im() / size;
        double larger = Math.sqrt(size * (Math.sqrt(x * x + y * y) + Math.abs(x)) / 2);
        double smaller = z.im() / (2 * larger);
        return z.re() >= 0
                ? new Complex(larger, smaller)
                : new Complex(Math.abs(smaller), z.im() < 0 ? -larger : larger);
    }

    private void annihilate(int i, int j) {
        int entry = i * n + j;
        if (t.size(entry) > 0) {
            aim(t.re[entry - n], t.im[entry - n], t.re[entry], t.im[entry]);
            rotate(i - 1);
            t.re[entry] = 0;
            t.im[entry] = 0;
        }
    }

    /** Chooses the rotation that takes (a, b) to a multiple of (1, 0). */
    private void aim(double aRe, double aIm, double bRe, double bIm) {
        double shrink = 1 / (Math.abs(aRe) + Math.abs(aIm) + Math.abs(bRe) + Math.abs(bIm) + Double.MIN_NORMAL);
        double ar = aRe * shrink;
        double ai = aIm * shrink;
        double br = bRe * shrink;
        double bi = bIm * shrink;
        double squared = ar * ar + ai * ai;
        if (squared < 1e-280) {
            boolean idle = br == 0 && bi == 0;
            cosine = idle ? 1 : 0;
            sineRe = idle ? 0 : 1;
            sineIm = 0;
            return;
        }
        double factor = 1 / Math.sqrt(squared * (squared + br * br + bi * bi));
        cosine = squared * factor;
        sineRe = (ar * br + ai * bi) * factor;
        sineIm = (ai * br - ar * bi) * factor;
    }

    /** Applies the rotation as a similarity to rows and columns p and p + 1. */
    private void rotate(int p) {
        turn(t, p * n, n, 1, sineIm);
        turn(t, p, 1, n, -sineIm);
        turn(q, p, 1, n, -sineIm);
    }

    private void turn(Mat m, int start, int partner, int stride, double si) {
        double[] re = m.re;
        double[] im = m.im;
        for (int count = 0, a = start; count < n; count++, a += stride) {
            double xr = re[a];
            double xi = im[a];
            double yr = re[a + partner];
            double yi = im[a + partner];
            re[a] = cosine * xr + sineRe * yr - si * yi;
            im[a] = cosine * xi + sineRe * yi + si * yr;
            re[a + partner] = cosine * yr - sineRe * xr - si * xi;
            im[a + partner] = cosine * yi - sineRe * xi + si * xr;
        }
    }
}

package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.List;
import org.gridless.numerics.dense.LaneQr;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.Lanes;

/**
 * The weights of a polyharmonic spline with polynomials, for eight stencils at once. With P = QR, the weights are Q
 * times (R⁻ᵀc, y), and y solves a definite system: no step pivots, so all lanes run alike. Belongs to one thread.
 */
final class LaneFit {
    private static final int W = Lanes.WIDTH;

    private final Lanes lanes = Kernels.best().lanes();
    private final int size;
    private final int degree;
    private final int terms;
    private final int power;
    private final double sign;
    private final List<Stencils.Functional> wanted;
    private final double[] a;
    private final double[] b;
    private final double[] radius = new double[W];

    private final LaneQr qr;

    /** The monomials by columns, and then their factors as {@link LaneQr} leaves them. */
    private final double[] p;

    /** The rows of the kernel matrix's lower triangle. */
    private final double[] k;

    private final double[][] weights;
    private final double[][] sides;
    private final double[] work;
    private final double[] sum = new double[W];

    LaneFit(int size, int degree, int power, List<Stencils.Functional> wanted) {
        this.size = size;
        this.degree = degree;
        this.power = power;
        this.wanted = wanted;
        sign = power % 4 == 3 ? 1 : -1;
        terms = (degree + 1) * (degree + 2) / 2;
        a = new double[size * W];
        b = new double[size * W];
        qr = new LaneQr(terms);
        p = qr.reset(size);
        k = new double[row(size) * W];
        weights = new double[wanted.size()][size * W];
        sides = new double[wanted.size()][size * W];
        work = new double[size * W];
    }

    private static int row(int i) {
        return i * (i + 1) / 2;
    }

    /** Puts a stencil in a lane: its nodes in the tangent plane of a target, scaled to the unit disk. */
    void load(int lane, Oriented sites, int[] stencil, double[] origin, double[][] frame) {
        double square = 0;
        for (int i = 0, e = lane; i < size; i++, e += W) {
            a[e] = sites.along(stencil[i], origin, frame[0]);
            b[e] = sites.along(stencil[i], origin, frame[1]);
            square = Math.max(square, a[e] * a[e] + b[e] * b[e]);
        }
        radius[lane] = Math.sqrt(square);
        double scale = 1 / radius[lane];
        for (int e = lane; e < size * W; e += W) {
            a[e] *= scale;
            b[e] *= scale;
        }
    }

    double radius(int lane) {
        return radius[lane];
    }

    /** The largest diagonal entry of R over the least. */
    double pivotRatio(int lane) {
        double least = Double.POSITIVE_INFINITY;
        for (int j = 0; j < terms; j++) {
            least = Math.min(least, Math.abs(qr.pivot(j, lane)));
        }
        return Math.abs(qr.pivot(0, lane)) / least;
    }

    /** The weights of a lane, one array a functional; not finite if its stencil is singular. */
    double[][] weights(int lane) {
        double[][] out = new double[wanted.size()][size];
        for (int f = 0; f < out.length; f++) {
            double scale = switch (wanted.get(f)) {
                case VALUE -> 1;
                case EAST, NORTH -> 1 / radius[lane];
                default -> 1 / (radius[lane] * radius[lane]);
            };
            for (int i = 0; i < size; i++) {
                out[f][i] = scale * weights[f][i * W + lane];
            }
        }
        return out;
    }

    /** Finds the weights, once {@link #factorPolynomials} is done. */
    void solve() {
        for (int i = 0; i < size; i++) {
            lanes.powers(a, b, i, i + 1, power, sign, k, row(i));
        }
        for (int f = 0; f < wanted.size(); f++) {
            reproduce(wanted.get(f), weights[f]);
            kernelSide(wanted.get(f), sides[f]);
            subtractProduct(0, weights[f], 0, sides[f]);
            for (int j = 0; j < terms; j++) {
                qr.reflect(j, sides[f], 0);
            }
        }
        for (int j = 0; j < terms; j++) {
            reflectKernel(j);
        }
        factorKernel();
        for (int f = 0; f < wanted.size(); f++) {
            correct(sides[f]);
            Vectors.add(1, sides[f], weights[f]);
        }
    }

    /** P = QR, which is all that {@link #pivotRatio} needs. */
    void factorPolynomials() {
        int length = size * W;
        Arrays.fill(p, 0, length, 1);
        for (int d = 1, column = 1; d <= degree; d++) {
            for (int j = 0; j <= d; j++, column++) {
                double[] factor = j < d ? a : b;
                System.arraycopy(p, (column - d - (j < d ? 0 : 1)) * length, work, 0, length);
                for (int e = 0; e < length; e++) {
                    work[e] *= factor[e];
                }
                System.arraycopy(work, 0, p, column * length, length);
            }
        }
        qr.factor();
    }

    /** The least weights that are exact for the polynomials. */
    private void reproduce(Stencils.Functional functional, double[] out) {
        double[] moments = switch (functional) {
            case VALUE -> new double[] {1};
            case EAST -> new double[] {0, 1};
            case NORTH -> new double[] {0, 0, 1};
            case LAPLACIAN -> new double[] {0, 0, 0, 2, 0, 2};
            case SPREAD -> new double[] {0, 0, 0, 2, 0, -2};
            case TWIST -> new double[] {0, 0, 0, 0, 1};
        };
        Arrays.fill(out, 0);
        for (int j = 0; j < terms; j++) {
            lanes.dot(p, j * size, out, 0, j, sum, 0);
            for (int lane = 0; lane < W; lane++) {
                out[j * W + lane] = ((j < moments.length ? moments[j] : 0) - sum[lane]) / qr.pivot(j, lane);
            }
        }
        for (int j = terms - 1; j >= 0; j--) {
            qr.reflect(j, out, 0);
        }
    }

    private void kernelSide(Stencils.Functional functional, double[] out) {
        for (int e = 0; e < out.length; e++) {
            double square = a[e] * a[e] + b[e] * b[e];
            double lower = sign * Math.sqrt(square);
            for (int m = 3; m < power; m += 2) {
                lower *= square;
            }
            out[e] = lower
                    * switch (functional) {
                        case VALUE -> square;
                        case EAST -> -power * a[e];
                        case NORTH -> -power * b[e];
                        case LAPLACIAN -> power * power;
                        case SPREAD -> square > 0 ? power * (power - 2) * (a[e] * a[e] - b[e] * b[e]) / square : 0;
                        case TWIST -> square > 0 ? power * (power - 2) * a[e] * b[e] / square : 0;
                    };
        }
    }

    /** Subtracts the product of the kernel matrix, from a row and column on, with the vector that starts at an offset. */
    private void subtractProduct(int from, double[] x, int offset, double[] out) {
        for (int i = from; i < size; i++) {
            lanes.dot(k, row(i) + from, x, offset + from, i + 1 - from, sum, 0);
            for (int lane = 0; lane < W; lane++) {
                out[i * W + lane] -= sum[lane];
            }
            lanes.subtract(x, offset + i, k, row(i) + from, out, from, i - from);
        }
    }

    /** HKH = K − v wᵀ − w vᵀ with w = Kv − (vᵀKv/2) v, for the block that is still needed. */
    private void reflectKernel(int j) {
        int v = j * size;
        Arrays.fill(work, 0);
        subtractProduct(j, p, v, work);
        for (int e = j * W; e < work.length; e++) {
            work[e] = -work[e];
        }
        lanes.dot(p, v + j, work, j, size - j, sum, 0);
        for (int lane = 0; lane < W; lane++) {
            sum[lane] /= 2;
        }
        lanes.subtract(sum, 0, p, v + j, work, j, size - j);
        for (int i = j + 1; i < size; i++) {
            lanes.subtract(p, v + i, work, j + 1, k, row(i) + j + 1, i - j);
            lanes.subtract(work, i, p, v + j + 1, k, row(i) + j + 1, i - j);
        }
    }

    /** Cholesky's method on the last block; the diagonal then holds reciprocals. */
    private void factorKernel() {
        for (int i = terms; i < size; i++) {
            for (int j = terms; j <= i; j++) {
                lanes.dot(k, row(i) + terms, k, row(j) + terms, j - terms, sum, 0);
                int at = (row(i) + j) * W;
                int pivot = (row(j) + j) * W;
                for (int lane = 0; lane < W; lane++) {
                    double rest = k[at + lane] - sum[lane];
                    k[at + lane] = j < i ? rest * k[pivot + lane] : 1 / Math.sqrt(rest);
                }
            }
        }
    }

    /** Replaces the reflected residual by the change of the weights. */
    private void correct(double[] y) {
        Arrays.fill(y, 0, terms * W, 0);
        for (int i = terms; i < size; i++) {
            lanes.dot(k, row(i) + terms, y, terms, i - terms, sum, 0);
            for (int lane = 0; lane < W; lane++) {
                y[i * W + lane] = (y[i * W + lane] - sum[lane]) * k[(row(i) + i) * W + lane];
            }
        }
        for (int i = size - 1; i >= terms; i--) {
            for (int lane = 0; lane < W; lane++) {
                y[i * W + lane] *= k[(row(i) + i) * W + lane];
            }
            lanes.subtract(y, i, k, row(i) + terms, y, terms, i - terms);
        }
        for (int j = terms - 1; j >= 0; j--) {
            qr.reflect(j, y, 0);
        }
    }
}

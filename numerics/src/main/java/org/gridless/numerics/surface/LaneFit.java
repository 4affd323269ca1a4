package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.List;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.Lanes;

/**
 * The weights of a polyharmonic spline with polynomials, for eight stencils at once. Belongs to one thread.
 *
 * <p>Elimination on the monomials P picks as many nodes as there are monomials, and gives B = P₂P₁⁻¹. Weights that annul
 * the polynomials are then (−Bᵀy, y), and y solves the definite system K₂₂ − BCᵀ − CBᵀ with C = K₂₁ − BK₁₁/2. Each
 * functional rides along as one more row. This takes half the products that reflections do, and all are inner products.
 */
final class LaneFit {
    private static final int W = Lanes.WIDTH;

    private final Lanes lanes = Kernels.best().lanes();
    private final int size;
    private final int degree;
    private final int terms;
    private final int rows;
    private final int power;
    private final double sign;
    private final List<Stencils.Functional> wanted;
    private final double[] a;
    private final double[] b;

    /** The place in its stencil of the node in each row. */
    private final int[] places;

    private final double[] radius = new double[W];
    private final double[] leastPivot = new double[W];
    private final double[] scales = new double[W];

    /** By rows: the monomials, then L, then B. */
    private final double[] p;

    /** The columns of U. */
    private final double[] upper;

    /** By rows: the kernel's K₁₁/2, and below it C beside the lower triangle of the definite system. */
    private final double[] k;

    private final double[] column;

    LaneFit(int size, int degree, int power, List<Stencils.Functional> wanted) {
        this.size = size;
        this.degree = degree;
        this.power = power;
        this.wanted = wanted;
        sign = power % 4 == 3 ? 1 : -1;
        terms = (degree + 1) * (degree + 2) / 2;
        rows = size + wanted.size();
        a = new double[size * W];
        b = new double[size * W];
        places = new int[size * W];
        p = new double[rows * terms * W];
        upper = new double[terms * terms * W];
        k = new double[rows * size * W];
        column = new double[terms * W];
    }

    /** Puts a stencil in a lane: its nodes in the tangent plane of a target, scaled to the unit disk. */
    void load(int lane, Oriented sites, int[] stencil, double[] origin, double[][] frame) {
        double square = 0;
        for (int i = 0, e = lane; i < size; i++, e += W) {
            a[e] = sites.along(stencil[i], origin, frame[0]);
            b[e] = sites.along(stencil[i], origin, frame[1]);
            places[e] = i;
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

    /** The first pivot, which is 1, over the least. */
    double pivotRatio(int lane) {
        return 1 / leastPivot[lane];
    }

    /** The weights of a lane, one array a functional; not finite if its stencil is singular. */
    double[][] weights(int lane) {
        double[][] out = new double[wanted.size()][size];
        for (int f = 0; f < out.length; f++) {
            double scale = Math.pow(radius[lane], -wanted.get(f).order());
            for (int i = 0; i < size; i++) {
                out[f][places[i * W + lane]] = scale
                        * (i < terms ? p[((size + f) * terms + i) * W + lane] : k[((size + f) * size + i) * W + lane]);
            }
        }
        return out;
    }

    /** P = LU by Crout's method, which is all that {@link #pivotRatio} needs. */
    void factorPolynomials() {
        monomials();
        Arrays.fill(leastPivot, 1);
        for (int j = 0; j < terms; j++) {
            int head = j * terms;
            lanes.subtractDots(p, head, terms, upper, head, j, p, head + j, terms, rows - j);
            for (int lane = 0; lane < W; lane++) {
                pivot(j, lane);
            }
            scale(p, head + terms + j, rows - j - 1, terms);
            for (int c = j + 1; c < terms; c++) {
                System.arraycopy(p, (head + c) * W, upper, (c * terms + j) * W, W);
            }
            lanes.subtractDots(upper, head + terms, terms, p, head, j, upper, head + terms + j, terms, terms - j - 1);
        }
    }

    /** Finds the weights, once {@link #factorPolynomials} is done. */
    void solve() {
        int others = rows - terms;
        int bRows = terms * terms;
        int cRows = terms * size;
        for (int j = terms - 2; j >= 0; j--) {
            for (int i = j + 1; i < terms; i++) {
                System.arraycopy(p, (i * terms + j) * W, column, i * W, W);
            }
            lanes.subtractDots(p, bRows + j + 1, terms, column, j + 1, terms - j - 1, p, bRows + j, terms, others);
        }
        for (int i = 0; i < size; i++) {
            lanes.powers(a, b, i, Math.max(terms, i + 1), power, i < terms ? sign / 2 : sign, k, i * size);
        }
        for (int f = 0; f < wanted.size(); f++) {
            kernelRow(wanted.get(f), (size + f) * size * W);
        }
        for (int j = 0; j < terms; j++) {
            lanes.subtractDots(p, bRows, terms, k, j * size, terms, k, cRows + j, size, others);
        }
        for (int j = terms; j < size; j++) {
            choleskyColumn(j);
        }
        for (int row = size; row < rows; row++) {
            substitute(row);
        }
    }

    private void monomials() {
        for (int i = 0; i < size; i++) {
            int at = i * terms * W;
            Arrays.fill(p, at, at + W, 1);
            for (int d = 1; d <= degree; d++) {
                for (int j = 0; j <= d; j++) {
                    at += W;
                    double[] factor = j < d ? a : b;
                    int from = at - (j < d ? d : d + 1) * W;
                    for (int lane = 0; lane < W; lane++) {
                        p[at + lane] = p[from + lane] * factor[i * W + lane];
                    }
                }
            }
        }
        Arrays.fill(p, size * terms * W, p.length, 0);
        for (int f = 0; f < wanted.size(); f++) {
            double[] moments = switch (wanted.get(f)) {
                case VALUE -> new double[] {1};
                case EAST -> new double[] {0, 1};
                case NORTH -> new double[] {0, 0, 1};
                case LAPLACIAN -> new double[] {0, 0, 0, 2, 0, 2};
                case SPREAD -> new double[] {0, 0, 0, 2, 0, -2};
                case TWIST -> new double[] {0, 0, 0, 0, 1};
            };
            for (int e = 0; e < moments.length * W; e++) {
                p[(size + f) * terms * W + e] = moments[e / W];
            }
        }
    }

    /** Brings up the node with the largest entry in a column, and notes the reciprocal of that. */
    private void pivot(int j, int lane) {
        int best = j;
        double largest = 0;
        for (int i = j; i < size; i++) {
            double entry = Math.abs(p[(i * terms + j) * W + lane]);
            if (entry > largest) {
                largest = entry;
                best = i;
            }
        }
        for (int c = 0; c < terms; c++) {
            swap(p, (j * terms + c) * W + lane, (best * terms + c) * W + lane);
        }
        swap(a, j * W + lane, best * W + lane);
        swap(b, j * W + lane, best * W + lane);
        int place = places[j * W + lane];
        places[j * W + lane] = places[best * W + lane];
        places[best * W + lane] = place;
        leastPivot[lane] = Math.min(leastPivot[lane], largest);
        scales[lane] = 1 / p[(j * terms + j) * W + lane];
    }

    private static void swap(double[] x, int i, int j) {
        double held = x[i];
        x[i] = x[j];
        x[j] = held;
    }

    private void scale(double[] x, int from, int count, int stride) {
        for (int i = 0, at = from * W; i < count; i++, at += stride * W) {
            for (int lane = 0; lane < W; lane++) {
                x[at + lane] *= scales[lane];
            }
        }
    }

    private void kernelRow(Stencils.Functional functional, int at) {
        for (int e = 0; e < size * W; e++) {
            double square = a[e] * a[e] + b[e] * b[e];
            double lower = sign * Math.sqrt(square);
            for (int m = 3; m < power; m += 2) {
                lower *= square;
            }
            k[at + e] = lower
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

    /** Forms a column of the definite system, and of its factor, whose diagonal holds reciprocals. */
    private void choleskyColumn(int j) {
        int head = j * size;
        lanes.subtractDots(p, j * terms, terms, k, head, terms, k, head + j, size, rows - j);
        lanes.subtractDots(k, head, size, p, j * terms, terms, k, head + j, size, rows - j);
        lanes.subtractDots(k, head + terms, size, k, head + terms, j - terms, k, head + j, size, rows - j);
        for (int lane = 0; lane < W; lane++) {
            scales[lane] = 1 / Math.sqrt(k[(head + j) * W + lane]);
            k[(head + j) * W + lane] = scales[lane];
        }
        scale(k, head + size + j, rows - j - 1, size);
    }

    /** Turns a functional's row of the factor into y, and its row of B into the other weights. */
    private void substitute(int row) {
        int y = row * size;
        for (int i = size - 1; i >= terms; i--) {
            for (int lane = 0; lane < W; lane++) {
                k[(y + i) * W + lane] *= k[(i * size + i) * W + lane];
            }
            lanes.subtract(k, y + i, k, i * size + terms, k, y + terms, i - terms);
            lanes.subtract(k, y + i, p, i * terms, p, row * terms, terms);
        }
    }
}

package org.gridless.spherical.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceNodes;

/**
 * The sums of (1 − x·y) log|x − y|² over points y of the sphere, at those points, in linear time. Under stereographic
 * projection the logarithm is the plane's plus a term of each point alone, and 1 − x·y has rank 4. So they are four
 * potentials in the plane, which the fast multipole method gives (Greengard and Rokhlin, 1987). Immutable.
 */
final class ThinPlateSums {
    private static final int LEAF = 40;

    /** Two cells are apart if their radii add up to this share of their distance; the error falls as its power. */
    private static final double APART = 0.5;

    private static final int TERMS = 40;

    /** The real and imaginary parts of the four potentials. */
    private static final int LANES = 8;

    /** Entry [l][k] is what term k of an outer expansion adds to term l of a power series, apart from the powers. */
    private static final double[][] CONVERSION = conversion();

    private final int[] order;
    private final double[][] x;
    private final double[][] plane;

    /** log|x − y|² less the plane's logarithm is this at x plus this at y. */
    private final double[] own;

    private final List<List<Cell>> levels = new ArrayList<>();
    private final List<Cell> leaves = new ArrayList<>();
    private int cells;

    /** A disk around a range of the points. Its expansions are in powers of the distance over its radius. */
    private record Cell(
            int number,
            int from,
            int to,
            double re,
            double im,
            double radius,
            List<Cell> children,
            List<Cell> far,
            List<Cell> near) {}

    ThinPlateSums(SurfaceNodes nodes) {
        double[][] frame = frameOfGap(nodes);
        Oriented sites = nodes.sites();
        double[][] z = new double[2][sites.count()];
        for (int i = 0; i < sites.count(); i++) {
            double[] point = sites.point(i);
            double[] gap = point.clone();
            Vectors.add(-1, frame[2], gap);
            z[0][i] = 2 * Vectors.dot(point, frame[0]) / Vectors.dot(gap, gap);
            z[1][i] = 2 * Vectors.dot(point, frame[1]) / Vectors.dot(gap, gap);
        }
        Integer[] sorted = IntStream.range(0, sites.count()).boxed().toArray(Integer[]::new);
        Cell root = build(z, sorted, 0, sorted.length, 0);
        pair(root, root);
        order = Arrays.stream(sorted).mapToInt(i -> i).toArray();
        x = Oriented.pick(sites.x(), order);
        plane = Oriented.pick(z, order);
        own = IntStream.range(0, order.length)
                .mapToDouble(i -> Math.log(2 / (1 + plane[0][i] * plane[0][i] + plane[1][i] * plane[1][i])))
                .toArray();
    }

    /** The projection is from the middle of a gap, so that no point goes far. */
    private static double[][] frameOfGap(SurfaceNodes nodes) {
        Oriented trials = Oriented.fibonacci(101);
        KdTree.Search search = nodes.tree().search();
        return trials.frame(IntStream.range(0, trials.count())
                .boxed()
                .max(Comparator.comparingDouble(k -> search.distance(search.nearest(trials.point(k), 1) - 1)))
                .orElseThrow());
    }

    /** Halves the box around some points, twice for each level of cells. */
    private Cell build(double[][] z, Integer[] sorted, int from, int to, int depth) {
        double[][] box = box(z, sorted, from, to);
        double re = (box[0][0] + box[0][1]) / 2;
        double im = (box[1][0] + box[1][1]) / 2;
        double radius = Arrays.stream(sorted, from, to)
                .mapToDouble(i -> Math.hypot(z[0][i] - re, z[1][i] - im))
                .reduce(1e-100, Math::max);
        Cell cell =
                new Cell(cells++, from, to, re, im, radius, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        if (levels.size() == depth) {
            levels.add(new ArrayList<>());
        }
        levels.get(depth).add(cell);
        if (to - from <= LEAF) {
            leaves.add(cell);
            return cell;
        }
        int middle = halve(z, sorted, from, to);
        for (int[] half : new int[][] {{from, middle}, {middle, to}}) {
            int quarter = half[1] - half[0] <= LEAF ? half[1] : halve(z, sorted, half[0], half[1]);
            cell.children().add(build(z, sorted, half[0], quarter, depth + 1));
            if (quarter < half[1]) {
                cell.children().add(build(z, sorted, quarter, half[1], depth + 1));
            }
        }
        return cell;
    }

    private static double[][] box(double[][] z, Integer[] sorted, int from, int to) {
        return Arrays.stream(z)
                .map(axis -> Arrays.stream(sorted, from, to)
                        .mapToDouble(i -> axis[i])
                        .summaryStatistics())
                .map(range -> new double[] {range.getMin(), range.getMax()})
                .toArray(double[][]::new);
    }

    private static int halve(double[][] z, Integer[] sorted, int from, int to) {
        double[][] box = box(z, sorted, from, to);
        int axis = box[0][1] - box[0][0] > box[1][1] - box[1][0] ? 0 : 1;
        int split = from;
        for (int k = from; k < to; k++) {
            if (z[axis][sorted[k]] < (box[axis][0] + box[axis][1]) / 2) {
                Integer moved = sorted[k];
                sorted[k] = sorted[split];
                sorted[split++] = moved;
            }
        }
        return split;
    }

    private static double room(Cell first, Cell second) {
        return first.radius() + second.radius();
    }

    private static void pair(Cell target, Cell source) {
        if (room(target, source) < APART * Math.hypot(target.re() - source.re(), target.im() - source.im())) {
            target.far().add(source);
        } else if (target.children().isEmpty() && source.children().isEmpty()) {
            target.near().add(source);
        } else if (source.children().isEmpty() || (!target.children().isEmpty() && target.radius() > source.radius())) {
            target.children().forEach(child -> pair(child, source));
        } else {
            source.children().forEach(child -> pair(target, child));
        }
    }

    /** The sums with these coefficients, one for each node. */
    double[] of(double[] coefficients, Run run) {
        double[] c = Oriented.pick(new double[][] {coefficients}, order)[0];
        double[][][] outer = new double[cells][TERMS + 1][LANES];
        double[][][] inner = new double[cells][TERMS + 1][LANES];
        for (int depth = levels.size() - 1; depth >= 0; depth--) {
            List<Cell> level = levels.get(depth);
            Parallel.loop(run, "summing kernels", level.size(), k -> gather(level.get(k), c, outer));
        }
        for (List<Cell> level : levels) {
            Parallel.loop(run, "summing kernels", level.size(), k -> {
                Cell cell = level.get(k);
                cell.far().forEach(source -> convert(source, outer[source.number()], cell, inner[cell.number()]));
                cell.children().forEach(child -> shiftInward(cell, inner[cell.number()], child, inner[child.number()]));
            });
        }
        double[][] totals = new double[2][4];
        for (int a = 0; a < 4; a++) {
            int axis = a;
            totals[0][a] = IntStream.range(0, c.length)
                    .mapToDouble(j -> c[j] * factor(axis, j))
                    .sum();
            totals[1][a] = IntStream.range(0, c.length)
                    .mapToDouble(j -> c[j] * factor(axis, j) * own[j])
                    .sum();
        }
        double[] sums = new double[c.length];
        Parallel.loop(run, "summing kernels", leaves.size(), k -> {
            Cell leaf = leaves.get(k);
            for (int i = leaf.from(); i < leaf.to(); i++) {
                double[] far = series(
                        inner[leaf.number()],
                        (plane[0][i] - leaf.re()) / leaf.radius(),
                        (plane[1][i] - leaf.im()) / leaf.radius());
                sums[order[i]] = nearSum(leaf, i, c);
                for (int a = 0; a < 4; a++) {
                    sums[order[i]] +=
                            (a == 0 ? 1 : -factor(a, i)) * (2 * far[2 * a] + own[i] * totals[0][a] + totals[1][a]);
                }
            }
        });
        return sums;
    }

    /** 1, x, y or z. */
    private double factor(int a, int point) {
        return a == 0 ? 1 : x[a - 1][point];
    }

    private double nearSum(Cell leaf, int i, double[] c) {
        double sum = 0;
        for (Cell source : leaf.near()) {
            for (int j = source.from(); j < source.to(); j++) {
                double re = plane[0][i] - plane[0][j];
                double im = plane[1][i] - plane[1][j];
                double dx = x[0][i] - x[0][j];
                double dy = x[1][i] - x[1][j];
                double dz = x[2][i] - x[2][j];
                sum += i == j ? 0 : c[j] * (dx * dx + dy * dy + dz * dz) * Math.log(re * re + im * im);
            }
        }
        return sum / 2;
    }

    /** Row k of a cell's outer expansion is the sum of its charges times the k-th powers of their places in it. */
    private void gather(Cell cell, double[] c, double[][][] outer) {
        double[][] moments = outer[cell.number()];
        for (int j = cell.from(); j < cell.to() && cell.children().isEmpty(); j++) {
            double[] power = new double[LANES];
            for (int a = 0; a < 4; a++) {
                power[2 * a] = c[j] * factor(a, j);
            }
            for (double[] row : moments) {
                Vectors.add(1, power, row);
                multiply(power, (plane[0][j] - cell.re()) / cell.radius(), (plane[1][j] - cell.im()) / cell.radius());
            }
        }
        for (Cell child : cell.children()) {
            double[][] moved = scaled(outer[child.number()], child.radius() / cell.radius(), 0);
            for (int pass = 1; pass <= TERMS; pass++) {
                for (int k = TERMS; k >= pass; k--) {
                    addProduct(
                            (child.re() - cell.re()) / cell.radius(),
                            (child.im() - cell.im()) / cell.radius(),
                            moved[k - 1],
                            moved[k]);
                }
            }
            IntStream.rangeClosed(0, TERMS).forEach(k -> Vectors.add(1, moved[k], moments[k]));
        }
    }

    /** Adds a cell's outer expansion to the power series about another. */
    private static void convert(Cell source, double[][] moments, Cell target, double[][] series) {
        double re = target.re() - source.re();
        double im = target.im() - source.im();
        double square = re * re + im * im;
        // Cells that are farther apart need fewer terms for the same error.
        int order = Math.min(TERMS, (int)
                Math.ceil(TERMS * Math.log(APART) / Math.log(room(target, source) / Math.sqrt(square))));
        double[] terms = new double[LANES * (order + 1)];
        double[] power = {1, 0};
        for (int k = 0; k <= order; k++) {
            for (int lane = 0; lane < LANES; lane += 2) {
                terms[LANES * k + lane] = power[0] * moments[k][lane] - power[1] * moments[k][lane + 1];
                terms[LANES * k + lane + 1] = power[0] * moments[k][lane + 1] + power[1] * moments[k][lane];
            }
            multiply(power, source.radius() * re / square, -source.radius() * im / square);
        }
        double[] sum = new double[LANES];
        power = new double[] {1, 0};
        for (int l = 0; l <= order; l++) {
            // Terms of a higher total order are as small as those that are cut off.
            combine(CONVERSION[l], terms, order - l, sum);
            for (int lane = 0; lane < LANES && l == 0; lane++) {
                sum[lane] += Math.log(square) / 2 * terms[lane];
            }
            addProduct(power[0], power[1], sum, series[l]);
            multiply(power, -target.radius() * re / square, target.radius() * im / square);
        }
    }

    /** Writes the sum of the rows up to the last, each times its weight. The lanes are spelled out to stay in registers. */
    private static void combine(double[] weights, double[] rows, int last, double[] out) {
        for (int half = 0; half < LANES; half += 4) {
            double a = 0;
            double b = 0;
            double c = 0;
            double d = 0;
            for (int k = 0; k <= last; k++) {
                int at = LANES * k + half;
                a += weights[k] * rows[at];
                b += weights[k] * rows[at + 1];
                c += weights[k] * rows[at + 2];
                d += weights[k] * rows[at + 3];
            }
            out[half] = a;
            out[half + 1] = b;
            out[half + 2] = c;
            out[half + 3] = d;
        }
    }

    private static void shiftInward(Cell cell, double[][] series, Cell child, double[][] out) {
        double[][] moved = scaled(series, 1, 0);
        for (int pass = 0; pass < TERMS; pass++) {
            for (int k = TERMS - 1; k >= pass; k--) {
                addProduct(
                        (child.re() - cell.re()) / cell.radius(),
                        (child.im() - cell.im()) / cell.radius(),
                        moved[k + 1],
                        moved[k]);
            }
        }
        System.arraycopy(scaled(moved, child.radius() / cell.radius(), 0), 0, out, 0, TERMS + 1);
    }

    private static double[] series(double[][] rows, double re, double im) {
        double[] sum = new double[LANES];
        for (int k = TERMS; k >= 0; k--) {
            multiply(sum, re, im);
            Vectors.add(1, rows[k], sum);
        }
        return sum;
    }

    /** A copy whose row k is multiplied by the k-th power of a complex number. */
    private static double[][] scaled(double[][] rows, double re, double im) {
        double[][] out = new double[rows.length][LANES];
        double[] power = {1, 0};
        for (int k = 0; k < rows.length; k++) {
            addProduct(power[0], power[1], rows[k], out[k]);
            multiply(power, re, im);
        }
        return out;
    }

    private static void multiply(double[] pairs, double re, double im) {
        for (int k = 0; k < pairs.length; k += 2) {
            double real = re * pairs[k] - im * pairs[k + 1];
            pairs[k + 1] = re * pairs[k + 1] + im * pairs[k];
            pairs[k] = real;
        }
    }

    private static void addProduct(double re, double im, double[] pairs, double[] out) {
        for (int k = 0; k < LANES; k += 2) {
            out[k] += re * pairs[k] - im * pairs[k + 1];
            out[k + 1] += re * pairs[k + 1] + im * pairs[k];
        }
    }

    private static double[][] conversion() {
        double[][] table = new double[TERMS + 1][TERMS + 1];
        for (int l = 0; l <= TERMS; l++) {
            table[l][0] = l == 0 ? 0 : -1.0 / l;
            double binomial = 1;
            for (int k = 1; k <= TERMS; k++) {
                table[l][k] = -binomial / k;
                binomial *= (l + k) / (double) k;
            }
        }
        return table;
    }
}

package org.gridless.integral.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.Vectors;

/**
 * The leading singular values of a matrix, largest first, and its left singular vectors.
 *
 * @param vectors one for each value
 */
record LowRank(double[] values, double[][] vectors) {
    private static final int MAX_SWEEPS = 30;
    private static final double ORTHOGONAL = 1e-13;

    /** A pivoted Gram-Schmidt process finds the range, so that only a matrix of that rank needs a decomposition. */
    static LowRank of(double[][] columns, double cut, Run run) {
        List<double[]> basis = new ArrayList<>();
        List<double[]> rows = new ArrayList<>();
        double first = 0;
        while (basis.size() < columns.length) {
            run.checkpoint("factoring", Double.NaN);
            double[] pivot = Arrays.stream(columns)
                    .max(Comparator.comparingDouble(column -> Vectors.dot(column, column)))
                    .orElseThrow()
                    .clone();
            first = Math.max(first, Vectors.norm(pivot));
            if (!(Vectors.norm(pivot) > cut * first)) {
                break;
            }
            basis.forEach(earlier -> Vectors.add(-Vectors.dot(earlier, pivot), earlier, pivot));
            double[] unit = Vectors.times(1 / Vectors.norm(pivot), pivot);
            double[] row = new double[columns.length];
            for (int j = 0; j < row.length; j++) {
                row[j] = Vectors.dot(unit, columns[j]);
                Vectors.add(-row[j], unit, columns[j]);
            }
            basis.add(unit);
            rows.add(row);
        }
        if (basis.isEmpty()) {
            throw new NotSolvedException(
                    "the kernel is 0 at every sample", "Check the kernel, and the scale of the domain.");
        }
        orthogonalize(rows, basis, run);
        List<Integer> order = IntStream.range(0, rows.size())
                .filter(k -> Vectors.norm(rows.get(k)) > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -Vectors.norm(rows.get(k))))
                .toList();
        return new LowRank(
                order.stream().mapToDouble(k -> Vectors.norm(rows.get(k))).toArray(),
                order.stream().map(basis::get).toArray(double[][]::new));
    }

    /** One-sided Jacobi rotations, which after pivoting converge in a few sweeps and keep small values accurate (Drmač and Veselić, 2008). */
    private static void orthogonalize(List<double[]> rows, List<double[]> basis, Run run) {
        double[] squares =
                rows.stream().mapToDouble(row -> Vectors.dot(row, row)).toArray();
        boolean rotated = true;
        for (int sweep = 0; sweep < MAX_SWEEPS && rotated; sweep++) {
            rotated = false;
            for (int p = 0; p < rows.size(); p++) {
                run.checkpoint("factoring", Double.NaN);
                for (int q = p + 1; q < rows.size(); q++) {
                    double product = Vectors.dot(rows.get(p), rows.get(q));
                    if (Math.abs(product) > ORTHOGONAL * Math.sqrt(squares[p]) * Math.sqrt(squares[q])) {
                        double ratio = (squares[q] - squares[p]) / (2 * product);
                        double tangent = Math.copySign(1, ratio) / (Math.abs(ratio) + Math.hypot(1, ratio));
                        rotate(rows.get(p), rows.get(q), tangent);
                        rotate(basis.get(p), basis.get(q), tangent);
                        squares[p] -= tangent * product;
                        squares[q] += tangent * product;
                        rotated = true;
                    }
                }
                squares[p] = Vectors.dot(rows.get(p), rows.get(p));
            }
        }
    }

    private static void rotate(double[] a, double[] b, double tangent) {
        double cos = 1 / Math.hypot(1, tangent);
        double sin = cos * tangent;
        for (int k = 0; k < a.length; k++) {
            double first = a[k];
            a[k] = cos * first - sin * b[k];
            b[k] = sin * first + cos * b[k];
        }
    }
}

package org.gridless.phase.internal.papers;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.ComplexSystem;
import org.gridless.numerics.linalg.LeastSquares;
import org.gridless.phase.internal.panel.Collocator;
import org.gridless.phase.internal.panel.Equations;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Layout;
import org.gridless.phase.internal.panel.Mat;
import org.gridless.phase.internal.panel.Panel;
import org.gridless.phase.internal.panel.Piece;
import org.gridless.phase.internal.panel.Refiner;
import org.gridless.phase.internal.panel.Samples;
import org.gridless.phase.internal.panel.Schur;
import org.gridless.phase.internal.panel.Spectra;
import org.jspecify.annotations.Nullable;

/** Continues the n solutions of the Riccati equations of {@link CyclicVector} from panel to panel. */
final class PhaseSweep implements Refiner.Step<Panel> {
    private static final int MAX_STEPS = 12;
    private static final double CUT = 1e-13;

    /** The scalar equation on a panel: the state is inverse × (y, y'/σ, y''/σ², ...), and q has its scaled coefficients. */
    private record Reduced(double sigma, Mat[] inverse, Mat[] q, Spectra roots) {}

    private final Equations equations;
    private final Mat v;
    private final Grid grid;
    private final Layout layout;
    private final Collocator collocator;
    private final int entry;

    /** For each solution, y^(j)/y for j below n at the edge that has been reached; none before the Levin panel. */
    private Mat[] carried;

    private Mat[] atStart = {};

    PhaseSweep(Equations equations, Mat v, Grid grid, Layout layout, boolean rightward, Mat[] carried) {
        this.equations = equations;
        this.v = v;
        this.grid = grid;
        this.layout = layout;
        this.carried = carried;
        collocator = new Collocator(grid);
        entry = rightward ? 0 : grid.k - 1;
    }

    /** The solutions at the first edge. */
    Mat[] atStart() {
        return atStart;
    }

    @Override
    public @Nullable Panel on(Piece piece) {
        Reduced reduced = reduce(piece);
        Panel panel = reduced == null ? null : solve(piece, reduced);
        if (panel == null && piece.h() < 1e-7 * Math.min(piece.to() - layout.from(), layout.to() - piece.from())) {
            throw CyclicVector.failure((reduced == null ? "the vector is not cyclic" : "a phase function is singular")
                    + " near " + equations.variable() + " = " + Refiner.brief(piece.from(), 3));
        }
        return panel;
    }

    private @Nullable Reduced reduce(Piece piece) {
        int n = piece.n;
        Schur middle = Schur.of(piece.a.at(grid.k / 2));
        double sigma = Math.scalb(
                1.0,
                Math.getExponent(IntStream.range(0, n)
                        .mapToDouble(i -> middle.eigenvalue(i).abs())
                        .reduce(1 / piece.h(), Math::max)));
        Mat[][] rows = CyclicVector.rows(equations, piece, v, sigma);
        Mat[] inverse = new Mat[grid.k];
        Mat[] q = new Mat[grid.k];
        Mat[] companion = new Mat[grid.k];
        for (int p = 0; p < grid.k; p++) {
            Mat phi = new Mat(n, n);
            companion[p] = new Mat(n, n);
            for (int j = 0; j < n; j++) {
                phi.put(j, 0, rows[p][j]);
            }
            inverse[p] = phi.inverse();
            q[p] = rows[p][n].times(inverse[p]).times(-1);
            inverse[p] = inverse[p].scaleRows(piece.scale(), true);
            companion[p].put(0, 1, Mat.identity(n - 1));
            companion[p].put(n - 1, 0, q[p].times(-1));
        }
        if (!Double.isFinite(Samples.of(grid, inverse).norm(grid))
                && Stream.of(inverse).noneMatch(m -> Double.isFinite(m.norm()))) {
            throw CyclicVector.failure("the vector is not cyclic");
        }
        return resolved(Samples.of(grid, inverse), piece, sigma) && resolved(Samples.of(grid, companion), piece, sigma)
                ? new Reduced(sigma, inverse, q, new Spectra(grid, companion))
                : null;
    }

    private boolean resolved(Samples samples, Piece piece, double sigma) {
        return samples.tail(grid) <= (piece.tolerance + piece.noise() / sigma) * samples.norm(grid);
    }

    private @Nullable Panel solve(Piece piece, Reduced reduced) {
        int n = piece.n;
        double[] powers = IntStream.range(0, n)
                .mapToDouble(j -> Math.pow(reduced.sigma(), j))
                .toArray();
        int[] root = carried.length == 0
                ? IntStream.range(0, n).toArray()
                : Spectra.match(
                        Stream.of(carried)
                                .map(known -> known.get(1, 0).times(1 / reduced.sigma()))
                                .toArray(Complex[]::new),
                        reduced.roots().at(entry));
        Mat[] ratios = new Mat[grid.k];
        Arrays.setAll(ratios, p -> new Mat(n, n));
        for (int s = 0; s < n; s++) {
            Complex[][] solution =
                    newton(piece, reduced, root[s], carried.length == 0 ? null : carried[s].scaleRows(powers, true));
            if (solution == null) {
                return null;
            }
            for (int p = 0; p < grid.k; p++) {
                ratios[p].put(0, s, Mat.column(List.of(solution[p])));
            }
        }
        Samples all = Samples.of(grid, ratios);
        if (!resolved(all, piece, reduced.sigma())) {
            return null;
        }
        Mat[] z = new Mat[grid.k];
        double[] sizes = new double[n];
        Mat middle = reduced.inverse()[grid.k / 2].times(ratios[grid.k / 2]);
        Arrays.setAll(sizes, s -> middle.block(0, n, s, 1).norm());
        Arrays.setAll(
                z,
                p -> reduced.inverse()[p]
                        .times(ratios[p])
                        .adjoint()
                        .scaleRows(sizes, true)
                        .adjoint());
        double[][] rateRe = new double[n][];
        double[][] rateIm = new double[n][];
        Arrays.setAll(
                rateRe,
                s -> Arrays.stream(all.re()[n + s])
                        .map(part -> part * reduced.sigma())
                        .toArray());
        Arrays.setAll(
                rateIm,
                s -> Arrays.stream(all.im()[n + s])
                        .map(part -> part * reduced.sigma())
                        .toArray());
        double[] phaseError = IntStream.range(0, n)
                .mapToDouble(s -> piece.h() * (grid.tail(rateRe[s], rateIm[s]) + piece.noise()))
                .toArray();
        atStart = carried.length == 0 ? columns(ratios[entry].scaleRows(powers, false)) : atStart;
        carried = columns(ratios[grid.k - 1 - entry].scaleRows(powers, false));
        Samples samples = Samples.of(grid, z);
        return new Panel(piece, samples, rateRe, rateIm, samples.tails(grid), phaseError);
    }

    private static Mat[] columns(Mat matrix) {
        return IntStream.range(0, matrix.columns)
                .mapToObj(s -> matrix.block(0, matrix.rows, s, 1))
                .toArray(Mat[]::new);
    }

    /** Solves P_j'/σ = P_(j+1) - P_1 P_j, where P_0 = 1 and P_n = -Σ q_j P_j; the result is by node, then by j. */
    private Complex @Nullable [][] newton(Piece piece, Reduced reduced, int root, @Nullable Mat known) {
        int n = piece.n;
        int k = grid.k;
        Complex[][] ratios = new Complex[k][n];
        for (int p = 0; p < k; p++) {
            for (int j = 0; j < n; j++) {
                ratios[p][j] = j == 0
                        ? Complex.ONE
                        : ratios[p][j - 1].times(reduced.roots().value(root, p));
            }
        }
        for (int step = 0; step < MAX_STEPS; step++) {
            ComplexSystem system = linearize(piece.h() * reduced.sigma(), reduced.q(), ratios);
            for (int j = 1; j < n && known != null; j++) {
                Collocator.fix(system, (j - 1) * k + entry, ratios[entry][j].minus(known.get(j, 0)));
            }
            if (known == null) {
                solveTruncated(system);
            } else if (!grid.solve(system)) {
                return null;
            }
            double change = 0;
            double size = 0;
            for (int row = 0; row < system.size(); row++) {
                Complex correction = Collocator.solution(system, row);
                Complex next = ratios[row % k][1 + row / k].minus(correction);
                ratios[row % k][1 + row / k] = next;
                change = Math.max(change, Math.abs(correction.re()) + Math.abs(correction.im()));
                size = Math.max(size, Math.abs(next.re()) + Math.abs(next.im()));
            }
            if (change <= (step < 4 ? CUT : 1e3 * CUT) * size) {
                return ratios;
            }
        }
        return null;
    }

    private ComplexSystem linearize(double h, Mat[] q, Complex[][] ratios) {
        int n = ratios[0].length;
        int k = grid.k;
        ComplexSystem system = collocator.derivative(n - 1, h);
        for (int j = 1; j < n; j++) {
            for (int p = 0; p < k; p++) {
                int row = (j - 1) * k + p;
                Complex residual = ratios[p][1].times(ratios[p][j]);
                Collocator.add(system, row, row, ratios[p][1]);
                Collocator.add(system, row, p, ratios[p][j]);
                if (j < n - 1) {
                    residual = residual.minus(ratios[p][j + 1]);
                    Collocator.add(system, row, row + k, -1, 0);
                }
                for (int l = 0; l < n && j == n - 1; l++) {
                    residual = residual.plus(q[p].get(0, l).times(ratios[p][l]));
                    if (l > 0) {
                        Collocator.add(system, row, (l - 1) * k + p, q[p].get(0, l));
                    }
                }
                Complex slope = Complex.ZERO;
                for (int other = 0; other < k; other++) {
                    slope = slope.plus(ratios[other][j].minus(ratios[p][j]).times(grid.derivative.get(p, other) / h));
                }
                Collocator.add(system, row, system.size(), residual.plus(slope));
            }
        }
        return system;
    }

    /** With no conditions the system may be singular; pivoted QR then picks one of its solutions. */
    private static void solveTruncated(ComplexSystem system) {
        int size = system.size();
        ComplexMatrix matrix = new ComplexMatrix(size, size);
        ComplexMatrix side = new ComplexMatrix(size, 1);
        for (int column = 0; column <= size; column++) {
            System.arraycopy(
                    system.re(), column * system.stride(), column < size ? matrix.re(column) : side.re(0), 0, size);
            System.arraycopy(
                    system.im(), column * system.stride(), column < size ? matrix.im(column) : side.im(0), 0, size);
        }
        ComplexMatrix solution = LeastSquares.byPivotedQr(matrix, side, CUT);
        System.arraycopy(solution.re(0), 0, system.re(), size * system.stride(), size);
        System.arraycopy(solution.im(0), 0, system.im(), size * system.stride(), size);
    }
}

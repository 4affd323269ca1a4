package org.gridless.phase.internal.papers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.phase.internal.panel.Equations;
import org.gridless.phase.internal.panel.Layout;
import org.gridless.phase.internal.panel.Mat;
import org.gridless.phase.internal.panel.Panel;
import org.gridless.phase.internal.panel.PanelBuilder;
import org.gridless.phase.internal.panel.Piece;
import org.gridless.phase.internal.panel.Refiner;
import org.gridless.phase.internal.panel.Settings;
import org.gridless.phase.internal.panel.Spectra;

/**
 * The method of Hu and Bremer. The product of a vector with the state obeys a scalar equation of order n. Its slowly varying
 * phase functions solve Riccati equations: on one panel with no conditions, as in Levin's method, and from there outward.
 *
 * @param vector empty to have it chosen
 * @param levinInterval its two ends; empty to have it chosen
 */
public record CyclicVector(List<Complex> vector, List<Double> levinInterval) implements PanelBuilder {
    private static final int GENERIC_VECTORS = 16;
    private static final double MAX_CONDITION = 1e9;

    private record Candidate(double from, double to, double gap) {}

    @Override
    public List<Panel> build(Equations equations, Layout layout, Settings settings, Run run) {
        int n = equations.size();
        if (n == 1) {
            return PanelBuilder.adiabatic(1).build(equations, layout, settings, run);
        }
        List<Mat[]> maps = new ArrayList<>();
        List<Candidate> pieces = new Refiner(equations, settings, layout, run).cover(piece -> {
            Spectra spectra = new Spectra(piece.grid, piece.a.matrices(piece.grid.k));
            refuseMeetings(equations, piece, spectra);
            if (vector.isEmpty()) {
                maps.addAll(List.of(rows(equations, piece, Mat.identity(n), largest(spectra, piece))));
            }
            return new Candidate(piece.from(), piece.to(), piece.h() * spectra.leastGap());
        });
        Mat v = vector.isEmpty()
                ? choose(maps, n)
                : Mat.column(vector.stream().map(Complex::conjugate).toList()).adjoint();
        Candidate best = Collections.max(pieces, Comparator.comparingDouble(Candidate::gap));
        double start = levinInterval.isEmpty() ? best.from() : Math.max(layout.from(), levinInterval.get(0));
        Layout resolved = layout.with(pieces.stream().mapToDouble(Candidate::to).toArray())
                .with(levinInterval.stream().mapToDouble(Double::doubleValue).toArray());
        Refiner refiner = new Refiner(equations, settings.withoutScan(), resolved, run);
        PhaseSweep forward = new PhaseSweep(equations, v, settings.grid(), layout, true, new Mat[0]);
        List<Panel> right = refiner.cover(resolved.between(start, layout.to()), forward);
        List<Panel> panels = new ArrayList<>();
        if (start > layout.from()) {
            panels.addAll(refiner.cover(
                    resolved.between(start, layout.from()),
                    new PhaseSweep(equations, v, settings.grid(), layout, false, forward.atStart())));
            Collections.reverse(panels);
        }
        panels.addAll(right);
        return panels;
    }

    static NotSolvedException failure(String reason) {
        return new NotSolvedException("cyclic-vector does not apply: " + reason, "Use the method adiabatic");
    }

    /** Eigenvalues meet where their difference passes through 0, or its square does, as at a turning point. */
    private static void refuseMeetings(Equations equations, Piece piece, Spectra spectra) {
        for (int e = 0; e < piece.n * piece.n; e++) {
            int i = e / piece.n;
            int j = e % piece.n;
            for (int p = 1; p < piece.grid.k && j < i; p++) {
                Complex before = spectra.value(i, p - 1).minus(spectra.value(j, p - 1));
                Complex after = spectra.value(i, p).minus(spectra.value(j, p));
                Complex turn = after.times(before.conjugate());
                if (turn.re() <= Math.abs(turn.im())
                        || Math.min(before.abs(), after.abs()) < 1e-4 * Math.max(before.abs(), after.abs())) {
                    throw failure(
                            "two eigenvalues meet near " + equations.variable() + " = " + Refiner.brief(piece.t[p], 3));
                }
            }
        }
    }

    private static double largest(Spectra spectra, Piece piece) {
        double largest = Stream.of(0, piece.grid.k / 2, piece.grid.k - 1)
                .flatMap(p -> Stream.of(spectra.at(p)))
                .mapToDouble(Complex::abs)
                .max()
                .orElse(0);
        return Math.scalb(1.0, Math.getExponent(Math.max(largest, 1 / piece.h())));
    }

    /** At each node, the rows φ_0 = start and φ_(j+1) = (φ_j' + φ_j A)/σ up to j = n, by Taylor arithmetic. */
    static Mat[][] rows(Equations equations, Piece piece, Mat start, double sigma) {
        int n = piece.n;
        Mat[][] taylor = new Mat[n][];
        double factor = 1;
        for (int m = 0; m < n; m++) {
            factor /= sigma * Math.max(1, m);
            taylor[m] = equations.derivative(piece, m).matrices(piece.grid.k);
            for (int p = 0; p < piece.grid.k; p++) {
                taylor[m][p] = taylor[m][p].times(factor);
            }
        }
        Mat[][] rows = new Mat[piece.grid.k][n + 1];
        for (int p = 0; p < piece.grid.k; p++) {
            Mat[] series = new Mat[n + 1];
            Arrays.setAll(series, m -> m == 0 ? start : start.times(0));
            rows[p][0] = start;
            for (int j = 1; j <= n; j++) {
                Mat[] next = new Mat[n + 1 - j];
                for (int m = 0; m < next.length; m++) {
                    next[m] = series[m + 1].times(m + 1);
                    for (int l = 0; l <= m; l++) {
                        next[m] = next[m].plus(1, series[l].times(taylor[m - l][p]));
                    }
                }
                series = next;
                rows[p][j] = series[0];
            }
        }
        return rows;
    }

    /** Of the unit vectors, their sum and some generic ones, the one whose matrix Φ is best conditioned. */
    private static Mat choose(List<Mat[]> maps, int n) {
        int[] primes = IntStream.iterate(2, m -> m + 1)
                .filter(m -> IntStream.range(2, m).allMatch(d -> m % d != 0))
                .limit(n)
                .toArray();
        Mat best = null;
        double least = MAX_CONDITION;
        for (int m = -n; m <= GENERIC_VECTORS; m++) {
            Mat v = new Mat(1, n);
            for (int j = 0; j < n; j++) {
                v.set(
                        0,
                        j,
                        m < 0 ? Complex.of(j == m + n ? 1 : 0) : Complex.cis(2 * Math.PI * m * Math.sqrt(primes[j])));
            }
            double worst = 0;
            Complex before = Complex.ZERO;
            for (int p = 0; p < maps.size() && worst < least; p++) {
                Mat phi = new Mat(n, n);
                for (int j = 0; j < n; j++) {
                    Mat row = v.times(maps.get(p)[j]);
                    phi.put(j, 0, row.times(1 / row.norm()));
                }
                Complex determinant = phi.determinant();
                boolean crossesZero = determinant.times(before.conjugate()).re() < 0;
                worst = Math.max(
                        worst, crossesZero ? MAX_CONDITION : phi.inverse().norm());
                before = determinant;
            }
            if (worst < least) {
                best = v;
                least = worst;
            }
        }
        if (best == null) {
            throw failure("no vector that was tried is cyclic on the whole interval");
        }
        return best;
    }
}

package org.gridless.phase.internal.papers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.ComplexSystem;
import org.gridless.phase.internal.panel.Collocator;
import org.gridless.phase.internal.panel.Decoupling;
import org.gridless.phase.internal.panel.Equations;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Layout;
import org.gridless.phase.internal.panel.Mat;
import org.gridless.phase.internal.panel.Panel;
import org.gridless.phase.internal.panel.PanelBuilder;
import org.gridless.phase.internal.panel.Piece;
import org.gridless.phase.internal.panel.Refiner;
import org.gridless.phase.internal.panel.Samples;
import org.gridless.phase.internal.panel.Schur;
import org.gridless.phase.internal.panel.Settings;
import org.gridless.phase.internal.panel.Spectra;
import org.jspecify.annotations.Nullable;

/**
 * Solutions z_s = E b_s exp ∫k_s, where k_s and E are the local eigenvalues and eigenvectors and b_s varies slowly. With
 * Ω = E⁻¹E', b_s comes from a series in Ω over the gaps; across imaginary gaps it is integrated outward from where that
 * series is best. Near a coalescence, and wherever the series is poor, the system itself is solved.
 */
public record SlowBasis(double xiReal, double xiOscillatory, int terms) implements PanelBuilder {
    /** The largest Ω over a gap at which the series is used. */
    private static final double MAX_COUPLING = 0.1;

    /** A zero of the squared half-gap of two eigenvalues, and its transition region. */
    private record Coalescence(double at, double from, double to) {}

    /** The eigenvalues, eigenvectors and Ω on a panel, and the least and the largest Ω over a gap. */
    private record Frame(Spectra spectra, Mat[] vectors, Mat[] omega, double least, double most) {}

    /** A panel of the survey; with its solution, if that is direct. */
    private record Surveyed(
            double from,
            double to,
            double coupling,
            @Nullable Panel direct) {}

    @Override
    public List<Panel> build(Equations equations, Layout layout, Settings settings, Run run) {
        List<double[]> nodes = new Refiner(equations, settings, layout, run).cover(piece -> {
            double[] t = Arrays.copyOf(piece.t, piece.grid.k + 1);
            t[piece.grid.k] = piece.to();
            return t;
        });
        List<Coalescence> zeros = coalescences(
                equations,
                nodes.stream()
                        .flatMapToDouble(t -> Arrays.stream(t, 0, t.length - 1))
                        .toArray());
        Layout resolved = layout.with(
                        nodes.stream().mapToDouble(t -> t[t.length - 1]).toArray())
                .with(zeros.stream()
                        .flatMapToDouble(zero -> DoubleStream.of(zero.from(), zero.to()))
                        .toArray());
        Refiner refiner = new Refiner(equations, settings.withoutScan(), resolved, run);
        Decoupling collocation = new Decoupling(settings.grid(), Double.POSITIVE_INFINITY);
        List<Surveyed> survey = refiner.cover(piece -> survey(piece, zeros, collocation));
        List<Panel> panels = new ArrayList<>();
        for (int first = 0, end = 1; first < survey.size(); first = end++) {
            Panel direct = survey.get(first).direct();
            if (direct != null) {
                panels.add(direct);
                continue;
            }
            while (end < survey.size()
                    && survey.get(end).direct() == null
                    && Arrays.binarySearch(layout.breaks(), survey.get(end).from()) < 0) {
                end++;
            }
            panels.addAll(outward(refiner, survey.subList(first, end), settings.grid()));
        }
        return panels;
    }

    private List<Coalescence> coalescences(Equations equations, double[] t) {
        List<Coalescence> zeros = new ArrayList<>();
        Complex before = squaredHalfGap(equations, t[0]);
        for (int p = 1; p < t.length; p++) {
            Complex after = squaredHalfGap(equations, t[p]);
            if (before.times(after.conjugate()).re() < 0) {
                double low = t[p - 1];
                double high = t[p];
                for (int step = 0; step < 50; step++) {
                    double middle = (low + high) / 2;
                    boolean passed =
                            before.times(squaredHalfGap(equations, middle).conjugate())
                                            .re()
                                    < 0;
                    low = passed ? low : middle;
                    high = passed ? middle : high;
                }
                double length =
                        Math.cbrt((t[p] - t[p - 1]) / after.minus(before).abs());
                if (squaredHalfGap(equations, low).abs()
                                < 1e-3 * after.minus(before).abs()
                        || squaredHalfGap(equations, low).abs() * length * length < 1) {
                    zeros.add(new Coalescence(
                            low,
                            low - length * (before.re() > 0 ? xiReal : xiOscillatory),
                            low + length * (after.re() > 0 ? xiReal : xiOscillatory)));
                }
            }
            before = after;
        }
        return zeros;
    }

    /** (k_1 - k_2)²/4 for the closest pair. */
    private static Complex squaredHalfGap(Equations equations, double t) {
        Schur schur = Schur.of(equations.sample(new double[] {t}, 1).at(0));
        int n = equations.size();
        Complex gap = IntStream.range(0, n * n)
                .filter(e -> e / n < e % n)
                .mapToObj(e -> schur.eigenvalue(e / n).minus(schur.eigenvalue(e % n)))
                .min(Comparator.comparingDouble(Complex::abs))
                .orElse(Complex.ONE);
        return gap.times(gap).times(0.25);
    }

    private static @Nullable Surveyed survey(Piece piece, List<Coalescence> zeros, Decoupling collocation) {
        double middle = piece.from() + piece.h();
        if (zeros.stream().noneMatch(zero -> zero.from() < middle && middle < zero.to())) {
            if (zeros.stream().anyMatch(zero -> Math.abs(zero.at() - middle) < 2.99 * piece.h())) {
                return null;
            }
            Frame frame = frame(piece);
            if (frame != null && frame.most() <= MAX_COUPLING) {
                return new Surveyed(piece.from(), piece.to(), frame.least(), null);
            }
        }
        Panel direct = collocation.on(piece);
        return direct == null ? null : new Surveyed(piece.from(), piece.to(), 0, direct);
    }

    /** Null where the eigenvectors are not resolved. */
    private static @Nullable Frame frame(Piece piece) {
        Grid grid = piece.grid;
        int n = piece.n;
        Spectra spectra = new Spectra(grid, piece.a.matrices(grid.k));
        Mat[] vectors =
                spectra.bases(IntStream.range(0, n).mapToObj(i -> new int[] {i}).toList());
        if (vectors == null || !(Samples.of(grid, vectors).tail(grid) < 1e-10)) {
            return null;
        }
        Samples slopes = Samples.of(grid, vectors).derivative(grid, piece.h());
        Mat[] omega = new Mat[grid.k];
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        for (int p = 0; p < grid.k; p++) {
            omega[p] = vectors[p].solve(slopes.at(p));
            double coupling = 0;
            for (int e = 0; e < n * n; e++) {
                if (e / n != e % n) {
                    coupling = Math.max(
                            coupling,
                            omega[p].get(e / n, e % n).abs()
                                    / spectra.value(e / n, p)
                                            .minus(spectra.value(e % n, p))
                                            .abs());
                }
            }
            least = Math.min(least, coupling);
            most = Math.max(most, coupling);
        }
        return new Frame(spectra, vectors, omega, least, most);
    }

    private List<Panel> outward(Refiner refiner, List<Surveyed> stretch, Grid grid) {
        int best = stretch.indexOf(Collections.min(stretch, Comparator.comparingDouble(Surveyed::coupling)));
        int start = best > 0
                        && (best == stretch.size() - 1
                                || stretch.get(best + 1).coupling()
                                        < stretch.get(best - 1).coupling())
                ? best + 1
                : best;
        double[] edges = DoubleStream.concat(
                        stretch.stream().mapToDouble(Surveyed::from),
                        DoubleStream.of(stretch.get(stretch.size() - 1).to()))
                .toArray();
        List<Panel> panels = refiner.cover(
                IntStream.rangeClosed(0, start)
                        .mapToDouble(e -> edges[start - e])
                        .toArray(),
                new Sweep(grid, terms, false));
        Collections.reverse(panels);
        panels.addAll(refiner.cover(Arrays.copyOfRange(edges, start, edges.length), new Sweep(grid, terms, true)));
        return panels;
    }

    /** Builds panels one after another, from the series at the first edge. */
    private static final class Sweep implements Refiner.Step<Panel> {
        private final Grid grid;
        private final int terms;
        private final int entry;
        private final Collocator collocator;

        /** The solutions at the edge that has been reached, and their eigenvalues there. */
        private @Nullable Mat carried;

        private Complex[] eigenvalues = {};

        Sweep(Grid grid, int terms, boolean rightward) {
            this.grid = grid;
            this.terms = terms;
            entry = rightward ? 0 : grid.k - 1;
            collocator = new Collocator(grid);
        }

        @Override
        public @Nullable Panel on(Piece piece) {
            Frame frame = frame(piece);
            if (frame == null) {
                return null;
            }
            int n = piece.n;
            int k = grid.k;
            Mat[] beta = new Mat[k];
            Arrays.fill(beta, Mat.identity(n));
            for (int term = 0; term < terms; term++) {
                beta = improve(beta, frame, piece.h());
            }
            Mat[] further = improve(beta, frame, piece.h());
            Mat start = beta[entry];
            int[] partner = IntStream.range(0, n).toArray();
            if (carried != null) {
                start = frame.vectors()[entry].solve(carried.scaleRows(piece.scale(), true));
                partner = Spectra.match(frame.spectra().at(entry), eigenvalues);
            }
            Mat[] b = Stream.of(beta).map(Mat::copy).toArray(Mat[]::new);
            double[][] rateRe = new double[n][grid.zeros.length];
            double[][] rateIm = new double[n][grid.zeros.length];
            double[] phaseError = new double[n];
            double[] omitted = new double[n];
            for (int s = 0; s < n; s++) {
                int column = s;
                boolean integrated = IntStream.range(0, n).anyMatch(i -> isImaginary(frame, column, i));
                if (integrated && !integrate(piece, frame, s, start.block(0, n, partner[s], 1), beta, b)) {
                    return null;
                }
                for (int p = 0; p < k; p++) {
                    Complex rate = frame.spectra()
                            .value(s, p)
                            .minus(
                                    integrated
                                            ? Complex.ZERO
                                            : frame.omega()[p].times(beta[p]).get(s, s));
                    rateRe[s][p] = rate.re();
                    rateIm[s][p] = rate.im();
                    Mat next = further[p].plus(-1, beta[p]);
                    omitted[s] = Math.max(
                            omitted[s], integrated ? 0 : next.block(0, n, s, 1).norm());
                    phaseError[s] += integrated
                            ? 0
                            : piece.h()
                                    * grid.weights[p]
                                    * frame.omega()[p].times(next).size(s * n + s);
                }
                phaseError[s] += piece.h() * grid.tail(rateRe[s], rateIm[s]);
            }
            Mat[] z = new Mat[k];
            Arrays.setAll(z, p -> frame.vectors()[p].times(b[p]));
            carried = z[k - 1 - entry].scaleRows(piece.scale(), false);
            eigenvalues = frame.spectra().at(k - 1 - entry);
            Samples samples = Samples.of(grid, z);
            double[] zError = samples.tails(grid);
            Arrays.setAll(zError, e -> zError[e] + omitted[e % n]);
            return new Panel(piece, samples, rateRe, rateIm, zError, phaseError);
        }

        private boolean isImaginary(Frame frame, int s, int i) {
            Complex gap =
                    frame.spectra().value(s, grid.k / 2).minus(frame.spectra().value(i, grid.k / 2));
            return Math.abs(gap.re()) < 0.01 * Math.abs(gap.im());
        }

        /** One more term of β_i = -(β_i' + (Ωβ)_i - (Ωβ)_s β_i)/(k_s - k_i), where β_s = 1 in column s. */
        private Mat[] improve(Mat[] beta, Frame frame, double h) {
            int n = beta[0].rows;
            Samples slopes = Samples.of(grid, beta).derivative(grid, h);
            Mat[] next = new Mat[grid.k];
            for (int p = 0; p < grid.k; p++) {
                Mat coupled = frame.omega()[p].times(beta[p]);
                Mat sum = slopes.at(p).plus(1, coupled);
                next[p] = Mat.identity(n);
                for (int e = 0; e < n * n; e++) {
                    int i = e / n;
                    int s = e % n;
                    if (i != s) {
                        next[p].set(
                                i,
                                s,
                                sum.get(i, s)
                                        .minus(coupled.get(s, s).times(beta[p].get(i, s)))
                                        .over(frame.spectra()
                                                .value(i, p)
                                                .minus(frame.spectra().value(s, p))));
                    }
                }
            }
            return next;
        }

        /**
         * Collocates b' + (Ω + k_s - k) b = 0 for column s. An entry across a real gap would be unstable in one direction,
         * so it starts from the series at its stable edge.
         */
        private boolean integrate(Piece piece, Frame frame, int s, Mat start, Mat[] beta, Mat[] b) {
            int n = piece.n;
            int k = grid.k;
            ComplexSystem system = collocator.derivative(n, piece.h());
            for (int row = 0; row < n * k; row++) {
                Collocator.add(
                        system,
                        row,
                        row,
                        frame.spectra().value(s, row % k).minus(frame.spectra().value(row / k, row % k)));
                for (int j = 0; j < n; j++) {
                    Collocator.add(system, row, j * k + row % k, frame.omega()[row % k].get(row / k, j));
                }
            }
            for (int i = 0; i < n; i++) {
                if (i == s || isImaginary(frame, s, i)) {
                    Collocator.fix(system, i * k + entry, start.get(i, 0).over(start.get(s, 0)));
                } else {
                    int node = frame.spectra().value(s, k / 2).re()
                                    > frame.spectra().value(i, k / 2).re()
                            ? 0
                            : k - 1;
                    Collocator.fix(system, i * k + node, Complex.ZERO);
                    Collocator.add(
                            system,
                            i * k + node,
                            s * k + node,
                            beta[node].get(i, s).times(-1));
                }
            }
            boolean solved = grid.solve(system);
            for (int row = 0; row < n * k; row++) {
                b[row % k].set(row / k, s, Collocator.solution(system, row));
            }
            return solved;
        }
    }
}

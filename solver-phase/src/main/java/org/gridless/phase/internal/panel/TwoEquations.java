package org.gridless.phase.internal.panel;

import java.util.Arrays;
import org.gridless.api.Complex;
import org.jspecify.annotations.Nullable;

/**
 * {@link Decoupling} for two equations, in closed forms on reused arrays: only an accepted panel allocates. With A = [[a, b],
 * [c, d]], the ratio r of the two unknowns of a decoupled solution obeys r' + b r² + (a - d) r - c = 0. Belongs to one thread.
 */
public final class TwoEquations implements Refiner.Step<Panel> {
    /** Up to this tolerance of a panel, iterations leave no more than rounding does. */
    private static final double LOOSE = 2e-13;

    /** The Riccati equation usually takes 3 to 16 sweeps; after this many, Newton's method takes over. */
    private static final int MAX_SWEEPS = 24;

    private static final int MAX_NEWTON_STEPS = 6;
    private static final int MAX_PICARD_STEPS = 60;

    /** Past this size of r, the ratio is taken the other way round. */
    private static final double MAX_RATIO = 8;

    /** A propagator larger than this on one panel would cost digits. */
    private static final double MAX_GROWTH = 100;

    /** Past this h times a rate, the terms of Picard's series would cancel too many digits. */
    private static final double MAX_REACH = 5.5;

    private final Grid grid;
    private final int k;
    private final double gap;
    private final double reach;
    private final Collocator collocator;
    private final Pair half;
    private final Pair root;
    private final Pair mean;
    private final Pair r;
    private final Pair step;
    private final Pair slope;
    private final Pair work;
    private final Pair[] w = new Pair[4];

    private record Pair(double[] re, double[] im) {
        Pair(Grid grid) {
            this(grid.vector(), grid.vector());
        }

        static Pair of(Samples a, int entry) {
            return new Pair(a.re()[entry], a.im()[entry]);
        }
    }

    public TwoEquations(Settings settings, double gap) {
        grid = settings.grid();
        k = grid.k;
        this.gap = gap;
        reach = Math.min(MAX_REACH, Decoupling.reach(grid, settings.tolerance()));
        collocator = new Collocator(grid);
        half = new Pair(grid);
        root = new Pair(grid);
        mean = new Pair(grid);
        r = new Pair(grid);
        step = new Pair(grid);
        slope = new Pair(grid);
        work = new Pair(grid);
        Arrays.setAll(w, e -> new Pair(grid));
    }

    @Override
    public @Nullable Panel on(Piece piece) {
        double[][] re = piece.a.re();
        double[][] im = piece.a.im();
        double h = piece.h();
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        boolean oscillates = piece.isReal();
        // The square of half the difference of the eigenvalues, on [-1, 1], where it cannot overflow.
        for (int p = 0; p < k; p++) {
            double x = (re[0][p] - re[3][p]) / 2;
            double y = (im[0][p] - im[3][p]) / 2;
            half.re[p] = x;
            half.im[p] = y;
            root.re[p] = h * (x * x - y * y + re[1][p] * re[2][p] - im[1][p] * im[2][p]) * h;
            root.im[p] = h * (2 * x * y + re[1][p] * im[2][p] + im[1][p] * re[2][p]) * h;
            double squared = root.re[p] * root.re[p] + root.im[p] * root.im[p];
            least = squared < least ? squared : least;
            most = squared > most ? squared : most;
            oscillates &= root.re[p] < 0;
        }
        double leastGap = 2 * Math.sqrt(Math.sqrt(least));
        if (leastGap >= gap) {
            return decoupled(piece, leastGap, oscillates);
        }
        return Math.sqrt(Math.sqrt(most)) <= reach ? together(piece) : null;
    }

    private @Nullable Panel decoupled(Piece piece, double leastGap, boolean conjugates) {
        double factor = 1 / piece.h();
        for (int p = 0; p < k; p++) {
            if (conjugates) {
                root.im[p] = factor * Math.sqrt(-root.re[p]);
                root.re[p] = 0;
            } else {
                Complex value = Schur.sqrt(new Complex(root.re[p], root.im[p]));
                double sign = p > 0 && value.re() * root.re[p - 1] + value.im() * root.im[p - 1] < 0 ? -factor : factor;
                root.re[p] = sign * value.re();
                root.im[p] = sign * value.im();
            }
        }
        double[][] zRe = new double[4][];
        double[][] zIm = new double[4][];
        double[][] rateRe = new double[2][];
        double[][] rateIm = new double[2][];
        double[] zError = new double[4];
        double[] phaseError = new double[2];
        double allowedTail = piece.tolerance + 2 * piece.noise() * piece.h() / leastGap;
        for (int j = 0; j < (conjugates ? 1 : 2); j++) {
            boolean preferred = !conjugates && cancels(piece.a, 1 - 2 * j);
            boolean flipped = start(piece.a, 1 - 2 * j, preferred) == preferred;
            if ((flipped != preferred && (conjugates || !start(piece.a, 1 - 2 * j, flipped)))
                    || !(grid.tail(r.re, r.im) <= 30 * allowedTail)
                    || !refine(piece, flipped)) {
                return null;
            }
            Pair a = Pair.of(piece.a, flipped ? 3 : 0);
            Pair b = Pair.of(piece.a, flipped ? 2 : 1);
            for (int p = 0; p < k; p++) {
                work.re[p] = a.re[p] + b.re[p] * r.re[p] - b.im[p] * r.im[p];
                work.im[p] = a.im[p] + b.re[p] * r.im[p] + b.im[p] * r.re[p];
            }
            int ratio = flipped ? j : 2 + j;
            zError[ratio] = grid.tail(r.re, r.im);
            phaseError[j] = piece.h() * grid.tail(work.re, work.im);
            if (!(zError[ratio] <= allowedTail
                    && phaseError[j] <= piece.allowance(2, rateNoise(piece, flipped, leastGap)))) {
                return null;
            }
            zRe[ratio] = r.re.clone();
            zIm[ratio] = r.im.clone();
            zRe[ratio ^ 2] = grid.ones;
            zIm[ratio ^ 2] = grid.zeros;
            rateRe[j] = work.re.clone();
            rateIm[j] = work.im.clone();
            if (piece.tolerance > LOOSE) {
                // What the sweeps left of the residual is smooth, so that no tail shows it.
                double left = residual(piece, flipped) * piece.h() / leastGap;
                zError[ratio] += left;
                phaseError[j] += piece.h() * grid.size(b.re, b.im) * left;
            }
            // The rate may be a small difference of large terms.
            phaseError[j] += 2 * Grid.EPSILON * piece.h() * (Math.abs(a.re[k / 2]) + Math.abs(a.im[k / 2]));
        }
        if (conjugates) {
            zRe[1] = grid.ones;
            zIm[1] = grid.zeros;
            zRe[3] = zRe[2];
            zIm[3] = negated(zIm[2]);
            rateRe[1] = rateRe[0];
            rateIm[1] = negated(rateIm[0]);
            zError[3] = zError[2];
            phaseError[1] = phaseError[0];
        }
        Panel panel = new Panel(piece, new Samples(2, zRe, zIm), rateRe, rateIm, zError, phaseError);
        return panel.hasInteriorExtremum() ? null : panel;
    }

    /** Whether an eigenvalue is a small difference when taken from the first row, and not from the second. */
    private boolean cancels(Samples a, int branch) {
        int p = k / 2;
        double first = Math.abs(a.re()[0][p])
                + Math.abs(a.im()[0][p])
                + Math.abs(branch * root.re[p] - half.re[p])
                + Math.abs(branch * root.im[p] - half.im[p]);
        double second = Math.abs(a.re()[3][p])
                + Math.abs(a.im()[3][p])
                + Math.abs(branch * root.re[p] + half.re[p])
                + Math.abs(branch * root.im[p] + half.im[p]);
        return second < 0.1 * first;
    }

    /** The noise in a + b r, from that of each entry. */
    private double rateNoise(Piece piece, boolean flipped, double leastGap) {
        double size = grid.size(r.re, r.im);
        int b = flipped ? 2 : 1;
        double[] noises = piece.noises;
        double inRatio = (noises[3 - b] + size * (noises[0] + noises[3] + size * noises[b])) * piece.h() / leastGap;
        return noises[flipped ? 3 : 0]
                + size * noises[b]
                + grid.size(piece.a.re()[b], piece.a.im()[b]) * inRatio;
    }

    private static double[] negated(double[] values) {
        double[] negated = new double[values.length];
        for (int p = 0; p < values.length; p++) {
            negated[p] = -values[p];
        }
        return negated;
    }

    /** Sets r to the ratio in an eigenvector, by whichever of its two forms does not cancel; false if it is large. */
    private boolean start(Samples a, int branch, boolean flipped) {
        Pair b = Pair.of(a, flipped ? 2 : 1);
        Pair c = Pair.of(a, flipped ? 1 : 2);
        int side = flipped ? -1 : 1;
        for (int p = 0; p < k; p++) {
            double x = side * half.re[p];
            double y = side * half.im[p];
            double u = branch * root.re[p];
            double v = branch * root.im[p];
            boolean aligned = u * x + v * y > 0;
            double topRe = aligned ? c.re[p] : u - x;
            double topIm = aligned ? c.im[p] : v - y;
            double bottomRe = aligned ? u + x : b.re[p];
            double bottomIm = aligned ? v + y : b.im[p];
            double factor = 1 / (bottomRe * bottomRe + bottomIm * bottomIm);
            r.re[p] = (topRe * bottomRe + topIm * bottomIm) * factor;
            r.im[p] = (topIm * bottomRe - topRe * bottomIm) * factor;
        }
        return grid.size(r.re, r.im) <= MAX_RATIO;
    }

    /** Solves the Riccati equation by sweeps that drop the derivative of the correction, and by Newton once they stall. */
    private boolean refine(Piece piece, boolean flipped) {
        double allowed = piece.allowance(1) / piece.h();
        double before = Double.POSITIVE_INFINITY;
        int newtonSteps = 0;
        for (int sweep = 0; sweep < MAX_SWEEPS + MAX_NEWTON_STEPS; sweep++) {
            double size = residual(piece, flipped);
            boolean done = size <= allowed;
            if (done || (newtonSteps == 0 && size < 0.7 * before && sweep < MAX_SWEEPS)) {
                for (int p = 0; p < k; p++) {
                    double factor = 1 / (slope.re[p] * slope.re[p] + slope.im[p] * slope.im[p]);
                    r.re[p] -= (step.re[p] * slope.re[p] + step.im[p] * slope.im[p]) * factor;
                    r.im[p] -= (step.im[p] * slope.re[p] - step.re[p] * slope.im[p]) * factor;
                }
                if (done) {
                    return true;
                }
            } else {
                if ((newtonSteps > 0 && !(size < before))
                        || ++newtonSteps > MAX_NEWTON_STEPS
                        || !collocator.levin(piece.h(), slope.re, slope.im, step.re, step.im)) {
                    return false;
                }
                for (int p = 0; p < k; p++) {
                    r.re[p] -= step.re[p];
                    r.im[p] -= step.im[p];
                }
            }
            before = size;
        }
        return false;
    }

    /** Writes the residual to {@code step} and its derivative by r to {@code slope}, and returns its size. */
    private double residual(Piece piece, boolean flipped) {
        double[] bRe = piece.a.re()[flipped ? 2 : 1];
        double[] bIm = piece.a.im()[flipped ? 2 : 1];
        double[] cRe = piece.a.re()[flipped ? 1 : 2];
        double[] cIm = piece.a.im()[flipped ? 1 : 2];
        double twice = flipped ? -2 : 2;
        double factor = 1 / piece.h();
        grid.multiply(grid.derivative, r.re, r.im, step.re, step.im);
        for (int p = 0; p < k; p++) {
            double x = r.re[p];
            double y = r.im[p];
            double productRe = bRe[p] * x - bIm[p] * y;
            double productIm = bRe[p] * y + bIm[p] * x;
            double u = productRe + twice * half.re[p];
            double v = productIm + twice * half.im[p];
            step.re[p] = factor * step.re[p] + (u * x - v * y - cRe[p]);
            step.im[p] = factor * step.im[p] + (u * y + v * x - cIm[p]);
            slope.re[p] = u + productRe;
            slope.im[p] = v + productIm;
        }
        return grid.size(step.re, step.im);
    }

    /** Solves the collocation equations of one cluster. A real system takes both columns at once, as one complex one. */
    private @Nullable Panel together(Piece piece) {
        double[][] re = piece.a.re();
        double[][] im = piece.a.im();
        for (int p = 0; p < k; p++) {
            mean.re[p] = (re[0][p] + re[3][p]) / 2;
            mean.im[p] = (im[0][p] + im[3][p]) / 2;
        }
        boolean shifted = piece.h() * grid.size(mean.re, mean.im) >= Decoupling.SMALL_MEAN;
        for (int p = 0; p < k && shifted; p++) {
            work.re[p] = -half.re[p];
            work.im[p] = -half.im[p];
        }
        Pair a = shifted ? half : Pair.of(piece.a, 0);
        Pair d = shifted ? work : Pair.of(piece.a, 3);
        boolean real = piece.isReal();
        double left = iterate(piece, a, d, 1, new Complex(0, real ? 1 : 0), w[0], w[2]);
        left += real || Double.isNaN(left) ? 0 : iterate(piece, a, d, 0, Complex.ONE, w[1], w[3]);
        if (Double.isNaN(left)) {
            return null;
        }
        double[] zError = new double[4];
        double norm = 0;
        double tail = 0;
        for (int e = 0; e < 4; e++) {
            double[] x = real ? (e % 2 == 0 ? w[e].re : w[e - 1].im) : w[e].re;
            zError[e] = real ? grid.tail(x) : grid.tail(x, w[e].im);
            tail = Math.max(tail, zError[e]);
            zError[e] += piece.tolerance > LOOSE && zError[e] > 0 ? left : 0;
            norm = Math.max(norm, grid.size(x, real ? grid.zeros : w[e].im));
        }
        if (!(norm <= MAX_GROWTH && tail <= (piece.tolerance + piece.noise() * piece.h()) * norm)) {
            return null;
        }
        Samples z = new Samples(2, new double[4][], new double[4][]);
        for (int e = 0; e < 4; e++) {
            z.re()[e] = (real && e % 2 == 1 ? w[e - 1].im : w[e].re).clone();
            z.im()[e] = real ? grid.zeros : w[e].im.clone();
        }
        Decoupling.addSamplingError(piece, z, zError);
        double[] rateRe = shifted ? mean.re.clone() : grid.zeros;
        double[] rateIm = shifted ? mean.im.clone() : grid.zeros;
        Panel panel = new Panel(
                piece, z, new double[][] {rateRe, rateRe}, new double[][] {rateIm, rateIm}, zError, new double[2]);
        return panel.hasInteriorExtremum() ? null : panel;
    }

    /**
     * Picard's iteration from the values in the middle, with each unknown taking the other's newest values. Returns an
     * estimate of the next change; NaN if it does not converge.
     */
    private double iterate(Piece piece, Pair a, Pair d, double firstStart, Complex secondStart, Pair u, Pair v) {
        Arrays.fill(u.re, firstStart);
        Arrays.fill(u.im, 0);
        Arrays.fill(v.re, secondStart.re());
        Arrays.fill(v.im, secondStart.im());
        Pair b = Pair.of(piece.a, 1);
        Pair c = Pair.of(piece.a, 2);
        double before = 0;
        for (int count = 0; count < MAX_PICARD_STEPS; count++) {
            double change = integrate(piece, a, b, firstStart, 0, u, v);
            change += integrate(piece, d, c, secondStart.re(), secondStart.im(), v, u);
            if (!(change < 1e4)) {
                return Double.NaN;
            }
            if (count > 0 && change < piece.tolerance * (count < MAX_PICARD_STEPS / 2 ? 0.5 : 5)) {
                return change < before ? change * change / before : change;
            }
            before = change;
        }
        return Double.NaN;
    }

    /** Replaces u by start + ∫(own u + cross v), and returns its change at the edges, where that is largest. */
    private double integrate(Piece piece, Pair own, Pair cross, double startRe, double startIm, Pair u, Pair v) {
        double h = piece.h();
        if (piece.isReal()) {
            for (int p = 0; p < k; p++) {
                step.re[p] = own.re[p] * u.re[p] + cross.re[p] * v.re[p];
                step.im[p] = own.re[p] * u.im[p] + cross.re[p] * v.im[p];
            }
        } else {
            for (int p = 0; p < k; p++) {
                step.re[p] = own.re[p] * u.re[p] - own.im[p] * u.im[p] + cross.re[p] * v.re[p] - cross.im[p] * v.im[p];
                step.im[p] = own.re[p] * u.im[p] + own.im[p] * u.re[p] + cross.re[p] * v.im[p] + cross.im[p] * v.re[p];
            }
        }
        grid.multiply(grid.integralFromMiddle, step.re, step.im, slope.re, slope.im);
        double change = 0;
        for (int p = 0; p < k; p++) {
            double x = startRe + h * slope.re[p];
            double y = startIm + h * slope.im[p];
            change += Math.abs(x - u.re[p]) + Math.abs(y - u.im[p]);
            u.re[p] = x;
            u.im[p] = y;
        }
        return change / 4;
    }
}

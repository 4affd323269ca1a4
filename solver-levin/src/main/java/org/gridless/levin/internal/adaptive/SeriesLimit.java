package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gridless.api.Complex;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.numerics.formula.Regimes;
import org.gridless.numerics.formula.Rounding;
import org.jspecify.annotations.Nullable;

/**
 * The limit of the partial integrals over ever more pieces, for one amplitude.
 *
 * <p>Either the pieces become negligible, or Wynn's epsilon algorithm extrapolates them. An extrapolation is checked:
 * the pieces go on, and a later one that contradicts it replaces it. Otherwise a change of behavior close
 * to the end, as in 1/sqrt(x) + 1/sqrt(x + 1e-9), would be lost.
 */
final class SeriesLimit {
    /** The pieces that must have been seen before an extrapolation counts, unless double precision ends sooner. */
    private static final int MIN_PIECES = 60;

    private static final int WYNN_TERMS = 13;

    /** The pieces must shrink by this factor over {@link #SHRINK_SPAN} of them; no Abel sums. */
    private static final double SHRINK = 0.99;

    private static final int SHRINK_SPAN = 4;

    /** When the pieces run out, extrapolations that agree less well than this may be converging logarithmically. */
    private static final double LAST_RESORT = 1e-9;

    /** Divergence is judged over this many of the last pieces, which must keep their size to within the next. */
    private static final int DIVERGENCE_SPAN = 16;

    private static final double SAME_SIZE = 1e-9;

    /** Pieces that tend to shrink by this share each are not said to diverge. */
    private static final double LEAST_DECAY = 1e-3;

    /**
     * Toward infinity, pieces go on to this relative size under any tolerance. A slow beat of two waves adds about as
     * much as the tail from where it starts, which no earlier extrapolation can know.
     */
    private static final double NEGLIGIBLE_TAIL = 1e-15;

    /** A piece whose rounding is above this share of its size shows no trend. */
    private static final double NOISY = 1e-3;

    /** A later value replaces the best so far if they differ by this many times their errors. */
    private static final double CONTRADICTION = 30;

    /** The error of an extrapolation over the spread of the last three; by experiment. */
    private static final double SAFETY = 8;

    private final double tolerance;
    private final double end;
    private final int depth;
    private final PartialIntegral sum = new PartialIntegral();
    private final List<Complex> partials = new ArrayList<>();
    private final List<Complex> terms = new ArrayList<>();
    private final List<Double> sizes = new ArrayList<>();
    private final List<Complex> extrapolations = new ArrayList<>();
    private int pieces;
    private int negligible;
    private @Nullable PartialIntegral best;
    private double bestSpread;
    private double bestError;
    private double allowance;
    private double decay;
    private boolean settled;
    private boolean endedByRounding;
    private boolean noisy;

    /** Nothing is settled before the depth, the piece from which the formulas keep their asymptotic form. */
    SeriesLimit(double tolerance, double end, int depth) {
        this.tolerance = tolerance;
        this.end = end;
        this.depth = depth;
    }

    /** Whether further pieces can change the outcome. */
    boolean isOpen() {
        return !settled && !endedByRounding;
    }

    /**
     * Takes the next piece.
     *
     * @param beyond what Levin's antiderivative at the piece's outer edge says of all that lies beyond
     * @param counts whether the piece shows the behavior at the end itself
     * @param blur the relative error of the piece from the rounding of its distance to the end
     */
    void add(PartialIntegral piece, Complex beyond, boolean counts, double blur, double scale) {
        pieces++;
        double rounding = piece.amplitudeRounding + piece.phaseRounding;
        double level = Double.isInfinite(end) ? Math.min(tolerance, NEGLIGIBLE_TAIL) : tolerance;
        boolean small = scale > 0 && piece.scale + piece.amplitudeRounding <= level * scale;
        noisy = piece.amplitudeRounding > NOISY * piece.scale;
        if (best != null && !small && rounding > NOISY * piece.scale) {
            endedByRounding = true;
            return;
        }
        sum.add(piece);
        if (!counts) {
            partials.clear();
            sizes.clear();
            terms.clear();
            forget();
            negligible = 0;
            return;
        }
        Complex partial = new Complex(sum.re, sum.im).plus(beyond);
        negligible = small && (sizes.isEmpty() || piece.scale <= sizes.get(sizes.size() - 1)) ? negligible + 1 : 0;
        partials.add(partial);
        sizes.add(piece.scale);
        terms.add(new Complex(piece.re, piece.im));
        int n = sizes.size();
        if (n > SHRINK_SPAN && piece.scale < SHRINK * sizes.get(n - 1 - SHRINK_SPAN)) {
            // Far from 0 the samples are noisy, and extrapolation magnifies that.
            double blurred = Math.max(100 * blur, Math.min(1e4 * blur, 1e-6));
            allowance = best == null ? Math.max(LAST_RESORT, blurred) : allowance;
            decay = Math.pow(piece.scale / sizes.get(n - 1 - SHRINK_SPAN), 1.0 / SHRINK_SPAN);
            extrapolate(
                    blur * piece.scale + 4 * Rounding.UNIT * partial.abs() / (1 - decay),
                    Math.max(1, 1 / (2 - 2 * decay)));
        } else if (negligible < 3 && !sumPower(partial)) {
            forget();
        }
        if (negligible >= 3) {
            double ratio = piece.scale == 0 ? 0 : Math.min(piece.scale / sizes.get(n - 2), 0.999);
            offer(partial, piece.scale / (1 - ratio), 0);
            // Next to a singular point, a thin layer may follow pieces in which the integrand is next to nothing.
            settled = pieces >= depth && (Double.isInfinite(end) || (pieces >= MIN_PIECES && piece.scale > 0));
        }
        settled |= negligible == 0
                && best != null
                && pieces >= Math.max(MIN_PIECES, depth + MIN_PIECES / 2)
                && bestSpread <= Math.max(tolerance, 1e-14) * Math.max(scale, partial.abs());
    }

    /** The integral, unless it diverges or converges too slowly to tell. */
    Optional<PartialIntegral> result(double scale) {
        if (sum.scale == 0 && sum.totalError() == 0) {
            return Optional.of(sum);
        }
        if (best != null && !settled && pieces < depth) {
            // The pieces ran out before the formulas took their final form, so the extrapolated tail is uncertain.
            best.addUnresolved(
                    sizes.get(sizes.size() - 1)
                            * Math.pow(decay, Math.max(0, depth - Regimes.STRIDE - pieces))
                            / (1 - decay),
                    end);
        }
        return settled || negligible >= 3 || bestSpread <= Math.max(tolerance, allowance) * scale
                ? Optional.ofNullable(best)
                : Optional.empty();
    }

    /** Whether the pieces, known to several digits and in their final asymptotic form, have stopped shrinking. */
    boolean diverges() {
        int n = sizes.size();
        if (noisy || pieces < depth || n <= SHRINK_SPAN) {
            return false;
        }
        double earlier = sizes.get(Math.max(0, n - 1 - DIVERGENCE_SPAN));
        return earlier > 0
                && sizes.get(n - 1) >= (1 - SAME_SIZE) * Math.max(earlier, sizes.get(n - 1 - SHRINK_SPAN))
                && !(finalGrowth() < -LEAST_DECAY);
    }

    /**
     * The logarithm of the ratio that the pieces tend to, if a power of a logarithm adds b/n to it for the nth. Those of
     * x^-0.99 log(x)^4 grow for 580 halvings, and then shrink. NaN if there are too few to tell.
     */
    private double finalGrowth() {
        int last = sizes.size() - 1;
        if (last < 2 * DIVERGENCE_SPAN) {
            return Double.NaN;
        }
        double late = Math.log(sizes.get(last) / sizes.get(last - DIVERGENCE_SPAN));
        double early = Math.log(sizes.get(last - DIVERGENCE_SPAN) / sizes.get(last - 2 * DIVERGENCE_SPAN));
        return (early + (late - early) * (pieces / (double) DIVERGENCE_SPAN - 0.5)) / DIVERGENCE_SPAN;
    }

    boolean isLostInRounding() {
        return noisy;
    }

    /** Sums pieces that shrink too slowly for Wynn's algorithm, as those of x^-0.999 do, if their ratio is constant. */
    private boolean sumPower(Complex partial) {
        int last = terms.size() - 1;
        if (last < 2 * DIVERGENCE_SPAN) {
            return false;
        }
        Complex term = terms.get(last);
        Complex late = term.over(terms.get(last - DIVERGENCE_SPAN));
        Complex early = terms.get(last - DIVERGENCE_SPAN).over(terms.get(last - 2 * DIVERGENCE_SPAN));
        double drift = late.minus(early).abs() + Math.abs(late.im()) + 8 * Rounding.UNIT;
        double gap = -Math.expm1(Math.log(late.re()) / DIVERGENCE_SPAN);
        if (!(gap > 1e-6 && drift < 1e-13)) {
            return false;
        }
        decay = 1 - gap;
        allowance = Math.max(allowance, LAST_RESORT);
        offer(partial.plus(term.times(decay / gap)), 0, term.abs() * drift / (DIVERGENCE_SPAN * gap * gap));
        return true;
    }

    private void forget() {
        extrapolations.clear();
        best = null;
    }

    /** The slower the pieces shrink, the more of an error the change from one extrapolation to the next hides. */
    private void extrapolate(double noise, double hidden) {
        Complex latest = wynn(partials.subList(Math.max(0, partials.size() - WYNN_TERMS), partials.size()));
        extrapolations.add(latest);
        int n = extrapolations.size();
        if (n >= 3) {
            double spread = latest.minus(extrapolations.get(n - 2)).abs()
                    + latest.minus(extrapolations.get(n - 3)).abs();
            offer(latest, hidden * spread, noise);
        }
    }

    private void offer(Complex value, double spread, double noise) {
        double uncertainty = spread + noise + sum.amplitudeRounding + sum.unresolved;
        if (best == null
                || uncertainty < bestError
                || value.minus(new Complex(best.re, best.im)).abs()
                        > CONTRADICTION * (uncertainty + bestError + sum.totalError())) {
            best = sum.copy();
            best.re = value.re();
            best.im = value.im();
            best.error += SAFETY * Math.min(spread, tolerance * sum.scale);
            best.amplitudeRounding += SAFETY * Math.max(0, spread - tolerance * sum.scale) + noise;
            bestSpread = spread;
            bestError = uncertainty;
        }
    }

    /** The last entry of the even column of the epsilon table whose last two entries agree best. */
    private static Complex wynn(List<Complex> terms) {
        Complex[] column = terms.toArray(Complex[]::new);
        Complex[] previous = new Complex[column.length];
        Arrays.fill(previous, Complex.ZERO);
        Complex best = column[column.length - 1];
        double least = best.minus(column[column.length - 2]).abs();
        for (int order = 1; column.length > 2; order++) {
            Complex[] next = new Complex[column.length - 1];
            for (int k = 0; k < next.length; k++) {
                next[k] = previous[k + 1].plus(Complex.ONE.over(column[k + 1].minus(column[k])));
            }
            previous = column;
            column = next;
            double change = next[next.length - 1].minus(next[next.length - 2]).abs();
            if (order % 2 == 0 && change < least) {
                least = change;
                best = next[next.length - 1];
            }
        }
        return best;
    }
}

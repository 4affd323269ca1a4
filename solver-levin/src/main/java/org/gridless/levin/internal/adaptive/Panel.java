package org.gridless.levin.internal.adaptive;

import org.jspecify.annotations.Nullable;

/** A piece of an interval, and what it contributes to the integral of each amplitude. */
final class Panel {
    final double from;
    final double to;

    /** Whether an end is a cut, where the integrand must be sampled from this side. */
    final boolean cutAtFrom;

    final boolean cutAtTo;
    final Share[] shares;

    /** Equal for two panels whose phases have the same formulas, so that their rounding cancels where they meet. */
    Object pattern = this;

    /** The least rate, in radians a half-width, of the waves that Levin's method took; infinite if it took none. */
    double slowestFast = Double.POSITIVE_INFINITY;

    /** Levin's antiderivative p exp(ig) at one end. */
    static final class End {
        double re;
        double im;

        /** The sum of its waves' moduli. */
        double size;

        /** Its error from the rounding of the phases. */
        double rounding;

        void add(double addRe, double addIm, double phaseError) {
            double modulus = ReferencePanel.modulus(addRe, addIm);
            re += addRe;
            im += addIm;
            size += modulus;
            rounding += modulus * (phaseError < 2 ? phaseError : 2);
        }
    }

    /** The contribution to one integral. */
    static final class Share {
        /** The value, less the terms at the ends. */
        double re;

        double im;
        final End atFrom = new End();
        final End atTo = new End();
        double error;
        double scale;

        /** The error that rounding alone would show. */
        double noise;

        double phaseRounding;
        double amplitudeRounding;
    }

    Panel(double from, double to, boolean cutAtFrom, boolean cutAtTo, int amplitudes) {
        this.from = from;
        this.to = to;
        this.cutAtFrom = cutAtFrom;
        this.cutAtTo = cutAtTo;
        shares = new Share[amplitudes];
        for (int r = 0; r < amplitudes; r++) {
            shares[r] = new Share();
        }
    }

    /** How far inside a cut the integrand is sampled: a few ulps, since rounding blurs where a branch changes. */
    static double inset(double cut, double width) {
        return Math.min(Math.max(4 * Math.ulp(cut), 0x1p-60 * width), width / 1024);
    }

    double middle() {
        return from + (to - from) / 2;
    }

    /** Whether its nodes are so close in double precision that halving would merge them. */
    boolean isTiny() {
        return to - from < 64 * Math.ulp(1.0) * Math.max(Math.abs(middle()), 1e-200);
    }

    /** The error from rounding in the phase where two panels meet; either may be absent, at an end. */
    static double junction(@Nullable Panel left, @Nullable Panel right, int amplitude) {
        if (left == null
                || right == null
                || left.to != right.from
                || left.cutAtTo
                || !left.pattern.equals(right.pattern)) {
            return (left == null ? 0 : left.shares[amplitude].atTo.rounding)
                    + (right == null ? 0 : right.shares[amplitude].atFrom.rounding);
        }
        End a = left.shares[amplitude].atTo;
        End b = right.shares[amplitude].atFrom;
        double size = a.size + b.size;
        return size == 0 ? 0 : ReferencePanel.modulus(a.re - b.re, a.im - b.im) / size * (a.rounding + b.rounding);
    }
}

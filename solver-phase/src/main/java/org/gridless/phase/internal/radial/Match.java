package org.gridless.phase.internal.radial;

import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.numerics.special.BesselSequence;
import org.gridless.phase.internal.panel.Grid;

/**
 * A mode joined to J + ratio × H at the medium's radius, all without the binary exponents of J and Y.
 *
 * @param inside the factor on the mode
 * @param rim the size of the outgoing wave of unit ratio at that radius
 */
record Match(Complex ratio, Complex inside, double rim) {
    static Match of(Medium medium, BesselSequence bessel, int n, RadialMode.Edge edge) {
        int lead = bessel.jExponent(n) - bessel.yExponent(n);
        Complex hankel = new Complex(Math.scalb(bessel.jMantissa(n), lead), bessel.yMantissa(n));
        Complex hankelSlope = new Complex(Math.scalb(bessel.jPrimeMantissa(n), lead), bessel.yPrimeMantissa(n));
        Complex wronskian = edge.value().times(hankelSlope).minus(edge.slope().times(hankel));
        Complex ratio = edge.slope()
                .times(bessel.jMantissa(n))
                .minus(edge.value().times(bessel.jPrimeMantissa(n)))
                .over(wronskian);
        double x = medium.k * medium.radius;
        double size = Math.scalb(2 / (Math.PI * x), -bessel.jExponent(n) - bessel.yExponent(n));
        double spherical = medium.dimension == 3 ? Math.sqrt(Math.PI / 2) : 1;
        return new Match(
                ratio,
                new Complex(0, size * spherical).over(wronskian),
                hankel.abs() * (medium.dimension == 3 ? spherical / Math.sqrt(x) : 1));
    }

    /** Outgoing over incident amplitude, with the binary exponents. */
    Complex amplitude(BesselSequence bessel, int n) {
        int exponent = bessel.jExponent(n) - bessel.yExponent(n);
        return new Complex(Math.scalb(ratio.re(), exponent), Math.scalb(ratio.im(), exponent));
    }

    Match requireFinite(int n) {
        if (!ratio.isFinite()) {
            throw new NotSolvedException(
                    "mode " + n + " has no unique solution",
                    "A medium with gain may be at its threshold; change the wavenumber");
        }
        return this;
    }

    /** How far the outgoing wave and the field inside move with the errors of the mode's panels. */
    double error(Medium medium, BesselSequence bessel, int n, RadialMode mode) {
        Match moved = of(medium, bessel, n, mode.perturbedEdge());
        double rounding = 4 * Grid.EPSILON * (1 + medium.k * medium.radius);
        return moved.ratio().minus(ratio).abs() * rim
                + (moved.inside().minus(inside).abs() + rounding * inside.abs()) * mode.peak();
    }
}

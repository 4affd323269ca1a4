package org.gridless.phase.internal.radial;

import org.gridless.api.Complex;
import org.gridless.numerics.special.BesselSequence;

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
}

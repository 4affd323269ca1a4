package org.gridless.numerics.fit;

import org.gridless.api.discretization.RadialKernel;
import org.gridless.numerics.kernel.PowerKernel;

/**
 * What a radial fit is made of.
 *
 * @param shape the factor ε on distances in the points' own units; NaN for 1 on a stencil's unit ball
 * @param smoothing λ, for which K + λI stands for K, in the points' own units
 */
public record RadialSpace(RadialKernel kernel, double shape, Monomials monomials, double smoothing) {
    /** Interpolation by a polyharmonic spline and polynomials. */
    public static RadialSpace polyharmonic(int dimension, int power, int degree) {
        return new RadialSpace(new PowerKernel.Polyharmonic(power), Double.NaN, new Monomials(dimension, degree), 0);
    }

    public RadialSpace withShape(double other) {
        return new RadialSpace(kernel, other, monomials, smoothing);
    }

    public RadialSpace withSmoothing(double other) {
        return new RadialSpace(kernel, shape, monomials, other);
    }

    /** Whether the kernel depends on a shape, and none is set. */
    public boolean lacksShape() {
        return Double.isNaN(shape) && kernel.homogeneity().isEmpty();
    }

    /** The factor on distances in a stencil of this radius. */
    public double localShape(double radius) {
        return Double.isNaN(shape) || kernel.homogeneity().isPresent() ? 1 : shape * radius;
    }

    /** By how much the kernel in the points' own units exceeds that in a stencil of this radius. */
    public double magnification(double radius) {
        return Math.pow(radius, kernel.homogeneity().orElse(0));
    }
}

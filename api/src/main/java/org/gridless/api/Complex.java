package org.gridless.api;

/** A complex number, for inputs and results. Inner loops keep the two parts in arrays instead. */
public record Complex(double re, double im) {
    /** 0 + 0i. */
    public static final Complex ZERO = new Complex(0, 0);
    /** 1 + 0i. */
    public static final Complex ONE = new Complex(1, 0);
    /** The imaginary unit. */
    public static final Complex I = new Complex(0, 1);

    /** A real number. */
    public static Complex of(double re) {
        return new Complex(re, 0);
    }

    /** The number exp(i angle). */
    public static Complex cis(double angle) {
        return new Complex(Math.cos(angle), Math.sin(angle));
    }

    /** The sum. */
    public Complex plus(Complex other) {
        return new Complex(re + other.re, im + other.im);
    }

    /** The difference. */
    public Complex minus(Complex other) {
        return new Complex(re - other.re, im - other.im);
    }

    /** The product. */
    public Complex times(Complex other) {
        return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    /** The product with a real number. */
    public Complex times(double factor) {
        return new Complex(re * factor, im * factor);
    }

    /** The quotient, scaled so that it overflows only if the result does. */
    public Complex over(Complex other) {
        double scale = Math.max(Math.abs(other.re), Math.abs(other.im));
        double c = other.re / scale;
        double d = other.im / scale;
        double norm = c * c + d * d;
        return new Complex((re * c + im * d) / norm / scale, (im * c - re * d) / norm / scale);
    }

    /** The same with the sign of the imaginary part changed. */
    public Complex conjugate() {
        return new Complex(re, -im);
    }

    /** The modulus. */
    public double abs() {
        return Math.hypot(re, im);
    }

    /** Whether neither part is infinite or NaN. */
    public boolean isFinite() {
        return Double.isFinite(re) && Double.isFinite(im);
    }

    @Override
    public String toString() {
        return re + (im < 0 ? " - " : " + ") + Math.abs(im) + "*i";
    }
}

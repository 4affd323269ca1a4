package org.gridless.numerics.special;

/**
 * What an evaluation delivers. Each stage hands its values and this request to the next one and returns nothing but
 * the final answer, so no call needs a workspace.
 */
enum Wanted {
    /** J, as the return value. */
    J,
    /** Y, as the return value. */
    Y,
    /** J and Y, in the output array. */
    HANKEL,
    /** The two parts of H1(x) exp(-ix), in the output array. */
    SCALED,
    /** J and Y of the base order, then of the next order, in the output array. */
    SEEDS,
    /** P and Q of the base order, then of the next order, in the output array. */
    AMPLITUDES;

    /** The output array of the requests that are answered by the return value. */
    static final double[] NO_OUTPUT = {};

    double deliver(double real, double imaginary, double[] out) {
        if (this != J && this != Y) {
            out[0] = real;
            out[1] = imaginary;
        }
        return this == Y ? imaginary : real;
    }

    static double deliverTwoOrders(double re0, double im0, double re1, double im1, double[] out) {
        out[0] = re0;
        out[1] = im0;
        out[2] = re1;
        out[3] = im1;
        return re0;
    }
}

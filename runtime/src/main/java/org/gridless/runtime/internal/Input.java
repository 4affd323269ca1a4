package org.gridless.runtime.internal;

/**
 * A table or an inner problem, as a solve has read it.
 *
 * @param error an estimate of its absolute error there
 * @param size its largest modulus there
 * @param smallest its least modulus there
 */
record Input(String name, String key, Pick pick, double error, double size, double smallest) {
    double relativeError() {
        return error / size;
    }

    /** Its error over its variation: what an answer inherits, if only that variation counts. */
    double errorOverVariation() {
        return error / (size - smallest);
    }

    /** Whether its error is that of a computation, and not the scatter of data. */
    boolean isSolution() {
        return !pick.fitted;
    }
}

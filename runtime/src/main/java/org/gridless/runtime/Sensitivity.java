package org.gridless.runtime;

import java.util.List;
import org.gridless.api.Complex;
import org.gridless.spi.output.Values;

/**
 * The derivative of an answer by one parameter; see {@link Gridless#sensitivity}. It has an entry for each watched point
 * of a field, or for each amplitude of an integral. Immutable.
 */
public final class Sensitivity {
    private final Values derivatives;
    private final double error;
    private final List<String> warnings;

    Sensitivity(Values derivatives, double error, List<String> warnings) {
        this.derivatives = derivatives;
        this.error = error;
        this.warnings = warnings;
    }

    /** The number of entries. */
    public int count() {
        return derivatives.size();
    }

    /** The numbers in one entry: the fields of an equation, or the components of a displacement. */
    public int components() {
        return derivatives.components();
    }

    /** The derivative of one component of an entry, both counted from 0. */
    public Complex at(int entry, int component) {
        return new Complex(
                derivatives.re(component)[entry],
                derivatives.isComplex() ? derivatives.im(component)[entry] : 0);
    }

    /** The real part of the derivative of an entry's first component. */
    public double value(int entry) {
        return at(entry, 0).re();
    }

    /** An estimate of the largest absolute error of the derivatives. */
    public double errorEstimate() {
        return error;
    }

    /** What the user should know before relying on them; usually empty. */
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public String toString() {
        return "Sensitivity[count=" + count() + ", first=" + derivatives.get(0) + ", errorEstimate=" + error + "]";
    }
}

package org.gridless.numerics.kernel;

import java.math.BigDecimal;
import java.math.MathContext;
import org.gridless.api.discretization.RadialKernel;

/** A kernel that can be evaluated to any number of digits, as its flat limit needs. */
public interface ExtendedKernel extends RadialKernel {
    /** 1/φ at a squared radius. */
    BigDecimal reciprocal(BigDecimal square, MathContext digits);

    /** Assari's flat shape for this many nodes. */
    default double flatShape(int nodes) {
        return Math.sqrt(nodes) / 3;
    }
}

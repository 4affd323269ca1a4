package org.gridless.api.oscillatory;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.field.Field;

/** Nodes and complex weights that integrate a new amplitude against a fixed oscillator and phase. Immutable. */
public interface OscillatoryRule {
    /** A copy of the nodes. */
    double[] nodes();

    /** The weights, one a node: the integral is the sum of weight × amplitude. */
    List<Complex> weights();

    /**
     * Integrates an amplitude, and checks that the nodes resolve it.
     *
     * @throws NotSolvedException if they do not, to the tolerance that the rule was built with
     */
    Estimate integrate(Field amplitude);

    /** Integrates a real amplitude; see {@link #integrate(Field)}. */
    default Estimate integrate(DoubleUnaryOperator amplitude) {
        return integrate(Field.of(amplitude));
    }
}

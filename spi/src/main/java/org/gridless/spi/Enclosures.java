package org.gridless.spi;

import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Formula;

/**
 * Finds first panels and cells on which samples miss nothing of a formula, from bounds on its Taylor coefficients. Some
 * 16 points a side then see every feature, and a method's own refinement does the rest. A lambda is only sampled. A
 * part receives it as a component without {@link Option}; it is not for plugins to implement. Safe to share between
 * threads.
 */
public interface Enclosures {
    /** The first panels of an interval. All places are sorted, and lie strictly inside it. */
    interface Panels {
        /** Where panels must end; the jumps and singular points are among these. */
        List<Double> edges();

        /** Where the formula may jump or kink. */
        List<Double> jumps();

        /** Where it may have a pole, a root or a logarithm. Panels are not graded toward these. */
        List<Double> singularities();
    }

    /**
     * The panels for a formula of one variable, on an interval whose ends may be infinite.
     *
     * @param key the name by which messages call the formula
     * @param run is warned of a place where nothing could be proved
     * @throws InputException if the formula is wrong
     * @throws NotSolvedException if it has too many narrow pulses to list
     */
    Panels panels(Formula formula, String key, Interval interval, Run run, String variable);

    /**
     * Cells that cover a finite box. A jump or a singularity may cross a cell, but not two that are close together.
     *
     * @param key the name by which messages call the formula
     * @param run is warned of a place where nothing could be proved
     * @param variables the names of the box's coordinates, in their order
     * @throws InputException if the formula is wrong, the box is not finite, or the names do not fit it
     */
    List<Box> cells(Formula formula, String key, Box box, Run run, String... variables);
}

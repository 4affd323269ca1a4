package org.gridless.phase.internal.panel;

import java.util.List;
import org.gridless.api.Run;

/** Covers an interval with panels that hold a fundamental matrix. This is all in which the methods differ. Immutable. */
public interface PanelBuilder {
    /** The default of the option {@code gap}: with 24 points, the Riccati sweeps converge to rounding from about here on. */
    double USUAL_GAP = 12;

    /** The panels from left to right. */
    List<Panel> build(Equations equations, Layout layout, Settings settings, Run run);

    /** Block decoupling, with eigenvalues in one cluster if h times their distance is below the gap. */
    static PanelBuilder adiabatic(double gap) {
        return (equations, layout, settings, run) -> new Refiner(equations, settings, layout, run)
                .cover(equations.size() == 2 ? new TwoEquations(settings, gap) : new Decoupling(settings.grid(), gap));
    }
}

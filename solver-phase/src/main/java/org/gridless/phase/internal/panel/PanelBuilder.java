package org.gridless.phase.internal.panel;

import java.util.List;
import org.gridless.api.Run;

/** A method, as far as it differs from the others: a way to cover an interval with panels. Immutable. */
public interface PanelBuilder {
    /** The panels from left to right. */
    List<Panel> build(Equations equations, Layout layout, Settings settings, Run run);

    /** Block decoupling, with eigenvalues in one cluster if h times their distance is below the gap. */
    static PanelBuilder adiabatic(double gap) {
        return (equations, layout, settings, run) -> new Refiner(equations, settings, layout, run)
                .cover(equations.size() == 2 ? new TwoEquations(settings, gap) : new Decoupling(settings.grid(), gap));
    }
}

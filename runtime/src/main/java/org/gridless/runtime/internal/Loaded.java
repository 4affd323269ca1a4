package org.gridless.runtime.internal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gridless.api.Problem;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.internal.Summary;
import org.gridless.numerics.formula.Tabulated;
import org.gridless.numerics.report.Forwarding;
import org.gridless.runtime.SavedSolution;

/**
 * What a saved file holds.
 *
 * @param points where its problem reported, or else its nodes
 */
record Loaded(
        String kind,
        Field field,
        Optional<Domain> domain,
        Points points,
        OptionalDouble errorEstimate,
        List<String> warnings)
        implements SavedSolution, Forwarding, Tabulated, Problem<Loaded> {
    @Override
    public Field withinData() {
        return field instanceof Tabulated table ? table.withinData() : field;
    }

    @Override
    public Field component(int index) {
        return field.component(index);
    }

    @Override
    public Field derivative(Partial partial) {
        return field.derivative(partial);
    }

    @Override
    public String toString() {
        return Summary.ofSolution(SavedSolution.class, this, "kind", kind);
    }
}

package org.gridless.api.elasticity;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridless.api.Solution;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Solid;
import org.gridless.api.field.Field;

/** The result of a {@link TopologyOptimization}: as a field, the density of the nearest node, from 0 to 1. */
public interface Design extends Solution, Field {
    /** The work of the loads on the design; with load cases, the sum over them. */
    double compliance();

    /** That work in each load case, by name, in their order; empty without any. */
    default Map<String, Double> loadCases() {
        return Map.of();
    }

    /**
     * The design as a smooth closed solid, which keeps the domain's own faces where it reaches them. A plane design is
     * extruded by its thickness. Empty if no place is denser than one half.
     */
    default Optional<Solid> solid() {
        return Optional.empty();
    }

    /** The work of the loads when the domain is full. */
    double solidCompliance();

    /** The fraction of the domain that is filled. */
    double volume();

    /** The mean of 4ρ(1 - ρ): 0 if every place is solid or void. */
    double gray();

    /** The designs that were analyzed, the last of which is this one. */
    List<Iteration> history();

    /** The nodes that carry the densities. */
    Nodes nodes();

    /** The compliance and the filled fraction of one design. */
    record Iteration(double compliance, double volume) {}
}

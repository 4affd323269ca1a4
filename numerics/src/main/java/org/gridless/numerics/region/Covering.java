package org.gridless.numerics.region;

import java.util.List;
import java.util.function.Consumer;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Facet;

/** Cells that cover a domain, however they were made. Its places are in the layout's coordinates. */
public interface Covering {
    /** Points that are spread through the domain, with its labelled boundary. */
    NodeLayout layout();

    /** The number of cells. */
    int count();

    /** Writes a rule of about some degree on each cell in turn. */
    void forEachRule(int degree, Consumer<Rule> action);

    /** One point inside each cell: at a node on the boundary, a coefficient may be singular. */
    Points centers();

    /** The parts of the domain that do not touch each other. */
    List<Part> parts();

    /** A connected part of the domain: a point of it, and its boundary. Where that slides along a round face, a facet is one point with the face's own normal. */
    record Part(double[] point, List<Facet> walls) {}
}

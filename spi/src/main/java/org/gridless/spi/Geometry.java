package org.gridless.spi;

import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Cells;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;

/**
 * Places nodes and cells in a domain. A part receives it as a component without {@link Option}; it is not for plugins to
 * implement. Safe to share between threads.
 */
public interface Geometry {
    /**
     * Nodes in a bounded domain. Its whole boundary gets nodes too, each with its {@link Nodes#normal normal}.
     *
     * @throws InputException if the domain or the set is wrong
     */
    Nodes nodes(Domain domain, NodeSet set, Run run);

    /**
     * The Voronoi cells of some distinct nodes, cut to their domain and in their order. Curved boundaries become facets.
     *
     * @throws NotSolvedException if the nodes are too few for their cells to fill the domain
     */
    Cells cells(Nodes nodes, Run run);
}

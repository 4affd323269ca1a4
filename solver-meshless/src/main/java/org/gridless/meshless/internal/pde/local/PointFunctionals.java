package org.gridless.meshless.internal.pde.local;

import java.util.List;
import java.util.Optional;
import org.gridless.api.discretization.Patch;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.local.LocalFunctionals;

/**
 * Collocation.
 *
 * @param places where each functional stands
 * @param walls for each, the facet whose condition it states; empty for the equation itself
 */
record PointFunctionals(List<double[]> places, List<Optional<Facet>> walls) implements LocalFunctionals {
    @Override
    public int patches() {
        return places.size();
    }

    @Override
    public Labelled loader() {
        return new Labelled() {
            @Override
            public void load(int index, Patch out) {
                begin(out, index, places.get(index));
                point(out, Patch.ALL_EQUATIONS, walls.get(index).orElse(null));
            }
        };
    }
}

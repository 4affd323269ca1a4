package org.gridless.numerics.local;

import java.util.BitSet;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Site;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.numerics.region.NodeLayout;

/**
 * Any test with one functional for each center, and the boundary conditions collocated in place of some.
 *
 * @param walled which functionals state the conditions at their centers
 */
record WithConditions(TestFunctional test, NodeLayout layout, int components, List<double[]> centers, BitSet walled)
        implements LocalFunctionals {
    private static final String ONE_EACH = "this method needs one functional for each node, on a patch of its own";

    /**
     * Wraps a test.
     *
     * @throws InputException if its functionals are not one for each center
     */
    WithConditions {
        InputException.require(
                test.size() == centers.size() && test.patches() == centers.size(), "method.test", ONE_EACH);
    }

    @Override
    public int patches() {
        return centers.size();
    }

    @Override
    public Labelled loader() {
        Loader inner = test.loader();
        Patch own = new Patch(layout.boundary().dimension());
        return new Labelled() {
            @Override
            public void load(int index, Patch out) {
                if (walled.get(index)) {
                    begin(out, index, centers.get(index));
                    for (int c = 0; c < components; c++) {
                        point(
                                out,
                                1L << c,
                                LocalFunctionals.wallAt(layout, centers.get(index), c)
                                        .orElseThrow());
                    }
                    return;
                }
                inner.load(index, own);
                InputException.require(own.functionals() == 1 && own.rows()[0] == index, "method.test", ONE_EACH);
                begin(out, index, own.center());
                for (int k = 0; k < own.pieces(); k++) {
                    Site site = own.piece(k).site();
                    InputException.require(
                            site != Site.CONDITION, "method.test", "must leave the boundary conditions to the method");
                    // The nodes on the boundary state its conditions, so here the flux is that of the solution.
                    copy(own.piece(k), site == Site.BOUNDARY ? Site.RIM : site, out, inside());
                }
            }
        };
    }
}

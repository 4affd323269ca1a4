package org.gridless.meshless.internal.pde;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.numerics.formula.Bands;
import org.gridless.numerics.region.NodalEquations;

/** The {@link Bands} of each field, which hear of the unknowns that a solution takes. Belongs to one thread. */
record StateBands(List<Bands> each, NodalEquations equations) {
    void see(double[] u) {
        int m = equations.components();
        for (int c = 0; c < each.size(); c++) {
            int component = c;
            if (!each.get(c).isEmpty()) {
                each.get(c)
                        .see(IntStream.range(0, equations.positions().count() - equations.ghosts())
                                .mapToDouble(node -> u[node * m + component])
                                .toArray());
            }
        }
    }

    /** What to say if the solution passed a peak of a formula unseen. */
    Optional<String> skipped() {
        return each.stream().flatMap(bands -> bands.skipped().stream()).findFirst();
    }
}

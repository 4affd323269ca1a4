package org.gridless.spherical.internal.pde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.surface.SurfaceFormulas;
import org.gridless.spherical.internal.space.Rim;

/**
 * What the boundary adds to the equations of one field: the inflow at the nodes of a flux, and at a held node the
 * constraint 0 = scale (value − u). Belongs to one solve.
 */
final class RimTerms {
    private final Rim rim;
    private final Terms terms;
    private final List<SurfaceFormulas.Bound> formulas = new ArrayList<>();

    RimTerms(Terms terms, Rim rim) {
        this.rim = rim;
        this.terms = terms;
        for (int k = 0; k < rim.parts().size(); k++) {
            formulas.add(terms.formulas.at(
                    List.of(terms.boundary.get(k)), rim.parts().get(k).places(), "boundary." + k));
        }
    }

    boolean holdsValues() {
        return rim.holdsValues();
    }

    private boolean isValue(int entry) {
        return terms.problem.boundary().orElseThrow().get(entry).isValue();
    }

    /** Writes the prescribed values. Where two entries meet, the first holds. */
    void impose(double time, double[] u) {
        for (int k = formulas.size() - 1; k >= 0; k--) {
            int[] nodes = rim.parts().get(k).nodes();
            double[] values = isValue(k) ? formulas.get(k).finite(time)[0] : new double[0];
            IntStream.range(0, values.length).forEach(e -> u[nodes[e]] = values[e]);
        }
    }

    void addTo(double time, double[] u, double scale, double[] rate) {
        double[] wanted = u.clone();
        impose(time, wanted);
        Vectors.add(-1, u, wanted);
        Vectors.add(scale, wanted, rate);
        Vectors.add(1, inflow(time, u), rate);
    }

    /** Minus the derivative of what {@link #addTo} adds; each node's term depends on its own value alone. */
    double[] diagonal(double time, double[] u, double scale) {
        double size = Vectors.largest(u) > 0 ? Vectors.largest(u) : 1;
        double step = terms.linear ? Math.max(1, size) : 3e-8 * size;
        double[] before = inflow(time, u);
        double[] after =
                inflow(time, Arrays.stream(u).map(value -> value + step).toArray());
        Arrays.setAll(before, i -> rim.held()[i] ? scale : (before[i] - after[i]) / step);
        return before;
    }

    /** The integral of the flux against the function of each node that is free. */
    double[] inflow(double time, double[] u) {
        double[] sums = new double[u.length];
        for (int k = 0; k < formulas.size(); k++) {
            Rim.Part part = rim.parts().get(k);
            if (!isValue(k)) {
                double[] own =
                        Arrays.stream(part.nodes()).mapToDouble(node -> u[node]).toArray();
                double[] flux = (terms.formulas.usesFields(terms.boundary.get(k))
                                ? formulas.get(k).values(time, own)
                                : formulas.get(k).finite(time))
                        [0];
                for (int e = 0; e < flux.length; e++) {
                    sums[part.nodes()[e]] += rim.held()[part.nodes()[e]] ? 0 : part.weights()[e] * flux[e];
                }
            }
        }
        return sums;
    }
}

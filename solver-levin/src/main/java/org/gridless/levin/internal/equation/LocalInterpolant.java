package org.gridless.levin.internal.equation;

import java.util.Arrays;
import org.gridless.api.Complex;
import org.gridless.api.discretization.Row;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.ComplexMatrix;

/** The polynomial through the eight sorted nodes around a point. */
record LocalInterpolant(double[] nodes, ComplexMatrix values) implements Field {
    private static final int NEIGHBORS = 8;

    /** Writes the weights of the nodes at a point. */
    static void weights(double[] nodes, double x, Row out) {
        int found = Arrays.binarySearch(nodes, x);
        int count = Math.min(NEIGHBORS, nodes.length);
        int first = Math.max(0, Math.min((found < 0 ? -found - 1 : found) - count / 2, nodes.length - count));
        out.clear();
        for (int j = first; j < first + count; j++) {
            double weight = 1;
            for (int k = first; k < first + count; k++) {
                weight *= k == j ? 1 : (x - nodes[k]) / (nodes[j] - nodes[k]);
            }
            out.add(j, weight);
        }
    }

    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public boolean complex() {
        return true;
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        out.resize(1, x.count());
        Row row = new Row();
        for (int p = 0; p < x.count(); p++) {
            weights(nodes, x.axis(0)[p], row);
            Complex sum = Complex.ZERO;
            for (int e = 0; e < row.size(); e++) {
                sum = sum.plus(values.get(row.column(e), 0).times(row.value(e)));
            }
            out.re(Partial.VALUE)[p] = sum.re();
            out.im(Partial.VALUE)[p] = sum.im();
        }
    }
}

package org.gridless.numerics.hp;

import java.util.Arrays;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;

/** A polynomial on each cell, as a field of the shifted coordinates. Immutable. */
final class CellField implements Field {
    private final CellSet cells;
    private final double[] u;

    CellField(CellSet cells, double[] u) {
        this.cells = cells;
        this.u = u;
    }

    @Override
    public int dimension() {
        return cells.solid.boundary.dimension();
    }

    @Override
    public int components() {
        return cells.spaces.get(0).components;
    }

    @Override
    public int order() {
        return 2;
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        int n = x.count();
        int d = dimension();
        out.resize(components(), n);
        long[] sorted = new long[n];
        for (int p = 0; p < n; p++) {
            double[] point = new double[3];
            for (int a = 0; a < d; a++) {
                point[a] = x.axis(a)[p];
            }
            sorted[p] = (long) cells.locate(point) << 32 | p;
        }
        Arrays.sort(sorted);
        Points own = new Points(d);
        for (int from = 0, to = 0; from < n; from = to) {
            int cell = (int) (sorted[from] >> 32);
            while (to < n && sorted[to] >> 32 == cell) {
                to++;
            }
            int[] places = new int[to - from];
            own.resize(places.length);
            for (int k = 0; k < places.length; k++) {
                places[k] = (int) sorted[from + k];
                for (int a = 0; a < d; a++) {
                    own.axis(a)[k] = x.axis(a)[places[k]];
                }
            }
            write(cells.spaces.get(cell), cells.expand(u, cell), own, places, order, out);
        }
    }

    private void write(LocalSpace space, double[] given, Points points, int[] places, int order, Jets out) {
        int d = dimension();
        double[][] local = space.local(points);
        for (int first = -1; first < (order > 1 ? d : 0); first++) {
            Partial base = first < 0 ? Partial.VALUE : Partial.VALUE.along(first);
            double[][] state = space.state(first < 0 ? given : derivative(space, given, first), local);
            for (int slot = 0; slot <= (order > 0 ? d : 0); slot++) {
                double[] to = out.re(slot == 0 ? base : base.along(slot - 1));
                for (int c = 0; c < components(); c++) {
                    for (int k = 0; k < places.length; k++) {
                        to[c * out.count() + places[k]] = state[c * (d + 1) + slot][k];
                    }
                }
            }
        }
    }

    private double[] derivative(LocalSpace space, double[] given, int axis) {
        int m = components();
        double[] derived = new double[given.length];
        for (int k = 0; k < given.length; k++) {
            for (int a = 0; a < dimension(); a++) {
                derived[space.powers.lowered[a][k / m] * m + k % m] +=
                        given[k] * space.powers.exponents[a][k / m] * space.slope(1 + a, 1 + axis);
            }
        }
        return derived;
    }
}

package org.gridless.numerics.hp;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ObjDoubleConsumer;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.Vectors;

/** The functional that measures, at a point, the direction in which the largest of some parts of an error points. */
record PointFunctional(
        CellSet cells, List<double[]> parts, double[] point, CellErrors.Kind kind, IntPredicate components)
        implements ObjDoubleConsumer<double[]> {
    /** Adds a multiple of it to another. */
    @Override
    public void accept(double[] out, double factor) {
        int cell = cells.locate(point);
        LocalSpace space = cells.spaces.get(cell);
        int slots = space.form.dimension + 1;
        double[][] local = space.local(Points.ofRows(Arrays.copyOf(point, slots - 1)));
        double[] largest = new double[space.components * slots];
        for (double[] part : parts) {
            double[][] state = space.state(cells.expand(part, cell), local);
            double[] own = new double[largest.length];
            Arrays.setAll(
                    own,
                    k -> components.test(k / slots)
                                    && (k % slots == 0)
                                            == (kind == CellErrors.Kind.VALUE || space.form.isMultiplier(k / slots))
                            ? state[k][0]
                            : 0);
            largest = Vectors.norm(own) > Vectors.norm(largest) ? own : largest;
        }
        double[] monomials = new double[space.powers.size];
        space.powers.evaluate(local, 0, monomials);
        double[] functional = space.zeros();
        double square = Vectors.norm(largest);
        for (int k = 0; k < largest.length && square > 0; k++) {
            space.test(k / slots, k % slots, factor * largest[k] / square, monomials, functional);
        }
        space.basis.test(functional, out, cells.offsets[cell]);
    }
}

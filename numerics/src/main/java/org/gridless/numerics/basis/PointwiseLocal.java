package org.gridless.numerics.basis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;

/**
 * The workspace of a basis whose shape functions are worked out anew at each point. The local functions of a patch are
 * those that matter at any of its points.
 */
public abstract class PointwiseLocal implements Basis.Local {
    private final int[] slots;
    private final IdentityHashMap<Points, List<Shapes>> known = new IdentityHashMap<>();
    private int[] members = new int[64];
    private int count;

    /** The functions that are not zero at a point, and their derivatives, one array for each {@link Partial#index()}. */
    public static final class Shapes {
        private final int[] numbers;
        private final double[][] values;

        /** Keeps the arrays, which must not change afterwards. */
        public Shapes(int[] numbers, double[][] values) {
            this.numbers = numbers;
            this.values = values;
        }
    }

    /** For a basis of this many functions. */
    protected PointwiseLocal(int size) {
        slots = new int[size];
        Arrays.fill(slots, -1);
    }

    /** The shape functions at a point, to an order of at most 2. */
    protected abstract Shapes at(double[] point, int order);

    @Override
    public final int focus(Patch patch) {
        for (; count > 0; count--) {
            slots[members[count - 1]] = -1;
        }
        known.clear();
        for (int k = 0; k < patch.pieces(); k++) {
            Points x = patch.piece(k).points();
            List<Shapes> all = new ArrayList<>();
            known.put(x, all);
            for (int p = 0; p < x.count(); p++) {
                all.add(at(x.point(p), 0));
                for (int number : all.get(p).numbers) {
                    include(number);
                }
            }
        }
        return count;
    }

    private void include(int number) {
        if (slots[number] < 0) {
            members = count == members.length ? Arrays.copyOf(members, 2 * count) : members;
            slots[number] = count;
            members[count++] = number;
        }
    }

    @Override
    public final void evaluate(Points x, int order, Jets out) {
        out.resize(count, x.count());
        List<Partial> partials = Partial.upTo(order, x.dimension());
        partials.forEach(partial -> Arrays.fill(out.re(partial), 0, count * x.count(), 0));
        List<Shapes> ready = order == 0 ? known.get(x) : null;
        for (int p = 0; p < x.count(); p++) {
            Shapes shapes = ready == null ? at(x.point(p), order) : ready.get(p);
            for (Partial partial : partials) {
                double[] values = out.re(partial);
                for (int i = 0; i < shapes.numbers.length; i++) {
                    int slot = slots[shapes.numbers[i]];
                    if (slot < 0) {
                        throw new IllegalArgumentException("this basis is evaluated only at the points of its patch");
                    }
                    values[slot * x.count() + p] += shapes.values[partial.index()][i];
                }
            }
        }
    }

    @Override
    public final void lift(double[] onLocal, Row out) {
        for (int k = 0; k < count; k++) {
            out.add(members[k], onLocal[k]);
        }
    }
}

package org.gridless.api.integral;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;

/** A function of place and time, from its field at each time. */
record TimeSlices(Field last, DoubleFunction<Field> byTime) implements Field {
    @Override
    public int dimension() {
        return last.dimension() + 1;
    }

    @Override
    public int components() {
        return last.components();
    }

    @Override
    public boolean complex() {
        return last.complex();
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        out.resize(components(), x.count());
        double[] times = x.axis(last.dimension());
        Jets slice = new Jets();
        for (int from = 0, to = 1; to <= x.count(); to++) {
            if (to == x.count() || times[to] != times[from]) {
                double[][] axes = new double[last.dimension()][];
                for (int a = 0; a < axes.length; a++) {
                    axes[a] = Arrays.copyOfRange(x.axis(a), from, to);
                }
                byTime.apply(times[from]).evaluate(Points.of(axes), 0, slice);
                int count = to - from;
                for (int c = 0; c < components(); c++) {
                    System.arraycopy(
                            slice.re(Partial.VALUE), c * count, out.re(Partial.VALUE), c * x.count() + from, count);
                    if (complex()) {
                        System.arraycopy(
                                slice.im(Partial.VALUE), c * count, out.im(Partial.VALUE), c * x.count() + from, count);
                    }
                }
                from = to;
            }
        }
    }
}

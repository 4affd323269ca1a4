package org.gridless.integral.internal.engine;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.model.Layout;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;

/**
 * Real fields as the components of a complex or real function of space.
 *
 * @param order the highest derivative along x that is offered, on an interval
 * @param time the last coordinate, if the layout has time
 */
public record SolutionField(Layout layout, int order, double time, Sampler sampler) implements Field {
    /** Keeps the rules of one batch small. */
    private static final int BATCH = 128;

    /** Gives a derivative along x of each real field. Safe to use from several threads. */
    public interface Sampler {
        double[][] at(Points points, int derivative);
    }

    /** Real fields' numbers as one number for each unknown. */
    public static List<Complex> join(Layout layout, double[] real) {
        return IntStream.range(0, real.length / layout.parts())
                .mapToObj(f -> layout.parts() == 2 ? new Complex(real[2 * f], real[2 * f + 1]) : Complex.of(real[f]))
                .toList();
    }

    /** Refuses a point that misses a domain by more than rounding. */
    public static void requireInside(Shape shape, Points points) {
        for (int p = 0; p < points.count(); p++) {
            double[] point = Arrays.copyOf(points.point(p), shape.dimension());
            if (shape.locate(point) > 0) {
                throw new InputException(
                        "evaluate", PointFunction.show(point) + " is outside the domain of the integral equation");
            }
        }
    }

    @Override
    public int dimension() {
        return layout.space();
    }

    @Override
    public int components() {
        return layout.fields() / layout.parts();
    }

    @Override
    public boolean complex() {
        return layout.parts() == 2;
    }

    @Override
    public void evaluate(Points x, int highest, Jets out) {
        out.resize(components(), x.count());
        for (int start = 0; start < x.count(); start += BATCH) {
            int count = Math.min(BATCH, x.count() - start);
            double[][] axes = new double[layout.axes()][count];
            Arrays.fill(axes[layout.axes() - 1], time);
            for (int a = 0; a < layout.space(); a++) {
                System.arraycopy(x.axis(a), start, axes[a], 0, count);
            }
            for (int k = 0; k <= highest; k++) {
                double[][] values = sampler.at(Points.of(axes), k);
                Partial partial = new Partial(k, 0, 0);
                for (int f = 0; f < values.length; f++) {
                    double[] target = f % layout.parts() == 0 ? out.re(partial) : out.im(partial);
                    System.arraycopy(values[f], 0, target, f / layout.parts() * x.count() + start, count);
                }
            }
        }
    }
}

package org.gridless.integral.internal.engine;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.field.Points;

/**
 * Points, and the matrices U that give the states there. Immutable.
 *
 * @param samples one for each state; empty if the values are the coefficients from {@code offset} on
 */
public record Sites(Points points, List<Matrix> samples, int offset) {
    /** Sites at which the coefficients are the values. */
    public static Sites nodal(Points points, int offset) {
        return new Sites(points, List.of(), offset);
    }

    public int count() {
        return points.count();
    }

    /** A state's values; they may be the coefficients themselves. */
    public double[] values(int state, double[] coefficients) {
        if (samples.isEmpty()) {
            return count() == coefficients.length
                    ? coefficients
                    : Arrays.copyOfRange(coefficients, offset, offset + count());
        }
        Matrix u = samples.get(state);
        double[] values = new double[count()];
        for (int p = 0; p < values.length; p++) {
            double sum = 0;
            for (int e = u.start(p); e < u.start(p + 1); e++) {
                sum += u.re(e) * coefficients[u.column(e)];
            }
            values[p] = sum;
        }
        return values;
    }

    /** Adds factor × (a state's value at one point) to a functional on its coefficients. */
    public void pull(int state, int point, double factor, double[] out) {
        if (samples.isEmpty()) {
            out[offset + point] += factor;
        } else if (factor != 0) {
            Matrix u = samples.get(state);
            for (int e = u.start(point); e < u.start(point + 1); e++) {
                out[u.column(e)] += factor * u.re(e);
            }
        }
    }

    /** The same for all the first points, with the factors scale × weight × slope. */
    void pull(int state, double scale, double[] weights, double[] slopes, double[] out) {
        if (samples.isEmpty() && offset == 0) {
            for (int p = 0; p < weights.length; p++) {
                out[p] += scale * weights[p] * slopes[p];
            }
            return;
        }
        for (int p = 0; p < weights.length; p++) {
            pull(state, p, weights[p] == 0 ? 0 : scale * weights[p] * slopes[p], out);
        }
    }
}

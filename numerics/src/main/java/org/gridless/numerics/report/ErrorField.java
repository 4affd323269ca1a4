package org.gridless.numerics.report;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.Vectors;

/**
 * The sum, over some fields, of some norms of their components. For the parts of an error it bounds that error; for one
 * field it is that field's size.
 *
 * @param norms one for each component of this field
 */
public record ErrorField(List<Field> parts, List<ToDoubleFunction<double[]>> norms) implements Field {
    /** The Euclidean length of some components. */
    public static ToDoubleFunction<double[]> length(IntPredicate components) {
        return values -> {
            double[] own = values.clone();
            for (int c = 0; c < own.length; c++) {
                own[c] = components.test(c) ? own[c] : 0;
            }
            return Vectors.norm(own);
        };
    }

    @Override
    public int dimension() {
        return parts.get(0).dimension();
    }

    @Override
    public int components() {
        return norms.size();
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        int n = x.count();
        double[] sums = new double[norms.size() * n];
        Jets jets = new Jets();
        for (Field part : parts) {
            part.evaluate(x, 0, jets);
            double[] all = jets.re(Partial.VALUE);
            double[] values = new double[part.components()];
            for (int p = 0; p < n; p++) {
                for (int c = 0; c < values.length; c++) {
                    values[c] = all[c * n + p];
                }
                double norm = 0;
                for (int k = 0; k < norms.size(); k++) {
                    norm = k > 0 && norms.get(k) == norms.get(k - 1) ? norm : norms.get(k).applyAsDouble(values);
                    sums[k * n + p] += norm;
                }
            }
        }
        out.resize(norms.size(), n);
        System.arraycopy(sums, 0, out.re(Partial.VALUE), 0, sums.length);
    }

    /** The gradient of a real field, with one component for each of its own and each axis. */
    public record Gradient(Field field) implements Field {
        @Override
        public int dimension() {
            return field.dimension();
        }

        @Override
        public int components() {
            return field.components() * dimension();
        }

        @Override
        public void evaluate(Points x, int order, Jets out) {
            int n = x.count();
            Jets jets = new Jets();
            field.evaluate(x, 1, jets);
            out.resize(components(), n);
            for (int k = 0; k < components(); k++) {
                System.arraycopy(
                        jets.re(Partial.VALUE.along(k % dimension())), k / dimension() * n, out.re(Partial.VALUE), k * n, n);
            }
        }
    }

    /** One real field less another. */
    public record Difference(Field field, Field other) implements Forwarding {
        @Override
        public void evaluate(Points x, int order, Jets out) {
            Jets second = new Jets();
            field.evaluate(x, order, out);
            other.evaluate(x, order, second);
            for (Partial partial : Partial.upTo(order, dimension())) {
                double[] own = out.re(partial);
                for (int k = 0; k < components() * x.count(); k++) {
                    own[k] -= second.re(partial)[k];
                }
            }
        }
    }
}

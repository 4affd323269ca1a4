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
 * Some norms of the sum of some fields, but no less than the root of the sum of their squares: parts of an error that
 * cancel by chance still count. For one field it is that field's size.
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
        double[] sum = new double[parts.get(0).components() * n];
        double[] apart = new double[norms.size() * n];
        Jets jets = new Jets();
        for (Field part : parts) {
            part.evaluate(x, 0, jets);
            Vectors.add(1, jets.re(Partial.VALUE), sum, 0, sum.length);
            double[] own = parts.size() > 1 ? measured(jets.re(Partial.VALUE), n) : new double[0];
            for (int k = 0; k < own.length; k++) {
                apart[k] = Vectors.norm(new double[] {apart[k], own[k]});
            }
        }
        double[] whole = measured(sum, n);
        out.resize(norms.size(), n);
        for (int k = 0; k < whole.length; k++) {
            out.re(Partial.VALUE)[k] = Math.max(whole[k], apart[k]);
        }
    }

    private double[] measured(double[] all, int count) {
        double[] values = new double[parts.get(0).components()];
        double[] sizes = new double[norms.size() * count];
        for (int p = 0; p < count; p++) {
            for (int c = 0; c < values.length; c++) {
                values[c] = all[c * count + p];
            }
            for (int k = 0; k < norms.size(); k++) {
                sizes[k * count + p] = norms.get(k).applyAsDouble(values);
            }
        }
        return sizes;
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
                        jets.re(Partial.VALUE.along(k % dimension())),
                        k / dimension() * n,
                        out.re(Partial.VALUE),
                        k * n,
                        n);
            }
        }
    }

    /** The sum of two estimates. */
    public record Sum(Field field, Field other) implements Forwarding {
        @Override
        public void evaluate(Points x, int order, Jets out) {
            Jets second = new Jets();
            field.evaluate(x, 0, out);
            other.evaluate(x, 0, second);
            for (int k = 0; k < components() * x.count(); k++) {
                out.re(Partial.VALUE)[k] += second.re(Partial.VALUE)[k % (other.components() * x.count())];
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

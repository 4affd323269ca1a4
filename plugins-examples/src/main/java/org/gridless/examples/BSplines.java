package org.gridless.examples;

import java.util.Arrays;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** A basis. Its knots are averages of neighboring nodes, so that interpolation at any distinct nodes is regular. */
@Part(name = "b-spline", doc = "B-splines on an interval, one for each node; the error falls like h^(degree + 1).")
public record BSplines(
        @Option(doc = "From 1 to 9.", byDefault = "3") int degree) implements Basis.Factory {
    public BSplines {
        if (degree < 1 || degree > 9) {
            throw new InputException("degree", "must be from 1 to 9, not " + degree);
        }
    }

    @Override
    public Basis on(Nodes nodes) {
        if (nodes.dimension() != 1) {
            throw new InputException("method.basis", "b-spline needs an interval");
        }
        double[] x = Arrays.stream(nodes.points().axis(0), 0, nodes.count())
                .sorted()
                .distinct()
                .toArray();
        if (x.length <= degree) {
            throw new InputException("nodes", "splines of degree " + degree + " need more than " + x.length);
        }
        double[] knots = new double[x.length + degree + 1];
        Arrays.fill(knots, 0, degree + 1, x[0]);
        Arrays.fill(knots, x.length, knots.length, x[x.length - 1]);
        for (int k = degree + 1; k < x.length; k++) {
            knots[k] = Arrays.stream(x, k - degree, k).sum() / degree;
        }
        return new Splines(degree, knots);
    }

    private record Splines(int degree, double[] knots) implements Basis {
        @Override
        public int size() {
            return knots.length - degree - 1;
        }

        @Override
        public int order() {
            return degree - 1;
        }

        @Override
        public boolean conforming() {
            return true;
        }

        /** The piece that holds x; the outer ones go on without end. */
        private int span(double x) {
            int found = Arrays.binarySearch(knots, degree + 1, size(), x);
            return found >= 0 ? found : -found - 2;
        }

        /** A derivative of spline j of degree p, on one piece, by the recurrence of Cox and de Boor. */
        private double spline(int j, int p, int derivative, int span, double x) {
            if (j > span || j + p < span || derivative > p) {
                return 0;
            }
            if (p == 0) {
                return 1;
            }
            int lower = Math.max(0, derivative - 1);
            double left = spline(j, p - 1, lower, span, x);
            double right = spline(j + 1, p - 1, lower, span, x);
            left = left == 0 ? 0 : left / (knots[j + p] - knots[j]);
            right = right == 0 ? 0 : right / (knots[j + p + 1] - knots[j + 1]);
            return derivative > 0 ? p * (left - right) : (x - knots[j]) * left + (knots[j + p + 1] - x) * right;
        }

        @Override
        public Local local() {
            return new Local() {
                private int first;
                private int count;

                @Override
                public int focus(Patch patch) {
                    int low = span(patch.center()[0]);
                    int high = low;
                    for (int k = 0; k < patch.pieces(); k++) {
                        Points x = patch.piece(k).points();
                        for (int p = 0; p < x.count(); p++) {
                            low = Math.min(low, span(x.axis(0)[p]));
                            high = Math.max(high, span(x.axis(0)[p]));
                        }
                    }
                    first = low - degree;
                    count = high - first + 1;
                    return count;
                }

                @Override
                public void evaluate(Points x, int order, Jets out) {
                    out.resize(count, x.count());
                    for (Partial partial : Partial.upTo(order, 1)) {
                        for (int e = 0; e < count * x.count(); e++) {
                            double at = x.axis(0)[e % x.count()];
                            out.re(partial)[e] = spline(first + e / x.count(), degree, partial.x(), span(at), at);
                        }
                    }
                }

                @Override
                public void lift(double[] onLocal, Row out) {
                    for (int k = 0; k < count; k++) {
                        out.add(first + k, onLocal[k]);
                    }
                }
            };
        }
    }
}

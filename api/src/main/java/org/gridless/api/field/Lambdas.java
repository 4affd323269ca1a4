package org.gridless.api.field;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.gridless.api.Complex;
import org.gridless.api.InputException;

/** Plain lambdas as fields. None offers derivatives. */
final class Lambdas {
    private static final String CALLED = "the_function";

    private Lambdas() {}

    /** A text that calls a field. The empty key makes messages name the place where the text stands. */
    static Formula call(Field field, List<String> arguments) {
        int takes = field.dimension()
                + (arguments.size() > field.dimension() && field.overTime().isPresent() ? 1 : 0);
        InputException.require(
                arguments.size() == takes,
                "",
                "the function takes " + takes + (takes == 1 ? " argument, not " : " arguments, not ")
                        + arguments.size());
        return takes == 0
                ? field
                : new Formula.Text(
                        CALLED + "(" + String.join(", ", arguments) + ")",
                        Scope.of(Map.of(CALLED, new Scope.Definition("", field))));
    }

    record OfMany(int dimension, ToDoubleFunction<double[]> function) implements Field {
        @Override
        public void evaluate(Points x, int order, Jets out) {
            out.resize(1, x.count());
            double[] values = out.re(Partial.VALUE);
            double[] point = new double[dimension];
            for (int p = 0; p < x.count(); p++) {
                for (int a = 0; a < dimension; a++) {
                    point[a] = x.axis(a)[p];
                }
                values[p] = function.applyAsDouble(point);
            }
        }
    }

    record Constant(double value) implements Field {
        @Override
        public int dimension() {
            return 0;
        }

        @Override
        public void evaluate(Points x, int order, Jets out) {
            out.resize(1, x.count());
            Arrays.fill(out.re(Partial.VALUE), 0, x.count(), value);
        }
    }

    record OfOne(DoubleUnaryOperator function) implements Field {
        @Override
        public int dimension() {
            return 1;
        }

        @Override
        public void evaluate(Points x, int order, Jets out) {
            out.resize(1, x.count());
            double[] first = x.axis(0);
            double[] values = out.re(Partial.VALUE);
            for (int p = 0; p < x.count(); p++) {
                values[p] = function.applyAsDouble(first[p]);
            }
        }
    }

    record OfTwo(DoubleBinaryOperator function) implements Field {
        @Override
        public int dimension() {
            return 2;
        }

        @Override
        public void evaluate(Points x, int order, Jets out) {
            out.resize(1, x.count());
            double[] first = x.axis(0);
            double[] second = x.axis(1);
            double[] values = out.re(Partial.VALUE);
            for (int p = 0; p < x.count(); p++) {
                values[p] = function.applyAsDouble(first[p], second[p]);
            }
        }
    }

    record ComplexOfOne(DoubleFunction<Complex> function) implements Field {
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
            double[] re = out.re(Partial.VALUE);
            double[] im = out.im(Partial.VALUE);
            for (int p = 0; p < x.count(); p++) {
                Complex value = function.apply(x.axis(0)[p]);
                re[p] = value.re();
                im[p] = value.im();
            }
        }
    }

    record OfThree(Field.Ternary function) implements Field {
        @Override
        public int dimension() {
            return 3;
        }

        @Override
        public void evaluate(Points x, int order, Jets out) {
            out.resize(1, x.count());
            double[] values = out.re(Partial.VALUE);
            for (int p = 0; p < x.count(); p++) {
                values[p] = function.apply(x.axis(0)[p], x.axis(1)[p], x.axis(2)[p]);
            }
        }
    }
}

package org.gridless.numerics.time;

import java.util.Arrays;
import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.numerics.linalg.Vectors;

/** An explicit Runge-Kutta method, given by its Butcher tableau. */
public final class Tableau implements TimeStepper {
    /** The spectral radius is measured again after this many steps, since it may change with the time and the state. */
    private static final int REVIEW = 200;

    private final int order;
    private final double[][] rows;
    private final double[] weights;
    private final double[][] errors;

    /**
     * Takes the weights less those of no, one or two embedded methods, the more accurate first. One more of these is
     * for the rate at the new state, which is then the next step's first.
     */
    Tableau(int order, double[][] rows, double[] weights, double[]... errors) {
        this.order = order;
        this.rows = rows;
        this.weights = weights;
        this.errors = errors;
    }

    /** The method of Euler, Heun or Kutta, or the classical one, for the orders 1 to 4. */
    public static Tableau classical(int order) {
        return switch (order) {
            case 1 -> new Tableau(1, new double[][] {{}}, new double[] {1});
            case 2 -> new Tableau(2, new double[][] {{}, {1}}, new double[] {0.5, 0.5});
            case 3 -> new Tableau(3, new double[][] {{}, {0.5}, {-1, 2}}, new double[] {1.0 / 6, 2.0 / 3, 1.0 / 6});
            case 4 ->
                new Tableau(4, new double[][] {{}, {0.5}, {0, 0.5}, {0, 0, 1}}, new double[] {
                    1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6
                });
            default -> throw new InputException("order", "must be from 1 to 4, not " + order);
        };
    }

    @Override
    public int order() {
        return order;
    }

    /** Steps with no check of their stability. */
    @Override
    public Stepping start(Evolution equations) {
        return start(equations, Double.POSITIVE_INFINITY);
    }

    /** Steps that are stable up to this product of their length and the spectral radius. */
    Stepping start(Evolution equations, double reach) {
        return new Steps(equations, reach);
    }

    private final class Steps implements Stepping {
        private final Evolution equations;
        private final double reach;
        private double[] lastState = {};
        private double[] lastRate = {};
        private double limit = Double.POSITIVE_INFINITY;
        private int calls;

        Steps(Evolution equations, double reach) {
            this.equations = equations;
            this.reach = reach;
        }

        @Override
        public double limit(double time, double[] u) {
            if (Double.isFinite(reach) && calls++ % REVIEW == 0) {
                limit = reach / ExplicitMethods.spectralRadius(equations, time, u);
            }
            return limit;
        }

        @Override
        public Optional<Step> step(double time, double[] u, double length) {
            double[] start = equations.mass(u);
            double[][] rates = new double[rows.length + 1][];
            rates[0] = Arrays.equals(u, lastState) ? lastRate : equations.rate(time, u);
            for (int s = 1; s < rows.length; s++) {
                double at = time + length * Arrays.stream(rows[s]).sum();
                Optional<double[]> stage = equations.implicit(at, 0, add(length, rows[s], rates, start.clone()), u);
                if (stage.isEmpty()) {
                    return Optional.empty();
                }
                rates[s] = equations.rate(at, stage.get());
            }
            Optional<double[]> next = equations.implicit(time + length, 0, add(length, weights, rates, start), u);
            if (next.isPresent() && errors.length > 0 && errors[0].length > rows.length) {
                lastState = next.get().clone();
                lastRate = equations.rate(time + length, lastState);
                rates[rows.length] = lastRate;
            }
            return next.map(state -> new Step(state, error(length, rates).map(equations::filter)));
        }
    }

    private Optional<double[]> error(double length, double[][] rates) {
        if (errors.length == 0) {
            return Optional.empty();
        }
        double[] fine = add(length, errors[0], rates, new double[rates[0].length]);
        double size = Vectors.norm(fine);
        if (errors.length == 1 || size == 0) {
            return Optional.of(fine);
        }
        // The ratio of two embedded errors extrapolates to the method's own: Hairer, Norsett and Wanner, II.10.
        double coarse = Vectors.norm(add(length, errors[1], rates, new double[fine.length]));
        return Optional.of(Vectors.times(size / Math.hypot(size, 0.1 * coarse), fine));
    }

    /** Adds a combination of rates to a sum, and returns that. */
    static double[] add(double length, double[] factors, double[][] rates, double[] sum) {
        for (int j = 0; j < factors.length; j++) {
            if (factors[j] != 0) {
                Vectors.add(length * factors[j], rates[j], sum);
            }
        }
        return sum;
    }
}

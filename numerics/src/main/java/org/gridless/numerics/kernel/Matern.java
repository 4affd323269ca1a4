package org.gridless.numerics.kernel;

import java.util.OptionalDouble;
import org.gridless.api.InputException;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The Matérn kernel, through M(ν) = r^ν K_ν(r) and its recurrence M(ν + 1) = r² M(ν − 1) + 2ν M(ν). */
@Part(name = "matern", doc = "r^order K_order(r), scaled to 1 at the center; order 0.5 is exp(-r).")
public record Matern(
        @Option(doc = "Positive, and at most 50. Half-integers are fastest.", byDefault = "2.5")
        double order,

        @Option(doc = SmoothKernels.SHAPE, byDefault = "auto")
        OptionalDouble shape)
        implements RadialKernel, MaternFamily {
    /** Beyond this distance the kernel underflows. */
    private static final double FAR = 1000;

    public Matern {
        SmoothKernels.requireShape(shape);
        if (!(order > 0 && order <= 50)) {
            throw new InputException("order", "must be positive and at most 50, not " + order);
        }
    }

    @Override
    public double value(double r) {
        if (isClosed(order)) {
            return closed(order, r);
        }
        return scaled(order, r) / atZero(order);
    }

    @Override
    public double slope(double r) {
        if (isClosed(order - 1)) {
            return -closed(order - 1, r) / (2 * (order - 1));
        }
        return -scaled(order - 1, r) / atZero(order);
    }

    @Override
    public double curvature(double r) {
        return scaled(order - 2, r) / atZero(order);
    }

    @Override
    public void values(double[] squares, int count, double[] out) {
        if (isClosed(order)) {
            RadialKernel.super.values(squares, count, out);
            return;
        }
        double top = atZero(order);
        for (int i = 0; i < count; i++) {
            out[i] = scaled(order, Math.sqrt(squares[i])) / top;
        }
    }

    @Override
    public int smoothness() {
        return order > 1 ? 2 : order > 0.5 ? 1 : 0;
    }

    private static boolean isClosed(double nu) {
        return nu - (int) nu == 0.5;
    }

    /** M(ν)/M(ν)(0) for a half-integer ν: a polynomial times exp(−r). */
    private static double closed(double nu, double r) {
        if (r > FAR) {
            return 0;
        }
        double low = 1;
        double high = nu > 1 ? 1 + r : 1;
        for (int twice = 3; twice < 2 * nu; twice += 2) {
            double next = high + r * r * low / (twice * (twice - 2));
            low = high;
            high = next;
        }
        return high * Math.exp(-r);
    }

    private static double atZero(double nu) {
        return nu > 0
                ? Math.pow(2, nu - 1) * org.apache.commons.numbers.gamma.Gamma.value(nu)
                : Double.POSITIVE_INFINITY;
    }

    private static double scaled(double nu, double r) {
        if (r < 1e-100 || r > FAR) {
            return r > 1 ? 0 : atZero(nu);
        }
        if (nu < 0) {
            return Math.pow(r, 2 * nu) * scaled(-nu, r);
        }
        int steps = (int) nu;
        double base = nu - steps;
        double low;
        double high;
        if (base == 0.5) {
            low = Math.sqrt(Math.PI / 2) * Math.exp(-r);
            high = low * (1 + r);
        } else {
            // The trapezoidal rule on K = ∫ exp(-r cosh t) cosh(νt) dt, whose error falls like exp(-π²/step).
            double step = Math.min(0.2, 0.6 / Math.sqrt(r));
            double growth = Math.exp(step);
            double baseGrowth = Math.exp(base * step);
            low = Math.exp(-r) / 2;
            high = low;
            double e = growth;
            for (double b = baseGrowth; r * ((e + 1 / e) / 2 - 1) < 45; b *= baseGrowth) {
                double damping = Math.exp(-r * (e + 1 / e) / 2) / 2;
                low += damping * (b + 1 / b);
                high += damping * (b * e + 1 / (b * e));
                e *= growth;
            }
            double factor = step * (base == 0 ? 1 : Math.pow(r, base));
            low *= factor;
            high *= factor * r;
        }
        for (int k = 1; k <= steps; k++) {
            double next = r * r * low + 2 * (base + k) * high;
            low = high;
            high = next;
        }
        return low;
    }
}

package org.gridless.numerics.kernel;

import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** A polyharmonic spline: r^power for an odd power, r^power ln r for an even one, with the sign that makes it definite. */
public interface PowerKernel extends RadialKernel {
    int power();

    @Override
    default OptionalInt homogeneity() {
        return OptionalInt.of(power());
    }

    @Override
    default int leastDegree() {
        return power() / 2;
    }

    @Override
    default int smoothness() {
        return Math.min(2, power() - 1);
    }

    @Override
    default double value(double r) {
        int b = power();
        return r == 0 ? 0 : signed(r, b) * (b % 2 == 0 ? Math.log(r) : 1);
    }

    @Override
    default double slope(double r) {
        int b = power();
        return r == 0 && b > 2 ? 0 : signed(r, b - 2) * (b % 2 == 0 ? b * Math.log(r) + 1 : b);
    }

    @Override
    default double curvature(double r) {
        int b = power();
        return signed(r, b - 4) * (b % 2 == 0 ? b * (b - 2) * Math.log(r) + 2 * b - 2 : b * (b - 2));
    }

    @Override
    default void values(double[] squares, int count, double[] out) {
        int b = power();
        double sign = signed(1, 0);
        if (b % 2 == 0) {
            for (int i = 0; i < count; i++) {
                out[i] = 0.5 * sign * Math.log(squares[i] + Double.MIN_NORMAL);
            }
        } else {
            for (int i = 0; i < count; i++) {
                out[i] = sign * Math.sqrt(squares[i]);
            }
        }
        int left = b / 2;
        for (; left >= 3; left -= 3) {
            for (int i = 0; i < count; i++) {
                out[i] *= squares[i] * squares[i] * squares[i];
            }
        }
        for (; left > 0; left--) {
            for (int i = 0; i < count; i++) {
                out[i] *= squares[i];
            }
        }
    }

    private double signed(double r, int exponent) {
        double product = power() / 2 % 2 == 0 ? -1 : 1;
        for (int k = 0; k < Math.abs(exponent); k++) {
            product *= r;
        }
        return exponent < 0 ? 1 / product : product;
    }

    /** The kernel of any power. */
    @Part(
            name = "polyharmonic",
            doc = "r^power for an odd power, r^power ln r for an even one (Duchon, 1977). It needs no shape.")
    record Polyharmonic(
            @Option(doc = "From 1 to 15.", byDefault = "3") int power) implements PowerKernel {
        public Polyharmonic {
            if (power < 1 || power > 15) {
                throw new InputException("power", "must be from 1 to 15, not " + power);
            }
        }
    }

    /** The power 1. */
    @Part(name = "linear", doc = "-r: polyharmonic of power 1.")
    record Linear() implements PowerKernel {
        @Override
        public int power() {
            return 1;
        }
    }

    /** The power 2. */
    @Part(name = "thin-plate", doc = "r^2 ln r: polyharmonic of power 2.")
    record ThinPlate() implements PowerKernel {
        @Override
        public int power() {
            return 2;
        }
    }

    /** The power 3. */
    @Part(name = "cubic", doc = "r^3: polyharmonic of power 3.")
    record Cubic() implements PowerKernel {
        @Override
        public int power() {
            return 3;
        }
    }

    /** The power 5. */
    @Part(name = "quintic", doc = "-r^5: polyharmonic of power 5.")
    record Quintic() implements PowerKernel {
        @Override
        public int power() {
            return 5;
        }
    }
}

package org.gridless.numerics.linalg;

import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** The power method, from a seeded start. */
public final class PowerMethod {
    private PowerMethod() {}

    /** The largest modulus of an eigenvalue, after so many products. */
    public static double spectralRadius(UnaryOperator<double[]> operator, int size, int steps) {
        double[] x = new SplittableRandom(1).doubles(size, -1, 1).toArray();
        for (int step = 0; step < steps && Vectors.norm(x) > 0; step++) {
            x = operator.apply(Vectors.times(1 / Vectors.norm(x), x));
        }
        return Vectors.norm(x);
    }
}

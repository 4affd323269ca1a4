package org.gridless.benchmarks.spherical;

import com.google.auto.service.AutoService;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.surface.SurfaceEigenvalues;
import org.gridless.benchmarks.trust.Generator;
import org.gridless.benchmarks.trust.Trial;
import org.gridless.numerics.linalg.Vectors;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** Spectra of spheroids and tori, which separate into problems along a meridian; Ritz's method solves those. */
@AutoService(Generator.class)
public final class EigenvalueTrials implements Generator {
    private static final int FUNCTIONS = 21;
    private static final int ORDERS = 9;

    @Override
    public String kind() {
        return "surface-eigenvalues";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Body drawn = Body.draw(random, 0.2);
        double[] r = drawn.radii();
        // Nearly a ball has clusters of eigenvalues, and a ball has multiple ones.
        Body body = drawn.form() == Body.Form.ELLIPSOID
                ? drawn.with(r[0], r[0], Generator.pick(random, List.of(r[2], r[2], r[0], 1.001 * r[0])))
                : drawn;
        int count = random.nextInt(2, 10);
        double tolerance = Generator.logUniform(random, body.form() == Body.Form.TORUS ? 1e-3 : 1e-5, 3e-2);
        return Trial.ofFile(
                "problem: surface-eigenvalues\n" + body.text() + "eigenvalues: " + count + "\ntolerance: " + tolerance
                        + "\n",
                report -> {
                    List<Double> found = ((SurfaceEigenvalues.Modes) report.solution()).eigenvalues();
                    double[] known = Vectors.times(1 / (body.size() * body.size()), spectrum(body));
                    double[] errors = IntStream.range(0, count)
                            .mapToDouble(k -> found.get(k) - known[k])
                            .toArray();
                    return Trial.Outcome.of(report.solution(), Vectors.largest(errors), tolerance * known[count - 1]);
                });
    }

    /** Every order but 0 has a cosine and a sine. */
    private static double[] spectrum(Body body) {
        GaussIntegrator rule =
                new GaussIntegratorFactory().legendre(80, 0, body.form() == Body.Form.TORUS ? 2 * Math.PI : Math.PI);
        return IntStream.range(0, ORDERS)
                .boxed()
                .flatMapToDouble(m -> Arrays.stream(meridian(body, m, rule))
                        .flatMap(value -> m == 0 ? DoubleStream.of(value) : DoubleStream.of(value, value)))
                .sorted()
                .toArray();
    }

    private static double[] meridian(Body body, int order, GaussIntegrator rule) {
        boolean torus = body.form() == Body.Form.TORUS;
        double[] r = body.radii();
        RealMatrix stiffness = MatrixUtils.createRealMatrix(FUNCTIONS, FUNCTIONS);
        RealMatrix mass = stiffness.copy();
        for (int q = 0; q < rule.getNumberOfPoints(); q++) {
            double angle = rule.getPoint(q);
            double radius = torus ? 1 + r[0] * Math.cos(angle) : r[0] * Math.sin(angle);
            double speed = torus ? r[0] : Math.hypot(r[0] * Math.cos(angle), r[2] * Math.sin(angle));
            // At a pole a function vanishes like the first or second power of the sine, as its order is odd or even.
            int power = torus || order == 0 ? 0 : 2 - order % 2;
            double factor = Math.pow(Math.sin(angle), power);
            RealVector f = MatrixUtils.createRealVector(FUNCTIONS);
            RealVector slope = f.copy();
            for (int j = 0; j < FUNCTIONS; j++) {
                int k = torus ? (j + 1) / 2 : j;
                double phase = k * angle + (torus && j % 2 == 1 ? Math.PI / 2 : 0);
                f.setEntry(j, factor * Math.cos(phase));
                slope.setEntry(j, factor * (power / Math.tan(angle) * Math.cos(phase) - k * Math.sin(phase)) / speed);
            }
            double weight = rule.getWeight(q) * radius * speed;
            RealMatrix square = f.outerProduct(f).scalarMultiply(weight);
            mass = mass.add(square);
            stiffness = stiffness
                    .add(slope.outerProduct(slope).scalarMultiply(weight))
                    .add(square.scalarMultiply(order * order / (radius * radius)));
        }
        RealMatrix inverse = MatrixUtils.inverse(new CholeskyDecomposition(mass).getL());
        RealMatrix reduced = inverse.multiply(stiffness).multiplyTransposed(inverse);
        return new EigenDecompositionSymmetric(reduced.add(reduced.transpose()).scalarMultiply(0.5)).getEigenvalues();
    }
}

package org.gridless.meshless.internal.elasticity;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.linalg.Vectors;

/** A body's material on batches of points, checked, and as Lamé's constants. Belongs to one thread. */
public final class Materials {
    /** Lamé's λ over μ for a Poisson's ratio of 0.5. */
    public static final double INCOMPRESSIBLE = 1e14;

    static final List<String> KEYS =
            List.of("material.young", "material.poisson", "material.density", "material.damping");

    /** At the points of the last run; in plane stress, λ is that of the plane. */
    public double[] lambda = new double[0];

    public double[] mu = new double[0];

    private final Body body;
    private final Sampler sampler;
    private final boolean uniform;
    private final boolean planeStress;
    private final double cap;
    private int known;

    /** The origin is what was subtracted from the coordinates. */
    public Materials(Body body, double[] origin) {
        this(body, origin, INCOMPRESSIBLE);
    }

    /** The same, with λ held to at most a multiple of μ. */
    public Materials(Body body, double[] origin, double cap) {
        this.body = body;
        this.cap = cap;
        sampler = new Sampler(body.materialGroup, origin);
        uniform = body.isUniform();
        planeStress = body.problem.plane().equals(Optional.of(Elasticity.Plane.STRESS));
    }

    /**
     * Evaluates at some points.
     *
     * @throws InputException if the material is not stable at one
     */
    public void run(Points x) {
        int n = x.count();
        if (uniform && n <= known) {
            return;
        }
        sampler.run(x, 0, null, null);
        lambda = Vectors.atLeast(lambda, n);
        mu = Vectors.atLeast(mu, n);
        for (int p = 0; p < n; p++) {
            double young = sampler.get(0)[p];
            double nu = poisson()[p];
            require(young > 0, 0, p, "must be positive");
            require(nu > -1 && nu <= 0.5, 1, p, "must be above -1 and at most 0.5");
            require(density()[p] > 0, 2, p, "must be positive");
            require(damping()[p] >= 0, 3, p, "must not be negative");
            mu[p] = young / (2 * (1 + nu));
            lambda[p] = mu[p] * Math.min(cap, 2 * nu / (planeStress ? 1 - nu : 1 - 2 * nu));
        }
        known = n;
    }

    public double[] poisson() {
        return sampler.get(1);
    }

    public double[] density() {
        return sampler.get(2);
    }

    public double[] damping() {
        return sampler.get(3);
    }

    /** The greatest λ over μ at some points. */
    public double greatestRatio(Points x) {
        run(x);
        return IntStream.range(0, x.count())
                .mapToDouble(p -> lambda[p] / mu[p])
                .max()
                .orElseThrow();
    }

    private void require(boolean holds, int property, int point, String rule) {
        if (!holds) {
            throw new InputException(
                    KEYS.get(property),
                    rule + ", and is " + sampler.get(property)[point]
                            + (body.material.get(property).isConstant()
                                    ? ""
                                    : " at " + sampler.place(point, body.dimension)));
        }
    }
}

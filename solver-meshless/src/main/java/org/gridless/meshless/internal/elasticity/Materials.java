package org.gridless.meshless.internal.elasticity;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;

/** A body's material on batches of points, checked, and as Lamé's constants. Belongs to one thread. */
public final class Materials {
    /** Lamé's λ over μ for a Poisson's ratio of 0.5. */
    public static final double INCOMPRESSIBLE = 1e14;

    /** At the points of the last run; in plane stress, λ is that of the plane. For an orthotropic material, μ is the least shear modulus, and λ over μ tells how nearly incompressible it is. */
    public double[] lambda = new double[0];

    public double[] mu = new double[0];

    private final Body body;
    private final Sampler sampler;
    private final boolean uniform;
    private final boolean planeStress;
    private final double cap;

    /** The number of Young's moduli, and of all elastic constants. */
    private final int axes;

    private final int elastic;
    private int known;

    /** The origin is what was subtracted from the coordinates. */
    public Materials(Body body, double[] origin) {
        this(body, origin, INCOMPRESSIBLE);
    }

    /** The same, with λ held to at most a multiple of μ. */
    public Materials(Body body, double[] origin, double cap) {
        this.body = body;
        this.cap = cap;
        axes = body.given.young.size();
        elastic = body.material.size() - 2;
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
            for (int k = 0; k < axes; k++) {
                require(sampler.get(k)[p] > 0, k, BodyFormulas.key("young", k, axes), p, "must be positive");
            }
            if (axes == 1) {
                isotropic(p);
            } else {
                orthotropic(p);
            }
            require(density()[p] > 0, elastic, "material.density", p, "must be positive");
            require(damping()[p] >= 0, elastic + 1, "material.damping", p, "must not be negative");
        }
        known = n;
    }

    private void isotropic(int p) {
        double nu = poisson()[p];
        require(nu > -1 && nu <= 0.5, 1, "material.poisson", p, "must be above -1 and at most 0.5");
        mu[p] = sampler.get(0)[p] / (2 * (1 + nu));
        lambda[p] = mu[p] * Math.min(cap, 2 * nu / (planeStress ? 1 - nu : 1 - 2 * nu));
    }

    /** The compliance is definite if that of each pair of axes is, and its determinant is positive. */
    private void orthotropic(int p) {
        int pairs = body.given.poisson.size();
        mu[p] = Double.POSITIVE_INFINITY;
        for (int k = axes + pairs; k < elastic; k++) {
            require(
                    sampler.get(k)[p] > 0,
                    k,
                    BodyFormulas.key("shear", k - axes - pairs, elastic - axes - pairs),
                    p,
                    "must be positive");
            mu[p] = Math.min(mu[p], sampler.get(k)[p]);
        }
        double[] scaled = new double[3];
        for (int k = 0; k < pairs; k++) {
            double bound = Math.sqrt(sampler.get(k / 2)[p] / sampler.get(k == 0 ? 1 : 2)[p]);
            scaled[k] = sampler.get(axes + k)[p] / bound;
            if (!(Math.abs(scaled[k]) < 1)) {
                require(
                        false,
                        axes + k,
                        BodyFormulas.key("poisson", k, pairs),
                        p,
                        String.format(
                                Locale.ROOT,
                                "must be below %.4g in size, the root of the ratio of its two moduli",
                                bound));
            }
        }
        double determinant = 1 - Space.dot(scaled, scaled) - 2 * scaled[0] * scaled[1] * scaled[2];
        if (!(determinant > 0)) {
            throw new InputException(
                    "material.poisson",
                    "the three ratios together make the material unstable"
                            + (uniform ? "" : " at " + sampler.place(p, body.dimension))
                            + "; xy is the contraction in y under a stress in x");
        }
        // As an isotropic material nears 0.5, λ over μ nears 9/4 over this determinant.
        lambda[p] = planeStress ? 0 : mu[p] * Math.min(cap, 2.25 * (1 / determinant - 1));
    }

    /** Of an orthotropic material, the ratio xy. */
    public double[] poisson() {
        return sampler.get(axes);
    }

    public double[] density() {
        return sampler.get(elastic);
    }

    public double[] damping() {
        return sampler.get(elastic + 1);
    }

    /** The greatest λ over μ at some points. */
    public double greatestRatio(Points x) {
        run(x);
        return IntStream.range(0, x.count())
                .mapToDouble(p -> lambda[p] / mu[p])
                .max()
                .orElseThrow();
    }

    private void require(boolean holds, int property, String key, int point, String rule) {
        if (!holds) {
            throw new InputException(
                    key,
                    rule + ", and is " + sampler.get(property)[point]
                            + (body.material.get(property).isConstant()
                                    ? ""
                                    : " at " + sampler.place(point, body.dimension)));
        }
    }
}

package org.gridless.meshless.internal.elasticity.galerkin;

import java.util.Arrays;
import java.util.Map;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.meshless.internal.elasticity.ElasticScheme;
import org.gridless.meshless.internal.elasticity.Materials;
import org.gridless.meshless.internal.elasticity.WallData;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.clip.Space;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.galerkin.AssemblyContext;
import org.gridless.numerics.galerkin.FaceValues;
import org.gridless.numerics.galerkin.Moments;

/** The integrals of what is given, on one cell after another. Belongs to one thread. */
final class LoadIntegrals {
    private final ElasticForm form;
    private final AssemblyContext setting;
    private final int d;
    private final int size;
    private final Moments moments;
    private final FaceValues faces;
    private final Materials materials;
    private final WallData data;
    private final double[] monomials;

    /**
     * What is given at one time.
     *
     * @param forces the functional of the loads
     * @param supports that of the prescribed displacements
     * @param offset the strain energy when the unknowns are 0
     * @param outflow for each cell, the flux of the prescribed displacements through its walls
     */
    record Given(double time, double[] forces, double[] supports, double offset, double[] outflow) {}

    LoadIntegrals(ElasticForm form) {
        this.form = form;
        setting = form.setting();
        d = setting.dimension();
        size = setting.fit().size;
        moments = new Moments(setting);
        faces = new FaceValues(setting);
        materials = form.materials();
        data = form.wallData();
        monomials = new double[2 * size];
    }

    /** The functional of a vector of formulas on the volume; for a projection, times the density. */
    static double[] tested(ElasticForm form, Sampler.Group components, boolean withDensity, double time, Run run) {
        AssemblyContext setting = form.setting();
        return setting.lifted(
                setting.dimension(),
                () -> Map.entry(new LoadIntegrals(form), setting.sampler(components)),
                (work, cell) -> work.getKey().inside(cell, work.getValue(), withDensity, time),
                run);
    }

    private double[] inside(int cell, Sampler components, boolean withDensity, double time) {
        Points points = moments.place(cell, setting.fit().monomials);
        components.run(points, time, null, null);
        materials.run(setting.within(cell, points));
        double[] out = new double[d * size];
        double[] values = new double[points.count()];
        for (int c = 0; c < d; c++) {
            double[] component = components.get(c);
            Arrays.setAll(values, p -> withDensity ? materials.density()[p] * component[p] : component[p]);
            moments.take(values);
            System.arraycopy(moments.values, 0, out, c * size, size);
        }
        return out;
    }

    /** Adds what the walls give to the functional of the force on the volume. */
    Given given(double time, double[] inside) {
        double[] forces = inside.clone();
        double[] supports = new double[forces.length];
        double[] outflow = new double[setting.count()];
        double offset = 0;
        for (int cell = 0; cell < outflow.length; cell++) {
            for (Facet wall : setting.cell(cell).walls()) {
                if (form.body().acts(wall.label())) {
                    double[] loaded = new double[d * size];
                    double[] supported = new double[d * size];
                    for (int p = moveTo(cell, wall, time) - 1; p >= 0; p--) {
                        double[] g = displacement(p);
                        addPoint(cell, wall.normal(), p, g, loaded, supported);
                        offset += faces.rule.weights()[p] * form.wallPenalty(cell) * Space.dot(g, g) / 2;
                        outflow[cell] += faces.rule.weights()[p] * Space.dot(g, wall.normal());
                    }
                    setting.fit().lift(cell, loaded, (unknown, weight) -> forces[unknown] += weight);
                    setting.fit().lift(cell, supported, (unknown, weight) -> supports[unknown] += weight);
                }
            }
        }
        return new Given(time, forces, supports, offset, outflow);
    }

    private int moveTo(int cell, Facet wall, double time) {
        int n = faces.wall(cell, wall);
        data.run(wall, faces.rule.points(), time);
        materials.run(setting.within(cell, faces.rule.points()));
        return n;
    }

    private double[] displacement(int point) {
        double[] g = new double[3];
        Arrays.setAll(g, c -> c < d ? data.displacement(c, point) : 0);
        return g;
    }

    /** Adds w·traction, and g·(η w − σ(w)n), in which ∇w meets the stress of the strain g nᵀ. */
    private void addPoint(int cell, double[] normal, int p, double[] g, double[] loaded, double[] supported) {
        double w = faces.rule.weights()[p];
        for (int c = 0; c < d; c++) {
            double[] stress = Space.times(materials.mu[p], Space.step(Space.times(g[c], normal), normal[c], g));
            stress[c] += materials.lambda[p] * Space.dot(g, normal);
            faces.inner.at(p, stress, monomials, 0);
            for (int k = 0; k < size; k++) {
                loaded[c * size + k] += w * data.traction(c, p) * monomials[k];
                supported[c * size + k] += w * (form.wallPenalty(cell) * g[c] * monomials[k] - monomials[size + k]);
            }
        }
    }

    /** Adds the walls' forces as the discrete equations have them, so that they balance to rounding. */
    void addForces(ElasticScheme.State state, ElasticScheme.Forces out) {
        for (int cell = 0; cell < setting.count(); cell++) {
            for (Facet wall : setting.cell(cell).walls()) {
                if (form.body().acts(wall.label())) {
                    addForces(cell, wall, state, out);
                }
            }
        }
    }

    private void addForces(int cell, Facet wall, ElasticScheme.State state, ElasticScheme.Forces out) {
        int n = moveTo(cell, wall, state.time());
        double[] normal = wall.normal();
        double[][] tractions = new double[n][3];
        for (int j = 0; j < d; j++) {
            faces.inner.take(state.u(), j);
            for (int p = 0; p < n; p++) {
                for (int i = 0; i < d; i++) {
                    tractions[p][i] += materials.lambda[p] * normal[i] * faces.inner.gradient[j][p]
                            + materials.mu[p] * normal[j] * faces.inner.gradient[i][p];
                }
                tractions[p][j] += materials.mu[p] * faces.inner.slope(p, normal)
                        - form.wallPenalty(cell) * (faces.inner.value[p] - data.displacement(j, p))
                        + (form.isSplit() ? state.tension()[cell] * normal[j] : 0);
            }
        }
        int held = form.body().outline.held(wall.label());
        for (int e = 0; e < n * d; e++) {
            int p = e / d;
            int c = e % d;
            out.add(
                    wall.label(),
                    c,
                    faces.rule.weights()[p] * ((held >> c & 1) != 0 ? tractions[p][c] : data.traction(c, p)));
        }
    }
}

package org.gridless.numerics.galerkin;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.gridless.numerics.form.FaceTerms;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Slopes;
import org.gridless.numerics.form.Slopes.Entry;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The terms of the symmetric interior-penalty method on the faces between cells, derived from a form's flux F. With D its
 * derivative by the gradients, [u] the jump and {·} the weighted mean of the two sides, they are
 *
 * <pre>−w {F}·n − (Dᵀ∇w·n)[u]/2 + w (penalty + upwinding) [u]</pre>
 *
 * <p>They are tested with one cell's monomials. Each face is so visited from both sides, and no two cells write to one
 * place. Belongs to one thread.
 */
final class FaceIntegrals {
    private final FaceTerms terms;
    private final AssemblyContext context;
    private final Penalties penalties;
    private final int d;
    private final int m;
    private final FaceValues faces;
    private final FaceOverlaps overlaps;
    private final Function<Sampler.Group, Sampler> nearSamplers;
    private final Function<Sampler.Group, Sampler> farSamplers;

    /** Of the present face: this cell's share in the flux of each component, and the penalties by equation and unknown. */
    private final double[] shares;

    private final double[] penalty;
    private double[] normal = {};
    private boolean twoSided;
    private int count;

    /** By component and slot: the state at which the flux is taken on each side, and the weights on the tests. */
    private double[][] nearState = new double[0][];

    private double[][] farState = new double[0][];
    private double[][] onTests = new double[0][];

    /** By component: its jump times the weights of the rule, and its upwinding. */
    private double[][] jumps = new double[0][];

    private double[][] upwinding = new double[0][];

    FaceIntegrals(Form form, FaceTerms terms, AssemblyContext context, Penalties penalties) {
        this.terms = terms;
        this.context = context;
        this.penalties = penalties;
        d = form.dimension;
        m = form.components;
        faces = new FaceValues(context);
        overlaps = new FaceOverlaps(context.fit(), faces, m);
        nearSamplers = Sampler.cache(context.cells().layout().origin());
        farSamplers = Sampler.cache(context.cells().layout().origin());
        shares = new double[m];
        penalty = new double[m * m];
    }

    /** Moves to a face, and evaluates some formulas on it; on both sides, if the coefficients may differ there. */
    private void moveTo(int cell, int face, Sampler.Group group, double time, double @Nullable [] u) {
        int neighbor = context.cell(cell).neighbors()[face];
        count = faces.face(cell, face);
        normal = context.cells().voronoi().normal(cell, neighbor);
        twoSided = context.isTwoSided(cell, neighbor);
        penalties.onFace(cell, neighbor, penalty);
        for (int c = 0; c < m; c++) {
            shares[c] = context.share(cell, neighbor, penalties.moduli(c));
        }
        if (group.usesState()) {
            takeStates(u);
        }
        if (group != terms.forJacobian || terms.firstFlux > 0) {
            nearSamplers.apply(group).run(context.within(cell, faces.rule.points()), time, nearState, null);
            if (twoSided) {
                farSamplers.apply(group).run(context.within(neighbor, faces.rule.points()), time, farState, null);
            }
        }
        upwinding = Upwinding.of(terms, nearSamplers.apply(group), normal, false, upwinding, m, count);
    }

    /** The values are the means of both sides. So are the gradients, unless each side has its own coefficients. */
    private void takeStates(double @Nullable [] u) {
        double[][] inner = faces.inner.take(u, m);
        double[][] outer = faces.outer.take(u, m);
        nearState = Vectors.atLeast(nearState, m * (d + 1), count);
        farState = Vectors.atLeast(farState, m * (d + 1), count);
        for (int k = 0; k < m * (d + 1); k++) {
            boolean apart = twoSided && k % (d + 1) > 0;
            for (int p = 0; p < count; p++) {
                double mean = (inner[k][p] + outer[k][p]) / 2;
                nearState[k][p] = apart ? inner[k][p] : mean;
                farState[k][p] = apart ? outer[k][p] : mean;
            }
        }
    }

    /** Adds one face's share of the residual. */
    void residual(int cell, int face, double time, double @Nullable [] u, double[] out) {
        moveTo(cell, face, terms.forResidual, time, u);
        if (!terms.forResidual.usesState()) {
            takeStates(u);
        }
        Sampler near = nearSamplers.apply(terms.forResidual);
        Sampler far = twoSided ? farSamplers.apply(terms.forResidual) : near;
        double[] weights = faces.rule.weights();
        jumps = Vectors.atLeast(jumps, m, count);
        onTests = Vectors.atLeast(onTests, m * (d + 1), count);
        for (int c = 0, first = 0; c < m; c++, first += d + 1) {
            for (int p = 0; p < count; p++) {
                jumps[c][p] = weights[p] * (faces.inner.state[first][p] - faces.outer.state[first][p]);
                onTests[first][p] = upwinding[c][p] * jumps[c][p];
            }
            for (int a = 0; a < d; a++) {
                Arrays.fill(onTests[first + 1 + a], 0, count, 0);
                double[] own = near.get(terms.firstFlux + c * d + a);
                double[] other = far.get(terms.firstFlux + c * d + a);
                for (int p = 0; p < count; p++) {
                    onTests[first][p] -= weights[p] * normal[a] * (shares[c] * own[p] + (1 - shares[c]) * other[p]);
                }
            }
        }
        for (int k = 0; k < m * m; k++) {
            Vectors.add(penalty[k], jumps[k % m], onTests[k / m * (d + 1)], 0, count);
        }
        for (Entry e : terms.couplings) {
            if (e.trial() > 0) {
                e.addTo(onTests[e.equation() * (d + 1) + e.test()], onJump(e), jumps[e.unknown()], near, count);
            }
        }
        for (int k = 0; k < m * (d + 1); k++) {
            faces.inner.test(onTests[k], k % (d + 1), out, k / (d + 1) * context.fit().size);
        }
    }

    /** A term with a gradient of the unknown acts on the jump too, as if that were a steep slope along the normal. */
    private double onJump(Entry e) {
        return -shares[e.unknown()] * normal[e.trial() - 1];
    }

    /** Adds the derivatives of that residual by the coefficients on the two sides; the penalties count as constants. */
    void jacobian(int cell, int face, double time, double @Nullable [] u, double[][] own, double[][] other) {
        moveTo(cell, face, terms.forJacobian, time, u);
        overlaps.load(own, other);
        overlaps.take(null);
        for (int k = 0; k < m * m; k++) {
            addJump(k / m, 0, k % m, penalty[k]);
        }
        int taken = Slopes.CONSTANT;
        for (Entry e : terms.couplings) {
            if (e.formula() != taken) {
                taken = e.formula();
                overlaps.take(nearSamplers.apply(terms.forJacobian).get(taken));
            }
            if (e.trial() > 0) {
                addJump(e.equation(), e.test(), e.unknown(), e.factor() * onJump(e));
            }
            addFlux(e, shares[e.equation()], twoSided && taken != Slopes.CONSTANT ? 0 : 1 - shares[e.equation()]);
        }
        for (Entry e : twoSided ? terms.couplings : List.<Entry>of()) {
            if (e.formula() != Slopes.CONSTANT) {
                overlaps.take(farSamplers.apply(terms.forJacobian).get(e.formula()));
                addFlux(e, 0, 1 - shares[e.equation()]);
            }
        }
        for (int c = 0; c < m && !terms.velocities.isEmpty(); c++) {
            overlaps.take(upwinding[c]);
            addJump(c, 0, c, 1);
        }
        overlaps.flush();
    }

    private void addJump(int equation, int test, int unknown, double factor) {
        overlaps.addInner(equation, test, unknown, 0, factor);
        overlaps.addOuter(equation, test, unknown, 0, -factor);
    }

    /** The derivative of −w F·n, for some shares of the flux on the two sides. Each side's flux takes the mean value. */
    private void addFlux(Entry e, double near, double far) {
        if (e.test() > 0) {
            double factor = -e.factor() * normal[e.test() - 1];
            double mean = (near + far) / 2;
            overlaps.addInner(e.equation(), 0, e.unknown(), e.trial(), factor * (e.trial() > 0 ? near : mean));
            overlaps.addOuter(e.equation(), 0, e.unknown(), e.trial(), factor * (e.trial() > 0 ? far : mean));
        }
    }
}

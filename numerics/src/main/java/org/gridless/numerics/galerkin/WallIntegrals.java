package org.gridless.numerics.galerkin;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.form.DiffusionBounds;
import org.gridless.numerics.form.FaceTerms;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Slopes;
import org.gridless.numerics.form.Slopes.Entry;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The terms on the boundary of one cell after another: the given inflow of a free component, and for a prescribed one
 * Nitsche's terms, which are those of a face with the given value on its other side. Belongs to one thread.
 */
final class WallIntegrals {
    private final Form form;
    private final FaceTerms terms;
    private final AssemblyContext context;
    private final Penalties penalties;
    private final int d;
    private final int m;
    private final FaceValues faces;
    private final FaceOverlaps overlaps;
    private final Function<Sampler.Group, Sampler> samplers;
    private final DiffusionBounds bounds;
    private final double[] measured;
    private final double[] penalty;
    private IntPredicate labels = label -> true;
    private int held;
    private int count;

    /** By component: its excess over the given value, its upwinding, and its inflow other than by transport. */
    private double[][] jumps = new double[0][];

    private double[][] upwinding = new double[0][];
    private double[][] inflows = new double[0][];

    /** By component and slot: the state with the given values in place of its own, and the weights on the tests. */
    private double[][] state = new double[0][];

    private double[][] onTests = new double[0][];

    WallIntegrals(Form form, FaceTerms terms, AssemblyContext context, Penalties penalties) {
        this.form = form;
        this.terms = terms;
        this.context = context;
        this.penalties = penalties;
        d = form.dimension;
        m = form.components;
        faces = new FaceValues(context);
        overlaps = new FaceOverlaps(context.fit(), faces, m);
        samplers = Sampler.cache(context.cells().layout().origin());
        bounds = new DiffusionBounds(form, terms.couplings);
        measured = new double[m * m];
        penalty = new double[m * m];
    }

    /** From now on leaves out the walls with other labels than these. */
    WallIntegrals only(IntPredicate some) {
        labels = some;
        return this;
    }

    private boolean isHeld(int component) {
        return (held >> component & 1) != 0;
    }

    private void moveTo(int cell, Facet wall, double time, double @Nullable [] u) {
        held = form.boundary.held(wall.label());
        count = faces.wall(cell, wall);
        double[][] own = faces.inner.take(u, m);
        Sampler data = samplers.apply(form.conditions.get(wall.label()).values)
                .run(faces.rule.points(), time, own, wall.normal());
        jumps = Vectors.atLeast(jumps, m, count);
        inflows = Vectors.atLeast(inflows, m, count);
        state = own.clone();
        for (int c = 0; c < m; c++) {
            // The flux at the given value keeps these terms linear, however far Newton's start is from it.
            state[c * (d + 1)] = isHeld(c) ? data.get(c) : own[c * (d + 1)];
            for (int p = 0; p < count; p++) {
                jumps[c][p] = isHeld(c) ? own[c * (d + 1)][p] - data.get(c)[p] : 0;
                inflows[c][p] = isHeld(c) ? 0 : data.get(c)[p];
            }
        }
        if (held != 0) {
            takeHeld(cell, wall, time);
        }
    }

    private void takeHeld(int cell, Facet wall, double time) {
        Sampler flux =
                samplers.apply(terms.forResidual).run(context.within(cell, faces.rule.points()), time, state, null);
        bounds.measure(flux, count, measured);
        penalties.onWall(cell, measured, penalty);
        upwinding = Upwinding.of(terms, flux, wall.normal(), true, upwinding, m, count);
        for (int c = 0; c < m; c++) {
            for (int a = 0; a < d && isHeld(c); a++) {
                Vectors.add(wall.normal()[a], flux.get(terms.firstFlux + c * d + a), inflows[c], 0, count);
            }
            for (int e = 0; e < m && isHeld(c); e++) {
                Vectors.add(-penalty[c * m + e], jumps[e], inflows[c], 0, count);
            }
        }
    }

    /**
     * Adds the walls' share of the residual, in two parts that may be one array: that of the given inflows, and that of
     * the given values. Returns the integral of half the penalty times the square of the jumps.
     */
    double residual(int cell, double time, double @Nullable [] u, double[] ofInflows, double[] ofValues) {
        double energy = 0;
        for (Facet wall : context.cell(cell).walls()) {
            if (form.acts(wall.label()) && labels.test(wall.label())) {
                moveTo(cell, wall, time, u);
                energy += addResidual(wall.normal(), ofInflows, ofValues);
            }
        }
        return energy;
    }

    private double addResidual(double[] normal, double[] ofInflows, double[] ofValues) {
        int size = context.fit().size;
        double[] weights = faces.rule.weights();
        onTests = Vectors.atLeast(onTests, m * (d + 1), count);
        double energy = 0;
        for (int c = 0, first = 0; c < m; c++, first += d + 1) {
            for (int p = 0; p < count; p++) {
                energy += isHeld(c) ? weights[p] * penalty[c * m + c] * jumps[c][p] * jumps[c][p] / 2 : 0;
                jumps[c][p] *= weights[p];
                onTests[first][p] = (isHeld(c) ? upwinding[c][p] * jumps[c][p] : 0) - weights[p] * inflows[c][p];
            }
            faces.inner.test(onTests[first], 0, isHeld(c) ? ofValues : ofInflows, c * size);
        }
        if (held != 0) {
            Arrays.stream(onTests).forEach(row -> Arrays.fill(row, 0, count, 0));
            for (Entry e : terms.couplings) {
                if (e.isDiffusion()) {
                    double[] sum = onTests[e.equation() * (d + 1) + e.test()];
                    e.addTo(sum, -normal[e.trial() - 1], jumps[e.unknown()], samplers.apply(terms.forResidual), count);
                }
            }
            for (int k = 0; k < m * d; k++) {
                faces.inner.test(onTests[k / d * (d + 1) + 1 + k % d], 1 + k % d, ofValues, k / d * size);
            }
        }
        return energy;
    }

    /** Adds the derivative of that residual by the cell's coefficients. */
    void jacobian(int cell, double time, double @Nullable [] u, double[][] out) {
        for (Facet wall : context.cell(cell).walls()) {
            Form.Terms condition = form.conditions.get(wall.label());
            if (!labels.test(wall.label())
                    || (form.boundary.held(wall.label()) == 0
                            && condition.slopes.entries().isEmpty())) {
                continue;
            }
            moveTo(cell, wall, time, u);
            overlaps.load(out, null);
            if (held != 0) {
                addHeld(wall.normal());
            }
            Sampler slopes = samplers.apply(condition.slopeValues)
                    .run(faces.rule.points(), time, faces.inner.state, wall.normal());
            for (Entry e : condition.slopes.entries()) {
                overlaps.take(e.formula() == Slopes.CONSTANT ? null : slopes.get(e.formula()));
                overlaps.addInner(e.equation(), 0, e.unknown(), 0, -e.factor());
            }
            overlaps.flush();
        }
    }

    private void addHeld(double[] normal) {
        overlaps.take(null);
        for (int k = 0; k < m * m; k++) {
            overlaps.addInner(k / m, 0, k % m, 0, isHeld(k / m) && isHeld(k % m) ? penalty[k] : 0);
        }
        int taken = Slopes.CONSTANT;
        for (Entry e : terms.couplings) {
            if (e.formula() != taken) {
                taken = e.formula();
                overlaps.take(samplers.apply(terms.forResidual).get(taken));
            }
            if (e.test() > 0 && isHeld(e.equation()) && (e.trial() > 0 || !isHeld(e.unknown()))) {
                overlaps.addInner(e.equation(), 0, e.unknown(), e.trial(), -e.factor() * normal[e.test() - 1]);
            }
            if (e.isDiffusion() && isHeld(e.unknown())) {
                overlaps.addInner(e.equation(), e.test(), e.unknown(), 0, -e.factor() * normal[e.trial() - 1]);
            }
        }
        for (int c = 0; c < m && !terms.velocities.isEmpty(); c++) {
            overlaps.take(upwinding[c]);
            overlaps.addInner(c, 0, c, 0, isHeld(c) ? 1 : 0);
        }
    }

    /** Adds what flows in through a cell's walls as the discrete equations have it, so that it balances to rounding. */
    void addFlows(int cell, double time, double[] u, BoundaryFlows out) {
        for (Facet wall : context.cell(cell).walls()) {
            if (form.acts(wall.label())) {
                moveTo(cell, wall, time, u);
                for (int k = 0; k < m * count; k++) {
                    out.add(
                            wall.label(),
                            k / count,
                            faces.rule.weights()[k % count] * inflows[k / count][k % count],
                            Space.point(faces.rule.points(), k % count));
                }
            }
        }
    }
}

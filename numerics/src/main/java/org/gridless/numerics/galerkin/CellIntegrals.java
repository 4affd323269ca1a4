package org.gridless.numerics.galerkin;

import java.util.function.Function;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Points;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.form.DiffusionBounds;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Slopes;
import org.gridless.numerics.form.Slopes.Entry;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The integrals of a form over one cell after another. For a matrix, each coefficient is integrated once against the
 * monomials, and every entry is read from those moments. Belongs to one thread.
 */
final class CellIntegrals {
    private final Form form;
    private final AssemblyContext context;
    private final Function<Sampler.Group, Sampler> samplers;
    private final CellValues values;
    private final Rule rule;
    private final int size;
    private final double[] moments;

    /** Whether the Jacobian has products of two gradients only, which are of lower degree. */
    private final boolean slopesOnly;

    private double[] weighted = new double[0];

    CellIntegrals(Form form, AssemblyContext context) {
        this.form = form;
        this.context = context;
        samplers = Sampler.cache(context.cells().layout().origin());
        values = new CellValues(context.fit());
        rule = new Rule(form.dimension);
        size = context.fit().size;
        slopesOnly = form.sink.slopes.entries().isEmpty() && !form.flux.slopes.any(entry -> entry.trial() == 0);
        moments = new double[context.products().size()];
    }

    /** Moves to a cell, and returns the points of its rule. */
    private Points place(int cell) {
        context.bodies().rule(context.cell(cell).body(), rule);
        return rule.points();
    }

    /** The same with some monomials tabulated there. */
    private Points place(int cell, Monomials wanted) {
        place(cell);
        weighted = Vectors.atLeast(weighted, rule.points().count());
        values.load(cell, rule.points(), wanted);
        return rule.points();
    }

    private double @Nullable [][] state(double @Nullable [] u) {
        return u == null ? null : values.take(u, form.components);
    }

    /** Measures the diffusion in a cell. */
    void measure(int cell, double time, double @Nullable [] u, DiffusionBounds bounds, double[] out) {
        Points points = u == null ? place(cell) : place(cell, context.fit().monomials);
        bounds.measure(
                samplers.apply(form.flux.slopeValues).run(context.within(cell, points), time, state(u), null),
                points.count(),
                out);
    }

    /** The integral of each monomial times each of some formulas without the state. */
    double[] tested(int cell, Sampler.Group formulas, int count, double time) {
        Sampler sampler = samplers.apply(formulas)
                .run(context.within(cell, place(cell, context.fit().monomials)), time, null, null);
        double[] out = new double[count * size];
        for (int c = 0; c < count; c++) {
            values.test(weigh(sampler.get(c)), 0, out, c * size);
        }
        return out;
    }

    /** Adds the integrals of ∇w·flux − w·source, for each monomial w; a null state stands for zero. */
    void residual(int cell, double time, double @Nullable [] u, double[] out) {
        int d = form.dimension;
        Points points = place(cell, context.fit().monomials);
        double[][] state = state(u);
        if (u != null || !form.flux.homogeneous) {
            Sampler flux = samplers.apply(form.flux.values).run(context.within(cell, points), time, state, null);
            for (int k = 0; k < form.components * d; k++) {
                values.test(weigh(flux.get(k)), 1 + k % d, out, k / d * size);
            }
        }
        if (!form.sink.isZero()) {
            addSink(points, time, state, out);
        }
    }

    /** Adds the same for the sources where the gradients vanish, and returns the sum. */
    double[] reactions(int cell, double time, double[] u, double[] out) {
        addSink(place(cell, context.fit().monomials), time, values.take(u, form.components, 0), out);
        return out;
    }

    private void addSink(Points points, double time, double @Nullable [][] state, double[] out) {
        Sampler sink = samplers.apply(form.sink.values).run(points, time, state, null);
        for (int c = 0; c < form.components; c++) {
            values.test(weigh(sink.get(c)), 0, out, c * size);
        }
    }

    /** Adds the derivative of that residual by the cell's coefficients, through the slots from one on. */
    void jacobian(int cell, double time, double @Nullable [] u, int firstSlot, double[][] out) {
        Monomials wanted = slopesOnly ? context.slopeProducts() : context.products();
        Points points = place(cell, wanted);
        double[][] state = form.linear ? null : state(u);
        add(form.flux, 0, context.within(cell, points), time, state, wanted, out);
        add(form.sink, firstSlot, points, time, state, wanted, out);
    }

    /** Adds the derivative of what is differentiated in time. */
    void mass(int cell, Form.Terms mass, double[][] out) {
        add(mass, 0, context.within(cell, place(cell, context.products())), 0, null, context.products(), out);
    }

    /** Adds the integrals of the products of two monomials and a formula of the place. */
    void products(int cell, Sampler.Group weight, double[][] out) {
        Points points = context.within(cell, place(cell, context.products()));
        takeMoments(weigh(samplers.apply(weight).run(points, 0, null, null).get(0)), context.products());
        addMoments(0, 0, 0, 0, 1, out);
    }

    private void add(
            Form.Terms terms,
            int firstSlot,
            Points points,
            double time,
            double @Nullable [][] state,
            Monomials wanted,
            double[][] out) {
        Sampler sampler = samplers.apply(terms.slopeValues);
        if (terms.slopes.any(e -> e.formula() != Slopes.CONSTANT && e.trial() >= firstSlot)) {
            sampler.run(points, time, state, null);
        }
        int taken = Integer.MIN_VALUE;
        for (Entry e : terms.slopes.entries()) {
            if (e.trial() < firstSlot) {
                continue;
            }
            if (e.formula() != taken) {
                taken = e.formula();
                takeMoments(taken == Slopes.CONSTANT ? rule.weights() : weigh(sampler.get(taken)), wanted);
            }
            addMoments(e.equation(), e.test(), e.unknown(), e.trial(), e.factor(), out);
        }
    }

    private double[] weigh(double[] coefficient) {
        double[] weights = rule.weights();
        for (int p = rule.points().count() - 1; p >= 0; p--) {
            weighted[p] = weights[p] * coefficient[p];
        }
        return weighted;
    }

    private void takeMoments(double[] weights, Monomials wanted) {
        for (int k = 0; k < wanted.size(); k++) {
            moments[k] = Vectors.dot(weights, values.table[k], 0, rule.points().count());
        }
    }

    /** Adds to a block the integrals of one slot of the test functions times one of the trial functions. */
    private void addMoments(int equation, int test, int unknown, int trial, double factor, double[][] out) {
        Reconstruction fit = context.fit();
        for (int l : trial == 0 ? fit.all : fit.varying[trial - 1]) {
            double scale = trial == 0 ? factor : factor * values.factor(trial - 1, l);
            int[] product = context.product()[trial == 0 ? l : fit.lowered[trial - 1][l]];
            double[] row = out[unknown * size + l];
            if (test == 0) {
                for (int k = 0; k < size; k++) {
                    row[equation * size + k] += scale * moments[product[k]];
                }
            } else {
                for (int k : fit.varying[test - 1]) {
                    row[equation * size + k] +=
                            scale * values.factor(test - 1, k) * moments[product[fit.lowered[test - 1][k]]];
                }
            }
        }
    }
}

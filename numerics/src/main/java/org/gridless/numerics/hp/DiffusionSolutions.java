package org.gridless.numerics.hp;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.linalg.Cholesky;
import org.gridless.numerics.parallel.Lazy;

/** The polynomials that solve a constant diffusion on one cell, with a particular solution for a source that varies. */
final class DiffusionSolutions {
    private final LocalSpace space;
    private final Form form;
    private final Powers powers;
    private final int components;

    private DiffusionSolutions(LocalSpace space) {
        this.space = space;
        form = space.form;
        powers = space.powers;
        components = space.components;
    }

    /** Those of a form's cases whose sources vary, or the parts of their fluxes without the state. */
    private static List<Form> varyingLoads(Form form) {
        return form.cases().stream()
                .filter(each -> !each.sink.constantAtZero || !each.flux.constantAtZero)
                .toList();
    }

    /** Whether its equation has a constant, symmetric diffusion in every component, and nothing else but loads, of which one may vary. */
    static boolean serve(Form form) {
        return form.linear
                && varyingLoads(form).size() <= 1
                && form.isSymmetric()
                && form.flux.slopes.formulas().isEmpty()
                && form.sink.slopes.entries().isEmpty()
                && form.flux.slopes.entries().stream()
                                .filter(e -> e.isDiagonal() && e.test() == e.trial() && e.factor() > 0)
                                .count()
                        == (long) form.components * form.dimension;
    }

    static Expansion on(LocalSpace space, double[] origin) {
        return new DiffusionSolutions(space).solutions(origin);
    }

    private Expansion solutions(double[] origin) {
        Terms diffusion = new Terms(form.dimension, components);
        form.flux
                .slopes
                .entries()
                .forEach(e ->
                        diffusion.add(e.equation(), e.test(), e.unknown(), e.trial(), Weight.ONE.times(e.factor())));
        double[] own = diffusion.constants(space);
        int width = components * (form.dimension + 1);
        int thinnest = 0;
        double most = 0;
        for (int a = 0; a < form.dimension; a++) {
            double product = 0;
            for (int c = 0; c < components; c++) {
                product += own[(c * (form.dimension + 1) + 1 + a) * (width + 1)];
            }
            thinnest = product > most ? a : thinnest;
            most = Math.max(most, product);
        }
        return Expansion.solutions(
                powers,
                own,
                components,
                thinnest,
                varyingLoads(form).stream()
                        .flatMap(loaded -> sinks(loaded, origin).stream())
                        .toList());
    }

    /** The moments of some values at the points of the rule, over the volume. */
    private double[] means(double[] values, int degree) {
        return space.forLoads().moments(new Weight(1 / space.moments[0], List.of(values)), Math.max(0, degree));
    }

    /** Subtracts from some means those of a function's derivative along an axis, once it is projected on one degree less. */
    private void subtractSlope(double[] values, int axis, double[] means) {
        int count = powers.count(powers.degree - 1);
        double[] projection = means(values, powers.degree - 1);
        Cholesky.forward(space.gram, 0, count, projection);
        Cholesky.backward(space.gram, 0, count, projection);
        for (int l = 1; l < count; l++) {
            for (int a = 0; a < form.dimension; a++) {
                double factor =
                        projection[l] * powers.exponents[a][l] * space.slope(1 + a, 1 + axis) / space.moments[0];
                for (int k = 0; k < powers.count(powers.degree - 2); k++) {
                    means[k] -= factor * space.moments[powers.products[k][powers.lowered[a][l]]];
                }
            }
        }
    }

    /** The projection on two degrees less of minus the source and of the divergence of the flux at zero, as its lower terms and its highest. */
    private List<double[]> sinks(Form loaded, double[] origin) {
        Points points = space.forLoads().points;
        Lazy<Sampler> fluxes = new Lazy<>(() -> new Sampler(loaded.flux.values, origin).run(points, 0, null, null));
        Sampler values = new Sampler(loaded.sink.values, origin).run(points, 0, null, null);
        int count = powers.count(powers.degree - 2);
        int split = powers.count(powers.degree - 3);
        List<double[]> sinks = List.of(space.zeros(), space.zeros());
        for (int c = 0; c < components; c++) {
            double[] series = means(values.get(c), powers.degree - 2);
            for (int a = 0; a < form.dimension && !loaded.flux.constantAtZero; a++) {
                subtractSlope(fluxes.get().get(c * form.dimension + a), a, series);
            }
            Cholesky.forward(space.gram, 0, count, series);
            for (int part = 0; part < 2; part++) {
                double[] own = Arrays.copyOf(series, count);
                Arrays.fill(own, part == 0 ? split : 0, part == 0 ? count : split, 0);
                Cholesky.backward(space.gram, 0, count, own);
                for (int k = 0; k < count; k++) {
                    sinks.get(part)[k * components + c] = own[k];
                }
            }
        }
        return sinks;
    }
}

package org.gridless.numerics.form;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.jspecify.annotations.Nullable;

/**
 * One component of a form, seen as capacity·u_t + velocity·∇u = div(diffusion ∇u) + gain·u with the rest left out. The
 * checks of resolution compare the nodes with the lengths that these coefficients set. Belongs to one thread.
 */
public final class Coefficients {
    private final int d;
    private final Sampler diffusion;
    private final Sampler velocity;
    private final Sampler gain;
    private final Sampler capacity;

    /** A workspace; the origin is what was subtracted from the coordinates. */
    public Coefficients(Form form, int component, double[] origin) {
        d = form.dimension;
        Graph graph = form.variables.graph();
        Function<List<Expr>, Sampler> samplers = formulas -> new Sampler(form.group(formulas, "source"), origin);
        diffusion = samplers.apply(IntStream.rangeClosed(1, d)
                .mapToObj(slot ->
                        modulus(form, component, other -> form.flux.slopes.value(graph, component, slot, other, slot)))
                .toList());
        Slopes inFlux = form.fluxByValues();
        velocity = samplers.apply(IntStream.rangeClosed(1, d)
                .mapToObj(slot -> form.sink
                        .slopes
                        .value(graph, component, 0, component, slot)
                        .minus(inFlux.value(graph, component, slot, component, 0)))
                .toList());
        gain = samplers.apply(List.of(gain(form, component)));
        capacity = samplers.apply(
                List.of(modulus(form, component, other -> form.mass(1).slopes.value(graph, component, 0, other, 0))));
    }

    /** The derivative of a component's source by its own value. */
    public static Expr gain(Form form, int component) {
        return form.sink
                .slopes
                .value(form.variables.graph(), component, 0, component, 0)
                .apply(Op.NEGATE);
    }

    /** Of a complex coefficient, from its entries for the two parts of the field. */
    private static Expr modulus(Form form, int component, IntFunction<Expr> byUnknown) {
        Expr own = byUnknown.apply(component);
        Expr other = form.variables.parts() == 1 ? own.graph().constant(0) : byUnknown.apply(component ^ 1);
        return other.is(0) ? own : own.power(2).plus(other.power(2)).apply(Op.SQRT);
    }

    /** Evaluates all at some points and a state, null for 0; false if a table does not reach there. */
    public boolean probe(Points x, double time, double @Nullable [][] state) {
        return Stream.of(diffusion, velocity, gain, capacity).allMatch(sampler -> sampler.probe(x, time, state, null));
    }

    /** The same for the velocity alone, which has a value where the diffusion may have none. */
    public boolean probeVelocity(Points x, double time) {
        return velocity.probe(x, time, null, null);
    }

    /** The least diffusion along an axis. */
    public double leastDiffusion(int point) {
        double least = Double.POSITIVE_INFINITY;
        for (int a = 0; a < d; a++) {
            least = Math.min(least, diffusion.get(a)[point]);
        }
        return least;
    }

    /** The greatest diffusion along an axis. */
    public double greatestDiffusion(int point) {
        return IntStream.range(0, d)
                .mapToDouble(a -> diffusion.get(a)[point])
                .max()
                .orElseThrow();
    }

    /** With three components. */
    public double[] velocity(int point) {
        double[] vector = new double[3];
        for (int a = 0; a < d; a++) {
            vector[a] = velocity.get(a)[point];
        }
        return vector;
    }

    public double gain(int point) {
        return gain.get(0)[point];
    }

    public double capacity(int point) {
        return capacity.get(0)[point];
    }
}

package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.Covering;
import org.gridless.numerics.region.Loads;

/**
 * The Lagrange multipliers whose constant no condition sets, as that of the pressure in a closed vessel. A spring on one
 * unknown makes the matrix regular, a uniform source takes up what the data leave out of balance, and the mean is
 * subtracted from each response. Belongs to one thread.
 */
final class FreeMultipliers {
    /** The data may be out of balance by this share of all that flows in and out. */
    private static final double IMBALANCE = 1e-3;

    /** A component of a normal below this is rounding; so is a flow below this share of what the given values could carry. */
    private static final double GRAZING = 1e-6;

    private final HpEquations equations;
    private final Form form;
    private final int[] free;

    /** For each of those: the unknowns of its constant, and the functional of its mean. */
    private final List<double[]> constants = new ArrayList<>();

    private final List<double[]> means = new ArrayList<>();

    /**
     * Finds them.
     *
     * @throws NotSolvedException if another field has a free constant, or if the data are out of balance
     */
    FreeMultipliers(HpEquations equations, boolean hasMean) {
        this.equations = equations;
        form = equations.form();
        List<Covering.Part> parts = equations.cells().parts();
        free = IntStream.range(0, form.components).filter(c -> isFree(c, parts)).toArray();
        InputException.require(
                free.length > 0 || !hasMean,
                "mean",
                "is only for a problem that leaves a constant free, and the boundary conditions of this one set it");
        for (int c : free) {
            requireBalance(c);
            if (!hasMean) {
                throw new NotSolvedException(
                        "there is no unique solution: the conditions leave a constant free in " + name(c),
                        "Add mean: 0.");
            }
            double[] integral = equations.integral(c);
            constants.add(equations.constant(c));
            means.add(Vectors.times(1 / Vectors.dot(integral, equations.constant(c)), integral));
        }
    }

    private String name(int component) {
        return form.variables.fields().get(component);
    }

    private boolean isFree(int component, List<Covering.Part> parts) {
        Optional<Covering.Part> unheld = parts.stream()
                .filter(part -> !form.reactsTo(component))
                .filter(part -> part.walls().stream().noneMatch(wall -> anchors(wall, component)))
                .findFirst();
        if (unheld.isPresent() && (parts.size() > 1 || !form.isMultiplier(component))) {
            double[] point =
                    Space.step(unheld.get().point(), 1, equations.layout().origin());
            throw new NotSolvedException(
                    "there is no unique solution: the conditions leave a constant free in " + name(component)
                            + (parts.size() > 1
                                    ? ", in the separate part of the domain around "
                                            + PointFunction.show(Arrays.copyOf(point, form.dimension))
                                    : ""),
                    form.isMultiplier(component)
                            ? "Solve that part by itself, with a mean."
                            : "Give it on part of the boundary.");
        }
        return unheld.isPresent();
    }

    /** A multiplier is set where it stands in a flux that is given. */
    private boolean anchors(Facet wall, int component) {
        return form.anchors(wall.label(), component)
                || (form.isMultiplier(component)
                        && form.flux.slopes.any(e -> e.unknown() == component
                                && !form.holds(wall.label(), e.equation())
                                && Math.abs(wall.normal()[e.test() - 1]) > GRAZING));
    }

    private void requireBalance(int component) {
        Loads loads = equations.loads(0);
        double net = Vectors.dot(loads.residual(), equations.constant(component));
        BoundaryFlows flows = equations.flows(0, new double[equations.cells().unknowns()]);
        double gross = IntStream.range(0, flows.labels())
                .mapToDouble(label -> flows.gross(label, component))
                .sum();
        double[] sources = equations.cells().testedWithConstants(loads.sources());
        for (int k = component; k < sources.length; k += form.components) {
            gross += Math.abs(sources[k]);
        }
        if (Math.abs(net) > IMBALANCE * gross + GRAZING * capacity(component)) {
            throw new NotSolvedException(
                    String.format(
                            Locale.ROOT,
                            "there is no solution: the given values are out of balance, by a net %s of %.3g",
                            net > 0 ? "outflow" : "inflow",
                            Math.abs(net)),
                    "Let as much flow out as flows in, or leave part of the boundary open.");
        }
    }

    /** What would flow through the boundary if the constraint's flux at the given values were normal to it. */
    private double capacity(int component) {
        int d = form.dimension;
        Function<Sampler.Group, Sampler> samplers =
                Sampler.cache(equations.layout().origin());
        double sum = 0;
        for (Facet wall : equations.layout().boundary().facets()) {
            Points center = Points.ofRows(Arrays.copyOf(wall.centroid(), d));
            Sampler given = samplers.apply(form.conditions.get(wall.label()).values);
            Sampler slopes = samplers.apply(form.flux.slopeValues);
            if (given.probe(center, 0, null, wall.normal()) && slopes.probe(center, 0, null, null)) {
                sum += form.flux.slopes.entries().stream()
                        .filter(e -> e.equation() == component && form.holds(wall.label(), e.unknown()))
                        .mapToDouble(e -> wall.measure() * Math.abs(e.at(slopes, 0) * given.get(e.unknown())[0]))
                        .filter(Double::isFinite)
                        .sum();
            }
        }
        return sum;
    }

    /** A Jacobian with the springs. They stand on the largest cell, whose constant is best defined. */
    CellMatrix regular(CellMatrix jacobian) {
        if (free.length == 0) {
            return jacobian;
        }
        CellSet cells = equations.cells();
        int cell = IntStream.range(0, cells.count())
                .boxed()
                .max(Comparator.comparingDouble(k -> cells.spaces.get(k).moments[0]))
                .orElseThrow();
        int size = cells.spaces.get(cell).basis.size;
        double[][] own = jacobian.own().clone();
        double[] block = own[cell].clone();
        for (int c : free) {
            // The size of the Schur complement's diagonal.
            for (int k = 0; k < size; k++) {
                boolean counts = k != c && block[k * size + k] > 0;
                block[c * size + c] +=
                        counts ? Math.abs(block[c * size + k] * block[k * size + c]) / block[k * size + k] : 0;
            }
        }
        own[cell] = block;
        return new CellMatrix(jacobian.offsets(), own, jacobian.pairs(), jacobian.across(), jacobian.symmetric());
    }

    /** A copy of a residual without its uniform sources. */
    double[] balanced(double[] residual) {
        double[] copy = residual.clone();
        IntStream.range(0, free.length)
                .forEach(k -> Vectors.add(-Vectors.dot(constants.get(k), residual), means.get(k), copy));
        return copy;
    }

    /** A copy of some unknowns in which each of these multipliers has a mean. */
    double[] withMean(double[] u, double mean) {
        double[] copy = u.clone();
        IntStream.range(0, free.length)
                .forEach(k -> Vectors.add(mean - Vectors.dot(means.get(k), u), constants.get(k), copy));
        return copy;
    }
}

package org.gridless.flow.internal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.flow.FlowSolution;
import org.gridless.api.pde.PdeSolution;

/** The solution of the {@link NavierStokes} equations, as a flow. Immutable. */
final class SolvedFlow implements FlowSolution {
    private final PdeSolution all;
    private final int d;

    SolvedFlow(PdeSolution all) {
        this.all = all;
        d = all.dimension();
    }

    /** The components of a field that stand before the pressure. */
    private record Velocity(Field all) implements Field {
        @Override
        public int dimension() {
            return all.dimension();
        }

        @Override
        public int components() {
            return dimension();
        }

        @Override
        public int order() {
            return all.order();
        }

        @Override
        public void evaluate(Points x, int order, Jets out) {
            Jets whole = new Jets();
            all.evaluate(x, order, whole);
            out.resize(components(), x.count());
            for (Partial partial : Partial.upTo(order, dimension())) {
                System.arraycopy(whole.re(partial), 0, out.re(partial), 0, components() * x.count());
            }
        }
    }

    private record Estimates(Field values, Field pressure, List<List<Double>> reactions, List<Double> flows)
            implements Errors {}

    @Override
    public int dimension() {
        return d;
    }

    @Override
    public int components() {
        return d;
    }

    @Override
    public int order() {
        return all.order();
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        new Velocity(all).evaluate(x, order, out);
    }

    @Override
    public Optional<Field> roughness() {
        return all.roughness().map(Velocity::new);
    }

    @Override
    public Field pressure() {
        return all.component(d);
    }

    /** Without the last entry, which the flow did not state. */
    private static <T> Stream<List<T>> stated(List<List<T>> byEntry) {
        return byEntry.stream().limit(byEntry.size() - 1);
    }

    @Override
    public List<List<Double>> reactions() {
        return stated(all.flows())
                .map(entry -> entry.stream().limit(d).map(Complex::re).toList())
                .toList();
    }

    @Override
    public List<Double> flows() {
        return stated(all.flows()).map(entry -> entry.get(d).re()).toList();
    }

    @Override
    public Errors errors() {
        PdeSolution.Errors errors = all.errors().orElseThrow();
        return new Estimates(
                errors.values().component(0),
                errors.values().component(d),
                stated(errors.flows()).map(entry -> entry.subList(0, d)).toList(),
                stated(errors.flows()).map(entry -> entry.get(d)).toList());
    }

    @Override
    public OptionalDouble errorEstimate() {
        return all.errorEstimate();
    }

    @Override
    public Nodes nodes() {
        return all.nodes();
    }

    @Override
    public int unknowns() {
        return all.unknowns();
    }

    @Override
    public int iterations() {
        return all.iterations();
    }

    @Override
    public List<String> warnings() {
        return all.warnings();
    }

    @Override
    public String toString() {
        return "FlowSolution[unknowns=" + unknowns() + ", errorEstimate="
                + errorEstimate().orElseThrow() + ", warnings=" + warnings().size() + "]";
    }
}

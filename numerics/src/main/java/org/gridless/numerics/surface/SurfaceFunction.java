package org.gridless.numerics.surface;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.internal.Summary;
import org.gridless.api.surface.SurfaceField;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.report.Roughness;
import org.gridless.numerics.sparse.Csr;

/** A function on a surface, from a rule that gives its components at points of the surface. Immutable. */
public class SurfaceFunction implements SurfaceField {
    private final Manifold surface;
    private final Supplier<Points> nodes;
    private final int components;
    private final Sampler rule;
    private final OptionalDouble estimate;
    private final Detached afterwards = new Detached();
    private final Roughness roughness = new Roughness(new Anywhere(), this::nodes);

    /** Gives one array a component. */
    public interface Sampler {
        double[][] at(Oriented points, Run run);
    }

    /** A function with no error estimate. */
    public SurfaceFunction(Manifold surface, Supplier<Points> nodes, int components, Sampler rule) {
        this.surface = surface;
        this.nodes = nodes;
        this.components = components;
        this.rule = rule;
        estimate = OptionalDouble.empty();
    }

    /** The same function, with what its solve found out. */
    public SurfaceFunction(SurfaceFunction other, OptionalDouble estimate, List<String> warnings) {
        surface = other.surface;
        nodes = other.nodes;
        components = other.components;
        rule = other.rule;
        this.estimate = estimate;
        warnings.forEach(afterwards::warn);
    }

    /** Values at the nodes, which stencils carry to the points between them. */
    public static Sampler nodal(Stencils stencils, double[][] columns, double diameter) {
        return (points, run) -> {
            KdTree.Search search = stencils.nodes().tree().search();
            double[][] values = new double[columns.length][points.count()];
            IntStream.Builder between = IntStream.builder();
            for (int i = 0; i < points.count(); i++) {
                search.nearest(points.point(i), 1);
                if (search.distance(0) > 1e-13 * diameter) {
                    between.add(i);
                }
                for (int c = 0; c < columns.length; c++) {
                    values[c][i] = columns[c][search.index(0)];
                }
            }
            int[] rows = between.build().toArray();
            Csr weights = stencils.at(points.pick(rows), List.of(Stencils.Functional.VALUE), run)[0];
            for (int c = 0; c < columns.length; c++) {
                for (int k = 0; k < rows.length; k++) {
                    values[c][rows[k]] = weights.dot(k, columns[c]);
                }
            }
            return values;
        };
    }

    public final Manifold surface() {
        return surface;
    }

    /** The components at points of the surface. */
    public final double[][] at(Oriented points, Run run) {
        return rule.at(points, run);
    }

    @Override
    public final int components() {
        return components;
    }

    @Override
    public final void evaluate(Points x, int order, Jets out) {
        write(surface.project(Oriented.axes(x), "evaluate"), out);
    }

    @Override
    public final Optional<Field> roughness() {
        return Optional.of(roughness);
    }

    private void write(Oriented x, Jets out) {
        double[][] values = rule.at(x, afterwards);
        out.resize(components, x.count());
        for (int c = 0; c < components; c++) {
            System.arraycopy(values[c], 0, out.re(Partial.VALUE), c * x.count(), x.count());
        }
    }

    /** The value at the nearest point of the surface, however far that is, as for a chord between two nodes. */
    private final class Anywhere implements Field {
        @Override
        public int dimension() {
            return 3;
        }

        @Override
        public int components() {
            return components;
        }

        @Override
        public void evaluate(Points x, int order, Jets out) {
            write(surface.nearest(Oriented.axes(x)), out);
        }
    }

    @Override
    public final Points nodes() {
        return nodes.get();
    }

    @Override
    public final Points project(Points points) {
        return surface.project(Oriented.axes(points), "evaluate").points();
    }

    @Override
    public final OptionalDouble cloudNoise() {
        return surface.noise();
    }

    @Override
    public final OptionalDouble errorEstimate() {
        return estimate;
    }

    @Override
    public List<String> warnings() {
        return afterwards.warnings();
    }

    @Override
    public String toString() {
        return Summary.ofSolution(SurfaceField.class, this, "components", components());
    }
}

package org.gridless.meshless.internal.space;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.field.Points;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.clip.Space;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.Shape;

/** Tells whether one formula has a spike at its marks that is narrower than a layout's spacing. Belongs to one thread. */
final class Probe {
    /** A spike is sought down to 2^-RUNGS spacings. */
    private static final int RUNGS = 32;

    private final Marks marks;
    private final Layout layout;
    private final Shape shape;
    private final Sampler sampler;
    private final int d;

    /** That of the boundary on which the formula acts; negative for the volume. */
    private final int label;

    /** The tolerance times the formula's median size. */
    private final double negligible;

    Probe(Expr formula, Marks marks, int label, double tolerance) {
        this.marks = marks;
        this.label = label;
        layout = marks.layout();
        d = layout.boundary().dimension();
        shape = Shape.of(layout.outline().domain());
        sampler = new Sampler(
                Sampler.Group.of(List.of(formula), List.of("a formula"), layout.outline().formulas().unknown()),
                layout.origin());
        double[] sizes = Arrays.stream(values(layout.cloud().points, new double[3])).map(Math::abs).sorted().toArray();
        negligible = tolerance * sizes[sizes.length / 2];
    }

    /** The dimension of the volume or the boundary on which the formula acts. */
    int support() {
        return label < 0 ? d : d - 1;
    }

    /** A mean value of the formula that does not matter. */
    double negligible() {
        return negligible;
    }

    /** The spikes in the line, plane or space that some axes span through a point; they may cover each other. */
    List<Spike> within(double[] point, List<Integer> axes) {
        return marks.within(point, axes).stream().flatMap(mark -> near(mark).stream()).toList();
    }

    private Optional<Spike> near(double[] mark) {
        if (label < 0 && layout.boundary().encloses(mark)) {
            return at(mark, new double[3]);
        }
        List<Facet> facets = label < 0
                ? layout.boundary().near(mark, layout.spacing().applyAsDouble(mark))
                : layout.boundary().facets();
        return facets.stream()
                .filter(facet -> label < 0 || facet.label() == label)
                .min(Comparator.comparingDouble(facet -> Space.distance(facet.nearest(mark), mark)))
                .flatMap(facet -> at(label < 0 && contains(mark) ? mark : facet.onBoundary(facet.nearest(mark)), facet.normal()));
    }

    /** Along the axis on which it is narrowest. */
    private Optional<Spike> at(double[] point, double[] normal) {
        double h = layout.spacing().applyAsDouble(point);
        return IntStream.range(0, d)
                .boxed()
                .flatMap(axis -> {
                    double[][] places = new double[2 * RUNGS + 1][];
                    Arrays.setAll(
                            places,
                            p -> Arrays.copyOf(Space.step(point, p == 2 * RUNGS ? 0 : Math.scalb(p % 2 == 0 ? h : -h, -(p / 2)), Space.axis(axis, 1)), d));
                    double[] values = values(Points.ofRows(places), normal);
                    Spike both = twoSided(point, h, values);
                    levelOutside(places, values);
                    return Stream.concat(
                            Stream.of(both),
                            IntStream.of(0, 1)
                                    .mapToObj(side -> oneSided(point, h, values, side))
                                    .filter(spike -> spike.mean(layout, 1) > negligible));
                })
                .filter(spike -> spike.width() <= h / 4)
                .min(Comparator.comparingDouble(Spike::width));
    }

    /** What the formula does beyond a wall does not count: it gets the value far out on the other side. */
    private void levelOutside(double[][] places, double[] values) {
        for (int side = 0; side < 2; side++) {
            for (int p = side; p < 2 * RUNGS && !contains(places[p]); p += 2) {
                values[p] = values[1 - side];
            }
        }
    }

    private boolean contains(double[] point) {
        return shape.contains(Arrays.copyOf(Space.step(Arrays.copyOf(point, 3), 1, layout.origin()), d));
    }

    /** At u = 1; not numbers where a table does not reach. */
    private double[] values(Points places, double[] normal) {
        double[] values = new double[places.count()];
        Arrays.fill(values, 1);
        if (!sampler.probe(places, marks.time(), values, normal)) {
            Arrays.fill(values, Double.NaN);
            return values;
        }
        return Arrays.copyOf(sampler.get(0), values.length);
    }

    /**
     * From the values at ±h, ±h/2, ±h/4 and so on, and last at 0. The width is h unless they are level far out, and
     * alike on both sides, as beside no jump or cusp.
     */
    private static Spike twoSided(double[] point, double h, double[] values) {
        double center = values[2 * RUNGS];
        double swing = Arrays.stream(values).map(value -> Math.abs(value - center)).max().orElseThrow();
        double far =
                Math.abs(values[0] - values[2]) + Math.abs(values[1] - values[3]) + Math.abs(values[0] - values[1]);
        return new Spike(point, far < 0.1 * swing ? h * width(values, 2 * RUNGS, 1, swing) : h, swing);
    }

    /** One that rises in a jump, or from a wall. The value next to the point must lie well beyond both far ones, as at no step. */
    private static Spike oneSided(double[] point, double h, double[] values, int side) {
        int innermost = 2 * RUNGS - 2 + side;
        double swing = Math.abs(values[innermost] - values[side]);
        double beyond = Math.max(
                values[innermost] - Math.max(values[0], values[1]), Math.min(values[0], values[1]) - values[innermost]);
        boolean level = beyond > swing / 2 && Math.abs(values[side] - values[side + 2]) < 0.1 * swing;
        return new Spike(point, level ? h * width(values, innermost, 2, swing) : h, swing);
    }

    /** In spacings: the least distance at which the values have made a third of their swing; 1 at a singularity. */
    private static double width(double[] values, int innermost, int stride, double swing) {
        if (!(swing > 1e-6 * Math.abs(values[innermost]))) {
            return 1;
        }
        int p = innermost - stride;
        while (Math.abs(values[p] - values[innermost]) < swing / 3) {
            p -= stride;
        }
        return p / 2 >= RUNGS - 3 ? 1 : Math.scalb(1.0, -(p / 2));
    }
}

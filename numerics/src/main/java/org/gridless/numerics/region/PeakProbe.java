package org.gridless.numerics.region;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Variables;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.geometry.Space;

/** Tells whether one formula has a spike at its marks that is narrower than a layout's spacing. Belongs to one thread. */
final class PeakProbe {
    /** A spike is sought down to 2^-RUNGS spacings. */
    private static final int RUNGS = 32;

    /** The samples lie at this share of h, h/2 and so on. A round spacing would put them on the neighbors in a row of spikes. */
    private static final double OFF_PERIOD = 0.9713;

    /** Along the tangent of a jump, rounding makes a spike of up to this many spacings. */
    private static final double CHORD = 1e-4;

    /** A wall is no sharper than this share of the domain's size. */
    private static final double BLUR = 1e-8;

    /** The usual size of a formula is taken from at most this many nodes. */
    private static final int SAMPLES = 1000;

    private final PeakCandidates marks;
    private final NodeLayout layout;
    private final Shape shape;
    private final Sampler sampler;
    private final int d;

    /** That of the boundary on which the formula acts; negative for the volume. */
    private final int label;

    /** Whether it is the reciprocal of a stiffness. */
    private final boolean resists;

    /** The tolerance times the formula's median size. */
    private final double negligible;

    PeakProbe(Expr formula, PeakCandidates marks, int label, boolean resists, double tolerance) {
        this.resists = resists;
        this.marks = marks;
        this.label = label;
        layout = marks.layout;
        d = layout.boundary().dimension();
        shape = Shape.of(layout.outline().domain());
        sampler = layout.sampler(formula);
        Points some = new Points(d);
        int count = layout.cloud().count();
        for (int node = 0; node < count; node += 1 + count / SAMPLES) {
            some.add(layout.cloud().points.point(node));
        }
        double[] sizes = Arrays.stream(values(some, new double[3]))
                .map(Math::abs)
                .sorted()
                .toArray();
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
    List<Peak> within(double[] point, List<Integer> axes) {
        return marks.within(point, axes).stream()
                .flatMap(mark -> near(mark).stream())
                .toList();
    }

    private Optional<Peak> near(double[] mark) {
        if (label < 0 && layout.boundary().encloses(mark)) {
            return at(mark, new double[3]);
        }
        List<Facet> facets = label < 0
                ? layout.boundary().near(mark, layout.spacing().applyAsDouble(mark))
                : layout.boundary().facets();
        return facets.stream()
                .filter(facet -> label < 0 || facet.label() == label)
                .min(Comparator.comparingDouble(facet -> Space.distance(facet.nearest(mark), mark)))
                .flatMap(facet ->
                        at(label < 0 && contains(mark) ? mark : facet.onBoundary(facet.nearest(mark)), facet.normal()));
    }

    /** Along the axis on which it is narrowest. */
    private Optional<Peak> at(double[] point, double[] normal) {
        double h = layout.spacing().applyAsDouble(point);
        List<Peak> spikes = new ArrayList<>();
        double jump = 0;
        for (int axis = 0; axis < d; axis++) {
            double[][] places = ladder(point, h, axis);
            double[] values = values(Points.ofRows(places), normal);
            spikes.add(twoSided(point, h, values));
            levelOutside(places, values);
            for (int rung = 0; Math.scalb(1.0, -rung) > 4 * CHORD; rung++) {
                jump = Math.max(jump, Math.abs(values[2 * rung] - values[2 * rung + 1]));
            }
            for (int side = 0; side < 2; side++) {
                Peak half = oneSided(point, h, values, side);
                if (half.width() > BLUR * layout.boundary().bounds().size() && half.mean(layout, 1) > negligible) {
                    spikes.add(half);
                }
                pole(point, h, values, side).ifPresent(spikes::add);
            }
        }
        double edge = jump;
        return spikes.stream()
                .filter(spike -> spike.width() <= h / 4)
                .filter(spike -> spike.width() > CHORD * h || spike.height() > 2 * edge)
                .min(Comparator.comparingDouble(Peak::width));
    }

    /** The places at about ±h, ±h/2, ±h/4 and so on, and last the point itself. */
    private double[][] ladder(double[] point, double h, int axis) {
        double[][] places = new double[2 * RUNGS + 1][];
        Arrays.setAll(places, p -> {
            double offset = p == 2 * RUNGS ? 0 : OFF_PERIOD * Math.scalb(p % 2 == 0 ? h : -h, -(p / 2));
            return Arrays.copyOf(Space.step(point, offset, Space.axis(axis, 1)), d);
        });
        return places;
    }

    /**
     * The core of a barely integrable singularity, which holds much within the finest cell. A held wall absorbs a load
     * there, and no flux need pass a resistance at a free one.
     */
    private Optional<Peak> pole(double[] point, double h, double[] values, int side) {
        int rung = Math.max(
                0,
                Math.getExponent(8
                        * h
                        / (NodeRefinement.FINEST * layout.boundary().bounds().size())));
        double value = Math.abs(values[2 * rung + side]);
        double order = Math.log(Math.abs(values[2 * rung + 2 + side]) / value) / Math.log(2);
        return Optional.of(new Peak(point, Math.scalb(h, -rung), value))
                .filter(core -> order > 0.3 * support()
                        && order < 0.995 * support()
                        && core.mean(layout, support()) > 3 * negligible
                        && layout.facetsAt(point).stream()
                                .allMatch(wall -> (layout.outline().held(wall.label()) != 0) == resists));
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
        Variables variables = layout.outline().variables();
        double[][] state = new double[variables.components() * variables.slots()][];
        Arrays.fill(state, values);
        if (!sampler.probe(places, marks.time, state, normal)) {
            Arrays.fill(values, Double.NaN);
            return values;
        }
        return Arrays.copyOf(sampler.get(0), values.length);
    }

    /** The width is h unless the values on the ladder are level far out, and alike on both sides, as beside no jump or cusp. */
    private static Peak twoSided(double[] point, double h, double[] values) {
        double center = values[2 * RUNGS];
        double swing = Arrays.stream(values)
                .map(value -> Math.abs(value - center))
                .max()
                .orElseThrow();
        double far =
                Math.abs(values[0] - values[2]) + Math.abs(values[1] - values[3]) + Math.abs(values[0] - values[1]);
        return new Peak(point, far < 0.1 * swing ? h * width(values, 2 * RUNGS, 1, swing) : h, swing);
    }

    /** One that rises in a jump, or from a wall. The value next to the point must lie well beyond both far ones, as at no step. */
    private static Peak oneSided(double[] point, double h, double[] values, int side) {
        int innermost = 2 * RUNGS - 2 + side;
        double swing = Math.abs(values[innermost] - values[side]);
        double beyond = Math.max(
                values[innermost] - Math.max(values[0], values[1]), Math.min(values[0], values[1]) - values[innermost]);
        boolean level = beyond > swing / 2 && Math.abs(values[side] - values[side + 2]) < 0.1 * swing;
        return new Peak(point, level ? h * width(values, innermost, 2, swing) : h, swing);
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

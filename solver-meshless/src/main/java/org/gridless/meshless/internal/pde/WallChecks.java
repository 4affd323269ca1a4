package org.gridless.meshless.internal.pde;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Points;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.clip.Space;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.report.FieldReport;

/** What the linear algebra cannot notice at the boundary: data that are missing, and values that were not met. */
record WallChecks(Model model, NodeLayout layout) {
    /** A flow along a curved wall crosses its facets at a smaller angle than this. */
    private static final double GRAZING = 0.1;

    /** A layer that is not resolved disturbs the solution over this many spacings. */
    private static final double LAYER = 4;

    /**
     * Checks the start of a problem without diffusion.
     *
     * @throws NotSolvedException if it flows in where no value is given
     */
    void requireInflowValues() {
        int d = model.dimension;
        Sampler operator = new Sampler(model.operator, layout.origin());
        for (Facet wall :
                model.advects && !model.diffusionUsesUnknown ? layout.boundary().facets() : List.<Facet>of()) {
            Points samples = Points.ofRows(Arrays.stream(wall.vertices())
                    .map(vertex -> Arrays.copyOf(Space.mean(new double[][] {vertex, wall.centroid()}), d))
                    .toArray(double[][]::new));
            operator.run(samples, model.problem.time().map(TimeSpan::from).orElse(0.0), null, null);
            boolean open = !model.anchors(wall.label()) && DiffusionCheck.bound(model, operator, samples.count()) == 0;
            for (int p = 0; p < samples.count() && open; p++) {
                if (enters(velocity(operator, 2 * d * d, p), wall)) {
                    throw new NotSolvedException(
                            "there is no unique solution: without diffusion, u flows in at " + operator.place(p, d)
                                    + ", where it has no value",
                            "Give a value wherever the velocity points inward.");
                }
            }
        }
    }

    /** The nodes outside the layers that a value can make, where nothing flows in. Such a layer affects no other place. */
    BitSet outsideLayers() {
        BitSet found = new BitSet();
        Sampler flow = new Sampler(model.flow, layout.origin());
        boolean flows = model.advects
                && flow.probe(
                        layout.cloud().points,
                        model.problem.time().map(TimeSpan::to).orElse(0.0),
                        null,
                        null);
        for (int node = 0; node < layout.cloud().count(); node++) {
            double[] point = layout.cloud().at(node);
            double[] velocity = flows ? velocity(flow, 0, node) : new double[3];
            found.set(
                    node,
                    layout.boundary().within(point, LAYER * layout.spacing().applyAsDouble(point)).stream()
                            .noneMatch(wall -> model.anchors(wall.label()) && !enters(velocity, wall)));
        }
        return found;
    }

    /** Whether there are walls within some distance of a point, and the flow enters at none of them. */
    boolean isOutlet(double[] point, double distance) {
        List<Facet> walls = layout.boundary().within(point, distance);
        Sampler flow = new Sampler(model.flow, layout.origin());
        return !walls.isEmpty()
                && flow.probe(
                        Points.ofRows(Arrays.copyOf(point, model.dimension)),
                        model.problem.time().map(TimeSpan::from).orElse(0.0),
                        null,
                        null)
                && walls.stream().noneMatch(wall -> enters(velocity(flow, 0, 0), wall));
    }

    private double[] velocity(Sampler sampler, int first, int point) {
        double[] velocity = new double[3];
        Arrays.setAll(velocity, a -> a < model.dimension ? sampler.get(first + a)[point] : 0);
        return velocity;
    }

    private static boolean enters(double[] velocity, Facet wall) {
        return Space.dot(velocity, wall.normal()) < -GRAZING * Space.length(velocity);
    }

    /** Warns if, near a point that is reported, the solution misses a boundary value by this share of its size. */
    void warnOfUnmetValues(PdeSolution solution, double share, Run run) {
        int d = model.dimension;
        Points reported = model.problem.watched().orElseGet(solution.nodes()::points);
        double time = model.problem.time().map(TimeSpan::to).orElse(0.0);
        List<Sampler> values = model.conditions.stream()
                .map(group -> new Sampler(group, layout.origin()))
                .toList();
        Points places = new Points(d);
        DoubleStream.Builder given = DoubleStream.builder();
        for (int p = 0; p < reported.count(); p++) {
            double[] point = Space.minus(Space.point(reported, p), layout.origin());
            layout.boundary().within(point, layout.spacing().applyAsDouble(point)).stream()
                    .filter(wall -> model.isValue(wall.label()))
                    .findFirst()
                    .ifPresent(wall -> {
                        // A little way in from the facet's edge, where a value may have no limit.
                        double[] foot = Space.step(
                                wall.nearest(point), 1e-6, Space.minus(wall.centroid(), wall.nearest(point)));
                        places.add(Arrays.copyOf(foot, d));
                        values.get(wall.label()).run(Points.ofRows(Arrays.copyOf(foot, d)), time, null, wall.normal());
                        given.add(values.get(wall.label()).get(0)[0]);
                    });
        }
        double[] misses = given.build().toArray();
        if (misses.length == 0) {
            return;
        }
        Points user = layout.toUser(places);
        Vectors.add(-1, FieldReport.sample(solution, user).re(0), misses);
        int worst = IntStream.range(0, misses.length)
                .boxed()
                .max(Comparator.comparingDouble(k -> Math.abs(misses[k])))
                .orElseThrow();
        Points some = Points.ofRows(IntStream.iterate(
                        0,
                        i -> i < solution.nodes().count(),
                        i -> i + 1 + solution.nodes().count() / 2000)
                .mapToObj(i -> IntStream.range(0, d)
                        .mapToDouble(a -> solution.nodes().coordinate(i, a))
                        .toArray())
                .toArray(double[][]::new));
        if (Math.abs(misses[worst])
                > share * Vectors.largest(FieldReport.sample(solution, some).re(0))) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the boundary value is not met at %s, by %.1e: a layer or a jump there is finer than the nodes, and values near it are rough",
                    PointFunction.show(user.point(worst)),
                    Math.abs(misses[worst])));
        }
    }
}

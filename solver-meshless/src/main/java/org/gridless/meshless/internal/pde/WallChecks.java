package org.gridless.meshless.internal.pde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.Coefficients;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.SolveCache;
import org.gridless.numerics.region.CacheKeys;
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
        Form form = model.form;
        model.fields()
                .filter(c -> !form.hasNonlinearDiffusion()
                        && form.sink.slopes.any(e -> e.equation() == c && e.isDiagonal() && e.trial() > 0))
                .forEach(this::requireInflowValues);
    }

    private void requireInflowValues(int component) {
        int d = model.dimension;
        Coefficients own = new Coefficients(model.form, component, layout.origin());
        for (Facet wall : layout.boundary().facets()) {
            Points samples = Points.ofRows(Arrays.stream(wall.vertices())
                    .map(vertex -> Arrays.copyOf(Space.mean(new double[][] {vertex, wall.centroid()}), d))
                    .toArray(double[][]::new));
            boolean open = !model.form.anchors(wall.label(), component)
                    && own.probe(samples, model.startTime(), null)
                    && IntStream.range(0, samples.count()).allMatch(p -> own.greatestDiffusion(p) == 0);
            for (int p = 0; p < samples.count() && open; p++) {
                if (enters(own.velocity(p), wall)) {
                    throw new NotSolvedException(
                            "there is no unique solution: without diffusion, " + name(component) + " flows in at "
                                    + PointFunction.show(layout.toUser(samples).point(p)) + ", where it has no value",
                            "Give a value wherever the velocity points inward.");
                }
            }
        }
    }

    private String name(int component) {
        return model.problem.fields().get(component / model.form.variables.parts());
    }

    /** The nodes outside the layers that a value of some components can make, where nothing flows in. Such a layer affects no other place. */
    IntPredicate outsideLayers(IntPredicate components) {
        int component = IntStream.range(0, model.form.components)
                .filter(components)
                .findFirst()
                .orElseThrow();
        Coefficients own = new Coefficients(model.form, component, layout.origin());
        boolean flows = own.probeVelocity(layout.cloud().points, model.endTime());
        return node -> {
            double[] point = layout.cloud().at(node);
            double[] velocity = flows ? own.velocity(node) : new double[3];
            return layout.boundary().within(point, LAYER * layout.spacing().applyAsDouble(point)).stream()
                    .noneMatch(wall -> model.form.anchors(wall.label(), component) && !enters(velocity, wall));
        };
    }

    /** Whether there are walls within some distance of a point, and the flow enters at none of them. */
    boolean isOutlet(Coefficients own, double[] point, double distance) {
        List<Facet> walls = layout.boundary().within(point, distance);
        return !walls.isEmpty()
                && own.probeVelocity(Points.ofRows(Arrays.copyOf(point, model.dimension)), model.startTime())
                && walls.stream().noneMatch(wall -> enters(own.velocity(0), wall));
    }

    private static boolean enters(double[] velocity, Facet wall) {
        return Space.dot(velocity, wall.normal()) < -GRAZING * Space.length(velocity);
    }

    /** Warns if, near a point that is reported, a field misses a boundary value by this share of its size. */
    void warnOfUnmetValues(Level level, double share, Run run) {
        for (int c = 0; c < model.form.components; c++) {
            int field = level.scales().ofComponent(c);
            if (!LevelComparison.isZero(level, field)) {
                // A wave passes through zero, and counts by its greatest size.
                double size = model.form.timeOrder() == 2
                        ? level.peaks()[field]
                        : level.checks().lastSizes()[field];
                unmetValue(level, c, share * size, run).ifPresent(run::warn);
            }
        }
    }

    /** A point on a wall that prescribes a value. */
    private record Foot(Facet wall, double[] point) {}

    /** Those beside the points that are reported. */
    private List<Foot> feet(Points reported, int component) {
        List<Foot> feet = new ArrayList<>();
        for (int p = 0; p < reported.count(); p++) {
            double[] point = Space.minus(Space.point(reported, p), layout.origin());
            layout.boundary().within(point, layout.spacing().applyAsDouble(point)).stream()
                    .filter(wall -> model.form.holds(wall.label(), component))
                    .findFirst()
                    .ifPresent(wall -> {
                        // A little way in from the facet's edge, where a value may have no limit.
                        double[] foot = Space.step(
                                wall.nearest(point), 1e-6, Space.minus(wall.centroid(), wall.nearest(point)));
                        feet.add(new Foot(wall, Arrays.copyOf(foot, model.dimension)));
                    });
        }
        return feet;
    }

    private Optional<String> unmetValue(Level level, int component, double allowed, Run run) {
        Points reported = model.problem.watched().orElseGet(level.nodes()::points);
        Function<Sampler.Group, Sampler> samplers = Sampler.cache(layout.origin());
        Points places = new Points(model.dimension);
        DoubleStream.Builder given = DoubleStream.builder();
        for (Foot foot : SolveCache.of(run)
                .next(() -> List.of("feet", component, CacheKeys.points(reported)), () -> feet(reported, component))) {
            places.add(foot.point);
            given.add(samplers.apply(model.form.conditions.get(foot.wall.label()).values)
                    .run(Points.ofRows(foot.point), model.endTime(), null, foot.wall.normal())
                    .get(component)[0]);
        }
        double[] misses = given.build().toArray();
        Points user = layout.toUser(places);
        Vectors.add(-1, FieldReport.sample(level.last().field(), user).re(component), misses);
        return IntStream.range(0, misses.length)
                .filter(k -> Math.abs(misses[k]) > allowed)
                .boxed()
                .max(Comparator.comparingDouble(k -> Math.abs(misses[k])))
                .map(worst -> String.format(
                        Locale.ROOT,
                        "the boundary value%s is not met at %s, by %.1e: a layer or a jump there is finer than the nodes, and values near it are rough",
                        model.problem.fields().size() == 1 ? "" : " of " + name(component),
                        PointFunction.show(user.point(worst)),
                        Math.abs(misses[worst])));
    }
}

package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Points;
import org.gridless.numerics.cut.Curvature;
import org.gridless.numerics.cut.Polygon;
import org.gridless.numerics.cut.SurfaceRule;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;

/**
 * What flat facets do to a solution where they stand for a round face. Their edges leave a ripple in the gradient beside
 * them, which is taken out by moving the wall's condition onto the round face, to first order (Bramble, Dupont and
 * Thomée, 1972). They also make the part a little thinner or thicker, and that counts as an error.
 */
final class FacetEffect {
    /** A cell that spans more facets than this many times its degree does not see their ripple. */
    private static final double UNSEEN = 20;

    /** The mean layer of a cell is taken at the centers of up to so many facets. */
    private static final int SAMPLED = 60;

    private FacetEffect() {}

    /**
     * A rule on some walls with one label, and for each point its place and normal on the round face.
     *
     * @param flat the points with the facets' normals, where the given inflow is taken
     */
    record Ripple(int label, SurfaceRule rule, Points flat, Points round) {}

    /** Those of a cell's walls without a given value whose ripple it sees. */
    static List<Ripple> ripples(LocalSpace space) {
        Map<Integer, List<Polygon>> byLabel = new TreeMap<>();
        boolean seen = false;
        for (Polygon wall : space.cell.walls) {
            if (wall.curvature() != null && space.form.boundary.held(wall.label()) == 0) {
                byLabel.computeIfAbsent(wall.label(), label -> new ArrayList<>()).add(wall);
                for (Curvature.Crease crease : wall.creases()) {
                    seen |= UNSEEN * space.powers.degree * space.share(crease.across()) * crease.width() > 1;
                }
            }
        }
        return !seen
                ? List.of()
                : byLabel.entrySet().stream()
                        .map(walls -> ripple(walls.getKey(), SurfaceRule.of(walls.getValue(), space.powers.degree + 3, space::share)))
                        .toList();
    }

    private static Ripple ripple(int label, SurfaceRule rule) {
        int d = rule.points().dimension();
        Points round = rule.points().copy();
        for (int p = 0; p < rule.count(); p++) {
            Polygon wall = rule.owners()[p];
            Curvature own = Objects.requireNonNull(wall.curvature());
            double[] point = Space.point(round, p);
            double bulge = own.bulge().applyAsDouble(point);
            double[] normal = wall.normal().clone();
            double[] edge = Space.minus(wall.vertices()[1], wall.vertices()[0]);
            double[] first = d == 2 ? Space.unit(edge) : Space.across(normal);
            double step = 1e-4 * (d == 2 ? wall.area() : Math.sqrt(wall.area()));
            for (double[] tangent : List.of(first, Space.cross(wall.normal(), first)).subList(0, step > 0 ? d - 1 : 0)) {
                double slope = (own.bulge().applyAsDouble(Space.step(point, step, tangent)) - bulge) / step;
                Vectors.add(Math.abs(slope) < 1 ? -slope : 0, tangent, normal);
            }
            for (int a = 0; a < d; a++) {
                round.axis(a)[p] += (bulge - own.meanBulge()) * wall.normal()[a];
                round.normal(a)[p] = normal[a];
            }
        }
        return new Ripple(label, rule, rule.onTrueBoundary(), round);
    }

    /** By how much more a solution misses its conditions on the round faces than on the facets; empty if there are none. */
    static Optional<double[]> residual(CellSet cells, double[] u, Run run) {
        double[] residual = new double[u.length];
        Parallel.loop(run, "assembling", cells.count(), () -> Sampler.cache(cells.solid.origin), (samplers, cell) -> {
            LocalSpace space = cells.spaces.get(cell);
            for (Ripple ripple : space.ripples()) {
                double[] coefficients = cells.expand(u, cell);
                double[][] before = missed(space, coefficients, ripple, ripple.rule.points(), samplers);
                double[][] after = missed(space, coefficients, ripple, ripple.round, samplers);
                double[][] local = space.local(ripple.rule.points());
                double[] own = space.zeros();
                for (int c = 0; c < space.components; c++) {
                    double[] change = after[c];
                    Vectors.add(-1, before[c], change);
                    // A formula need not have a value off the facets.
                    Arrays.setAll(change, p -> Double.isFinite(change[p]) ? change[p] * ripple.rule.weights()[p] : 0);
                    space.test(c, 0, local, change, own);
                }
                space.basis.test(own, residual, cells.offsets[cell]);
            }
        });
        return Optional.of(residual).filter(found -> Vectors.largest(found) > 0);
    }

    /** By component: the flux along the normals of some points, less the given inflow. */
    private static double[][] missed(
            LocalSpace space, double[] coefficients, Ripple ripple, Points points, Function<Sampler.Group, Sampler> samplers) {
        int d = points.dimension();
        double[][] state = space.state(coefficients, space.local(points));
        double[][] missed = new double[space.components][points.count()];
        Points places = ripple.flat.copy();
        IntStream.range(0, d).forEach(a -> System.arraycopy(points.normal(a), 0, places.normal(a), 0, points.count()));
        Sampler flux = samplers.apply(space.form.flux.values).run(ripple.rule.points(), 0, state, null);
        for (int k = 0; k < space.components * d; k++) {
            double[] own = flux.get(k);
            double[] normal = points.normal(k % d);
            for (int p = 0; p < points.count(); p++) {
                missed[k / d][p] += own[p] * normal[p];
            }
        }
        Sampler given = samplers.apply(space.form.conditions.get(ripple.label).values);
        boolean known = given.probeOnBoundary(places, space.state(coefficients, space.local(ripple.rule.points())));
        for (int c = 0; c < space.components; c++) {
            Vectors.add(known ? -1 : Double.NaN, given.get(c), missed[c], 0, points.count());
        }
        return missed;
    }

    /** Some points of a cell's facets, each with the volume of the layer up to the round face for which it stands. */
    static Rule meanLayer(LocalSpace space) {
        int d = space.form.dimension;
        double total = space.cell.walls.stream().mapToDouble(wall -> Math.abs(wall.bulge()) * wall.area()).sum();
        Points points = new Points(d);
        DoubleStream.Builder volumes = DoubleStream.builder();
        double seen = 0.5;
        for (Polygon wall : total > 0 ? space.cell.walls : List.<Polygon>of()) {
            double before = Math.floor(seen);
            seen += SAMPLED * Math.abs(wall.bulge()) * wall.area() / total;
            if (Math.floor(seen) > before) {
                points.add(Arrays.copyOf(wall.center(), d));
                volumes.add(Math.signum(wall.bulge()) * (Math.floor(seen) - before) * total / SAMPLED);
            }
        }
        Rule rule = new Rule(d);
        rule.resize(points.count());
        IntStream.range(0, d).forEach(a -> System.arraycopy(points.axis(a), 0, rule.points().axis(a), 0, points.count()));
        System.arraycopy(volumes.build().toArray(), 0, rule.weights(), 0, points.count());
        return rule;
    }

    /** The energy of a solution in that layer, over its energy in the body: that of its flux, or of a mass. */
    static double share(CellSet cells, double[] u, Function<Form, Form.Terms> part) {
        if (cells.spaces.stream().allMatch(space -> space.meanLayer().points().count() == 0)) {
            return 0;
        }
        Function<Sampler.Group, Sampler> samplers = Sampler.cache(cells.solid.origin);
        double layer = 0;
        double body = 0;
        for (int cell = 0; cell < cells.count(); cell++) {
            LocalSpace space = cells.spaces.get(cell);
            double[] own = cells.expand(u, cell);
            Form.Terms terms = part.apply(space.form);
            double[] inLayer = energies(space, own, terms, space.meanLayer().points(), samplers);
            layer += Vectors.dot(inLayer, space.meanLayer().weights(), 0, inLayer.length);
            body += space.cell.frame.volume()
                    * Arrays.stream(energies(space, own, terms, cells.pointsOf(cell), samplers)).average().orElse(0);
        }
        return body > 0 ? layer / body : 0;
    }

    private static double[] energies(
            LocalSpace space, double[] own, Form.Terms terms, Points points, Function<Sampler.Group, Sampler> samplers) {
        double[] energies = new double[points.count()];
        double[][] state = space.state(own, space.local(points));
        Sampler values = samplers.apply(terms.values).run(points, 0, state, null);
        int slots = terms.formulas.size() / space.components;
        for (int k = 0; k < terms.formulas.size() * energies.length; k++) {
            int formula = k / energies.length;
            int slot = formula / slots * (space.form.dimension + 1) + (slots > 1 ? 1 + formula % slots : 0);
            energies[k % energies.length] += values.get(formula)[k % energies.length] * state[slot][k % energies.length];
        }
        return energies;
    }
}

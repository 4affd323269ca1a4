package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Points;
import org.gridless.numerics.cut.Curvature;
import org.gridless.numerics.cut.LineRules;
import org.gridless.numerics.cut.Polygon;
import org.gridless.numerics.cut.SurfaceRule;
import org.gridless.numerics.form.BoundaryFlows;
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

    /** The ripple is taken out within so many facets of a point. A shorter reach shows how much that choice matters. */
    static final double REACH = 6;

    static final double SHORTER_REACH = 4;

    /** Within this share of that reach it is taken out in full. */
    private static final double FULL = 0.3;

    /** What the correction leaves of the ripple, over the angle between two facets. */
    private static final double SECOND_ORDER = 0.4;

    /** The mean layer of a cell is taken at the centers of up to so many facets. */
    private static final int SAMPLED = 60;

    /** The facets of an exact sphere add this many times more to its area than to the error of its stiffness. */
    private static final double MORE_AREA = 4;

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
                byLabel.computeIfAbsent(wall.label(), label -> new ArrayList<>())
                        .add(wall);
                for (Curvature.Crease crease : wall.creases()) {
                    seen |= UNSEEN * space.powers.degree * space.share(crease.across()) * crease.width() > 1;
                }
            }
        }
        return !seen
                ? List.of()
                : byLabel.entrySet().stream()
                        .map(walls -> ripple(
                                walls.getKey(),
                                SurfaceRule.of(
                                        walls.getValue(),
                                        space.powers.degree + 2,
                                        edge -> space.share(edge) / 4,
                                        LineRules.GAUSS)))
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
            double[] normal = SlidingTerms.tiltedNormal(wall, point);
            for (int a = 0; a < d; a++) {
                round.axis(a)[p] += (bulge - own.meanBulge()) * wall.normal()[a];
                round.normal(a)[p] = normal[a];
            }
        }
        return new Ripple(label, rule, rule.onTrueBoundary(), round);
    }

    /**
     * A load on the walls near some points: by how much more a solution misses its conditions on the round faces than on
     * the facets.
     *
     * @param doubt the share of its effect that may be wrong: of second order, or from uneven facets
     * @param unevenness the share of a gradient at the points that may be wrong for those reasons
     */
    record Load(double[] residual, double doubt, double unevenness) {}

    /** That load; empty if no point is near a round face. Each point's part of it is in equilibrium by itself. */
    static Optional<Load> load(CellSet cells, double[] u, List<double[]> watched, double facets, Run run) {
        int[] owners = new int[cells.count()];
        Arrays.fill(owners, -1);
        double[] reaches = new double[watched.size()];
        double doubt = 0;
        double unevenness = 0;
        for (int p = 0; p < watched.size(); p++) {
            double[] point = watched.get(p);
            List<Curvature> round = facetsNear(cells, point);
            List<Curvature.Crease> near =
                    round.stream().flatMap(facet -> facet.creases().stream()).toList();
            double reach = facets
                    * near.stream().mapToDouble(Curvature.Crease::width).max().orElse(-1);
            reaches[p] = reach;
            double turn = near.stream()
                    .mapToDouble(crease -> Math.abs(crease.turn()))
                    .max()
                    .orElse(0);
            double own = SECOND_ORDER * turn
                    + round.stream().mapToDouble(Curvature::doubt).average().orElse(0);
            doubt = Math.max(doubt, own);
            // The first harmonic of the ripple has the relative size 2 turn / π.
            unevenness = Math.max(unevenness, own * 2 * turn / Math.PI);
            List<Integer> patch = IntStream.range(0, owners.length)
                    .filter(cell -> cells.spaces.get(cell).cell.frame.distance(point) <= reach)
                    .boxed()
                    .toList();
            // Patches that overlap become one.
            Set<Integer> joined = patch.stream()
                    .map(cell -> owners[cell])
                    .filter(owner -> owner >= 0)
                    .collect(Collectors.toSet());
            int number = p;
            Arrays.setAll(owners, cell -> joined.contains(owners[cell]) ? number : owners[cell]);
            patch.forEach(cell -> owners[cell] = number);
        }
        ToDoubleFunction<double[]> window = point -> IntStream.range(0, reaches.length)
                .filter(p -> reaches[p] > 0)
                .mapToDouble(p -> fading(Space.distance(point, watched.get(p)) / reaches[p]))
                .max()
                .orElse(0);
        double[][] loads = new double[owners.length][];
        Parallel.loop(run, "assembling", owners.length, () -> Sampler.cache(cells.solid.origin), (samplers, cell) -> {
            loads[cell] = owners[cell] < 0
                    ? new double[0]
                    : load(cells.spaces.get(cell), cells.expand(u, cell), window, samplers);
        });
        double[] residual = new double[u.length];
        for (int owner :
                Arrays.stream(owners).filter(any -> any >= 0).distinct().toArray()) {
            List<Integer> patch = IntStream.range(0, owners.length)
                    .filter(cell -> owners[cell] == owner)
                    .boxed()
                    .toList();
            Equilibrium.restore(
                    patch.stream().map(cells.spaces::get).toList(),
                    patch.stream().map(cell -> loads[cell]).toList());
            patch.forEach(cell -> cells.spaces.get(cell).basis.test(loads[cell], residual, cells.offsets[cell]));
        }
        return Vectors.largest(residual) > 0 ? Optional.of(new Load(residual, doubt, unevenness)) : Optional.empty();
    }

    /** The facets that lie within two of their widths from a point. */
    private static List<Curvature> facetsNear(CellSet cells, double[] point) {
        List<Curvature> near = new ArrayList<>();
        for (Polygon wall : cells.spaces.get(cells.locate(point)).cell.walls) {
            double width = wall.creases().stream()
                    .mapToDouble(Curvature.Crease::width)
                    .max()
                    .orElse(0);
            if (width > 0 && Space.distance(wall.facet().nearest(point), point) <= 2 * width) {
                near.add(Objects.requireNonNull(wall.curvature()));
            }
        }
        return near;
    }

    /** From 1 to 0 over a share of the reach. A load that ended at once would leave a moment, which bends a thin wall. */
    private static double fading(double share) {
        return Math.pow(Math.cos(Math.PI / 2 * Math.max(0, Math.min(1, (share - FULL) / (1 - FULL)))), 2);
    }

    private static double[] load(
            LocalSpace space,
            double[] coefficients,
            ToDoubleFunction<double[]> window,
            Function<Sampler.Group, Sampler> samplers) {
        double[] load = space.zeros();
        for (Ripple ripple : space.ripples()) {
            double[][] local = space.local(ripple.rule.points());
            double[] weights = new double[ripple.rule.count()];
            Arrays.setAll(
                    weights,
                    p -> ripple.rule.weights()[p] * window.applyAsDouble(Space.point(ripple.rule.points(), p)));
            double[][] flat = space.state(coefficients, local);
            double[][] before = missed(space, ripple, ripple.rule.points(), flat, flat, samplers);
            double[][] after = missed(
                    space, ripple, ripple.round, space.state(coefficients, space.local(ripple.round)), flat, samplers);
            for (int c = 0; c < space.components; c++) {
                double[] change = after[c];
                Vectors.add(-1, before[c], change);
                // A formula need not have a value off the facets.
                Arrays.setAll(change, p -> Double.isFinite(change[p]) ? change[p] * weights[p] : 0);
                space.test(c, 0, local, change, load);
            }
        }
        return load;
    }

    /** By component: the flux along the normals of some points, less the given inflow. */
    private static double[][] missed(
            LocalSpace space,
            Ripple ripple,
            Points points,
            double[][] state,
            double[][] flat,
            Function<Sampler.Group, Sampler> samplers) {
        int d = points.dimension();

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
        boolean known = given.probeOnBoundary(places, flat);
        for (int c = 0; c < space.components; c++) {
            Vectors.add(known ? -1 : Double.NaN, given.get(c), missed[c], 0, points.count());
        }
        return missed;
    }

    /** Some points of a cell's facets, each with the volume of the layer up to the round face for which it stands. */
    static Rule meanLayer(LocalSpace space) {
        int d = space.form.dimension;
        double total = space.cell.walls.stream()
                .mapToDouble(wall -> Math.abs(wall.bulge()) * wall.area())
                .sum();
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
        IntStream.range(0, d)
                .forEach(a -> System.arraycopy(points.axis(a), 0, rule.points().axis(a), 0, points.count()));
        System.arraycopy(volumes.build().toArray(), 0, rule.weights(), 0, points.count());
        return rule;
    }

    /** What a share of the stiffness changes: how far a field varies, or a displacement from its supports. */
    static double[] ofStiffness(HpEquations equations, double share, double[] u) {
        double[] varying = Vectors.times(share, u);
        for (int c = 0; c < scalarFields(equations.form()); c++) {
            double[] integral = equations.integral(c);
            double[] constant = equations.constant(c);
            Vectors.add(-Vectors.dot(integral, varying) / Vectors.dot(integral, constant), constant, varying);
        }
        return varying;
    }

    /** What a share of the walls' area changes: the level of a field that convection or radiation sets. */
    static Optional<double[]> ofWallArea(HpEquations equations, double share, double[] u) {
        Form form = equations.form();
        double excess = share + MORE_AREA * equations.cells().solid.facetError;
        double[] levels = new double[u.length];
        for (int c = 0; c < scalarFields(form); c++) {
            int field = c;
            int[] exchanging = IntStream.range(0, form.conditions.size())
                    .filter(label -> !form.holds(label, field)
                            && form.conditions.get(label).slopes.any(e -> e.trial() == 0))
                    .toArray();
            if (exchanging.length > 0) {
                BoundaryFlows flows = equations.flows(0, u);
                double[] constant = equations.constant(c);
                double conductance =
                        Math.abs(Vectors.dot(constant, equations.blocks(0, u).times(constant)));
                double passing = Arrays.stream(exchanging)
                        .mapToDouble(label -> flows.gross(label, field))
                        .sum();
                Vectors.add(conductance > 0 ? excess * passing / conductance : 0, constant, levels);
            }
        }
        return Vectors.largest(levels) > 0 ? Optional.of(levels) : Optional.empty();
    }

    /** The number of a form's components if each is a field of its own, and else 0. */
    private static int scalarFields(Form form) {
        return form.scaleOf(form.components - 1) == form.components - 1 ? form.components : 0;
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
                    * Arrays.stream(energies(space, own, terms, cells.pointsOf(cell), samplers))
                            .average()
                            .orElse(0);
        }
        return body > 0 ? layer / body : 0;
    }

    private static double[] energies(
            LocalSpace space,
            double[] own,
            Form.Terms terms,
            Points points,
            Function<Sampler.Group, Sampler> samplers) {
        double[] energies = new double[points.count()];
        double[][] state = space.state(own, space.local(points));
        Sampler values = samplers.apply(terms.values).run(points, 0, state, null);
        int slots = terms.formulas.size() / space.components;
        for (int k = 0; k < terms.formulas.size() * energies.length; k++) {
            int formula = k / energies.length;
            int slot = formula / slots * (space.form.dimension + 1) + (slots > 1 ? 1 + formula % slots : 0);
            double value = values.get(formula)[k % energies.length];
            // A flux with a part of its own, as of a thermal strain, may do no work at all on the gradient.
            energies[k % energies.length] += value
                    * (slots > 1 && terms.isFixed() && (!terms.homogeneous || space.form.boundary.revolved())
                            ? value / space.modulus
                            : state[slot][k % energies.length]);
        }
        return energies;
    }
}

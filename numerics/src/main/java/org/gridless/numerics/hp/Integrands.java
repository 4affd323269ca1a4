package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.field.Points;
import org.gridless.numerics.cut.Face;
import org.gridless.numerics.cut.Polygon;
import org.gridless.numerics.cut.SurfaceRule;
import org.gridless.numerics.form.BoundaryEntries;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Slopes;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Lazy;
import org.jspecify.annotations.Nullable;

/** Integrates the terms of a form on one cell, wall or face after another, at one time. Belongs to one thread. */
final class Integrands {
    private final Function<Sampler.Group, Sampler> near;
    private final Function<Sampler.Group, Sampler> far;
    private final double time;

    /** Whether the derivatives are those of the {@link GeometricStiffness}. */
    private boolean prestressed;

    /** The walls of a cell that have one label, with their rule. */
    record Wall(int label, SurfaceRule rule, Points onBoundary, boolean flat) {
        /** Those of a cell's walls that add to the equations. */
        static List<Wall> of(LocalSpace space) {
            return space.cell.walls.stream()
                    .mapToInt(Polygon::label)
                    .distinct()
                    .sorted()
                    .filter(space.form::acts)
                    .mapToObj(label -> of(space, label))
                    .toList();
        }

        /** Those with a label, of which there must be some. */
        static Wall of(LocalSpace space, int label) {
            List<Polygon> polygons = space.cell.walls.stream()
                    .filter(polygon -> polygon.label() == label)
                    .toList();
            SurfaceRule rule = SurfaceRule.of(polygons, space.dataDegree(), space::share, space.lines);
            return new Wall(
                    label,
                    rule,
                    space.form.boundary.slides(label) ? SlidingTerms.withRoundNormals(rule) : rule.onTrueBoundary(),
                    Face.areParallel(polygons));
        }
    }

    /**
     * A face's share of the Jacobian.
     *
     * @param own by side, its terms in that side's own block
     * @param across by the side of the tests, the block with the other side; of symmetric equations, the first only
     */
    record FaceBlocks(List<List<Terms.Integral>> own, List<double[]> across) {}

    Integrands(double[] origin, double time) {
        near = Sampler.cache(origin);
        far = Sampler.cache(origin);
        this.time = time;
    }

    /** From now on gives the derivatives of the {@link GeometricStiffness} of a state, in place of the form's. */
    Integrands prestressed() {
        prestressed = true;
        return this;
    }

    /** Some formulas of a form at the points in a cell. */
    private Sampler inside(LocalSpace space, Points points, Sampler.Group group, double @Nullable [] coefficients) {
        double[][] state =
                coefficients == null || !group.usesState() ? null : space.state(coefficients, space.local(points));
        return near.apply(group).run(points, time, state, null);
    }

    /** The derivatives of some terms on a cell's volume. */
    List<Terms.Integral> volume(LocalSpace space, List<Form.Terms> parts, double @Nullable [] coefficients) {
        Terms terms = new Terms(space.form.dimension, space.components);
        for (Form.Terms part : parts) {
            Lazy<Sampler> slopes = new Lazy<>(() ->
                    inside(space, space.inside().points, prestressed ? part.values : part.slopeValues, coefficients));
            for (Slopes.Entry e : prestressed ? GeometricStiffness.entries(space.form) : part.slopes.entries()) {
                terms.add(e.equation(), e.test(), e.unknown(), e.trial(), Weight.of(e, slopes));
            }
        }
        return terms.integrals(
                space,
                weight -> weight.functions().isEmpty()
                        ? space.moments
                        : space.inside().moments(weight, 2 * space.powers.degree));
    }

    /** Adds the integrals of some formulas, one for each component and tested slot, to a functional on the monomials. */
    void addVolume(LocalSpace space, Form.Terms part, int firstSlot, double @Nullable [] coefficients, double[] out) {
        int slots = part.formulas.size() / space.components;
        if (coefficients == null && part.homogeneous) {
            return;
        }
        Supplier<VolumeSamples> samples = coefficients == null ? space::forLoads : space::inside;
        Lazy<Sampler> values = new Lazy<>(() -> inside(space, samples.get().points, part.values, coefficients));
        for (int k = 0; k < part.formulas.size(); k++) {
            Expr formula = part.formulas.get(k);
            if (formula.isConstant()) {
                space.test(k / slots, firstSlot + k % slots, formula.value().re(), space.moments, out);
            } else if (!(Vectors.largest(
                            values.get().get(k), 0, samples.get().points.count())
                    == 0)) {
                int slot = firstSlot + k % slots;
                space.test(
                        k / slots,
                        slot,
                        1,
                        samples.get()
                                .moments(
                                        new Weight(1, List.of(values.get().get(k))),
                                        space.powers.degree - Math.min(1, slot)),
                        out);
            }
        }
    }

    private Side side(LocalSpace space, Wall wall, double @Nullable [] coefficients) {
        return side(space, wall.rule, coefficients, near);
    }

    private Side side(
            LocalSpace space,
            SurfaceRule rule,
            double @Nullable [] coefficients,
            Function<Sampler.Group, Sampler> samplers) {
        Side side = new Side(space, rule, coefficients, time, samplers);
        if (prestressed) {
            side.prestress();
        }
        return side;
    }

    private SlidingTerms sliding(Side side, Wall wall) {
        Sampler given = near.apply(side.space.form.normalValue(wall.label)).runOnBoundary(wall.onBoundary, time, null);
        return new SlidingTerms(wall.rule, side, wall.onBoundary, given.get(0));
    }

    /** The value or the inflow of each component. */
    private double[][] given(Side side, Wall wall) {
        Sampler data = near.apply(side.space.form.conditions.get(wall.label).values)
                .runOnBoundary(wall.onBoundary, time, side.state);
        double[][] given = new double[side.space.components][];
        Arrays.setAll(given, c -> Arrays.copyOf(data.get(c), wall.rule.count()));
        return given;
    }

    /** Whether some equation has its own flux on a wall, and not a given one. */
    private static boolean takesOwnFlux(LocalSpace space, Wall wall) {
        return space.form.boundary.held(wall.label) != 0 || space.form.isConstrained();
    }

    /** The derivatives of a wall's terms. */
    List<Terms.Integral> wall(LocalSpace space, Wall wall, double @Nullable [] coefficients) {
        Form.Terms condition = space.form.conditions.get(wall.label);
        int held = space.form.boundary.held(wall.label);
        if (!takesOwnFlux(space, wall) && condition.slopes.entries().isEmpty()) {
            return List.of();
        }
        Side side = side(space, wall, coefficients);
        Terms terms = new Terms(space.form.dimension, space.components);
        Lazy<Sampler> slopes =
                new Lazy<>(() -> near.apply(condition.slopeValues).runOnBoundary(wall.onBoundary, time, side.state));
        for (Slopes.Entry e : prestressed ? List.<Slopes.Entry>of() : condition.slopes.entries()) {
            terms.add(
                    e.equation(),
                    0,
                    e.unknown(),
                    e.trial(),
                    Weight.of(e, slopes).times(-1));
        }
        if (held == BoundaryEntries.SLIDING) {
            sliding(side, wall).addJacobian(terms);
        } else if (takesOwnFlux(space, wall)) {
            SurfaceTerms.onWall(wall.rule, side, held, given(side, wall), wall.flat)
                    .addJacobian(0, 0, terms);
        }
        return integrals(terms, side, wall.rule);
    }

    private static List<Terms.Integral> integrals(Terms terms, Side side, SurfaceRule rule) {
        Powers powers = side.space.powers;
        return terms.integrals(
                side.space, weight -> powers.moments(side.local, weight.on(rule.weights()), 2 * powers.degree));
    }

    /**
     * Adds a wall's share of the residual to two functionals on the monomials: that of the given inflows, and that of the
     * given values. Returns half the given values times the flux; at the state zero, that is the penalty's energy.
     */
    double addWall(
            LocalSpace space, Wall wall, double @Nullable [] coefficients, double[] ofInflows, double[] ofValues) {
        Side side = side(space, wall, coefficients);
        double[][] given = given(side, wall);
        int held = space.form.boundary.held(wall.label);
        double energy = 0;
        if (held == BoundaryEntries.SLIDING) {
            energy = sliding(side, wall).addResidual(ofValues);
        } else if (takesOwnFlux(space, wall)) {
            SurfaceTerms terms = SurfaceTerms.onWall(wall.rule, side, held, given, wall.flat);
            double[][] fluxes = terms.fluxes();
            terms.addResidual(0, fluxes, ofValues);
            energy = IntStream.range(0, given.length)
                    .mapToDouble(c -> Vectors.dot(given[c], fluxes[c]) / 2)
                    .sum();
        }
        for (int c = 0; c < space.components; c++) {
            if (!space.form.holds(wall.label, c)) {
                space.test(c, 0, side.local, new Weight(-1, List.of(given[c])).on(wall.rule.weights()), ofInflows);
            }
        }
        return energy;
    }

    /** What flows in through a wall as the equations have it, by component and point, times the rule's weights. */
    double[][] inflows(LocalSpace space, Wall wall, double[] coefficients) {
        int held = space.form.boundary.held(wall.label);
        boolean given = !takesOwnFlux(space, wall)
                && !space.form.conditions.get(wall.label).values.usesState();
        Side side = side(space, wall, given ? null : coefficients);
        double[][] data = given(side, wall);
        if (held == BoundaryEntries.SLIDING) {
            double[][] sums = sliding(side, wall).fluxes();
            IntStream.range(0, sums.length)
                    .forEach(c -> Vectors.add(1, Vectors.times(data[c], wall.rule.weights()), sums[c]));
            return sums;
        }
        double[][] fluxes = !takesOwnFlux(space, wall)
                ? data
                : SurfaceTerms.onWall(wall.rule, side, held, data, wall.flat).fluxes();
        Arrays.setAll(
                fluxes,
                c -> space.form.holds(wall.label, c) || space.form.isMultiplier(c)
                        ? fluxes[c]
                        : Vectors.times(data[c], wall.rule.weights()));
        return fluxes;
    }

    /** Takes from those {@link #inflows} what constant levels of some components, in which the flux is linear, add to them. */
    void subtractLevels(LocalSpace space, Wall wall, double[] levels, double[][] inflows) {
        Side side = side(space, wall, null);
        for (Slopes.Entry e : side.entries()) {
            if (e.trial() == 0 && levels[e.unknown()] != 0) {
                Weight normal = new Weight(
                        -levels[e.unknown()], List.of(wall.rule.points().normal(e.test() - 1)));
                Vectors.add(1, side.slope(e).times(normal).on(wall.rule.weights()), inflows[e.equation()]);
            }
        }
    }

    /** The means over a cell of some formulas, one for each component, times each monomial. */
    double[] means(LocalSpace space, Sampler.Group formulas) {
        Sampler values = inside(space, space.inside().points, formulas, null);
        double[] out = space.zeros();
        for (int c = 0; c < space.components; c++) {
            space.test(
                    c,
                    0,
                    1 / space.moments[0],
                    space.inside().moments(new Weight(1, List.of(values.get(c))), space.powers.degree),
                    out);
        }
        return out;
    }

    static SurfaceRule rule(Face face, LocalSpace first, LocalSpace second) {
        boolean uniform = first.form.flux.slopes.formulas().isEmpty()
                && second.form.flux.slopes.formulas().isEmpty();
        return SurfaceRule.of(
                face.polygons,
                uniform
                        ? 2 * Math.max(first.powers.degree, second.powers.degree)
                        : Math.max(first.dataDegree(), second.dataDegree()),
                edge -> Math.max(first.share(edge), second.share(edge)),
                first.lines);
    }

    /** The derivatives of a face's terms. */
    FaceBlocks face(
            Face face,
            LocalSpace first,
            LocalSpace second,
            double @Nullable [] ofFirst,
            double @Nullable [] ofSecond,
            boolean symmetric) {
        SurfaceRule rule = rule(face, first, second);
        List<Side> sides = List.of(side(first, rule, ofFirst, near), side(second, rule, ofSecond, far));
        SurfaceTerms both = SurfaceTerms.onFace(rule, sides.get(0), sides.get(1), face.flat);
        FaceBlocks blocks = new FaceBlocks(new ArrayList<>(), new ArrayList<>());
        for (int k = 0; k < (symmetric ? 3 : 4); k++) {
            int tests = k % 2;
            int trials = k < 2 ? tests : 1 - tests;
            Terms terms = new Terms(first.form.dimension, first.components);
            both.addJacobian(tests, trials, terms);
            if (k < 2) {
                blocks.own.add(integrals(terms, sides.get(tests), rule));
            } else {
                blocks.across.add(
                        terms.block(sides.get(tests).space, sides.get(trials).space, rule.points(), rule.weights()));
            }
        }
        return blocks;
    }

    /** A face's share of the residual, on the monomials of each side. */
    double[][] faceResidual(
            Face face, LocalSpace first, LocalSpace second, double @Nullable [] ofFirst, double @Nullable [] ofSecond) {
        SurfaceRule rule = rule(face, first, second);
        SurfaceTerms both = SurfaceTerms.onFace(
                rule,
                new Side(first, rule, ofFirst, time, near),
                new Side(second, rule, ofSecond, time, far),
                face.flat);
        double[][] fluxes = both.fluxes();
        double[][] out = {first.zeros(), second.zeros()};
        both.addResidual(0, fluxes, out[0]);
        both.addResidual(1, fluxes, out[1]);
        return out;
    }
}

package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.elasticity.ElasticCondition;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.Material;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.BoundaryEntries;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Variables;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.region.CurvatureRefinement;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.PeakFinder;

/** The formulas of an elastic problem, compiled, and what their structure says of it. Immutable. */
public final class Body {
    public final Elasticity problem;
    public final int dimension;
    public final BoundaryEntries outline;

    /** Young's modulus, Poisson's ratio, the density and the damping. */
    public final List<Expr> material;

    public final List<Expr> force;
    /** The force and the initial state. */
    final List<Expr> data = new ArrayList<>();

    public final Sampler.Group materialGroup;
    public final Sampler.Group forceGroup;
    public final Sampler.Group initialDisplacement;
    public final Sampler.Group initialVelocity;

    /** For each boundary entry, and last for the rest: the displacement, and then the traction or the total load; 0 where either does not apply. */
    public final List<List<Expr>> conditions = new ArrayList<>();

    final List<Sampler.Group> conditionGroups = new ArrayList<>();
    private final Variables formulas;

    /**
     * Parses a problem.
     *
     * @throws InputException if a formula is wrong
     */
    public Body(Elasticity problem) {
        this.problem = problem;
        dimension = problem.domain().dimension();
        formulas = Variables.of(dimension, problem.time().isPresent());
        Material given = problem.material();
        List<Formula> properties =
                List.of(given.young(), given.poisson(), given.density().orElse(Formula.of(1)), given.damping());
        Variables timeless = new Variables(formulas.graph(), dimension, false);
        material = IntStream.range(0, properties.size())
                .mapToObj(k -> timeless.parse(properties.get(k), Materials.KEYS.get(k), false, false))
                .toList();
        materialGroup = Sampler.Group.of(material, Materials.KEYS, formulas.unknown());
        force = vector(problem.force(), "force");
        forceGroup = group(force, "force");
        initialDisplacement =
                group(vector(problem.initialDisplacement(), "initial.displacement"), "initial.displacement");
        initialVelocity = group(vector(problem.initialVelocity(), "initial.velocity"), "initial.velocity");

        data.addAll(force);
        data.addAll(vector(problem.initialDisplacement(), "initial.displacement"));
        data.addAll(vector(problem.initialVelocity(), "initial.velocity"));
        List<BoundaryEntries.Place> places = new ArrayList<>();
        problem.boundary().forEach(entry -> places.add(parse(entry, places.size())));
        conditions.add(Collections.nCopies(2 * dimension, formulas.graph().constant(0)));
        conditionGroups.add(group(conditions.get(places.size()), "boundary"));
        outline = new BoundaryEntries(
                problem.domain(),
                formulas,
                places,
                conditions.stream().flatMap(List::stream).toList());
        if (isUniform()) {
            new Materials(this, new double[3]).run(Points.ofRows(new double[dimension]));
        }
    }

    /** Whether the material is the same everywhere. */
    public boolean isUniform() {
        return material.stream().allMatch(Expr::isConstant);
    }

    /** The spikes of its formulas that a layout would miss. */
    public PeakFinder spots(NodeLayout layout) {
        return new PeakFinder(
                layout,
                Stream.concat(material.stream(), data.stream()).toList(),
                material.subList(0, 1),
                problem,
                new CurvatureRefinement(
                        layout, problem.modes().isEmpty() ? problem.watched() : Optional.of(new Points(dimension))));
    }

    public boolean isDamped() {
        return !material.get(3).is(0);
    }

    public boolean hasForce() {
        return !force.stream().allMatch(component -> component.is(0));
    }

    /** Whether the facets with a label are held or loaded. */
    public boolean acts(int label) {
        return outline.held(label) != 0 || !conditions.get(label).stream().allMatch(formula -> formula.is(0));
    }

    /** Whether one of these formulas depends on time. */
    public boolean varies(List<Expr> some) {
        return some.stream().anyMatch(formula -> formula.dependsOn(formulas.time()));
    }

    /** Whether a load or a prescribed displacement depends on time. */
    public boolean loadVaries() {
        return varies(force) || varies(outline.data());
    }

    private BoundaryEntries.Place parse(ElasticCondition entry, int number) {
        String key = "boundary." + number + ".";
        String loadKey = key + entry.loading().name().toLowerCase(Locale.ROOT);
        List<Expr> given = new ArrayList<>(
                Collections.nCopies(2 * dimension, formulas.graph().constant(0)));
        int held = 0;
        for (int a = 0; a < dimension; a++) {
            Expr load = load(entry, a, loadKey);
            Optional<Formula> prescribed = entry.prescribed(a);
            if (prescribed.isPresent()) {
                held |= 1 << a;
                given.set(a, formulas.parse(prescribed.get(), key + "displacement." + a, false, true));
            } else {
                given.set(dimension + a, load);
            }
        }
        if (held == (1 << dimension) - 1 && entry.loading() != ElasticCondition.Loading.NONE) {
            throw new InputException(loadKey, "acts on nothing, since no component of the displacement is free");
        }
        conditions.add(given);
        conditionGroups.add(Sampler.Group.of(
                given,
                IntStream.range(0, given.size())
                        .mapToObj(k -> k < dimension ? key + "displacement" : loadKey)
                        .toList(),
                formulas.unknown()));
        return BoundaryEntries.Place.of(formulas, number, entry.sides(), entry.condition(), held);
    }

    private Expr load(ElasticCondition entry, int axis, String key) {
        return switch (entry.loading()) {
            case NONE -> formulas.graph().constant(0);
            case TRACTION -> formulas.parse(entry.amounts().get(axis), key + "." + axis, false, true);
            case PRESSURE ->
                formulas.parse(entry.amounts().get(0), key, false, true)
                        .times(formulas.normal(axis))
                        .times(-1);
            case LOAD -> {
                Expr total = formulas.parse(entry.amounts().get(axis), key + "." + axis, false, false);
                if (IntStream.range(0, dimension)
                        .anyMatch(a -> total.dependsOn(formulas.graph().variable(a)))) {
                    throw new InputException(
                            key + "." + axis, "is a total force, and cannot vary in space; use traction");
                }
                yield total;
            }
        };
    }

    private List<Expr> vector(List<Formula> components, String key) {
        return IntStream.range(0, dimension)
                .mapToObj(a -> formulas.parse(components.get(a), key + "." + a, false, false))
                .toList();
    }

    private Sampler.Group group(List<Expr> some, String key) {
        return Sampler.Group.of(some, Collections.nCopies(some.size(), key), formulas.unknown());
    }
}

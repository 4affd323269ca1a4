package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.elasticity.ElasticCondition;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.Material;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.BoundaryEntries;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.FormBuilder;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Variables;
import org.gridless.numerics.form.Variables.Use;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.region.CurvatureRefinement;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.PeakFinder;

/** The formulas of an elastic problem, and its weak form. Belongs to one solve. */
public final class Body {
    public final Elasticity problem;
    public final int dimension;
    public final BoundaryEntries outline;

    /** Young's modulus, Poisson's ratio, the density and the damping. */
    public final List<Expr> material;

    public final Sampler.Group materialGroup;

    /** The force and the initial state. */
    final List<Expr> data;

    /** The form for an uncapped λ, with each total load in place of its traction. */
    final Form plain;

    private final Variables variables;

    /**
     * Parses a problem.
     *
     * @throws InputException if a formula is wrong
     */
    public Body(Elasticity problem) {
        this.problem = problem;
        dimension = problem.domain().dimension();
        variables = new Variables(
                dimension, problem.time(), List.of("ux", "uy", "uz").subList(0, dimension), false);
        Material given = problem.material();
        List<Formula> properties =
                List.of(given.young(), given.poisson(), given.density().orElse(Formula.of(1)), given.damping());
        material = IntStream.range(0, properties.size())
                .mapToObj(k -> variables.parseReal(properties.get(k), Materials.KEYS.get(k), Use.NO_TIME))
                .toList();
        materialGroup = Sampler.Group.of(variables, material, Materials.KEYS);
        if (isUniform()) {
            new Materials(this, new double[3]).run(Points.ofRows(new double[dimension]));
        }
        plain = form(Materials.INCOMPRESSIBLE, label -> 1);
        outline = plain.boundary;
        data = Stream.of(plain.sourceTerms(), plain.start(0).stream(), plain.start(1).stream())
                .flatMap(some -> some)
                .toList();
    }

    /**
     * The form on a boundary, whose facets give each total load its area.
     *
     * @param cap the most that λ counts, over μ
     */
    public Form form(Boundary boundary, double cap) {
        double[] areas = new double[problem.boundary().size() + 1];
        boundary.facets().forEach(facet -> areas[facet.label()] += facet.measure() * problem.thickness());
        boolean totals =
                problem.boundary().stream().anyMatch(entry -> entry.loading() == ElasticCondition.Loading.LOAD);
        return cap == Materials.INCOMPRESSIBLE && !totals ? plain : form(cap, label -> areas[label]);
    }

    /** density·u_tt + damping·u_t = div σ + force, with σ = λ div u I + μ (∇u + ∇uᵀ). */
    private Form form(double cap, IntToDoubleFunction areas) {
        FormBuilder form = new FormBuilder(variables, "material");
        Graph graph = variables.graph();
        Expr nu = material.get(1);
        Expr mu = material.get(0).over(nu.plus(1).times(2));
        boolean planeStress = problem.plane().equals(Optional.of(Elasticity.Plane.STRESS));
        Expr capped = planeStress ? nu : graph.apply(Op.MIN, nu, graph.constant(cap / (2 * (1 + cap))));
        Expr lambda = mu.times(
                capped.times(2).over(capped.times(planeStress ? -1 : -2).plus(1)));
        Expr divergence = IntStream.range(0, dimension)
                .mapToObj(a -> variables.state(a, 1 + a))
                .reduce(Expr::plus)
                .orElseThrow();
        for (int c = 0; c < dimension; c++) {
            for (int a = 0; a < dimension; a++) {
                form.flux(c, a, mu.times(variables.state(c, 1 + a).plus(variables.state(a, 1 + c))));
            }
            form.flux(c, c, lambda.times(divergence));
            form.source(c, parse(form, problem.force().get(c), "force." + c));
            form.timeDerivative(c, 2, material.get(2).times(variables.state(c, 0)));
            form.timeDerivative(c, 1, material.get(3).times(variables.state(c, 0)));
            form.start(c, 0, parse(form, problem.initialDisplacement().get(c), "initial.displacement." + c));
            form.start(c, 1, parse(form, problem.initialVelocity().get(c), "initial.velocity." + c));
            form.shareScale(c, 0);
        }
        IntStream.range(0, problem.boundary().size()).forEach(k -> addBoundary(form, k, areas.applyAsDouble(k)));
        return form.build(problem.domain());
    }

    private Expr parse(FormBuilder form, Formula formula, String key, Use... uses) {
        return form.named(variables.parseReal(formula, key, uses), key);
    }

    private void addBoundary(FormBuilder form, int number, double area) {
        ElasticCondition entry = problem.boundary().get(number);
        String key = "boundary." + number;
        String loadKey = key + "." + entry.loading().name().toLowerCase(Locale.ROOT);
        InputException.require(
                area > 0 || entry.loading() != ElasticCondition.Loading.LOAD,
                key,
                "matches no part of the boundary that an earlier entry has not taken");
        List<Expr> given = new ArrayList<>();
        for (int a = 0; a < dimension; a++) {
            Expr traction = traction(form, entry, a, loadKey, area);
            Optional<Formula> prescribed = entry.prescribed(a);
            given.add(
                    prescribed.isPresent()
                            ? parse(form, prescribed.get(), key + ".displacement." + a, Use.NORMAL)
                            : traction);
        }
        IntPredicate held = a -> entry.prescribed(a).isPresent();
        InputException.require(
                entry.loading() == ElasticCondition.Loading.NONE
                        || !IntStream.range(0, dimension).allMatch(held),
                loadKey,
                "acts on nothing, since no component of the displacement is free");
        form.boundary(entry.part(), held, given);
    }

    private Expr traction(FormBuilder form, ElasticCondition entry, int axis, String key, double area) {
        return switch (entry.loading()) {
            case NONE -> variables.graph().constant(0);
            case TRACTION -> parse(form, entry.amounts().get(axis), key + "." + axis, Use.NORMAL);
            case PRESSURE ->
                parse(form, entry.amounts().get(0), key, Use.NORMAL)
                        .times(variables.normal(axis))
                        .times(-1);
            case LOAD -> {
                Expr total = parse(form, entry.amounts().get(axis), key + "." + axis);
                InputException.require(
                        IntStream.range(0, dimension)
                                .noneMatch(
                                        a -> total.dependsOn(variables.graph().variable(a))),
                        key + "." + axis,
                        "is a total force, and cannot vary in space; use traction");
                yield total.times(1 / area);
            }
        };
    }

    /** Whether the material is the same everywhere. */
    public boolean isUniform() {
        return material.stream().allMatch(Expr::isConstant);
    }

    /** The peaks of its formulas that a layout would miss. */
    public PeakFinder peaks(NodeLayout layout) {
        return new PeakFinder(
                layout,
                Stream.concat(material.stream(), data.stream()).toList(),
                material.subList(0, 1),
                problem,
                new CurvatureRefinement(
                        layout, problem.modes().isEmpty() ? problem.watched() : Optional.of(new Points(dimension))));
    }

    /** Whether its material contracts sideways, at a point of a layout. */
    Predicate<double[]> contracts(NodeLayout layout) {
        Materials materials = new Materials(this, layout.origin());
        return point -> {
            materials.run(Points.ofRows(Arrays.copyOf(point, dimension)));
            return materials.poisson()[0] > 0;
        };
    }

    /** Whether any force, traction or displacement is other than 0. */
    public boolean isLoaded() {
        return !plain.sink.homogeneous || plain.conditions.stream().anyMatch(entry -> !entry.homogeneous);
    }

    /** Whether the entry with a label prescribes a displacement other than 0. */
    public boolean moves(int label) {
        return IntStream.range(0, dimension)
                .anyMatch(c -> plain.holds(label, c)
                        && !plain.conditions.get(label).formulas.get(c).is(0));
    }
}

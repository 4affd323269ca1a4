package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.field.Field;
import org.gridless.numerics.hp.CutCellMethod;
import org.gridless.numerics.parallel.SolveCache;
import org.gridless.numerics.region.CacheKeys;
import org.gridless.numerics.report.Differentiable;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.Histories;
import org.gridless.numerics.report.RegionKeys;
import org.gridless.numerics.time.TimeKeys;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Mesh;
import org.gridless.spi.output.Scene;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** Problem files of the kind {@code elasticity}. */
@Part(
        name = ElasticityKind.NAME,
        doc =
                "An elastic body in two or three dimensions: its displacement and stress under loads and heat, its buckling, its motion in time, or its natural frequencies.")
public record ElasticityKind()
        implements Kind<Elasticity, ElasticSolution>,
                SolveCache.User<Elasticity>,
                Differentiable<Elasticity, ElasticSolution> {
    public static final String NAME = "elasticity";

    @Override
    public Class<Elasticity> problemType() {
        return Elasticity.class;
    }

    @Override
    public List<Key> keys() {
        List<Key> keys = new ArrayList<>(StaticKeys.KEYS);
        keys.addAll(List.of(
                Key.of(
                        "temperature",
                        "Above that at which the body is free of stress: a formula, often the solution of a pde. The material needs an expansion."),
                StaticKeys.LOAD_CASES,
                Key.of("rigid-motion", "remove solves a body that its supports do not hold, and whose loads balance."),
                Key.of("buckling", "How many of the lowest factors on the load to find at which the body buckles."),
                Differentiable.KEY,
                TimeKeys.TIME,
                TimeKeys.HISTORY,
                new Key("initial", "{displacement, velocity} at the start of a problem in time.", "0"),
                Key.of("modes", "How many natural frequencies to find."),
                Key.of(
                        "maximum",
                        "{of, where}: the greatest von_mises, length of values, or component such as stress.0, of a static body."),
                RegionKeys.NODES,
                new Key(
                        "tolerance",
                        "The error at the reported points, relative to the largest displacement; or that of each frequency. With nodes, of time steps and solvers.",
                        "1e-3; in 3D 1e-2"),
                FieldReport.evaluateKey("nodes"),
                FieldReport.EXACT));
        return keys;
    }

    @Override
    public List<Key> results() {
        List<Key> results = new ArrayList<>(FieldReport.resultKeys());
        results.addAll(List.of(
                Key.of(
                        "stress",
                        "At each point: xx, yy, xy; in 3D xx, yy, zz, yz, xz, xy; if axisymmetric radial, axial, shear, hoop."),
                Key.of("von_mises", "The von Mises stress at each point."),
                Key.of("compliance", "The work of the loads."),
                Key.of("reactions", "For each boundary entry, the total force that it exerts on the body."),
                Key.of(
                        "reaction_moments",
                        "The same for its moment about the origin; in 2D one number, counterclockwise."),
                Key.of("buckling_factors", "With buckling: the lowest positive factors on all loads, ascending."),
                Key.of(
                        "buckling_shapes",
                        "For each of those, its displacement at the points; the largest in the body is about 1."),
                Key.of(
                        ElasticResults.CASES,
                        "With load-cases: under each name, the results of that case, in place of those of one load."),
                Key.of(
                        "frequencies",
                        "With modes: in cycles for each unit of time, ascending. values then has one shape a mode, of unit mass."),
                RegionKeys.UNKNOWNS,
                RegionKeys.LINEAR_ITERATIONS,
                RegionKeys.STEPS,
                RegionKeys.ESTIMATE,
                RegionKeys.MAXIMUM,
                Differentiable.RESULT,
                RegionKeys.ERRORS,
                Key.of("history", "time and energy at the times asked for; values and stress if evaluate has at.")));
        return results;
    }

    @Override
    public String template() {
        return """
                # density*u_tt + damping*u_t = div(stress) + force; static without time or modes
                problem: elasticity
                domain: {difference: [{box: [[0, 4], [0, 4]]}, {ball: {center: [0, 0], radius: 1}}]}
                plane: stress                       # or strain, or axisymmetric; left out in 3D
                material: {young: 2e11, poisson: 0.3, density: 7850}
                boundary:                           # the first entry that matches holds; elsewhere the surface is free
                  - {side: xmin, displacement: [0, free]}
                  - {side: ymin, displacement: [free, 0]}
                  - {side: xmax, traction: [1e6, 0]}   # or pressure: 1e6, or a total load: [4e6, 0]
                evaluate: {at: [[0, 1], [4, 0]]}    # try --plot plate.png
                # force: [0, -9.81*7850]
                # temperature: 20*x                 # with expansion: 1.2e-5 in the material
                # load-cases: {down: {boundary: [{side: ymax, load: [0, -1e6], moment: 1e5}]}, hot: {temperature: 50}}
                # buckling: 2                       # the lowest factors on the load
                # modes: 4                          # or time: {to: 0.01}, with initial: {velocity: [1, 0]}
                # nodes: {count: 4000}              # without it, nodes are refined to the tolerance
                # tolerance: 1e-3
                """;
    }

    @Override
    public String defaultMethod(Elasticity problem) {
        return MethodKeys.needingCells(problem).isPresent() || ElasticCells.isPreferred(problem)
                ? CutCellMethod.NAME
                : unnamedMethod(problem);
    }

    @Override
    public String unnamedMethod(Elasticity problem) {
        return MethodKeys.needingCells(problem).isPresent() ? CutCellMethod.NAME : "direct-galerkin";
    }

    @Override
    public Optional<Object> operatorOf(Elasticity problem) {
        return problem.isStatic()
                ? Optional.of(CacheKeys.withoutLoads(problem, new Body(problem).plain))
                : Optional.empty();
    }

    @Override
    public double tolerance(Elasticity problem) {
        InputException.require(
                problem.modes().isEmpty(), "sensitivities", "are not for modes, whose signs are arbitrary");
        InputException.require(
                problem.loadCases().isEmpty(),
                "sensitivities",
                "are for one load; state the case as a problem of its own");
        InputException.require(
                problem.buckling().isEmpty(),
                "sensitivities",
                "are those of the displacement, and not of buckling factors; leave out buckling");
        return problem.tolerance();
    }

    @Override
    public Elasticity tightened(Elasticity problem, double tolerance) {
        return problem.toBuilder().tolerance(tolerance).build();
    }

    @Override
    public Values answer(Elasticity problem, ElasticSolution solution) {
        return Differentiable.atWatched(problem, solution);
    }

    @Override
    public Elasticity read(Entry file) {
        Elasticity.Builder builder = StaticKeys.read(file);
        file.get("modes").optional().map(Entry::integer).ifPresent(builder::modes);
        file.get("initial").optional().ifPresent(initial -> {
            initial.allow("displacement", "velocity");
            initial.get("displacement").optional().map(StaticKeys::vector).ifPresent(builder::initialDisplacement);
            initial.get("velocity").optional().map(StaticKeys::vector).ifPresent(builder::initialVelocity);
        });
        file.get("temperature").optional().map(Entry::formula).ifPresent(builder::temperature);
        file.get("buckling").optional().map(Entry::integer).ifPresent(builder::buckling);
        file.get("rigid-motion").optional().ifPresent(motion -> {
            if (!motion.text().equals("remove")) {
                throw motion.error(Spelling.unknown("value", motion.text(), List.of("remove")));
            }
            builder.removeRigidMotion();
        });
        for (String other : List.of("modes", "load-cases")) {
            if (file.get(other).isPresent() && file.get("exact").isPresent()) {
                throw file.get("exact").error("cannot be combined with " + other);
            }
        }
        return RegionKeys.finish(file, builder, Elasticity.Builder::build);
    }

    @Override
    public Results report(Elasticity problem, ElasticSolution solution, Entry file) {
        return new ElasticResults(problem, solution).at(file);
    }

    @Override
    public Map<String, Field> fields(Elasticity problem, ElasticSolution solution, Entry file) {
        return new ElasticResults(problem, solution).fields();
    }

    @Override
    public List<Table> tables(Elasticity problem, ElasticSolution solution, Entry file, Results results) {
        return Stream.concat(
                        Table.history(results).stream(), new ElasticResults(problem, solution).table(results).stream())
                .toList();
    }

    @Override
    public Optional<Mesh> mesh(Elasticity problem, ElasticSolution solution, Entry file) {
        return Optional.of(new ElasticResults(problem, solution).mesh());
    }

    @Override
    public Optional<Scene> scene(Elasticity problem, ElasticSolution solution, Entry file) {
        return Optional.of(new ElasticScene(problem).of(solution));
    }

    /** The history if there is one, and else the body. */
    @Override
    public Optional<Figure> figure(Elasticity problem, ElasticSolution solution, Entry file, Results results) {
        if (!solution.history().isEmpty()) {
            return Histories.figure(results, "u");
        }
        return Optional.of(new ElasticResults(problem, solution).picture());
    }
}

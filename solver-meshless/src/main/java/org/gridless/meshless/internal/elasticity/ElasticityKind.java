package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.hp.CellRefinement;
import org.gridless.numerics.parallel.SolveCache;
import org.gridless.numerics.region.CacheKeys;
import org.gridless.numerics.report.Differentiable;
import org.gridless.numerics.report.DisplayMesh;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.History;
import org.gridless.numerics.report.RegionKeys;
import org.gridless.numerics.time.TimeKeys;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Mesh;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** Problem files of the kind {@code elasticity}. */
@Part(
        name = ElasticityKind.NAME,
        doc =
                "An elastic body in two or three dimensions: its displacement and stress under load, its motion in time, or its natural frequencies.")
public record ElasticityKind() implements Kind<Elasticity, ElasticSolution>, SolveCache.User<Elasticity>, Differentiable<Elasticity, ElasticSolution> {
    public static final String NAME = "elasticity";

    @Override
    public Class<Elasticity> problemType() {
        return Elasticity.class;
    }

    @Override
    public List<Key> keys() {
        List<Key> keys = new ArrayList<>(StaticKeys.KEYS);
        keys.addAll(List.of(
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
                Key.of("stress", "At each point: xx, yy, xy; in 3D xx, yy, zz, yz, xz, xy."),
                Key.of("von_mises", "The von Mises stress at each point."),
                Key.of("compliance", "The work of the loads."),
                Key.of("reactions", "For each boundary entry, the total force that it exerts on the body."),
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
                plane: stress                       # or strain; left out in 3D
                material: {young: 2e11, poisson: 0.3, density: 7850}
                boundary:                           # the first entry that matches holds; elsewhere the surface is free
                  - {side: xmin, displacement: [0, free]}
                  - {side: ymin, displacement: [free, 0]}
                  - {side: xmax, traction: [1e6, 0]}   # or pressure: 1e6, or a total load: [4e6, 0]
                evaluate: {at: [[0, 1], [4, 0]]}    # try --plot plate.png
                # force: [0, -9.81*7850]
                # modes: 4                          # or time: {to: 0.01}, with initial: {velocity: [1, 0]}
                # nodes: {count: 4000}              # without it, nodes are refined to the tolerance
                # tolerance: 1e-3
                """;
    }

    @Override
    public String defaultMethod(Elasticity problem) {
        return problem.maximum().isPresent() || ElasticCells.isPreferred(problem)
                ? CellRefinement.NAME
                : unnamedMethod(problem);
    }

    @Override
    public String unnamedMethod(Elasticity problem) {
        return "direct-galerkin";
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
        if (file.get("modes").isPresent() && file.get("exact").isPresent()) {
            throw file.get("exact").error("cannot be combined with modes");
        }
        return RegionKeys.finish(file, builder, Elasticity.Builder::build);
    }

    @Override
    public Results report(Elasticity problem, ElasticSolution solution, Entry file) {
        FieldReport report = RegionKeys.report(problem, file).nodes(solution.nodes()::points);
        Points points = report.points();
        Results results = problem.modes().isPresent()
                ? Results.EMPTY
                        .with(
                                "frequencies",
                                Values.of(solution.modes().stream()
                                        .mapToDouble(ElasticSolution.Mode::frequency)
                                        .toArray()))
                        .with("points", Values.of(points))
                        .with(
                                "values",
                                solution.modes().stream()
                                        .map(mode -> FieldReport.sample(mode.shape(), points))
                                        .toList())
                : report.results(solution, points)
                        .with(
                                "stress",
                                FieldReport.sample(solution.stress(), points).asSymmetricTensors())
                        .with("von_mises", FieldReport.sample(solution.vonMises(), points))
                        .with("compliance", solution.compliance())
                        .with("reactions", solution.reactions());
        results = results.with("unknowns", solution.unknowns()).with("linear_iterations", solution.linearIterations());
        results = problem.time().isPresent() ? results.with("steps", solution.steps()) : results;
        History<ElasticSolution.Snapshot> history = new History<>(solution.history())
                .numbers("time", ElasticSolution.Snapshot::time)
                .numbers("energy", ElasticSolution.Snapshot::energy);
        if (RegionKeys.listsPoints(file)) {
            history.fields("values", ElasticSolution.Snapshot::displacement, points)
                    .fields("stress", ElasticSolution.Snapshot::stress, points);
        }
        return history.after(RegionKeys.withErrors(
                results.with("error_estimate", solution.errorEstimate()),
                solution.maximum(),
                solution.errors().map(errors -> errors(errors, points))));
    }

    private static Results errors(ElasticSolution.Errors errors, Points points) {
        int d = points.dimension();
        return !errors.frequencies().isEmpty()
                ? Results.EMPTY.with("frequencies", errors.frequencies())
                : Results.EMPTY
                        .with(
                                "values",
                                RegionKeys.forEach(
                                        FieldReport.sample(errors.values(), points)
                                                .re(0),
                                        d))
                        .with(
                                "stress",
                                RegionKeys.forEach(
                                        FieldReport.sample(errors.stress(), points)
                                                .re(0),
                                        3 * (d - 1)))
                        .with("von_mises", FieldReport.sample(errors.vonMises(), points))
                        .with("compliance", errors.compliance());
    }

    @Override
    public Map<String, Field> fields(Elasticity problem, ElasticSolution solution, Entry file) {
        Map<String, Field> fields = new LinkedHashMap<>(Map.of("values", solution));
        if (solution.modes().isEmpty()) {
            fields.put("stress", solution.stress());
            fields.put("von_mises", solution.vonMises());
        }
        IntStream.range(0, solution.modes().size())
                .forEach(k -> fields.put("modes." + k, solution.modes().get(k).shape()));
        return fields;
    }

    @Override
    public List<Table> tables(Elasticity problem, ElasticSolution solution, Entry file, Results results) {
        return Stream.concat(Table.history(results).stream(), Table.field(results, "stress", "von_mises").stream())
                .toList();
    }

    @Override
    public Optional<Mesh> mesh(Elasticity problem, ElasticSolution solution, Entry file) {
        DisplayMesh mesh = new DisplayMesh(problem.domain());
        return Optional.of(mesh.with(
                () -> solution.modes().isEmpty()
                        ? state(mesh, solution, solution.stress()).with("von_mises", mesh.sample(solution.vonMises()))
                        : mesh.modes(solution.modes().stream()
                                .map(ElasticSolution.Mode::shape)
                                .toList()),
                solution.history().stream()
                        .map(then -> new Mesh.State(
                                then.time(), () -> withVonMises(state(mesh, then.displacement(), then.stress()))))
                        .toList()));
    }

    private static Table state(DisplayMesh mesh, Field displacement, Field stress) {
        Values tensors = mesh.sample(stress).asSymmetricTensors();
        return mesh.table().with("u", mesh.sample(displacement)).with("stress", tensors);
    }

    /** In 3D only: in the plane the stress across it is not kept. */
    private static Table withVonMises(Table state) {
        Values stress = state.columns().get(state.columns().size() - 1).values();
        double[] squares = new double[stress.size()];
        for (int k = 0; k < 3 * squares.length && state.coordinates() == 3; k++) {
            int p = k / 3;
            squares[p] += Math.pow(stress.re(k % 3)[p] - stress.re((k + 1) % 3)[p], 2) / 2
                    + 3 * Math.pow(stress.re(3 + k % 3)[p], 2);
        }
        return state.coordinates() < 3
                ? state
                : state.with(
                        "von_mises",
                        Values.of(Arrays.stream(squares).map(Math::sqrt).toArray()));
    }

    /** The history if there is one; else the deformed body, or the lowest mode that is not rigid. */
    @Override
    public Optional<Figure> figure(Elasticity problem, ElasticSolution solution, Entry file, Results results) {
        if (!solution.history().isEmpty()) {
            // Energies, displacements and stresses share no scale.
            return Table.history(results).flatMap(table -> {
                List<Table.Column> moves = table.columns().stream()
                        .filter(column -> column.name().matches("time|values.*"))
                        .toList();
                return Figure.of(moves.size() > 1 ? new Table(0, moves) : table);
            });
        }
        return Optional.of(solution.modes().stream()
                .filter(mode -> mode.frequency() > 0)
                .findFirst()
                .map(mode -> DeformedPicture.of(
                        problem.domain(),
                        mode.shape(),
                        mode.shape(),
                        String.format(Locale.ROOT, "|mode| of frequency %.4g", mode.frequency())))
                .orElseGet(
                        () -> DeformedPicture.of(problem.domain(), solution, solution.vonMises(), "von Mises stress")));
    }
}

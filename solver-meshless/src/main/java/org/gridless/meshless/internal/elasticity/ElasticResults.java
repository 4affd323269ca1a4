package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.gridless.api.domain.Domain;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.DisplayMesh;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.History;
import org.gridless.numerics.report.RegionKeys;
import org.gridless.spi.Entry;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Mesh;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** The results of an elastic problem by their names, as tables, and on a mesh to show. */
record ElasticResults(Elasticity problem, ElasticSolution solution) {
    /** The group of the load cases' results. */
    static final String CASES = "load_cases";

    /** All results, at the points of a file. */
    Results at(Entry file) {
        FieldReport report = RegionKeys.report(problem, file).nodes(solution.nodes()::points);
        Points points = report.points();
        if (!solution.loadCases().isEmpty()) {
            Results cases = Results.EMPTY;
            for (Map.Entry<String, ElasticSolution> each : solution.loadCases().entrySet()) {
                ElasticSolution own = each.getValue();
                cases = cases.with(
                        each.getKey(),
                        withErrors(
                                ofState(Results.EMPTY.with("values", FieldReport.sample(own, points)), own, points),
                                own,
                                points));
            }
            return withEffort(Results.EMPTY.with("points", Values.of(points)).with(CASES, cases))
                    .with("error_estimate", solution.errorEstimate());
        }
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
                : ofState(report.results(solution, points), solution, points);
        History<ElasticSolution.Snapshot> history = new History<>(solution.history())
                .numbers("time", ElasticSolution.Snapshot::time)
                .numbers("energy", ElasticSolution.Snapshot::energy);
        if (RegionKeys.listsPoints(file)) {
            history.fields("values", ElasticSolution.Snapshot::displacement, points)
                    .fields("stress", ElasticSolution.Snapshot::stress, points);
        }
        return history.after(withErrors(withEffort(results), solution, points));
    }

    private Results withEffort(Results results) {
        Results counted =
                results.with("unknowns", solution.unknowns()).with("linear_iterations", solution.linearIterations());
        return problem.time().isPresent() ? counted.with("steps", solution.steps()) : counted;
    }

    private Results ofState(Results displacements, ElasticSolution state, Points points) {
        Values stress = FieldReport.sample(state.stress(), points);
        Results results = displacements
                .with("stress", problem.isAxisymmetric() ? stress : stress.asSymmetricTensors())
                .with("von_mises", FieldReport.sample(state.vonMises(), points))
                .with("compliance", state.compliance())
                .with("reactions", state.reactions());
        if (!problem.isAxisymmetric()) {
            results = results.with(
                    "reaction_moments",
                    points.dimension() == 3
                            ? state.reactionMoments()
                            : state.reactionMoments().stream()
                                    .map(moment -> moment.get(0))
                                    .toList());
        }
        return state.buckling().isEmpty()
                ? results
                : results.with(
                                "buckling_factors",
                                state.buckling().stream()
                                        .map(ElasticSolution.Buckling::factor)
                                        .toList())
                        .with(
                                "buckling_shapes",
                                state.buckling().stream()
                                        .map(way -> FieldReport.sample(way.shape(), points))
                                        .toList());
    }

    private static Results withErrors(Results results, ElasticSolution state, Points points) {
        return RegionKeys.withErrors(
                results.with("error_estimate", state.errorEstimate()),
                state.maximum(),
                state.errors().map(errors -> errors(errors, state, points)));
    }

    private static Results errors(ElasticSolution.Errors errors, ElasticSolution state, Points points) {
        if (!errors.frequencies().isEmpty()) {
            return Results.EMPTY.with("frequencies", errors.frequencies());
        }
        Results results = Results.EMPTY
                .with(
                        "values",
                        RegionKeys.forEach(
                                FieldReport.sample(errors.values(), points).re(0), state.components()))
                .with(
                        "stress",
                        RegionKeys.forEach(
                                FieldReport.sample(errors.stress(), points).re(0),
                                state.stress().components()))
                .with("von_mises", FieldReport.sample(errors.vonMises(), points))
                .with("compliance", errors.compliance());
        return state.buckling().isEmpty()
                ? results
                : results.with(
                        "buckling_factors",
                        state.buckling().stream()
                                .map(ElasticSolution.Buckling::error)
                                .toList());
    }

    /** The fields that another problem may take. */
    Map<String, Field> fields() {
        Map<String, Field> fields = new LinkedHashMap<>();
        forEachState(CASES + ".", (prefix, state) -> {
            fields.put(prefix + "values", state);
            if (state.modes().isEmpty()) {
                fields.put(prefix + "stress", state.stress());
                fields.put(prefix + "von_mises", state.vonMises());
            }
            IntStream.range(0, state.modes().size())
                    .forEach(k -> fields.put("modes." + k, state.modes().get(k).shape()));
            IntStream.range(0, state.buckling().size())
                    .forEach(k -> fields.put(
                            prefix + "buckling_shapes." + k,
                            state.buckling().get(k).shape()));
        });
        return fields;
    }

    /** Visits the solution of each load case with its name after a text; or the only one, with no name. */
    private void forEachState(String before, BiConsumer<String, ElasticSolution> action) {
        if (solution.loadCases().isEmpty()) {
            action.accept("", solution);
        }
        solution.loadCases().forEach((name, state) -> action.accept(before + name + ".", state));
    }

    /** The table of some results at their points. A load case puts its name before those of its columns. */
    Optional<Table> table(Results results) {
        return Table.field(results, "stress", "von_mises", "sensitivities").map(table -> {
            List<Table.Column> columns = new ArrayList<>(table.columns());
            addShapes("", results, columns);
            if (results.entries().get(CASES) instanceof Results cases) {
                cases.entries().forEach((name, group) -> {
                    for (String result : List.of("values", "stress", "von_mises")) {
                        columns.add(new Table.Column(
                                name + "." + (result.equals("values") ? "u" : result), (Values) Objects.requireNonNull(
                                        ((Results) group).entries().get(result))));
                    }
                    addShapes(name + ".", (Results) group, columns);
                });
            }
            return new Table(table.coordinates(), columns);
        });
    }

    private static void addShapes(String prefix, Results results, List<Table.Column> columns) {
        if (results.entries().get("buckling_shapes") instanceof List<?> shapes) {
            IntStream.range(0, shapes.size())
                    .forEach(k -> columns.add(new Table.Column(prefix + "buckling." + k, (Values) shapes.get(k))));
        }
    }

    /** The same columns on a mesh, with the history. */
    Mesh mesh() {
        DisplayMesh mesh = new DisplayMesh(problem.domain());
        return mesh.with(
                () -> solution.modes().isEmpty()
                        ? last(mesh)
                        : mesh.modes(solution.modes().stream()
                                .map(ElasticSolution.Mode::shape)
                                .toList()),
                solution.history().stream()
                        .map(then -> new Mesh.State(
                                then.time(),
                                () -> withVonMises(mesh.table()
                                        .with("u", mesh.sample(then.displacement()))
                                        .with("stress", tensors(mesh.sample(then.stress()))))))
                        .toList());
    }

    private Table last(DisplayMesh mesh) {
        Table points = mesh.table();
        List<Table.Column> columns = new ArrayList<>(points.columns());
        forEachState("", (prefix, state) -> {
            columns.add(new Table.Column(prefix + "u", mesh.sample(state)));
            columns.add(new Table.Column(prefix + "stress", tensors(mesh.sample(state.stress()))));
            columns.add(new Table.Column(prefix + "von_mises", mesh.sample(state.vonMises())));
            IntStream.range(0, state.buckling().size())
                    .forEach(k -> columns.add(new Table.Column(
                            prefix + "buckling." + k,
                            mesh.sample(state.buckling().get(k).shape()))));
        });
        return new Table(points.coordinates(), columns);
    }

    /** An axisymmetric stress is a tensor in space, with the hoop direction as z. */
    private Values tensors(Values stress) {
        double[] none = new double[stress.size()];
        return (problem.isAxisymmetric()
                        ? Values.vectors(stress.re(0), stress.re(1), stress.re(3), none, none, stress.re(2))
                        : stress)
                .asSymmetricTensors();
    }

    /** In plane stress or strain there is none, since the stress across the plane is not kept. */
    private static Table withVonMises(Table state) {
        Values stress = state.columns().get(state.columns().size() - 1).values();
        double[] squares = new double[stress.size()];
        for (int k = 0; k < 3 * squares.length && stress.components() == 6; k++) {
            int p = k / 3;
            squares[p] += Math.pow(stress.re(k % 3)[p] - stress.re((k + 1) % 3)[p], 2) / 2
                    + 3 * Math.pow(stress.re(3 + k % 3)[p], 2);
        }
        return stress.components() < 6
                ? state
                : state.with(
                        "von_mises",
                        Values.of(Arrays.stream(squares).map(Math::sqrt).toArray()));
    }

    /** The lowest mode that is not rigid, or the lowest shape of buckling, or the deformed body; of the load case that is worst in that. */
    Figure picture() {
        Map<String, ElasticSolution> states = new LinkedHashMap<>();
        forEachState(
                "",
                (prefix, state) -> states.put(
                        prefix.isEmpty() ? "" : ", case " + prefix.substring(0, prefix.length() - 1), state));
        Map.Entry<String, ElasticSolution> worst =
                Collections.max(states.entrySet(), Comparator.comparingDouble(each -> severity(each.getValue())));
        ElasticSolution state = worst.getValue();
        Domain domain = problem.domain();
        return state.modes().stream()
                .filter(mode -> mode.frequency() > 0)
                .findFirst()
                .map(mode -> DeformedPicture.of(
                        domain,
                        mode.shape(),
                        mode.shape(),
                        String.format(Locale.ROOT, "|mode| of frequency %.4g", mode.frequency())))
                .or(() -> state.buckling().stream()
                        .findFirst()
                        .map(way -> DeformedPicture.of(
                                domain,
                                way.shape(),
                                way.shape(),
                                String.format(
                                        Locale.ROOT,
                                        "|shape| of buckling factor %.4g%s",
                                        way.factor(),
                                        worst.getKey()))))
                .orElseGet(
                        () -> DeformedPicture.of(domain, state, state.vonMises(), "von Mises stress" + worst.getKey()));
    }

    private static double severity(ElasticSolution state) {
        return state.buckling().isEmpty()
                ? Vectors.largest(
                        FieldReport.sample(state.vonMises(), state.nodes().points())
                                .re(0))
                : 1 / state.buckling().get(0).factor();
    }
}

package org.gridless.spherical.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.surface.SurfacePde;
import org.gridless.api.surface.SurfaceSolution;
import org.gridless.numerics.form.UnnamedLambdas;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.History;
import org.gridless.numerics.surface.SurfaceKeys;
import org.gridless.numerics.surface.SurfaceView;
import org.gridless.numerics.time.TimeKeys;
import org.gridless.spherical.internal.pde.Terms;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Scene;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** Problem files of the kind {@code surface-pde}. */
@Part(
        name = PdeKind.NAME,
        doc =
                "Diffusion, transport and reaction on the sphere or any surface: steady or in time, nonlinear, and in systems.")
public record PdeKind() implements Kind<SurfacePde, SurfaceSolution> {
    public static final String NAME = "surface-pde";

    @Override
    public Class<SurfacePde> problemType() {
        return SurfacePde.class;
    }

    @Override
    public List<Key> keys() {
        return Shared.keys(
                new Key(
                        "fields",
                        "The names of several unknowns; diffusion, reaction, source, initial and guess are then lists.",
                        "[u]"),
                new Key("diffusion", "A formula that is not negative, or a symmetric 3 by 3 matrix of them.", "1"),
                Key.of("velocity", "Three tangential components, or on the sphere east and north."),
                new Key("reaction", "A formula of the fields, x, y, z and t.", "0"),
                new Key("source", "A formula of x, y, z, the normal nx, ny, nz, and t.", "0"),
                new Key("initial", "The state at the start: a formula, or {random: [a, b], seed: 1}.", "0"),
                new Key("guess", "Newton's start in a steady problem, written like initial.", "0"),
                Key.of(
                        "conserve",
                        "true, or a formula g of the fields: a multiple of it is subtracted to keep each integral."),
                Key.of("mean", "The mean of u, where a steady problem leaves a constant free."),
                TimeKeys.TIME,
                TimeKeys.HISTORY,
                SurfaceKeys.EVALUATE,
                FieldReport.EXACT);
    }

    @Override
    public List<Key> results() {
        return Shared.results(
                Key.of("unknowns", "The size of the discrete problem."),
                Key.of("area", "The area of the surface."),
                Key.of("integral", "The integral of u; a list for several fields."),
                Key.of("min", "The least value at the nodes; a list for several fields."),
                Key.of("max", "The greatest value at the nodes; a list for several fields."),
                Key.of("iterations", "Newton's steps: in all if steady, else the most in one stage."),
                Key.of("linear_iterations", "The most iterations of one linear solve."),
                Key.of("steps", "The time steps."),
                Key.of("drift", "The change of the mean from the start to the end, the largest over the fields."),
                Key.of("history", "time and integral, and values if evaluate lists points."),
                Key.of("source_mean", "With mean: the mean of the source, which was subtracted."),
                Key.of("stability", "With gmls: the reciprocal of the least singular value of the steady system."),
                Key.of("spectral_radius", "With rbf-projection: that of its Laplacian."));
    }

    @Override
    public String template() {
        return """
                # u_t + velocity.grad(u) = div(diffusion grad(u)) + reaction + source. Try: --plot u.png --out u.vtk
                problem: surface-pde
                domain: sphere          # or {surface: formula, box: [[..], [..], [..]]}, {mesh: part.obj} or {cloud: scan.ply}
                diffusion: 0.1
                reaction: -u
                source: exp(x)*sin(3*y + z)
                # initial: z            # with time; without, the problem is steady
                # time: {to: 1}
                # nodes: {count: 4000}  # without, it refines to the tolerance
                tolerance: 1e-8
                evaluate: {lonlat: [[0, 90], [121.5, 48]]}
                """;
    }

    @Override
    public List<String> doubts(SurfacePde problem) {
        return new UnnamedLambdas(3, problem.fields())
                .in("reaction", problem.reaction().stream())
                .inFluxes(problem.boundary().orElse(List.of()))
                .warnings();
    }

    @Override
    public String defaultMethod(SurfacePde problem) {
        boolean smooth = problem.domain() instanceof ClosedSurface.Sphere
                && problem.nodes().isEmpty()
                && new Terms(problem).isSmooth();
        return smooth ? PdeMethods.HARMONICS : Shared.needsTriangles(problem) ? PdeMethods.ELEMENTS : PdeMethods.RBF_FD;
    }

    @Override
    public SurfacePde read(Entry file) {
        ClosedSurface surface = SurfaceKeys.surface(file);
        SurfacePde.Builder builder = Shared.settings(file, SurfacePde.on(surface));
        builder.historyAt(listsPoints(file) ? SurfaceKeys.targets(file, surface).orElseThrow() : new Points(3));
        file.get("fields")
                .optional()
                .ifPresent(names ->
                        builder.fields(names.items().stream().map(Entry::text).toArray(String[]::new)));
        int count = file.get("fields").isPresent() ? file.get("fields").items().size() : 1;
        builder.diffusionMatrices(perField(file.get("diffusion"), count).stream()
                .map(PdeKind::diffusion)
                .toList());
        builder.reaction(perField(file.get("reaction"), count).stream()
                .map(Entry::formula)
                .toArray(Formula[]::new));
        builder.source(
                perField(file.get("source"), count).stream().map(Entry::formula).toArray(Formula[]::new));
        builder.initial(perField(file.get("initial"), count).stream()
                .map(PdeKind::start)
                .toArray(SurfacePde.Start[]::new));
        builder.guess(
                perField(file.get("guess"), count).stream().map(PdeKind::start).toArray(SurfacePde.Start[]::new));
        file.get("velocity")
                .optional()
                .ifPresent(v -> builder.velocity(v.formulas().toArray(Formula[]::new)));
        file.get("conserve")
                .optional()
                .filter(g -> !g.text().equalsIgnoreCase("false"))
                .ifPresent(g -> builder.conserve(g.text().equalsIgnoreCase("true") ? Formula.of(1) : g.formula()));
        file.get("mean").optional().map(Entry::number).ifPresent(builder::mean);
        TimeKeys.read(file).ifPresent(builder::time);
        SurfacePde problem = builder.build();
        SurfaceKeys.check(file, problem.domain(), problem.time().isPresent());
        return problem;
    }

    /** One entry serves all fields. For one field, a list of three lists is a matrix. */
    private static List<Entry> perField(Entry entry, int count) {
        if (!entry.isPresent()) {
            return List.of();
        }
        boolean matrix = count == 1
                && entry.key().equals("diffusion")
                && entry.isList()
                && entry.items().size() == 3;
        return entry.isList() && !matrix ? entry.items() : Collections.nCopies(count, entry);
    }

    private static List<Formula> diffusion(Entry entry) {
        return entry.isList()
                ? entry.items(3).stream()
                        .flatMap(row -> row.items(3).stream())
                        .map(Entry::formula)
                        .toList()
                : List.of(entry.formula());
    }

    private static SurfacePde.Start start(Entry entry) {
        if (!entry.isMap()) {
            return new SurfacePde.Start.Given(entry.formula());
        }
        entry.allow("random", "seed");
        List<Entry> range = entry.get("random").items(2);
        return new SurfacePde.Start.Noise(
                range.get(0).number(),
                range.get(1).number(),
                entry.get("seed").optional().map(Entry::integer).orElse(1));
    }

    @Override
    public Results report(SurfacePde problem, SurfaceSolution solution, Entry file) {
        int fields = solution.components();
        Results results = SurfaceKeys.results(
                        file,
                        problem.domain(),
                        solution,
                        problem.time().stream().mapToDouble(TimeSpan::to).findFirst())
                .with("unknowns", solution.unknowns())
                .with("area", solution.area());
        Values nodal = file.get("evaluate").isMap()
                ? FieldReport.sample(solution, solution.nodes())
                : Values.copyOf(
                        (List<?>) Objects.requireNonNull(results.entries().get("values")));
        results = perField(results, "integral", fields, solution::integral);
        results = perField(
                results, "min", fields, f -> Arrays.stream(nodal.re(f)).min().orElseThrow());
        results = perField(
                results, "max", fields, f -> Arrays.stream(nodal.re(f)).max().orElseThrow());
        results = results.with("iterations", solution.iterations())
                .with("linear_iterations", solution.linearIterations());
        if (problem.time().isPresent()) {
            results = results.with("steps", solution.steps())
                    .with(
                            "drift",
                            IntStream.range(0, fields)
                                    .mapToDouble(solution::drift)
                                    .max()
                                    .orElse(0));
        }
        for (Map.Entry<String, Double> figure : solution.diagnostics().entrySet()) {
            results = results.with(figure.getKey(), figure.getValue());
        }
        History<SurfaceSolution.Snapshot> history =
                new History<>(solution.history()).numbers("time", SurfaceSolution.Snapshot::time);
        if (fields == 1) {
            history.numbers("integral", then -> then.integrals().get(0));
        } else {
            history.lists("integral", SurfaceSolution.Snapshot::integrals);
        }
        if (!solution.history().isEmpty() && listsPoints(file)) {
            history.fields(
                    "values", SurfaceSolution.Snapshot::field, SurfaceKeys.reported(file, problem.domain(), solution));
        }
        return history.after(results);
    }

    /** Whether the file lists its points. Only then does a history hold values. */
    private static boolean listsPoints(Entry file) {
        Entry evaluate = file.get("evaluate");
        return evaluate.isMap()
                && (evaluate.get("at").isPresent() || evaluate.get("lonlat").isPresent());
    }

    private static Results perField(Results results, String name, int fields, IntToDoubleFunction figure) {
        double[] all = IntStream.range(0, fields).mapToDouble(figure).toArray();
        return fields == 1 ? results.with(name, all[0]) : results.with(name, Values.of(all));
    }

    /** Each field has a column of its own name. */
    @Override
    public List<Table> tables(SurfacePde problem, SurfaceSolution solution, Entry file, Results results) {
        List<Table.Column> plain = Table.field(results).orElseThrow().columns();
        List<Table.Column> columns = new ArrayList<>(plain.subList(0, 3));
        for (int f = 0; f < solution.components(); f++) {
            columns.add(new Table.Column(
                    problem.fields().get(f), plain.get(3).values().component(f)));
        }
        return Stream.concat(Table.history(results).stream(), Stream.of(new Table(3, columns)))
                .toList();
    }

    @Override
    public Optional<Scene> scene(SurfacePde problem, SurfaceSolution solution, Entry file) {
        String[] names = problem.fields().toArray(String[]::new);
        BiFunction<Scene.State, Field, Scene.State> fields =
                (state, field) -> names.length == 1 ? state.with(names[0], field) : state.with("", field, names);
        return Optional.of(new Scene(
                problem.domain(),
                Stream.concat(
                                solution.history().stream()
                                        .filter(then -> then.time()
                                                < problem.time().orElseThrow().to())
                                        .map(then -> fields.apply(Scene.State.at(then.time()), then.field())),
                                Stream.of(fields.apply(
                                        problem.time()
                                                .map(span -> Scene.State.at(span.to()))
                                                .orElse(Scene.State.named("")),
                                        solution)))
                        .toList()));
    }

    @Override
    public Optional<Figure> figure(SurfacePde problem, SurfaceSolution solution, Entry file, Results results) {
        return Optional.of(SurfaceView.of(solution, 0, problem.fields().get(0)));
    }
}

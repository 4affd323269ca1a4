package org.gridless.meshless.internal.pde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.pde.FieldEquation;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.form.PdeForms;
import org.gridless.numerics.form.UnnamedLambdas;
import org.gridless.numerics.hp.CutCellMethod;
import org.gridless.numerics.parallel.SolveCache;
import org.gridless.numerics.region.CacheKeys;
import org.gridless.numerics.report.Differentiable;
import org.gridless.numerics.report.DisplayMesh;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.Histories;
import org.gridless.numerics.report.RegionKeys;
import org.gridless.spi.Entry;
import org.gridless.spi.FieldFiles;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Mesh;
import org.gridless.spi.output.Scene;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** Problem files of the kind {@code pde}. */
@Part(
        name = PdeKind.NAME,
        doc =
                "inertia*u_tt + capacity*(u_t + velocity . grad u) = div(diffusion grad u) + reaction + source, for real or"
                        + " complex fields in one to three dimensions: steady, in time, or its eigenvalues.")
public record PdeKind(FieldFiles files)
        implements Kind<Pde, PdeSolution>, SolveCache.User<Pde>, Differentiable<Pde, PdeSolution> {
    public static final String NAME = "pde";

    /** The most modes in a figure. */
    private static final int DRAWN_MODES = 4;

    @Override
    public Class<Pde> problemType() {
        return Pde.class;
    }

    @Override
    public List<Key> keys() {
        return files.pdeKeys(
                new Key(
                        "fields",
                        "Their names. Each coefficient but velocity is then a list, with one entry a field.",
                        "[u]"),
                new Key(
                        "diffusion",
                        "A formula of the point, t and the fields, or a symmetric matrix of them; 0 is pure transport.",
                        "1"),
                Key.of("velocity", "One formula an axis."),
                new Key("capacity", "The factor on u_t and the velocity: a formula of the point.", "1; with inertia 0"),
                new Key("inertia", "The factor on u_tt: a formula of the point.", "0"),
                new Key("reaction", "A formula of the point, t and the fields.", "0"),
                new Key("source", "A formula of the point and t.", "0"),
                new Key(
                        "initial",
                        "The state at the start of a problem in time; with inertia, also {value, velocity}.",
                        "0"),
                new Key("guess", "Newton's start in a steady problem.", "0"),
                Key.of(
                        "maximum",
                        "{of, where}: the greatest of values, of a field by its name, or of the length of the gradient, in a steady problem."),
                new Key(
                        "axisymmetric",
                        "In 2D: true takes x as the radius and y as the axis. Flows and integrals are those of the whole body.",
                        "false"),
                Differentiable.KEY,
                Key.of("mean", "The mean of u, where the problem leaves a constant free."),
                Key.of(
                        "eigenvalues",
                        "How many of the lowest to find, of -div(diffusion grad u) - reaction = eigenvalue*capacity*u."));
    }

    @Override
    public List<Key> results() {
        return files.results(
                Key.of("gradient", "The gradient at each point; with fields, one for each."),
                Key.of("integral", "The integral of u over the domain; with fields, a list."),
                Key.of("flows", "For each boundary entry, the total that flows in by diffusion; with fields, a list."),
                Key.of(
                        "eigenvalues",
                        "Ascending, and repeated by multiplicity. values then has one entry a mode; the integral of capacity*|u|^2 is 1."),
                RegionKeys.UNKNOWNS,
                Key.of("iterations", "Newton's steps, in a steady problem."),
                RegionKeys.LINEAR_ITERATIONS,
                RegionKeys.STEPS,
                RegionKeys.ESTIMATE,
                RegionKeys.MAXIMUM,
                Differentiable.RESULT,
                RegionKeys.ERRORS,
                Key.of("history", "time and integral at the times asked for, and values if evaluate has at."));
    }

    @Override
    public String template() {
        return """
            # inertia*u_tt + capacity*(u_t + velocity . grad u) = div(diffusion grad u) + reaction + source
            problem: pde
            domain: {difference: [{box: [[0, 2], [0, 1]]}, {ball: {center: [1, 0.5], radius: 0.2}}]}
            diffusion: 52                       # a formula of x, y, t and u, or a matrix
            source: 0
            boundary:                           # the first entry that matches holds; elsewhere the flux is 0
              - {side: xmin, value: 100}
              - {side: xmax, flux: 750*(20 - u)}
            evaluate: {at: [[1, 0.8], [2, 0.5]]}   # or {grid: [81, 41]}; try --plot heat.png
            # velocity: [1, 0]
            # reaction: -u^2
            # time: {to: 0.1}                   # with initial: 20, and capacity or inertia
            # fields: [u, v]                    # the coefficients, values and fluxes are then lists
            # eigenvalues: 4                    # with values of 0
            # nodes: {count: 4000}              # without it, nodes are refined to the tolerance
            # tolerance: 1e-4
            """;
    }

    @Override
    public List<String> doubts(Pde problem) {
        return new UnnamedLambdas(problem.domain().dimension(), problem.fields())
                .in(
                        "diffusion",
                        problem.equations().stream()
                                .flatMap(equation -> equation.diffusion().stream())
                                .flatMap(List::stream))
                .in("reaction", problem.equations().stream().map(FieldEquation::reaction))
                .inFluxes(problem.boundary())
                .warnings();
    }

    @Override
    public String defaultMethod(Pde problem) {
        return problem.maximum().isPresent() || PdeCells.isPreferred(problem)
                ? CutCellMethod.NAME
                : unnamedMethod(problem);
    }

    @Override
    public String unnamedMethod(Pde problem) {
        return problem.maximum().isPresent() ? CutCellMethod.NAME : "direct-galerkin";
    }

    @Override
    public Optional<Object> operatorOf(Pde problem) {
        return problem.time().isPresent() || problem.eigenvalues().isPresent()
                ? Optional.empty()
                : Optional.of(CacheKeys.withoutLoads(problem, PdeForms.of(problem)));
    }

    @Override
    public double tolerance(Pde problem) {
        InputException.require(
                problem.eigenvalues().isEmpty(), "sensitivities", "are not for modes, whose signs are arbitrary");
        return problem.tolerance();
    }

    @Override
    public Pde tightened(Pde problem, double tolerance) {
        return problem.toBuilder().tolerance(tolerance).build();
    }

    @Override
    public Values answer(Pde problem, PdeSolution solution) {
        return Differentiable.atWatched(problem, solution);
    }

    @Override
    public Pde read(Entry file) {
        return files.pde(file, PdeKeys.read(file));
    }

    @Override
    public Results report(Pde problem, PdeSolution solution, Entry file) {
        FieldReport report = RegionKeys.report(problem, file).nodes(solution.nodes()::points);
        Points points = report.points();
        PerField each =
                new PerField(problem.fields().size() > 1 || file.get("fields").isPresent(), solution.complex());
        Results results;
        if (problem.eigenvalues().isPresent()) {
            boolean real = solution.eigenvalues().stream().allMatch(value -> value.im() == 0);
            results = Results.EMPTY
                    .with("eigenvalues", new PerField(true, !real).of(solution.eigenvalues()))
                    .with("points", Values.of(points))
                    .with(
                            "values",
                            solution.modes().stream()
                                    .map(mode -> each.sample(mode, points))
                                    .toList());
        } else {
            results = each.with(
                            (each.listed ? report.asLists() : report)
                                    .results(solution, points)
                                    .with("gradient", each.gradients(solution, points)),
                            "integral",
                            solution.integrals())
                    .with("flows", each.rows(solution.flows()))
                    .with("iterations", solution.iterations());
        }
        results = results.with("unknowns", solution.unknowns()).with("linear_iterations", solution.linearIterations());
        results = problem.time().isPresent() ? results.with("steps", solution.steps()) : results;
        results = RegionKeys.withErrors(
                results.with("error_estimate", solution.errorEstimate()),
                solution.maximum(),
                solution.errors().map(errors -> new PerField(each.listed, false).errors(errors, points)));
        List<PdeSolution.Snapshot> states = solution.history();
        Results history = Results.EMPTY
                .with(
                        "time",
                        Values.of(states.stream()
                                .mapToDouble(PdeSolution.Snapshot::time)
                                .toArray()))
                .with("integral", each.rows(solution.historyIntegrals()));
        if (RegionKeys.listsPoints(file)) {
            history = history.with(
                    "values",
                    states.stream()
                            .map(state -> each.sample(state.field(), points))
                            .toList());
        }
        return states.isEmpty() ? results : results.with("history", history);
    }

    /** How a result with a number for each field is reported: as a list or as one number, and complex or real. */
    private record PerField(boolean listed, boolean complex) {
        List<?> of(List<Complex> each) {
            return complex ? each : each.stream().map(Complex::re).toList();
        }

        Results with(Results results, String name, List<Complex> each) {
            return listed
                    ? results.with(name, of(each))
                    : complex
                            ? results.with(name, each.get(0))
                            : results.with(name, each.get(0).re());
        }

        List<?> rows(List<List<Complex>> rows) {
            return rows.stream().map(row -> listed ? of(row) : of(row).get(0)).toList();
        }

        Values sample(Field field, Points points) {
            Values values = FieldReport.sample(field, points);
            return !listed || values.isVector()
                    ? values
                    : complex
                            ? Values.vectors(new double[][] {values.re(0)}, new double[][] {values.im(0)})
                            : Values.vectors(values.re(0));
        }

        Results errors(PdeSolution.Errors errors, Points points) {
            if (!errors.eigenvalues().isEmpty()) {
                return Results.EMPTY.with("eigenvalues", errors.eigenvalues());
            }
            Values slopes = FieldReport.sample(errors.gradient(), points);
            List<Values> each = IntStream.range(0, slopes.components())
                    .mapToObj(f -> RegionKeys.forEach(slopes.re(f), points.dimension()))
                    .toList();
            Function<List<Double>, List<Complex>> numbers =
                    reals -> reals.stream().map(Complex::of).toList();
            return with(
                            Results.EMPTY
                                    .with("values", sample(errors.values(), points))
                                    .with("gradient", byPoint(each)),
                            "integral",
                            numbers.apply(errors.integrals()))
                    .with("flows", rows(errors.flows().stream().map(numbers).toList()));
        }

        List<?> gradients(Field solution, Points points) {
            Jets jets = new Jets();
            solution.evaluate(points, 1, jets);
            int n = points.count();
            List<Values> each = IntStream.range(0, solution.components())
                    .mapToObj(f -> {
                        Function<Function<Partial, double[]>, double[][]> axes =
                                part -> IntStream.range(0, points.dimension())
                                        .mapToObj(a -> Arrays.copyOfRange(
                                                part.apply(Partial.VALUE.along(a)), f * n, (f + 1) * n))
                                        .toArray(double[][]::new);
                        return complex
                                ? Values.vectors(axes.apply(jets::re), axes.apply(jets::im))
                                : Values.vectors(axes.apply(jets::re));
                    })
                    .toList();
            return byPoint(each);
        }

        private List<?> byPoint(List<Values> each) {
            return listed
                    ? IntStream.range(0, each.get(0).size())
                            .mapToObj(p ->
                                    each.stream().map(field -> field.get(p)).toList())
                            .toList()
                    : each.get(0);
        }
    }

    @Override
    public Map<String, Field> fields(Pde problem, PdeSolution solution, Entry file) {
        Map<String, Field> fields = new LinkedHashMap<>(Map.of("values", solution));
        IntStream.range(0, solution.modes().size())
                .forEach(k -> fields.put("modes." + k, solution.modes().get(k)));
        return fields;
    }

    @Override
    public List<Table> tables(Pde problem, PdeSolution solution, Entry file, Results results) {
        return Stream.concat(
                        Table.history(results).stream(), Table.field(results, "gradient", "sensitivities").stream())
                .toList();
    }

    @Override
    public Optional<Mesh> mesh(Pde problem, PdeSolution solution, Entry file) {
        DisplayMesh mesh = new DisplayMesh(problem.domain());
        return Optional.of(mesh.with(
                () -> solution.modes().isEmpty()
                        ? mesh.fields(solution, problem.fields())
                        : mesh.modes(solution.modes()),
                solution.history().stream()
                        .map(then -> new Mesh.State(then.time(), () -> mesh.fields(then.field(), problem.fields())))
                        .toList()));
    }

    @Override
    public Optional<Scene> scene(Pde problem, PdeSolution solution, Entry file) {
        List<Scene.State> states = new ArrayList<>();
        for (int k = 0; k < solution.modes().size(); k++) {
            states.add(Scene.State.named(String.format(
                            Locale.ROOT,
                            "mode %d, eigenvalue %.5g",
                            k,
                            solution.eigenvalues().get(k).re()))
                    .withEach(problem.fields(), solution.modes().get(k)));
        }
        solution.history().stream()
                .filter(then -> then.time() < problem.time().orElseThrow().to())
                .forEach(then -> states.add(Scene.State.at(then.time()).withEach(problem.fields(), then.field())));
        if (solution.modes().isEmpty()) {
            states.add(problem.time()
                    .map(span -> Scene.State.at(span.to()))
                    .orElse(Scene.State.named(""))
                    .withEach(problem.fields(), solution));
        }
        return Optional.of(new Scene(problem.domain(), states))
                .filter(any -> problem.domain().dimension() > 1);
    }

    /** The history if there is one; else the fields or the first modes on their true shape. */
    @Override
    public Optional<Figure> figure(Pde problem, PdeSolution solution, Entry file, Results results) {
        if (!solution.history().isEmpty()) {
            return Histories.figure(
                    results, problem.fields().size() == 1 ? problem.fields().get(0) : "field");
        }
        if (solution.modes().isEmpty()) {
            return Optional.of(
                    files.figure(problem.domain(), solution, problem.fields().toArray(String[]::new)));
        }
        return Optional.of(new Figure.Panels(IntStream.range(
                        0, Math.min(DRAWN_MODES, solution.modes().size()))
                .mapToObj(k -> files.figure(
                        problem.domain(),
                        solution.modes().get(k).component(0),
                        String.format(
                                Locale.ROOT,
                                "mode of %.5g",
                                solution.eigenvalues().get(k).re())))
                .flatMap(figure -> figure instanceof Figure.Panels both
                        ? both.figures().stream().limit(1)
                        : Stream.of(figure))
                .toList()));
    }
}

package org.gridless.meshless.internal.pde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.region.DomainRaster;
import org.gridless.numerics.region.RegionKeys;
import org.gridless.numerics.report.BoundaryKeys;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.History;
import org.gridless.numerics.time.TimeKeys;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** Problem files of the kind {@code pde}. */
@Part(
        name = PdeKind.NAME,
        doc =
                "u_t + velocity . grad u = div(diffusion grad u) + reaction + source, steady or in time, on scattered nodes in"
                        + " one to three dimensions.")
public record PdeKind() implements Kind<Pde, PdeSolution> {
    public static final String NAME = "pde";

    @Override
    public Class<Pde> problemType() {
        return Pde.class;
    }

    @Override
    public List<Key> keys() {
        return List.of(
                Key.of("domain", "Any bounded domain whose boundary is known."),
                new Key(
                        "diffusion",
                        "A formula of the point, t and u, or a symmetric matrix of them; 0 is pure transport.",
                        "1"),
                Key.of("velocity", "One formula an axis."),
                new Key("reaction", "A formula of the point, t and u.", "0"),
                new Key("source", "A formula of the point and t.", "0"),
                new Key(
                        "boundary",
                        "A list of {side, where, value or flux}; the first that matches holds. A flux flows in, and may use u.",
                        "flux 0"),
                new Key("initial", "The state at the start of a problem in time.", "0"),
                new Key("guess", "Newton's start in a steady problem.", "0"),
                Key.of("mean", "The mean of u, where the problem leaves a constant free."),
                TimeKeys.TIME,
                TimeKeys.HISTORY,
                RegionKeys.NODES,
                new Key(
                        "tolerance",
                        "The error at the reported points, relative to max |u|; with nodes, of time steps and solvers.",
                        "1e-4; in 3D 1e-2; with nodes 1e-6"),
                FieldReport.evaluateKey("nodes"),
                FieldReport.EXACT);
    }

    @Override
    public List<Key> results() {
        List<Key> results = new ArrayList<>(FieldReport.resultKeys());
        results.addAll(List.of(
                Key.of("gradient", "The gradient at each point."),
                Key.of("integral", "The integral of u over the domain."),
                RegionKeys.UNKNOWNS,
                Key.of("iterations", "Newton's steps, in a steady problem."),
                RegionKeys.LINEAR_ITERATIONS,
                RegionKeys.STEPS,
                RegionKeys.ESTIMATE,
                Key.of("history", "time and integral at the times asked for, and values if evaluate has at.")));
        return results;
    }

    @Override
    public String template() {
        return """
                # u_t + velocity . grad u = div(diffusion grad u) + reaction + source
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
                # time: {to: 0.1}                   # with initial: 20
                # nodes: {count: 4000}              # without it, nodes are refined to the tolerance
                # tolerance: 1e-4
                """;
    }

    @Override
    public String defaultMethod(Pde problem) {
        return "direct-galerkin";
    }

    @Override
    public Pde read(Entry file) {
        Domain domain = file.get("domain").domain();
        Pde.Builder builder = Pde.on(domain);
        Entry diffusion = file.get("diffusion");
        if (diffusion.isList()) {
            builder.diffusion(diffusion.items().stream().map(Entry::formulas).toList());
        } else {
            diffusion.optional().map(Entry::formula).ifPresent(builder::diffusion);
        }
        file.get("velocity")
                .optional()
                .map(v -> v.isList() ? v.formulas() : List.of(v.formula()))
                .ifPresent(builder::velocity);
        file.get("reaction").optional().map(Entry::formula).ifPresent(builder::reaction);
        file.get("source").optional().map(Entry::formula).ifPresent(builder::source);
        file.get("initial").optional().map(Entry::formula).ifPresent(builder::initial);
        file.get("guess").optional().map(Entry::formula).ifPresent(builder::guess);
        file.get("mean").optional().map(Entry::number).ifPresent(builder::mean);
        file.get("nodes").optional().map(Entry::nodes).ifPresent(builder::nodes);
        file.get("boundary")
                .optional()
                .map(Entry::items)
                .orElse(List.of())
                .forEach(entry -> builder.boundary(BoundaryKeys.condition(entry)));
        return RegionKeys.finish(file, builder, Pde.Builder::build);
    }

    @Override
    public Results report(Pde problem, PdeSolution solution, Entry file) {
        FieldReport report = RegionKeys.report(problem, file).nodes(solution.nodes()::points);
        Points points = report.points();
        Jets jets = new Jets();
        solution.evaluate(points, 1, jets);
        double[][] gradient = new double[points.dimension()][];
        Arrays.setAll(gradient, a -> Arrays.copyOf(jets.re(Partial.VALUE.along(a)), points.count()));
        Results results = report.results(solution, points)
                .with("gradient", Values.vectors(gradient))
                .with("integral", solution.integral())
                .with("unknowns", solution.unknowns())
                .with("iterations", solution.iterations())
                .with("linear_iterations", solution.linearIterations());
        results = problem.time().isPresent() ? results.with("steps", solution.steps()) : results;
        History<PdeSolution.Snapshot> history = new History<>(solution.history())
                .numbers("time", PdeSolution.Snapshot::time)
                .numbers("integral", PdeSolution.Snapshot::integral);
        if (RegionKeys.listsPoints(file)) {
            history.fields("values", PdeSolution.Snapshot::field, points);
        }
        return history.after(results.with("error_estimate", solution.errorEstimate()));
    }

    @Override
    public List<Table> tables(Pde problem, PdeSolution solution, Entry file, Results results) {
        return Stream.concat(Table.history(results).stream(), Table.field(results, "gradient").stream())
                .toList();
    }

    /** The history if there is one; else the field on its true shape, in 3D on the slice through the middle of z. */
    @Override
    public Optional<Figure> figure(Pde problem, PdeSolution solution, Entry file, Results results) {
        if (!solution.history().isEmpty()) {
            return Kind.super.figure(problem, solution, file, results);
        }
        Shape shape = Shape.of(problem.domain());
        Bounds box = shape.bounds();
        if (box.dimension() == 1) {
            Points line = Lattices.grid(box, List.of(2 * Figure.PIXELS), shape::contains, "--plot");
            Figure.Series curve = Figure.Series.line(
                    "u",
                    Arrays.copyOf(line.axis(0), line.count()),
                    FieldReport.sample(solution, line).re(0));
            return Optional.of(new Figure.Curves(Figure.Axis.of("x"), Figure.Axis.of("u"), List.of(curve)));
        }
        return Optional.of(new DomainRaster(problem.domain()).draw(solution, "u"));
    }
}

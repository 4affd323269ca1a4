package org.gridless.flow.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.flow.Flow;
import org.gridless.api.flow.FlowCondition;
import org.gridless.api.flow.FlowSolution;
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

/** Problem files of the kind {@code flow}. */
@Part(
        name = FlowKind.NAME,
        doc =
                "Steady incompressible flow in two or three dimensions, by the equations of Stokes or of Navier and Stokes.")
public record FlowKind(FieldFiles files) implements Kind<Flow, FlowSolution> {
    public static final String NAME = "flow";

    @Override
    public Class<Flow> problemType() {
        return Flow.class;
    }

    @Override
    public List<Key> keys() {
        return files.keys(
                Key.of("viscosity", "The dynamic viscosity: a formula of the point."),
                new Key("density", "A number; 0 gives creeping flow.", "0"),
                new Key("force", "For each volume: one formula an axis.", "0"),
                new Key(
                        "boundary",
                        "A list of {side, face, where, velocity or pressure}; the first that matches holds. A component of a velocity"
                                + " may be free. pressure: p means viscosity*du/dn - pressure*n = -p*n.",
                        "a wall at rest"),
                Key.of("mean", "The mean of the pressure, where no entry gives one."),
                new Key(
                        "tolerance",
                        "The error of values, pressure, reactions and flows, each relative to its size.",
                        "1e-4; in 3D 1e-2"));
    }

    @Override
    public List<Key> results() {
        return files.results(
                Key.of("pressure", "The pressure at each point; values is the velocity."),
                Key.of("reactions", "For each boundary entry, the force that it exerts on the fluid."),
                Key.of("flows", "For each boundary entry, the volume that flows in, in unit time."),
                Key.of("unknowns", "The size of the discrete problem."),
                Key.of("iterations", "Newton's steps in all rounds of refinement."),
                Key.of("error_estimate", "Of the largest absolute error of values."),
                Key.of("errors", "The estimate of each result's absolute error, under its name and shaped as it is."));
    }

    @Override
    public String template() {
        return """
                # density*(u . grad)u = div(viscosity*(grad u + grad u^T)) - grad p + force, and div u = 0
                problem: flow
                domain: {difference: [{box: [[0, 4], [0, 1]]}, {ball: {center: [1.5, 0.5], radius: 0.2}}]}
                viscosity: 0.1
                boundary:                           # the first entry that matches holds; elsewhere the wall is at rest
                  - {side: xmin, velocity: [4*y*(1 - y), 0]}
                  - {side: xmax, pressure: 0}
                  - {face: [1.5, 0.7], velocity: [0, 0]}   # its reaction is minus the drag
                evaluate: {at: [[0.5, 0.5], [1.5, 0.85]]}  # or {grid: [81, 21]}; try --plot flow.png
                tolerance: 1e-3
                # density: 1                        # without it, the flow creeps
                # force: [0, -9.81]                 # for each volume
                # mean: 0                           # of the pressure, if no entry gives one
                """;
    }

    @Override
    public String defaultMethod(Flow problem) {
        return HpFlow.NAME;
    }

    @Override
    public Flow read(Entry file) {
        Domain domain = file.get("domain").domain();
        Flow.Builder flow = Flow.in(domain).viscosity(file.get("viscosity").formula());
        file.get("density").optional().map(Entry::number).ifPresent(flow::density);
        file.get("force").optional().map(FlowKind::vector).ifPresent(flow::force);
        file.get("boundary")
                .optional()
                .map(Entry::items)
                .orElse(List.of())
                .forEach(entry -> flow.boundary(condition(entry)));
        file.get("mean").optional().map(Entry::number).ifPresent(flow::mean);
        file.get("tolerance").optional().map(Entry::number).ifPresent(flow::tolerance);
        files.askedPoints(file, flow.build().domain()).ifPresent(flow::watch);
        return flow.build();
    }

    private static Formula[] vector(Entry entry) {
        return entry.formulas().toArray(Formula[]::new);
    }

    private FlowCondition condition(Entry entry) {
        entry.allow("side", "face", "where", "velocity", "pressure");
        Optional<Formula> pressure = entry.get("pressure").optional().map(Entry::formula);
        return entry.get("velocity")
                .optional()
                .map(velocity -> FlowCondition.velocity(vector(velocity)))
                .map(given -> pressure.map(given::withPressure).orElse(given))
                .or(() -> pressure.map(FlowCondition::pressure))
                .orElseThrow(() -> entry.error("needs a velocity or a pressure"))
                .within(files.boundaryPart(entry));
    }

    @Override
    public Results report(Flow problem, FlowSolution solution, Entry file) {
        Points points = files.points(file, solution.nodes());
        FlowSolution.Errors errors = solution.errors();
        double[] ofValues = files.sample(errors.values(), points).re(0);
        return files.report(file, solution, solution.nodes())
                .with("pressure", files.sample(solution.pressure(), points))
                .with("reactions", solution.reactions())
                .with("flows", solution.flows())
                .with("unknowns", solution.unknowns())
                .with("iterations", solution.iterations())
                .with("error_estimate", Arrays.stream(ofValues).max())
                .with(
                        "errors",
                        Results.EMPTY
                                .with(
                                        "values",
                                        Values.vectors(Collections.nCopies(points.dimension(), ofValues)
                                                .toArray(double[][]::new)))
                                .with("pressure", files.sample(errors.pressure(), points))
                                .with("reactions", errors.reactions())
                                .with("flows", errors.flows()));
    }

    @Override
    public Map<String, Field> fields(Flow problem, FlowSolution solution, Entry file) {
        return named("values", solution, solution.pressure());
    }

    private static Map<String, Field> named(String name, Field velocity, Field pressure) {
        Map<String, Field> fields = new LinkedHashMap<>(Map.of(name, velocity));
        fields.put("pressure", pressure);
        return fields;
    }

    @Override
    public List<Table> tables(Flow problem, FlowSolution solution, Entry file, Results results) {
        return Table.field(results, "pressure").stream().toList();
    }

    @Override
    public Optional<Mesh> mesh(Flow problem, FlowSolution solution, Entry file) {
        return Optional.of(files.mesh(problem.domain(), named("velocity", solution, solution.pressure())));
    }

    @Override
    public Optional<Scene> scene(Flow problem, FlowSolution solution, Entry file) {
        return Optional.of(new Scene(
                problem.domain(),
                List.of(Scene.State.named("").with("velocity", solution).with("pressure", solution.pressure()))));
    }

    @Override
    public Optional<Figure> figure(Flow problem, FlowSolution solution, Entry file, Results results) {
        return Optional.of(files.figure(problem.domain(), new SpeedAndPressure(solution), "speed", "pressure"));
    }

    private record SpeedAndPressure(FlowSolution flow) implements Field {
        @Override
        public int dimension() {
            return flow.dimension();
        }

        @Override
        public int components() {
            return 2;
        }

        @Override
        public void evaluate(Points x, int order, Jets out) {
            int n = x.count();
            Jets own = new Jets();
            out.resize(2, n);
            double[] both = out.re(Partial.VALUE);
            flow.evaluate(x, 0, own);
            Arrays.fill(both, 0, n, 0);
            for (int k = 0; k < n * dimension(); k++) {
                both[k % n] = Math.hypot(both[k % n], own.re(Partial.VALUE)[k]);
            }
            flow.pressure().evaluate(x, 0, own);
            System.arraycopy(own.re(Partial.VALUE), 0, both, n, n);
        }
    }
}

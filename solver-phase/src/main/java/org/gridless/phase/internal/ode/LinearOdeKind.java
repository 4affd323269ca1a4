package org.gridless.phase.internal.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.ode.Condition;
import org.gridless.api.ode.LinearOde;
import org.gridless.api.ode.OdeSolution;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.report.Differentiable;
import org.gridless.numerics.report.Envelopes;
import org.gridless.numerics.report.FieldReport;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** Problem files of the kind {@code linear-ode}. */
@Part(
        name = LinearOdeKind.NAME,
        doc =
                "A linear system, or a scalar equation of any order, with initial or multi-point conditions, at a cost that does not grow with the frequency.")
public record LinearOdeKind() implements Kind<LinearOde, OdeSolution>, Differentiable<LinearOde, OdeSolution> {
    public static final String NAME = "linear-ode";

    private static final int MAX_CURVES = 8;
    private static final int MAX_MODES = 4;

    @Override
    public Class<LinearOde> problemType() {
        return LinearOde.class;
    }

    @Override
    public List<Key> keys() {
        return List.of(
                Key.of("domain", "A finite interval of the variable t."),
                Key.of("matrix", "A in y' = A y + f, by rows of complex formulas."),
                Key.of(
                        "coefficients",
                        "Instead: c0 to cn in c0 y + c1 y' + ... + cn y^(n) = f. The state is y, y', ..., y^(n-1)."),
                new Key(
                        "source",
                        "f: a formula (with matrix, one a row), or one or more terms {amplitude, phase} for amplitude*exp(i*phase).",
                        "0"),
                Key.of("initial", "The state at the left end, or {at, value}."),
                Key.of(
                        "conditions",
                        "Instead: one {at, weights, value} for each entry of the state; at and weights may list several points. {at, regular: r} keeps the r solutions that vanish fastest at a singular end."),
                Key.of("breakpoints", "Places where a coefficient jumps or peaks."),
                Key.of(
                        "eigenvalue",
                        "{parameter, near}: the value of a parameter, nearest to a guess, at which the homogeneous problem has a solution. In place of near, between: [a, b] gives all real ones, and within: {re: [a, b], im: [c, d]} all in a rectangle."),
                new Key(
                        "tolerance",
                        "The error allowed, relative to the size of the solution at the reported points.",
                        "1e-12"),
                FieldReport.evaluateKey("the two ends"),
                FieldReport.EXACT,
                KEY);
    }

    @Override
    public List<Key> results() {
        return Stream.concat(
                        FieldReport.resultKeys().stream(),
                        Stream.of(
                                Key.of("derivatives.t", "With coefficients: y', while values holds y alone."),
                                Key.of(
                                        "eigenvalue",
                                        "The eigenvalue; values is then its mode, scaled so that the largest entry is 1."),
                                Key.of(
                                        "eigenvalues",
                                        "With between or within: all of them, by increasing real part; values then has one list for each mode."),
                                Key.of(
                                        "error_estimate",
                                        "An estimate of the largest absolute error of values, or of the eigenvalue."),
                                Key.of("panels", "The number of pieces of the interval."),
                                Key.of("evaluations", "The number of points at which the coefficients were sampled."),
                                RESULT))
                .toList();
    }

    @Override
    public String template() {
        return """
                # c0 y + c1 y' + ... + cn y^(n) = f, or a system y' = A y + f.
                problem: linear-ode
                parameters: {omega: 1e6}            # change one with --set omega=1e9
                domain: {interval: [-1, 1]}
                coefficients: [omega^2*(2 + sin(3*t)), 0, 1]
                # matrix: [[0, 1], [-omega^2*(2 + sin(3*t)), 0]]   # instead of coefficients
                # source: {amplitude: omega, phase: omega*t^2}     # f = amplitude*exp(i*phase), or a plain formula
                initial: [1, 0]                     # y and y' at the left end
                # conditions: [{at: -1, value: 1}, {at: 1, weights: [0, 1], value: 0}]   # instead of initial
                # eigenvalue: {parameter: omega, between: [10, 20]}   # with conditions of value 0; or near: 12, or within: {re, im}
                evaluate: {grid: [5]}
                """;
    }

    @Override
    public String defaultMethod(LinearOde problem) {
        return "adiabatic";
    }

    @Override
    public double tolerance(LinearOde problem) {
        InputException.require(problem.eigenvalue().isEmpty(), KEY.name(), "eigenvalues are not differentiated");
        return problem.tolerance().orElse(LinearOde.DEFAULT_TOLERANCE);
    }

    @Override
    public LinearOde tightened(LinearOde problem, double tolerance) {
        return tolerance < LinearOde.DEFAULT_TOLERANCE
                ? problem
                : problem.toBuilder().tolerance(tolerance).build();
    }

    @Override
    public Values answer(LinearOde problem, OdeSolution solution) {
        InputException.require(
                problem.watched().length > 0,
                KEY.name(),
                "are taken at the points that the problem watches; add watch(points)");
        return FieldReport.sample(solution, Points.of(problem.watched()));
    }

    @Override
    public boolean oscillates() {
        return true;
    }

    @Override
    public LinearOde read(Entry file) {
        if (!(file.get("domain").domain() instanceof Interval domain)
                || !domain.isFinite()
                || !(domain.from() < domain.to())) {
            throw file.get("domain")
                    .error("must be a finite, increasing interval; to go backward, write initial: {at, value}");
        }
        LinearOde.Builder builder = LinearOde.on(domain);
        file.get("matrix")
                .optional()
                .ifPresent(matrix -> builder.matrix(
                        matrix.items().stream().map(Entry::formulas).toList()));
        file.get("coefficients").optional().map(Entry::formulas).ifPresent(builder::coefficients);
        Entry source = file.get("source");
        boolean terms = source.isList() && source.items().stream().anyMatch(Entry::isMap);
        (terms ? source.items() : source.optional().stream().toList()).forEach(term -> builder.source(source(term)));
        Entry initial = file.get("initial");
        if (initial.isMap()) {
            initial.allow("at", "value");
            builder.initial(
                    initial.get("at").optional().map(Entry::number).orElse(domain.from()),
                    oneOrMore(initial.get("value")).stream().map(Entry::complex).toList());
        } else if (initial.isPresent()) {
            builder.initial(
                    domain.from(),
                    oneOrMore(initial).stream().map(Entry::complex).toList());
        }
        file.get("conditions")
                .optional()
                .ifPresent(all -> builder.conditions(
                        all.items().stream().map(LinearOdeKind::condition).toArray(Condition[]::new)));
        file.get("breakpoints").optional().map(Entry::numbers).ifPresent(builder::breakpoints);
        file.get("tolerance").optional().map(Entry::number).ifPresent(builder::tolerance);
        file.get("eigenvalue")
                .optional()
                .ifPresent(eigenvalue -> readEigenvalue(eigenvalue, file.get("parameters"), builder));
        Points points = fieldReport(file, domain).check().points();
        return builder.watch(Arrays.copyOf(points.axis(0), points.count())).build();
    }

    private static void readEigenvalue(Entry eigenvalue, Entry parameters, LinearOde.Builder builder) {
        eigenvalue.allow("parameter", "near", "between", "within");
        String name = eigenvalue.get("parameter").text();
        List<String> known = parameters.isPresent() ? parameters.names() : List.of();
        if (!known.contains(name)) {
            throw eigenvalue
                    .get("parameter")
                    .error(Spelling.unknown("parameter", name, known)
                            + (known.isEmpty() ? "; list it in parameters, with any value" : ""));
        }
        if (eigenvalue.names().size() > 2) {
            throw eigenvalue.error("takes only one of near, between, within");
        }
        Entry within = eigenvalue.get("within");
        if (within.isPresent()) {
            within.allow("re", "im");
            double[] re = ends(within.get("re"));
            double[] im = ends(within.get("im"));
            builder.eigenvaluesWithin(name, new Complex(re[0], im[0]), new Complex(re[1], im[1]));
        } else if (eigenvalue.get("between").isPresent()) {
            double[] ends = ends(eigenvalue.get("between"));
            builder.eigenvaluesBetween(name, ends[0], ends[1]);
        } else {
            builder.eigenvalue(
                    name,
                    eigenvalue
                            .get("near")
                            .optional()
                            .orElse(parameters.get(name))
                            .complex());
        }
    }

    private static double[] ends(Entry range) {
        double[] ends = range.items(2).stream().mapToDouble(Entry::number).toArray();
        if (!(ends[0] <= ends[1] && Double.isFinite(ends[1] - ends[0]))) {
            throw range.error("must be finite and increasing");
        }
        return ends;
    }

    private static FieldReport fieldReport(Entry file, Interval domain) {
        return FieldReport.of(file, domain)
                .variables("t")
                .byDefault(() -> Points.of(new double[] {domain.from(), domain.to()}));
    }

    private static List<Entry> oneOrMore(Entry entry) {
        return entry.isList() ? entry.items() : List.of(entry);
    }

    private static LinearOde.Source source(Entry term) {
        if (term.isMap()) {
            term.allow("amplitude", "phase");
        }
        Entry amplitude = term.isMap() ? term.get("amplitude") : term;
        return new LinearOde.Source(
                amplitude.isPresent()
                        ? oneOrMore(amplitude).stream().map(Entry::formula).toList()
                        : List.of(Formula.of(1)),
                term.isMap() && term.get("phase").isPresent()
                        ? term.get("phase").formula()
                        : Formula.of(0));
    }

    private static Condition condition(Entry entry) {
        entry.allow("at", "weights", "value", "regular");
        Entry regular = entry.get("regular");
        if (regular.isPresent()) {
            entry.allow("at", "regular");
            if (regular.text().equalsIgnoreCase("false")) {
                throw regular.error("must be true, or the number of solutions to keep");
            }
            return new Condition.Regular(
                    entry.get("at").number(), regular.text().equalsIgnoreCase("true") ? 1 : regular.integer());
        }
        List<Entry> places = oneOrMore(entry.get("at"));
        Entry weights = entry.get("weights");
        List<Condition.Weights> terms = new ArrayList<>();
        for (int p = 0; p < places.size(); p++) {
            Entry own = weights.isPresent() && entry.get("at").isList()
                    ? weights.items(places.size()).get(p)
                    : weights;
            terms.add(new Condition.Weights(
                    places.get(p).number(),
                    own.isPresent()
                            ? oneOrMore(own).stream().map(Entry::formula).toList()
                            : List.of()));
        }
        return new Condition.Linear(
                terms, entry.get("value").optional().map(Entry::formula).orElse(Formula.of(0)));
    }

    @Override
    public Results report(LinearOde problem, OdeSolution solution, Entry file) {
        Results results =
                problem.eigenvalueRange().isPresent() ? ofRange(problem, solution) : ofOne(problem, solution, file);
        return results.with("error_estimate", solution.errorEstimate().orElseThrow())
                .with("panels", solution.panels())
                .with("evaluations", solution.evaluations());
    }

    private static Results ofRange(LinearOde problem, OdeSolution solution) {
        Points points = Points.of(problem.watched());
        List<Complex> eigenvalues = solution.eigenvalues();
        boolean real = eigenvalues.stream().allMatch(value -> value.im() == 0);
        return Results.EMPTY
                .with(
                        "eigenvalues",
                        real ? eigenvalues.stream().map(Complex::re).toList() : eigenvalues)
                .with("points", Values.of(points))
                .with(
                        "values",
                        solution.modes().stream()
                                .map(mode -> FieldReport.sample(mode, points))
                                .toList());
    }

    private static Results ofOne(LinearOde problem, OdeSolution solution, Entry file) {
        FieldReport report = fieldReport(file, problem.domain());
        if (!problem.matrix().isEmpty()) {
            report.asLists();
        }
        Results results = (solution.order() > 0 ? report.derivatives("t") : report)
                .results(solution, Points.of(problem.watched()));
        if (solution.order() == 0 && problem.matrix().isEmpty()) {
            results = results.with("derivatives", Results.EMPTY.with("t", slopes(problem, solution)));
        }
        if (solution.eigenvalue().isPresent()) {
            Complex eigenvalue = solution.eigenvalue().get();
            results = solution.complex()
                    ? results.with("eigenvalue", eigenvalue)
                    : results.with("eigenvalue", eigenvalue.re());
        }
        return results;
    }

    /** The state of a first-order equation does not hold y', but the equation gives it. */
    private static Values slopes(LinearOde problem, OdeSolution solution) {
        Graph graph = new Graph(problem.variable());
        Map<String, Expr> meanings = new HashMap<>(graph.variables());
        solution.eigenvalue()
                .ifPresent(
                        value -> meanings.put(problem.eigenvalue().orElseThrow().parameter(), graph.constant(value)));
        Expr sum = graph.parse(problem.coefficients().get(0), "coefficients.0", meanings)
                .times(graph.parse(Formula.of(solution), ""))
                .apply(Op.NEGATE);
        for (LinearOde.Source source : problem.sources()) {
            sum = sum.plus(graph.parse(source.amplitudes().get(0), "source")
                    .times(graph.parse(source.phase(), "source")
                            .times(Complex.I)
                            .apply(Op.EXP)));
        }
        Expr slope = sum.over(graph.parse(problem.coefficients().get(1), "coefficients.1", meanings));
        return FieldReport.sample(new FormulaField(List.of(slope), 0), Points.of(problem.watched()));
    }

    @Override
    public List<Table> tables(LinearOde problem, OdeSolution solution, Entry file, Results results) {
        if (results.entries().get("eigenvalues") instanceof List<?> eigenvalues) {
            Table list = new Table(0, List.of(new Table.Column("eigenvalue", Values.copyOf(eigenvalues))));
            String[] names = Stream.concat(
                            Stream.of("t"),
                            IntStream.range(0, eigenvalues.size()).mapToObj(m -> "y" + m))
                    .toArray(String[]::new);
            return file.get("evaluate").isPresent() && !eigenvalues.isEmpty()
                    ? List.of(Table.field(results).orElseThrow().named(names), list)
                    : List.of(list);
        }
        return Table.field(results).map(table -> table.named("t", "y", "y_t")).stream()
                .toList();
    }

    @Override
    public Optional<Figure> figure(LinearOde problem, OdeSolution solution, Entry file, Results results) {
        double[] t = Envelopes.points(problem.domain().from(), problem.domain().to());
        List<Figure.Series> series = new ArrayList<>();
        if (solution.modes().size() > 1) {
            for (OdeSolution mode : solution.modes()
                    .subList(0, Math.min(MAX_MODES, solution.modes().size()))) {
                String name = EigenvalueSearch.brief(mode.eigenvalue().orElseThrow(), 3)
                        .replace(" ", "")
                        .replace("*", "");
                series.add(Envelopes.of(
                        name, t, FieldReport.sample(mode, Points.of(t)).re(0)));
            }
            return Optional.of(new Figure.Curves(Figure.Axis.of("t"), Figure.Axis.of("Re y"), series));
        }
        Values values = FieldReport.sample(solution, Points.of(t));
        for (int c = 0; c < Math.min(MAX_CURVES, values.components()); c++) {
            String name = values.components() > 1 ? "y." + c : "y";
            series.add(Envelopes.of(values.isComplex() ? "Re " + name : name, t, values.re(c)));
            if (values.isComplex() && values.components() == 1) {
                series.add(Envelopes.of("Im " + name, t, values.im(c)));
            }
        }
        return Optional.of(new Figure.Curves(Figure.Axis.of("t"), Figure.Axis.of("y"), series));
    }
}

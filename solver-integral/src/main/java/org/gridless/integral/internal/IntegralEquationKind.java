package org.gridless.integral.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.domain.BoundaryCurve;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.integral.LinearFredholm;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.FieldReport;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Values;

/** Problem files of the kind {@code integral-equation}. */
@Part(
        name = IntegralEquationKind.NAME,
        doc = "The equation left = source + the sum of the terms, each an integral of kernel * integrand: Fredholm or"
                + " Volterra, linear or not, singular or not, in one to three dimensions.")
public record IntegralEquationKind() implements Kind<IntegralEquation, IntegralSolution> {
    public static final String NAME = "integral-equation";

    @Override
    public Class<IntegralEquation> problemType() {
        return IntegralEquation.class;
    }

    @Override
    public List<Key> keys() {
        return List.of(
                Key.of(
                        "domain",
                        "A domain with an interior, or {boundary: D}, the curve around a region of the plane, with the normals nx, ny and nxi, neta. An end of an interval may be inf."),
                new Key("left", "A formula of the point and u; on an interval also of ux, uxx, uxxx, uxxxx.", "u"),
                new Key("source", "A formula of the same names, and of the named terms.", "0"),
                Key.of(
                        "terms",
                        "A list of {kernel, integrand, from, to, over, name, phase, principal-value, finite-part}. The kernel (1) is a formula of"
                                + " x, y, z, t and xi, eta, zeta, tau; the integrand (u) also of the unknowns there."),
                Key.of(
                        "conditions",
                        "As many {at, of, value} as the order of the highest derivative. Beside a pole there may be more: value 0 at an end picks the solution that vanishes there."),
                new Key("guess", "Newton's start, which chooses among several solutions.", "0"),
                Key.of("time", "{from, to}: the unknown depends on t too, and terms integrate over tau up to t."),
                new Key("fields", "The names of the unknowns of a system.", "[u]"),
                Key.of("equations", "For a system, one {left, source, terms} for each field."),
                Key.of("manufacture", "In place of source: a solution, from which the source is computed."),
                Key.of("eigenvalues", "Report this many eigenvalues, of largest modulus, of the sum of the terms."),
                Key.of("regularization", "auto: solves a smooth equation of the first kind by Tikhonov's method."),
                Key.of("breakpoints", "A hint: places in an interval where a table jumps, peaks or is singular."),
                Key.of("nodes", "The nodes, for the methods that solve at given ones."),
                new Key(
                        "tolerance",
                        "The largest error allowed, relative to max abs(u). In several variables the default is 1e-10,"
                                + " or 1e-6 with a singular kernel.",
                        "1e-13"),
                FieldReport.evaluateKey("nodes"),
                FieldReport.EXACT);
    }

    @Override
    public List<Key> results() {
        List<Key> results = new ArrayList<>(FieldReport.resultKeys());
        results.addAll(List.of(
                Key.of("unknowns", "The size of the discrete problem."),
                Key.of("integral", "The integral of the solution over the domain, where it converges."),
                Key.of("condition_number", "An estimate for the discrete operator or the last Jacobian."),
                Key.of("iterations", "The number of Newton steps."),
                Key.of("error_estimate", "An estimate of the largest absolute error, from the default methods."),
                Key.of("regularization", "With regularization: the parameter that was chosen."),
                Key.of("source_values", "With manufacture: the source at each point."),
                Key.of("eigenvalues", "The eigenvalues asked for, by decreasing modulus.")));
        return results;
    }

    @Override
    public String template() {
        return """
                # left = source + the sum of the terms; a term is the integral of kernel * integrand over xi.
                problem: integral-equation
                domain: {interval: [0, 1]}        # an end may be inf; or a region of the plane or of space
                # left: u                         # it may hold ux, uxx, ...; then give conditions
                source: exp(x)
                terms:
                  - {kernel: x*xi}                                    # linear, over the whole domain
                  - {kernel: -1/sqrt(x - xi), integrand: u^4, to: x}  # nonlinear, Volterra, singular
                  # - {kernel: 1/(xi - x), principal-value: true}     # a pole; for a double one, finite-part: true
                # conditions: [{at: 0, value: 1}]
                # guess: 1                        # Newton's start
                # tolerance: 1e-13
                evaluate: {grid: [11]}
                """;
    }

    @Override
    public String defaultMethod(IntegralEquation problem) {
        boolean oscillatory = problem.equations().get(0).terms().stream()
                        .anyMatch(term -> term.phase().isPresent())
                && LinearFredholm.of(problem)
                        .filter(form -> !form.isSingularOnDiagonal())
                        .isPresent();
        return oscillatory ? "levin-collocation" : "adaptive";
    }

    @Override
    public IntegralEquation read(Entry file) {
        IntegralEquation problem = EquationReader.read(file);
        if (problem.eigenvalues() == 0) {
            fieldReport(problem, file).check();
        }
        return problem;
    }

    @Override
    public Map<String, Field> fields(IntegralEquation problem, IntegralSolution solution, Entry file) {
        if (problem.eigenvalues() > 0) {
            return Map.of();
        }
        return solution.source()
                .map(source -> Map.of("values", solution, "source_values", source))
                .orElse(Map.of("values", solution));
    }

    @Override
    public Results report(IntegralEquation problem, IntegralSolution solution, Entry file) {
        if (problem.eigenvalues() > 0) {
            return withEstimates(Results.EMPTY.with("eigenvalues", numbers(solution.eigenvalues())), solution);
        }
        FieldReport report = fieldReport(problem, file)
                .nodes(() -> solution.nodes()
                        .orElseThrow(
                                () -> file.get("evaluate").error("say where to report: {at: [...]} or {grid: [...]}"))
                        .points());
        Points points = report.points();
        Results results = report.results(solution, points);
        if (!problem.manufacture().isEmpty() && !file.get("exact").isPresent()) {
            results = withManufacturedErrors(problem, results, points);
        }
        if (solution.source().isPresent()) {
            results = results.with(
                    "source_values", FieldReport.sample(solution.source().get(), points));
        }
        List<Complex> integrals = solution.integrals();
        if (integrals.size() > 1) {
            results = results.with("integral", numbers(integrals));
        } else if (integrals.size() == 1) {
            results = solution.complex()
                    ? results.with("integral", integrals.get(0))
                    : results.with("integral", integrals.get(0).re());
        }
        return withEstimates(results, solution);
    }

    @Override
    public Optional<Figure> figure(IntegralEquation problem, IntegralSolution solution, Entry file, Results results) {
        if (problem.eigenvalues() > 0) {
            return Optional.of(Pictures.spectrum(solution.eigenvalues()));
        }
        if (problem.domain().dimension() == 2 && !(problem.domain() instanceof BoundaryCurve)) {
            return Optional.of(Pictures.maps(problem, solution));
        }
        return problem.domain() instanceof Interval interval && interval.isFinite()
                ? Optional.of(Pictures.curves(problem, interval, solution))
                : Kind.super.figure(problem, solution, file, results);
    }

    private static FieldReport fieldReport(IntegralEquation problem, Entry file) {
        FieldReport report = problem.domain() instanceof BoundaryCurve boundary
                ? FieldReport.of(file, boundary.region()).anywhere()
                : FieldReport.of(file, problem.domain());
        problem.time().ifPresent(time -> report.atTime(time.to()));
        return report;
    }

    private static Results withManufacturedErrors(IntegralEquation problem, Results results, Points points) {
        Graph graph = new Graph(PointFunction.coordinates(problem.domain().dimension()));
        Map<String, Expr> names = new LinkedHashMap<>(graph.variables());
        problem.time().ifPresent(time -> names.put("t", graph.constant(time.to())));
        List<Expr> exact = problem.manufacture().stream()
                .map(formula -> graph.parse(formula, "manufacture", names))
                .toList();
        Values truth = FieldReport.sample(new FormulaField(exact, 0), points);
        Values values =
                Values.copyOf((List<?>) Objects.requireNonNull(results.entries().get("values")));
        double[] errors = IntStream.range(0, truth.components() * points.count())
                .mapToDouble(k -> {
                    int c = k / points.count();
                    int p = k % points.count();
                    double im = values.isComplex() ? values.im(c)[p] - (truth.isComplex() ? truth.im(c)[p] : 0) : 0;
                    return Math.hypot(values.re(c)[p] - truth.re(c)[p], im);
                })
                .filter(Double::isFinite)
                .toArray();
        return results.with("error_max", Vectors.largest(errors)).with("error_rms", FieldReport.rms(errors));
    }

    private static Results withEstimates(Results start, IntegralSolution solution) {
        Results results = start.with("unknowns", solution.unknowns());
        if (solution.errorEstimate().isPresent()) {
            results = results.with("error_estimate", solution.errorEstimate().getAsDouble());
        }
        if (solution.conditionNumber().isPresent()) {
            results =
                    results.with("condition_number", solution.conditionNumber().getAsDouble());
        }
        results = results.with("regularization", solution.regularization());
        return solution.iterations() > 0 ? results.with("iterations", solution.iterations()) : results;
    }

    private static List<?> numbers(List<Complex> values) {
        return values.stream().allMatch(value -> value.im() == 0)
                ? values.stream().map(Complex::re).toList()
                : values;
    }
}

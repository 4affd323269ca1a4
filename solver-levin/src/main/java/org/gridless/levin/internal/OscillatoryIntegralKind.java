package org.gridless.levin.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.domain.ComplexPath;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.oscillatory.Estimate;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatorSystem;
import org.gridless.api.oscillatory.OscillatoryIntegral;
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

/** Problem files of the kind {@code oscillatory-integral}. */
@Part(
        name = OscillatoryIntegralKind.NAME,
        doc = "The integral of amplitude * oscillator * exp(i*phase) over an interval, a complex path or a region, at a"
                + " cost that does not grow with the frequency; also as a function of a transform variable.")
public record OscillatoryIntegralKind()
        implements Kind<OscillatoryIntegral, Integral>, Differentiable<OscillatoryIntegral, Integral> {
    public static final String NAME = "oscillatory-integral";

    /** The steps between the values at which a transform is reported by default. */
    private static final int DEFAULT_STEPS = 100;

    @Override
    public Class<OscillatoryIntegral> problemType() {
        return OscillatoryIntegral.class;
    }

    @Override
    public List<Key> keys() {
        return List.of(
                Key.of(
                        "domain",
                        "An interval, whose ends may be in either order or infinite; {path: [points]} in the complex"
                                + " plane, whose ends may be {toward: direction}; or a region of the plane or of space."),
                new Key("amplitude", "A complex formula of x (and y, z); a list when the oscillator is a system.", "1"),
                new Key("phase", "A formula that includes the frequency. It may be complex.", "0"),
                new Key(
                        "oscillator",
                        "A factor such as besselj(2, k*x); or, on a finite interval, a system w' = A w as {matrix, values}"
                                + " or {matrix, initial}, whose entries the amplitudes multiply.",
                        "1"),
                Key.of("breakpoints", "Places in an interval where the integrand jumps, peaks or is singular."),
                new Key(
                        "principal-value",
                        "Whether poles in the interval or on the path are passed as Cauchy's principal value.",
                        "false"),
                Key.of(
                        "summation",
                        "abel: an infinite end is summed in Abel's sense, so that waves may grow like a power."),
                Key.of("transform", "{variable: k, interval: [a, b]} makes the integral a function of that variable."),
                FieldReport.evaluateKey("101 equally spaced values of a transform's variable"),
                Key.of(
                        "exact",
                        "The true integral: a constant, or a formula of a transform's variable; adds error_max and error_rms."),
                Differentiable.KEY,
                new Key(
                        "tolerance",
                        "The error allowed, relative to the largest contribution to the integral.",
                        "1e-12; in space 1e-9, and 1e-6 on an stl or a combination"));
    }

    @Override
    public List<Key> results() {
        List<Key> results = new ArrayList<>(List.of(
                Key.of("value", "The integral, as {re, im}; absent for a transform."),
                Key.of(
                        "error_estimate",
                        "An estimate of its absolute error, rounding included; of a transform, the largest."),
                Key.of("evaluations", "The number of points at which the amplitude was sampled.")));
        results.addAll(FieldReport.resultKeys());
        results.add(Key.of("errors.values", "For a transform: the error estimate at each point."));
        results.add(Differentiable.RESULT);
        results.add(Key.of("errors.sensitivities", "The estimates of their errors."));
        return results;
    }

    @Override
    public String template() {
        return """
                # The integral of amplitude * oscillator * exp(i*phase) over the domain.
                problem: oscillatory-integral
                parameters: {omega: 1e6}          # change one with --set omega=1e9
                domain: {interval: [-1, 1]}       # an end may be inf; or {path: [0, {toward: 1 + i}]}, or any region
                amplitude: 1/(2 + x)
                phase: omega*x^2                  # the frequency is part of the phase
                # oscillator: besselj(0, 500*x)   # a further factor; it may stand in the amplitude too
                # breakpoints: [0.5]              # a hint: where the integrand jumps, peaks or is singular
                # principal-value: true           # passes poles symmetrically
                # summation: abel                 # sums a tail that oscillates and does not decay
                # transform: {variable: k, interval: [1, 1000]}   # the integral as a function of k, with evaluate
                # tolerance: 1e-12
                # method: adaptive-levin          # see: gridless describe oscillatory-integral
                """;
    }

    @Override
    public String defaultMethod(OscillatoryIntegral problem) {
        return "adaptive-levin";
    }

    @Override
    public double tolerance(OscillatoryIntegral problem) {
        return problem.tolerance();
    }

    @Override
    public OscillatoryIntegral tightened(OscillatoryIntegral problem, double tolerance) {
        return problem.toBuilder().tolerance(tolerance).build();
    }

    @Override
    public Values answer(OscillatoryIntegral problem, Integral solution) {
        InputException.require(
                problem.transform().isEmpty(),
                "sensitivities",
                "of a transform are for problem files; here, make its variable a parameter");
        return Values.copyOf(solution.estimates().stream().map(Estimate::value).toList());
    }

    @Override
    public boolean oscillates() {
        return true;
    }

    @Override
    public OscillatoryIntegral read(Entry file) {
        OscillatoryIntegral.Builder builder = OscillatoryIntegral.over(domain(file.get("domain")));
        Entry amplitude = file.get("amplitude");
        Entry oscillator = file.get("oscillator");
        if (oscillator.isMap()) {
            builder.system(system(oscillator, amplitude));
        } else if (amplitude.isList()) {
            throw amplitude.error("a list needs an oscillator with a matrix; otherwise give one formula");
        } else {
            amplitude.optional().map(Entry::formula).ifPresent(builder::amplitude);
            oscillator.optional().map(Entry::formula).ifPresent(builder::oscillator);
        }
        file.get("phase").optional().map(Entry::formula).ifPresent(builder::phase);
        file.get("breakpoints").optional().map(Entry::numbers).ifPresent(builder::breakpoints);
        file.get("tolerance").optional().map(Entry::number).ifPresent(builder::tolerance);
        if (file.get("principal-value").isPresent()
                && file.get("principal-value").flag()) {
            builder.principalValue();
        }
        if (file.get("summation").isPresent()) {
            String summation = file.get("summation").text();
            if (!summation.equals("abel")) {
                throw file.get("summation").error(Spelling.unknown("summation", summation, List.of("abel")));
            }
            builder.abelSum();
        }
        Entry transform = file.get("transform");
        if (transform.isPresent()) {
            transform.allow("variable", "interval");
            List<Entry> ends = transform.get("interval").items(2);
            builder.transform(
                    transform.get("variable").text(),
                    ends.get(0).number(),
                    ends.get(1).number());
        }
        OscillatoryIntegral problem = builder.build();
        if (transform.isPresent()) {
            fieldReport(problem, file).check();
        } else if (file.get("evaluate").isPresent()) {
            throw file.get("evaluate").error("needs transform: without it the integral is one number");
        } else {
            exact(file);
        }
        return problem;
    }

    @Override
    public Results report(OscillatoryIntegral problem, Integral solution, Entry file) {
        Results results;
        if (problem.transform().isPresent()) {
            FieldReport report = fieldReport(problem, file);
            Points points = report.points();
            double[] errors = Arrays.stream(points.axis(0), 0, points.count())
                    .map(solution.transform()::errorAt)
                    .toArray();
            results = report.results(solution.transform(), points)
                    .with("errors", Results.EMPTY.with("values", Values.of(errors)));
        } else {
            results = Results.EMPTY.with("value", solution.value());
            Optional<Complex> exact = exact(file);
            if (exact.isPresent()) {
                double error = solution.value().minus(exact.get()).abs();
                results = results.with("error_max", error).with("error_rms", error);
            }
        }
        return results.with("error_estimate", solution.errorEstimate().orElseThrow())
                .with("evaluations", solution.evaluations());
    }

    @Override
    public Map<String, Field> fields(OscillatoryIntegral problem, Integral solution, Entry file) {
        return problem.transform().isPresent() ? Map.of("values", solution.transform()) : Map.of();
    }

    @Override
    public List<Table> tables(OscillatoryIntegral problem, Integral solution, Entry file, Results results) {
        return problem
                .transform()
                .flatMap(variable ->
                        Table.field(results, "sensitivities").map(table -> table.named(variable.name(), "value")))
                .stream()
                .toList();
    }

    @Override
    public Optional<Figure> figure(OscillatoryIntegral problem, Integral solution, Entry file, Results results) {
        return problem.transform().map(variable -> {
            double[] k =
                    Envelopes.points(variable.range().from(), variable.range().to());
            Values values = FieldReport.sample(solution.transform(), Points.of(k));
            List<Figure.Series> series = values.isComplex()
                    ? List.of(Envelopes.of("Re", k, values.re(0)), Envelopes.of("Im", k, values.im(0)))
                    : List.of(Envelopes.of("integral", k, values.re(0)));
            return new Figure.Curves(Figure.Axis.of(variable.name()), Figure.Axis.of("integral"), series);
        });
    }

    /** The true value of an integral that is one number. */
    private static Optional<Complex> exact(Entry file) {
        Optional<Complex> exact = file.get("exact").optional().map(Entry::complex);
        if (exact.isPresent() && !exact.get().isFinite()) {
            throw file.get("exact").error("is not finite");
        }
        return exact;
    }

    private static FieldReport fieldReport(OscillatoryIntegral problem, Entry file) {
        OscillatoryIntegral.Variable variable = problem.transform().orElseThrow();
        Interval range = variable.range();
        Supplier<Points> grid = () -> Points.of(IntStream.rangeClosed(0, DEFAULT_STEPS)
                .mapToDouble(j -> j == DEFAULT_STEPS
                        ? range.to()
                        : range.from() + (range.to() - range.from()) * j / DEFAULT_STEPS)
                .toArray());
        return FieldReport.of(file, range).variables(variable.name()).byDefault(grid);
    }

    private static Domain domain(Entry domain) {
        if (!domain.isMap() || !domain.get("path").isPresent()) {
            return domain.domain();
        }
        domain.allow("path");
        List<Entry> entries = domain.get("path").items();
        Complex[] rays = {Complex.ZERO, Complex.ZERO};
        List<Complex> points = new ArrayList<>();
        for (int k = 0; k < entries.size(); k++) {
            Entry entry = entries.get(k);
            if (!entry.isMap()) {
                points.add(entry.complex());
                continue;
            }
            entry.allow("toward");
            Complex direction = entry.get("toward").complex();
            if ((k > 0 && k < entries.size() - 1) || direction.abs() == 0) {
                throw entry.error("a ray stands first or last, and has a direction other than 0");
            }
            rays[Math.min(k, 1)] = direction;
        }
        return new ComplexPath(rays[0], points, rays[1]);
    }

    private static OscillatorSystem system(Entry oscillator, Entry amplitude) {
        oscillator.allow("matrix", "values", "initial");
        return new OscillatorSystem(
                amplitude.isList()
                        ? amplitude.formulas()
                        : List.of(amplitude.optional().map(Entry::formula).orElse(Formula.of(1))),
                oscillator.get("matrix").items().stream().map(Entry::formulas).toList(),
                oscillator.get("values").optional().map(Entry::formulas).orElse(List.of()),
                oscillator.get("initial").optional().map(Entry::items).orElse(List.of()).stream()
                        .map(Entry::complex)
                        .toList());
    }
}

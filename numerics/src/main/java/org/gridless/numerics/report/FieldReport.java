package org.gridless.numerics.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Results;
import org.gridless.spi.output.Values;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@code evaluate} and {@code exact}, and turns a field into the results {@code points}, {@code values}, {@code
 * derivatives.NAME}, {@code error_max} and {@code error_rms}. Belongs to one thread.
 *
 * <pre>{@code
 * FieldReport.of(file, domain).variables("t").derivatives("t").byDefault(() -> ends).results(solution)
 * }</pre>
 *
 * Call {@link #check()} when the problem is read, so that a mistake in these keys does not wait for the solve.
 */
public final class FieldReport {
    /** The key {@code exact}, for a kind's list of keys. */
    public static final Kind.Key EXACT =
            Kind.Key.of("exact", "The true solution, as a formula or a list of them; adds error_max and error_rms.");

    private static final int BATCH = 4096;
    private static final int MAX_THINNED = 20_000;

    private final Entry file;
    private final Domain domain;
    private List<String> variables;
    private List<Derivative> derivatives = List.of();
    private @Nullable Supplier<Points> nodes;
    private @Nullable Supplier<Points> byDefault;
    private boolean anywhere;
    private boolean lists;
    private OptionalDouble time = OptionalDouble.empty();

    private FieldReport(Entry file, Domain domain) {
        this.file = file;
        this.domain = domain;
        variables = List.of(PointFunction.coordinates(domain.dimension()));
    }

    /** The report that a problem file asks for. An interval may be infinite or reversed. */
    public static FieldReport of(Entry file, Domain domain) {
        return new FieldReport(file, domain);
    }

    /** The key {@code evaluate}, for a kind's list of keys. */
    public static Kind.Key evaluateKey(String byDefault) {
        return new Kind.Key(
                "evaluate", "Where to report: {at: [...]}, {grid: [...]}, {file: points.csv}, or nodes.", byDefault);
    }

    /** The results {@code points}, {@code values}, {@code error_max} and {@code error_rms}, for a kind's list. */
    public static List<Kind.Key> resultKeys() {
        return List.of(
                Kind.Key.of("points", "The points reported at, each as a list of coordinates."),
                Kind.Key.of("values", "The solution at each point."),
                Kind.Key.of("error_max", "With exact: the largest error at the points, over all components."),
                Kind.Key.of("error_rms", "With exact: the root mean square of those errors."));
    }

    /** Names the coordinates; x, y, z by default. */
    public FieldReport variables(String... names) {
        variables = List.of(names);
        return this;
    }

    /** Reports these derivatives, such as {@code t}, {@code xy} or {@code laplacian}. */
    public FieldReport derivatives(String... names) {
        return derivatives(Stream.of(names)
                .map(name -> Derivative.named(name, variables).orElseThrow())
                .toList());
    }

    public FieldReport derivatives(List<Derivative> wanted) {
        derivatives = wanted;
        return this;
    }

    /** What {@code evaluate: nodes} means; also the default, unless there is another. */
    public FieldReport nodes(Supplier<Points> points) {
        nodes = points;
        return this;
    }

    /** The points when {@code evaluate} is absent. */
    public FieldReport byDefault(Supplier<Points> points) {
        byDefault = points;
        return this;
    }

    /** Lets given points lie outside the domain. */
    public FieldReport anywhere() {
        anywhere = true;
        return this;
    }

    /** Reports a list at each point even if the field has one component. */
    public FieldReport asLists() {
        lists = true;
        return this;
    }

    /** Evaluates at this time, which {@code exact} may use as {@code t}. */
    public FieldReport atTime(double t) {
        time = OptionalDouble.of(t);
        return this;
    }

    /** Refuses a wrong {@code evaluate} or {@code exact}, as far as that shows without the solution. */
    public FieldReport check() {
        if (file.get("evaluate").isMap() || (file.get("evaluate").isPresent() && !wantsNodes())) {
            points();
        }
        exact();
        return this;
    }

    /** The points to report at. */
    public Points points() {
        Entry evaluate = file.get("evaluate");
        Points points;
        if (evaluate.isPresent() && !wantsNodes()) {
            points = EvaluationPoints.read(evaluate, domain, variables, anywhere);
        } else {
            Supplier<Points> own = nodes == null || (byDefault != null && !evaluate.isPresent()) ? byDefault : nodes;
            if (own == null) {
                throw evaluate.error("say where to report: {at: [...]} or {grid: [...]}");
            }
            points = own.get();
        }

        return points;
    }

    private boolean wantsNodes() {
        Entry evaluate = file.get("evaluate");
        return !evaluate.isMap() && !evaluate.isList() && evaluate.text().equals("nodes");
    }

    /** The results at {@link #points()}. */
    public Results results(Field field) {
        return results(field, points());
    }

    /** The results at these points. */
    public Results results(Field field, Points points) {
        List<Derivative> all = new ArrayList<>(List.of(new Derivative("", List.of(Partial.VALUE))));
        all.addAll(derivatives);
        List<Values> sampled = sample(field, points, all, lists);
        Results results = Results.EMPTY.with("points", Values.of(points)).with("values", sampled.get(0));
        if (!derivatives.isEmpty()) {
            Results group = Results.EMPTY;
            for (int k = 1; k < all.size(); k++) {
                group = group.with(all.get(k).name(), sampled.get(k));
            }
            results = results.with("derivatives", group);
        }
        return withErrors(results, sampled.get(0), points);
    }

    /** The values of a field at some points. */
    public static Values sample(Field field, Points points) {
        return sample(field, points, List.of(new Derivative("", List.of(Partial.VALUE))), false)
                .get(0);
    }

    private static List<Values> sample(Field field, Points points, List<Derivative> wanted, boolean lists) {
        int order = wanted.stream().mapToInt(Derivative::order).max().orElse(0);
        if (order > field.order()) {
            throw new InputException(
                    "derivatives", "this solution has derivatives up to order " + field.order() + ", not " + order);
        }
        int width = field.components();
        int parts = field.complex() ? 2 : 1;
        double[][][][] sums = new double[wanted.size()][parts][width][points.count()];
        Points batch = new Points(points.dimension());

        Jets jets = new Jets();
        for (int start = 0; start < points.count(); start += BATCH) {
            int count = Math.min(BATCH, points.count() - start);
            batch.resize(count);
            for (int a = 0; a < points.dimension(); a++) {
                System.arraycopy(points.axis(a), start, batch.axis(a), 0, count);
            }
            field.evaluate(batch, order, jets);
            for (int k = 0; k < wanted.size() * parts; k++) {
                for (Partial term : wanted.get(k / parts).terms()) {
                    double[] from = k % parts == 0 ? jets.re(term) : jets.im(term);
                    double[][] to = sums[k / parts][k % parts];
                    for (int e = 0; e < width * count; e++) {
                        to[e / count][start + e % count] += from[e];
                    }
                }
            }
        }
        boolean vector = lists || width > 1;
        return Stream.of(sums)
                .map(sum -> parts == 2
                        ? (vector ? Values.vectors(sum[0], sum[1]) : Values.of(sum[0][0], sum[1][0]))
                        : (vector ? Values.vectors(sum[0]) : Values.of(sum[0][0])))
                .toList();
    }

    private Optional<Field> exact() {
        Entry exact = file.get("exact");
        if (!exact.isPresent()) {
            return Optional.empty();
        }
        Graph graph = new Graph(variables.toArray(String[]::new));
        Map<String, Expr> meanings = new LinkedHashMap<>(graph.variables());
        time.ifPresent(t -> meanings.put("t", graph.constant(t)));
        List<Expr> formulas = (exact.isList() ? exact.items() : List.of(exact))
                .stream()
                        .map(item -> graph.parse(item.formula(), item.key(), meanings))
                        .toList();
        if (formulas.isEmpty()) {
            throw exact.error("the list is empty");
        }
        return Optional.of(new FormulaField(formulas, 0));
    }

    /** Adds {@code error_max} and {@code error_rms} of values that a kind sampled itself, if the file has {@code exact}. */
    public Results withErrors(Results results, Values values, Points points) {
        Field exact = exact().orElse(null);
        if (exact == null) {
            return results;
        }
        if (exact.components() != values.components()) {
            throw file.get("exact").error("needs " + values.components() + " formulas, not " + exact.components());
        }
        Values truth = sample(exact, points);
        double[] errors = new double[values.components() * points.count()];
        for (int c = 0; c < values.components(); c++) {
            double[] im = values.im(c);
            double[] trueIm = truth.im(c);
            for (int p = 0; p < points.count(); p++) {
                if (!Double.isFinite(truth.re(c)[p]) || !Double.isFinite(trueIm[p])) {
                    throw file.get("exact").error("is not finite at " + PointFunction.show(points.point(p)));
                }
                errors[c * points.count() + p] = Math.hypot(values.re(c)[p] - truth.re(c)[p], im[p] - trueIm[p]);
            }
        }
        return results.with("error_max", Arrays.stream(errors).max().orElse(0)).with("error_rms", rms(errors));
    }

    /** The root mean square, without overflow. */
    public static double rms(double[] numbers) {
        double largest = Arrays.stream(numbers).map(Math::abs).max().orElse(0);
        if (largest == 0 || !Double.isFinite(largest)) {
            return largest;
        }
        return largest
                * Math.sqrt(Arrays.stream(numbers)
                                .map(v -> v / largest * (v / largest))
                                .sum()
                        / numbers.length);
    }

    /** Some points, or of very many an even sample. */
    public static Points thinned(Points all) {
        Points some = new Points(all.dimension());
        int count = Math.min(MAX_THINNED, all.count());
        IntStream.range(0, count).forEach(k -> some.add(all.point((int) ((long) k * all.count() / count))));
        return some;
    }
}

package org.gridless.phase.internal.sturm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.ode.Spectrum;
import org.gridless.api.ode.SturmLiouville;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.report.Envelopes;
import org.gridless.numerics.report.FieldReport;
import org.gridless.phase.internal.elements.SpectralElements;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** Problem files of the kind {@code sturm-liouville}. */
@Part(
        name = SturmLiouvilleKind.NAME,
        doc =
                "Eigenvalues and eigenfunctions of -(p u')' + q u = lambda w u, of any index, on finite or infinite intervals.")
public record SturmLiouvilleKind() implements Kind<SturmLiouville, Spectrum> {
    public static final String NAME = "sturm-liouville";

    private static final int MAX_CURVES = 6;

    /** A change by this share of a curve's height is about a pixel. */
    private static final double VISIBLE = 2e-3;

    private static final List<String> SIDES = List.of("xmin", "xmax");

    @Override
    public Class<SturmLiouville> problemType() {
        return SturmLiouville.class;
    }

    @Override
    public List<Key> keys() {
        return List.of(
                Key.of("domain", "An interval of x; an end may be -inf or inf."),
                new Key("p", "A real formula, positive inside the interval.", "1"),
                new Key("q", "A real formula; or a symmetric matrix of them, by rows, for coupled channels.", "0"),
                new Key("w", "A real formula, positive inside the interval.", "1"),
                new Key(
                        "boundary",
                        "A list of value: 0, flux: c*u, or regular: true for a singular end, each with an optional side or where. Or {periodic: true, phase} for Bloch levels: u and p u' at the right end are exp(i phase) times those at the left.",
                        "value: 0"),
                new Key(
                        "eigenvalues",
                        "How many of the lowest; or {indices: [...]} or {from, to}, where indices count from 0.",
                        "1"),
                Key.of("breakpoints", "Places where a coefficient jumps or peaks."),
                new Key(
                        "tolerance",
                        "The error allowed, relative to an eigenvalue or to their spacing, whichever is larger.",
                        "1e-12"),
                Key.of(
                        "evaluate",
                        "Where to report the eigenfunctions: {at: [...]}, {grid: [...]} or {file: points.csv}."));
    }

    @Override
    public List<Key> results() {
        return List.of(
                Key.of("eigenvalues", "In the order they were asked for."),
                Key.of("error_estimate", "An estimate of their largest absolute error."),
                Key.of("points", "With evaluate: the points."),
                Key.of(
                        "values",
                        "With evaluate: one list for each eigenfunction, with integral of w u^2 = 1, positive next to the left end."),
                Key.of(
                        "error_of_modes",
                        "With evaluate: an estimate of the largest error of an eigenfunction, relative to its size."));
    }

    @Override
    public String template() {
        return """
                # The eigenvalues of -(p u')' + q u = lambda w u.
                problem: sturm-liouville
                domain: {interval: [-inf, inf]}
                q: x^2 + x^4/10                     # p and w are 1 unless given
                eigenvalues: 4                      # the lowest; or {indices: [0, 1000000]}, or {from: 10, to: 20}
                # boundary:                         # at a finite end u = 0, unless you say otherwise
                #   - {side: xmin, regular: true}   # a singular end
                #   - {side: xmax, flux: -2*u}
                # boundary: {periodic: true, phase: 1}   # Bloch levels, on a finite interval
                # q: [[x^2, 1], [1, x^2 + x]]       # coupled channels
                # evaluate: {at: [0, 0.5, 1]}       # the eigenfunctions too
                """;
    }

    @Override
    public String defaultMethod(SturmLiouville problem) {
        return problem.channels() > 1 || problem.blochPhase().isPresent() ? SpectralElements.NAME : "pruefer";
    }

    @Override
    public SturmLiouville read(Entry file) {
        if (!(file.get("domain").domain() instanceof Interval domain)) {
            throw file.get("domain").error("must be an interval");
        }
        SturmLiouville.Builder builder = SturmLiouville.on(domain);
        file.get("p").optional().map(Entry::formula).ifPresent(builder::p);
        if (file.get("q").isList()) {
            builder.matrix(file.get("q").items().stream().map(Entry::formulas).toList());
        } else {
            file.get("q").optional().map(Entry::formula).ifPresent(builder::q);
        }
        file.get("w").optional().map(Entry::formula).ifPresent(builder::w);
        file.get("breakpoints").optional().map(Entry::numbers).ifPresent(builder::breakpoints);
        file.get("tolerance").optional().map(Entry::number).ifPresent(builder::tolerance);
        Entry wanted = file.get("eigenvalues");
        if (wanted.isMap() && wanted.get("indices").isPresent()) {
            wanted.allow("indices");
            builder.indices(wanted.get("indices").items().stream()
                    .mapToInt(Entry::integer)
                    .toArray());
        } else if (wanted.isMap()) {
            wanted.allow("indices", "from", "to");
            builder.indices(IntStream.rangeClosed(
                            wanted.get("from").integer(), wanted.get("to").integer())
                    .limit(SturmLiouville.MAX_COUNT + 1)
                    .toArray());
        } else if (wanted.isPresent()) {
            builder.eigenvalues(wanted.integer());
        }
        readBoundary(file.get("boundary"), domain, builder);
        SturmLiouville problem = builder.build();
        FieldReport.of(file, domain).check();
        return problem;
    }

    private static void readBoundary(Entry boundary, Interval domain, SturmLiouville.Builder builder) {
        List<Entry> entries = boundary.isMap()
                ? List.of(boundary)
                : boundary.optional().map(Entry::items).orElse(List.of());
        for (Entry entry : entries) {
            entry.allow("side", "where", "value", "flux", "regular", "periodic", "phase");
            if (entry.get("periodic").isPresent() || entry.get("phase").isPresent()) {
                entry.allow("periodic", "phase");
                if (entries.size() > 1 || !entry.get("periodic").flag()) {
                    throw entry.error("a periodic condition is written periodic: true, and holds for both ends alone");
                }
                builder.periodic(
                        entry.get("phase").optional().map(Entry::number).orElse(0.0));
                return;
            }
        }
        Map<Integer, SturmLiouville.End> ends = new HashMap<>();
        for (Entry entry : entries) {
            int before = ends.size();
            for (int side = 0; side < 2; side++) {
                if (matches(entry, side, side == 0 ? domain.from() : domain.to())) {
                    ends.putIfAbsent(side, end(entry, side == 0 ? domain.from() : domain.to()));
                }
            }
            if (ends.size() == before) {
                throw entry.error("matches no end that is still free");
            }
        }
        builder.ends(
                ends.getOrDefault(0, new SturmLiouville.End.Zero()),
                ends.getOrDefault(1, new SturmLiouville.End.Zero()));
    }

    private static boolean matches(Entry entry, int side, double x) {
        Entry sides = entry.get("side");
        boolean named = !sides.isPresent();
        for (Entry name :
                sides.isList() ? sides.items() : sides.optional().stream().toList()) {
            if (!SIDES.contains(name.text())) {
                throw name.error(Spelling.unknown("side", name.text(), SIDES));
            }
            named |= name.text().equals(SIDES.get(side));
        }
        if (Double.isInfinite(x) && entry.get("flux").isPresent() && !sides.isPresent()) {
            return false;
        }
        return named
                && (!entry.get("where").isPresent()
                        || !at(entry.get("where"), x, 0).is(0));
    }

    private static Expr at(Entry entry, double x, double u) {
        Graph graph = new Graph();
        return graph.parse(entry.formula(), entry.key(), Map.of("x", graph.constant(x), "u", graph.constant(u)));
    }

    private static SturmLiouville.End end(Entry entry, double x) {
        if (Stream.of("value", "flux", "regular")
                        .filter(key -> entry.get(key).isPresent())
                        .count()
                != 1) {
            throw entry.error("needs exactly one of value, flux, regular");
        }
        if (entry.get("regular").isPresent()) {
            if (!entry.get("regular").flag()) {
                throw entry.get("regular").error("must be true; otherwise give value or flux");
            }
            return new SturmLiouville.End.Regular();
        }
        if (entry.get("value").isPresent()) {
            if (!at(entry.get("value"), x, 1).is(0)) {
                throw entry.get("value").error("must be 0 in an eigenvalue problem");
            }
            return new SturmLiouville.End.Zero();
        }
        Entry flux = entry.get("flux");
        Complex factor = at(flux, x, 1).value();
        if (factor.im() != 0
                || DoubleStream.of(0, 2, -0.5)
                        .anyMatch(u ->
                                !(at(flux, x, u).value().minus(factor.times(u)).abs() <= 1e-14 * factor.abs()))) {
            throw flux.error("must be a real constant times u, or 0");
        }
        return new SturmLiouville.End.Flux(factor.re());
    }

    @Override
    public Map<String, Field> fields(SturmLiouville problem, Spectrum solution, Entry file) {
        return Map.of(
                "values",
                new Modes(
                        solution,
                        problem.channels(),
                        problem.blochPhase().isPresent()
                                && solution.eigenfunction(0).complex()));
    }

    @Override
    public Results report(SturmLiouville problem, Spectrum solution, Entry file) {
        Results results = Results.EMPTY
                .with("eigenvalues", solution.eigenvalues())
                .with("error_estimate", solution.errorEstimate().orElseThrow());
        if (!file.get("evaluate").isPresent()) {
            return results;
        }
        Points points = FieldReport.of(file, problem.domain()).points();
        List<Values> modes = new ArrayList<>();
        double error = 0;
        for (int m = 0; m < problem.indices().size(); m++) {
            Spectrum.Eigenfunction mode = solution.eigenfunction(m);
            modes.add(FieldReport.sample(mode, points));
            error = Math.max(error, mode.relativeError());
        }
        return results.with("points", Values.of(points)).with("values", modes).with("error_of_modes", error);
    }

    @Override
    public List<Table> tables(SturmLiouville problem, Spectrum solution, Entry file, Results results) {
        String[] names = Stream.concat(
                        Stream.of("x"), problem.indices().stream().map(index -> "u" + index))
                .toArray(String[]::new);
        Table eigenvalues = new Table(
                0,
                List.of(
                        new Table.Column("index", Values.copyOf(problem.indices())),
                        new Table.Column("eigenvalue", Values.copyOf(solution.eigenvalues()))));
        return Stream.concat(Table.field(results).map(table -> table.named(names)).stream(), Stream.of(eigenvalues))
                .toList();
    }

    @Override
    public Optional<Figure> figure(SturmLiouville problem, Spectrum solution, Entry file, Results results) {
        List<Spectrum.Eigenfunction> modes = IntStream.range(
                        0,
                        Math.min(
                                Math.max(1, MAX_CURVES / problem.channels()),
                                problem.indices().size()))
                .mapToObj(solution::eigenfunction)
                .toList();
        List<Figure.Series> series = new ArrayList<>();
        for (int m = 0; m < modes.size(); m++) {
            Interval shown = visible(modes.get(m), problem.domain());
            double[] x = Envelopes.points(shown.from(), shown.to());
            Values values = FieldReport.sample(modes.get(m), Points.of(x));
            for (int c = 0; c < values.components(); c++) {
                series.add(Envelopes.of(
                        values.components() > 1
                                ? "u" + problem.indices().get(m) + "." + c
                                : "index " + problem.indices().get(m),
                        x,
                        values.re(c)));
            }
        }
        return Optional.of(new Figure.Curves(
                Figure.Axis.of("x"), Figure.Axis.of(modes.get(0).complex() ? "Re u" : "u"), series));
    }

    /** Toward an infinite end, a mode is drawn while it differs visibly from its limit. */
    private static Interval visible(Spectrum.Eigenfunction mode, Interval domain) {
        Interval shown = mode.support();
        for (double before = Double.POSITIVE_INFINITY;
                !domain.isFinite() && shown.to() - shown.from() < before / 100; ) {
            before = shown.to() - shown.from();
            double[] x = Envelopes.points(shown.from(), shown.to());
            double[] sizes = FieldReport.sample(mode, Points.of(x)).lengths();
            double floor = VISIBLE * Arrays.stream(sizes).max().orElse(0);
            int last = x.length - 1;
            int from = IntStream.range(0, x.length)
                    .filter(p -> Math.abs(sizes[p] - sizes[0]) > floor)
                    .min()
                    .orElse(last / 2);
            int to = IntStream.range(0, x.length)
                    .filter(p -> Math.abs(sizes[p] - sizes[last]) > floor)
                    .max()
                    .orElse(last / 2);
            double left = Double.isFinite(domain.from()) ? domain.from() : x[Math.max(0, Math.min(from, to) - 1)];
            double right = Double.isFinite(domain.to()) ? domain.to() : x[Math.min(last, Math.max(from, to) + 1)];
            shown = right - left > 1e-17 * (mode.support().to() - mode.support().from())
                    ? new Interval(left, right)
                    : shown;
        }
        return shown;
    }
}

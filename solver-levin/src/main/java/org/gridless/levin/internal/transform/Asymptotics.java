package org.gridless.levin.internal.transform;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Interval;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.waves.WaveSampler;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Survey;
import org.gridless.numerics.formula.Zeros;
import org.jspecify.annotations.Nullable;

/**
 * What the formulas say about a transform. A fast integral is made of contributions from its ends, jumps, peaks and
 * stationary points, so it oscillates with the phases that the integrand's waves have there. Belongs to one thread.
 */
final class Asymptotics {
    /** Beyond these counts the places are left out, and the fit resolves their waves by shorter panels. */
    private static final int MAX_PLACES = 6;

    private static final int MAX_PHASES = 12;
    private static final int MAX_CUTS = 400;

    /** Two phases that drift apart by fewer radians than this on a panel share an amplitude. */
    private static final double SAME_WAVE = 12;

    private static final int PHASE_POINTS = 33;

    /** A series of a phase is resolved when its last terms are this small, relative to the phase. */
    private static final double RESOLVED = 1e-13;

    /** The search for stationary points reaches this share beyond a finite range, to keep one that sits at an end. */
    private static final double OVERREACH = 1e-6;

    private final Interval range;
    private final Graph graph;
    private final Integrand integrand;
    private final @Nullable Interval domain;
    private final Map<Expr, Expr> waves;
    private final TreeSet<Double> places = new TreeSet<>();

    Asymptotics(OscillatoryIntegral problem) {
        OscillatoryIntegral.Variable variable = problem.transform().orElseThrow();
        range = variable.range();
        List<String> names = new ArrayList<>(
                List.of("x", "y", "z").subList(0, problem.domain().dimension()));
        names.add(variable.name());
        graph = new Graph(names.toArray(String[]::new));
        integrand = Integrand.of(problem, graph);
        domain = problem.domain() instanceof Interval interval ? new Interval(interval.min(), interval.max()) : null;
        waves = domain == null
                ? Map.of()
                : WaveSampler.asymptotic(integrand.amplitudes().get(0), integrand.phase());
        if (domain != null) {
            findPlaces(domain, problem.breakpoints());
        }
    }

    /** Whether the integrand is real. */
    boolean isReal() {
        return integrand.phase().is(0) && !integrand.amplitudes().get(0).isComplex();
    }

    /**
     * The ends of the range, and the values in it at which the transform may jump or peak: those of the formulas
     * themselves, and those at which a wave stands still.
     */
    NavigableSet<Double> cuts() {
        Set<Double> found = new TreeSet<>();
        Expr k = graph.variable(graph.variables().size() - 1);
        for (Expr part : partsOfTheVariableAlone(k)) {
            addLandmarks(at(part, 0), found);
        }
        for (double place : places) {
            waves.forEach((phase, amplitude) -> {
                phase.derivative(graph.variable(0))
                        .filter(slope -> slope.dependsOn(k))
                        .ifPresent(slope ->
                                found.addAll(Zeros.of(at(slope, place), range.from(), range.to(), Set.of(), MAX_CUTS)));
                if (amplitude.dependsOn(k)) {
                    addLandmarks(at(amplitude, place), found);
                }
            });
        }
        if (found.size() > MAX_CUTS) {
            throw new NotSolvedException(
                    "the transform has more than " + MAX_CUTS + " jumps, peaks and resonances",
                    "Shorten transform.interval.");
        }
        TreeSet<Double> cuts = new TreeSet<>(List.of(range.from() + 0.0, range.to() + 0.0));
        found.add(0.0);
        for (double cut : found) {
            if (cut > range.from()
                    && cut < range.to()
                    && cuts.stream().noneMatch(other -> Math.abs(other - cut) <= 1e4 * Math.ulp(cut))) {
                cuts.add(cut + 0.0);
            }
        }
        return cuts;
    }

    /** The distinct phases on a span; at least one. */
    List<Series> phases(Span span) {
        double[] t = Chebyshev.points(PHASE_POINTS);
        double[] k = Arrays.stream(t).map(span::at).toArray();
        List<double[]> candidates = new ArrayList<>();
        for (Expr phase : waves.keySet()) {
            for (double place : places) {
                double[] x = new double[k.length];
                Arrays.fill(x, place);
                candidates.add(sample(phase, x, k));
            }
            stationaryPoints(phase, k).forEach(x -> candidates.add(sample(phase, x, k)));
        }
        List<double[]> kept = new ArrayList<>();
        List<Series> phases = new ArrayList<>();
        for (double[] candidate : candidates) {
            boolean still = drift(candidate, new double[k.length]) <= SAME_WAVE;
            double[] values = still ? new double[k.length] : candidate;
            if (kept.stream().noneMatch(other -> drift(values, other) <= SAME_WAVE)) {
                (still ? Optional.of(Series.ZERO) : series(values, k)).ifPresent(series -> {
                    kept.add(values);
                    phases.add(series);
                });
            }
        }
        return phases.isEmpty() || phases.size() > MAX_PHASES ? List.of(Series.ZERO) : phases;
    }

    private void findPlaces(Interval x, List<Double> breakpoints) {
        Graph line = new Graph("x");
        List<Expr> meanings =
                List.of(line.variable(0), line.constant(range.from() + 0.382 * (range.to() - range.from())));
        List<Expr> envelopes = waves.values().stream()
                .map(amplitude -> line.adopt(amplitude, meanings))
                .toList();
        Landmarks landmarks = Landmarks.sketch(envelopes, x.from(), x.to(), Survey.USUAL_PASSES);
        DoubleStream.of(x.from(), x.to()).filter(Double::isFinite).forEach(end -> places.add(end + 0.0));
        Stream.of(breakpoints, landmarks.switches(), landmarks.peaks())
                .flatMap(List::stream)
                .limit(MAX_PLACES)
                .forEach(place -> places.add(place + 0.0));
        if (places.isEmpty()) {
            places.add(0.0);
        }
    }

    /** The largest sub-formulas that hold the transform variable and no other. */
    private Set<Expr> partsOfTheVariableAlone(Expr k) {
        Predicate<Expr> alone = node -> node.dependsOn(k)
                && graph.variables().values().stream().noneMatch(other -> !other.equals(k) && node.dependsOn(other));
        Set<Expr> parts = new LinkedHashSet<>(integrand.formulas());
        graph.below(integrand.formulas()).stream()
                .filter(alone.negate())
                .forEach(node -> parts.addAll(node.arguments()));
        parts.removeIf(alone.negate().or(k::equals));
        return parts;
    }

    private void addLandmarks(Expr formula, Set<Double> found) {
        if (!formula.isConstant()) {
            Landmarks landmarks = Landmarks.sketch(List.of(formula), range.from(), range.to(), Survey.USUAL_PASSES);
            found.addAll(landmarks.switches());
            found.addAll(landmarks.peaks());
        }
    }

    /** A formula as one of the transform variable, with every other variable at one value. */
    private Expr at(Expr formula, double place) {
        Graph line = new Graph("k");
        List<Expr> meanings =
                new ArrayList<>(Collections.nCopies(graph.variables().size() - 1, line.constant(place)));
        meanings.add(line.variable(0));
        try {
            return line.adopt(formula, meanings);
        } catch (InputException outsideATable) {
            return line.constant(0);
        }
    }

    /** Each stationary point of a phase at all the values, if they have equally many. */
    private List<double[]> stationaryPoints(Expr phase, double[] k) {
        Expr slope = phase.derivative(graph.variable(0)).orElse(graph.constant(1));
        if (domain == null || !slope.dependsOn(graph.variable(0))) {
            return List.of();
        }
        double margin = domain.isFinite() ? OVERREACH * (domain.to() - domain.from()) : 0;
        List<double[]> points = new ArrayList<>();
        for (int j = 0; j < k.length; j++) {
            Graph line = new Graph("x");
            Expr here = line.adopt(slope, List.of(line.variable(0), line.constant(k[j])));
            List<Double> zeros = here.isConstant()
                    ? List.of()
                    : Zeros.of(here, domain.from() - margin, domain.to() + margin, Set.of(), MAX_PLACES + 1);
            if (zeros.isEmpty() || zeros.size() > MAX_PLACES || (j > 0 && zeros.size() != points.size())) {
                return List.of();
            }
            for (int m = 0; m < zeros.size(); m++) {
                if (j == 0) {
                    points.add(new double[k.length]);
                }
                points.get(m)[j] = zeros.get(m);
            }
        }
        return points;
    }

    private static double[] sample(Expr phase, double[] x, double[] k) {
        Evaluator values = Program.of(phase).evaluator(k.length).lenient();
        System.arraycopy(x, 0, values.input(0), 0, k.length);
        System.arraycopy(k, 0, values.input(1), 0, k.length);
        values.run(k.length);
        return Arrays.copyOf(values.re(0), k.length);
    }

    /** The range of the difference of two phases. */
    private static double drift(double[] a, double[] b) {
        double[] differences = IntStream.range(0, a.length)
                .mapToDouble(j -> a[j] - b[j])
                .sorted()
                .toArray();
        return differences[a.length - 1] - differences[0];
    }

    /** The part that is linear in k is kept apart, so that a large phase loses no more than its own rounding. */
    private static Optional<Series> series(double[] values, double[] k) {
        int last = k.length - 1;
        double slope = (values[last] - values[0]) / (k[last] - k[0]);
        double size =
                Arrays.stream(values).map(Math::abs).max().orElseThrow() + Math.abs(slope) * Math.max(-k[0], k[last]);
        double[] rest = IntStream.rangeClosed(0, last)
                .mapToDouble(j -> values[j] - slope * k[j])
                .toArray();
        Chebyshev.transform(rest, new double[k.length]);
        if (!(Math.abs(rest[last]) + Math.abs(rest[last - 1]) <= RESOLVED * size)) {
            return Optional.empty();
        }
        while (last > 0 && Math.abs(rest[last]) <= 2 * Math.ulp(size)) {
            last--;
        }
        rest[0] = 0;
        return Optional.of(new Series(slope, Arrays.copyOf(rest, last + 1)));
    }
}

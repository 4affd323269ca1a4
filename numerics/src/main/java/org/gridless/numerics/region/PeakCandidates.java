package org.gridless.numerics.region;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Piece;
import org.gridless.numerics.formula.Survey;
import org.gridless.numerics.formula.Terms;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Space;

/** The places at which a formula may have a spike at one time, from a {@link Survey} of each term. Belongs to one thread. */
final class PeakCandidates {
    private static final int MAX_PLACES = 4000;

    /** The passes of a survey: of the domain, of one of many planes through it, and of a line. */
    private static final int PASSES = 200_000;

    private static final int PLANE_PASSES = 3000;
    private static final int LINE_PASSES = 60_000;

    /** In halves of a side: a little beyond the ends, for a spike on the boundary. */
    private static final double REACH = 1.01;

    /** A feature whose proved length is more than this many spacings is no spike. */
    private static final double SEEN = 2;

    /** A survey reaches this many spacings beyond the facets, since a round wall does. */
    private static final double MARGIN = 0.1;

    /** From this many spikes on a line on, they are a crowd. */
    private static final int CROWD = 500;

    /** Two switches make a window if they are this many times closer than the next two. */
    private static final double WINDOW = 30;

    /** Where lines across the domain pass, as a share of its sides; off the middle, where a formula is likely to be 0. */
    private static final double ASIDE = 0.07;

    final NodeLayout layout;
    final double time;
    private final List<Expr> terms;
    private final int d;
    private final Bounds bounds;
    private final double tolerance;
    private boolean crowded;
    private Optional<String> unproved = Optional.empty();

    PeakCandidates(NodeLayout layout, Expr formula, double time, double tolerance) {
        this.layout = layout;
        this.time = time;
        this.tolerance = tolerance;
        terms = Terms.of(List.of(formula));
        d = layout.boundary().dimension();
        bounds = layout.boundary().bounds();
    }

    /** Whether a search has met more spikes in a row than nodes could follow. */
    boolean isCrowded() {
        return crowded;
    }

    /** What to warn of, if a search of the whole domain has left a place in it without a proof. */
    Optional<String> unproved() {
        return unproved;
    }

    /** Those in the line, plane or space that some axes span through a point. */
    List<double[]> within(double[] point, List<Integer> axes) {
        return terms.stream()
                .flatMap(term -> axes.size() == 1
                        ? onLine(term, point, Space.axis(axes.get(0), 1), axes.get(0)).stream()
                        : inBox(term, point, axes))
                .limit(MAX_PLACES)
                .toList();
    }

    private Stream<double[]> inBox(Expr term, double[] point, List<Integer> axes) {
        int n = axes.size();
        Graph graph = new Graph(axes.stream().map(axis -> "x" + axis).toArray(String[]::new));
        Expr section = adopt(
                term,
                graph,
                a -> axes.contains(a)
                        ? graph.variable(axes.indexOf(a)).plus(layout.origin()[a])
                        : graph.constant(point[a] + layout.origin()[a]));
        double[] from = axes.stream().mapToDouble(bounds::min).toArray();
        double[] to = axes.stream().mapToDouble(bounds::max).toArray();
        double margin = MARGIN * coarsest();
        Survey survey = Survey.of(
                List.of(section),
                from,
                to,
                1e-3 * tolerance,
                n == d ? PASSES : PLANE_PASSES,
                piece -> mayTouch(place(piece, point, axes), piece, n, margin));
        if (n == d && unproved.isEmpty()) {
            unproved = survey.pieces().stream()
                    .filter(piece -> piece.state() == Piece.State.UNPROVED)
                    .map(piece -> place(piece, point, axes))
                    .filter(layout.boundary()::encloses)
                    .findFirst()
                    .map(this::warning);
        }
        double[] lengths = new double[n];
        Arrays.fill(lengths, SEEN * coarsest());
        Stream<double[]> spots = survey.foci(lengths).stream()
                .map(piece -> piece.state() == Piece.State.ROUGH && isPoint(piece, n)
                        ? place(piece, point, axes)
                        : climb(term, place(piece, point, axes), axes));
        if (survey.pieces().stream().noneMatch(piece -> piece.isCrossed() || piece.fineness(lengths) < 1)) {
            return spots;
        }
        // A single jump or pole is no narrow feature to a survey, but beside a wall it makes one.
        double[] start = point.clone();
        axes.forEach(axis -> start[axis] = ASIDE * bounds.side(axis));
        return Stream.concat(
                spots, axes.stream().flatMap(axis -> onLine(term, start, Space.axis(axis, 1), axis).stream()));
    }

    private boolean mayTouch(double[] middle, Piece piece, int dimension, double margin) {
        double side =
                IntStream.range(0, dimension).mapToDouble(piece::side).max().orElseThrow();
        return layout.boundary().encloses(middle) || layout.boundary().isNear(middle, side / 2 + margin);
    }

    private boolean isPoint(Piece piece, int dimension) {
        return IntStream.range(0, dimension).allMatch(a -> piece.side(a) < NodeRefinement.FINEST * bounds.size());
    }

    private double coarsest() {
        int count = layout.cloud().count();
        return IntStream.range(0, 16)
                .mapToDouble(k -> layout.spacing().applyAsDouble(layout.cloud().at((int) ((long) count * k / 16))))
                .max()
                .orElseThrow();
    }

    private static double[] place(Piece piece, double[] point, List<Integer> axes) {
        double[] place = point.clone();
        for (int k = 0; k < axes.size(); k++) {
            place[axes.get(k)] = piece.middle(k);
        }
        return place;
    }

    private String warning(double[] place) {
        return Survey.warning(Survey.show(Arrays.copyOf(Space.step(place, 1, layout.origin()), d)));
    }

    /** From the flank of a feature to its center, along the axes and then along the way just made (Powell, 1964). */
    private double[] climb(Expr term, double[] start, List<Integer> axes) {
        double[] place = start;
        for (int round = 0; round <= axes.size(); round++) {
            double[] before = place;
            for (int axis : axes) {
                place = nearest(term, place, Space.axis(axis, 1), axis);
            }
            double[] way = Space.minus(place, before);
            int longest = Collections.max(axes, Comparator.comparingDouble(axis -> Math.abs(way[axis])));
            if (Math.abs(way[longest]) < 0.01 * NodeRefinement.FINEST * bounds.size()) {
                break;
            }
            place = round == 0
                    ? place
                    : nearest(term, place, Space.step(new double[3], 1 / way[longest], way), longest);
        }
        return place;
    }

    /** The nearest center on a line, within a few spacings; or else the nearest other mark, or the start. */
    private double[] nearest(Expr term, double[] start, double[] direction, int axis) {
        Line line = line(term, start, direction, axis);
        double here = start[axis] / line.half();
        double reach = 2 * SEEN * layout.spacing().applyAsDouble(start) / line.half();
        return Stream.of(centers(line), edges(line))
                .flatMap(marks -> marks.stream()
                        .filter(s -> Math.abs(s - here) < reach)
                        .min(Comparator.comparingDouble(s -> Math.abs(s - here)))
                        .stream())
                .findFirst()
                .or(() -> line.landmarks().switches().isEmpty()
                                && line.landmarks().grading().isEmpty()
                        ? factors(term)
                                .flatMap(factor -> centers(line(factor, start, direction, axis)).stream())
                                .min(Comparator.comparingDouble(s -> Math.abs(s - here)))
                        : Optional.empty())
                .map(line::at)
                .orElse(start);
    }

    /** Beside a corner of its support a product is 0 along both axes, and only its factors show where that lies. */
    private static Stream<Expr> factors(Expr term) {
        return term.op() == Op.MULTIPLY ? term.arguments().stream() : Stream.empty();
    }

    /** A term's landmarks on a line, whose variable runs from -1 to 1 across the domain. */
    private record Line(double[] middle, double[] direction, double half, Landmarks landmarks) {
        double[] at(double s) {
            return Space.step(middle, s * half, direction);
        }
    }

    /** Along a direction whose component on an axis is 1. */
    private Line line(Expr term, double[] start, double[] direction, int axis) {
        double half = bounds.side(axis) / 2;
        double[] middle = Space.step(start, -start[axis], direction);
        Graph graph = new Graph("s");
        Expr section = adopt(
                term, graph, a -> graph.variable(0).times(half * direction[a]).plus(middle[a] + layout.origin()[a]));
        return new Line(middle, direction, half, Landmarks.sketch(List.of(section), -REACH, REACH, LINE_PASSES));
    }

    /** At u = 1, and with no normal. */
    private Expr adopt(Expr term, Graph graph, IntFunction<Expr> coordinates) {
        return layout.outline().variables().adopt(term, graph, coordinates, graph.constant(time), new double[3]);
    }

    private List<double[]> onLine(Expr term, double[] start, double[] direction, int axis) {
        Line line = line(term, start, direction, axis);
        crowded |= isCrowd(line.landmarks());
        if (d == 1 && line.landmarks().unproved().isPresent()) {
            unproved = Optional.of(Survey.warning(
                    Survey.show(line.at(line.landmarks().unproved().get())[0] + layout.origin()[0])));
        }
        TreeSet<Double> marks = new TreeSet<>(centers(line));
        marks.addAll(edges(line));
        return marks.stream().map(line::at).toList();
    }

    /** Tops, poles, and the middles of windows that are narrower than the spacing. */
    private List<Double> centers(Line line) {
        List<Double> centers = new ArrayList<>(line.landmarks().peaks());
        List<Double> switches = line.landmarks().switches();
        for (int k = 1; k < switches.size(); k++) {
            double width = (switches.get(k) - switches.get(k - 1)) * line.half();
            if (width < layout.spacing().applyAsDouble(line.at(switches.get(k)))) {
                // Off the very middle, where floor(2/(1 + x^2)) has another value in a single point.
                centers.add(0.53 * switches.get(k - 1) + 0.47 * switches.get(k));
            }
        }
        return centers;
    }

    /** Switches, and places just beyond a wall toward which the term steepens. */
    private List<Double> edges(Line line) {
        List<Double> grading = line.landmarks().grading();
        return Stream.concat(
                        line.landmarks().switches().stream(),
                        Stream.concat(grading.stream(), grading.isEmpty() ? Stream.empty() : Stream.of(-REACH, REACH))
                                .filter(s -> !layout.boundary().encloses(line.at(s))))
                .toList();
    }

    private static boolean isCrowd(Landmarks landmarks) {
        List<Double> s = landmarks.switches();
        long windows = IntStream.range(2, s.size())
                .filter(k -> WINDOW * (s.get(k - 1) - s.get(k - 2)) < s.get(k) - s.get(k - 1))
                .count();
        return windows >= CROWD
                || (landmarks.grading().size() >= 2 * CROWD && landmarks.peaks().size() >= CROWD);
    }
}

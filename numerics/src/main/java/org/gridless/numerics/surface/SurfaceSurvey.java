package org.gridless.numerics.surface;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Piece;
import org.gridless.numerics.formula.Sections;
import org.gridless.numerics.formula.Survey;
import org.gridless.numerics.geometry.Bounds;

/**
 * A {@link Survey} of some {@link SurfaceFormulas} at one time, with their fields at 1. The sphere is surveyed in
 * longitude and latitude, and any other surface by the boxes of space that touch it. Immutable.
 */
public final class SurfaceSurvey {
    /** The most pieces that are probed, beside one for each feature. */
    private static final int MAX_PLACES = 1000;

    /** The passes of a survey in which each costs some dozens of normals. */
    private static final int PASSES_WITH_NORMALS = 2000;

    /** More meridians or parallels than this would make too many cells. */
    private static final int MAX_CUTS = 64;

    /** Probes lie within this share of the diameter of every point of a surface. */
    private static final double MARGIN = 0.02;

    private final Manifold surface;
    private final Survey survey;
    private final List<Expr> adopted;

    /**
     * Surveys some formulas.
     *
     * @param tolerance the share of a formula's integral that may be neglected at a point where it is not smooth
     */
    public SurfaceSurvey(SurfaceFormulas formulas, List<Expr> data, double time, Manifold surface, double tolerance) {
        this.surface = surface;
        Graph graph = surface.isSphere() ? new Graph("lon", "lat") : new Graph("x", "y", "z");
        List<Expr> meanings = new ArrayList<>();
        if (surface.isSphere()) {
            Expr radius = graph.variable(1).apply(Op.COS);
            meanings.add(radius.times(graph.variable(0).apply(Op.COS)));
            meanings.add(radius.times(graph.variable(0).apply(Op.SIN)));
            meanings.add(graph.variable(1).apply(Op.SIN));
            meanings.addAll(List.copyOf(meanings));
        } else {
            List<Expr> place = List.copyOf(graph.variables().values());
            meanings.addAll(place);
            IntStream.range(0, 3).forEach(a -> meanings.add(graph.call(new Normal(surface, a), place)));
        }
        Graph source = formulas.time().graph();
        while (meanings.size() < source.variables().size()) {
            meanings.add(graph.constant(meanings.size() == formulas.time().id() ? time : 1));
        }
        List<Integer> fields = IntStream.range(6, meanings.size())
                .filter(v -> v != formulas.time().id())
                .boxed()
                .toList();
        // The bounds of a longitude that is taken from x and y would be loose, most of all at the poles.
        Map<Expr, Expr> longitude = surface.isSphere()
                ? Map.of(graph.apply(Op.ATAN2, meanings.get(1), meanings.get(0)), graph.variable(0))
                : Map.of();
        adopted = data.stream()
                .map(formula -> graph.substitute(graph.adopt(formula, meanings, fields), longitude))
                .toList();
        if (surface.isSphere()) {
            survey = Survey.of(
                    adopted, new double[] {-Math.PI, -Math.PI / 2}, new double[] {Math.PI, Math.PI / 2}, tolerance);
            return;
        }
        Bounds bounds = Bounds.of(surface.probes().points());
        double margin = MARGIN * surface.diameter();
        boolean normals = data.stream()
                .anyMatch(formula -> IntStream.range(3, 6).anyMatch(v -> formula.dependsOn(source.variable(v))));
        survey = Survey.of(
                adopted,
                IntStream.range(0, 3).mapToDouble(a -> bounds.min(a) - margin).toArray(),
                IntStream.range(0, 3).mapToDouble(a -> bounds.max(a) + margin).toArray(),
                tolerance,
                normals ? PASSES_WITH_NORMALS : Survey.USUAL_PASSES,
                this::touches);
    }

    /** A component of the normal at the nearest point of a surface. */
    private record Normal(Manifold surface, int axis) implements Field {
        @Override
        public int dimension() {
            return 3;
        }

        @Override
        public void evaluate(Points x, int order, Jets out) {
            out.resize(1, x.count());
            System.arraycopy(surface.nearest(Oriented.axes(x)).normal()[axis], 0, out.re(Partial.VALUE), 0, x.count());
        }
    }

    /** The nearest point is trusted only for a box that is small beside the surface. */
    private boolean touches(Piece piece) {
        double radius = Math.hypot(piece.side(0), Math.hypot(piece.side(1), piece.side(2))) / 2;
        if (radius > 0.1 * surface.diameter()) {
            return true;
        }
        Oriented nearest = at(Collections.singletonList(piece.middle()));
        double squares = 0;
        for (int a = 0; a < 3; a++) {
            squares += Math.pow(nearest.x()[a][0] - piece.middle(a), 2);
        }
        return Double.isNaN(squares) ? radius > MARGIN * surface.diameter() : Math.sqrt(squares) < 1.2 * radius;
    }

    /** The points of the surface at some places of the survey. */
    private Oriented at(List<double[]> places) {
        double[][] x = new double[3][places.size()];
        for (int k = 0; k < places.size(); k++) {
            double[] middle = places.get(k);
            double[] point = surface.isSphere() ? onSphere(middle[0], middle[1]) : middle;
            for (int a = 0; a < 3; a++) {
                x[a][k] = point[a];
            }
        }
        return surface.nearest(x);
    }

    /** The point of the sphere at a longitude and a latitude, in radians. */
    public static double[] onSphere(double longitude, double latitude) {
        double radius = Math.cos(latitude);
        return new double[] {radius * Math.cos(longitude), radius * Math.sin(longitude), Math.sin(latitude)};
    }

    /** Points all over the features that are narrower than a length. */
    public Oriented places(double length) {
        double[] lengths = lengths(length);
        List<Piece> narrow = survey.finerThan(lengths);
        List<Piece> chosen = new ArrayList<>(survey.foci(lengths));
        chosen.removeIf(piece -> piece.state() == Piece.State.ROUGH);
        for (int k = 0; k < narrow.size(); k += 1 + narrow.size() / MAX_PLACES) {
            chosen.add(narrow.get(k));
        }
        Oriented places =
                at(chosen.stream().flatMap(piece -> piece.probes().stream()).toList());
        return places.pick(IntStream.range(0, places.count())
                .filter(i -> Double.isFinite(places.x()[0][i] + places.normal()[0][i]))
                .toArray());
    }

    private double[] lengths(double length) {
        double[] lengths = new double[surface.isSphere() ? 2 : 3];
        Arrays.fill(lengths, length);
        return lengths;
    }

    /** The place of the finest feature that is narrower than a length, for a message. */
    public Optional<String> narrowest(double length) {
        return survey.finerThan(lengths(length)).stream().findFirst().map(this::show);
    }

    /** What to warn of, if there is a place where nothing could be proved. */
    public Optional<String> unproved() {
        return survey.unproved().map(piece -> Survey.warning(show(piece)));
    }

    private String show(Piece piece) {
        double[] point = at(Collections.singletonList(piece.middle())).point(0);
        return Survey.show(Double.isFinite(point[0]) ? point : piece.middle());
    }

    /**
     * On the sphere, ranges of longitude and latitude on each of which some 16 points a side see all of the formulas.
     * They end at the meridians and parallels along which a formula jumps or kinks.
     *
     * @return for each, the two longitudes and then the two latitudes
     */
    public List<double[]> cells() {
        NavigableSet<Double> meridians = switches(0, Math.PI);
        NavigableSet<Double> parallels = switches(1, Math.PI / 2);
        List<double[]> cells = new ArrayList<>();
        for (Piece piece : survey.cells(Survey.SPAN)) {
            List<Double> lon = edges(piece, 0, meridians);
            List<Double> lat = edges(piece, 1, parallels);
            for (int k = 0; k < (lon.size() - 1) * (lat.size() - 1); k++) {
                int i = k % (lon.size() - 1);
                int j = k / (lon.size() - 1);
                cells.add(new double[] {lon.get(i), lon.get(i + 1), lat.get(j), lat.get(j + 1)});
            }
        }
        return cells;
    }

    private NavigableSet<Double> switches(int axis, double reach) {
        Graph line = new Graph("s");
        List<Expr> parts = Sections.partsOf(
                        adopted, List.of(adopted.get(0).graph().variable(axis)))
                .stream()
                .map(part -> line.adopt(part, List.of(line.variable(0), line.variable(0))))
                .toList();
        Landmarks found = Landmarks.sketch(parts, -reach, reach, Survey.USUAL_PASSES);
        NavigableSet<Double> places = new TreeSet<>(found.switches());
        places.addAll(found.singular());
        return places.size() > MAX_CUTS ? new TreeSet<>() : places;
    }

    private static List<Double> edges(Piece piece, int axis, NavigableSet<Double> cuts) {
        List<Double> edges = new ArrayList<>(List.of(piece.from(axis)));
        edges.addAll(cuts.subSet(piece.from(axis), false, piece.to(axis), false));
        edges.add(piece.to(axis));
        return edges;
    }
}

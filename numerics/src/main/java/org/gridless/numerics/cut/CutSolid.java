package org.gridless.numerics.cut;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.Combination;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Solid;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.BoundaryEntries;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Faceting;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.region.BoundaryLabels;

/**
 * A domain, cut into cells along the jumps of some formulas, and then until the cells are nearly convex. Its
 * coordinates are measured from the middle of the domain. It belongs to one thread while it is being cut; afterwards
 * any may locate points in it.
 */
public final class CutSolid {
    /** The most cells, and the most sets of formulas between the jumps. */
    public static final int MAX_CELLS = 60_000;

    private static final int MAX_REGIONS = 256;

    /** Vertices this near a plane lie in it: a share of the domain, for exact shapes and for an export. */
    private static final double ROUNDING = 1e-9;

    private static final double EXPORT_ROUNDING = 4e-7;

    /** Round faces get facets that turn by the cube root of the tolerance, but by no more than this. */
    private static final double COARSEST_TURN = 0.1;

    /** In space they turn by no less than this. */
    private static final double FINEST_TURN = 0.02;

    /** A chord is at most this share of its distance from a watched gradient, of which so many are heeded one by one. */
    private static final double CHORD = 0.02;

    private static final int MAX_SHARP = 100;

    /** The share of the turn that is left for an interface beside a watched gradient. */
    private static final double NEAR_WATCHED = 0.25;

    /** What balanced facets leave, over the square of their turn. */
    private static final double RIPPLED = 0.02;

    /** No cell below this share of the domain is cut for its shape. */
    private static final double SMALLEST = 1e-5;

    /** What was subtracted from the user's coordinates. */
    public final double[] origin = new double[3];

    /** The labelled facets. */
    public final Boundary boundary;

    /** The relative error that an answer on it may have. */
    public final double allowed;

    /** The relative error that the facets of exact round faces may leave. */
    public final double facetError;

    /** Whether some facets are those of an export, and not its own. */
    public final boolean isExport;

    private final double turn;
    private final double rounding;
    private final Run run;
    final Branches branches;
    final List<Branches> regions = new ArrayList<>();
    final List<Cell> roots = new ArrayList<>();
    private final List<double[]> watched;
    private final int given;
    private final Map<Form, List<double[]>> peaks = new LinkedHashMap<>();
    private int made;

    /**
     * Cuts a domain along the jumps and kinks of some formulas.
     *
     * @param tolerance the relative error that its answer may have
     * @throws InputException if a boundary entry holds nowhere
     * @throws NotSolvedException if the jumps are too many
     */
    public CutSolid(BoundaryEntries entries, List<Expr> formulas, double tolerance, WatchedGradients wanted, Run run) {
        this.run = run;
        allowed = tolerance;
        Domain domain = entries.domain();
        int d = domain.dimension();
        Bounds bounds = Shape.of(domain).bounds();
        Arrays.setAll(origin, a -> a < d ? bounds.middle(a) : 0);
        Points sharp = wanted.points();
        watched = IntStream.range(0, sharp.count() > MAX_SHARP ? 0 : sharp.count())
                .mapToObj(p -> Space.minus(Space.point(sharp, p), origin))
                .collect(Collectors.toCollection(ArrayList::new));
        given = watched.size();
        turn = Math.max(d == 3 ? FINEST_TURN : 0, Math.min(COARSEST_TURN, Math.cbrt(tolerance)));
        double crease = crease(domain);
        isExport = crease > 0;
        rounding = crease > 0 ? EXPORT_ROUNDING * (bounds.size() + Space.length(origin)) : ROUNDING * bounds.size();
        ToDoubleFunction<double[]> spacing = point -> bounds.size() / 64;
        Boundary plain = new Faceting(origin, bounds.size(), longestChord(wanted, bounds), turn, run).of(domain);
        boundary = BoundaryLabels.of(plain, entries, origin, spacing);
        IdentityHashMap<double[], Curvature> curvatures = RoundFaces.of(plain, crease);
        boolean round = plain.facets().stream().anyMatch(facet -> facet.onto() != null);
        // A rippled wall has a little more area than a smooth one.
        facetError = round ? RIPPLED * turn * turn * (d == 3 ? 1 : Math.min(1, 3 * turn)) : 0;
        List<Polygon> walls = boundary.facets().stream()
                .map(facet ->
                        Polygon.of(facet.vertices(), facet.normal(), facet.label(), curvatures.get(facet.normal())))
                .toList();
        branches = branches(entries, formulas);
        Map<Cell, Integer> pieces = new LinkedHashMap<>();
        follow(
                new Cell(walls, walls, Seam.between(boundary, 10 * rounding), 0, null),
                branches,
                new HashMap<>(),
                pieces);
        join(pieces);
        made = 0;
        roots.forEach(root -> Components.separate(root, tolerance(root)));
    }

    /** Round faces of exact shapes get finer facets toward a watched gradient. An extrusion's reach from end to end. */
    private ToDoubleFunction<double[]> longestChord(WatchedGradients wanted, Bounds bounds) {
        if (wanted.anywhere() || wanted.points().count() > MAX_SHARP) {
            return point -> 0;
        }
        return point -> watched.stream()
                .mapToDouble(near -> CHORD * Math.hypot(near[0] - point[0], near[1] - point[1]))
                .min()
                .orElse(bounds.size());
    }

    /** The greatest angle within a round face of an export; 0 if the domain has no such part. */
    static double crease(Domain domain) {
        return domain instanceof Combination combination
                ? combination.parts().stream()
                        .mapToDouble(CutSolid::crease)
                        .max()
                        .orElse(0)
                : domain instanceof Solid solid ? Math.toRadians(solid.crease() + 0.5) : 0;
    }

    private void follow(Cell cell, Branches own, Map<Expr, LevelCutter> cutters, Map<Cell, Integer> pieces) {
        if (own.condition != null) {
            cutters.computeIfAbsent(own.level(), level -> new LevelCutter(this, level))
                    .cut(cell, (piece, holds) -> follow(piece, own.side(holds), cutters, pieces));
            return;
        }
        if (!regions.contains(own)) {
            regions.add(own);
            requireFew(regions.size(), MAX_REGIONS, "regions between the jumps of the formulas");
        }
        pieces.put(cell, regions.indexOf(own));
    }

    private static void requireFew(int count, int most, String what) {
        if (count > most) {
            throw new NotSolvedException(
                    NotSolvedException.Shortage.MEMORY,
                    "the domain needs more than " + most + " " + what,
                    "Simplify it, or use the method direct-galerkin.");
        }
    }

    /** Makes one cell of all pieces of a region. */
    private void join(Map<Cell, Integer> pieces) {
        Map<List<Integer>, List<Polygon>> interfaces = new LinkedHashMap<>();
        for (int region = 0; region < regions.size(); region++) {
            List<Polygon> walls = new ArrayList<>();
            List<Polygon> inner = new ArrayList<>();
            List<Seam> seams = new ArrayList<>();
            for (Map.Entry<Cell, Integer> piece : pieces.entrySet()) {
                if (piece.getValue() != region) {
                    continue;
                }
                walls.addAll(piece.getKey().walls);
                seams.addAll(piece.getKey().seams.stream().map(Seam::reopened).toList());
                for (Face face : piece.getKey().faces) {
                    int other = Objects.requireNonNull(pieces.get(face.other(piece.getKey())));
                    List<Polygon> outward = other == region ? List.of() : face.outOf(piece.getKey());
                    inner.addAll(outward);
                    if (other > region) {
                        interfaces
                                .computeIfAbsent(List.of(region, other), pair -> new ArrayList<>())
                                .addAll(outward);
                    }
                }
            }
            inner.addAll(0, walls);
            roots.add(new Cell(walls, inner, seams, region, null));
        }
        interfaces.forEach((pair, polygons) -> Face.link(roots.get(pair.get(0)), roots.get(pair.get(1)), polygons));
    }

    /** For each region, the formulas as they are there. */
    public List<List<Expr>> formulas() {
        return regions.stream().map(region -> region.formulas).toList();
    }

    /** The same for other formulas; empty if they switch within a region. */
    public Optional<List<List<Expr>>> formulas(BoundaryEntries entries, List<Expr> others) {
        return new RegionFormulas(regions).of(branches, branches(entries, others));
    }

    private static Branches branches(BoundaryEntries entries, List<Expr> formulas) {
        Bounds bounds = Shape.of(entries.domain()).bounds();
        int d = entries.domain().dimension();
        return Branches.of(
                formulas,
                entries.variables(),
                IntStream.range(0, d).mapToDouble(bounds::min).toArray(),
                IntStream.range(0, d).mapToDouble(bounds::max).toArray());
    }

    /** The present cells. */
    public List<Cell> cells() {
        List<Cell> cells = new ArrayList<>();
        Deque<Cell> open = new ArrayDeque<>(roots);
        while (!open.isEmpty()) {
            Cell cell = open.pop();
            cell.parts.forEach(open::push);
            if (cell.parts.isEmpty()) {
                cells.add(cell);
            }
        }
        return cells;
    }

    /** The cell of an earlier or the present set that holds a point, or is nearest to it. */
    public Cell locate(double[] point, Predicate<Cell> set) {
        Branches end = branches.at(Space.step(point, 1, origin));
        Cell cell = end != null && regions.contains(end) ? roots.get(regions.indexOf(end)) : Cell.nearest(roots, point);
        while (!set.test(cell)) {
            cell = cell.partAt(point);
        }
        return cell;
    }

    /** The angle by which an interface may turn within one flat piece; less beside a watched gradient. */
    double interfaceTurn(Cell piece) {
        boolean near = watched.stream().anyMatch(point -> piece.frame.distance(point) <= 2 * piece.frame.size());
        return (boundary.dimension() == 3 ? Math.max(2 * turn, 1.5 * COARSEST_TURN) : turn) * (near ? NEAR_WATCHED : 1);
    }

    double tolerance(Cell cell) {
        return Math.min(rounding, 1e-3 * cell.frame.least());
    }

    /** Cuts a cell by a plane, or by one beside it if rounding spoils that. The cell itself if neither cuts it. */
    List<Cell> cut(Cell cell, Plane plane, int label) {
        run.checkpoint("cutting cells", Double.NaN);
        requireFew(made++, MAX_CELLS, "cells");
        double[] range = cell.range(plane);
        double tolerance = tolerance(cell);
        for (double share : new double[] {0, 1e-3, -0.02}) {
            Plane moved = new Plane(plane.normal(), plane.offset() + share * (range[1] - range[0]));
            Optional<List<Cell>> parts = range[0] < -tolerance && range[1] > tolerance
                    ? new Cut(cell, moved, label, tolerance).commit()
                    : Optional.empty();
            if (parts.isPresent()) {
                return parts.get();
            }
        }
        return List.of(cell);
    }

    /** Cuts a cell by a plane into connected cells; the cell itself if the plane misses it. */
    public List<Cell> split(Cell cell, Plane plane) {
        List<Cell> parts = cut(cell, plane, Polygon.INNER);
        return parts.size() == 1
                ? parts
                : parts.stream()
                        .flatMap(part -> Components.separate(part, tolerance(part)).stream())
                        .toList();
    }

    /** The points of watched gradients that lie in a cell's box, or nearly; none if they are too many to steer cuts by. */
    public List<double[]> watchedIn(Cell cell) {
        return watched.stream()
                .filter(point -> cell.frame.distance(point) <= 0.01 * cell.frame.least())
                .toList();
    }

    /** The points of watched gradients, and of peaks; none of the former if they are too many. */
    public List<double[]> watched() {
        return watched;
    }

    /** Watches the gradient at some peaks from now on, in place of earlier ones of the same load case. */
    public void watchPeaks(Form loadCase, List<double[]> own) {
        peaks.put(loadCase, own);
        watched.subList(given, watched.size()).clear();
        peaks.values().forEach(watched::addAll);
    }

    /** Makes the cells around a peak of the data shrink toward it, when they are next shaped. */
    public void addPeak(double[] center, double width) {
        locate(center, cell -> cell.parts.isEmpty()).seams.add(Seam.peak(center, width, boundary.dimension()));
    }

    /**
     * Cuts some cells until all their parts are nearly convex, and follow the seams between boundary entries.
     *
     * @param negligible for a cell, the share of its volume below which what a hollow disturbs is left alone
     * @return the parts
     */
    public List<Cell> shape(List<Cell> some, ToDoubleFunction<Cell> negligible) {
        Set<Cell> shaped = new LinkedHashSet<>();
        Deque<Cell> open = new ArrayDeque<>(some);
        while (!open.isEmpty()) {
            Cell cell = open.pop();
            if (!cell.parts.isEmpty()) {
                continue;
            }
            double tolerance = tolerance(cell);
            Optional<Plane> plane =
                    cell.frame.size() < SMALLEST * boundary.bounds().size()
                            ? Optional.empty()
                            : (shaped.contains(cell)
                                            ? Optional.<Plane>empty()
                                            : new Concavity(cell, tolerance, watchedIn(cell))
                                                    .cut(negligible.applyAsDouble(cell)))
                                    .or(() -> Seam.cutOf(cell, 10 * tolerance))
                                    .or(() -> Concavity.besideNeighbors(
                                            cell, !watchedIn(cell).isEmpty()));
            List<Cell> parts = plane.map(own -> split(cell, own)).orElse(List.of(cell));
            if (parts.size() == 1) {
                // A neighbor that was shaped earlier may now lie beside a hollow wall.
                if (shaped.add(cell) && Concavity.hasHollowWall(cell)) {
                    cell.faces.stream()
                            .map(face -> face.other(cell))
                            .filter(shaped::contains)
                            .forEach(open::add);
                }
            } else {
                shaped.remove(cell);
                parts.forEach(open::push);
            }
        }
        return List.copyOf(shaped);
    }
}

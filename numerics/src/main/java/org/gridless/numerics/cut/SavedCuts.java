package org.gridless.numerics.cut;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.saved.Archive;
import org.gridless.numerics.saved.SavedFormulas;
import org.jspecify.annotations.Nullable;

/** The cuts of a solid as data: all that is needed to find the cell of a point. Immutable. */
public final class SavedCuts {
    private final double[] origin;

    private final List<Cell> roots;
    private final Map<Cell, Integer> leaves = new HashMap<>();

    /** The conditions, and for each the way on where it fails and where it holds: a later one, -1 - region, or NOWHERE. */
    private final List<Program> conditions;

    private final int[] ways;
    private final int dimension;

    /** In place of a way that no cell took. */
    private static final int NOWHERE = 0;

    /** Writes the cuts down to some cells, and returns those in the order of the file. */
    public static List<Cell> save(CutSolid solid, Predicate<Cell> set, Archive out) {
        List<Cell> cells = new ArrayList<>(solid.roots);
        IntStream.Builder parts = IntStream.builder();
        List<double[]> planes = new ArrayList<>();
        for (int k = 0; k < cells.size(); k++) {
            Cell cell = cells.get(k);
            Plane plane = set.test(cell) ? null : cell.plane;
            parts.add(set.test(cell) ? 0 : cell.parts.size());
            cells.addAll(set.test(cell) ? List.of() : cell.parts);
            double[] row = plane == null ? new double[5] : Arrays.copyOf(plane.normal(), 5);
            row[3] = plane == null ? 0 : plane.offset();
            row[4] = plane == null ? 0 : cell.margin;
            planes.add(row);
        }
        out.putIntegers("regions", solid.roots.size())
                .putIntegers("parts", parts.build().toArray())
                .put("planes", planes.stream());
        saveSurfaces(cells, out);
        saveConditions(solid, out);
        return cells.stream().filter(set).toList();
    }

    /** Most polygons belong to a cell and to all that it was cut from, and are written once. */
    private static void saveSurfaces(List<Cell> cells, Archive out) {
        Map<Polygon, Integer> polygons = new LinkedHashMap<>();
        Map<List<Double>, Integer> vertices = new LinkedHashMap<>();
        out.putIntegers(
                        "sides",
                        cells.stream().mapToInt(cell -> cell.surface.size()).toArray())
                .putIntegers(
                        "surfaces",
                        cells.stream()
                                .flatMap(cell -> cell.surface.stream())
                                .mapToInt(polygon -> polygons.computeIfAbsent(polygon, fresh -> polygons.size()))
                                .toArray())
                .put("normals", polygons.keySet().stream().map(Polygon::normal))
                .putIntegers(
                        "corners",
                        polygons.keySet().stream()
                                .mapToInt(polygon -> polygon.vertices().length)
                                .toArray())
                .putIntegers(
                        "polygons",
                        polygons.keySet().stream()
                                .flatMap(polygon -> Stream.of(polygon.vertices()))
                                .mapToInt(v ->
                                        vertices.computeIfAbsent(List.of(v[0], v[1], v[2]), fresh -> vertices.size()))
                                .toArray())
                .put("vertices", vertices.keySet().stream().map(v -> new double[] {v.get(0), v.get(1), v.get(2)}));
    }

    private static void saveConditions(CutSolid solid, Archive out) {
        Set<Branches> after = new LinkedHashSet<>();
        collect(solid.branches, after);
        List<Branches> forks = new ArrayList<>(after);
        Collections.reverse(forks);
        SavedFormulas.save(
                forks.stream()
                        .map(fork -> Objects.requireNonNull(fork.condition))
                        .toList(),
                "a border between its materials or sources",
                out.at("conditions"));
        out.putIntegers(
                "ways",
                forks.stream()
                        .flatMap(fork -> Stream.of(false, true).map(holds -> {
                            Branches side = fork.taken(holds);
                            return Math.max(NOWHERE, forks.indexOf(side)) - 1 - solid.regions.indexOf(side);
                        }))
                        .mapToInt(way -> way)
                        .toArray());
    }

    /** Adds each condition after all that it leads to. */
    private static void collect(@Nullable Branches fork, Set<Branches> out) {
        if (fork != null && fork.condition != null && !out.contains(fork)) {
            collect(fork.taken(false), out);
            collect(fork.taken(true), out);
            out.add(fork);
        }
    }

    /** Reads them, for coordinates from which an origin was subtracted. */
    public SavedCuts(Archive in, int dimension, double[] origin) {
        this.dimension = dimension;
        this.origin = origin;
        int[] parts = in.integers("parts", 0, Integer.MAX_VALUE);
        int regions = in.integer("regions", 1, parts.length);
        double[][] planes = in.rows("planes", parts.length, 5);
        List<Cell> cells = cells(in, dimension, parts.length);
        roots = cells.subList(0, regions);
        int next = regions;
        for (int k = 0; k < parts.length; k++) {
            Cell cell = cells.get(k);
            double[] normal = Arrays.copyOf(planes[k], 3);
            boolean cut = Space.length(normal) > 0;
            in.require(k < next && parts[k] <= parts.length - next && (!cut || parts[k] == 2), "parts");
            cell.parts = cells.subList(next, next + parts[k]);
            cell.plane = cut ? new Plane(normal, planes[k][3]) : null;
            cell.margin = planes[k][4];
            next += parts[k];
            if (parts[k] == 0) {
                leaves.put(cell, leaves.size());
            }
        }
        conditions = SavedFormulas.load(in.at("conditions"), dimension).stream()
                .map(Program::of)
                .toList();
        ways = in.integers("ways", 2L * conditions.size(), -regions, conditions.size() - 1);
        in.require(IntStream.range(0, ways.length).allMatch(k -> ways[k] <= NOWHERE || ways[k] > k / 2), "ways");
    }

    private static List<Cell> cells(Archive in, int dimension, int count) {
        double[][] vertices = in.rows("vertices", 3);
        in.coordinates("vertices", 3L * vertices.length);
        int[] corners = in.integers("corners", dimension, dimension == 2 ? 2 : Integer.MAX_VALUE);
        double[][] normals = in.rows("normals", corners.length, 3);
        PrimitiveIterator.OfInt corner = Arrays.stream(in.integers(
                        "polygons", Arrays.stream(corners).asLongStream().sum(), 0, vertices.length - 1))
                .iterator();
        List<Polygon> polygons = new ArrayList<>();
        for (int k = 0; k < corners.length; k++) {
            double[][] own = new double[corners[k]][];
            Arrays.setAll(own, v -> vertices[corner.nextInt()]);
            polygons.add(new Polygon(
                    own, normals[k], Polygon.of(own, normals[k], 0, null).area(), 0, null));
        }
        int[] sides = in.integers("sides", count, 1, Integer.MAX_VALUE);
        PrimitiveIterator.OfInt side = Arrays.stream(in.integers(
                        "surfaces", Arrays.stream(sides).asLongStream().sum(), 0, polygons.size() - 1))
                .iterator();
        List<Cell> cells = new ArrayList<>();
        for (int own : sides) {
            List<Polygon> surface = IntStream.range(0, own)
                    .mapToObj(k -> polygons.get(side.nextInt()))
                    .toList();
            Cell cell = new Cell(List.of(), surface, List.of(), 0, null);
            in.require(1e-3 * cell.frame.least() > 0 && Double.isFinite(cell.frame.size()), "surfaces");
            cells.add(cell);
        }
        return cells;
    }

    /** The number of cells that are not cut further. */
    public int count() {
        return leaves.size();
    }

    /** The number of the cell that {@link CutSolid#locate} found for a point. */
    public int locate(double[] point) {
        int way = conditions.isEmpty() ? -1 : follow(0, point);
        while (way > NOWHERE) {
            way = follow(way, point);
        }
        Cell cell = way == NOWHERE ? Cell.nearest(roots, point) : roots.get(-1 - way);
        while (!cell.parts.isEmpty()) {
            cell = cell.partAt(point);
        }
        return Objects.requireNonNull(leaves.get(cell));
    }

    private int follow(int condition, double[] point) {
        Evaluator holds = conditions.get(condition).evaluator(1);
        for (int a = 0; a < dimension; a++) {
            holds.input(a)[0] = point[a] + origin[a];
        }
        holds.run(1);
        return ways[2 * condition + (holds.re(0)[0] != 0 ? 1 : 0)];
    }
}

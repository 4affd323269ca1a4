package org.gridless.numerics.cut;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToIntFunction;

/** Makes a cell of each separate piece of one, as where a plane cuts several fins off their base. */
final class Components {
    private final double grid;
    private final Map<Long, Integer> numbers = new HashMap<>();
    private int[] leaders = new int[64];

    private Components(double grid) {
        this.grid = grid;
    }

    /** A number that points share if they are far nearer than a grid's step. */
    static long key(double[] point, double grid) {
        long key = 0;
        for (int a = 0; a < 3; a++) {
            // The shift keeps round coordinates off the places where the rounding changes.
            key = Long.rotateLeft((key + (long) Math.floor(point[a] / grid + 0.381966)) * 0x9E3779B97F4A7C15L, 29);
        }
        return key;
    }

    /** Replaces a cell by its pieces, in its neighbors too, and returns them; the cell itself if it is in one piece. */
    static List<Cell> separate(Cell cell, double tolerance) {
        if (cell.convex) {
            return List.of(cell);
        }
        Components sets = new Components(10 * tolerance);
        List<Polygon> all = new ArrayList<>(cell.walls);
        cell.faces.forEach(face -> all.addAll(face.outOf(cell)));
        all.forEach(sets::join);
        Map<Integer, List<Polygon>> shells = new LinkedHashMap<>();
        all.forEach(polygon ->
                shells.computeIfAbsent(sets.of(polygon), k -> new ArrayList<>()).add(polygon));
        if (shells.size() == 1) {
            return List.of(cell);
        }
        Map<Integer, Integer> pieces = pieces(shells, tolerance);
        int count = Set.copyOf(pieces.values()).size();
        return count == 1
                ? List.of(cell)
                : divide(cell, all, count, polygon -> Objects.requireNonNull(pieces.get(sets.of(polygon))));
    }

    /** The piece of each shell. Cavities, shells that are not closed, and those that may hold such, stay together. */
    private static Map<Integer, Integer> pieces(Map<Integer, List<Polygon>> shells, double tolerance) {
        Map<Integer, Frame> solid = new LinkedHashMap<>();
        List<double[]> others = new ArrayList<>();
        shells.forEach((shell, polygons) -> {
            Frame frame = Frame.of(polygons);
            if (Cut.isClosed(polygons, tolerance) && frame.volume() > 0 && frame.least() > 10 * tolerance) {
                solid.put(shell, frame);
            } else {
                others.add(polygons.get(0).center());
            }
        });
        for (double[] other : others) {
            if (!solid.values().removeIf(frame -> frame.distance(other) <= 10 * tolerance)
                    && solid.size() + others.size() == shells.size()) {
                solid.clear();
            }
        }
        List<Integer> apart = List.copyOf(solid.keySet());
        Map<Integer, Integer> pieces = new HashMap<>();
        shells.keySet()
                .forEach(shell -> pieces.put(shell, apart.contains(shell) ? apart.indexOf(shell) : apart.size()));
        return pieces;
    }

    private static List<Cell> divide(Cell cell, List<Polygon> all, int count, ToIntFunction<Polygon> piece) {
        List<List<Polygon>> surfaces = sorted(all, count, piece);
        List<List<Polygon>> walls = sorted(cell.walls, count, piece);
        List<Cell> parts = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            parts.add(new Cell(walls.get(k), surfaces.get(k), new ArrayList<>(), cell.region, cell));
        }
        cell.seams.forEach(seam -> Cell.nearest(parts, seam.middle()).seams.add(seam));
        for (Face face : cell.faces) {
            face.other(cell).faces.remove(face);
            List<List<Polygon>> polygons = sorted(face.polygons, count, piece);
            for (int k = 0; k < count; k++) {
                Face.link(
                        face.near == cell ? parts.get(k) : face.near,
                        face.far == cell ? parts.get(k) : face.far,
                        polygons.get(k));
            }
        }
        cell.faces.clear();
        cell.parts = parts;
        return parts;
    }

    private static List<List<Polygon>> sorted(List<Polygon> polygons, int count, ToIntFunction<Polygon> piece) {
        List<List<Polygon>> each = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            each.add(new ArrayList<>());
        }
        polygons.forEach(polygon -> each.get(piece.applyAsInt(polygon)).add(polygon));
        return each;
    }

    private void join(Polygon polygon) {
        int first = of(polygon);
        for (int k = 1; k < polygon.vertices().length; k++) {
            int other = leader(polygon.vertices()[k]);
            leaders[other] = first;
        }
    }

    private int of(Polygon polygon) {
        return leader(polygon.vertices()[0]);
    }

    private int leader(double[] vertex) {
        int fresh = numbers.size();
        Integer known = numbers.putIfAbsent(key(vertex, grid), fresh);
        if (known == null) {
            leaders = fresh < leaders.length ? leaders : Arrays.copyOf(leaders, 2 * fresh);
            leaders[fresh] = fresh;
            return fresh;
        }
        int at = known;
        while (leaders[at] != at) {
            leaders[at] = leaders[leaders[at]];
            at = leaders[at];
        }
        return at;
    }
}

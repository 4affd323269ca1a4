package org.gridless.numerics.cut;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;

/** Finds the round faces that the facets of a boundary stand for. Belongs to one thread. */
final class RoundFaces {
    /** Facets that turn by less are in one plane, up to the rounding of an export. */
    private static final double LEAST_TURN = 2e-3;

    /** Facets of an exact shape that turn by more meet in a corner. */
    private static final double CORNER = Math.PI / 12;

    /** A facet this many times as wide as its neighbor belongs to another face, such as the flat one beside a fillet. */
    private static final double WIDER = 4;

    private final List<Facet> facets;
    private final double crease;
    private final double leastCosine;

    /** By facet, the numbers of its vertices; and by vertex, its facets. */
    private final int[][] corners;

    private final List<List<Integer>> around = new ArrayList<>();
    private final List<List<Curvature.Crease>> creases = new ArrayList<>();

    /** By vertex: the directions in which a wide face passes into a narrow one there. */
    private final Map<Integer, List<double[]>> junctions = new HashMap<>();

    private RoundFaces(Boundary boundary, double crease) {
        this.crease = crease;
        leastCosine = Math.cos(crease);
        facets = boundary.facets().stream()
                .filter(facet -> crease > 0 || facet.onto() != null)
                .toList();
        corners = new int[facets.size()][];
        double grid = 1e-10 * boundary.bounds().size();
        Map<Long, Integer> numbers = new HashMap<>();
        for (int f = 0; f < corners.length; f++) {
            double[][] vertices = facets.get(f).vertices();
            corners[f] = new int[vertices.length];
            creases.add(new ArrayList<>(2));
            for (int k = 0; k < vertices.length; k++) {
                Integer known = numbers.putIfAbsent(Components.key(vertices[k], grid), around.size());
                corners[f][k] = known == null ? around.size() : known;
                if (known == null) {
                    around.add(new ArrayList<>(6));
                }
                around.get(corners[f][k]).add(f);
            }
        }
    }

    /**
     * The curvature of each facet of a round face, by the facet's normal: an array that its later pieces share.
     *
     * @param crease the greatest angle within a round face of an export; 0 for exact shapes, whose facets know their face
     */
    static IdentityHashMap<double[], Curvature> of(Boundary boundary, double crease) {
        RoundFaces faces = new RoundFaces(boundary, crease);
        IntStream.range(0, faces.corners.length).forEach(faces::findCreases);
        IdentityHashMap<double[], Curvature> found = new IdentityHashMap<>();
        for (int f = 0; f < faces.corners.length; f++) {
            Facet facet = faces.facets.get(f);
            UnaryOperator<double[]> onto = facet.onto();
            if (onto != null) {
                ToDoubleFunction<double[]> bulge = point -> facet.height(onto.apply(point));
                found.merge(
                        facet.normal(),
                        new Curvature(faces.creases.get(f), bulge, 0, 0, onto),
                        (old, now) -> old.creases().isEmpty() ? now : old);
            } else if (!faces.creases.get(f).isEmpty()) {
                found.put(facet.normal(), faces.quadratic(f));
            }
        }
        return found;
    }

    private void findCreases(int f) {
        int[] own = corners[f];
        for (int k = 0; k < own.length; k++) {
            int next = own.length == 2 ? own[k] : own[(k + 1) % own.length];
            boolean fewer = around.get(own[k]).size() <= around.get(next).size();
            int sought = fewer ? next : own[k];
            for (int other :
                    next == own[k] && own.length > 2 ? List.<Integer>of() : around.get(fewer ? own[k] : next)) {
                for (int corner : corners[other]) {
                    if (corner == sought && other != f) {
                        join(f, k, facets.get(other), next);
                    }
                }
            }
        }
    }

    private void join(int f, int corner, Facet other, int next) {
        Facet own = facets.get(f);
        double cosine = Space.dot(own.normal(), other.normal());
        double[] across = Space.step(other.normal(), -cosine, own.normal());
        double turn = cosine > 0 ? Math.asin(Math.min(1, Space.length(across))) : Math.PI;
        boolean exact = own.onto() != null;
        if (exact ? turn < 1e-9 || turn > CORNER : turn < LEAST_TURN || turn > crease) {
            return;
        }
        across = Space.unit(across);
        double mine = width(own, across);
        double width = Math.min(mine, width(other, across));
        if (mine > WIDER * width && !exact) {
            junctions
                    .computeIfAbsent(corners[f][corner], vertex -> new ArrayList<>())
                    .add(across);
            junctions.computeIfAbsent(next, vertex -> new ArrayList<>()).add(across);
        } else {
            creases.get(f).add(new Curvature.Crease(across, width, Math.signum(own.height(other.centroid())) * turn));
        }
    }

    private static double width(Facet facet, double[] direction) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (double[] vertex : facet.vertices()) {
            least = Math.min(least, Space.dot(direction, vertex));
            most = Math.max(most, Space.dot(direction, vertex));
        }
        return most - least;
    }

    /** The quadratic over a triangle that has the face's normals at its corners. */
    private Curvature quadratic(int f) {
        Facet facet = facets.get(f);
        double[][] v = facet.vertices();
        if (v.length != 3) {
            return new Curvature(creases.get(f), point -> 0, 0, 1, null);
        }
        double[][] normals = {normal(f, 0), normal(f, 1), normal(f, 2)};
        double[] sags = new double[3];
        double differences = 0;
        double sums = 0;
        double[][] slopes = new double[3][];
        for (int k = 0; k < 3; k++) {
            double[] edge = Space.minus(v[(k + 2) % 3], v[(k + 1) % 3]);
            // On a parabola both ends give one sag. Where they differ, as beside another face, the lesser counts more.
            double first = -Space.dot(edge, normals[(k + 1) % 3]) / 4;
            double second = Space.dot(edge, normals[(k + 2) % 3]) / 4;
            sags[k] = first * second > 0 ? 2 * first * second / (first + second) : 0;
            differences += Math.abs(first - second);
            sums += Math.abs(first) + Math.abs(second);
            double[] inward = Space.cross(facet.normal(), edge);
            slopes[k] = Space.times(1 / Space.dot(inward, Space.minus(v[k], v[(k + 1) % 3])), inward);
        }
        ToDoubleFunction<double[]> bulge = point -> {
            double[] offset = Space.minus(point, v[0]);
            double second = Space.dot(slopes[1], offset);
            double third = Space.dot(slopes[2], offset);
            double first = 1 - second - third;
            return 4 * (sags[0] * second * third + sags[1] * third * first + sags[2] * first * second);
        };
        return new Curvature(
                creases.get(f), bulge, (sags[0] + sags[1] + sags[2]) / 3, sums > 0 ? differences / sums : 0, null);
    }

    /** The facets around a vertex that one of them reaches without passing a sharp edge, such as a chamfer's. */
    private List<Integer> fan(int f, int vertex) {
        List<Integer> fan = new ArrayList<>(List.of(f));
        List<Integer> rest = new ArrayList<>(around.get(vertex));
        rest.remove(Integer.valueOf(f));
        for (int k = 0; k < fan.size(); k++) {
            int own = fan.get(k);
            for (int j = rest.size() - 1; j >= 0; j--) {
                if (meetSmoothly(own, rest.get(j))) {
                    fan.add(rest.remove(j));
                }
            }
        }
        return fan;
    }

    private boolean meetSmoothly(int first, int second) {
        int shared = 0;
        for (int own : corners[first]) {
            for (int other : corners[second]) {
                shared += own == other ? 1 : 0;
            }
        }
        return shared > 1
                && Space.dot(facets.get(first).normal(), facets.get(second).normal()) >= leastCosine;
    }

    /** The mean, by their angles, of the facets of its face around a corner. At a junction the wide face decides. */
    private double[] normal(int f, int corner) {
        int vertex = corners[f][corner];
        List<Integer> smooth = fan(f, vertex);
        for (double[] direction : junctions.getOrDefault(vertex, List.of())) {
            double widest = smooth.stream()
                    .mapToDouble(other -> width(facets.get(other), direction))
                    .max()
                    .orElse(0);
            smooth.removeIf(other -> WIDER * width(facets.get(other), direction) < widest);
        }
        double[] sum = new double[3];
        for (int other : smooth) {
            double[][] v = facets.get(other).vertices();
            int k = 0;
            while (corners[other][k] != vertex) {
                k++;
            }
            double[] first = Space.minus(v[(k + 1) % v.length], v[k]);
            double[] second = Space.minus(v[(k + v.length - 1) % v.length], v[k]);
            double angle = Math.atan2(Space.length(Space.cross(first, second)), Space.dot(first, second));
            Vectors.add(angle, facets.get(other).normal(), sum);
        }
        return Space.length(sum) > 0 ? Space.unit(sum) : facets.get(f).normal();
    }
}

package org.gridless.numerics.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** A convex interval, polygon or polyhedron, by its faces; empty if it has none. */
public record Convex(int dimension, List<Facet> faces) {
    /** The label of a face that a box began with. */
    public static final int OUTER = -1;

    /** The label of a face along which a cell was split into pieces. */
    public static final int SPLIT = -2;

    /** The cube with this center and half-side. */
    public static Convex box(int dimension, double[] center, double half) {
        List<Facet> faces = new ArrayList<>();
        for (int face = 0; face < 2 * dimension; face++) {
            double[] normal = Space.axis(face / 2, face % 2 * 2 - 1);
            double[][] vertices = new double[1 << (dimension - 1)][];
            for (int v = 0; v < vertices.length; v++) {
                vertices[v] = Space.step(center, half, normal);
                for (int other = 1; other < dimension; other++) {
                    // A Gray code runs round the face.
                    vertices[v][(face / 2 + other) % dimension] +=
                            ((v ^ (v >> 1)) >> (other - 1) & 1) == 0 ? -half : half;
                }
            }
            faces.add(new Facet(vertices, normal, OUTER, null));
        }
        return new Convex(dimension, faces);
    }

    /** The part behind a plane, whose new face gets a label. */
    public Convex behind(double[] normal, double[] through, int label) {
        boolean cut = false;
        for (int f = 0; f < faces.size() && !cut; f++) {
            cut = faces.get(f).reaches(normal, through, 0);
        }
        if (!cut) {
            return this;
        }
        List<Facet> kept = new ArrayList<>(faces.size() + 1);
        List<double[]> cuts = new ArrayList<>();
        for (Facet face : faces) {
            Facet part = face.behind(normal, through, cuts);
            if (part != null) {
                kept.add(part);
            }
        }
        if (!kept.isEmpty() && (dimension == 1 || !cuts.isEmpty())) {
            double[][] cap = dimension == 1 ? new double[][] {through} : cap(cuts, normal);
            if (cap.length >= dimension) {
                kept.add(new Facet(cap, normal, label, null));
            }
        }
        return new Convex(dimension, kept);
    }

    /** A point inside: the mean of its faces' centroids. */
    public double[] center() {
        return Space.mean(faces.stream().map(Facet::centroid).toArray(double[][]::new));
    }

    /** The greatest distance of a vertex from a point. */
    public double reach(double[] point) {
        double reach = 0;
        for (Facet face : faces) {
            reach = Math.max(reach, face.reach(point));
        }
        return reach;
    }

    /** The corners of a cut: of a polygon its two ends, and of a polyhedron each once, in order. */
    private double[][] cap(List<double[]> cuts, double[] normal) {
        if (dimension == 2 && cuts.size() == 2) {
            return new double[][] {cuts.get(0), cuts.get(1)};
        }
        double[] first = Space.across(normal);
        if (dimension == 2) {
            cuts.sort(Comparator.comparingDouble(point -> Space.dot(point, first)));
            return new double[][] {cuts.get(0), cuts.get(cuts.size() - 1)};
        }
        double[] second = Space.cross(normal, first);
        double[] center = Space.mean(cuts.toArray(new double[0][]));
        double[][] keyed = new double[cuts.size()][];
        double size = 0;
        for (int k = 0; k < keyed.length; k++) {
            double[] offset = Space.minus(cuts.get(k), center);
            double x = Space.dot(offset, first);
            double y = Space.dot(offset, second);
            size = Math.max(size, Math.abs(x) + Math.abs(y));
            // This rises with the angle, and costs no arc tangent.
            keyed[k] = new double[] {Math.copySign(1 - x / (Math.abs(x) + Math.abs(y)), y), k};
        }
        Arrays.sort(keyed, Comparator.comparingDouble(key -> key[0]));
        List<double[]> corners = new ArrayList<>();
        for (int k = 0; k < keyed.length; k++) {
            double[] corner = cuts.get((int) keyed[k][1]);
            if (Space.distance(corner, cuts.get((int) keyed[(k + 1) % keyed.length][1])) > 1e-11 * size) {
                corners.add(corner);
            }
        }
        return corners.toArray(new double[0][]);
    }
}

package org.gridless.numerics.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Extrusion;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Faces;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Faceting;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.parallel.Detached;
import org.gridless.spi.Results;
import org.gridless.spi.output.Mesh;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/**
 * Small cells on which to show a solution of any method: triangles on the surface of a solid or on a plane domain, and
 * segments on a line. Facets are cut by the planes of a grid, so that neighbors match and a long, thin one stays cheap.
 */
public final class DisplayMesh {
    /** About so many squares of the grid cover the surface, which makes them some five pixels wide. */
    private static final int SQUARES = 20_000;

    /** The fewest across a thin wall, and the number along a line. */
    private static final int ACROSS = 4;

    private static final int SEGMENTS = 1000;

    final Points points;

    /** The points of each cell; those of a triangle turn left about its outward normal. */
    final int[] corners;

    /** The outward normal of each triangle. */
    final List<double[]> normals = new ArrayList<>();

    final Bounds box;

    /** The facets, and the one that each triangle is a part of. */
    private final List<Facet> facets = new ArrayList<>();

    private final List<Facet> owners = new ArrayList<>();
    private final Map<Place, Integer> numbers = new HashMap<>();
    private final double[] origin = new double[3];

    /** A point, rounded so that the cuts from the two sides of an edge agree. */
    private record Place(long x, long y, long z) {}

    public DisplayMesh(Domain domain) {
        Shape shape = Shape.of(domain);
        box = shape.bounds();
        points = new Points(box.dimension());
        Arrays.setAll(origin, a -> a < box.dimension() ? box.min(a) : 0);
        IntStream.Builder cells = IntStream.builder();
        if (box.dimension() == 1) {
            for (int k = 0; k < SEGMENTS; k++) {
                double[] from = {box.side(0) * k / SEGMENTS, 0, 0};
                double[] to = {box.side(0) * (k + 1) / SEGMENTS, 0, 0};
                if (shape.contains(origin[0] + from[0]) && shape.contains(origin[0] + to[0])) {
                    cells.add(number(from)).add(number(to));
                }
            }
        } else {
            facets.addAll(facets(domain));
            double spacing =
                    Math.sqrt(facets.stream().mapToDouble(Facet::measure).sum() / SQUARES);
            for (Facet facet : facets) {
                cut(facet, 0, spacing, cells);
                owners.addAll(Collections.nCopies(normals.size() - owners.size(), facet));
            }
        }
        corners = cells.build().toArray();
    }

    /** These cells with the tables of a solution and of its history. */
    public Mesh with(Supplier<Table> last, List<Mesh.State> history) {
        return new Mesh(Math.min(3, box.dimension() + 1), corners, last, history);
    }

    /** Its points, which must not be changed. */
    public Points points() {
        return points;
    }

    /** The points of each cell, which must not be changed. */
    public int[] corners() {
        return corners;
    }

    /**
     * The faces of a solid.
     *
     * @param ofTriangle the number of each triangle's face
     * @param points for each face, the point by which a boundary entry names it
     */
    public record NamedFaces(int[] ofTriangle, List<double[]> points) {}

    /** Those of the solid that it was made for. */
    public NamedFaces faces(Domain solid) {
        Faces faces = new Faces(new Boundary(3, facets), solid);
        return new NamedFaces(
                owners.stream().mapToInt(faces::of).toArray(),
                faces.list().stream()
                        .map(face -> face.point(origin, box.size()))
                        .toList());
    }

    public Values sample(Field field) {
        return FieldReport.sample(field, points);
    }

    /** The coordinates of the points. */
    public Table table() {
        return Table.field(Results.EMPTY.with("points", Values.of(points))).orElseThrow();
    }

    /** The same with each component of a field, under its name. */
    public Table fields(Field field, List<String> names) {
        Values values = sample(field);
        Table table = table();
        for (int c = 0; c < names.size(); c++) {
            table = table.with(names.get(c), values.component(c));
        }
        return table;
    }

    /** The same with the columns mode.0, mode.1 and so on. */
    public Table modes(List<Field> shapes) {
        Table table = table();
        for (int k = 0; k < shapes.size(); k++) {
            table = table.with("mode." + k, sample(shapes.get(k)));
        }
        return table;
    }

    /** A plane domain is the bottom of its extrusion. */
    private List<Facet> facets(Domain domain) {
        Faceting faceting = new Faceting(origin, box.size(), point -> box.size() / 40, new Detached());
        return box.dimension() == 3
                ? faceting.of(domain).facets()
                : faceting.of(new Extrusion(domain, new Interval(-box.size(), 0))).facets().stream()
                        .filter(facet -> facet.normal()[2] > 0.5)
                        .toList();
    }

    private void cut(Facet facet, int axis, double spacing, IntStream.Builder cells) {
        if (axis == box.dimension()) {
            addTriangles(facet, cells);
            return;
        }
        double step = box.side(axis) / Math.max(ACROSS, Math.rint(box.side(axis) / spacing));
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (double[] vertex : facet.vertices()) {
            least = Math.min(least, vertex[axis]);
            most = Math.max(most, vertex[axis]);
        }
        Facet rest = facet;
        for (long k = (long) Math.ceil(least / step); k * step < most; k++) {
            List<Facet> halves = rest.split(Space.axis(axis, 1), Space.axis(axis, k * step), 1e-10 * box.size());
            if (halves.size() == 2) {
                cut(halves.get(0), axis + 1, spacing, cells);
                rest = halves.get(1);
            }
        }
        cut(rest, axis + 1, spacing, cells);
    }

    private void addTriangles(Facet facet, IntStream.Builder cells) {
        double[][] v = facet.vertices();
        for (int k = 2; k < v.length; k++) {
            int a = number(v[0]);
            int b = number(v[k - 1]);
            int c = number(v[k]);
            if (a != b && b != c && c != a) {
                boolean left =
                        Space.dot(facet.normal(), Space.cross(Space.minus(v[k - 1], v[0]), Space.minus(v[k], v[0])))
                                >= 0;
                cells.add(a).add(left ? b : c).add(left ? c : b);
                normals.add(facet.normal());
            }
        }
    }

    private int number(double[] local) {
        double unit = 1e-9 * box.size();
        Place place = new Place(Math.round(local[0] / unit), Math.round(local[1] / unit), Math.round(local[2] / unit));
        return numbers.computeIfAbsent(place, key -> {
            points.add(Arrays.copyOf(Space.step(origin, 1, local), box.dimension()));
            return points.count() - 1;
        });
    }
}

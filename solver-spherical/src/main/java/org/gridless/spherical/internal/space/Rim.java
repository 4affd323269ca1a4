package org.gridless.spherical.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Side;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.surface.SurfaceProblem;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.surface.Element;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.RimCuts;
import org.gridless.numerics.surface.SurfaceFormulas;
import org.gridless.numerics.surface.Triangulation;

/**
 * The rim of some triangles, shared out among the entries of {@code boundary}. It is integrated at the nodes, by the
 * trapezoidal rule or by Simpson's.
 *
 * @param parts one for each entry
 * @param held the nodes that have a prescribed value
 */
public record Rim(List<Part> parts, boolean[] held) {
    /** A side takes what lies within this share of the size; on a cloud, within half of an edge's length. */
    private static final double ON_SIDE = 1e-6;

    /**
     * The nodes of one entry, once for each of its edges.
     *
     * @param places those nodes, with the direction out of the surface in place of the normal
     */
    public record Part(int[] nodes, double[] weights, Oriented places) {}

    /**
     * Gives each edge to the first entry that holds at its middle.
     *
     * @throws InputException if an entry gets none
     */
    public static Rim of(SurfaceProblem problem, Triangulation mesh) {
        List<BoundaryCondition> entries = problem.boundary().orElse(List.of());
        List<Triangulation.RimEdge> left = mesh.rim();
        List<Part> parts = new ArrayList<>();
        boolean[] held = new boolean[mesh.nodes().count()];
        for (BoundaryCondition entry : entries) {
            String key = "boundary." + parts.size();
            InputException.require(!mesh.rim().isEmpty(), key, "the surface is closed, and has no rim for it");
            List<Triangulation.RimEdge> edges = left;
            boolean[] matches = matches(problem, entry, key, mesh, edges);
            Part part = part(
                    mesh,
                    IntStream.range(0, matches.length)
                            .filter(k -> matches[k])
                            .mapToObj(edges::get)
                            .toList());
            InputException.require(
                    part.nodes().length > 0, key, "matches no part of the rim that earlier entries leave");
            Arrays.stream(part.nodes()).forEach(node -> held[node] |= entry.isValue());
            parts.add(part);
            left = IntStream.range(0, matches.length)
                    .filter(k -> !matches[k])
                    .mapToObj(edges::get)
                    .toList();
        }
        return new Rim(parts, held);
    }

    /** Cuts the triangles where an entry's {@code where} ends. Else two levels may round it to the same node, and agree. */
    public static Triangulation fitted(SurfaceProblem problem, Triangulation given) {
        Triangulation mesh = given;
        List<BoundaryCondition> entries = problem.boundary().orElse(List.of());
        for (int k = 0; k < entries.size(); k++) {
            if (entries.get(k).condition().isPresent() && !mesh.rim().isEmpty()) {
                mesh = RimCuts.along(mesh, condition(problem, entries.get(k), "boundary." + k));
            }
        }
        return mesh;
    }

    private static BiFunction<Triangulation, List<RimCuts.Place>, double[]> condition(
            SurfaceProblem problem, BoundaryCondition entry, String key) {
        SurfaceFormulas formulas = new SurfaceFormulas(problem.scope(), List.of(), false);
        List<Expr> where = formulas.parse(List.of(entry.condition().orElse(Formula.of(1))), key + ".where");
        return (mesh, places) -> {
            Element element = new Element(mesh);
            Oriented points = new Oriented(new double[3][places.size()], new double[3][places.size()]);
            for (int k = 0; k < places.size(); k++) {
                place(element, places.get(k).edge(), places.get(k).share(), points, k);
            }
            return formulas.at(where, points, key + ".where").finite(0)[0];
        };
    }

    public boolean holdsValues() {
        return IntStream.range(0, held.length).anyMatch(node -> held[node]);
    }

    private static boolean[] matches(
            SurfaceProblem problem,
            BoundaryCondition entry,
            String key,
            Triangulation mesh,
            List<Triangulation.RimEdge> edges) {
        double[] holds = condition(problem, entry, key)
                .apply(
                        mesh,
                        edges.stream().map(edge -> new RimCuts.Place(edge, 0.5)).toList());
        Bounds box = Bounds.of(Points.of(mesh.nodes().x()));
        boolean[] matches = new boolean[edges.size()];
        for (int k = 0; k < matches.length; k++) {
            Triangulation.RimEdge edge = edges.get(k);
            matches[k] = holds[k] != 0
                    && (entry.sides().isEmpty()
                            || entry.sides().stream().anyMatch(side -> liesOn(mesh, edge, box, side)));
        }
        return matches;
    }

    private static boolean liesOn(Triangulation mesh, Triangulation.RimEdge edge, Bounds box, Side side) {
        int[] nodes = mesh.nodes(edge);
        double[] from = mesh.nodes().point(nodes[0]);
        double[] to = mesh.nodes().point(nodes[1]);
        double slack = edge.share() < 1 ? Space.distance(from, to) / 2 : ON_SIDE * box.size();
        double plane = side.isUpper() ? box.max(side.axis()) : box.min(side.axis());
        return Math.max(Math.abs(from[side.axis()] - plane), Math.abs(to[side.axis()] - plane)) <= slack;
    }

    private static Part part(Triangulation mesh, List<Triangulation.RimEdge> edges) {
        double[] along = {0, 1, 0.5};
        double[] rule = mesh.degree() == 1 ? new double[] {0.5, 0.5} : new double[] {1 / 6.0, 1 / 6.0, 2 / 3.0};
        int count = rule.length * edges.size();
        Part part =
                new Part(new int[count], new double[count], new Oriented(new double[3][count], new double[3][count]));
        Element element = new Element(mesh);
        for (int e = 0; e < count; e++) {
            Triangulation.RimEdge edge = edges.get(e / rule.length);
            part.nodes()[e] = mesh.nodes(edge)[e % rule.length];
            part.weights()[e] = edge.share()
                    * rule[e % rule.length]
                    * place(element, edge, along[e % rule.length], part.places(), e);
        }
        return part;
    }

    /** Writes a point of an edge with its outward direction, and returns the edge's length as it is stretched there. */
    private static double place(Element element, Triangulation.RimEdge edge, double share, Oriented out, int index) {
        RimCuts.Place place = new RimCuts.Place(edge, share);
        double[] local = place.local();
        double[] along = place.direction();
        element.place(edge.triangle(), local[0], local[1]);
        double[] tangent = Space.step(Space.times(along[0], element.tangents[0]), along[1], element.tangents[1]);
        double[] outward = Space.unit(Space.cross(tangent, element.normal));
        for (int a = 0; a < 3; a++) {
            out.x()[a][index] = element.point[a];
            out.normal()[a][index] = outward[a];
        }
        return Space.length(tangent);
    }
}

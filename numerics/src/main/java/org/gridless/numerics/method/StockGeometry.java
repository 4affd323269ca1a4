package org.gridless.numerics.method;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.api.discretization.Cells;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.numerics.clip.Simplices;
import org.gridless.numerics.clip.Voronoi;
import org.gridless.numerics.form.BoundaryEntries;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.local.LocalFunctionals;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.VoronoiCells;
import org.gridless.spi.Geometry;

/** The nodes and cells of the stock methods, for plugins. */
public final class StockGeometry implements Geometry {
    @Override
    public Nodes nodes(Domain domain, NodeSet set, Run run) {
        NodeLayout layout = NodeLayout.given(BoundaryEntries.none(domain), set, run);
        return withNormals(set instanceof NodeSet.Given ? layout.withBoundaryNodes() : layout);
    }

    /** A layout's nodes in the user's coordinates, with their spacing and normals. */
    static Nodes withNormals(NodeLayout layout) {
        Map<Integer, double[]> normals = new HashMap<>();
        IntStream.range(0, layout.cloud().count())
                .forEach(node -> LocalFunctionals.wallAt(layout, layout.cloud().at(node), 0)
                        .ifPresent(wall -> normals.put(node, wall.normal())));
        return layout.userNodes().withNormals(normals).withSpacing(layout.toUser(layout.field(layout.spacing())));
    }

    @Override
    public Cells cells(Nodes nodes, Run run) {
        NodeLayout.requireInside(Shape.of(nodes.domain()), nodes.points());
        NodeLayout layout = NodeLayout.around(nodes, run);
        int[] numbers = layout.cloud().sources();
        int[] cells = new int[numbers.length];
        IntStream.range(0, numbers.length).forEach(cell -> cells[numbers[cell]] = cell);
        return new Renumbered(VoronoiCells.exact(layout, run).voronoi(), nodes.dimension(), cells, numbers);
    }

    /** Voronoi cells in the order of the nodes that were given: the cell of each node, and the node of each cell. */
    private record Renumbered(Voronoi voronoi, int dimension, int[] cells, int[] nodes) implements Cells {
        @Override
        public int count() {
            return cells.length;
        }

        @Override
        public Region cell(int node) {
            return new Simplicial(
                    dimension, dimension, voronoi.cell(cells[node]).body());
        }

        @Override
        public List<Face> faces(int node) {
            Voronoi.Cell own = voronoi.cell(cells[node]);
            return Stream.<Face>concat(
                            IntStream.range(0, own.neighbors().length)
                                    .mapToObj(k -> face(
                                            own.faces()[k],
                                            voronoi.normal(cells[node], own.neighbors()[k]),
                                            OptionalInt.of(nodes[own.neighbors()[k]]))),
                            own.walls().stream()
                                    .map(wall -> face(
                                            Simplices.ofFacets(dimension, List.of(wall)),
                                            wall.normal(),
                                            OptionalInt.empty())))
                    .toList();
        }

        private Face face(double[] simplices, double[] normal, OptionalInt neighbor) {
            return new Flat(
                    new Simplicial(dimension, dimension - 1, simplices), Arrays.copyOf(normal, dimension), neighbor);
        }
    }

    private record Flat(Region region, double[] outward, OptionalInt neighbor) implements Cells.Face {
        @Override
        public double[] normal() {
            return outward.clone();
        }
    }

    /** Simplices of one rank, as a region. */
    private record Simplicial(int dimension, int rank, double[] simplices) implements Region {
        @Override
        public void carry(double[] nodes, double[] weights, Rule out) {
            new Simplices(dimension, rank, nodes, weights).rule(simplices, out);
        }
    }
}

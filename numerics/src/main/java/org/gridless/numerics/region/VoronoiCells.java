package org.gridless.numerics.region;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Points;
import org.gridless.numerics.clip.Simplices;
import org.gridless.numerics.clip.Voronoi;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.spi.Part;

/** A layout and its Voronoi cells. */
public record VoronoiCells(NodeLayout layout, Voronoi voronoi) implements Covering {
    private static final int MAX_ROUNDS = 5;

    /**
     * Finds the cells. Where one reaches across a slot, its node is mirrored in the slot, which moves the bisector there.
     *
     * @throws NotSolvedException if they do not fill the domain
     */
    public static VoronoiCells of(NodeLayout start, Run run) {
        NodeLayout layout = start;
        for (int round = 0; ; round++) {
            Voronoi voronoi = new Voronoi(layout.boundary(), layout.cloud().points, layout.cloud().tree, run);
            Points more = layout.cloud().points.copy();
            for (int i = 0; i < voronoi.count(); i++) {
                List<Facet> walls = voronoi.cell(i).walls();
                for (Facet[] slot : slots(layout, i, walls)) {
                    Optional<double[]> image =
                            round < MAX_ROUNDS ? mirror(layout, i, slot[0], slot[1]) : Optional.empty();
                    image.ifPresent(point -> more.add(Arrays.copyOf(point, more.dimension())));
                    // The cell at a slot's end rightly touches both sides, and has a third wall.
                    if (round == MAX_ROUNDS
                            && walls.stream()
                                    .allMatch(wall -> Math.abs(Space.dot(wall.normal(), slot[0].normal())) > 0.9)) {
                        run.warn(
                                "a gap in the domain is narrower than the nodes resolve, and u may leak across it; add nodes");
                    }
                }
            }
            if (more.count() == voronoi.count()) {
                return checked(layout, voronoi);
            }
            layout = layout.with(more);
        }
    }

    /** The cells of exactly a layout's nodes. */
    public static VoronoiCells exact(NodeLayout layout, Run run) {
        return checked(layout, new Voronoi(layout.boundary(), layout.cloud().points, layout.cloud().tree, run));
    }

    private static VoronoiCells checked(NodeLayout layout, Voronoi voronoi) {
        double covered = IntStream.range(0, voronoi.count())
                .mapToDouble(i -> voronoi.cell(i).volume())
                .sum();
        if (!(Math.abs(covered / layout.boundary().volume() - 1) < 1e-6)) {
            throw new NotSolvedException(
                    NotSolvedException.Shortage.NODES,
                    "the nodes' cells do not fill the domain: a part of it has no nodes, or its surface crosses itself",
                    "Add nodes, or mend the domain.");
        }
        return new VoronoiCells(layout, voronoi);
    }

    /** The cells of each connected piece of the domain. */
    public List<int[]> pieces() {
        List<int[]> pieces = new ArrayList<>();
        BitSet seen = new BitSet();
        int[] queue = new int[voronoi.count()];
        for (int seed = 0; seed < queue.length; seed = seen.nextClearBit(seed)) {
            queue[0] = seed;
            seen.set(seed);
            int size = 1;
            for (int next = 0; next < size; next++) {
                for (int neighbor : voronoi.cell(queue[next]).neighbors()) {
                    if (!seen.get(neighbor)) {
                        seen.set(neighbor);
                        queue[size++] = neighbor;
                    }
                }
            }
            pieces.add(Arrays.copyOf(queue, size));
        }
        return pieces;
    }

    @Override
    public int count() {
        return voronoi.count();
    }

    @Override
    public void forEachRule(int degree, Consumer<Rule> action) {
        int d = layout.boundary().dimension();
        forEachRule(new Simplices(d, d, new GaussLegendre().ofDegree(degree)), action);
    }

    private void forEachRule(Simplices bodies, Consumer<Rule> action) {
        Rule rule = new Rule(layout.boundary().dimension());
        for (int cell = 0; cell < count(); cell++) {
            bodies.rule(voronoi.cell(cell).body(), rule);
            action.accept(rule);
        }
    }

    @Override
    public Points centers() {
        int d = layout.boundary().dimension();
        Points centers = new Points(d);
        forEachRule(
                Simplices.conical(d, d, 1), rule -> centers.add(rule.points().point(0)));
        return centers;
    }

    @Override
    public List<Part> parts() {
        return pieces().stream()
                .map(piece -> new Part(
                        layout.cloud().at(piece[0]),
                        Arrays.stream(piece)
                                .mapToObj(voronoi::cell)
                                .flatMap(cell -> cell.walls().stream())
                                .toList()))
                .toList();
    }

    /** A wall on the node's side of a slot in its cell, and the one opposite; at most one such pair. */
    private static List<Facet[]> slots(NodeLayout layout, int node, List<Facet> walls) {
        double[] site = layout.cloud().at(node);
        double h = walls.size() < 2 ? 0 : layout.spacing().applyAsDouble(site);
        for (Facet far : walls) {
            boolean beyond = far.height(site) > 1e-7 * h
                    && far.measure() > 1e-4 * Math.pow(h, layout.boundary().dimension() - 1);
            for (Facet near : beyond ? walls : List.<Facet>of()) {
                double gap = Space.dot(near.normal(), far.normal()) < -0.9 ? near.height(far.centroid()) : 0;
                if (gap > 0 && near.height(site) < gap / 2) {
                    return Collections.singletonList(new Facet[] {near, far});
                }
            }
        }
        return List.of();
    }

    /** The node's image in the middle of a slot; if the domain or a node is in the way, the middle of the far wall. */
    private static Optional<double[]> mirror(NodeLayout layout, int node, Facet near, Facet far) {
        double[] site = layout.cloud().at(node);
        double gap = near.height(far.centroid());
        double[] image = Space.step(site, gap - 2 * near.height(site), near.normal());
        double[] within = Space.step(far.centroid(), far.reach(far.centroid()) + gap, near.normal());
        boolean inside = layout.boundary().encloses(Space.step(image, 0.01, Space.minus(within, image)));
        return Stream.of(inside ? image : far.centroid(), far.centroid())
                .filter(point -> layout.cloud()
                                .tree
                                .search()
                                .within(Arrays.copyOf(point, layout.boundary().dimension()), 0.1 * gap)
                        == 0)
                .findFirst();
    }

    /** The parts of the boundary, cell after cell. */
    public Stream<Facet> walls() {
        return IntStream.range(0, voronoi.count()).boxed().flatMap(cell -> voronoi.cell(cell).walls().stream());
    }
}

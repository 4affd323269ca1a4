package org.gridless.meshless.internal.pde;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.clip.Space;
import org.gridless.numerics.clip.Voronoi;

/** A layout and its Voronoi cells. */
public record Cells(Layout layout, Voronoi voronoi) {
    private static final int MAX_ROUNDS = 3;

    /**
     * Finds the cells. Where one reaches across a slot, its node is mirrored in the slot, which moves the bisector there.
     *
     * @throws NotSolvedException if they do not fill the domain
     */
    public static Cells of(Layout start, Run run) {
        Layout layout = start;
        for (int round = 0; ; round++) {
            Voronoi voronoi = new Voronoi(layout.boundary(), layout.cloud().points, layout.cloud().tree, run);
            Points more = layout.cloud().points.copy();
            for (int i = 0; i < voronoi.count() && round < MAX_ROUNDS; i++) {
                mirror(layout, i, voronoi.cell(i).walls()).ifPresent(point -> more.add(Arrays.copyOf(point, more.dimension())));
            }
            if (more.count() == voronoi.count()) {
                return checked(layout, voronoi);
            }
            layout = layout.with(more);
        }
    }

    /** The cells of exactly a layout's nodes. */
    public static Cells exact(Layout layout, Run run) {
        return checked(layout, new Voronoi(layout.boundary(), layout.cloud().points, layout.cloud().tree, run));
    }

    private static Cells checked(Layout layout, Voronoi voronoi) {
        double covered = IntStream.range(0, voronoi.count()).mapToDouble(i -> voronoi.cell(i).volume()).sum();
        if (!(Math.abs(covered / layout.boundary().volume() - 1) < 1e-6)) {
            throw new NotSolvedException("the nodes' cells do not fill the domain: a part of it has no nodes, or its surface crosses itself", "Add nodes, or mend the domain.");
        }
        return new Cells(layout, voronoi);
    }

    private static Optional<double[]> mirror(Layout layout, int node, List<Facet> walls) {
        if (walls.size() < 2) {
            return Optional.empty();
        }
        double[] site = layout.cloud().at(node);
        double h = layout.spacing().applyAsDouble(site);
        for (Facet far : walls) {
            for (Facet near : far.height(site) > 1e-7 * h ? walls : List.<Facet>of()) {
                double gap = Space.dot(near.normal(), far.normal()) < -0.9 ? near.height(far.centroid()) : 0;
                if (gap > 0 && near.height(site) < gap / 2 && far.measure() > 1e-4 * Math.pow(h, layout.boundary().dimension() - 1)) {
                    double[] image = Space.step(site, gap - 2 * near.height(site), near.normal());
                    double[] flat = Arrays.copyOf(image, layout.boundary().dimension());
                    boolean vacant = layout.cloud().tree.search().within(flat, 0.1 * gap) == 0;
                    if (vacant && layout.boundary().encloses(Space.step(image, 0.01 * h, near.normal()))) {
                        return Optional.of(image);
                    }
                }
            }
        }
        return Optional.empty();
    }
}

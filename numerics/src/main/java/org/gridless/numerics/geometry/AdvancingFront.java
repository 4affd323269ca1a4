package org.gridless.numerics.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Points;

/**
 * Fills a shape with nodes at a given spacing h: first its outline, at equal steps of ds/h; then each node proposes
 * points at the distance h, and those that are inside and clear of the others become nodes. A solid has no outline, so
 * none of its nodes lies exactly on its surface.
 */
final class AdvancingFront {
    private static final double CLEARANCE = 0.85;
    private static final int ARC_STEPS = 1024;
    private static final int SEEDS = 4096;

    private final Shape shape;
    private final ToDoubleFunction<double[]> spacing;
    private final Run run;
    private final int dimension;
    private final Points nodes;
    private final GrowingTree tree;
    private final SplittableRandom random = new SplittableRandom(1);

    /** The point of an arc at a parameter, and the spacing there. */
    private record Sample(double parameter, double[] point, double h) {}

    AdvancingFront(Shape shape, ToDoubleFunction<double[]> spacing, Run run) {
        this.shape = shape;
        this.spacing = spacing;
        this.run = run;
        dimension = shape.dimension();
        nodes = new Points(dimension);
        tree = new GrowingTree(nodes, shape.bounds());
    }

    Points fill() {
        Bounds box = shape.bounds();
        List<Arc> arcs = dimension == 1 ? List.of(t -> new double[] {box.along(0, t)}) : shape.outline();
        for (Arc arc : arcs) {
            offer(arc.at(0), 0.01);
            offer(arc.at(1), 0.01);
        }
        arcs.forEach(this::follow);
        // Seeds start the front in a solid, and in any piece that it cannot reach.
        int done = 0;
        for (int seed = 1; dimension > 1 && (seed <= SEEDS || (nodes.count() == 0 && seed < 1 << 20)); seed++) {
            for (; done < nodes.count(); done++) {
                if (done % 256 == 0) {
                    run.checkpoint("placing nodes", Double.NaN);
                }
                propose(nodes.point(done));
            }
            double[] point = new double[dimension];
            Lattices.halton(box, seed, point);
            offer(point, 1.2);
        }
        if (nodes.count() == 0) {
            throw new InputException("domain", "is empty, or fills too little of its bounding box");
        }
        if (dimension == 1) {
            Arrays.sort(nodes.axis(0), 0, nodes.count());
        }
        return nodes;
    }

    private void follow(Arc arc) {
        List<double[]> measure = new ArrayList<>(List.of(new double[2]));
        Sample last = sample(arc, 0);
        for (int k = 1; k <= ARC_STEPS; k++) {
            Sample next = sample(arc, (double) k / ARC_STEPS);
            measure(arc, last, next, measure);
            last = next;
        }
        double total = measure.get(measure.size() - 1)[1];
        if (!(total <= NodeSet.MAX_COUNT)) {
            throw new InputException("nodes", "the outline alone would take more than " + NodeSet.MAX_COUNT + " nodes");
        }
        long steps = Math.max(1, Math.round(total));
        int k = 0;
        for (int step = 1; step < steps; step++) {
            if (step % 4096 == 0) {
                run.checkpoint("placing nodes", Double.NaN);
            }
            double goal = total * step / steps;
            while (measure.get(k + 1)[1] < goal) {
                k++;
            }
            double[] a = measure.get(k);
            double[] b = measure.get(k + 1);
            offer(arc.at(a[0] + (b[0] - a[0]) * (goal - a[1]) / (b[1] - a[1])), 0.5);
        }
    }

    private Sample sample(Arc arc, double parameter) {
        double[] point = arc.at(parameter);
        return new Sample(parameter, point, spacing.applyAsDouble(point));
    }

    /** Appends pairs of a parameter and the integral of ds/h up to it, closer together where h changes fast. */
    private void measure(Arc arc, Sample from, Sample to, List<double[]> out) {
        // A dip of the spacing in the middle leaves both ends alike.
        Sample middle = sample(arc, (from.parameter + to.parameter) / 2);
        double least = Math.min(Math.min(from.h, to.h), middle.h);
        if (Math.max(from.h, to.h) - least > 0.1 * least && to.parameter - from.parameter > 1e-12) {
            measure(arc, from, middle, out);
            measure(arc, middle, to, out);
            return;
        }
        double[] a = from.point;
        double[] b = to.point;
        double length = dimension == 1 ? b[0] - a[0] : Math.hypot(b[0] - a[0], b[1] - a[1]);
        out.add(new double[] {to.parameter, out.get(out.size() - 1)[1] + 2 * length / (from.h + to.h)});
    }

    private void propose(double[] node) {
        double h = spacing.applyAsDouble(node);
        int count = dimension == 2 ? 12 : 40;
        double turn = random.nextDouble(2 * Math.PI);
        double[] point = new double[dimension];
        int pole = dimension == 2 ? 0 : random.nextInt(3);
        for (int k = 0; k < count; k++) {
            double z = dimension == 2 ? 0 : 1 - (2 * k + 1.0) / count;
            double angle = turn + k * (dimension == 2 ? 2 * Math.PI / count : Math.PI * (3 - Math.sqrt(5)));
            double[] step = {Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z};
            Arrays.setAll(point, a -> node[a] + h * step[(a + pole) % 3]);
            offer(point, CLEARANCE);
        }
    }

    private void offer(double[] point, double clearance) {
        if (shape.contains(point) && !tree.hasWithin(point, clearance * spacing.applyAsDouble(point))) {
            if (nodes.count() == NodeSet.MAX_COUNT) {
                throw new InputException("nodes", "asks for more than " + NodeSet.MAX_COUNT + " nodes");
            }
            nodes.add(point);
            tree.addLast();
        }
    }
}

package org.gridless.benchmarks.prepared;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.gridless.api.Problem;
import org.gridless.api.Solution;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.Side;
import org.gridless.api.elasticity.ElasticCondition;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.Material;
import org.gridless.api.field.Points;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.Pde;
import org.gridless.benchmarks.Row;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.Prepared;

/** Prints the rows of prepared problems: a new load, beside the first solve in the same warm JVM. */
public final class Comparison {
    private static final Domain PLATE = Domain.difference(Domain.box(0, 2, 0, 1), Domain.disk(1, 0.5, 0.2));
    private static final Domain BLOCK = Domain.extrude(PLATE, 0, 0.5);
    private static final NodeSet NODES = NodeSet.count(20_000);
    private static final int LOADS = 6;

    private Comparison() {}

    /** Takes no arguments. */
    public static void main(String[] args) {
        Points beside = Points.ofRows(new double[] {1, 0.8});
        Points within = Points.ofRows(new double[] {1, 0.8, 0.2});
        row("a new source on 20 000 nodes", q -> heat(PLATE, q).nodes(NODES).build())
                .print();
        row(
                        "a new source on 20 000 nodes in 3D",
                        q -> heat(BLOCK, q).nodes(NODES).build())
                .print();
        row("a new traction on 20 000 nodes", q -> plate(q).nodes(NODES).build())
                .print();
        row(
                        "a new source by `hp-galerkin`, to 1e-6",
                        q -> heat(PLATE, q).tolerance(1e-6).watch(beside).build())
                .print();
        row("a new traction by `hp-galerkin` in 3D", q -> block(q).watch(within).build())
                .print();
    }

    private static Pde.Builder heat(Domain domain, double q) {
        return Pde.on(domain).parameter("q", q).source("sin(q*x)*y").boundary(BoundaryCondition.value("q*x"));
    }

    private static Elasticity.Builder plate(double q) {
        return Elasticity.on(PLATE)
                .plane(Elasticity.Plane.STRESS)
                .material(Material.of(2e5, 0.3))
                .parameter("q", q)
                .boundary(
                        ElasticCondition.displacement("0", "0").on(Side.XMIN),
                        ElasticCondition.traction("1", "q*y").on(Side.XMAX));
    }

    private static Elasticity.Builder block(double q) {
        return Elasticity.on(BLOCK)
                .material(Material.of(2e5, 0.3))
                .parameter("q", q)
                .boundary(
                        ElasticCondition.displacement("0", "0", "0").on(Side.XMIN),
                        ElasticCondition.traction("1", "q*y", "0").on(Side.XMAX));
    }

    /** The median of the new loads, beside the second of two first solves. */
    private static <S extends Solution> Row row(String name, DoubleFunction<Problem<S>> problems) {
        Gridless gridless = Gridless.discover();
        gridless.prepare(problems.apply(1));
        long start = System.nanoTime();
        Prepared<S> prepared = gridless.prepare(problems.apply(1));
        double first = (System.nanoTime() - start) * 1e-9;
        double[] seconds = new double[LOADS];
        for (int k = 0; k < LOADS; k++) {
            start = System.nanoTime();
            prepared.solve(problems.apply(1.1 + 0.1 * k));
            seconds[k] = (System.nanoTime() - start) * 1e-9;
        }
        Arrays.sort(seconds);
        return Row.of(name, seconds[LOADS / 2]).beside("the first solve", first, Double.NaN);
    }
}

package org.gridless.examples;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.discretization.Site;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Partial;
import org.gridless.spi.Part;

/** A test functional. Each node owns the cell that reaches halfway to its neighbors. */
@Part(
        name = "subdomain",
        doc = "Makes the mean of the residual vanish on each node's cell of an interval, as finite volumes do.")
public record Subdomains() implements TestFunctional.Factory {
    @Override
    public TestFunctional on(Nodes nodes, Basis trial, Integrator rule) {
        if (!(nodes.domain() instanceof Interval interval && interval.isFinite())) {
            throw new InputException("method.test", "subdomain needs a finite interval");
        }
        double[] x = Arrays.copyOf(nodes.points().axis(0), nodes.count());
        double[] sorted = Arrays.stream(x).sorted().distinct().toArray();
        if (sorted.length < x.length) {
            throw new InputException("nodes", "subdomain needs distinct nodes");
        }
        Interval[] cells = new Interval[x.length];
        for (int i = 0; i < x.length; i++) {
            int k = Arrays.binarySearch(sorted, x[i]);
            cells[i] = Domain.interval(
                    k == 0 ? interval.min() : (sorted[k - 1] + x[i]) / 2,
                    k == x.length - 1 ? interval.max() : (x[i] + sorted[k + 1]) / 2);
        }
        return new Means(List.of(cells), rule);
    }

    private record Means(List<Interval> cells, Integrator integrator) implements TestFunctional {
        @Override
        public int size() {
            return cells.size();
        }

        @Override
        public int patches() {
            return cells.size();
        }

        @Override
        public Loader loader() {
            Rule rule = new Rule(1);
            return (index, out) -> {
                Interval cell = cells.get(index);
                integrator.rule(Region.box(cell), rule);
                out.reset(1);
                out.rows()[0] = index;
                out.center()[0] = (cell.from() + cell.to()) / 2;
                Patch.Piece piece =
                        out.add(Site.STRONG, Patch.ALL_EQUATIONS, rule.points().count(), 0);
                for (int p = 0; p < rule.points().count(); p++) {
                    piece.points().axis(0)[p] = rule.points().axis(0)[p];
                    piece.weights().re(Partial.VALUE)[p] = rule.weights()[p] / (cell.to() - cell.from());
                }
            };
        }
    }
}

package org.gridless.numerics.galerkin;

import java.util.Arrays;
import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Lanes;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.VoronoiCells;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The basis {@code reconstruction}. */
@Part(
        name = "reconstruction",
        doc = "On each node's Voronoi cell, the polynomial that takes the value at the node and fits those around it by"
                + " least squares (Li, Ming, Sun and Yang, 2019).")
public record ReconstructionBasis(
        @Option(doc = DEGREE, byDefault = "auto") OptionalInt degree) implements CellFits {
    /** The documentation of the option {@code degree}. */
    public static final String DEGREE = "Of the polynomials, 1 to 5; auto is 3, and 2 in 3D.";

    static final int MAX_DEGREE = 5;

    public ReconstructionBasis {
        check(degree);
    }

    /** Refuses a degree that it does not have. */
    public static void check(OptionalInt degree) {
        InputException.require(
                degree.orElse(1) >= 1 && degree.orElse(1) <= MAX_DEGREE,
                "degree",
                "must be from 1 to " + MAX_DEGREE + ", not " + degree.orElse(1));
    }

    @Override
    public int degreeIn(int dimension) {
        return degree.orElse(dimension == 3 ? 2 : 3);
    }

    @Override
    public OptionalInt exactDegree() {
        return OptionalInt.of(degreeIn(3));
    }

    @Override
    public Reconstruction on(VoronoiCells cells, MaterialMap materials, Run run) {
        Reconstruction fit = new Reconstruction(
                cells, materials, degreeIn(cells.layout().boundary().dimension()));
        int batches = (fit.cloud.count() + Lanes.WIDTH - 1) / Lanes.WIDTH;
        Parallel.loop(run, "fitting polynomials", batches, () -> new LaneFits(fit, cells), LaneFits::fit);
        return fit;
    }

    /** The cells are cut to the nodes' bounding box, since some nodes may lie outside the domain. */
    @Override
    public Basis on(Nodes nodes) {
        Run quiet = new Detached();
        NodeLayout layout = NodeLayout.around(Nodes.of(Bounds.of(nodes.points()).domain(), nodes.points()), quiet);
        VoronoiCells cells = VoronoiCells.exact(layout, quiet);
        return new Polynomials(
                on(cells, MaterialMap.uniform(cells), quiet), layout.cloud().sources());
    }

    /** The local functions of a patch are the monomials of the cell that holds its center. */
    private record Polynomials(Reconstruction fit, int[] numbers) implements Basis {
        @Override
        public int size() {
            return numbers.length;
        }

        @Override
        public int order() {
            return fit.monomials.degree();
        }

        @Override
        public boolean conforming() {
            return false;
        }

        @Override
        public Local local() {
            KdTree.Search search = fit.cloud.tree.search();
            CellValues values = new CellValues(fit);
            return new Local() {
                private int cell;

                @Override
                public int focus(Patch patch) {
                    search.nearest(patch.center(), 1);
                    cell = search.index(0);
                    return fit.size;
                }

                @Override
                public void evaluate(Points x, int order, Jets out) {
                    values.load(cell, x, fit.monomials);
                    out.resize(fit.size, x.count());
                    for (Partial partial : Partial.upTo(order, x.dimension())) {
                        double scale = Math.pow(fit.radii[cell], -partial.order());
                        fit.monomials.differentiate(values.table, x.count(), partial, scale, out.re(partial));
                    }
                }

                @Override
                public void lift(double[] onLocal, Row out) {
                    fit.lift(cell, Arrays.copyOf(onLocal, fit.size), (node, weight) -> out.add(numbers[node], weight));
                }
            };
        }
    }
}

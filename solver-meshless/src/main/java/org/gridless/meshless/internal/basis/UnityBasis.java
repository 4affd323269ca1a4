package org.gridless.meshless.internal.basis;

import java.util.Arrays;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.field.Points;
import org.gridless.numerics.basis.PointwiseLocal;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.kernel.Jet;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** A basis on the nodes of each patch of a cover, joined by Shepard weights. Each is built when it is first needed. */
public final class UnityBasis implements Basis {
    private final Nodes nodes;
    private final Basis.Factory factory;
    private final GridCover cover;
    private final KdTree tree;
    private final Map<Integer, Piece> pieces = new ConcurrentHashMap<>();
    private final Basis first;

    /** The part. */
    @Part(
            name = "pu",
            doc = "A partition of unity: another basis on each ball of a regular cover, joined by Shepard weights.")
    public record Options(
            @Option(
                    doc = "The basis of each patch; its unknowns must belong to the nodes.",
                    byDefault = "{name: rbf, kernel: quintic, degree: 2}")
            Basis.Factory basis,

            @Option(doc = GridCover.SPACING, byDefault = "auto")
            OptionalDouble patchSpacing,

            @Option(doc = GridCover.OVERLAP, byDefault = "1")
            double overlap,

            @Option(doc = GridCover.WEIGHT, byDefault = "wendland-c2")
            RadialKernel weight)
            implements Basis.Factory {
        public Options {
            GridCover.check(patchSpacing, overlap, weight);
        }

        @Override
        public Basis on(Nodes nodes) {
            return new UnityBasis(nodes, basis, new GridCover(nodes, patchSpacing, overlap, weight, "method.basis"));
        }
    }

    private record Piece(int[] members, Basis basis) {}

    public UnityBasis(Nodes nodes, Basis.Factory factory, GridCover cover) {
        this.nodes = nodes;
        this.factory = factory;
        this.cover = cover;
        tree = new KdTree(nodes.points());
        first = piece(cover.nearest(nodes.points().point(0))).basis();
    }

    private Piece piece(int patch) {
        return pieces.computeIfAbsent(patch, k -> {
            int d = nodes.dimension();
            int degree = factory.exactDegree().orElse(2);
            int[] members = cover.members(k, tree.search(), 2 * new Monomials(d, Math.max(1, degree)).size() + 1);
            Points points = new Points(d);
            for (int member : members) {
                points.add(IntStream.range(0, d)
                        .mapToDouble(a -> nodes.coordinate(member, a))
                        .toArray());
            }
            Nodes own = Nodes.of(Bounds.of(points).domain(), points);
            Basis basis = factory.on(nodes.spacing().map(own::withSpacing).orElse(own));
            if (basis.size() != members.length) {
                throw new InputException("method.basis", "a partition of unity needs a basis with one unknown a node");
            }
            return new Piece(members, basis);
        });
    }

    @Override
    public int size() {
        return nodes.count();
    }

    @Override
    public int order() {
        return Math.min(first.order(), cover.weight().smoothness());
    }

    @Override
    public boolean conforming() {
        return first.conforming() && cover.blends();
    }

    @Override
    public Local local() {
        return new PointwiseLocal(size()) {
            @Override
            protected Shapes at(double[] point, int order) {
                int[] patches = cover.covering(point);
                double[][] weights = weights(patches, point, order);
                int[] used = patches.length == 0 ? new int[] {cover.nearest(point)} : patches;
                int[] numbers = Arrays.stream(used)
                        .flatMap(k -> Arrays.stream(piece(k).members()))
                        .toArray();
                double[] sums = new double[numbers.length * Jet.SIZE];
                double[] jets = new double[sums.length];
                int start = 0;
                for (int k = 0; k < used.length; k++) {
                    Piece piece = piece(used[k]);
                    int offset = start;
                    new PointRows(piece.basis(), point.length).at(point, order, (partial, row) -> {
                        for (int e = 0; e < row.size(); e++) {
                            jets[(offset + row.column(e)) * Jet.SIZE + partial.index()] += row.value(e);
                        }
                    });
                    for (; start < offset + piece.members().length; start++) {
                        Jet.addProduct(weights[k], jets, start * Jet.SIZE, order, sums);
                    }
                }
                double[][] values = new double[Jet.length(order)][numbers.length];
                for (int k = 0; k < values.length * numbers.length; k++) {
                    values[k % values.length][k / values.length] =
                            sums[k / values.length * Jet.SIZE + k % values.length];
                }
                return new Shapes(numbers, values);
            }
        };
    }

    /** The jets of the patches' weights over their sum; without a patch, the one weight 1. */
    private double[][] weights(int[] patches, double[] point, int order) {
        double[][] weights = new double[Math.max(1, patches.length)][Jet.SIZE];
        weights[0][0] = 1;
        double[] total = new double[Jet.SIZE];
        for (int k = 0; k < patches.length; k++) {
            double[] offset = Arrays.copyOf(point, 3);
            Vectors.add(-1, cover.center(patches[k]), offset, 0, point.length);
            Jet.radial(cover.weight(), 1 / cover.radius(patches[k]), offset, order, weights[k]);
            Vectors.add(1, weights[k], total, 0, Jet.SIZE);
        }
        for (int k = 0; k < patches.length; k++) {
            Jet.divide(weights[k], 0, total, 0, order);
        }
        return weights;
    }
}

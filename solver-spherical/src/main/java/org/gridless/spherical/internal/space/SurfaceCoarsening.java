package org.gridless.spherical.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.Multigrid;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceNodes;

/**
 * Coarser and coarser subsets of the nodes, for multigrid. They come from the geometry alone, so that a new shift, as
 * for a new time step, costs only the coarsest factorization.
 */
final class SurfaceCoarsening {
    private static final int COARSEST = 200;
    private static final int PARENTS = 3;

    /** A shift of this share of the diagonal leaves no smooth error for a coarser level to remove. */
    private static final double DOMINANT = 0.5;

    private final List<Csr> prolongations = new ArrayList<>();
    private final List<Csr> restrictions = new ArrayList<>();
    private final Run run;

    SurfaceCoarsening(SurfaceNodes nodes, Run run) {
        this.run = run;
        Oriented sites = nodes.sites();
        KdTree tree = nodes.tree();
        int[] pieces = IntStream.range(0, nodes.count()).map(nodes::piece).toArray();
        KdTree.Search search = tree.search();
        double[] gaps = IntStream.range(0, 501)
                .mapToDouble(k ->
                        search.distance(search.nearest(nodes.sites().point((int) ((long) k * nodes.count() / 501)), 2)
                                - 1))
                .sorted()
                .toArray();
        double end = 2 * Oriented.diameter(sites.x());
        for (double radius = 1.6 * gaps[250]; sites.count() > COARSEST && radius < end; radius *= 2) {
            int[] kept = sites.thinned(tree, radius);
            Oriented coarse = sites.pick(kept);
            int[] finePieces = pieces;
            pieces = Arrays.stream(kept).map(i -> finePieces[i]).toArray();
            tree = new KdTree(coarse.x(), kept.length);
            prolongations.add(prolongation(sites, finePieces, coarse, pieces, tree));
            restrictions.add(prolongations.get(prolongations.size() - 1).transposed());
            sites = coarse;
        }
    }

    /** Inverse square distances to the nearest coarse nodes on the same side. */
    private Csr prolongation(Oriented fine, int[] finePieces, Oriented coarse, int[] pieces, KdTree tree) {
        return Csr.build(
                fine.count(),
                coarse.count(),
                () -> {
                    KdTree.Search search = tree.search();
                    return (i, out) -> {
                        double[] n = fine.normalAt(i);
                        int[] parents = new int[PARENTS];
                        int count = 0;
                        for (int wanted = PARENTS; count < PARENTS && wanted <= 4 * PARENTS; wanted *= 4) {
                            count = 0;
                            for (int k = 0, found = search.nearest(fine.point(i), wanted);
                                    k < found && count < PARENTS;
                                    k++) {
                                if (coarse.facing(search.index(k), n) > 0 && pieces[search.index(k)] == finePieces[i]) {
                                    parents[count++] = k;
                                }
                            }
                        }
                        double nearest = search.distance(parents[0]);
                        if (count == 0 || nearest == 0) {
                            out.add(search.index(parents[0]), 1);
                            return;
                        }
                        double sum = 0;
                        for (int k = 0; k < count; k++) {
                            sum += 1 / (search.distance(parents[k]) * search.distance(parents[k]));
                        }
                        for (int k = 0; k < count; k++) {
                            out.add(
                                    search.index(parents[k]),
                                    1 / (sum * search.distance(parents[k]) * search.distance(parents[k])));
                        }
                    };
                },
                run);
    }

    /** The Galerkin products of a matrix. */
    Levels levels(Csr matrix) {
        List<Csr> matrices = new ArrayList<>(List.of(matrix));
        for (int level = 0; level < prolongations.size(); level++) {
            matrices.add(restrictions.get(level).times(matrices.get(level), prolongations.get(level), run));
        }
        return new Levels(matrices, matrices.stream().map(Csr::diagonal).toList());
    }

    /** A matrix A on every level. */
    final class Levels {
        private final List<Csr> matrices;
        private final List<double[]> diagonals;

        private Levels(List<Csr> matrices, List<double[]> diagonals) {
            this.matrices = matrices;
            this.diagonals = diagonals;
        }

        /** Those of Aᵀ. */
        Levels transposed() {
            return new Levels(matrices.stream().map(Csr::transposed).toList(), diagonals);
        }

        Csr finest() {
            return matrices.get(0);
        }

        /** One V-cycle for diag(shift) − A. */
        UnaryOperator<double[]> cycle(double[] shift) {
            return cycle(0, shift);
        }

        private UnaryOperator<double[]> cycle(int level, double[] shift) {
            Csr a = matrices.get(level);
            if (level == prolongations.size()) {
                return new DenseLu(Dense.shifted(a.toArray(), shift))::solve;
            }
            double[] diagonal = diagonals.get(level);
            Csr restriction = restrictions.get(level);
            Optional<Multigrid.Correction> correction =
                    IntStream.range(0, shift.length).allMatch(i -> shift[i] > DOMINANT * Math.abs(diagonal[i]))
                            ? Optional.empty()
                            : Optional.of(new Multigrid.Correction(
                                    prolongations.get(level), restriction, cycle(level + 1, restriction.times(shift))));
            return new Multigrid(shifted(a, shift), correction, run);
        }

        /** diag(shift) − A, for an A that holds its whole diagonal. */
        private Csr shifted(Csr a, double[] shift) {
            double[] entries = Vectors.times(-1, a.values());
            for (int row = 0; row < shift.length; row++) {
                for (int e = a.start(row); e < a.start(row + 1); e++) {
                    entries[e] += a.column(e) == row ? shift[row] : 0;
                }
            }
            return new Csr(a.columns(), a.starts(), a.indices().clone(), entries);
        }
    }
}

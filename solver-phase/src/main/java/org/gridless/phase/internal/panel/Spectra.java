package org.gridless.phase.internal.panel;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.jspecify.annotations.Nullable;

/** The eigenvalues of a matrix along a panel, followed from node to node, and their invariant subspaces. */
public final class Spectra {
    /** A subspace that turns further than this from the middle node's needs a shorter panel. */
    private static final double MAX_STRETCH = 3.3;

    private final int n;
    private final Schur[] schur;
    private final int[][] positions;
    private final Complex[][] values;

    public Spectra(Grid grid, Mat[] matrices) {
        n = matrices[0].rows;
        schur = new Schur[grid.k];
        positions = new int[grid.k][];
        values = new Complex[n][grid.k];
        Complex[] predicted = new Complex[n];
        for (int p = 0; p < grid.k; p++) {
            schur[p] = Schur.of(matrices[p]);
            Complex[] found = new Complex[n];
            Arrays.setAll(found, schur[p]::eigenvalue);
            for (int i = 0; i < n; i++) {
                predicted[i] = p == 0 ? found[i] : values[i][p - 1];
                if (p > 1) {
                    predicted[i] = predicted[i].plus(
                            predicted[i].minus(values[i][p - 2]).times(grid.closeness[p - 2] / grid.closeness[p - 1]));
                }
            }
            positions[p] = match(predicted, found);
            for (int i = 0; i < n; i++) {
                values[i][p] = found[positions[p][i]];
            }
        }
    }

    /** For each wanted number the index of its partner among those found, nearest pairs first. */
    public static int[] match(Complex[] wanted, Complex[] found) {
        int n = wanted.length;
        int[] partner = new int[n];
        Arrays.fill(partner, -1);
        boolean[] taken = new boolean[n];
        for (int round = 0; round < n; round++) {
            int best = -1;
            double least = 0;
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n && partner[i] < 0; j++) {
                    double distance =
                            Math.abs(wanted[i].re() - found[j].re()) + Math.abs(wanted[i].im() - found[j].im());
                    if (!taken[j] && (best < 0 || distance < least)) {
                        best = i * n + j;
                        least = distance;
                    }
                }
            }
            partner[best / n] = best % n;
            taken[best % n] = true;
        }
        return partner;
    }

    public Complex value(int eigenvalue, int node) {
        return values[eigenvalue][node];
    }

    /** All eigenvalues at a node. */
    public Complex[] at(int node) {
        return Stream.of(values).map(along -> along[node]).toArray(Complex[]::new);
    }

    /** The distance from 0 to the polygon through the differences of two eigenvalues: it sees a crossing between nodes. */
    public double gap(int i, int j) {
        double least = Double.POSITIVE_INFINITY;
        for (int p = 1; p < schur.length; p++) {
            double x = values[i][p - 1].re() - values[j][p - 1].re();
            double y = values[i][p - 1].im() - values[j][p - 1].im();
            double dx = values[i][p].re() - values[j][p].re() - x;
            double dy = values[i][p].im() - values[j][p].im() - y;
            double along = Math.max(0, Math.min(1, -(x * dx + y * dy) / (dx * dx + dy * dy + Double.MIN_NORMAL)));
            least = Math.min(least, (x + along * dx) * (x + along * dx) + (y + along * dy) * (y + along * dy));
        }
        return Math.sqrt(least);
    }

    /** The least gap of any pair. */
    public double leastGap() {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                least = Math.min(least, gap(i, j));
            }
        }
        return least;
    }

    /** The furthest that a member of a cluster lies from their mean. */
    double spread(int[] cluster) {
        double spread = 0;
        for (int p = 0; p < schur.length && cluster.length > 1; p++) {
            Complex sum = Complex.ZERO;
            for (int i : cluster) {
                sum = sum.plus(values[i][p]);
            }
            for (int i : cluster) {
                spread = Math.max(
                        spread,
                        values[i][p].minus(sum.times(1.0 / cluster.length)).abs());
            }
        }
        return spread;
    }

    /** At each node, smooth bases of the clusters' subspaces side by side; null if one of them turns too far. */
    public Mat @Nullable [] bases(List<int[]> clusters) {
        Mat[] bases = new Mat[schur.length];
        Arrays.setAll(bases, p -> new Mat(n, n));
        int offset = 0;
        for (int[] cluster : clusters) {
            Mat middle = subspace(cluster, schur.length / 2).adjoint();
            for (int p = 0; p < schur.length; p++) {
                Mat basis = subspace(cluster, p);
                Mat alignment = middle.times(basis).inverse();
                if (!(alignment.norm() < MAX_STRETCH * Math.sqrt(2))) {
                    return null;
                }
                bases[p].put(0, offset, basis.times(alignment));
            }
            offset += cluster.length;
        }
        return bases;
    }

    private Mat subspace(int[] cluster, int node) {
        int[] places = new int[cluster.length];
        Arrays.setAll(places, m -> positions[node][cluster[m]]);
        return schur[node].subspace(places);
    }
}

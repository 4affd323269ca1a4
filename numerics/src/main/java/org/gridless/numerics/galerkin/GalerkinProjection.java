package org.gridless.numerics.galerkin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.Products;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.sparse.Csr;

/**
 * Forms Rᵀ B R from the blocks of B, one cell's row of them at a time. Rows are gathered, never scattered, so the sums do
 * not depend on the threads; and they are done in waves, so that B R is never held whole.
 */
public final class GalerkinProjection {
    /** The nodes of a wave, times the entries of a strip in one column. */
    private static final int WAVE = 1 << 18;

    private final Products products = Kernels.best().products();
    private final Reconstruction fit;
    private final int components;

    /** The coefficients of a cell, over all components. */
    private final int size;

    /** For each node, from its start on: the cells whose fit uses it, and its place in their stencils. */
    private final int[] starts;

    private final int[] users;
    private final char[] places;

    /** Supplies the blocks in one cell's row of B. Belongs to one thread. */
    public interface Blocks {
        void of(int cell, Sum out);
    }

    /** One cell's row of B R: for each component and monomial, a value at each of some unknowns. */
    private record Strip(int[] unknowns, double[][] constants, double[][][] others) {}

    /** A strip that is being summed, with one array an unknown. Belongs to one thread. */
    public final class Sum {
        private final int[] slots = new int[fit.cloud.count()];
        private final double[][] slopes = new double[fit.size - 1][];
        private int[] nodes = new int[0];
        private double[][] columns = new double[0][];
        private double[][] targets = new double[0][];
        private int count;

        private Sum() {}

        /** Adds a {@link GalerkinProjection#block() block} that acts on the coefficients of a cell. */
        public void add(int cell, double[][] block) {
            int[] stencil = fit.stencils[cell];
            targets = targets.length < stencil.length ? new double[2 * stencil.length][] : targets;
            for (int c = 0; c < components; c++) {
                for (int s = 0; s < stencil.length; s++) {
                    int slot = slot(stencil[s]);
                    targets[s] = columns[slot * components + c];
                }
                Vectors.add(1, block[c * fit.size], targets[0]);
                System.arraycopy(block, c * fit.size + 1, slopes, 0, slopes.length);
                products.add(
                        fit.weights[cell], 0, stencil.length, slopes, slopes.length, targets, stencil.length, size);
            }
        }

        private int slot(int node) {
            if (slots[node] < count && nodes[slots[node]] == node) {
                return slots[node];
            }
            if (count == nodes.length) {
                nodes = Arrays.copyOf(nodes, 2 * count + 16);
                columns = Arrays.copyOf(columns, nodes.length * components);
                for (int j = count * components; j < columns.length; j++) {
                    columns[j] = new double[Kernels.padded(size)];
                }
            }
            nodes[count] = node;
            slots[node] = count;
            return count++;
        }

        private Strip take() {
            int[] unknowns = new int[count * components];
            for (int j = 0; j < unknowns.length; j++) {
                unknowns[j] = nodes[j / components] * components + j % components;
            }
            Strip strip = new Strip(unknowns, new double[components][], new double[components][fit.size - 1][]);
            for (int k = 0; k < size; k++) {
                double[] row = new double[Kernels.padded(unknowns.length)];
                for (int j = 0; j < unknowns.length; j++) {
                    row[j] = columns[j][k];
                }
                if (k % fit.size == 0) {
                    strip.constants()[k / fit.size] = row;
                } else {
                    strip.others()[k / fit.size][k % fit.size - 1] = row;
                }
            }
            for (int j = 0; j < unknowns.length; j++) {
                Arrays.fill(columns[j], 0);
            }
            count = 0;
            return strip;
        }
    }

    /** For unknowns with this many components at each node. */
    public GalerkinProjection(Reconstruction fit, int components) {
        this.fit = fit;
        this.components = components;
        size = components * fit.size;
        starts = new int[fit.cloud.count() + 1];
        for (int[] stencil : fit.stencils) {
            for (int node : stencil) {
                starts[node + 1]++;
            }
        }
        for (int node = 1; node < starts.length; node++) {
            starts[node] += starts[node - 1];
        }
        users = new int[starts[fit.cloud.count()]];
        places = new char[users.length];
        int[] next = starts.clone();
        for (int cell = 0; cell < fit.stencils.length; cell++) {
            int[] stencil = fit.stencils[cell];
            for (int s = 0; s < stencil.length; s++) {
                users[next[stencil[s]]] = cell;
                places[next[stencil[s]]++] = (char) s;
            }
        }
    }

    /** A block of zeros. It has a row for each trial coefficient, and in that, padded, an entry for each test. */
    public double[][] block() {
        return new double[size][Kernels.padded(size)];
    }

    /** The same block, set to zero. */
    public static double[][] cleared(double[][] block) {
        for (double[] row : block) {
            Arrays.fill(row, 0);
        }
        return block;
    }

    public Csr matrix(Supplier<Blocks> blocks, Run run) {
        int n = fit.cloud.count();
        int wave = Math.max(4096, WAVE / (size * components));
        List<Csr> parts = new ArrayList<>();
        for (int from = 0; from < n; from += wave) {
            int to = Math.min(n, from + wave);
            BitSet needed = new BitSet();
            Arrays.stream(users, starts[from], starts[to]).forEach(needed::set);
            int[] cells = needed.stream().toArray();
            Strip[] strips = new Strip[n];
            Parallel.loop(run, "assembling", cells.length, () -> Map.entry(blocks.get(), new Sum()), (work, k) -> {
                work.getKey().of(cells[k], work.getValue());
                strips[cells[k]] = work.getValue().take();
            });
            parts.addAll(Csr.blocks(from * components, to * components, n * components, () -> gatherer(strips), run));
        }
        return Csr.stack(parts, n * components);
    }

    private Csr.RowWriter gatherer(Strip[] strips) {
        double[][] sum = {new double[0]};
        return (row, out) -> {
            int node = row / components;
            for (int e = starts[node]; e < starts[node + 1]; e++) {
                int cell = users[e];
                Strip strip = strips[cell];
                int width = strip.unknowns().length;
                double[] constants = strip.constants()[row % components];
                sum[0] = Vectors.atLeast(sum[0], Kernels.padded(width));
                if (cell == node) {
                    System.arraycopy(constants, 0, sum[0], 0, width);
                } else {
                    Arrays.fill(sum[0], 0, width, 0);
                }
                products.add(
                        fit.weights[cell],
                        places[e],
                        fit.stencils[cell].length,
                        strip.others()[row % components],
                        fit.size - 1,
                        sum,
                        1,
                        width);
                out.add(1, strip.unknowns(), sum[0], 0, width);
            }
        };
    }
}

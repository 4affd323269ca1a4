package org.gridless.meshless.internal.pde.galerkin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.sparse.Csr;

/**
 * Forms Rᵀ B R from the blocks of B, one cell's row of them at a time. Rows are gathered, never scattered, so the sums do
 * not depend on the threads; and they are done in waves, so that B R is never held whole.
 */
final class Lifting {
    private static final int WAVE = 1 << 15;

    private final Reconstruction fit;

    /** Row r lists the cells whose fit uses node r; the value is its place in the stencil, or -1 for the cell's own node. */
    private final Csr users;

    /** Supplies the blocks in one cell's row of B. Belongs to one thread. */
    interface Blocks {
        void of(int cell, Sum out);
    }

    /** One cell's row of B R: for each of its monomials, a value at each of some nodes. */
    private record Strip(int[] nodes, double[][] rows) {}

    /** A strip that is being summed. Belongs to one thread. */
    final class Sum {
        private final int[] slots = new int[fit.cloud.count()];
        private int[] nodes = new int[64];
        private double[][] rows = new double[fit.size + 1][64];
        private int[] places = new int[0];
        private int count;

        /** Adds a block that acts on the coefficients of a cell. */
        void add(int cell, double[][] block) {
            int[] stencil = fit.stencils[cell];
            int n = stencil.length;
            places = places.length < n ? new int[2 * n] : places;
            for (int s = 0; s < n; s++) {
                places[s] = slot(stencil[s]);
            }
            int own = slot(cell);
            for (int k = 0; k < fit.size; k += 2) {
                // An odd last row is paired with itself, and its second copy goes to the spare row.
                int second = Math.min(k + 1, fit.size - 1);
                addRows(block[k], block[second], fit.weights[cell], n, own, rows[k], rows[k + 1]);
            }
        }

        /** Two rows by four nodes at a time: eight independent sums keep the processor's adders busy. */
        private void addRows(
                double[] upper, double[] lower, double[] weights, int n, int own, double[] first, double[] second) {
            double restFirst = upper[0];
            double restSecond = lower[0];
            int s = 0;
            for (; s + 3 < n; s += 4) {
                double a0 = 0;
                double a1 = 0;
                double a2 = 0;
                double a3 = 0;
                double b0 = 0;
                double b1 = 0;
                double b2 = 0;
                double b3 = 0;
                for (int l = 1, w = s; l < upper.length; l++, w += n) {
                    a0 += upper[l] * weights[w];
                    a1 += upper[l] * weights[w + 1];
                    a2 += upper[l] * weights[w + 2];
                    a3 += upper[l] * weights[w + 3];
                    b0 += lower[l] * weights[w];
                    b1 += lower[l] * weights[w + 1];
                    b2 += lower[l] * weights[w + 2];
                    b3 += lower[l] * weights[w + 3];
                }
                scatter(first, s, a0, a1, a2, a3);
                scatter(second, s, b0, b1, b2, b3);
                restFirst -= a0 + a1 + a2 + a3;
                restSecond -= b0 + b1 + b2 + b3;
            }
            for (; s < n; s++) {
                double a = 0;
                double b = 0;
                for (int l = 1, w = s; l < upper.length; l++, w += n) {
                    a += upper[l] * weights[w];
                    b += lower[l] * weights[w];
                }
                first[places[s]] += a;
                second[places[s]] += b;
                restFirst -= a;
                restSecond -= b;
            }
            first[own] += restFirst;
            second[own] += restSecond;
        }

        private void scatter(double[] row, int s, double a, double b, double c, double d) {
            row[places[s]] += a;
            row[places[s + 1]] += b;
            row[places[s + 2]] += c;
            row[places[s + 3]] += d;
        }

        private int slot(int node) {
            if (slots[node] < count && nodes[slots[node]] == node) {
                return slots[node];
            }
            if (count == nodes.length) {
                nodes = Arrays.copyOf(nodes, 2 * count);
                Arrays.setAll(rows, k -> Arrays.copyOf(rows[k], 2 * count));
            }
            for (double[] row : rows) {
                row[count] = 0;
            }
            nodes[count] = node;
            slots[node] = count;
            return count++;
        }

        private Strip take() {
            double[][] kept = new double[fit.size][];
            Arrays.setAll(kept, k -> Arrays.copyOf(rows[k], count));
            Strip strip = new Strip(Arrays.copyOf(nodes, count), kept);
            count = 0;
            return strip;
        }
    }

    Lifting(Reconstruction fit, Run run) {
        this.fit = fit;
        users = Csr.build(
                        fit.cloud.count(),
                        fit.cloud.count(),
                        () -> (cell, out) -> {
                            out.add(cell, -1);
                            for (int s = 0; s < fit.stencils[cell].length; s++) {
                                out.add(fit.stencils[cell][s], s);
                            }
                        },
                        run)
                .transposed();
    }

    Csr matrix(Supplier<Blocks> blocks, Run run) {
        int n = users.rows();
        List<Csr> parts = new ArrayList<>();
        for (int from = 0; from < n; from += WAVE) {
            int to = Math.min(n, from + WAVE);
            BitSet needed = new BitSet();
            IntStream.range(users.start(from), users.start(to)).forEach(e -> needed.set(users.column(e)));
            int[] cells = needed.stream().toArray();
            Strip[] strips = new Strip[n];
            Parallel.loop(run, "assembling", cells.length, () -> Map.entry(blocks.get(), new Sum()), (work, k) -> {
                work.getKey().of(cells[k], work.getValue());
                strips[cells[k]] = work.getValue().take();
            });
            parts.addAll(Csr.blocks(from, to, n, () -> gatherer(strips), run));
        }
        return Csr.stack(parts, n);
    }

    private Csr.RowWriter gatherer(Strip[] strips) {
        double[][] buffer = {new double[0]};
        return (row, out) -> {
            for (int e = users.start(row); e < users.start(row + 1); e++) {
                int cell = users.column(e);
                int place = (int) users.re(e);
                int n = fit.stencils[cell].length;
                Strip strip = strips[cell];
                int width = strip.nodes().length;
                double[] sum = Vectors.atLeast(buffer[0], width);
                buffer[0] = sum;
                Arrays.fill(sum, 0, width, 0);
                for (int k = place < 0 ? 0 : 1; k < fit.size; k++) {
                    double weight = k == 0
                            ? 1
                            : place >= 0
                                    ? fit.weights[cell][(k - 1) * n + place]
                                    : -sum(fit.weights[cell], (k - 1) * n, k * n);
                    Vectors.add(weight, strip.rows()[k], sum, 0, width);
                }
                out.add(1, strip.nodes(), sum, 0, width);
            }
        };
    }

    private static double sum(double[] values, int from, int to) {
        double sum = 0;
        for (int k = from; k < to; k++) {
            sum += values[k];
        }
        return sum;
    }
}

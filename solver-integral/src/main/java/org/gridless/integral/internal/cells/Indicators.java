package org.gridless.integral.internal.cells;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.discretization.Rule;
import org.gridless.integral.internal.engine.Discrete;
import org.gridless.integral.internal.engine.Operator;
import org.gridless.integral.internal.engine.Solver;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.StateFunction;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.quadrature.Lagrange;

/** Which levels of which cells limit the accuracy, and the errors that a comparison of two solutions could miss. */
final class Indicators {
    private static final int DENSE_POINTS = 60_000;

    /** The share of a function's size that rounding leaves in a tail or a sum. */
    private static final double ROUNDING = 1e-14;

    /** A series stalls if its tail keeps this share over four degrees. */
    private static final double STALLED = 0.6;

    /** A smaller tail stalls from noise, and not from a rough function. */
    private static final double LEAST_STALLED = 1e-9;

    /** The share of a stalled tail that a Gauss rule errs by; from experiment. */
    private static final double STALLED_ERROR = 0.02;

    /** Of each panel of the dense rule. */
    private static final int PANEL_POINTS = 16;

    /** Levels with this share of the largest indicator are refined. */
    private static final double MARKED = 0.03;

    private final CellEquations equations;
    private final List<Cell> cells;
    private final double[][] byLevel;
    private final boolean[][] stalls;
    private final double volume;
    private double rough;

    /** Reads the tails of a solution on its open cells, relative to a scale. */
    Indicators(CellEquations equations, Solver.Solved solved, List<Cell> cells, double scale) {
        this.equations = equations;
        this.cells = cells;
        byLevel = new double[cells.size()][cells.get(0).levels()];
        stalls = new boolean[cells.size()][cells.get(0).levels()];
        volume = cells.stream().mapToDouble(Cell::volume).sum();
        Discrete discrete = solved.system().discrete();
        int offset = ((CellSpace) discrete.space()).known();
        for (int c = 0; c < cells.size(); c++) {
            Cell cell = cells.get(c);
            double[] jacobian = cell.unweighted(cell.nodes.weights(), 0);
            for (double[] field : solved.coefficients()) {
                double[] values = Arrays.copyOfRange(field, offset, offset + cell.size());
                Arrays.setAll(values, k -> values[k] * jacobian[k] / cell.volume());
                rough = Math.max(rough, read(c, values, scale));
            }
            for (Operator operator : equations.isNystrom() ? discrete.operators() : List.<Operator>of()) {
                double[][] g = operator.sample(operator.term().integrand().value(), solved.coefficients())
                        .shared(discrete.targets().count() / 3);
                double[] row =
                        operator.row(discrete.targets().count() / 3).shared().clone();
                Arrays.setAll(row, k -> row[k] * g[0][k]);
                double mean = Vectors.sumAbs(row, 0, row.length) * cell.volume() / volume;
                rough = Math.max(rough, read(c, cell.unweighted(row, offset), mean));
            }
            offset += cell.size();
        }
    }

    /** Returns the error of a series that does not decay, on which two Gauss rules may agree by chance. */
    private double read(int index, double[] values, double scale) {
        Cell cell = cells.get(index);
        double share = cell.volume() / volume;
        double stalled = 0;
        for (int l = 0; l < cell.levels() && scale > 0; l++) {
            Lagrange.Tail tail = cell.tail(values, 0, l);
            double size = Math.max(0, tail.size() / scale - ROUNDING);
            double survives = equations.isNystrom() ? Math.pow(tail.decay(), cell.rules[l].size() / 4.0) : 1;
            if (size * survives * Math.sqrt(share) > byLevel[index][l]) {
                byLevel[index][l] = size * survives * Math.sqrt(share);
                stalls[index][l] = tail.decay() > STALLED;
            }
            stalled = Math.max(
                    stalled,
                    tail.decay() > STALLED && equations.isNystrom() && size > LEAST_STALLED
                            ? STALLED_ERROR * size * share
                            : 0);
        }
        return stalled;
    }

    /** The relative error that shows in series which do not decay. */
    double rough() {
        return rough;
    }

    /** The relative error of the cells' rules on the source, against a far denser rule that sees narrow features. */
    double missedSource() {
        Model model = equations.model;
        int levels = cells.get(0).levels();
        Lagrange[] lines = new Lagrange[levels];
        Arrays.fill(lines, new Lagrange(PANEL_POINTS));
        double[] missed = new double[cells.size()];
        double largest = 0;
        for (int c = 0; c < cells.size(); c++) {
            Cell cell = cells.get(c);
            int panels = (int) Math.round(Math.pow(DENSE_POINTS * cell.volume() / volume, 1.0 / levels) / PANEL_POINTS);
            Rule dense = cell.composite(lines, Math.max(levels > 3 ? 1 : 2, panels));
            for (StateFunction balance : model.balances()) {
                double[] fine = balance.value().at(dense.points())[0];
                double[] coarse = balance.value().at(cell.nodes.points())[0];
                double difference =
                        Math.abs(Vectors.dot(fine, dense.weights()) - Vectors.dot(coarse, cell.nodes.weights()));
                if (Double.isFinite(difference)) {
                    missed[c] = Math.max(missed[c], difference / volume);
                    largest = Math.max(largest, Vectors.largest(fine));
                }
            }
        }
        double total = 0;
        for (int c = 0; c < missed.length && largest > 0; c++) {
            double relative = Math.max(0, missed[c] / largest - 2 * ROUNDING);
            total += relative;
            if (relative > Vectors.largest(byLevel[c])) {
                Arrays.fill(byLevel[c], relative);
            }
        }
        return total;
    }

    /** Marks the cells in which a peak hides between the nodes, and returns whether there are any. */
    boolean findHiddenPeaks() {
        boolean any = false;
        for (int c : equations.peaks.hiddenIn(cells).keySet()) {
            Arrays.fill(byLevel[c], 1);
            Arrays.fill(stalls[c], true);
            any = true;
        }
        return any;
    }

    /** Whether a level's series hardly decays, so that a split gains more than further points. */
    boolean stalls(int cell, int level) {
        return stalls[cell][level];
    }

    /** Whether a level of a cell is among the worst. */
    boolean marks(int cell, int level) {
        return byLevel[cell][level]
                >= MARKED
                        * Arrays.stream(byLevel)
                                .mapToDouble(Vectors::largest)
                                .max()
                                .orElse(0);
    }
}

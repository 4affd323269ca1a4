package org.gridless.phase.internal.panel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.gridless.api.Complex;
import org.gridless.numerics.linalg.BandedMatrix;
import org.gridless.numerics.linalg.ComplexMatrix;

/**
 * Conditions at several points, solved for the coefficients of all panels at once. Propagators are never multiplied
 * together, so solutions that grow or decay at any rate do no harm. A condition that sums over several points gets a running
 * sum as a further unknown of each panel, which keeps the matrix banded.
 */
public final class GlobalSystem {
    private final List<Panel> panels;
    private final int n;
    private final int block;
    private final Panel.Point point;
    private final List<Equation> equations = new ArrayList<>();

    /** The weights of the state at a point, as a row; the sources have none. */
    public record Term(double at, Mat weights) {}

    /**
     * A sum of terms has a value.
     *
     * @param probe its value in the second solution, which tests whether the first is unique
     */
    public record Constraint(List<Term> terms, Complex value, Complex probe) {}

    /** One row: its entries from a first column on, and its two right-hand sides. */
    private record Equation(int first, Mat entries, Complex value, Complex probe) {}

    /**
     * Sets the system up.
     *
     * @param jumps for each inner edge, the seed of a jump of the second solution there, as for inverse iteration; 0 for none
     */
    public GlobalSystem(
            List<Panel> panels,
            List<Constraint> constraints,
            Trajectory.Sources sources,
            boolean perturbed,
            IntUnaryOperator jumps) {
        this.panels = panels;
        n = panels.get(0).n;
        point = new Panel.Point(n);
        List<Constraint> sums =
                constraints.stream().filter(c -> c.terms().size() > 1).toList();
        block = n + sums.size();
        int states = n - sources.phases().size();
        double[] sumSizes = sums.stream()
                .mapToDouble(sum -> sum.terms().stream()
                        .mapToDouble(term -> weigh(term).norm())
                        .max()
                        .orElse(1))
                .toArray();
        for (int p = 0; p < panels.size(); p++) {
            Panel panel = panels.get(p);
            for (Constraint constraint : constraints) {
                if (constraint.terms().size() == 1
                        && Panel.find(panels, constraint.terms().get(0).at()) == p) {
                    addScaled(p * block, weigh(constraint.terms().get(0)), constraint.value(), constraint.probe());
                }
            }
            for (int s = states; s < n; s++) {
                Complex left = sources.at(s - states, panel.from, panel.to, perturbed ? p + 1 : 0);
                Complex right = sources.at(s - states, panel.to, panel.from, perturbed ? p + 1 : 0);
                boolean rising = right.abs() > 2 * left.abs();
                addScaled(
                        p * block,
                        fundamental(p, rising ? panel.to : panel.from).block(s, 1, 0, n),
                        rising ? right : left,
                        Complex.ZERO);
            }
            for (int s = 0; s < sums.size(); s++) {
                addRunningSum(p, n + s, sums.get(s), sumSizes[s]);
            }
            if (p + 1 < panels.size()) {
                addContinuity(p, states, jumps.applyAsInt(p));
            }
        }
    }

    private Mat fundamental(int p, double t) {
        panels.get(p).evaluate(t, Panel.Anchor.LARGER, point);
        Mat matrix = point.z.scaleRows(panels.get(p).scale, false);
        for (int j = 0; j < n; j++) {
            Complex factor = Complex.cis(point.im[j]).times(Math.exp(point.re[j]));
            for (int i = 0; i < n; i++) {
                matrix.set(i, j, matrix.get(i, j).times(factor));
            }
        }
        return matrix;
    }

    private Mat weigh(Term term) {
        return term.weights()
                .times(fundamental(Panel.find(panels, term.at()), term.at()).block(0, term.weights().columns, 0, n));
    }

    private void addScaled(int first, Mat entries, Complex value, Complex probe) {
        double factor = entries.norm() > Double.MIN_NORMAL ? 1 / entries.norm() : 1;
        equations.add(new Equation(first, entries.times(factor), value.times(factor), probe.times(factor)));
    }

    private void addRunningSum(int p, int slot, Constraint sum, double size) {
        int before = p == 0 ? 0 : block;
        Mat entries = new Mat(1, before + block);
        Mat here = new Mat(1, n);
        for (Term term : sum.terms()) {
            here = Panel.find(panels, term.at()) == p ? here.plus(1 / size, weigh(term)) : here;
        }
        entries.put(0, before, here);
        entries.re[slot] = 1;
        entries.re[before + slot] = -1;
        equations.add(new Equation(p * block - before, entries, Complex.ZERO, Complex.ZERO));
        if (p == panels.size() - 1) {
            equations.add(new Equation(
                    p * block + slot,
                    Mat.identity(1),
                    sum.value().times(1 / size),
                    sum.probe().times(1 / size)));
        }
    }

    private void addContinuity(int p, int states, int seed) {
        double t = panels.get(p).to;
        Mat left = fundamental(p, t);
        Mat right = fundamental(p + 1, t);
        for (int i = 0; i < states; i++) {
            double factor = 1 / Math.max(panels.get(p).scale[i], panels.get(p + 1).scale[i]);
            Mat entries = new Mat(1, block + n);
            entries.put(0, 0, left.block(i, 1, 0, n).times(factor));
            entries.put(0, block, right.block(i, 1, 0, n).times(-factor));
            equations.add(new Equation(
                    p * block, entries, Complex.ZERO, seed != 0 ? Panel.direction(seed, i) : Complex.ZERO));
        }
    }

    /** The solution and the second solution, after one step of refinement; empty if the matrix is singular. */
    public List<Trajectory> solve() {
        int size = equations.size();
        ComplexMatrix unknowns = new ComplexMatrix(size, 2);
        for (int pass = 0; pass < 2; pass++) {
            ComplexMatrix residuals = new ComplexMatrix(size, 2);
            for (int row = 0; row < size; row++) {
                Equation equation = equations.get(row);
                for (int side = 0; side < 2; side++) {
                    Complex rest = side == 0 ? equation.value() : equation.probe();
                    for (int j = 0; j < equation.entries().columns && pass > 0; j++) {
                        rest = rest.minus(equation.entries().get(0, j).times(unknowns.get(equation.first() + j, side)));
                    }
                    residuals.set(row, side, rest);
                }
            }
            if (!matrix().solve(residuals)) {
                return List.of();
            }
            for (int row = 0; row < size; row++) {
                unknowns.add(row, 0, residuals.get(row, 0));
                unknowns.add(row, 1, residuals.get(row, 1));
            }
        }
        List<Trajectory> solutions = List.of(new Trajectory(panels), new Trajectory(panels));
        for (int e = 0; e < n * panels.size(); e++) {
            for (int side = 0; side < 2; side++) {
                solutions.get(side).set(e / n, e % n, unknowns.get(e / n * block + e % n, side));
            }
        }
        return solutions;
    }

    private BandedMatrix matrix() {
        int below = 0;
        int above = 0;
        for (int row = 0; row < equations.size(); row++) {
            Equation equation = equations.get(row);
            below = Math.max(below, row - equation.first());
            above = Math.max(above, equation.first() + equation.entries().columns - 1 - row);
        }
        BandedMatrix matrix = new BandedMatrix(equations.size(), below, above);
        for (int row = 0; row < equations.size(); row++) {
            Equation equation = equations.get(row);
            for (int j = 0; j < equation.entries().columns; j++) {
                matrix.add(row, equation.first() + j, equation.entries().re[j], equation.entries().im[j]);
            }
        }
        return matrix;
    }
}

package org.gridless.levin.internal.adaptive;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.levin.internal.Oscillators;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.LeastSquares;

/**
 * Integrates the sum of f_j w_j over a panel, where w' = A w: by quadrature where w is slow, and elsewhere by solving
 * p' + Aᵀp = f, whose antiderivative is p·w (Levin, 1996).
 */
final class SystemRule implements PanelRule {
    /** A has small eigenvalues wherever a part of w is slow, and the equations are then singular to rounding. */
    private static final double CUT = 1e-15;

    /** An antiderivative with a tail above this share of its size says nothing, however small both are. */
    private static final double UNRESOLVED = 1e-4;

    private final ReferencePanel reference;
    private final SampleBudget budget;
    private final int m;
    private final int k;
    private final double valueError;

    /** Amplitudes, values, the matrix by rows, and the bounds of the values. */
    private final Evaluator nodes;

    /** The values, at the rule's points on the panel and on its two halves. */
    private final Evaluator rulePoints;

    private final double[] sizes;
    private final double[] cardinal;

    SystemRule(ReferencePanel reference, Oscillators system, SampleBudget budget) {
        this.reference = reference;
        this.budget = budget;
        m = system.size();
        k = reference.size;
        valueError = system.valueError();
        List<Expr> outputs = system.formulas();
        system.values().forEach(value -> outputs.add(Rounding.bound(value)));
        Graph graph = outputs.get(0).graph();
        nodes = new Program(graph, outputs).evaluator(k);
        rulePoints = new Program(graph, system.values()).evaluator(3 * reference.rulePoints.length);
        sizes = new double[m];
        cardinal = new double[k];
    }

    @Override
    public int amplitudes() {
        return 1;
    }

    @Override
    public void integrate(Panel panel) {
        double[] x = nodes.input(0);
        double half = (panel.to - panel.from) / 2;
        reference.place(panel, x);
        nodes.run(k);
        budget.spend(k, (long) k * m * m * m);
        panel.pattern = this;
        double largest = 0;
        double tail = 0;
        double rounding = 0;
        for (int j = 0; j < m; j++) {
            NotFinite.check(x, nodes.re(j), nodes.im(j), k);
            NotFinite.check(x, nodes.re(m + j), nodes.im(m + j), k);
            double amplitude = ReferencePanel.largest(nodes.re(j), nodes.im(j), 0, k);
            sizes[j] = ReferencePanel.largest(nodes.re(m + j), nodes.im(m + j), 0, k);
            largest += sizes[j] * amplitude;
            tail += sizes[j] * reference.tail(nodes.re(j), nodes.im(j), 0, 1);
            rounding += amplitude * valueRounding(j);
        }
        double unit = Arrays.stream(sizes).max().orElseThrow();
        Arrays.setAll(sizes, j -> sizes[j] > 0 ? sizes[j] : unit > 0 ? unit : 1);
        double[] rates =
                IntStream.range(0, k).mapToDouble(p -> half * rate(p)).sorted().toArray();
        Panel.Share share = panel.shares[0];
        double median = rates[k / 2];
        if (median <= reference.slowLimit) {
            slow(panel, half);
            share.scale = 2 * half * largest;
            share.error += 2 * half * tail;
            share.phaseRounding = 2 * half * rounding;
        } else if (!Double.isFinite(rates[k - 1]) || !fast(panel, half)) {
            share.error = 2 * half * largest;
        } else {
            share.error += half * tail / Math.max(1, rates[0]);
            panel.slowestFast = median;
        }
        double offset = Math.max(Math.abs(panel.from), Math.abs(panel.to)) / half;
        share.amplitudeRounding = 16 * m * Rounding.UNIT * share.scale;
        share.noise = share.scale * Rounding.UNIT * (40 * m + 40 * offset) + 4 * share.phaseRounding;
    }

    /** A bound on the spectral radius at a node: the norm of A, once the values are scaled to one size. */
    private double rate(int node) {
        double norm = 0;
        for (int i = 0; i < m; i++) {
            double sum = 0;
            for (int j = 0; j < m; j++) {
                sum += scaled(i, j, node).abs();
            }
            norm = Math.max(norm, sum);
        }
        return norm;
    }

    private Complex scaled(int i, int j, int node) {
        return sample(2 * m + i * m + j, node).times(sizes[j] / sizes[i]);
    }

    private Complex sample(int formula, int node) {
        return new Complex(nodes.re(formula)[node], nodes.im(formula)[node]);
    }

    private double valueRounding(int j) {
        return valueError * sizes[j] + ReferencePanel.rounding(nodes.re(2 * m + m * m + j), k);
    }

    /** The rule on the halves gives the value, and the rule on the whole checks that w is resolved. */
    private void slow(Panel panel, double half) {
        int n = reference.rulePoints.length;
        double[] t = new double[3 * n];
        Arrays.setAll(
                t, q -> q < n ? reference.rulePoints[q] : (reference.rulePoints[q % n] + (q < 2 * n ? -1 : 1)) / 2);
        Arrays.setAll(rulePoints.input(0), q -> panel.from + half * (1 + t[q]));
        rulePoints.run(3 * n);
        Complex[] sums = {Complex.ZERO, Complex.ZERO};
        for (int q = 0; q < 3 * n; q++) {
            Chebyshev.cardinal(reference.nodes, t[q], cardinal);
            double weight = half * reference.ruleWeights[q % n] * (q < n ? 1 : 0.5);
            for (int j = 0; j < m; j++) {
                double re = 0;
                double im = 0;
                for (int p = 0; p < k; p++) {
                    re += cardinal[p] * nodes.re(j)[p];
                    im += cardinal[p] * nodes.im(j)[p];
                }
                Complex term = new Complex(re, im)
                        .times(new Complex(rulePoints.re(j)[q], rulePoints.im(j)[q]));
                sums[q < n ? 0 : 1] = sums[q < n ? 0 : 1].plus(term.times(weight));
            }
        }
        for (int j = 0; j < m; j++) {
            NotFinite.check(rulePoints.input(0), rulePoints.re(j), rulePoints.im(j), 3 * n);
        }
        panel.shares[0].re = sums[1].re();
        panel.shares[0].im = sums[1].im();
        panel.shares[0].error = sums[1].minus(sums[0]).abs();
    }

    private boolean fast(Panel panel, double half) {
        ComplexMatrix operator = new ComplexMatrix(m * k, m * k);
        ComplexMatrix source = new ComplexMatrix(m * k, 1);
        for (int i = 0; i < m; i++) {
            for (int p = 0; p < k; p++) {
                for (int q = 0; q < k; q++) {
                    operator.re(i * k + q)[i * k + p] = reference.derivative.get(p, q);
                }
                for (int j = 0; j < m; j++) {
                    operator.add(i * k + p, j * k + p, scaled(j, i, p).times(half));
                }
                source.set(i * k + p, 0, sample(i, p).times(half * sizes[i]));
            }
        }
        ComplexMatrix solution = LeastSquares.byPivotedQr(operator, source, CUT);
        double scale = ReferencePanel.largest(solution.re(0), solution.im(0), 0, m * k);
        double tail = 0;
        for (int j = 0; j < m; j++) {
            tail += reference.tail(solution.re(0), solution.im(0), j * k, 1);
        }
        if (!(tail <= UNRESOLVED * scale)) {
            return false;
        }
        Panel.Share share = panel.shares[0];
        share.scale = scale;
        share.error = tail;
        for (int j = 0; j < m; j++) {
            for (int node = 0; node < k; node += k - 1) {
                Panel.End end = node == 0 ? share.atFrom : share.atTo;
                Complex p = solution.get(j * k + node, 0).times(1 / sizes[j]);
                Complex term = p.times(sample(m + j, node));
                end.add(term.re(), term.im(), 0);
                boolean cut = node == 0 ? panel.cutAtFrom : panel.cutAtTo;
                double inset = cut ? Panel.inset(nodes.input(0)[node], 2 * half) * rate(node) * sizes[j] : 0;
                end.rounding += p.abs() * (2 * valueRounding(j) + inset);
            }
        }
        return true;
    }
}

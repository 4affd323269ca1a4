package org.gridless.levin.internal.equation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.adaptive.Moments;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.integral.LinearFredholm;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.LeastSquares;
import org.gridless.numerics.parallel.Parallel;

/**
 * One least-squares fit of u = source + Σ exp(i phase_m) v_m, where each v_m is a Chebyshev series. Unknown {@code m *
 * terms + n} is coefficient n of v_m.
 */
final class ModulatedFit {
    /** A basis function that adds less than this share of its size to the earlier ones counts as absent. */
    private static final double INDEPENDENT = 1e-4;

    private final Equation equation;
    private final List<Expr> phases;
    private final int terms;
    private final double[] points;
    private final ComplexMatrix basis;
    private final ComplexMatrix operator;
    private final ComplexMatrix right;
    private final ComplexMatrix coefficients;
    private double residual;
    private double size;

    ModulatedFit(Equation equation, List<Expr> phases, int terms, Moments moments, Run run) {
        this.equation = equation;
        this.phases = phases;
        this.terms = terms;
        int rows = 2 * unknowns() + 8;
        // Chebyshev points, each moved a little, so that no two phases alias on them.
        SplittableRandom jitter = new SplittableRandom(rows);
        points = IntStream.range(0, rows)
                .mapToDouble(p -> equation.at((1 - Math.cos(Math.PI * (p + jitter.nextDouble(0.2, 0.8)) / rows)) / 2))
                .toArray();
        basis = new ComplexMatrix(rows, unknowns());
        operator = new ComplexMatrix(rows, unknowns());
        right = new ComplexMatrix(rows, 1);
        Parallel.loop(run, "integrating the kernel", rows, row -> fill(row, moments));
        coefficients = LeastSquares.byPivotedQr(copy(operator), copy(right), 1e-14);
        Field source = new FormulaField(List.of(Equation.ofPoint(equation.source(), new Graph("x"))), 0);
        for (int row = 0; row < rows; row++) {
            Complex misfit = right.get(row, 0);
            Complex u = source.at(points[row]);
            for (int j = 0; j < unknowns(); j++) {
                misfit = misfit.minus(operator.get(row, j).times(coefficients.get(j, 0)));
                u = u.plus(basis.get(row, j).times(coefficients.get(j, 0)));
            }
            residual = Math.max(residual, misfit.abs());
            size = Math.max(size, Math.max(u.abs(), right.get(row, 0).abs()));
        }
    }

    int unknowns() {
        return phases.size() * terms;
    }

    /** The largest residual, at twice as many points as there are unknowns. */
    double residual() {
        return residual;
    }

    /** The larger of max |u| and max |K source|. */
    double size() {
        return size;
    }

    Nodes nodes() {
        return Nodes.of(equation.interval(), Points.of(points));
    }

    /** The least singular value of I - K on the span of the basis. */
    double leastSingularValue() {
        // Gram-Schmidt on the basis, twice for orthogonality, with the same steps applied to its images.
        ComplexMatrix q = copy(basis);
        ComplexMatrix images = copy(operator);
        List<Integer> kept = new ArrayList<>();
        for (int k = 0; k < unknowns(); k++) {
            int j = k % phases.size() * terms + k / phases.size();
            for (int pass = 0; pass < 2; pass++) {
                for (int earlier : kept) {
                    Complex overlap = dot(q, earlier, j).times(-1);
                    addColumn(q, earlier, overlap, j);
                    addColumn(images, earlier, overlap, j);
                }
            }
            double norm = Math.sqrt(dot(q, j, j).re());
            if (norm > INDEPENDENT * Math.sqrt(points.length)) {
                addColumn(q, j, Complex.of(1 / norm - 1), j);
                addColumn(images, j, Complex.of(1 / norm - 1), j);
                kept.add(j);
            }
        }
        ComplexMatrix restricted = new ComplexMatrix(points.length, kept.size());
        for (int c = 0; c < kept.size(); c++) {
            System.arraycopy(images.re(kept.get(c)), 0, restricted.re(c), 0, points.length);
            System.arraycopy(images.im(kept.get(c)), 0, restricted.im(c), 0, points.length);
        }
        return LeastSquares.singularValues(restricted)[kept.size() - 1];
    }

    /** The solution, as a formula, so that it has derivatives. */
    Field field() {
        Graph line = new Graph("x");
        Expr t = line.variable(0).plus(-equation.at(0.5)).times(2 / equation.length());
        Expr u = Equation.ofPoint(equation.source(), line);
        for (int m = 0; m < phases.size(); m++) {
            Expr next = line.constant(0);
            Expr afterNext = next;
            for (int n = terms - 1; n >= 0; n--) {
                Expr current = t.times(n == 0 ? 1 : 2)
                        .times(next)
                        .minus(afterNext)
                        .plus(line.constant(coefficients.get(m * terms + n, 0)));
                afterNext = next;
                next = current;
            }
            u = u.plus(next.times(
                    Equation.ofPoint(phases.get(m), line).times(Complex.I).apply(Op.EXP)));
        }
        return new FormulaField(List.of(u), 2);
    }

    private void fill(int row, Moments moments) {
        double x = points[row];
        Graph line = new Graph("xi");
        double[] polynomials = Chebyshev.derivatives(2 * (x - equation.at(0.5)) / equation.length(), terms, 0)[0];
        for (int m = 0; m < phases.size(); m++) {
            Complex wave =
                    Complex.cis(Equation.alongXi(phases.get(m), x, line).value().re());
            for (int n = 0; n < terms; n++) {
                basis.set(row, m * terms + n, wave.times(polynomials[n]));
                operator.set(row, m * terms + n, wave.times(polynomials[n]));
            }
        }
        for (LinearFredholm.Wave term : equation.terms()) {
            Expr kernel = Equation.alongXi(term.kernel(), x, line);
            Expr phase = Equation.alongXi(term.phase(), x, line).apply(Op.RE);
            for (int m = 0; m < phases.size(); m++) {
                List<Complex> values =
                        integrals(moments, kernel, phase.plus(Equation.ofPoint(phases.get(m), line)), terms, x);
                for (int n = 0; n < terms; n++) {
                    operator.add(row, m * terms + n, values.get(n).times(-1));
                }
            }
            right.add(
                    row,
                    0,
                    integrals(moments, kernel.times(Equation.ofPoint(equation.source(), line)), phase, 1, x)
                            .get(0));
        }
    }

    private static List<Complex> integrals(Moments moments, Expr amplitude, Expr phase, int count, double x) {
        try {
            List<PartialIntegral> integrals =
                    moments.of(new Integrand(List.of(amplitude), phase.graph().constant(1), phase), count);
            Optional<NotSolvedException> refusal = AccuracyCheck.refusal(integrals.get(0));
            if (refusal.isPresent()) {
                throw refusal.get();
            }
            return integrals.stream()
                    .map(partial -> new Complex(partial.re, partial.im))
                    .toList();
        } catch (NotSolvedException e) {
            throw new NotSolvedException(
                    "the integral over xi fails for x = " + AccuracyCheck.show(x) + ": "
                            + e.reason().replace("x = ", "xi = "),
                    e.advice());
        } catch (InputException e) {
            throw new InputException("terms", "a kernel, a phase or the source " + e.reason());
        }
    }

    private static Complex dot(ComplexMatrix a, int first, int second) {
        double re = 0;
        double im = 0;
        for (int i = 0; i < a.rows(); i++) {
            re += a.re(first)[i] * a.re(second)[i] + a.im(first)[i] * a.im(second)[i];
            im += a.re(first)[i] * a.im(second)[i] - a.im(first)[i] * a.re(second)[i];
        }
        return new Complex(re, im);
    }

    private static void addColumn(ComplexMatrix a, int source, Complex factor, int target) {
        for (int i = 0; i < a.rows(); i++) {
            a.add(i, target, a.get(i, source).times(factor));
        }
    }

    private static ComplexMatrix copy(ComplexMatrix a) {
        ComplexMatrix copy = new ComplexMatrix(a.rows(), a.columns());
        for (int j = 0; j < a.columns(); j++) {
            System.arraycopy(a.re(j), 0, copy.re(j), 0, a.rows());
            System.arraycopy(a.im(j), 0, copy.im(j), 0, a.rows());
        }
        return copy;
    }
}

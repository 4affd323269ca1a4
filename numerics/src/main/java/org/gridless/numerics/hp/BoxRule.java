package org.gridless.numerics.hp;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Partial;
import org.gridless.numerics.cut.Frame;
import org.gridless.numerics.cut.LineRules;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.linalg.Vectors;

/**
 * A rule for a cell in space on Gauss's points of its box, with weights that are fitted to the cell's moments (Müller,
 * Kummer and Oberlack, 2013). Its cost does not depend on the cell's facets. Some points lie outside the cell, so it serves
 * polynomials alone, such as the convection of a flow.
 */
final class BoxRule {
    private BoxRule() {}

    /** Whether a form is constrained, and its volume terms are of at most second degree in the state, with constant factors. */
    static boolean serves(Form form) {
        List<Expr> formulas =
                Stream.concat(form.onVolume().stream(), form.start(0).stream()).toList();
        return form.dimension == 3
                && form.isConstrained()
                && !form.linear
                && formulas.stream().allMatch(formula -> degree(formula, form) <= 2);
    }

    /** In the state; 3 for more than 2, and for what is no polynomial of the state alone. */
    private static int degree(Expr node, Form form) {
        if (node.isConstant()) {
            return 0;
        }
        return switch (node.op()) {
            case VARIABLE -> form.variables.usesState(node) ? 1 : 3;
            case ADD, SUBTRACT, NEGATE ->
                node.arguments().stream()
                        .mapToInt(term -> degree(term, form))
                        .max()
                        .orElseThrow();
            case MULTIPLY -> Math.min(3, degree(node.argument(0), form) + degree(node.argument(1), form));
            default -> 3;
        };
    }

    /** One that is exact for three times the cell's degree. */
    static Rule of(LocalSpace space) {
        int n = 3 * space.powers.degree + 1;
        Frame frame = space.cell.frame;
        LineRules.Line gauss = LineRules.GAUSS.ofDegree(2 * n - 1);
        double[] moments = space.momentsUpTo(n - 1);
        double[] weights = new double[n * n * n];
        Partial.upTo(n - 1, 3)
                .forEach(e ->
                        weights[(e.x() * n + e.y()) * n + e.z()] = moments[space.powers.index(e.x(), e.y(), e.z())]);
        for (int axis = 0; axis < 3; axis++) {
            double[][] legendre = legendre(n, -(frame.low()[axis] + frame.high()[axis]) / frame.side(axis));
            transform(weights, legendre, axis);
        }
        // The moments beyond that degree are unknown, and Legendre's are best taken as 0.
        Arrays.setAll(weights, k -> k / (n * n) + k / n % n + k % n < n ? weights[k] : 0);
        double[][] atNodes = new double[n][n];
        for (int i = 0; i < n; i++) {
            double x = 2 * gauss.nodes()[i] - 1;
            double before = 0;
            double value = 1;
            for (int k = 0; k < n; k++) {
                atNodes[i][k] = (2 * k + 1) * gauss.weights()[i] * value;
                double next = ((2 * k + 1) * x * value - k * before) / (k + 1);
                before = value;
                value = next;
            }
        }
        IntStream.range(0, 3).forEach(axis -> transform(weights, atNodes, axis));
        Rule rule = new Rule(3);
        rule.resize(weights.length);
        for (int k = 0; k < weights.length; k++) {
            double[] point = frame.center().clone();
            int[] nodes = {k / (n * n), k / n % n, k % n};
            for (int a = 0; a < 3; a++) {
                Vectors.add(frame.low()[a] + gauss.nodes()[nodes[a]] * frame.side(a), frame.axes()[a], point);
            }
            for (int a = 0; a < 3; a++) {
                rule.points().axis(a)[k] = point[a];
            }
            rule.weights()[k] = weights[k];
        }
        return rule;
    }

    /** By degree, the coefficients of the powers of x in Legendre's polynomials of x + shift. */
    private static double[][] legendre(int n, double shift) {
        double[][] rows = new double[n][n];
        rows[0][0] = 1;
        for (int k = 0; k + 1 < n; k++) {
            for (int power = 0; power <= k + 1; power++) {
                double timesX = shift * rows[k][power] + (power > 0 ? rows[k][power - 1] : 0);
                rows[k + 1][power] = ((2 * k + 1) * timesX - (k > 0 ? k * rows[k - 1][power] : 0)) / (k + 1);
            }
        }
        return rows;
    }

    /** Multiplies a cube of numbers by a matrix along one axis, in place. */
    private static void transform(double[] cube, double[][] matrix, int axis) {
        int n = matrix.length;
        int step = axis == 0 ? n * n : axis == 1 ? n : 1;
        double[] given = cube.clone();
        for (int k = 0; k < cube.length; k++) {
            int row = k / step % n;
            cube[k] = 0;
            for (int column = 0; column < n; column++) {
                cube[k] += matrix[row][column] * given[k + (column - row) * step];
            }
        }
    }
}

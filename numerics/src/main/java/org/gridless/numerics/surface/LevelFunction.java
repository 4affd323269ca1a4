package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.linalg.Vectors;

/** The formula of an implicit surface, with the sign that makes it positive outside. Immutable. */
final class LevelFunction {
    static final String KEY = "domain.surface";
    private static final int BATCH = 256;
    private static final int MAX_STEPS = 20;

    private final FormulaField field;
    private final double size;
    private final double sign;

    /** A formula of x, y, z times a sign. */
    LevelFunction(Expr formula, double size, double sign) {
        field = new FormulaField(List.of(formula), 1);
        this.size = size;
        this.sign = sign;
    }

    /** The formula of a surface in a box. One that the box's corners lie on both sides of keeps its sign. */
    static LevelFunction around(Formula level, Bounds box) {
        Expr parsed = new Graph("x", "y", "z").parse(level, KEY);
        if (parsed.isComplex()) {
            throw new InputException(KEY, "must be real");
        }
        Field plain = new FormulaField(List.of(parsed), 0);
        boolean negative = IntStream.range(0, 8)
                .allMatch(c -> plain.value(box.along(0, c & 1), box.along(1, c >> 1 & 1), box.along(2, c >> 2)) < 0);
        return new LevelFunction(
                parsed, IntStream.range(0, 3).mapToDouble(box::side).max().orElseThrow(), negative ? -1 : 1);
    }

    double[] valuesOrNaN(Points x) {
        Jets jets = new Jets();
        field.evaluate(x, 0, jets);
        return Vectors.times(sign, jets.re(Partial.VALUE));
    }

    /** The value and the gradient at a point, without the sign. */
    double[] jetAt(double[] point) {
        return Stream.of(jet(Points.ofRows(point), new Jets()))
                .mapToDouble(column -> column[0])
                .toArray();
    }

    double[][] normals(double[][] x) {
        double[][] f = jet(Points.of(x), new Jets());
        return Oriented.normalize(IntStream.rangeClosed(1, 3)
                .mapToObj(a -> Vectors.times(sign, Arrays.copyOf(f[a], x[0].length)))
                .toArray(double[][]::new));
    }

    double[] values(Points x) {
        double[] values = valuesOrNaN(x);
        for (int i = 0; i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                throw new InputException(
                        KEY, "is not finite at " + PointFunction.show(x.point(i)) + ", inside its box");
            }
        }
        return values;
    }

    /** The value and the gradient, which for a lambda comes from central differences. */
    private double[][] jet(Points x, Jets jets) {
        field.evaluate(x, field.order(), jets);
        if (field.order() > 0) {
            return new double[][] {jets.re(Partial.VALUE), jets.re(Partial.X), jets.re(Partial.Y), jets.re(Partial.Z)};
        }
        double step = 3e-6 * size;
        double[][] jet = new double[4][];
        jet[0] = jets.re(Partial.VALUE).clone();
        for (int a = 0; a < 3; a++) {
            jet[a + 1] = new double[x.count()];
            for (int side = -1; side <= 1; side += 2) {
                Points moved = x.copy();
                for (int i = 0; i < x.count(); i++) {
                    moved.axis(a)[i] += side * step;
                }
                field.evaluate(moved, 0, jets);
                Vectors.add(side / (2 * step), jets.re(Partial.VALUE), jet[a + 1], 0, x.count());
            }
        }
        return jet;
    }

    /** Newton's steps along the gradient; a point that does not settle becomes NaN. */
    Oriented project(double[][] start) {
        int total = start[0].length;
        Oriented out = new Oriented(new double[3][total], new double[3][total]);
        Points x = new Points(3);
        Jets jets = new Jets();
        boolean[] settled = new boolean[BATCH];
        for (int from = 0; from < total; from += BATCH) {
            int count = Math.min(BATCH, total - from);
            x.resize(count);
            for (int a = 0; a < 3; a++) {
                System.arraycopy(start[a], from, x.axis(a), 0, count);
            }
            boolean all = false;
            for (int step = 0; step < MAX_STEPS && !all; step++) {
                all = step(jet(x, jets), x, out.normal(), from, settled);
            }
            for (int a = 0; a < 3; a++) {
                for (int i = 0; i < count; i++) {
                    out.x()[a][from + i] = settled[i] ? x.axis(a)[i] : Double.NaN;
                }
            }
        }
        return out;
    }

    /** Takes one of Newton's steps and writes the normals from a place on; true if all points have settled. */
    private boolean step(double[][] f, Points x, double[][] normals, int from, boolean[] settled) {
        boolean all = true;
        for (int i = 0; i < x.count(); i++) {
            double slope = Math.sqrt(f[1][i] * f[1][i] + f[2][i] * f[2][i] + f[3][i] * f[3][i]);
            double distance = f[0][i] / slope;
            double reach = size;
            for (int a = 0; a < 3; a++) {
                normals[a][from + i] = sign * f[a + 1][i] / slope;
                x.axis(a)[i] -= distance * f[a + 1][i] / slope;
                reach += 0.1 * Math.abs(x.axis(a)[i]);
            }
            settled[i] = Math.abs(distance) <= 1e-13 * reach;
            all &= settled[i];
        }
        return all;
    }
}

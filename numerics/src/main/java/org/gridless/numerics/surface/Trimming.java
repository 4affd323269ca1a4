package org.gridless.numerics.surface;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.report.FieldReport;

/** The part of a level set that lies in a box and meets a condition, and the curves that may bound it. Immutable. */
final class Trimming {
    static final String KEY = "domain.where";

    /** A vertex marks its curves in the bits of a long. */
    private static final int MAX_COMPARISONS = 50;

    private static final int NEWTON_STEPS = 12;

    final LevelFunction level;

    /** One function for each comparison of the condition and each face of the box, which is zero on its curve. */
    final List<LevelFunction> curves = new ArrayList<>();

    private final Field condition;
    private final Bounds box;

    Trimming(Formula surface, Formula where, Bounds box) {
        this.box = box;
        level = LevelFunction.around(surface, box);
        Graph graph = new Graph("x", "y", "z");
        Expr parsed = graph.parse(where, KEY);
        InputException.require(!parsed.isComplex(), KEY, "must be real");
        List<Expr> differences = new ArrayList<>(graph.below(List.of(parsed)).stream()
                .filter(node -> node.op() == Op.LESS || node.op() == Op.LESS_OR_EQUAL)
                .map(node -> node.argument(1).minus(node.argument(0)))
                .toList());
        InputException.require(parsed.isConstant() || !differences.isEmpty(), KEY, "must compare, as in z > 0");
        InputException.require(
                differences.size() <= MAX_COMPARISONS, KEY, "has more than " + MAX_COMPARISONS + " comparisons");
        for (int a = 0; a < 3; a++) {
            differences.add(graph.variable(a).plus(-box.min(a)));
            differences.add(graph.variable(a).plus(-box.max(a)));
        }
        differences.forEach(difference -> curves.add(new LevelFunction(difference, box.size(), 1)));
        condition = new FormulaField(List.of(parsed), 0);
    }

    /** Which points of the level set belong to the part. */
    boolean[] keeps(double[][] x) {
        Points points = Points.of(x);
        double[] holds = FieldReport.sample(condition, points).re(0);
        boolean[] kept = new boolean[holds.length];
        for (int i = 0; i < kept.length; i++) {
            kept[i] = Math.abs(holds[i]) > 0 && box.locate(points.point(i)) <= 0;
        }
        return kept;
    }

    /**
     * A point of the level set on one or two curves, by Newton's shortest steps.
     *
     * @param marks the curves, as bits
     * @return empty if there is none within a reach
     */
    Optional<double[]> onto(double[] start, long marks, double reach) {
        List<LevelFunction> all = new ArrayList<>(List.of(level));
        IntStream.range(0, curves.size()).filter(k -> (marks >> k & 1) != 0).forEach(k -> all.add(curves.get(k)));
        double[] point = start;
        for (int step = 0; step < NEWTON_STEPS && all.size() <= 3; step++) {
            double[][] normals = new double[all.size()][];
            double[] distances = new double[all.size()];
            for (int k = 0; k < normals.length; k++) {
                double[] jet = all.get(k).jetAt(point);
                double[] gradient = Arrays.copyOfRange(jet, 1, 4);
                normals[k] = Space.unit(gradient);
                distances[k] = jet[0] / Space.length(gradient);
            }
            DenseLu gram = new DenseLu(Arrays.stream(normals)
                    .map(a -> Arrays.stream(normals)
                            .mapToDouble(b -> Space.dot(a, b))
                            .toArray())
                    .toArray(double[][]::new));
            if (gram.isSingular()) {
                break;
            }
            double[] before = point;
            double[] amounts = gram.solve(distances);
            for (int k = 0; k < normals.length; k++) {
                point = Space.step(point, -amounts[k], normals[k]);
            }
            if (!(Space.distance(point, start) <= reach)) {
                break;
            }
            if (Space.distance(point, before) <= 1e-9 * reach) {
                return Optional.of(point);
            }
        }
        return Optional.empty();
    }
}

package org.gridless.phase.internal.radial;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.scattering.RadialScattering;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Sections;
import org.gridless.numerics.formula.Survey;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.phase.internal.panel.Refiner;

/** A potential of x and y, which is 0 outside its disk, on the square grids around that disk. Immutable. */
final class PlanarPotential {
    /** The side of a grid, in radii. The margin keeps the periodic images of the truncated kernel off the disk. */
    static final double SIDE = 2.125;

    /** The potential is surveyed on a grid with this many points a side. */
    static final int SURVEY = 768;

    /** A Fibonacci lattice averages a rough potential over a cell: no two of its points share a coordinate. */
    private static final int LATTICE = 144;

    private static final int LATTICE_STEP = 89;

    final double radius;
    final double[] center;
    final boolean real;

    /** The largest index of refraction. */
    final double index;

    private final Program program;

    /** For each wavenumber of the survey, the share of the potential's norm that lies at or beyond it along an axis. */
    private final double[] tail = new double[SURVEY / 2 + 2];

    PlanarPotential(RadialScattering problem, Run run) {
        radius = problem.domain().radius();
        center = problem.domain().center().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        Expr q = parse(problem);
        real = !q.isComplex();
        program = Program.of(q);
        double[][] rows = sample(SURVEY, false, run);
        index = Math.sqrt(
                1 + Stream.of(rows).mapToDouble(Vectors::largest).max().orElse(0));
        warnOfNarrowFeatures(q, run);
        double[][] spectrum = SquareFft.forward(rows, SURVEY, run);
        for (int a = 0; a < SURVEY; a++) {
            for (int b = 0; b < SURVEY; b++) {
                tail[Math.max(Math.min(a, SURVEY - a), Math.min(b, SURVEY - b))] +=
                        spectrum[a][2 * b] * spectrum[a][2 * b] + spectrum[a][2 * b + 1] * spectrum[a][2 * b + 1];
            }
        }
        for (int m = tail.length - 2; m >= 0; m--) {
            tail[m] += tail[m + 1];
        }
        double whole = Math.max(tail[0], Double.MIN_NORMAL);
        Arrays.setAll(tail, m -> Math.sqrt(tail[m] / whole));
    }

    /** Whether a potential needs more than the radius. */
    static boolean isNeededBy(RadialScattering problem) {
        try {
            new Graph("r").parse(problem.potential(), "potential");
            return false;
        } catch (InputException notOfTheRadius) {
            return problem.domain().dimension() == 2;
        }
    }

    /** The potential as a formula of x and y, in which r is the distance from the center. */
    static Expr parse(RadialScattering problem) {
        Graph graph = new Graph("x", "y");
        List<Double> center = problem.domain().center();
        Expr r = graph.variable(0)
                .plus(-center.get(0))
                .power(2)
                .plus(graph.variable(1).plus(-center.get(1)).power(2))
                .apply(Op.SQRT);
        if (!isNeededBy(problem)) {
            return graph.parse(problem.potential(), "potential", Map.of("r", r));
        }
        Map<String, Expr> meanings = new LinkedHashMap<>(graph.variables());
        meanings.put("r", r);
        return graph.parse(problem.potential(), "potential", meanings);
    }

    private void warnOfNarrowFeatures(Expr q, Run run) {
        double[] from = {center[0] - radius, center[1] - radius};
        double[] to = {center[0] + radius, center[1] + radius};
        for (int axis = 0; axis < 2; axis++) {
            Landmarks found =
                    Sections.ofParts(List.of(q), q.graph().variable(axis), from[axis], to[axis], 0, Survey.SPAN);
            for (Expr term : Sections.coupled(List.of(q))) {
                found = found.and(Sections.spots(Sections.survey(term, from, to), axis, Survey.SPAN));
            }
            List<Double> edges = found.edges();
            for (int k = 2; k < edges.size(); k++) {
                if (edges.get(k) - edges.get(k - 2) < SIDE * radius / SURVEY) {
                    run.warn("the potential has a feature near " + "xy".charAt(axis) + " = "
                            + Refiner.brief(edges.get(k - 1), 4)
                            + " that is narrower than any grid, and its effect may be missed");
                    return;
                }
            }
        }
    }

    /** The fewest points a side that hold all but a share of the potential; empty if even the survey does not. */
    OptionalInt resolvingPoints(double share) {
        return IntStream.range(0, SURVEY * 3 / 8)
                .filter(m -> tail[m] <= share)
                .map(m -> 2 * m)
                .findFirst();
    }

    /** The coordinate of a grid point, from the center. */
    double offset(int point, int points) {
        return SIDE * radius * ((point + 0.5) / points - 0.5);
    }

    /**
     * Rows of complex pairs, one row for each y.
     *
     * @param averaged for a rough potential: means over the cells, less the second-order blur that this causes
     */
    double[][] sample(int points, boolean averaged, Run run) {
        double[][] rows = new double[points][2 * points];
        int count = averaged ? LATTICE : 1;
        double spacing = SIDE * radius / points;
        Parallel.loop(run, "sampling", points, () -> program.evaluator(points), (evaluator, row) -> {
            for (int s = 0; s < count; s++) {
                double dx = spacing * ((s + 0.5) / count - 0.5);
                double y = offset(row, points) + spacing * ((s * LATTICE_STEP % count + 0.5) / count - 0.5);
                addChord(evaluator, points, dx, y, 1.0 / count, rows[row]);
            }
        });
        return averaged ? sharpened(rows) : rows;
    }

    /** Adds the values at the points of a shifted row that lie in the disk. */
    private void addChord(Evaluator evaluator, int points, double dx, double y, double weight, double[] out) {
        int first = 0;
        int count = 0;
        for (int p = 0; p < points; p++) {
            double x = offset(p, points) + dx;
            if (x * x + y * y < radius * radius) {
                first = count == 0 ? p : first;
                evaluator.input(0)[count] = center[0] + x;
                evaluator.input(1)[count++] = center[1] + y;
            }
        }
        if (count > 0) {
            evaluator.run(count);
        }
        for (int p = 0; p < count; p++) {
            if (!Double.isFinite(evaluator.re(0)[p] + evaluator.im(0)[p])) {
                throw new InputException(
                        "potential",
                        "is not finite at "
                                + PointFunction.show(
                                        new double[] {center[0] + offset(first + p, points) + dx, center[1] + y}));
            }
            out[2 * (first + p)] += weight * evaluator.re(0)[p];
            out[2 * (first + p) + 1] += weight * evaluator.im(0)[p];
        }
    }

    /** A mean over a cell of side h exceeds the value in its middle by h²/24 times the Laplacian. */
    private static double[][] sharpened(double[][] means) {
        double[][] rows = new double[means.length][means[0].length];
        for (int j = 1; j + 1 < rows.length; j++) {
            for (int i = 2; i + 2 < rows[j].length; i++) {
                rows[j][i] = means[j][i]
                        - (means[j - 1][i] + means[j + 1][i] + means[j][i - 2] + means[j][i + 2] - 4 * means[j][i])
                                / 24;
            }
        }
        return rows;
    }
}

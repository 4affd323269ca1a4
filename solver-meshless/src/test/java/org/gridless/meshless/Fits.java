package org.gridless.meshless;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.report.FieldReport;
import org.gridless.runtime.Gridless;

/** What the tests of interpolation share. */
final class Fits {
    static final Gridless GRIDLESS = Gridless.discover();
    static final Domain SQUARE = Domain.box(0, 1, 0, 1);

    private Fits() {}

    static Interpolation.Builder sampled(Domain domain, int count, String formula) {
        return Interpolation.from(domain, NodeSet.halton(count), Formula.of(formula));
    }

    static Field exact(int dimension, String formula) {
        return new FormulaField(
                List.of(new Graph(PointFunction.coordinates(dimension)).parse(Formula.of(formula), "f")), 2);
    }

    static Samples samples(Points points, String formula) {
        return Samples.of(
                points,
                FieldReport.sample(exact(points.dimension(), formula), points).re(0));
    }

    static Points random(int dimension, int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return Points.of(Stream.generate(() -> random.doubles(count).toArray())
                .limit(dimension)
                .toArray(double[][]::new));
    }

    /** The sizes of the errors of a derivative at some points, least first. */
    static double[] errors(Field fit, String formula, Points at, Partial partial) {
        Jets found = new Jets();
        Jets truth = new Jets();
        fit.evaluate(at, partial.order(), found);
        exact(at.dimension(), formula).evaluate(at, partial.order(), truth);
        return IntStream.range(0, at.count())
                .mapToDouble(p -> Math.abs(found.re(partial)[p] - truth.re(partial)[p]))
                .sorted()
                .toArray();
    }

    /** The root mean square error at random points of the unit cube. */
    static double error(Field fit, String formula) {
        return FieldReport.rms(errors(fit, formula, random(fit.dimension(), 500, 99), Partial.VALUE));
    }

    /** The greatest gap between a derivative along x and the difference quotient of the one below it. */
    static double inconsistency(Field fit, Points at) {
        double step = 1e-6;
        double gap = 0;
        for (int p = 0; p < at.count(); p++) {
            Points three = Points.ofRows(at.point(p), at.point(p), at.point(p));
            three.axis(0)[0] -= step;
            three.axis(0)[2] += step;
            Jets jets = new Jets();
            fit.evaluate(three, 2, jets);
            for (Partial lower : Partial.upTo(1, at.dimension())) {
                gap = Math.max(
                        gap,
                        Math.abs((jets.re(lower)[2] - jets.re(lower)[0]) / (2 * step) - jets.re(lower.along(0))[1]));
            }
        }
        return gap;
    }
}

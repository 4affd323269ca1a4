package org.gridless.integral.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.numerics.report.FieldReport;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Values;

/** Figures of solutions that do not depend on the reported points. */
final class Pictures {
    private Pictures() {}

    /** The moduli of the eigenvalues by their rank. */
    static Figure spectrum(List<Complex> eigenvalues) {
        double[] ranks =
                IntStream.rangeClosed(1, eigenvalues.size()).asDoubleStream().toArray();
        double[] sizes = eigenvalues.stream().mapToDouble(Complex::abs).toArray();
        return new Figure.Curves(
                Figure.Axis.of("rank"),
                Figure.Axis.log("modulus of the eigenvalue"),
                List.of(Figure.Series.dots("", ranks, sizes)));
    }

    /** Each unknown along a finite interval, short of its ends, where it may be unbounded. */
    static Figure curves(IntegralEquation problem, Interval interval, Field solution) {
        double[] x = new double[Figure.PIXELS];
        // Uneven steps keep a fast wave from posing as a slow one.
        SplittableRandom random = new SplittableRandom(1);
        Arrays.setAll(
                x,
                k -> interval.from()
                        + (interval.to() - interval.from()) * (k + random.nextDouble(0.1, 0.9)) / x.length);
        Values values = FieldReport.sample(solution, Points.of(x));
        List<Figure.Series> series = new ArrayList<>();
        for (int c = 0; c < values.components(); c++) {
            String name = problem.equations().get(c).field();
            series.add(series(values.isComplex() ? "Re " + name : name, x, values.re(c)));
            if (values.isComplex()) {
                series.add(series("Im " + name, x, values.im(c)));
            }
        }
        return new Figure.Curves(
                Figure.Axis.of("x"),
                Figure.Axis.of(series.size() == 1 ? series.get(0).name() : "value"),
                series);
    }

    /** Samples of an oscillation that is too fast for them stay dots: a line would show a wave that is not there. */
    private static Figure.Series series(String name, double[] x, double[] y) {
        long turns = IntStream.range(2, y.length)
                .filter(k -> (y[k] - y[k - 1]) * (y[k - 1] - y[k - 2]) < 0)
                .count();
        return turns > y.length / 8 ? Figure.Series.dots(name, x, y) : Figure.Series.line(name, x, y);
    }
}

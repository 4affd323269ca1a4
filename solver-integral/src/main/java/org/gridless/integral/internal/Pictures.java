package org.gridless.integral.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.numerics.report.DomainRaster;
import org.gridless.numerics.report.Envelopes;
import org.gridless.numerics.report.FieldReport;
import org.gridless.spi.output.Figure;

/** Figures of solutions that do not depend on the reported points. */
final class Pictures {
    private static final int MAX_MAPS = 6;
    private static final int PROBES = 32;

    /** Shares of an interval: too small to see, and a quarter of a pixel. */
    private static final double NEAR_END = 2e-6;

    private static final double CLEAR_OF_END = 0.25 / Figure.PIXELS;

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

    /** The first unknowns over a region of the plane. Each value is an integral, so the pixels are sampled coarsely. */
    static Figure maps(IntegralEquation problem, Field solution) {
        List<Figure> maps = new DomainRaster(problem.domain())
                .drawCoarsely(
                        solution,
                        problem.equations().stream()
                                .limit(MAX_MAPS)
                                .map(equation -> equation.field())
                                .toList());
        return maps.size() == 1 ? maps.get(0) : new Figure.Panels(maps);
    }

    /** Each unknown along a finite interval. The curves stop short of the ends if they rise there off the picture. */
    static Figure curves(IntegralEquation problem, Interval interval, Field solution) {
        double length = interval.to() - interval.from();
        double margin = size(interval, solution, NEAR_END) <= 2 * size(interval, solution, CLEAR_OF_END)
                ? NEAR_END * length
                : CLEAR_OF_END * length;
        List<Figure.Series> series = Envelopes.draw(
                interval.from() + margin,
                interval.to() - margin,
                solution,
                problem.equations().stream().map(equation -> equation.field()).toList(),
                x -> true);
        return new Figure.Curves(
                Figure.Axis.of("x"),
                Figure.Axis.of(series.size() == 1 ? series.get(0).name() : "value"),
                series);
    }

    /** The largest modulus at some even points, of which the outermost lie this share of the length inside the ends. */
    private static double size(Interval interval, Field solution, double share) {
        double[] x = IntStream.rangeClosed(0, PROBES)
                .mapToDouble(k ->
                        interval.from() + (interval.to() - interval.from()) * (share + (1 - 2 * share) * k / PROBES))
                .toArray();
        return Arrays.stream(FieldReport.sample(solution, Points.of(x)).lengths())
                .max()
                .orElseThrow();
    }
}

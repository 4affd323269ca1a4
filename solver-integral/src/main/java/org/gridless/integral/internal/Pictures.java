package org.gridless.integral.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.numerics.report.DomainRaster;
import org.gridless.numerics.report.Envelopes;
import org.gridless.spi.output.Figure;

/** Figures of solutions that do not depend on the reported points. */
final class Pictures {
    private static final int MAX_MAPS = 6;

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

    /** Each unknown along a finite interval, short of its ends, where it may be unbounded. */
    static Figure curves(IntegralEquation problem, Interval interval, Field solution) {
        double margin = (interval.to() - interval.from()) / (4 * Figure.PIXELS);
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
}

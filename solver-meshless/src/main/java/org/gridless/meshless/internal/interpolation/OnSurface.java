package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.data.Samples;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.internal.Summary;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.api.interpolation.Variogram;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFunction;

/** An interpolant on a surface. */
final class OnSurface extends SurfaceFunction implements Interpolant {
    private final Placed placed;
    private final Fit fit;

    /** What a method has made of {@link Placed} data. */
    interface Fit extends SurfaceFunction.Sampler {
        int duplicates();

        OptionalDouble crossValidation(int component);

        default OptionalDouble crossValidation(int component, Oriented wanted) {
            return crossValidation(component);
        }

        default Optional<SurfaceFunction.Sampler> deviation() {
            return Optional.empty();
        }

        default OptionalDouble noise(int component) {
            return OptionalDouble.empty();
        }

        default Optional<Variogram> variogram(int component) {
            return Optional.empty();
        }
    }

    /** A fit in space, on the chord distance. */
    record Chordal(Interpolant inSpace) implements Fit {
        @Override
        public double[][] at(Oriented points, Run run) {
            return sample(inSpace, points);
        }

        private static double[][] sample(Field field, Oriented points) {
            return IntStream.range(0, field.components())
                    .mapToObj(FieldReport.sample(field, points.points())::re)
                    .toArray(double[][]::new);
        }

        @Override
        public int duplicates() {
            return inSpace.duplicates();
        }

        @Override
        public OptionalDouble crossValidation(int component) {
            return inSpace.crossValidation(component);
        }

        @Override
        public OptionalDouble crossValidation(int component, Oriented wanted) {
            return inSpace.crossValidation(component, wanted.points());
        }

        @Override
        public Optional<SurfaceFunction.Sampler> deviation() {
            return inSpace.deviation().map(field -> (points, run) -> sample(field, points));
        }

        @Override
        public OptionalDouble noise(int component) {
            return inSpace.noise(component);
        }

        @Override
        public Optional<Variogram> variogram(int component) {
            return inSpace.variogram(component);
        }
    }

    OnSurface(Placed placed, Fit fit, Run run) {
        super(
                placed.function((points, sampling) -> bounded(placed.problem(), fit.at(points, sampling))),
                OptionalDouble.empty(),
                run.warnings());
        this.placed = placed;
        this.fit = fit;
    }

    private static double[][] bounded(Interpolation problem, double[][] columns) {
        for (double[] column : columns) {
            Arrays.setAll(column, p -> Math.max(problem.lowerBound(), Math.min(problem.upperBound(), column[p])));
        }
        return columns;
    }

    @Override
    public Samples data() {
        return placed.data();
    }

    @Override
    public int skipped() {
        return placed.skipped();
    }

    @Override
    public int duplicates() {
        return fit.duplicates();
    }

    @Override
    public OptionalDouble crossValidation(int component) {
        return fit.crossValidation(component);
    }

    @Override
    public OptionalDouble crossValidation(int component, Points wanted) {
        return fit.crossValidation(component, surface().project(Oriented.axes(wanted), "evaluate"));
    }

    @Override
    public Optional<Field> deviation() {
        return fit.deviation().map(placed::function);
    }

    @Override
    public OptionalDouble noise(int component) {
        return fit.noise(component);
    }

    @Override
    public Optional<Variogram> variogram(int component) {
        return fit.variogram(component);
    }

    @Override
    public int poles() {
        return 0;
    }

    @Override
    public String toString() {
        return Summary.ofSolution(Interpolant.class, this, "data", data());
    }
}

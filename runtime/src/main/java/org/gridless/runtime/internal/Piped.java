package org.gridless.runtime.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.gridless.api.Run;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Fingerprint;
import org.gridless.numerics.parallel.Lazy;
import org.gridless.numerics.report.Coverage;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.Forwarding;
import org.jspecify.annotations.Nullable;

/** The field of an inner problem in one solve of the outer: it keeps a table to its range, and notes how large it gets. */
final class Piped implements Forwarding, Fingerprint.Fixed {
    private final Field field;
    private final Pick source;
    private final Consumer<String> warnings;
    private final Run run;
    private final DoubleAccumulator largest;
    private final DoubleAccumulator smallest;
    private final DoubleAccumulator error;
    private final Readings readings;

    private final Optional<Perturbation> perturbation;

    /** The readings of the earlier times, once they are asked for. */
    private volatile @Nullable Readings earlier;

    private final Lazy<Optional<Field>> overTime = new Lazy<>(this::replayed);

    /** Whether to warn, at the first evaluation, that this is only the final state. */
    private final AtomicBoolean frozen;

    /** The field of a pick, for an outer problem that is in time or not. */
    Piped(
            Field field,
            Pick source,
            boolean inTime,
            Optional<Perturbation> perturbation,
            Consumer<String> warnings,
            Run run) {
        this.perturbation = perturbation;
        readings = new Readings(field.dimension());
        this.field = field;
        this.source = source;
        this.warnings = warnings;
        this.run = run;
        largest = new DoubleAccumulator(Math::max, 0);
        smallest = new DoubleAccumulator(Math::min, Double.POSITIVE_INFINITY);
        error = new DoubleAccumulator(Math::max, source.error);
        frozen = new AtomicBoolean(inTime && source.timed);
    }

    private Piped(Field past, Piped last) {
        field = past;
        perturbation = last.perturbation;
        readings = new Readings(past.dimension());
        source = last.source;
        warnings = last.warnings;
        run = last.run;
        largest = last.largest;
        smallest = last.smallest;
        error = last.error;
        frozen = new AtomicBoolean();
    }

    /** Solves for the earlier times now, so that the outer solve's host can stop that. */
    private Optional<Field> replayed() {
        return field.overTime().map(past -> {
            source.replay.ifPresent(replay -> {
                replay.solve(run).errorEstimate().stream()
                        .filter(estimate -> source.error > 0)
                        .forEach(error::accumulate);
                replay.warnings(source.warnings).forEach(warnings);
            });
            Piped timed = new Piped(past, this);
            earlier = timed.readings;
            return timed;
        });
    }

    @Override
    public Optional<Field> overTime() {
        return overTime.get();
    }

    /** An estimate of its absolute error; 0 if there is none. */
    double error() {
        return source.errors
                .filter(any -> !source.timed)
                .map(errors -> Arrays.stream(
                                FieldReport.sample(errors, read(point -> true)).re(0))
                        .filter(Double::isFinite)
                        .reduce(0, Math::max))
                .orElse(error.get());
    }

    /** Some of the points at which it was read, and which pass a test. */
    Points read(Predicate<double[]> test) {
        return readings.points(test);
    }

    /** One of some size, which varies across the places and times at which this was read. */
    Perturbation perturbation(double size) {
        Readings past = earlier;
        return new Perturbation(size, (past == null ? readings : past).points(point -> true));
    }

    Pick source() {
        return source;
    }

    double smallest() {
        return smallest.get();
    }

    /** The size of the largest value so far, or of the vector that it is a component of. */
    double largest() {
        Points read = read(point -> true);
        return source.vector.stream()
                .filter(any -> read.count() > 0)
                .flatMapToDouble(
                        part -> Arrays.stream(FieldReport.sample(part, read).lengths()))
                .filter(Double::isFinite)
                .reduce(largest.get(), Math::max);
    }

    /** Two solves that read one field have the same coefficient, and may share a matrix. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Piped piped
                && source.equals(piped.source)
                && field.equals(piped.field)
                && perturbation.equals(piped.perturbation);
    }

    @Override
    public int hashCode() {
        return source.hashCode();
    }

    @Override
    public Field field() {
        return field;
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        if (frozen.getAndSet(false)) {
            warnings.accept("is the state at the final time of its problem, and does not vary with t"
                    + (field.overTime().isPresent() ? "; call it with the time as its last argument for that" : ""));
        }
        Coverage coverage = source.coverage;
        if (coverage != null && coverage.extrapolates(x)) {
            warnings.accept("was extrapolated a little outside its data, which cover " + coverage);
        }
        field.evaluate(x, order, out);
        perturbation.ifPresent(added -> added.addTo(x, order, out));
        readings.add(x);
        double[] re = out.re(Partial.VALUE);
        double[] im = complex() ? out.im(Partial.VALUE) : re;
        double most = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int p = 0; p < x.count(); p++) {
            double size = Math.max(Math.abs(re[p]), Math.abs(im[p]));
            most = size > most ? size : most;
            least = size < least ? size : least;
        }
        largest.accumulate(most);
        smallest.accumulate(least);
    }

    @Override
    public List<Wave> waves(int component, Partial partial) {
        return field().waves(component, partial);
    }
}

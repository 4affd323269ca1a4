package org.gridless.numerics.report;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.parallel.Lazy;
import org.gridless.numerics.sparse.Memory;

/**
 * Shrinks a long history that is wanted at a few points only. Some early and some evenly spaced states stay whole, for
 * refinement to compare; of the others only the values at those points are kept. Should one of them be asked for
 * anything else after all, the integration in time is repeated, once.
 *
 * @param <S> a snapshot of the history
 */
public final class PointHistory<S> {
    /** The first states, where a start that breaks the boundary values errs most. */
    private static final int EARLY = 32;

    /** How many states stay whole over all of the time. */
    private static final int SPACED = 64;

    private final Optional<Points> points;
    private final Map<List<Double>, Integer> numbers = new HashMap<>();
    private final int stride;
    private final Lazy<List<S>> repeated;

    /**
     * Prepares one integration.
     *
     * @param points where the history is wanted; empty to keep every state whole
     * @param again repeats the integration with every state whole
     */
    public PointHistory(Optional<Points> points, TimeSpan span, Supplier<List<S>> again) {
        this.points = points;
        stride = points.isEmpty()
                ? 1
                : span.everyStep() ? Integer.MAX_VALUE : Math.max(1, span.kept().size() / SPACED);
        repeated = new Lazy<>(again);
        points.ifPresent(at -> IntStream.range(0, at.count()).forEach(p -> numbers.put(key(at, p), p)));
    }

    /** Whether the state at a place in the history stays whole. */
    public boolean isWhole(int index) {
        return index < EARLY || index % stride == 0;
    }

    /** Refuses to go on if the whole states up to a place, of so many bytes each, would not fit. */
    public void requireMemory(int index, double bytes) {
        Memory.require(bytes * Math.min(index, EARLY + index / stride), "the history", "Keep fewer times.");
    }

    /**
     * What is kept of a real field at a place in the history.
     *
     * @param part finds the same field in a snapshot
     */
    public Field keep(int index, Field field, Function<S, Field> part) {
        if (isWhole(index)) {
            return field;
        }
        Points at = points.orElseThrow();
        Jets jets = new Jets();
        if (at.count() > 0) {
            field.evaluate(at, 0, jets);
        }
        return new Sampled(
                field.dimension(),
                field.components(),
                field.order(),
                numbers,
                Arrays.copyOf(jets.re(Partial.VALUE), field.components() * at.count()),
                () -> part.apply(repeated.get().get(index)));
    }

    /**
     * The change from one solve to a finer one, over some places in their histories. A state that is not whole counts
     * at its points, and relative to the size of the last whole one.
     *
     * @param end the change at the end of the time
     * @param components those that count
     * @param measure the change between two whole states
     */
    public static Change change(
            Change end,
            IntStream places,
            IntFunction<Field> coarse,
            IntFunction<Field> fine,
            IntPredicate components,
            BiFunction<Field, Field, Change> measure) {
        Change change = end;
        double size = 0;
        for (int k : places.toArray()) {
            Change then = fine.apply(k) instanceof Sampled
                    ? new Change(distance(coarse.apply(k), fine.apply(k), components), size)
                    : measure.apply(coarse.apply(k), fine.apply(k));
            size = then.size();
            change = change.after(then);
        }
        return change;
    }

    /** The largest difference of some components at the points between two states that are not whole. */
    public static double distance(Field first, Field second, IntPredicate components) {
        double[] a = ((Sampled) first).values();
        double[] b = ((Sampled) second).values();
        return IntStream.range(0, a.length)
                .filter(k -> components.test(k / (a.length / first.components())))
                .mapToDouble(k -> Math.abs(a[k] - b[k]))
                .max()
                .orElse(0);
    }

    private static List<Double> key(Points points, int index) {
        return Arrays.stream(points.point(index)).boxed().toList();
    }

    private record Sampled(
            int dimension,
            int components,
            int order,
            Map<List<Double>, Integer> numbers,
            double[] values,
            Supplier<Field> whole)
            implements Field {
        @Override
        public void evaluate(Points x, int wanted, Jets out) {
            int[] found = IntStream.range(0, x.count())
                    .map(p -> numbers.getOrDefault(key(x, p), -1))
                    .toArray();
            if (wanted > 0 || Arrays.stream(found).anyMatch(number -> number < 0)) {
                whole.get().evaluate(x, wanted, out);
                return;
            }
            out.resize(components, found.length);
            for (int k = 0; k < components * found.length; k++) {
                out.re(Partial.VALUE)[k] =
                        values[k / found.length * (values.length / components) + found[k % found.length]];
            }
        }
    }
}

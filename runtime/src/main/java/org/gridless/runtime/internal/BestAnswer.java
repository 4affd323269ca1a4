package org.gridless.runtime.internal;

import com.google.inject.TypeLiteral;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Problem;
import org.gridless.api.Solution;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Results;

/** Tells the user of a file what a solve had reached when it stopped. It stands in the message, never among results. */
final class BestAnswer {
    /** Longer lists are left out, so that the message stays one line. */
    private static final int MAX_ENTRIES = 6;

    private BestAnswer() {}

    /** The same failure, with the short results of its best solution if it has one. */
    @SuppressWarnings("unchecked")
    static <P extends Problem<S>, S extends Solution> NotSolvedException addedTo(
            NotSolvedException failure, Kind<P, S> kind, P problem, Entry file) {
        Solution best = failure.best().orElse(null);
        // The failure of an inner problem carries a solution of that problem's type.
        if (best == null || !solutionType(problem).isInstance(best)) {
            return failure;
        }
        Results results;
        try {
            results = kind.report(problem, (S) best, file);
        } catch (NotSolvedException cannotBeReported) {
            return failure;
        }
        return new NotSolvedException(
                failure.shortage(),
                failure.reason(),
                failure.advice() + " The best answer so far: " + summary(results) + ".",
                best);
    }

    /** The same failure of a later step, with the short results of the solve that it started from. */
    static NotSolvedException after(Results solved, NotSolvedException failure) {
        return new NotSolvedException(
                failure.shortage(),
                failure.reason(),
                failure.advice() + " The answer itself: " + summary(solved) + ".");
    }

    /** Of the groups, only the maximum is shown. */
    private static String summary(Results results) {
        Stream<Map.Entry<String, Object>> maximum = results.entries().get("maximum") instanceof Results group
                ? group.entries().entrySet().stream()
                        .map(entry -> Map.entry("maximum." + entry.getKey(), entry.getValue()))
                : Stream.empty();
        return Stream.concat(maximum, results.entries().entrySet().stream())
                .filter(entry -> entry.getValue() instanceof Number
                        || entry.getValue() instanceof Complex
                        || (entry.getValue() instanceof List<?> list && list.size() <= MAX_ENTRIES))
                .map(entry -> entry.getKey() + " " + show(entry.getValue()))
                .collect(Collectors.joining("; "));
    }

    private static Class<?> solutionType(Problem<?> problem) {
        Type type =
                TypeLiteral.get(problem.getClass()).getSupertype(Problem.class).getType();
        return type instanceof ParameterizedType typed
                ? TypeLiteral.get(typed.getActualTypeArguments()[0]).getRawType()
                : Solution.class;
    }

    private static String show(Object value) {
        if (value instanceof double[] vector) {
            return Arrays.toString(vector);
        }
        return value instanceof List<?> list
                ? list.stream().map(BestAnswer::show).collect(Collectors.joining(", ", "[", "]"))
                : value.toString();
    }
}

package org.gridless.api.internal;

import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.ProblemBuilder;
import org.gridless.api.Solution;
import org.gridless.api.data.Samples;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.field.Scope;
import org.jspecify.annotations.Nullable;

/** The {@code toString} of problems and solutions: one line of bounded length, which computes nothing. */
public final class Summary {
    private static final int MAX_ITEMS = 6;
    private static final int MAX_DEPTH = 6;
    private static final int MAX_TEXT = 80;

    private Summary() {}

    /** The fields of a problem that state something, and the names that its formulas may use. */
    public static String ofProblem(Object problem, Scope names) {
        List<String> parts = fields(problem, 0);
        if (!names.definitions().isEmpty()) {
            parts.add("where "
                    + items(
                            names.definitions().entrySet().stream()
                                    .map(name -> name.getKey() + "="
                                            + show(name.getValue().value(), 1)),
                            names.definitions().size()));
        }
        return problem.getClass().getSimpleName() + "[" + String.join(", ", parts) + "]";
    }

    /**
     * Some results of a solution, with its estimate and its warnings.
     *
     * @param results names and values by turns; those that are empty are left out
     */
    public static String ofSolution(Class<? extends Solution> type, Solution solution, Object... results) {
        List<String> parts = new ArrayList<>();
        for (int k = 0; k < results.length; k += 2) {
            add(results[k].toString(), results[k + 1], 0, parts);
        }
        add("errorEstimate", solution.errorEstimate(), 0, parts);
        add("warnings", solution.warnings(), 0, parts);
        return type.getName().substring(type.getPackageName().length() + 1).replace('$', '.') + "["
                + String.join(", ", parts) + "]";
    }

    private static void add(String name, @Nullable Object value, int depth, List<String> parts) {
        String shown = value instanceof Scope || value instanceof ProblemBuilder<?> ? "" : show(value, depth);
        if (!Set.of("", "[]", "false").contains(shown)) {
            parts.add(name + "=" + shown);
        }
    }

    /** By reflection, so that a new key of a problem cannot be forgotten. */
    private static List<String> fields(Object owner, int depth) {
        Deque<Class<?>> types = new ArrayDeque<>();
        for (Class<?> type = owner.getClass(); type != Object.class; type = type.getSuperclass()) {
            types.push(type);
        }
        List<String> parts = new ArrayList<>();
        types.stream()
                .flatMap(type -> Stream.of(type.getDeclaredFields()))
                .filter(field -> !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible())
                .forEach(field -> {
                    try {
                        add(field.getName(), field.get(owner), depth + 1, parts);
                    } catch (IllegalAccessException impossible) {
                        throw new IllegalStateException(impossible);
                    }
                });
        return parts;
    }

    private static String show(@Nullable Object value, int depth) {
        if (value == null || value instanceof Optional<?>) {
            return value instanceof Optional<?> given && given.isPresent() ? show(given.get(), depth) : "";
        } else if (value instanceof OptionalDouble number) {
            return number.isPresent() ? Double.toString(number.getAsDouble()) : "";
        } else if (value instanceof OptionalInt count) {
            return count.isPresent() ? Integer.toString(count.getAsInt()) : "";
        } else if (value instanceof Formula.Text text) {
            return show(text.text(), depth);
        } else if (value instanceof Formula.Constant number) {
            return show(number.value(), depth);
        } else if (value instanceof Complex z) {
            return z.im() == 0 ? Double.toString(z.re()) : z.toString();
        } else if (value instanceof Field) {
            return value instanceof Solution ? "a solution" : "a function";
        } else if (value instanceof Points points) {
            return points.count() + " points";
        } else if (value instanceof Samples samples) {
            return samples.count() + " rows of " + show(samples.valueNames(), depth);
        } else if (value instanceof Collection<?> all) {
            return items(all.stream().map(item -> show(item, depth + 1)), all.size());
        } else if (value instanceof Map<?, ?> map) {
            return items(
                    map.entrySet().stream().map(pair -> pair.getKey() + "=" + show(pair.getValue(), depth + 1)),
                    map.size());
        } else if (value.getClass().isArray()) {
            int length = Array.getLength(value);
            return items(IntStream.range(0, length).mapToObj(k -> show(Array.get(value, k), depth + 1)), length);
        } else if (value.getClass().getName().startsWith("org.gridless.api.") && !(value instanceof Enum<?>)) {
            return value.getClass().getSimpleName() + "["
                    + (depth < MAX_DEPTH ? String.join(", ", fields(value, depth)) : "...") + "]";
        }
        String text = value.toString();
        return text.length() > MAX_TEXT ? text.substring(0, MAX_TEXT) + "..." : text;
    }

    private static String items(Stream<String> shown, int count) {
        return shown.limit(MAX_ITEMS)
                .collect(Collectors.joining(", ", "[", count > MAX_ITEMS ? ", ... " + count + " in all]" : "]"));
    }
}

package org.gridless.runtime.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Partial;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.pde.PdeSolution;
import org.gridless.api.surface.SurfaceField;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.report.Coverage;
import org.gridless.numerics.report.Derivative;
import org.gridless.numerics.report.Replay;
import org.gridless.spi.Entry;
import org.gridless.spi.Results;
import org.gridless.spi.Spelling;
import org.jspecify.annotations.Nullable;

/** The number or the field that {@code result} takes from an inner problem. Immutable; equal only to itself. */
final class Pick {
    private static final String VALUES = "values";
    private static final String DERIVATIVES = "derivatives";
    private static final Pattern INDEX = Pattern.compile("\\d{1,9}");
    private static final Set<String> ESTIMATED = Set.of("value", "eigenvalue", "eigenvalues", VALUES);

    /** A {@link Formula.Constant} or a {@link Field}. */
    final Formula value;

    /** An estimate of its absolute error; 0 if there is none. */
    final double error;

    /** The rows of a table, and the box that they cover. */
    final @Nullable Coverage coverage;

    final boolean timed;

    /** For a component or a first derivative: the whole vector, to whose size its error is relative. Else empty. */
    final List<Field> vector;

    /** Whether it is a fit to data. */
    final boolean fitted;

    /** For a derivative or a stress, which refinement has not aimed at: the estimate of its error at each point. */
    final Optional<Field> errors;

    /** What gives the earlier times of a field that was stepped. */
    final Optional<Replay> replay;

    final List<String> warnings;

    /** Takes a field if one is welcome and the result names one, and else a number. */
    Pick(Solved<?, ?> solved, Run run, Entry result, boolean fieldWelcome) {
        Map<String, Field> fields = solved.fields();
        String byDefault = fieldWelcome && fields.containsKey(VALUES) ? VALUES : "value";
        List<String> path = List.of((result.isPresent() ? result.text() : byDefault).split("\\.", -1));
        Field field = fieldWelcome ? field(fields, path, result) : null;
        value = field != null
                ? field
                : Formula.of(number(solved, path, result, fieldWelcome ? fields.keySet() : Set.of()));
        Object source = solved.solution() instanceof Loaded saved ? saved.field() : solved.solution();
        if (field != null && source instanceof Interpolant table) {
            boolean plain = path.get(0).equals(VALUES);
            error = plain
                    ? table.crossValidation(path.size() > 1 ? Integer.parseInt(path.get(1)) : 0)
                            .orElse(0)
                    : 0;
            coverage = table instanceof SurfaceField
                    ? null
                    : Coverage.of(
                            table.data(), solved.file().get("domain").optional().map(Entry::domain));
        } else {
            error = ESTIMATED.contains(path.get(0)) ? solved.error().orElse(0) : 0;
            coverage = null;
        }
        fitted = source instanceof Interpolant;
        errors = field == null ? Optional.empty() : errors(solved.solution(), path);
        vector = field == null || fitted ? List.of() : vector(fields, path);
        timed = field != null && solved.file().get("time").isPresent();
        replay = solved.solution() instanceof Replay.Subject stepped ? stepped.replay() : Optional.empty();
        warnings = solved.warnings(run);
    }

    private static List<Field> vector(Map<String, Field> fields, List<String> path) {
        boolean slope = path.get(0).equals(DERIVATIVES) && path.get(1).length() == 1;
        Field whole = fields.get(slope ? VALUES : path.get(0));
        if (whole == null || (!slope && whole.components() == 1)) {
            return List.of();
        }
        return slope
                ? IntStream.range(0, whole.dimension())
                        .mapToObj(axis -> whole.derivative(Partial.VALUE.along(axis)))
                        .toList()
                : List.of(whole);
    }

    private static Optional<Field> errors(Solution solution, List<String> path) {
        if (solution instanceof ElasticSolution body) {
            return body.errors()
                    .filter(any -> Set.of("stress", "von_mises").contains(path.get(0)))
                    .map(errors -> path.get(0).equals("stress") ? errors.stress() : errors.vonMises());
        }
        boolean slope = path.get(0).equals(DERIVATIVES) && path.get(1).length() == 1;
        return solution instanceof PdeSolution pde && slope && pde.eigenvalues().isEmpty()
                ? pde.errors()
                        .map(errors -> errors.gradient().component(path.size() > 2 ? Integer.parseInt(path.get(2)) : 0))
                : Optional.empty();
    }

    /** Null if the path starts with no field's name. */
    private static @Nullable Field field(Map<String, Field> fields, List<String> path, Entry result) {
        Field whole = null;
        int used = path.size();
        while (used > 0 && (whole = fields.get(String.join(".", path.subList(0, used)))) == null) {
            used--;
        }
        String derivative = "";
        if (whole == null && path.get(0).equals(DERIVATIVES) && path.size() > 1) {
            whole = fields.get(VALUES);
            derivative = path.get(1);
            used = 2;
        }
        if (whole == null) {
            return null;
        }
        List<String> rest = path.subList(used, path.size());
        if (rest.isEmpty()
                ? whole.components() > 1
                : rest.size() > 1 || !INDEX.matcher(rest.get(0)).matches()) {
            String name = String.join(".", path.subList(0, used));
            throw result.error(
                    whole.components() == 1
                            ? "write result: " + name + ", which has one component"
                            : name + " has " + whole.components() + " components; choose one, as with result: " + name
                                    + ".0");
        }
        try {
            Field component = whole.component(rest.isEmpty() ? 0 : Integer.parseInt(rest.get(0)));
            return used == 2 && path.get(0).equals(DERIVATIVES) ? derivative(component, derivative) : component;
        } catch (InputException e) {
            throw result.error(e.reason());
        }
    }

    private static Field derivative(Field field, String name) {
        List<String> axes = field.dimension() == 1 && name.startsWith("t")
                ? List.of("t")
                : List.of("x", "y", "z").subList(0, Math.min(3, field.dimension()));
        List<Partial> terms = Derivative.named(name, axes)
                .filter(derivative -> derivative.order() > 0)
                .orElseThrow(() -> new InputException("", Spelling.unknown("derivative", name, axes)))
                .terms();
        if (terms.size() == 1) {
            return field.derivative(terms.get(0));
        }
        Graph graph = new Graph(axes.toArray(String[]::new));
        List<Expr> point = List.copyOf(graph.variables().values());
        Expr sum = terms.stream()
                .map(term -> graph.call(field.derivative(term), point))
                .reduce(Expr::plus)
                .orElseThrow();
        return new FormulaField(List.of(sum), 0);
    }

    private static Complex number(Solved<?, ?> solved, List<String> path, Entry result, Set<String> fields) {
        Object at = solved.results();
        for (int k = 0; k < path.size(); k++) {
            String name = path.get(k);
            String above = String.join(".", path.subList(0, k));
            if (at instanceof Results group) {
                at = group.entries().get(name);
                if (at == null) {
                    Set<String> known = new TreeSet<>(group.entries().keySet());
                    known.addAll(k == 0 ? fields : Set.of());
                    throw result.error(
                            result.isPresent()
                                    ? Spelling.unknown("result", name, known)
                                    : "this key is missing; the inner problem has " + String.join(", ", known));
                }
            } else if (at instanceof List<?> list) {
                if (!INDEX.matcher(name).matches() || Integer.parseInt(name) >= list.size()) {
                    throw result.error(
                            above + " has the entries 0 to " + (list.size() - 1) + ", not " + Spelling.quote(name));
                }
                at = list.get(Integer.parseInt(name));
            } else if (at instanceof Complex z && (name.equals("re") || name.equals("im"))) {
                at = name.equals("re") ? z.re() : z.im();
            } else {
                throw result.error(above + " has no part " + Spelling.quote(name));
            }
        }
        if (at instanceof Number real) {
            return Complex.of(real.doubleValue());
        }
        if (at instanceof Complex z) {
            return z;
        }
        String name = String.join(".", path);
        throw result.error(name + " is not a number"
                + (at instanceof List<?> ? "; choose an entry, as with result: " + name + ".0" : "")
                + (at instanceof Results group
                        ? "; it has " + String.join(", ", group.entries().keySet())
                        : ""));
    }
}

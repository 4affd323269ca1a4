package org.gridless.runtime.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.gridless.api.Complex;
import org.gridless.api.Problem;
import org.gridless.api.Solution;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.report.Differentiable;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Results;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Values;

/** The key {@code sensitivities} of a problem file, and its results. */
final class FileSensitivities {
    private static final String KEY = Differentiable.KEY.name();

    private final NodeEntry file;
    private final Differentiable<Problem<?>, Solution> kind;
    private final Map<String, Double> values = new LinkedHashMap<>();

    /** Solves the file again with a parameter replaced, and with its problem changed. */
    interface Variants {
        Differentiation.Answer solve(String parameter, double value, UnaryOperator<Problem<?>> change, HostedRun run);
    }

    private FileSensitivities(NodeEntry file, Differentiable<Problem<?>, Solution> kind, Scope names) {
        this.file = file;
        this.kind = kind;
        Entry wanted = file.get(KEY);
        List<String> known = file.get("parameters").optional().map(Entry::names).orElse(List.of());
        for (Entry item : wanted.isList() ? wanted.items() : List.of(wanted)) {
            String name = item.text();
            if (!known.contains(name)) {
                throw item.error(
                        known.isEmpty() ? "the file has no parameters" : Spelling.unknown("parameter", name, known));
            }
            Complex value = Graph.valueOf(new Formula.Text(name, names), item.key());
            if (value.im() != 0 || !value.isFinite()) {
                throw item.error(name + " must be real and finite, not " + value);
            }
            values.put(name, value.re());
        }
    }

    /** Reads and checks the key; empty if the file does not have it. */
    static Optional<FileSensitivities> of(NodeEntry file, Kind<?, ?> kind, Scope names) {
        return Differentiation.kindOf(kind)
                .filter(own -> file.get(KEY).isPresent())
                .map(own -> new FileSensitivities(file, own, names));
    }

    /** Refuses a problem whose answer has no derivative. */
    void check(Problem<?> problem) {
        kind.tolerance(problem);
    }

    /** Differentiates a solved file, and returns its results with the derivatives. */
    Results addedTo(Solved<?, ?> solved, Variants variants, HostedRun run) {
        Results results = solved.results();
        boolean single = results.entries().containsKey("value");
        if (!single && !(results.entries().get("values") instanceof List)) {
            throw file.get(KEY).error("this problem reports neither value nor values");
        }
        Results derivatives = Results.EMPTY;
        Results errors = Results.EMPTY;
        for (Map.Entry<String, Double> parameter : values.entrySet()) {
            String name = parameter.getKey();
            Differentiation.Family family = (value, tolerance, apart) -> variants.solve(
                    name,
                    value,
                    problem -> tolerance.isPresent() ? kind.tightened(problem, tolerance.getAsDouble()) : problem,
                    apart);
            Differentiation.Derivatives found = new Differentiation(family, run)
                    .at(KEY + "." + name, parameter.getValue(), kind.tolerance(solved.problem()), kind.oscillates());
            derivatives = with(derivatives, name, found.values(), single);
            errors = with(errors, name, found.errors(), single);
        }
        Results earlier = results.entries().get("errors") instanceof Results group ? group : Results.EMPTY;
        return results.with(KEY, derivatives).with("errors", earlier.with(KEY, errors));
    }

    private static Results with(Results results, String name, Values values, boolean single) {
        if (!single) {
            return results.with(name, values);
        }
        return values.get(0) instanceof Complex z ? results.with(name, z) : results.with(name, values.re(0)[0]);
    }
}

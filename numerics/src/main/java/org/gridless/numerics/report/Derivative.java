package org.gridless.numerics.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.field.Partial;
import org.gridless.spi.Entry;
import org.gridless.spi.Spelling;

/**
 * A derivative to report: a sum of partial derivatives.
 *
 * @param name as in the results: {@code x}, {@code xy}, {@code laplacian}
 */
public record Derivative(String name, List<Partial> terms) {
    private static final String LAPLACIAN = "laplacian";

    /** The derivative of this name among these variables, each of one letter; empty if it names none. */
    public static Optional<Derivative> named(String name, List<String> variables) {
        if (name.equals(LAPLACIAN)) {
            List<Partial> terms = IntStream.range(0, variables.size())
                    .mapToObj(a -> Partial.VALUE.along(a).along(a))
                    .toList();
            return Optional.of(new Derivative(name, terms));
        }
        Partial partial = Partial.VALUE;
        for (int k = 0; k < name.length(); k++) {
            int axis = variables.indexOf(name.substring(k, k + 1));
            if (axis < 0) {
                return Optional.empty();
            }
            partial = partial.along(axis);
        }
        return Optional.of(new Derivative(name, List.of(partial)));
    }

    /** Reads a list of names, or one name; none if the entry is absent. */
    public static List<Derivative> read(Entry entry, List<String> variables) {
        List<Derivative> all = new ArrayList<>();
        for (Entry item :
                entry.isList() ? entry.items() : entry.optional().stream().toList()) {
            List<String> known = new ArrayList<>(variables);
            variables.forEach(
                    a -> variables.stream().filter(b -> a.compareTo(b) <= 0).forEach(b -> known.add(a + b)));
            known.add(LAPLACIAN);
            all.add(named(item.text(), variables)
                    .orElseThrow(() -> item.error(Spelling.unknown("derivative", item.text(), known))));
        }
        return all.stream().distinct().toList();
    }

    public int order() {
        return terms.get(0).order();
    }
}

package org.gridless.runtime.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.numerics.formula.Graph;
import org.gridless.spi.Entry;
import org.gridless.spi.Spelling;

/** Reads {@code parameters} and {@code define}. */
final class ScopeReader {
    private static final Pattern NAME = Pattern.compile("(?!(and|or|not)$)[\\p{L}_][\\p{L}\\p{Nd}_]*");

    /** Each parameter is checked by evaluating it, which for a chain of them is quadratic. */
    private static final int MAX_PARAMETERS = 2000;

    private ScopeReader() {}

    /** The names of a file. Every parameter is evaluated once here, so that a wrong one is refused even if unused. */
    static Scope read(Entry file) {
        Map<String, Scope.Definition> definitions = new LinkedHashMap<>();
        for (String section : List.of("parameters", "define")) {
            for (String name : names(file.get(section))) {
                Entry entry = file.get(section).get(name);
                if (!NAME.matcher(name).matches()) {
                    throw entry.error(Spelling.quote(name) + " cannot be a name: use letters, digits and _");
                }
                if (definitions.put(name, new Scope.Definition(entry.key(), entry.formula())) != null) {
                    throw entry.error(name + " stands twice: it is a parameter too");
                }
            }
        }
        Scope scope = Scope.of(definitions);
        List<String> parameters = names(file.get("parameters"));
        if (parameters.size() > MAX_PARAMETERS) {
            throw file.get("parameters").error("at most " + MAX_PARAMETERS + " parameters; move the rest to define");
        }
        for (String name : parameters) {
            Graph.valueOf(new Formula.Text(name, scope), "parameters." + name);
        }
        return scope;
    }

    private static List<String> names(Entry section) {
        return section.isPresent() ? section.names() : List.of();
    }
}

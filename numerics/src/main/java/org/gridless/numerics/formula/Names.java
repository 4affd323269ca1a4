package org.gridless.numerics.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Scope;
import org.gridless.numerics.formula.Lexer.Token;
import org.gridless.spi.Spelling;

/** What the names in a formula stand for: variables, then definitions, then constants. */
final class Names {
    private static final Map<String, Complex> CONSTANTS = Map.of(
            "pi", Complex.of(Math.PI),
            "e", Complex.of(Math.E),
            "i", Complex.I,
            "inf", Complex.of(Double.POSITIVE_INFINITY));

    private static final Set<String> SPACE = Set.of("x", "y", "z");
    private static final Set<String> COORDINATES = Set.of("x", "y", "z", "t", "xi", "eta", "zeta", "tau");

    private final Graph graph;
    private final Map<String, Scope.Definition> definitions;
    private final Map<String, Expr> variables;
    private final Map<String, Expr> resolved = new HashMap<>();

    /** The scope of the text that is being parsed. A definition may bring a field of its own to call. */
    private Scope own = Scope.EMPTY;

    /** A text that waits for the definitions it uses. */
    private record Pending(String name, String key, Scope own, List<Token> tokens, Iterator<String> uses) {}

    Names(Graph graph, Scope scope, Map<String, Expr> variables) {
        this.graph = graph;
        this.definitions = scope.definitions();
        this.variables = variables;
    }

    /** Parses the definitions that a formula uses before the formula, on a stack of its own: chains can be long. */
    Expr resolve(Formula formula, String key) {
        if (!(formula instanceof Formula.Text text)) {
            return leaf(formula, key);
        }
        Deque<Pending> stack = new ArrayDeque<>(List.of(pending("", key, text)));
        Set<String> open = new LinkedHashSet<>();
        while (true) {
            Pending top = stack.getFirst();
            if (top.uses().hasNext()) {
                String name = top.uses().next();
                Scope.Definition used = Objects.requireNonNull(definitions.get(name));
                if (!resolved.containsKey(name) && used.value() instanceof Formula.Text inner) {
                    if (!open.add(name)) {
                        String cycle = open.stream()
                                .dropWhile(n -> !n.equals(name))
                                .limit(20)
                                .collect(Collectors.joining(" -> "));
                        throw new InputException(used.key(), "the definitions form a cycle: " + cycle + " -> " + name);
                    }
                    stack.push(pending(name, used.key(), inner));
                }
                continue;
            }
            own = top.own();
            Expr value = new Parser(graph, this, top.tokens(), top.key()).parse();
            stack.pop();
            if (stack.isEmpty()) {
                return value;
            }
            open.remove(top.name());
            resolved.put(top.name(), value);
        }
    }

    Expr valueOf(String name, String key) {
        Scope.Definition definition = definitions.get(name);
        Expr variable = variables.get(name);
        boolean yields =
                variable != null && definition != null && definition.value() instanceof Deferred d && d.yields();
        if (definition != null && !yields) {
            if (variable != null) {
                throw new InputException(definition.key(), name + " is a variable of " + key + "; choose another name");
            }
            Expr value = resolved.get(name);
            if (value != null) {
                return value;
            }
            Formula meaning = Deferred.resolve(definition.value());
            if (meaning instanceof Field field) {
                requirePoint(name, field.dimension(), key);
            }
            return leaf(meaning, definition.key());
        }
        if (variable != null) {
            return variable;
        }
        Complex constant = CONSTANTS.get(name);
        if (constant != null) {
            return graph.constant(constant);
        }
        if (Functions.named(name) != null) {
            throw new InputException(key, name + " is a function; write " + name + "(...), or add it to parameters");
        }
        if (name.equalsIgnoreCase("nan")) {
            throw new InputException(key, "NaN is not a number that can be computed with");
        }
        Set<String> known = new LinkedHashSet<>(variables.keySet());
        known.addAll(definitions.keySet());
        known.addAll(new TreeSet<>(CONSTANTS.keySet()));
        throw new InputException(key, Spelling.unknown("name", name, known));
    }

    /** A name alone is taken at the current point, which must then be beyond doubt. */
    private void requirePoint(String name, int takes, String key) {
        List<String> all = List.copyOf(variables.keySet());
        long space = all.stream().takeWhile(SPACE::contains).count();
        long coordinates = all.isEmpty()
                ? 0
                : 1 + all.stream().skip(1).takeWhile(COORDINATES::contains).count();
        if (takes > 0 && (takes < space || takes > coordinates)) {
            String here = all.isEmpty()
                    ? "there is no point here"
                    : "the point here is (" + String.join(", ", all.subList(0, (int) coordinates)) + ")";
            throw new InputException(
                    key,
                    name + " is a function of " + takes + (takes == 1 ? " variable" : " variables") + ", but " + here
                            + "; say where to take it, as " + name + "(...)");
        }
    }

    /** Whether a definition or a variable takes the place of the built-in function of this name. */
    boolean hides(String name) {
        return !Functions.isReserved(name) && (definitions.containsKey(name) || variables.containsKey(name));
    }

    /** A name followed by arguments that is no built-in function. */
    Expr call(String name, List<Expr> arguments, String key) {
        Scope.Definition brought = own.definitions().get(name);
        boolean anonymous = brought != null && brought.key().isEmpty();
        Scope.Definition definition = anonymous ? brought : definitions.get(name);
        if (definition != null && Deferred.resolve(definition.value()) instanceof Field named) {
            Field field =
                    arguments.size() == named.dimension() + 1 ? named.overTime().orElse(named) : named;
            int takes = field.dimension();
            if (arguments.size() != takes || arguments.stream().anyMatch(Expr::isComplex)) {
                throw new InputException(key, name + " takes " + takes + " real argument" + (takes == 1 ? "" : "s"));
            }
            return at(field, arguments, anonymous ? key : definition.key());
        }
        if (definition != null || variables.containsKey(name) || CONSTANTS.containsKey(name)) {
            throw new InputException(key, name + " is not a function; for a product, write " + name + "*(...)");
        }
        throw new InputException(key, Spelling.unknown("function", name, Functions.names()));
    }

    private Pending pending(String name, String key, Formula.Text text) {
        List<Token> tokens = Lexer.tokens(text.text(), key);
        List<String> uses = new ArrayList<>();
        for (int k = 0; k + 1 < tokens.size(); k++) {
            String word = tokens.get(k).text();
            boolean builtIn = tokens.get(k + 1).is("(") && Functions.isReserved(word);
            if (tokens.get(k).type() == Lexer.Type.NAME && definitions.containsKey(word) && !builtIn) {
                uses.add(word);
            }
        }
        return new Pending(name, key, text.scope(), tokens, uses.iterator());
    }

    private Expr leaf(Formula formula, String key) {
        if (formula instanceof Formula.Constant constant) {
            if (Double.isNaN(constant.value().re())
                    || Double.isNaN(constant.value().im())) {
                throw new InputException(key, "is NaN");
            }
            return graph.constant(constant.value());
        }
        Field field = (Field) formula;
        if (field.dimension() > variables.size()) {
            throw new InputException(
                    key, "is a function of " + field.dimension() + " variables, but there are " + variables.size());
        }
        return at(field, variables.values().stream().limit(field.dimension()).toList(), key);
    }

    private Expr at(Field field, List<Expr> point, String key) {
        if (field.components() != 1) {
            throw new InputException(
                    key,
                    "must have one component, not " + field.components()
                            + "; choose one, as with result: values.0 or component(0)");
        }
        Field known = field instanceof Tabulated table ? table.withinData() : field;
        return graph.call(new Expr.Call(known, Partial.VALUE, key), point);
    }
}

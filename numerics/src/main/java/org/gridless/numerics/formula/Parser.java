package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.gridless.api.InputException;
import org.gridless.numerics.formula.Lexer.Token;
import org.gridless.numerics.special.Legendre;
import org.gridless.spi.Spelling;

/** The grammar of formulas, by recursive descent from the loosest operator to the tightest. */
final class Parser {
    private static final int MAX_DEPTH = 200;
    private static final int MAX_TOKENS = 500_000;
    private static final int MAX_ARGUMENTS = 1000;
    private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "==", "!=");

    private final Graph graph;
    private final Names names;
    private final List<Token> tokens;
    private final String key;
    private int next;
    private int depth = -1;

    Parser(Graph graph, Names names, List<Token> tokens, String key) {
        this.graph = graph;
        this.names = names;
        this.tokens = tokens;
        this.key = key;
    }

    Expr parse() {
        if (peek().type() == Lexer.Type.END) {
            throw error("the formula is empty");
        }
        if (tokens.size() > MAX_TOKENS + 1) {
            throw error("the formula has more than " + MAX_TOKENS + " numbers, names and signs; give it as a table");
        }
        Expr result = disjunction();
        if (peek().type() != Lexer.Type.END) {
            throw unexpected();
        }
        return result;
    }

    private Expr disjunction() {
        Expr left = conjunction();
        while (accept("or")) {
            left = apply(Op.OR, left, conjunction());
        }
        return left;
    }

    private Expr conjunction() {
        Expr left = negation();
        while (accept("and")) {
            left = apply(Op.AND, left, negation());
        }
        return left;
    }

    private Expr negation() {
        return accept("not") ? apply(Op.NOT, deeper(this::negation)) : comparison();
    }

    /** A chain such as {@code 0 < x < 1} holds if each link does. */
    private Expr comparison() {
        Expr left = sum();
        Expr chain = null;
        while (COMPARISONS.contains(peek().text())) {
            String sign = tokens.get(next++).text();
            Expr right = sum();
            Expr link = switch (sign) {
                case "<" -> apply(Op.LESS, left, right);
                case "<=" -> apply(Op.LESS_OR_EQUAL, left, right);
                case ">" -> apply(Op.LESS, right, left);
                case ">=" -> apply(Op.LESS_OR_EQUAL, right, left);
                case "==" -> apply(Op.EQUAL, left, right);
                default -> apply(Op.NOT, apply(Op.EQUAL, left, right));
            };
            chain = chain == null ? link : apply(Op.AND, chain, link);
            left = right;
        }
        return chain == null ? left : chain;
    }

    private Expr sum() {
        Expr left = product();
        while (peek().is("+") || peek().is("-")) {
            left = apply(tokens.get(next++).is("+") ? Op.ADD : Op.SUBTRACT, left, product());
        }
        return left;
    }

    private Expr product() {
        Expr left = deeper(this::signed);
        while (peek().is("*") || peek().is("/")) {
            left = apply(tokens.get(next++).is("*") ? Op.MULTIPLY : Op.DIVIDE, left, deeper(this::signed));
        }
        return left;
    }

    private Expr signed() {
        boolean negative = false;
        while (peek().is("-") || peek().is("+")) {
            negative ^= tokens.get(next++).is("-");
        }
        Expr base = primary();
        Expr value = accept("^") ? apply(Op.POWER, base, deeper(this::signed)) : base;
        return negative ? apply(Op.NEGATE, value) : value;
    }

    private Expr primary() {
        Token token = peek();
        if (token.type() == Lexer.Type.NUMBER) {
            next++;
            double value = Double.parseDouble(token.text());
            if (Double.isInfinite(value)) {
                throw error(Spelling.quote(token.text()) + " is too large for double precision");
            }
            return graph.constant(value);
        }
        if (token.type() == Lexer.Type.NAME) {
            next++;
            return peek().is("(") ? call(token.text()) : names.valueOf(token.text(), key);
        }
        if (accept("(")) {
            Expr inner = disjunction();
            close(token);
            return inner;
        }
        throw error(
                token.type() == Lexer.Type.END
                        ? "the formula ends after "
                                + Spelling.quote(tokens.get(next - 1).text())
                        : "expected a number or a name before " + describe(token));
    }

    private Expr call(String name) {
        Token open = tokens.get(next++);
        List<Expr> arguments = new ArrayList<>();
        if (!peek().is(")")) {
            do {
                arguments.add(disjunction());
            } while (accept(","));
        }
        close(open);
        if (arguments.size() > MAX_ARGUMENTS) {
            throw error(Spelling.quote(name) + " has more than " + MAX_ARGUMENTS + " arguments");
        }
        Functions.Function function = Functions.named(name);
        if (function == null || names.hides(name)) {
            return checked(names.call(name, arguments, key), name);
        }
        Op op = function.op();
        int arity = function.arity();
        boolean many = op == Op.MIN || op == Op.MAX;
        if (many ? arguments.size() < 2 : arguments.size() != arity) {
            throw error(name + " takes " + arity + (many ? " or more" : "") + (arity == 1 ? " argument" : " arguments")
                    + ", not " + arguments.size()
                    + (op.hasOrder() ? "; the order comes first, as in " + name + "(1, x)" : ""));
        }
        if (many) {
            return arguments.stream().reduce((a, b) -> apply(op, a, b)).orElseThrow();
        }
        requireReal(op, name, arguments);
        Expr first = arguments.get(0);
        if (op == Op.LEGENDRE
                && first.isConstant()
                && !Legendre.isDegree(first.value().re())) {
            throw error("the degree of legendre must be a whole number, at most 1e6");
        }
        return checked(function.apply(arguments), name);
    }

    private void close(Token open) {
        if (peek().type() == Lexer.Type.END) {
            throw error("the bracket " + describe(open) + " is left open; a ')' is missing");
        }
        if (!accept(")")) {
            throw unexpected();
        }
    }

    private Expr apply(Op op, Expr... arguments) {
        requireReal(op, op.symbol(), List.of(arguments));
        return checked(graph.apply(op, arguments), op.symbol());
    }

    private void requireReal(Op op, String name, List<Expr> arguments) {
        for (int k = 0; k < arguments.size(); k++) {
            if (op.needsReal(k) && arguments.get(k).isComplex()) {
                throw error(name + " needs a real " + (op.hasOrder() ? "order" : "argument")
                        + "; take re(), im() or abs() of it");
            }
        }
    }

    private Expr checked(Expr result, String operation) {
        if (result.isConstant()
                && Double.isNaN(result.value().re() - result.value().im())) {
            throw error("the result of '" + operation + "' is not a number (NaN) for these constants");
        }
        return result;
    }

    private Expr deeper(Supplier<Expr> inner) {
        if (++depth > MAX_DEPTH) {
            throw error("the formula is nested too deeply: more than " + MAX_DEPTH + " levels");
        }
        Expr result = inner.get();
        depth--;
        return result;
    }

    private InputException unexpected() {
        Token token = peek();
        if (token.is(")")) {
            return error("the bracket " + describe(token) + " closes nothing");
        }
        if (token.is(",")) {
            return error("a comma outside a function's brackets, " + describe(token) + "; decimals take a point");
        }
        String product = tokens.get(next - 1).text() + "*" + token.text();
        return error("an operator is missing before " + describe(token) + "; for a product, write "
                + Spelling.quote(product));
    }

    private static String describe(Token token) {
        return Spelling.quote(token.text()) + " at character " + (token.position() + 1);
    }

    private boolean accept(String text) {
        boolean found = peek().is(text);
        next += found ? 1 : 0;
        return found;
    }

    private Token peek() {
        return tokens.get(next);
    }

    private InputException error(String reason) {
        return new InputException(key, reason);
    }
}

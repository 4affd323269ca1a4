package org.gridless.numerics.saved;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;

/**
 * Real formulas of the coordinates as a table, for the shape of a domain and the borders between materials. A row is a
 * coordinate, a number, or one of a fixed list of elementary operations on earlier rows.
 */
public final class SavedFormulas {
    private static final int MAX_ROWS = 100_000;
    private static final int WIDTH = 4;

    /** The place in this list is the number in the file, and so must never change. */
    private static final List<Operation> OPERATIONS = Stream.of(
                    operations(0, Op.VARIABLE, Op.CONSTANT),
                    operations(
                            1, Op.NEGATE, Op.NOT, Op.ABS, Op.SIGN, Op.FLOOR, Op.SQRT, Op.CBRT, Op.EXP, Op.LOG,
                            Op.LOG10),
                    operations(1, Op.SIN, Op.COS, Op.TAN, Op.ASIN, Op.ACOS, Op.ATAN, Op.SINH, Op.COSH, Op.TANH),
                    operations(2, Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.POWER, Op.MIN, Op.MAX, Op.ATAN2),
                    operations(2, Op.LESS, Op.LESS_OR_EQUAL, Op.EQUAL, Op.AND, Op.OR),
                    operations(3, Op.WHERE))
            .flatMap(some -> some)
            .toList();

    private record Operation(Op op, int arity) {}

    private SavedFormulas() {}

    private static Stream<Operation> operations(int arity, Op... ops) {
        return Stream.of(ops).map(op -> new Operation(op, arity));
    }

    /**
     * Writes some formulas of one graph.
     *
     * @param what the name by which a refusal calls them
     */
    public static void save(List<Expr> formulas, String what, Archive out) {
        Map<Expr, Integer> numbers = new HashMap<>();
        IntStream.Builder rows = IntStream.builder();
        DoubleStream.Builder constants = DoubleStream.builder();
        for (Expr node : Expr.below(formulas)) {
            int code = OPERATIONS.indexOf(new Operation(
                    node.op() == Op.INTEGER_POWER ? Op.POWER : node.op(),
                    node.arguments().size()));
            InputException.require(
                    code >= 0 && !node.isComplex(),
                    "",
                    what + " uses "
                            + (node.op() == Op.CALL
                                    ? "a table, a solution or a lambda"
                                    : code < 0 ? "the function " + node.op().symbol() : "complex numbers")
                            + ", which the format does not hold");
            rows.add(code);
            for (int k = 0; k < WIDTH - 1; k++) {
                rows.add(
                        k < node.arguments().size()
                                ? Objects.requireNonNull(numbers.get(node.argument(k)))
                                : k == 0 && node.op() == Op.VARIABLE ? node.id() : 0);
            }
            constants.add(node.isConstant() ? node.value().re() : 0);
            numbers.put(node, numbers.size());
        }
        out.putIntegers("rows", rows.build().toArray())
                .put("numbers", constants.build().toArray())
                .putIntegers(
                        "results",
                        formulas.stream()
                                .map(numbers::get)
                                .mapToInt(Objects::requireNonNull)
                                .toArray());
    }

    /** Reads formulas of so many coordinates into a new graph. */
    public static List<Expr> load(Archive in, int dimension) {
        double[] constants = in.anyReals("numbers");
        in.require(constants.length <= MAX_ROWS && Arrays.stream(constants).noneMatch(Double::isNaN), "numbers");
        int[] rows = in.integers("rows", (long) WIDTH * constants.length, 0, MAX_ROWS);
        Graph graph = new Graph(Arrays.copyOf(new String[] {"x", "y", "z"}, dimension));
        List<Expr> nodes = new ArrayList<>();
        for (int at = 0; at < rows.length; at += WIDTH) {
            in.require(rows[at] < OPERATIONS.size(), "rows");
            Operation operation = OPERATIONS.get(rows[at]);
            int[] arguments = Arrays.copyOfRange(rows, at + 1, at + 1 + operation.arity);
            in.require(Arrays.stream(arguments).allMatch(k -> k < nodes.size()), "rows");
            in.require(operation.op != Op.VARIABLE || rows[at + 1] < dimension, "rows");
            Expr node = switch (operation.op) {
                case VARIABLE -> graph.variable(rows[at + 1]);
                case CONSTANT -> graph.constant(constants[nodes.size()]);
                default ->
                    graph.apply(
                            operation.op,
                            Arrays.stream(arguments).mapToObj(nodes::get).toArray(Expr[]::new));
            };
            in.require(!node.isComplex(), "rows");
            nodes.add(node);
        }
        return Arrays.stream(in.integers("results", 0, nodes.size() - 1))
                .mapToObj(nodes::get)
                .toList();
    }
}

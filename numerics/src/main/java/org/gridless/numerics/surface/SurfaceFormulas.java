package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.geometry.PointFunction;

/**
 * Real formulas of x, y, z, nx, ny, nz, t and some fields, for fixed points of a surface. What depends on the place
 * alone is evaluated once. Belongs to one thread.
 */
public final class SurfaceFormulas {
    private static final List<String> PLACE = List.of("x", "y", "z", "nx", "ny", "nz");
    private static final int TIME = 6;
    private static final int SPARE = 32;
    private static final int BATCH = 256;

    private final Graph graph;
    private final Scope scope;
    private final List<String> fields;
    private final boolean timed;

    /** Formulas of the place, of the time if {@code timed}, and where that is asked for, of these fields. */
    public SurfaceFormulas(Scope scope, List<String> fields, boolean timed) {
        this.scope = scope;
        this.fields = fields;
        this.timed = timed;
        graph = new Graph(Stream.concat(
                        PLACE.stream(),
                        IntStream.range(0, 1 + fields.size() + SPARE).mapToObj(k -> "#" + k))
                .toArray(String[]::new));
    }

    /** Parses a formula, which must be real. */
    public Expr parse(Formula formula, String key, boolean ofFields) {
        Map<String, Expr> meanings = new LinkedHashMap<>();
        PLACE.forEach(name -> meanings.put(name, graph.variable(PLACE.indexOf(name))));
        if (timed) {
            meanings.put("t", time());
        }
        for (int f = 0; ofFields && f < fields.size(); f++) {
            meanings.put(fields.get(f), field(f));
        }
        Expr parsed = graph.parse(formula.in(scope), key, meanings);
        if (parsed.isComplex()) {
            throw new InputException(key, "must be real");
        }
        return parsed;
    }

    /** Parses formulas that do not use the fields; several are the items of a list. */
    public List<Expr> parse(List<Formula> formulas, String key) {
        return IntStream.range(0, formulas.size())
                .mapToObj(k -> parse(formulas.get(k), formulas.size() == 1 ? key : key + "." + k, false))
                .toList();
    }

    public Expr time() {
        return graph.variable(TIME);
    }

    public Expr field(int index) {
        return graph.variable(TIME + 1 + index);
    }

    public boolean usesFields(Expr formula) {
        return IntStream.range(0, fields.size()).anyMatch(f -> formula.dependsOn(field(f)));
    }

    /** Whether some formulas branch on the first few of x, y, z, nx, ny and nz. */
    public static boolean mayJump(List<Expr> formulas, int variables) {
        return formulas.stream()
                .flatMap(formula -> formula.graph().below(List.of(formula)).stream())
                .anyMatch(node -> EnumSet.of(Op.LESS, Op.LESS_OR_EQUAL, Op.SIGN, Op.FLOOR)
                                .contains(node.op())
                        && IntStream.range(0, variables)
                                .anyMatch(a -> node.dependsOn(node.graph().variable(a))));
    }

    private boolean varies(Expr formula) {
        return formula.dependsOn(time()) || usesFields(formula);
    }

    /** Prepares formulas for some points. */
    public Bound at(List<Expr> formulas, Oriented points, String key) {
        return new Bound(formulas, points, key);
    }

    /** Formulas at fixed points. */
    public final class Bound {
        private final Oriented points;
        private final String key;
        private final int outputs;
        private final Evaluator evaluator;
        private final double[][] inputs = new double[TIME + 1 + fields.size() + SPARE][0];

        private Bound(List<Expr> formulas, Oriented points, String key) {
            this.points = points;
            this.key = key;
            outputs = formulas.size();
            for (int a = 0; a < 3; a++) {
                inputs[a] = points.x()[a];
                inputs[3 + a] = points.normal()[a];
            }
            List<Expr> steady = graph.below(formulas).stream()
                    .filter(SurfaceFormulas.this::varies)
                    .flatMap(node -> node.arguments().stream())
                    .filter(node -> !varies(node)
                            && !node.isComplex()
                            && !node.arguments().isEmpty())
                    .distinct()
                    .limit(SPARE)
                    .toList();
            Map<Expr, Expr> stored = new HashMap<>();
            if (!steady.isEmpty()) {
                double[][] values = run(new Program(graph, steady).evaluator(BATCH), steady.size(), 0);
                for (int k = 0; k < values.length; k++) {
                    inputs[TIME + 1 + fields.size() + k] = values[k];
                    stored.put(steady.get(k), graph.variable(TIME + 1 + fields.size() + k));
                }
            }
            evaluator = new Program(
                            graph,
                            formulas.stream()
                                    .map(f -> stored.isEmpty() ? f : graph.substitute(f, stored))
                                    .toList())
                    .evaluator(BATCH);
        }

        private double[][] run(Evaluator program, int count, double time) {
            double[][] values = new double[count][points.count()];
            Arrays.fill(program.input(TIME), time);
            for (int from = 0; from < points.count(); from += BATCH) {
                int length = Math.min(BATCH, points.count() - from);
                for (int v = 0; v < inputs.length; v++) {
                    if (inputs[v].length > 0) {
                        System.arraycopy(inputs[v], from, program.input(v), 0, length);
                    }
                }
                program.run(length);
                for (int k = 0; k < count; k++) {
                    System.arraycopy(program.re(k), 0, values[k], from, length);
                }
            }
            return values;
        }

        /** One array a formula, for these values of the fields. */
        public double[][] values(double time, double[]... state) {
            System.arraycopy(state, 0, inputs, TIME + 1, state.length);
            return run(evaluator, outputs, time);
        }

        /** The same; a value that is not finite is refused. */
        public double[][] finite(double time, double[]... state) {
            double[][] values = values(time, state);
            for (double[] column : values) {
                for (int i = 0; i < column.length; i++) {
                    if (!Double.isFinite(column[i])) {
                        throw new InputException(
                                key,
                                "is not finite at " + PointFunction.show(points.point(i))
                                        + (timed ? ", t = " + time : ""));
                    }
                }
            }
            return values;
        }
    }
}

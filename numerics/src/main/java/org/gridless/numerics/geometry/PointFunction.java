package org.gridless.numerics.geometry;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Program;
import org.jspecify.annotations.Nullable;

/** A real formula that is evaluated one point at a time. Safe to use from several threads. */
public final class PointFunction {
    private final Program program;
    private final int variables;
    private final String key;

    /** A spare evaluator; a thread that finds none makes its own. */
    private final AtomicReference<@Nullable Evaluator> spare = new AtomicReference<>();

    private PointFunction(Program program, int variables, String key) {
        this.program = program;
        this.variables = variables;
        this.key = key;
    }

    /** Parses a formula of these variables. */
    public static PointFunction of(Formula formula, String key, String... variables) {
        Expr parsed = new Graph(variables).parse(formula, key);
        if (parsed.isComplex()) {
            throw new InputException(key, "must be real");
        }
        return new PointFunction(Program.of(parsed), variables.length, key);
    }

    /** The names x, y, z, as far as there are dimensions. */
    public static String[] coordinates(int dimension) {
        return Arrays.copyOf(new String[] {"x", "y", "z"}, dimension);
    }

    /** A point as messages show it. */
    public static String show(double... point) {
        return Arrays.stream(point)
                .mapToObj(c -> Double.isFinite(c)
                        ? new BigDecimal(c).round(new MathContext(10)).doubleValue()
                        : c)
                .map(c -> c.toString().replaceAll("\\.0$", ""))
                .collect(Collectors.joining(", ", "(", ")"));
    }

    public double at(double... point) {
        Evaluator found = spare.getAndSet(null);
        Evaluator evaluator = found == null ? program.evaluator(1) : found;
        for (int a = 0; a < variables; a++) {
            evaluator.input(a)[0] = point[a];
        }
        evaluator.run(1);
        double value = evaluator.re(0)[0];
        spare.set(evaluator);
        return value;
    }

    /** The value, which must be finite. */
    public double finiteAt(double... point) {
        double value = at(point);
        if (!Double.isFinite(value)) {
            throw new InputException(key, "is not finite at " + show(point));
        }
        return value;
    }
}

package org.gridless.levin.internal.adaptive;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridless.api.domain.Ball;
import org.gridless.levin.internal.Integrand;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.jspecify.annotations.Nullable;

/**
 * Finds the sub-formulas that are a + b r² about a ball's center, such as 1 - x^2 - y^2, and writes them in r² or in R²
 * - r². In polar coordinates they would otherwise carry the rounding of cos² + sin², which a root at the rim magnifies.
 */
final class RadialForms {
    /** Coefficients are equal if they differ by this share of the terms that they were summed from. */
    private static final double ROUNDING = 1e-15;

    private final Ball ball;
    private final int dimension;
    private final Graph graph;
    private final Map<String, Expr> coordinates = new LinkedHashMap<>();
    private boolean vanishesOnRim;

    /** The polynomial Σ c[i][j] d_i d_j, where d is 1 and then the offsets from the center; size bounds its terms. */
    private record Quadratic(double[][] c, int degree, double size) {}

    /** The graph's variables are the coordinates, r², and R² - r². */
    RadialForms(Ball ball, List<String> names) {
        this.ball = ball;
        dimension = ball.dimension();
        graph = new Graph(
                Stream.concat(names.stream(), Stream.of("#square", "#gap")).toArray(String[]::new));
        names.forEach(name -> coordinates.put(name, graph.variable(coordinates.size())));
    }

    Graph graph() {
        return graph;
    }

    Map<String, Expr> coordinates() {
        return coordinates;
    }

    /** Whether a formula that was rewritten is a multiple of R² - r². */
    boolean vanishesOnRim() {
        return vanishesOnRim;
    }

    Integrand rewrite(Integrand integrand) {
        Map<Expr, Quadratic> polynomials = new HashMap<>();
        Map<Expr, Expr> radial = new HashMap<>();
        for (Expr node : graph.below(integrand.formulas())) {
            Quadratic polynomial = polynomial(node, polynomials);
            if (polynomial != null) {
                polynomials.put(node, polynomial);
                radial(polynomial).ifPresent(form -> radial.put(node, form));
            }
        }
        return integrand.map(formula -> graph.substitute(formula, radial));
    }

    private Optional<Expr> radial(Quadratic q) {
        double b = q.c[1][1];
        for (int i = 1; i <= dimension; i++) {
            for (int j = 0; j <= i; j++) {
                double excess = i == j ? q.c[i][i] - b : q.c[i][j] + q.c[j][i];
                if (b == 0 || !(Math.abs(excess) * Math.pow(ball.radius(), j == 0 ? 1 : 2) <= ROUNDING * q.size)) {
                    return Optional.empty();
                }
            }
        }
        double a = q.c[0][0];
        if (Math.abs(a + b * ball.radius() * ball.radius()) <= ROUNDING * q.size) {
            vanishesOnRim = true;
            return Optional.of(graph.variable(coordinates.size() + 1).times(-b));
        }
        return Optional.of(graph.variable(coordinates.size()).times(b).plus(a));
    }

    private @Nullable Quadratic polynomial(Expr node, Map<Expr, Quadratic> known) {
        if (node.isConstant()) {
            return node.isComplex() ? null : constant(node.value().re());
        }
        if (node.op() == Op.VARIABLE) {
            if (node.id() >= dimension) {
                return null;
            }
            double[][] c = constant(ball.center().get(node.id())).c;
            c[0][node.id() + 1] = 1;
            return new Quadratic(c, 1, ball.radius());
        }
        Quadratic a = known.get(node.argument(0));
        Quadratic b = known.get(node.argument(node.arguments().size() - 1));
        if (a == null || b == null) {
            return null;
        }
        return switch (node.op()) {
            case ADD -> sum(a, 1, b);
            case SUBTRACT -> sum(a, -1, b);
            case NEGATE -> sum(constant(0), -1, a);
            case MULTIPLY -> product(a, b);
            case DIVIDE -> b.degree == 0 ? sum(constant(0), 1 / b.c[0][0], a) : null;
            case INTEGER_POWER -> node.argument(1).is(2) ? product(a, a) : null;
            default -> null;
        };
    }

    private Quadratic constant(double value) {
        double[][] c = new double[dimension + 1][dimension + 1];
        c[0][0] = value;
        return new Quadratic(c, 0, 0);
    }

    private Quadratic sum(Quadratic a, double factor, Quadratic b) {
        double[][] c = constant(0).c;
        for (int i = 0; i <= dimension; i++) {
            for (int j = 0; j <= dimension; j++) {
                c[i][j] = a.c[i][j] + factor * b.c[i][j];
            }
        }
        return new Quadratic(c, Math.max(a.degree, b.degree), a.size + Math.abs(factor) * b.size);
    }

    private @Nullable Quadratic product(Quadratic a, Quadratic b) {
        if (a.degree == 0 || b.degree == 0) {
            return a.degree == 0 ? sum(constant(0), a.c[0][0], b) : product(b, a);
        }
        if (a.degree + b.degree > 2) {
            return null;
        }
        double[][] c = constant(0).c;
        for (int i = 0; i <= dimension; i++) {
            for (int j = 0; j <= dimension; j++) {
                c[i][j] = a.c[0][i] * b.c[0][j];
            }
        }
        return new Quadratic(c, 2, (a.size + Math.abs(a.c[0][0])) * (b.size + Math.abs(b.c[0][0])));
    }
}

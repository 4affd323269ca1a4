package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Slopes;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.linalg.Vectors;

/**
 * The polynomials that solve a homogeneous system with multipliers and constant coefficients, such as Stokes's (Lederer,
 * Lehrenfeld and Stocker, 2024). A multiplier has one degree less than the other fields. Up to the degree 2 all
 * polynomials are kept, which takes up a constant source.
 */
final class ConstrainedSolutions {
    private final LocalSpace space;
    private final Powers powers;
    private final int m;
    private final int slots;

    /** The derivatives of the flux by slots of the cell's own axes, as {@link Terms} lists them. */
    private final double[] slopes;

    private ConstrainedSolutions(LocalSpace space) {
        this.space = space;
        powers = space.powers;
        m = space.components;
        slots = powers.dimension + 1;
        Terms flux = new Terms(powers.dimension, m);
        space.form
                .flux
                .slopes
                .entries()
                .forEach(e -> flux.add(e.equation(), e.test(), e.unknown(), e.trial(), Weight.ONE.times(e.factor())));
        slopes = flux.constants(space);
    }

    /**
     * Whether a form is such a system, with a constant source. Each constraint must have the sign that cancels its
     * multiplier's work: the equations are then positive on any subspace, and else not on this one.
     */
    static boolean serve(Form form) {
        return form.isConstrained()
                && form.flux.homogeneous
                && form.flux.slopes.formulas().isEmpty()
                && form.sink.formulas.stream().allMatch(Expr::isConstant)
                && form.flux.slopes.entries().stream().allMatch(e -> e.trial() > 0 || cancels(form, e));
    }

    private static boolean cancels(Form form, Slopes.Entry e) {
        return (form.isMultiplier(e.equation()) || form.isMultiplier(e.unknown()))
                && form.flux.slopes.any(other -> other.equation() == e.unknown()
                        && other.unknown() == e.equation()
                        && other.test() == e.test()
                        && other.factor() == e.factor());
    }

    static Expansion on(LocalSpace space) {
        ConstrainedSolutions own = new ConstrainedSolutions(space);
        List<double[]> functions = new ArrayList<>();
        int lower = 0;
        for (int degree = 0; degree <= space.powers.degree; degree++) {
            lower = functions.size();
            int[] places = own.places(degree);
            if (degree > 2) {
                functions.addAll(own.solutions(places));
            } else {
                for (int place : places) {
                    functions.add(space.zeros());
                    functions.get(functions.size() - 1)[place] = 1;
                }
            }
        }
        return new Expansion(functions, lower);
    }

    /** The places of the monomials that count for a degree. The constants of all components stand first. */
    private int[] places(int degree) {
        return IntStream.range(0, powers.size * m)
                .filter(k -> {
                    int own = space.form.isMultiplier(k % m) && k >= m ? degree - 1 : degree;
                    return own >= 0 && k / m >= powers.count(own - 1) && k / m < powers.count(own);
                })
                .toArray();
    }

    /** The divergence of the flux of one monomial in one component. */
    private double[] image(int place) {
        double[] image = space.zeros();
        for (int k = 0; k < m * slots * slots; k++) {
            int test = k / slots % slots;
            int trial = k % slots;
            int once = trial == 0 ? place / m : powers.lowered[trial - 1][place / m];
            if (test > 0) {
                image[powers.lowered[test - 1][once] * m + k / (slots * slots)] +=
                        slopes[(k / slots * m + place % m) * slots + trial]
                                * (trial == 0 ? 1 : powers.exponents[trial - 1][place / m])
                                * powers.exponents[test - 1][once];
            }
        }
        return image;
    }

    /** The value of a component that changes the fluxes as much as a change by 1 in the others does, across the cell. */
    private double unit(int component) {
        double own = 0;
        double diffusion = 0;
        for (int k = 0; k < slopes.length; k++) {
            own = Math.max(own, k % (m * slots) == component * slots ? Math.abs(slopes[k]) : 0);
            diffusion = Math.max(diffusion, k % slots > 0 ? Math.abs(slopes[k]) : 0);
        }
        return space.form.isMultiplier(component) ? diffusion / own : 1;
    }

    /** The null space on some monomials, by Gauss-Jordan elimination with complete pivoting. */
    private List<double[]> solutions(int[] places) {
        double[] units = IntStream.range(0, m).mapToDouble(this::unit).toArray();
        double[][] images = Arrays.stream(places)
                .mapToObj(place -> Vectors.times(units[place % m], image(place)))
                .toArray(double[][]::new);
        double[][] rows = IntStream.range(0, powers.size * m)
                .mapToObj(k ->
                        Arrays.stream(images).mapToDouble(image -> image[k]).toArray())
                .filter(row -> Vectors.largest(row) > 0)
                .map(row -> Vectors.times(1 / Vectors.largest(row), row))
                .toArray(double[][]::new);
        int[] pivots = new int[rows.length];
        for (int r = 0; r < rows.length; r++) {
            int best = r;
            for (int i = r; i < rows.length; i++) {
                for (int j = 0; j < places.length; j++) {
                    if (Math.abs(rows[i][j]) > Math.abs(rows[best][pivots[r]])) {
                        best = i;
                        pivots[r] = j;
                    }
                }
            }
            double[] pivot = Vectors.times(1 / rows[best][pivots[r]], rows[best]);
            rows[best] = rows[r];
            rows[r] = pivot;
            for (int i = 0; i < rows.length; i++) {
                if (i != r) {
                    Vectors.add(-rows[i][pivots[r]], pivot, rows[i]);
                    rows[i][pivots[r]] = 0;
                }
            }
        }
        return IntStream.range(0, places.length)
                .filter(j -> Arrays.stream(pivots).noneMatch(pivot -> pivot == j))
                .mapToObj(j -> {
                    double[] function = space.zeros();
                    function[places[j]] = units[places[j] % m];
                    IntStream.range(0, rows.length)
                            .forEach(r -> function[places[pivots[r]]] = -rows[r][j] * units[places[pivots[r]] % m]);
                    return function;
                })
                .toList();
    }
}

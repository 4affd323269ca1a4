package org.gridless.meshless.internal.elasticity;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.Material;
import org.gridless.api.field.Formula;
import org.gridless.numerics.form.FormBuilder;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Variables;
import org.gridless.numerics.formula.Expr;

/** The parsed formulas of an elastic problem, which all its load cases share. Belongs to one solve. */
final class BodyFormulas {
    private static final List<String> PAIRS = List.of("xy", "xz", "yz");

    final Elasticity problem;
    final int dimension;
    final Variables variables;

    /** Each holds one formula, or one for each axis or pair of axes. */
    final List<Expr> young;

    final List<Expr> poisson;
    final List<Expr> shear;
    final List<Expr> expansion;
    final Expr density;
    final Expr damping;

    /** The key of each formula, in the order of parsing. */
    private final Map<Expr, String> keys = new LinkedHashMap<>();

    /**
     * Parses the material.
     *
     * @throws InputException if a formula is wrong
     */
    BodyFormulas(Elasticity problem) {
        this.problem = problem;
        dimension = problem.domain().dimension();
        variables = new Variables(
                dimension, problem.time(), List.of("ux", "uy", "uz").subList(0, dimension), false);
        Material given = problem.material();
        young = properties(given.youngModuli(), "young");
        poisson = properties(given.poissonRatios(), "poisson");
        shear = properties(given.shearModuli(), "shear");
        density = properties(List.of(given.density().orElse(Formula.of(1))), "density")
                .get(0);
        damping = properties(List.of(given.damping()), "damping").get(0);
        expansion = properties(given.expansion(), "expansion");
    }

    private List<Expr> properties(List<Formula> given, String name) {
        return IntStream.range(0, given.size())
                .mapToObj(k -> parse(given.get(k), key(name, k, given.size()), Variables.Use.NO_TIME))
                .toList();
    }

    /** The key of one of so many constants of the material that have one name. */
    static String key(String name, int number, int count) {
        boolean paired = name.equals("poisson") || name.equals("shear");
        return "material." + name + (count == 1 ? "" : "." + (paired ? PAIRS.get(number) : number));
    }

    /** Young's moduli, Poisson's ratios and the shear moduli. */
    List<Expr> elastic() {
        return Stream.of(young, poisson, shear).flatMap(List::stream).toList();
    }

    Expr zero() {
        return variables.graph().constant(0);
    }

    Expr parse(Formula formula, String key, Variables.Use... uses) {
        Expr parsed = variables.parseReal(formula, key, uses);
        keys.putIfAbsent(parsed, key);
        return parsed;
    }

    /** Some formulas, each with its number after a key. */
    List<Expr> parse(List<Formula> formulas, String key, Variables.Use... uses) {
        return IntStream.range(0, formulas.size())
                .mapToObj(k -> parse(formulas.get(k), key + "." + k, uses))
                .toList();
    }

    /** Compiles formulas that are made of these; one that is not finite is blamed on what the user gave. */
    Sampler.Group group(List<Expr> formulas) {
        return new Sampler.Group(variables, formulas, keys, "material");
    }

    /** An empty form that knows the keys of all formulas so far. */
    FormBuilder builder() {
        FormBuilder form = new FormBuilder(variables, "material");
        keys.forEach(form::named);
        form.deriveFromEnergy();
        if (problem.isAxisymmetric()) {
            form.revolve(1);
        }
        return form;
    }
}

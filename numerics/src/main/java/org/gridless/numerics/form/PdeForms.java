package org.gridless.numerics.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.FieldEquation;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.WeakForm;
import org.gridless.numerics.form.Variables.Use;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.linalg.Vectors;

/** States a {@link Pde} as a form. */
public final class PdeForms {
    private static final int SYMMETRY_SAMPLES = 200;

    private final Pde problem;
    private final Variables variables;
    private final FormBuilder form;

    /** Those that a weak form has named. */
    private final Map<String, Expr> coefficients = new LinkedHashMap<>();

    /** Whether the velocity carries any field. */
    private boolean carried;

    private PdeForms(Pde problem, boolean complex) {
        this.problem = problem;
        variables = new Variables(problem.domain().dimension(), problem.time(), problem.fields(), complex);
        form = new FormBuilder(variables, problem.form().isPresent() ? "form" : "diffusion");
        if (problem.isAxisymmetric()) {
            form.revolve(0);
        }
        problem.form().ifPresent(this::addSummands);
        for (int f = 0; f < problem.fields().size(); f++) {
            FieldEquation equation = problem.equations().get(f);
            if (problem.form().isEmpty()) {
                addCoefficients(f, equation);
            }
            form.start(f, 0, form.parse(equation.start(), key(problem.time().isPresent() ? "initial" : "guess", f)));
            form.start(f, 1, form.parse(equation.startVelocity(), key("initial.velocity", f)));
        }
        IntStream.range(0, problem.boundary().size()).forEach(this::addBoundary);
    }

    /**
     * The form of a problem. Its fields are complex if any formula is, or if its eigenvalues may be.
     *
     * @throws InputException if a formula is wrong
     */
    public static Form of(Pde problem) {
        PdeForms real = new PdeForms(problem, false);
        Form form = (real.form.needsComplexFields() ? new PdeForms(problem, true) : real).form.build(problem.domain());
        if (problem.eigenvalues().isPresent() && form.variables.parts() == 1 && !form.isSymmetric()) {
            form = new PdeForms(problem, true).form.build(problem.domain());
        }
        requireSoundConstraints(problem, form);
        String massKey = problem.form().isPresent() ? "form" : "capacity";
        InputException.require(
                form.timeOrder() > 0
                        || (problem.time().isEmpty() && problem.eigenvalues().isEmpty()),
                massKey,
                problem.time().isPresent()
                        ? "there is no time derivative; give a capacity or an inertia, or leave out time"
                        : problem.form().isPresent()
                                ? "eigenvalues need a time derivative, whose factor they multiply"
                                : "is 0, and eigenvalues multiply it; it is 0 by default where inertia is given");
        for (int c = 0; c < form.components; c++) {
            int own = c;
            InputException.require(
                    form.start(1).get(c).is(0) || form.mass(2).slopes.any(entry -> entry.unknown() == own),
                    "initial.velocity",
                    "is only for a field with inertia");
        }
        return form;
    }

    private static void requireSoundConstraints(Pde problem, Form form) {
        InputException.require(
                !form.isConstrained()
                        || (problem.time().isEmpty()
                                && problem.eigenvalues().isEmpty()
                                && problem.nodes().isEmpty()
                                && form.variables.parts() == 1
                                && form.dimension > 1),
                "form",
                "a multiplier is for a steady, real problem in two or three dimensions, without nodes");
        for (int c :
                IntStream.range(0, form.components).filter(form::isMultiplier).toArray()) {
            String name = problem.fields().get(c);
            InputException.require(
                    form.flux.slopes.any(e -> e.equation() == c)
                            && form.flux.slopes.any(e -> e.unknown() == c)
                            && !form.flux.slopes.any(e -> e.equation() == c && form.isMultiplier(e.unknown()))
                            && !form.flux.slopes.any(e -> (e.equation() == c || e.unknown() == c)
                                    && (e.trial() > 0 || form.variables.usesState(e.value())))
                            && !form.variables.usesState(form.sink.formulas.get(c)),
                    "form." + name,
                    "a multiplier needs a flux that is linear in the values of other fields, and a source without any; its own value must stand linearly in their fluxes");
            for (int label = 0; label < problem.boundary().size(); label++) {
                InputException.require(
                        !form.holds(label, c)
                                && form.conditions.get(label).formulas.get(c).is(0),
                        "boundary." + label,
                        name + " is a multiplier, and takes no condition");
            }
        }
    }

    private String key(String name, int field) {
        return problem.fields().size() == 1 ? name : name + "." + field;
    }

    private void addCoefficients(int f, FieldEquation equation) {
        int d = variables.dimension();
        List<List<Formula>> rows = equation.diffusion();
        Expr[][] diffusion = new Expr[rows.size()][rows.size()];
        for (int e = 0; e < rows.size() * rows.size(); e++) {
            String place = rows.size() == 1 ? "" : "." + e / d + "." + e % d;
            diffusion[e / d][e % d] = form.parse(rows.get(e / d).get(e % d), key("diffusion", f) + place, Use.FIELDS);
        }
        for (int a = 0; a < d; a++) {
            for (int b = 0; b < d; b++) {
                if (rows.size() > 1) {
                    requireEqual(diffusion[a][b], diffusion[b][a], key("diffusion", f));
                    form.flux(f, a, diffusion[Math.min(a, b)][Math.max(a, b)].times(variables.field(f, 1 + b)));
                } else if (a == b) {
                    form.flux(f, a, diffusion[0][0].times(variables.field(f, 1 + a)));
                }
            }
        }
        Expr inertia = density(equation.inertia(), key("inertia", f));
        Expr capacity = density(equation.capacity().orElse(Formula.of(inertia.is(0) ? 1 : 0)), key("capacity", f));
        form.timeDerivative(f, 1, capacity.times(variables.field(f, 0)));
        // An eigenvalue multiplies the capacity, whatever the inertia.
        form.timeDerivative(
                f,
                2,
                inertia.times(variables.field(f, 0)).times(problem.eigenvalues().isPresent() ? 0 : 1));
        for (int a = 0; a < problem.velocity().size(); a++) {
            Expr velocity = form.parse(problem.velocity().get(a), "velocity." + a);
            form.source(
                    f, capacity.times(velocity).times(variables.field(f, 1 + a)).times(-1));
            carried |= !capacity.is(0);
        }
        InputException.require(
                problem.velocity().isEmpty()
                        || carried
                        || f + 1 < problem.fields().size(),
                "velocity",
                "acts through capacity, which is 0; it is 0 by default where inertia is given");
        form.source(f, form.parse(equation.source(), key("source", f)));
        form.source(f, form.parse(equation.reaction(), key("reaction", f), Use.FIELDS));
    }

    private Expr density(Formula formula, String key) {
        Expr density = form.parse(formula, key, Use.FIELDS);
        InputException.require(
                !variables.usesState(density) && !density.dependsOn(variables.time()),
                key,
                "may depend on the point alone, and not on t or a field");
        return density;
    }

    /** Compares two formulas that are typed differently at some points of the domain, for a few times and states. */
    private void requireEqual(Expr first, Expr second, String key) {
        if (first.equals(second)) {
            return;
        }
        Points points = Lattices.halton(Shape.of(problem.domain()), SYMMETRY_SAMPLES);
        Sampler sizes = new Sampler(
                new Sampler.Group(
                        variables, List.of(first.minus(second).apply(Op.ABS), first.apply(Op.ABS)), Map.of(), key),
                new double[3]);
        SplittableRandom random = new SplittableRandom(1);
        double[][] state = Stream.generate(() -> random.doubles(points.count()).toArray())
                .limit((long) variables.components() * variables.slots())
                .toArray(double[][]::new);
        double time =
                problem.time().map(span -> 0.4 * span.from() + 0.6 * span.to()).orElse(0.0);
        for (int p = sizes.probe(points, time, state, null) ? 0 : points.count(); p < points.count(); p++) {
            if (sizes.get(0)[p] > 1e-10 * Vectors.largest(sizes.get(1), 0, points.count())) {
                throw new InputException(key, "is not symmetric at " + sizes.place(p, variables.dimension()));
            }
        }
    }

    private void addSummands(WeakForm given) {
        given.multipliers()
                .forEach(name -> form.multipliers |= 1 << given.fields().indexOf(name));
        given.coefficients()
                .forEach((name, value) -> coefficients.put(
                        name,
                        hides(value, given.multipliers())
                                ? form.parse(value, name)
                                : form.parse(value, name, Use.FIELDS)));
        for (WeakForm.Summand term : given.summands()) {
            int f = given.fields().indexOf(term.field());
            String key =
                    "form." + term.field() + (term.isFlux() ? ".flux" : term.timeOrder() > 0 ? ".time" : ".source");
            int count = term.formulas().size();
            InputException.require(
                    !term.isFlux() || count == variables.dimension(),
                    key,
                    "needs one component for each of the " + variables.dimension() + " axes, not " + count);
            List<Expr> parsed = term.formulas().stream()
                    .map(formula ->
                            form.named(variables.parse(formula, key, coefficients, Use.FIELDS, Use.GRADIENTS), key))
                    .toList();
            if (term.isFlux()) {
                IntStream.range(0, parsed.size()).forEach(a -> form.flux(f, a, parsed.get(a)));
            } else if (term.timeOrder() > 0) {
                form.timeDerivative(f, term.timeOrder(), parsed.get(0));
            } else {
                form.source(f, parsed.get(0));
            }
        }
        for (List<String> vector : given.vectors()) {
            int[] numbers =
                    vector.stream().mapToInt(given.fields()::indexOf).sorted().toArray();
            Arrays.stream(numbers).forEach(f -> form.shareScale(f, numbers[0]));
        }
    }

    /** Whether a formula has its own meaning for one of some names, as for a parameter that is called pressure. */
    private static boolean hides(Formula formula, List<String> names) {
        return formula instanceof Formula.Text text
                && names.stream().anyMatch(text.scope().definitions()::containsKey);
    }

    private void addBoundary(int number) {
        BoundaryCondition entry = problem.boundary().get(number);
        List<Expr> data = new ArrayList<>();
        for (int f = 0; f < entry.fields(); f++) {
            String fluxKey = key("boundary." + number + ".flux", f);
            Expr inflow = form.multipliers == 0
                    ? form.parse(entry.inflow(f), fluxKey, Use.FIELDS, Use.NORMAL)
                    : form.named(
                            variables.parse(
                                    entry.inflow(f), fluxKey, coefficients, Use.FIELDS, Use.NORMAL, Use.GRADIENTS),
                            fluxKey);
            Optional<Formula> value = entry.prescribed(f);
            InputException.require(
                    value.isEmpty() || inflow.is(0), fluxKey, "must be 0, since the entry gives that field a value");
            data.add(
                    value.isEmpty()
                            ? inflow
                            : form.parse(value.get(), key("boundary." + number + ".value", f), Use.NORMAL));
        }
        form.boundary(entry.part(), f -> entry.prescribed(f).isPresent(), data);
    }
}

package org.gridless.meshless.internal.pde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.hp.CellErrors;
import org.gridless.numerics.hp.ScalarResult;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.ErrorField;
import org.gridless.spi.Spelling;

/** Gathers the error estimates of a level's results, field by field. */
record LevelErrors(Model model, Level level) {
    /** For each field, the components that share its scale. */
    private List<IntPredicate> groups() {
        return model.fields()
                .mapToObj(c -> LevelComparison.components(level, level.scales().ofComponent(c)))
                .toList();
    }

    /** The size of the gradient of some parts together, for each of some groups of components. */
    static Field gradients(List<Field> parts, List<IntPredicate> groups) {
        int d = parts.get(0).dimension();
        return new ErrorField(
                parts.stream().<Field>map(ErrorField.Gradient::new).toList(),
                groups.stream()
                        .map(own -> ErrorField.length(k -> own.test(k / d)))
                        .toList());
    }

    /**
     * From the estimates of the sums, by component.
     *
     * @param estimate of a result, given the way from parts of the solution's error to its own
     */
    PdeSolution.Errors of(
            BiFunction<CellErrors.Kind, Function<List<Field>, Field>, Field> estimate,
            double ofSteps,
            double[] integrals,
            double[][] flows) {
        Field values = estimate.apply(
                CellErrors.Kind.VALUE,
                parts -> new ErrorField(
                        parts, groups().stream().map(ErrorField::length).toList()));
        return new PdeSolution.Errors(
                new ErrorField.Sum(values, Field.constant(ofSteps)),
                estimate.apply(CellErrors.Kind.GRADIENT, parts -> gradients(parts, groups())),
                byField(integrals),
                Arrays.stream(flows)
                        .limit(model.problem.boundary().size())
                        .map(this::byField)
                        .toList(),
                List.of());
    }

    /** Beside eigenvalues, only they have an estimate. */
    PdeSolution.Errors of(List<Double> eigenvalues) {
        Field unknown = Field.constant(Double.NaN);
        return new PdeSolution.Errors(unknown, unknown, List.of(), List.of(), eigenvalues);
    }

    private List<Double> byField(double[] components) {
        return model.fields()
                .mapToObj(c -> Vectors.norm(Arrays.copyOfRange(components, c, c + model.form.variables.parts())))
                .toList();
    }

    /** From the change since a coarser level. */
    PdeSolution.Errors since(Level coarse, double ofSteps) {
        List<Complex> values = level.spectrum().values();
        if (!values.isEmpty()) {
            List<Complex> old = coarse.spectrum().values();
            return of(IntStream.range(0, values.size())
                    .mapToObj(k -> Math.hypot(
                            values.get(k).re() - old.get(k).re(),
                            values.get(k).im() - old.get(k).im()))
                    .toList());
        }
        double[] integrals = level.last().integrals().clone();
        Vectors.add(-1, coarse.last().integrals(), integrals);
        BoundaryFlows before = coarse.flows().orElseThrow();
        BoundaryFlows after = level.flows().orElseThrow();
        double[][] flows = new double[after.labels()][integrals.length];
        for (int k = 0; k < flows.length * integrals.length; k++) {
            int label = k / integrals.length;
            flows[label][k % integrals.length] =
                    after.total(label, k % integrals.length) - before.total(label, k % integrals.length);
        }
        return of(
                (kind, error) -> error.apply(List.of(new ErrorField.Difference(
                        level.last().field(), coarse.last().field()))),
                ofSteps,
                integrals,
                flows);
    }

    /** Some estimates, each raised by a share of its result's own size. */
    PdeSolution.Errors raised(PdeSolution.Errors errors, double share) {
        Field solution = level.last().field();
        Field added = new ErrorField(
                List.of(solution),
                groups().stream()
                        .map(ErrorField::length)
                        .<ToDoubleFunction<double[]>>map(length -> values -> share * length.applyAsDouble(values))
                        .toList());
        BoundaryFlows flows = level.flows().orElseThrow();
        int components = solution.components();
        return new PdeSolution.Errors(
                new ErrorField.Sum(errors.values(), added),
                errors.gradient(),
                raised(errors.integrals(), share, level.last().integrals()),
                IntStream.range(0, errors.flows().size())
                        .mapToObj(label -> raised(
                                errors.flows().get(label),
                                share,
                                IntStream.range(0, components)
                                        .mapToDouble(c -> flows.total(label, c))
                                        .toArray()))
                        .toList(),
                errors.eigenvalues());
    }

    private List<Double> raised(List<Double> errors, double share, double[] components) {
        List<Double> sizes = byField(components);
        return IntStream.range(0, errors.size())
                .mapToObj(f -> errors.get(f) + share * sizes.get(f))
                .toList();
    }

    /** The scalar result of a name: {@code values}, {@code gradient} for its length, or a field's own name.
     *
     * @throws InputException if there is none
     */
    ScalarResult scalar(String name, Field solution) {
        List<String> fields = model.problem.fields();
        boolean slope = name.equals("gradient") && fields.size() == 1;
        int field = slope || (name.equals("values") && fields.size() == 1) ? 0 : fields.indexOf(name);
        if (field < 0) {
            List<String> names = new ArrayList<>(fields);
            names.addAll(fields.size() == 1 ? List.of("values", "gradient") : List.of());
            throw new InputException("maximum.of", Spelling.unknown("result", name, names));
        }
        int parts = model.form.variables.parts();
        IntPredicate own = c -> c / parts == field;
        Function<List<Field>, Field> size =
                some -> slope ? gradients(some, List.of(own)) : new ErrorField(some, List.of(ErrorField.length(own)));
        return new ScalarResult(
                slope || parts == 2 ? size.apply(List.of(solution)) : solution.component(field),
                size,
                slope ? CellErrors.Kind.GRADIENT : CellErrors.Kind.VALUE,
                own);
    }
}

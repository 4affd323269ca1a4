package org.gridless.meshless.internal.pde;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Points;
import org.gridless.api.pde.Pde;
import org.gridless.numerics.engine.ResolutionWarning;
import org.gridless.numerics.form.Coefficients;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.PdeForms;
import org.gridless.numerics.form.Slopes;
import org.gridless.numerics.form.Variables;
import org.gridless.numerics.formula.Bands;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.region.CurvatureRefinement;
import org.gridless.numerics.region.MicrostructureCheck;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.PeakFinder;
import org.gridless.numerics.time.Pulses;

/** A problem with its form, and the formulas that the nodes and the time steps must resolve. Belongs to one solve. */
final class Model {
    final Pde problem;
    final Form form;
    final int dimension;

    /** The diffusions and the densities; the nodes follow their jumps. */
    final List<Expr> coefficients;

    /** The other formulas on the volume. */
    final List<Expr> data;

    /** The diffusions of each component along the axes, where they are real. */
    private final List<Expr> stiffnesses;

    /**
     * Parses a problem.
     *
     * @throws InputException if a formula is wrong
     */
    Model(Pde problem) {
        this.problem = problem;
        form = PdeForms.of(problem);
        dimension = form.dimension;
        Variables variables = form.variables;
        boolean withMass = problem.time().isPresent() || problem.eigenvalues().isPresent();
        coefficients = distinct(
                formulas(form.flux, Slopes.Entry::isDiffusion),
                IntStream.rangeClosed(1, withMass ? 2 : 0)
                        .boxed()
                        .flatMap(order -> formulas(form.mass(order), e -> true)));
        stiffnesses = distinct(formulas(form.flux, e -> e.isDiagonal() && e.test() == e.trial()), Stream.empty());
        data = distinct(
                Stream.concat(formulas(form.sink, e -> e.trial() > 0), form.fluxByValues().formulas().stream()),
                Stream.of(
                                Stream.concat(form.sourceTerms(), form.flux.formulas.stream())
                                        .map(term -> variables.zeroing(1, variables.slots(), term)),
                                problem.time().stream().flatMap(span -> form.start(0).stream()),
                                form.start(1).stream())
                        .flatMap(some -> some));
    }

    private static Stream<Expr> formulas(Form.Terms terms, Predicate<Slopes.Entry> wanted) {
        return terms.slopes.entries().stream()
                .filter(entry -> entry.formula() != Slopes.CONSTANT && wanted.test(entry))
                .map(entry -> terms.slopes.formulas().get(entry.formula()));
    }

    private static List<Expr> distinct(Stream<Expr> first, Stream<Expr> second) {
        return Stream.concat(first, second)
                .filter(formula -> !formula.isConstant())
                .distinct()
                .toList();
    }

    private List<Expr> all() {
        return Stream.of(coefficients, data, form.boundary.data())
                .flatMap(List::stream)
                .toList();
    }

    double startTime() {
        return problem.time().map(TimeSpan::from).orElse(0.0);
    }

    double endTime() {
        return problem.time().map(TimeSpan::to).orElse(0.0);
    }

    /** What warnings call the flows of a component: those of a vector are forces. */
    String flowsName(int component) {
        String field = problem.fields().get(component / form.variables.parts());
        return problem.form().stream()
                        .flatMap(given -> given.vectors().stream())
                        .anyMatch(vector -> vector.contains(field))
                ? "reactions"
                : "flows";
    }

    /** The first component of each field. */
    IntStream fields() {
        return IntStream.range(0, problem.fields().size()).map(f -> f * form.variables.parts());
    }

    /** The peaks of its formulas that a layout would miss. */
    PeakFinder peaks(NodeLayout layout) {
        Points watched = problem.watched()
                .filter(points -> problem.eigenvalues().isEmpty())
                .orElse(new Points(dimension));
        return new PeakFinder(
                layout,
                Stream.concat(coefficients.stream(), data.stream()).toList(),
                stiffnesses,
                problem,
                new CurvatureRefinement(layout, Optional.of(watched)));
    }

    /** For each real field, the ranges of its values in which a formula has a peak. */
    List<Bands> bands(NodeLayout layout) {
        double[] place = layout.userNodes().points().point(layout.cloud().count() / 2);
        return IntStream.range(0, form.variables.parts() == 1 ? form.components : 0)
                .mapToObj(c -> new Bands(all(), form.variables.state(c, 0), place))
                .toList();
    }

    /** Whether a diffusion varies over distances that are too short for a layout. */
    Optional<ResolutionWarning> microstructure(NodeLayout layout) {
        return MicrostructureCheck.of(stiffnesses, layout, endTime(), problem.tolerance());
    }

    /** The times at which its formulas switch or peak. */
    List<Double> pulses(NodeLayout layout, TimeSpan span, Consumer<String> warn) {
        return Pulses.of(all(), form.variables.time(), layout.userNodes().points(), span, warn);
    }

    /** Whether a solution that has died away may grow again by itself: the reaction's gain changes, and nothing else drives it. */
    boolean regrows() {
        Predicate<Expr> varies = formula -> formula.dependsOn(form.variables.time());
        return form.reacts()
                && form.jacobianVaries
                && form.boundary.data().stream().noneMatch(varies)
                && form.sourceTerms().noneMatch(varies.and(term -> !form.variables.usesState(term)));
    }

    /** Whether a reaction may amplify a disturbance, in equations simple enough for a Rayleigh quotient to show that. */
    boolean mayBeUnstable() {
        return !form.hasNonlinearDiffusion()
                && !form.mass(1).slopes.any(entry -> !entry.isDiagonal())
                && IntStream.range(0, form.components)
                        .filter(form::reactsTo)
                        .mapToObj(c -> Coefficients.gain(form, c))
                        .anyMatch(gain -> !(gain.isConstant() && gain.value().re() <= 0));
    }
}

package org.gridless.meshless.internal.pde;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.Pde;
import org.gridless.numerics.form.BoundaryEntries;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Variables;
import org.gridless.numerics.formula.Bands;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.region.CurvatureRefinement;
import org.gridless.numerics.region.MicrostructureCheck;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.PeakFinder;
import org.gridless.numerics.region.ResolutionWarning;
import org.gridless.numerics.time.Pulses;

/** The formulas of a problem, compiled, and what their structure says of it. Immutable. */
public final class Model {
    public final Pde problem;
    public final int dimension;

    /** The diffusion matrix by rows, its derivative by u likewise, and the velocity. */
    public final Sampler.Group operator;

    /** The source, the reaction, and the reaction's derivative by u. */
    public final Sampler.Group load;

    /** The velocity alone, for where the diffusion has no value. */
    final Sampler.Group flow;

    /** The initial state, or the guess. */
    public final Sampler.Group start;

    /** For each boundary entry, and last for the rest of the boundary: its value or flux, and that one's derivative by u. */
    public final List<Sampler.Group> conditions = new ArrayList<>();

    public final boolean isotropic;
    public final boolean advects;
    public final boolean reactsToUnknown;
    public final boolean diffusionUsesUnknown;

    /** Whether the equations are affine in u. */
    public final boolean linear;

    /** Whether the terms with u, and those without, depend on time. */
    public final boolean operatorVaries;

    public final boolean loadVaries;

    /** Whether the diffusion and the velocity depend on the place alone. */
    public final boolean fluxIsFixed;

    /** Whether a solution that has died away may grow again by itself: the reaction's gain changes, and nothing else drives it. */
    final boolean regrows;

    /** Whether the reaction may amplify a disturbance, under a diffusion that leaves the operator's growth plain to see. */
    final boolean mayIgnite;

    public final BoundaryEntries outline;

    private final Variables formulas;

    private final Graph graph;
    private final Expr u;
    final List<Expr> diffusion = new ArrayList<>();
    /** The other formulas on the volume. */
    final List<Expr> data = new ArrayList<>();

    private final List<Boolean> anchors = new ArrayList<>();
    private final Optional<Sampler.Group> divergence;

    /**
     * Parses a problem.
     *
     * @throws InputException if a formula is wrong
     */
    public Model(Pde problem) {
        this(problem, OptionalDouble.empty(), true);
    }

    private Model(Pde problem, OptionalDouble frozenAt, boolean reacts) {
        this.problem = problem;
        int d = problem.domain().dimension();
        dimension = d;
        formulas = Variables.of(d, problem.time().isPresent());
        problem.time()
                .filter(span -> span.from() >= 0)
                .ifPresent(span -> formulas.graph().nonNegative(d));
        graph = formulas.graph();
        u = formulas.unknown();
        isotropic = problem.diffusion().size() == 1;
        for (int k = 0; k < d * d; k++) {
            diffusion.add(
                    isotropic && k / d != k % d
                            ? graph.constant(0)
                            : formulas.parse(
                                    problem.diffusion()
                                            .get(isotropic ? 0 : k / d)
                                            .get(isotropic ? 0 : k % d),
                                    isotropic ? "diffusion" : "diffusion." + k / d + "." + k % d,
                                    true,
                                    false));
        }
        frozenAt.ifPresent(level -> diffusion.replaceAll(entry ->
                graph.substitute(entry, Map.of(u, graph.constant(level))).apply(Op.RE)));
        List<Expr> withUnknown = new ArrayList<>(diffusion);
        diffusion.forEach(entry -> withUnknown.add(byUnknown(entry)));
        for (int a = 0; a < d; a++) {
            withUnknown.add(
                    problem.velocity().isEmpty()
                            ? graph.constant(0)
                            : formulas.parse(problem.velocity().get(a), "velocity." + a, false, false));
        }
        List<Expr> velocity = List.copyOf(withUnknown.subList(2 * d * d, withUnknown.size()));
        flow = Sampler.Group.of(velocity, Collections.nCopies(d, "velocity"), u);
        advects = velocity.stream().anyMatch(component -> !component.is(0));
        diffusionUsesUnknown = diffusion.stream().anyMatch(entry -> entry.dependsOn(u));
        fluxIsFixed =
                !diffusionUsesUnknown && withUnknown.stream().noneMatch(formula -> formula.dependsOn(formulas.time()));
        operator = Sampler.Group.of(
                withUnknown,
                IntStream.range(0, withUnknown.size())
                        .mapToObj(k -> k < 2 * d * d ? "diffusion" : "velocity")
                        .toList(),
                u);
        Expr reaction = reacts ? formulas.parse(problem.reaction(), "reaction", true, false) : graph.constant(0);
        List<Expr> terms = new ArrayList<>(List.of(formulas.parse(problem.source(), "source", false, false), reaction));
        load = Sampler.Group.of(
                List.of(terms.get(0), reaction, byUnknown(reaction)), List.of("source", "reaction", "reaction"), u);

        reactsToUnknown = reaction.dependsOn(u);
        String startKey = problem.time().isPresent() ? "initial" : "guess";
        start = Sampler.Group.of(
                List.of(formulas.parse(problem.start(), startKey, false, false)), List.of(startKey), u);
        data.addAll(velocity);
        data.addAll(terms);
        problem.time().ifPresent(span -> data.add(formulas.parse(problem.start(), startKey, false, false)));
        outline = parseBoundary();
        terms.addAll(outline.data());
        linear = !diffusionUsesUnknown && terms.stream().allMatch(this::isAffine);
        terms.forEach(term -> withUnknown.add(byUnknown(term)));
        operatorVaries = withUnknown.stream().anyMatch(formula -> formula.dependsOn(graph.variable(d)));
        loadVaries = operatorVaries || terms.stream().anyMatch(formula -> formula.dependsOn(graph.variable(d)));
        regrows = reactsToUnknown
                && operatorVaries
                && terms.stream().noneMatch(term -> !term.equals(reaction) && term.dependsOn(formulas.time()));
        Expr gain = byUnknown(reaction);
        mayIgnite = !diffusionUsesUnknown && !(gain.isConstant() && gain.value().re() <= 0);
        divergence = divergence();
    }

    /** The same problem with a constant in place of u in the diffusion. */
    Model frozenAt(double level) {
        return new Model(problem, OptionalDouble.of(level), true);
    }

    /** The spikes of its formulas that a layout would miss. */
    PeakFinder spots(NodeLayout layout) {
        return new PeakFinder(
                layout,
                Stream.concat(diffusion.stream(), data.stream()).toList(),
                diagonal(),
                problem,
                new CurvatureRefinement(layout, problem.watched().or(() -> Optional.of(new Points(dimension)))));
    }

    /** The ranges of u in which its formulas have a spike. */
    Bands bands(NodeLayout layout) {
        return new Bands(
                Stream.of(diffusion, data, outline.data()).flatMap(List::stream).toList(),
                u,
                layout.userNodes().points().point(layout.cloud().count() / 2));
    }

    /** Whether the diffusion varies too quickly for a layout. */
    Optional<ResolutionWarning> grain(NodeLayout layout) {
        return MicrostructureCheck.of(
                diagonal(), layout, problem.time().map(TimeSpan::to).orElse(0.0), problem.tolerance());
    }

    private List<Expr> diagonal() {
        return IntStream.range(0, isotropic ? 1 : dimension)
                .mapToObj(a -> diffusion.get(a * (dimension + 1)))
                .toList();
    }

    /** The times at which its formulas switch or peak. */
    List<Double> pulses(NodeLayout layout, TimeSpan span, Consumer<String> warn) {
        return Pulses.of(
                Stream.of(diffusion, data, outline.data()).flatMap(List::stream).toList(),
                formulas.time(),
                layout.userNodes().points(),
                span,
                warn);
    }

    /** The same problem with no reaction. */
    Model withoutReaction() {
        return new Model(problem, OptionalDouble.empty(), false);
    }

    /** Whether Newton's start is left at zero. */
    boolean startsFromZero() {
        return formulas.parse(problem.start(), "guess", false, false).is(0);
    }

    /** Whether the entry with this label prescribes u. */
    public boolean isValue(int label) {
        return label < problem.boundary().size()
                && problem.boundary().get(label).isValue();
    }

    /** Whether the entry with this label ties down the constant in u. */
    public boolean anchors(int label) {
        return anchors.get(label);
    }

    /** Whether the Galerkin equations are symmetric. */
    public boolean isSymmetric() {
        return !advects && !diffusionUsesUnknown;
    }

    /** The divergence of each column of the diffusion at a fixed u, for a method that needs the strong form. */
    public Sampler.Group diffusionSlopes() {
        return divergence.orElseThrow(() -> new InputException(
                "diffusion",
                "this method needs its derivative, which a lambda lacks; give a formula, or use direct-galerkin"));
    }

    /** Whether a fixed diffusion and the value conditions are all that acts on u. */
    public boolean isPlainDiffusion() {
        return isSymmetric()
                && !reactsToUnknown
                && !operatorVaries
                && IntStream.range(0, anchors.size()).allMatch(k -> isValue(k) || !anchors(k));
    }

    public boolean hasConstantDiffusion() {
        return diffusion.stream().allMatch(Expr::isConstant);
    }

    /** Whether the diffusion has a branch, and so may jump. */
    public boolean diffusionMayJump() {
        return formulas.mayJump(diffusion);
    }

    private BoundaryEntries parseBoundary() {
        List<Expr> given = new ArrayList<>();
        List<BoundaryEntries.Place> places = new ArrayList<>();
        List<BoundaryCondition> entries = new ArrayList<>(problem.boundary());
        entries.forEach(entry -> places.add(BoundaryEntries.Place.of(
                formulas, places.size(), entry.sides(), entry.condition(), entry.isValue() ? 1 : 0)));
        entries.add(BoundaryCondition.flux(Formula.of(0)));
        for (BoundaryCondition entry : entries) {
            String key = "boundary." + given.size() + (entry.isValue() ? ".value" : ".flux");
            Expr formula = formulas.parse(entry.formula(), key, !entry.isValue(), true);
            given.add(formula);
            conditions.add(Sampler.Group.of(List.of(formula, byUnknown(formula)), List.of(key, key), u));
            anchors.add(entry.isValue() || formula.dependsOn(u));
        }
        return new BoundaryEntries(problem.domain(), formulas, places, given);
    }

    private Optional<Sampler.Group> divergence() {
        List<Expr> columns = new ArrayList<>(Collections.nCopies(dimension, graph.constant(0)));
        for (int k = 0; k < diffusion.size(); k++) {
            Optional<Expr> slope = diffusion.get(k).derivative(graph.variable(k / dimension));
            if (slope.isEmpty()) {
                return Optional.empty();
            }
            columns.set(k % dimension, columns.get(k % dimension).plus(slope.get()));
        }
        return Optional.of(Sampler.Group.of(columns, Collections.nCopies(dimension, "diffusion"), u));
    }

    /** A field that is taken at u offers no derivative, so it is differenced. */
    private Expr byUnknown(Expr formula) {
        return formula.derivative(u).orElseGet(() -> {
            Expr step = u.apply(Op.ABS).plus(1e-3).times(1e-6);
            return graph.substitute(formula, Map.of(u, u.plus(step)))
                    .minus(formula)
                    .over(step);
        });
    }

    private boolean isAffine(Expr formula) {
        return !byUnknown(formula).dependsOn(u)
                && Landmarks.switchesOf(List.of(formula)).stream().noneMatch(sign -> sign.dependsOn(u));
    }
}

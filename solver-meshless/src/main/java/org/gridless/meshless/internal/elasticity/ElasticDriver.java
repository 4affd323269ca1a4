package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.engine.AdaptiveLoop;
import org.gridless.numerics.engine.Eigenpairs;
import org.gridless.numerics.engine.ResolutionWarning;
import org.gridless.numerics.engine.StepHalving;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.method.NodalMethod;
import org.gridless.numerics.region.Comparison;
import org.gridless.numerics.region.CurvatureRefinement;
import org.gridless.numerics.region.MicrostructureCheck;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.NodeRefinement;
import org.gridless.numerics.region.PeakFinder;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.report.PointHistory;

/** What all methods do alike: statics, motion or modes, on the given nodes or refined until the answer stops changing. Belongs to one solve. */
public final class ElasticDriver extends NodeRefinement<Deformed> {
    /** Where a wave's front passes a point, the history converges too slowly to refine for; it is only checked. */
    private static final int HISTORY_ROUNDS = 0;

    private static final double SMALL_STRAIN = 0.05;

    /** Static forces that miss their balance by this share are worth a warning: by rounding, and by a local method. */
    private static final double ROUNDED_BALANCE = 1e-3;

    private static final double LOCAL_BALANCE = 0.1;

    private final Body body;
    private final Elasticity problem;
    private final NodalMethod method;
    private final Function<NodeLayout, ElasticScheme> schemes;
    private final TimeStepper stepper;
    private final Optional<StepHalving> halving;

    public ElasticDriver(
            Body body, NodalMethod method, Function<NodeLayout, ElasticScheme> schemes, TimeStepper stepper, Run run) {
        super(body.outline, run);
        this.body = body;
        this.method = method;
        this.schemes = schemes;
        this.stepper = stepper;
        problem = body.problem;
        halving = problem.time().map(span -> new StepHalving(span, problem.tolerance(), run));
    }

    public ElasticSolution solve() {
        if (problem.time().isPresent() && stepper.isExplicit() && stepper.needsFixedStep()) {
            run.warn("this stepper, like newmark with 2*beta below gamma, is stable only for small steps");
        }
        if (problem.nodes().isEmpty()) {
            Change.warnOfFixedStep(problem.time(), run);
            AdaptiveLoop.Refined<Round<Deformed>> refined =
                    new AdaptiveLoop(problem.tolerance(), HISTORY_ROUNDS, run).refine(this);
            return checked(refined.fine(), OptionalDouble.of(refined.change().amount()));
        }
        if (body.outline.variables().mayJump(body.material.subList(0, 2))) {
            run.warn(
                    "where the material jumps between fixed nodes, the error can be of first order; leave out nodes to have the jump refined");
        }
        Round<Deformed> only = solveOn(problem.nodes().get());
        if (only.answer().unknowns()
                < 15 * body.dimension * body.dimension * only.answer().modes().size()) {
            run.warn(
                    "the nodes are few for this many modes, so the higher frequencies are rough; add nodes, or leave them out");
        }
        return checked(only, OptionalDouble.empty());
    }

    private ElasticSolution checked(Round<Deformed> last, OptionalDouble change) {
        if (problem.modes().isEmpty()) {
            warn(last.answer(), last.layout());
        }
        return last.answer().finished(change, run);
    }

    @Override
    public Optional<Solution> best(Round<Deformed> level, OptionalDouble estimate) {
        return Optional.of(level.answer().finished(estimate, run));
    }

    @Override
    protected Optional<PeakFinder> peaks(NodeLayout layout) {
        return Optional.of(body.peaks(layout));
    }

    @Override
    protected Optional<ResolutionWarning> suspect(Round<Deformed> coarse, Round<Deformed> fine) {
        double negligible = 3 * problem.tolerance() * fine.answer().peak();
        return problem.time()
                .flatMap(span -> Comparison.unsettled(
                        coarse.answer(), fine.answer(), c -> true, coarse.layout(), node -> true, negligible));
    }

    private void warn(Deformed answer, NodeLayout layout) {
        new SingularCorners(body, layout).warn(problem.watched().orElseGet(answer.nodes()::points), run);
        new CurvatureRefinement(layout, problem.watched()).warning("stress").ifPresent(run::warn);
        double strain = Arrays.stream(Stresses.strain(answer, answer.nodes().points()))
                .mapToDouble(Vectors::largest)
                .max()
                .orElseThrow();
        if (strain > SMALL_STRAIN) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the strain reaches %.2g; linear elasticity describes a real body only up to about 5 %%",
                    strain));
        }
        // In a body that its supports only move, all forces are rounding.
        boolean strained = strain * layout.boundary().bounds().size() > 1e-6 * answer.peak();
        if (strained && answer.imbalance() > (method.isGalerkin() ? ROUNDED_BALANCE : LOCAL_BALANCE)) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the reactions miss the loads by %.2g %% of their size, and the displacements may be as far off: %s",
                    100 * answer.imbalance(),
                    !method.isGalerkin()
                            ? "this method does not balance forces, as direct-galerkin does"
                            : "the body is too slender or too uneven for double precision"));
        }
    }

    @Override
    public Change change(Round<Deformed> before, Round<Deformed> after) {
        Deformed coarse = before.answer();
        Deformed fine = after.answer();
        if (fine.modes().isEmpty()) {
            Points watched = problem.watched().orElseGet(coarse.nodes()::points);
            BiFunction<Field, Field, Change> measure =
                    (old, now) -> Comparison.change(old, now, c -> true, watched, watched);
            return PointHistory.change(
                    new Change(measure.apply(coarse, fine).amount(), fine.peak()),
                    Comparison.watchedTimes(problem),
                    k -> coarse.history().get(k).displacement(),
                    k -> fine.history().get(k).displacement(),
                    c -> true,
                    measure);
        }
        double worst = 0;
        double highest = 0;
        for (int k = 0; k < fine.modes().size(); k++) {
            highest = fine.modes().get(k).frequency();
            worst = Math.max(worst, highest > 0 ? Math.abs(coarse.modes().get(k).frequency() / highest - 1) : 0);
        }
        return new Change(worst * highest, highest);
    }

    @Override
    protected Round<Deformed> solve(NodeLayout placed, NodeSet set) {
        ElasticScheme scheme =
                schemes.apply(method.arrange(placed, set, problem.nodes().isEmpty(), body.material, body.data, run));
        NodalEquations equations = scheme.equations();
        NodeLayout layout = equations.layout();
        Optional<ResolutionWarning> layers = equations.followsJumps()
                ? MicrostructureCheck.of(body.material.subList(0, 1), layout, 0, problem.tolerance())
                : Optional.of(MicrostructureCheck.unresolved(layout));
        if (halving.isPresent()) {
            StepHalving.Halved<Dynamics.Motion> halved = new Dynamics(scheme, body, stepper, run).solve(halving.get());
            return new Round<>(
                    answer(scheme, halved.result(), halved.change(), List.of()), layout, layers, Optional::empty);
        }
        if (problem.isStatic()) {
            ElasticScheme.State state = scheme.equilibrium();
            return new Round<>(
                    answer(scheme, Dynamics.Motion.still(state), 0, List.of()),
                    layout,
                    layers,
                    () -> equations.refinement(List.of(state.u())));
        }
        return modes(scheme, layers);
    }

    private Round<Deformed> modes(ElasticScheme scheme, Optional<ResolutionWarning> layers) {
        NodalEquations equations = scheme.equations();
        ElasticScheme.Shifted shifted = scheme.shifted();
        List<Eigenpairs.Pair> pairs = Eigenpairs.ofSymmetric(shifted.inverse(), scheme.mass(), shifted.shift(), run)
                .lowest(problem.modes().orElseThrow());
        int rigid = Supports.freeMotions(equations.cells()).size();
        List<ElasticSolution.Mode> modes = new ArrayList<>();
        List<double[]> strained = new ArrayList<>();
        for (Eigenpairs.Pair pair : pairs) {
            double square = modes.size() < rigid ? 0 : pair.value().re();
            if (modes.size() >= rigid && !(square > 0)) {
                throw new NotSolvedException(
                        "the body is too slender, or too weakly held, for its lowest frequency to rise above rounding",
                        "Check its supports.");
            }
            modes.add(new ElasticSolution.Mode(
                    Math.sqrt(square) / (2 * Math.PI), equations.layout().toUser(equations.field(shape(pair)))));
            if (square > 0) {
                // At equal strain energy, each mode's jumps stand for the relative error of its frequency.
                strained.add(Vectors.times(1 / Math.sqrt(square), pair.re()));
            }
        }
        Dynamics.Motion first = Dynamics.Motion.still(scheme.state(Double.NaN, shape(pairs.get(0))));
        return new Round<>(
                answer(scheme, first, 0, List.copyOf(modes)),
                equations.layout(),
                layers,
                () -> equations.refinement(strained));
    }

    private double[] shape(Eigenpairs.Pair pair) {
        return Vectors.times(1 / Math.sqrt(problem.thickness()), pair.re());
    }

    private Deformed answer(
            ElasticScheme scheme, Dynamics.Motion motion, double stepError, List<ElasticSolution.Mode> modes) {
        NodeLayout layout = scheme.equations().layout();
        double thickness = problem.thickness();
        Stresses stress = scheme.stress(motion.last());
        Optional<BoundaryFlows> reactions =
                modes.isEmpty() ? Optional.of(scheme.reactions(motion.last())) : Optional.empty();
        return new Deformed(
                layout.toUser(stress.displacement()),
                layout.toUser(stress),
                layout.toUser(stress.vonMises()),
                modes.isEmpty() ? thickness * scheme.compliance(motion.last()) : 0,
                reactions.stream()
                        .flatMap(sums -> IntStream.range(0, problem.boundary().size())
                                .mapToObj(label -> IntStream.range(0, body.dimension)
                                        .mapToObj(c -> thickness * sums.total(label, c))
                                        .toList()))
                        .toList(),
                modes,
                List.copyOf(motion.history()),
                layout.userNodes(),
                scheme.solver().iterations(),
                motion.steps(),
                motion.peak(),
                stepError,
                problem.isStatic() ? imbalance(reactions.orElseThrow(), scheme.bodyForces(0)) : 0,
                OptionalDouble.empty(),
                scheme.equations().warnings());
    }

    /** The length of the sum of all forces, over half the sum of their moduli. */
    private double imbalance(BoundaryFlows reactions, double[] bodyForces) {
        int d = body.dimension;
        double[] sum = new double[d];
        double size = Vectors.sumAbs(bodyForces, 0, bodyForces.length);
        IntStream.range(0, bodyForces.length).forEach(i -> sum[i % d] += bodyForces[i]);
        for (int k = 0; k < reactions.labels() * d; k++) {
            sum[k % d] += reactions.total(k / d, k % d);
            size += reactions.gross(k / d, k % d);
        }
        return size > 0 ? 2 * Vectors.norm(sum) / size : 0;
    }
}

package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.engine.Eigenpairs;
import org.gridless.numerics.engine.ResolutionWarning;
import org.gridless.numerics.engine.StepHalving;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.Comparison;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.NodeRefinement.Round;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.report.ErrorField;
import org.gridless.numerics.report.PointHistory;

/** Statics, motion or modes on one scheme after another, and what two of their answers say of the error. Belongs to one solve. */
final class ElasticSolver {
    /** Static forces that miss their balance by this share are worth a warning: by rounding, and by a local method. */
    private static final double ROUNDED_BALANCE = 1e-3;

    private static final double LOCAL_BALANCE = 0.1;

    /** Forces below this share of the thermal ones are rounding. */
    private static final double THERMAL_ROUNDING = 1e-6;

    private final Body body;
    private final Elasticity problem;
    private final TimeStepper stepper;
    private final Optional<StepHalving> halving;
    private final Run run;

    /** The {@linkplain Dynamics.Motion#drift drift} of the last motion, over its largest displacement. */
    private double relativeDrift;

    ElasticSolver(Body body, TimeStepper stepper, Run run) {
        this.body = body;
        this.stepper = stepper;
        this.run = run;
        problem = body.problem;
        halving = problem.time().map(span -> new StepHalving(span, problem.tolerance(), run));
    }

    /** Warns of large strains, and of forces that do not balance. */
    void warn(Deformed answer, NodeLayout layout, boolean galerkin) {
        Points points = answer.nodes().points();
        double[] strains = LargeStrain.at(answer, points);
        LargeStrain.warning(answer, problem.domain(), points, strains)
                .ifPresent(text -> run.warn(
                        body.name.map(name -> "in the case " + name + ", ").orElse("") + text));
        // In a body that its supports only move, all forces are rounding.
        boolean strained = Vectors.largest(strains) * layout.boundary().bounds().size() > 1e-6 * answer.peak();
        if (strained && answer.imbalance() > (galerkin ? ROUNDED_BALANCE : LOCAL_BALANCE)) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the reactions miss the loads by %.2g %% of their size, and the displacements may be as far off: %s",
                    100 * answer.imbalance(),
                    !galerkin
                            ? "this method does not balance forces, as direct-galerkin does"
                            : "the body is too slender or too uneven for double precision"));
        }
    }

    /**
     * The error of the last answer, over its largest displacement, from relative errors of the stiffness and of the
     * frequencies. That of the frequencies shifts the phase, and so grows with time.
     */
    double effectOf(double ofStiffness, double ofFrequencies) {
        return ofStiffness + Math.min(2, ofFrequencies * relativeDrift);
    }

    /** Some estimates, raised by a share of the largest displacement, and by that share of the stress. */
    static ElasticSolution.Errors raised(ElasticSolution.Errors errors, Deformed answer, double share) {
        ToDoubleFunction<double[]> length = ErrorField.length(c -> true);
        List<ToDoubleFunction<double[]>> scaled = List.of(values -> share * length.applyAsDouble(values));
        return new ElasticSolution.Errors(
                new ErrorField.Sum(errors.values(), Field.constant(share * answer.peak())),
                new ErrorField.Sum(errors.stress(), new ErrorField(List.of(answer.stress()), scaled)),
                new ErrorField.Sum(errors.vonMises(), new ErrorField(List.of(answer.vonMises()), scaled)),
                errors.compliance() + share * Math.abs(answer.compliance()),
                errors.frequencies());
    }

    /** The change in what the tolerance covers. */
    Change change(Deformed coarse, Deformed fine) {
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

    /** The estimates from the change since a coarser answer. */
    ElasticSolution.Errors errors(Deformed coarse, Deformed fine) {
        return fine.modes().isEmpty()
                ? since(coarse, fine)
                : errors(IntStream.range(0, fine.modes().size())
                        .mapToObj(k -> Math.abs(fine.modes().get(k).frequency()
                                - coarse.modes().get(k).frequency()))
                        .toList());
    }

    private static ElasticSolution.Errors since(Deformed coarse, Deformed fine) {
        List<ToDoubleFunction<double[]>> length = List.of(ErrorField.length(c -> true));
        List<Field> stress = List.of(new ErrorField.Difference(fine.stress(), coarse.stress()));
        return new ElasticSolution.Errors(
                new ErrorField.Sum(
                        new ErrorField(List.of(new ErrorField.Difference(fine.field(), coarse.field())), length),
                        Field.constant(fine.stepError())),
                new ErrorField(stress, length),
                Stresses.vonMisesError(stress),
                Math.abs(fine.compliance() - coarse.compliance()),
                List.of());
    }

    /** Beside modes, only the frequencies have an estimate. */
    static ElasticSolution.Errors errors(List<Double> frequencies) {
        Field unknown = Field.constant(Double.NaN);
        return new ElasticSolution.Errors(unknown, unknown, unknown, Double.NaN, frequencies);
    }

    /** @param layers what the scheme is known to miss */
    Round<Deformed> solve(ElasticScheme scheme, Optional<ResolutionWarning> layers) {
        NodalEquations equations = scheme.equations();
        NodeLayout layout = equations.layout();
        if (halving.isPresent()) {
            StepHalving.Halved<Dynamics.Motion> halved = new Dynamics(scheme, body, stepper, run).solve(halving.get());
            relativeDrift = halved.result().peak() > 0
                    ? halved.result().drift() / halved.result().peak()
                    : 0;
            return new Round<>(
                    answer(scheme, halved.result(), halved.change(), List.of()),
                    layout,
                    List.of(halved.result().last().u()),
                    layers,
                    Optional::empty);
        }
        if (problem.isStatic()) {
            ElasticScheme.State state = scheme.equilibrium();
            return new Round<>(
                    answer(scheme, Dynamics.Motion.still(state), 0, List.of()),
                    layout,
                    List.of(state.u()),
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
                pairs.stream().map(Eigenpairs.Pair::re).toList(),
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
                reactions.map(sums -> Reactions.of(body, sums, layout.origin())).orElse(Reactions.NONE),
                modes,
                List.copyOf(motion.history()),
                layout.userNodes(),
                motion.last().u().length,
                scheme.solver().iterations(),
                motion.steps(),
                motion.peak(),
                stepError,
                problem.isStatic() ? imbalance(reactions.orElseThrow(), scheme.bodyForces(0), layout) : 0,
                OptionalDouble.empty(),
                Optional.empty(),
                Optional.empty(),
                List.of(),
                scheme.equations().warnings());
    }

    /** The length of the sum of all forces, over half the sum of their moduli. */
    private double imbalance(BoundaryFlows reactions, double[] bodyForces, NodeLayout layout) {
        int d = body.dimension;
        double[] sum = new double[d];
        double size = Vectors.sumAbs(bodyForces, 0, bodyForces.length);
        IntStream.range(0, bodyForces.length).forEach(i -> sum[i % d] += bodyForces[i]);
        for (int k = 0; k < reactions.labels() * d; k++) {
            sum[k % d] += reactions.total(k / d, k % d);
            size += reactions.gross(k / d, k % d);
        }
        // Radial forces are borne by the hoop stress.
        sum[0] *= problem.isAxisymmetric() ? 0 : 1;
        size += body.isHeated() ? THERMAL_ROUNDING * thermalForce(layout) : 0;
        return size > 0 ? 2 * Vectors.norm(sum) / size : 0;
    }

    /** About the force with which the body would press on supports that kept it from expanding. */
    private double thermalForce(NodeLayout layout) {
        Materials materials = new Materials(body, layout.origin());
        materials.run(layout.cloud().points);
        double size = layout.boundary().bounds().size();
        return body.thermalStrain(layout)
                * materials.mu[0]
                * Math.pow(size, problem.isAxisymmetric() ? 2 : body.dimension - 1);
    }
}

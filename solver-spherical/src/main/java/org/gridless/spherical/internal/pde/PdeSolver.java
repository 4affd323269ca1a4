package org.gridless.spherical.internal.pde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.internal.Summary;
import org.gridless.api.surface.SurfacePde;
import org.gridless.api.surface.SurfaceSolution;
import org.gridless.numerics.engine.StepTolerance;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.report.PointHistory;
import org.gridless.numerics.report.Replay;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFunction;
import org.gridless.numerics.surface.SurfaceNodes;
import org.gridless.numerics.surface.Triangulation;
import org.gridless.spherical.internal.space.ElementSpace;
import org.gridless.spherical.internal.space.Space;

/** Solves a {@link SurfacePde} in the spaces of one method, refining them unless their size is fixed. */
public final class PdeSolver {
    private static final int MAX_PULSES = 4;

    /** Below this, the error estimate of a step is rounding. */
    private static final double FINEST_STEPS = 1e-14;

    /** Of the tolerance, for the stages of a fixed step. */
    private static final double FIXED_SHARE = 0.05;

    /** A field that has died away is held to the tolerance of this share of its size at the start. */
    private static final double DECAYED = 1e-3;

    private final SurfacePde problem;
    private final Terms terms;
    private final Manifold surface;
    private final Optional<TimeStepper> stepper;
    private final Run run;
    private boolean stability;

    /** Reads a problem, and refuses what is wrong whatever the nodes. */
    public PdeSolver(SurfacePde problem, Optional<TimeStepper> stepper, Run run) {
        this(problem, new Terms(problem), Refinement.closed(problem, run), stepper, run);
    }

    private PdeSolver(SurfacePde problem, Terms terms, Manifold surface, Optional<TimeStepper> stepper, Run run) {
        this.problem = problem;
        this.stepper = stepper;
        this.run = run;
        this.terms = terms;
        this.surface = surface;
    }

    /** Solves by finite elements, on at most so many nodes. */
    public static SurfaceSolution byElements(
            SurfacePde problem, Optional<TimeStepper> stepper, Optional<LinearSolver> solver, int most, Run run) {
        Terms terms = new Terms(problem);
        ElementLevels levels = ElementLevels.of(problem, run);
        levels.warnOfPieces();
        PdeSolver pde = new PdeSolver(problem, terms, levels.surface(), stepper, run);
        BiFunction<Triangulation, Run, Space> spaces =
                (mesh, trial) -> new ElementSpace(problem, levels.surface(), mesh, solver, trial);
        Optional<Triangulation> fixed = levels.fixed();
        if (fixed.isEmpty()) {
            levels.warnOfJumps(Stream.of(terms.data(), terms.reaction, terms.boundary)
                    .flatMap(List::stream)
                    .toList());
            return pde.refined(
                    RimSampling.seeing(levels.refinement(most), levels, terms, run),
                    levels::points,
                    (size, trial) -> spaces.apply(levels.surface().sized(size, trial), trial));
        }
        levels.warnIfCoarse(Double.POSITIVE_INFINITY);
        Space space = spaces.apply(fixed.get(), run);
        pde.seeing(ElementLevels.only(space.samples()), size -> space.samples());
        if (!RimSampling.follows(space.rim().orElseThrow(), fixed.get().degree(), terms)) {
            RimSampling.warn(run);
        }
        if (problem.start().stream().anyMatch(SurfacePde.Start.Noise.class::isInstance)) {
            // Other nodes would have other random values.
            return pde.in(space);
        }
        Refinement.Refined<Level> once = levels.once(
                fixed.get(),
                (mesh, trial) -> pde.solve(
                        mesh.equals(fixed.get()) ? space : spaces.apply(mesh, trial), problem.tolerance(), trial),
                pde::change);
        return new Solved(once.result(), once.estimate(), run.warnings());
    }

    public Manifold surface() {
        return surface;
    }

    /** Whether every diffusion is one constant, and nothing flows. */
    public boolean isUniform() {
        return terms.diffusion.stream()
                        .allMatch(
                                entries -> entries.size() == 1 && entries.get(0).isConstant())
                && terms.velocity.stream().allMatch(v -> v.is(0));
    }

    /** Reports the stability constant of a steady problem on stencils. */
    public PdeSolver withStability() {
        stability = true;
        return this;
    }

    /** Refuses any other surface for a method. */
    public PdeSolver onSphere(String method) {
        if (!surface.isSphere()) {
            throw new InputException("method", method + " is for the domain sphere only; use rbf-fd");
        }
        return this;
    }

    /** Solves on the problem's nodes, or else on more and more. */
    public SurfaceSolution onNodes(Refinement refinement, BiFunction<SurfaceNodes, Run, Space> spaces) {
        return Refinement.fixed(problem, surface, run)
                .map(nodes -> in(spaces.apply(nodes, run)))
                .orElseGet(() -> refined(
                        refinement,
                        size -> surface.generate(size, run),
                        (size, trial) -> spaces.apply(surface.nodes(NodeSet.count(size), trial), trial)));
    }

    /** Solves in one space. */
    public SurfaceSolution in(Space space) {
        return new Solved(solve(space, problem.tolerance(), run), OptionalDouble.empty(), run.warnings());
    }

    /** Solves in growing spaces, given with the points that each samples. */
    public SurfaceSolution refined(
            Refinement refinement, IntFunction<Oriented> points, BiFunction<Integer, Run, Space> spaces) {
        if (problem.time().isEmpty()) {
            Steady.freeFields(terms);
        }
        boolean free =
                !Change.warnOfFixedStep(problem.time(), run) && problem.time().isPresent();
        StepTolerance<Level> steps = new StepTolerance<>(problem.tolerance(), this::changes, run);
        Refinement.Refined<Level> refined = seeing(refinement, points)
                .<Level>refine(
                        (size, coarser, trial) -> {
                            Space space = spaces.apply(size, trial);
                            DoubleFunction<Level> integration =
                                    local -> solve(space, Math.max(FINEST_STEPS, local), trial);
                            return free
                                    ? steps.solve(integration)
                                    : integration.apply(FIXED_SHARE * problem.tolerance());
                        },
                        this::change,
                        best -> Optional.of(new Solved(best.result(), best.estimate(), run.warnings())),
                        problem.tolerance(),
                        run);
        return new Solved(
                refined.result(),
                OptionalDouble.of(Math.max(refined.estimate().orElseThrow(), steps.error())),
                run.warnings());
    }

    private Change change(Level coarse, Level fine) {
        return Change.worst(changes(coarse, fine));
    }

    /** Of each field: at the end, and at each kept time after the start. */
    private List<Change> changes(Level coarse, Level fine) {
        // The vertices of a mesh are nodes at every level, and may all lie on the rim.
        Points nodes = (problem.domain() instanceof ClosedSurface.Mesh ? fine : coarse)
                .function()
                .nodes();
        IdentityHashMap<Field, List<Change>> measured = new IdentityHashMap<>();
        return IntStream.range(0, terms.fields)
                .mapToObj(f -> {
                    if (fine.scales().isZero(f, fine.peaks()[f])) {
                        return new Change(0, fine.peaks()[f]);
                    }
                    BiFunction<Field, Field, Change> measure = (before, after) -> {
                        Change own = measured.computeIfAbsent(
                                        after,
                                        key -> Refinement.changes(
                                                (SurfaceFunction) before, (SurfaceFunction) after, nodes, run))
                                .get(f);
                        return new Change(
                                own.amount(),
                                Math.max(own.size(), DECAYED * fine.outcome().startSizes()[f]));
                    };
                    return PointHistory.change(
                            measure.apply(coarse.function(), fine.function()),
                            problem.time().stream().flatMapToInt(Change::laterTimes),
                            coarse::at,
                            fine::at,
                            c -> c == f,
                            measure);
                })
                .toList();
    }

    static double area(Space space, double[] weights) {
        return space.constants().stream()
                .mapToDouble(one -> Vectors.dot(weights, one))
                .sum();
    }

    private Level solve(Space space, double stepTolerance, Run trial) {
        if (terms.diffusionMayJump() && !space.isWeak()) {
            trial.warn(
                    "the diffusion has a branch; if it jumps there, this method's result is wrong, however many the nodes: smooth it over a few spacings, as with tanh");
        }
        Discrete discrete = new Discrete(terms, space, surface.roughArea(), trial);
        Outcome outcome = problem.time().isPresent()
                ? Unsteady.solve(discrete, surface, stepper, stepTolerance)
                : new Steady(discrete).solve(stability);
        discrete.visit(outcome.state());
        discrete.checkBands();
        double[][] parts = discrete.split(outcome.state());
        Map<String, Double> diagnostics = new TreeMap<>(outcome.diagnostics());
        diagnostics.putAll(space.diagnostics());
        double[] weights = space.weights(Refinement.residual(problem));
        return new Level(
                space.function(parts),
                outcome,
                discrete.scales,
                surface.isSphere() ? 4 * Math.PI : area(space, weights),
                Stream.of(parts).mapToDouble(part -> Vectors.dot(weights, part)).toArray(),
                Collections.unmodifiableMap(diagnostics));
    }

    private record Level(
            SurfaceFunction function,
            Outcome outcome,
            FieldScales scales,
            double area,
            double[] integrals,
            Map<String, Double> diagnostics)
            implements StepTolerance.Integrated {
        @Override
        public int steps() {
            return outcome.steps();
        }

        @Override
        public double[] peaks() {
            double[] sizes = scales.sizes(outcome.state());
            Arrays.setAll(sizes, f -> Math.max(sizes[f], outcome.startSizes()[f]));
            return sizes;
        }

        Field at(int kept) {
            return outcome.history().get(kept).field();
        }
    }

    private static final class Solved extends SurfaceFunction implements SurfaceSolution, Replay.Subject {
        private final Level level;
        private final Optional<Replay.Final> ending;

        Solved(Level level, OptionalDouble estimate, List<String> warnings) {
            super(level.function(), estimate, warnings);
            this.level = level;
            ending = Optional.empty();
        }

        private Solved(Solved other, Replay replay) {
            super(other, other.errorEstimate(), other.warnings());
            level = other.level;
            ending = Optional.of(replay.ending(
                    other,
                    whole -> ((SurfaceSolution) whole)
                            .history().stream().map(Snapshot::field).toList()));
        }

        @Override
        public Solution replayable(Problem<?> problem, Replay.Solver solver) {
            return problem instanceof SurfacePde pde && pde.time().isPresent()
                    ? new Solved(
                            this,
                            new Replay(
                                    pde.time().get(),
                                    errorEstimate().isPresent(),
                                    span -> pde.toBuilder().time(span).build(),
                                    whole -> ((SurfaceSolution) whole)
                                            .history().stream()
                                                    .map(Snapshot::time)
                                                    .toList(),
                                    solver))
                    : this;
        }

        @Override
        public Optional<Replay> replay() {
            return ending.map(Replay.Final::replay);
        }

        @Override
        public Optional<Field> overTime() {
            return ending.flatMap(Field::overTime);
        }

        @Override
        public List<String> warnings() {
            return replay().map(replay -> replay.warnings(super.warnings())).orElse(super.warnings());
        }

        @Override
        public int unknowns() {
            return level.outcome().state().length;
        }

        @Override
        public double area() {
            return level.area();
        }

        @Override
        public double integral(int field) {
            return level.integrals()[field];
        }

        @Override
        public int iterations() {
            return level.outcome().iterations();
        }

        @Override
        public int linearIterations() {
            return level.outcome().linearIterations();
        }

        @Override
        public int steps() {
            return level.outcome().steps();
        }

        @Override
        public double drift(int field) {
            return level.outcome().drift()[field];
        }

        @Override
        public List<Snapshot> history() {
            return List.copyOf(level.outcome().history());
        }

        @Override
        public Map<String, Double> diagnostics() {
            return level.diagnostics();
        }

        @Override
        public String toString() {
            return Summary.ofSolution(
                    SurfaceSolution.class, this, "unknowns", unknowns(), "area", area(), "steps", steps());
        }
    }

    /** Looks for narrow features in the middle of the time, and in its first pulses. */
    private Refinement seeing(Refinement refinement, IntFunction<Oriented> points) {
        List<Double> times = new ArrayList<>(List.of(
                problem.time().map(span -> 0.6 * span.from() + 0.4 * span.to()).orElse(0.0)));
        problem.time()
                .ifPresent(span -> terms.pulses(surface.probes(), run).stream()
                        .limit(MAX_PULSES)
                        .forEach(times::add));
        List<Expr> data =
                Stream.concat(terms.data().stream(), terms.reaction.stream()).toList();
        Refinement late = refinement;
        for (double time : times) {
            late = late.seeing(terms.formulas, data, time, surface, points, run);
        }
        return late;
    }
}

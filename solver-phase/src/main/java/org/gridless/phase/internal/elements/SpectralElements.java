package org.gridless.phase.internal.elements;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.internal.Summary;
import org.gridless.api.ode.Spectrum;
import org.gridless.api.ode.SturmLiouville;
import org.gridless.numerics.engine.AdaptiveLoop;
import org.gridless.numerics.parallel.PostSolveRun;
import org.gridless.phase.internal.panel.AccuracyCheck;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Refiner;
import org.gridless.spi.Part;

/** The method of {@code sturm-liouville} for coupled channels and periodic conditions. */
@Part(
        name = SpectralElements.NAME,
        doc =
                "Galerkin's method on adaptive elements of degree 14. Sylvester's law of inertia counts the eigenvalues, so none is missed and multiple ones are repeated. The cost grows with the index.")
public record SpectralElements() implements Method<SturmLiouville, Spectrum> {
    public static final String NAME = "spectral-elements";

    /** The tail of an eigenfunction on an element may hold this share of the tolerance in energy, so that it has ten digits. */
    private static final double TAIL_GOAL = 1e-8;

    /** The same at a singular end, where each digit costs many elements; and the share for the error of the Gauss rule. */
    private static final double VALUE_GOAL = 1e-3;

    /** At a singular end the series converges slowly, and the error is taken as this many times its tail. */
    private static final double SLOW_TAIL = 100;

    private static final int MAX_ROUNDS = 60;
    private static final int MAX_CEILINGS = 160;

    /** A mesh, and the value up to which it suits the eigenvalues. */
    private record Start(List<Element> mesh, double ceiling, double spacing) {}

    /**
     * One eigenvalue.
     *
     * @param scale the size against which its error counts
     */
    private record Level(
            BandedModes.Cluster cluster, int index, double value, double error, double scale, double modeError) {}

    private record Found(SturmLiouville problem, Assembly assembly, List<Level> levels, Run host, List<String> warnings)
            implements Spectrum {
        @Override
        public List<Double> eigenvalues() {
            return levels.stream().map(Level::value).toList();
        }

        @Override
        public OptionalDouble errorEstimate() {
            return levels.stream().mapToDouble(Level::error).max();
        }

        @Override
        public Eigenfunction eigenfunction(int position) {
            Level level = levels.get(position);
            BandedModes.Pair pair = BandedModes.of(assembly, level.cluster(), host)
                    .get(level.index() - level.cluster().first());
            return new ElementMode(assembly, problem.domain(), pair.function(), level.modeError());
        }

        @Override
        public String toString() {
            return Summary.ofSolution(Spectrum.class, this, "eigenvalues", eigenvalues());
        }
    }

    @Override
    public Spectrum solve(SturmLiouville problem, Run run) {
        double tolerance = Math.max(1e-14, problem.tolerance().orElse(SturmLiouville.DEFAULT_TOLERANCE));
        Mesher mesher = new Mesher(problem, run);
        mesher.requireBoundedBelow();
        Start start = start(mesher, Collections.max(problem.indices()) + 1L);
        List<Element> mesh = start.mesh();
        List<Level> before = List.of();
        for (int round = 0; ; round++) {
            Assembly assembly = new Assembly(mesher, mesh);
            BitSet marked = new BitSet();
            List<Level> levels = levels(mesher, assembly, start, tolerance, marked, run);
            AdaptiveLoop.log(
                    run,
                    mesh.size(),
                    "elements",
                    levels.stream()
                            .mapToDouble(level -> level.error() / level.scale())
                            .max()
                            .orElseThrow());
            List<Element> finer = new ArrayList<>();
            for (int e = 0; e < mesh.size(); e++) {
                boolean divided = marked.get(e) && mesher.canDivide(mesh.get(e));
                finer.addAll(divided ? mesher.divide(mesh.get(e), 2 << Math.min(round, 5)) : List.of(mesh.get(e)));
            }
            if (finer.size() == mesh.size() || finer.size() > mesher.limit() || round == MAX_ROUNDS) {
                List<Level> judged = marked.isEmpty() || before.isEmpty() ? levels : withChange(levels, before);
                double relative = judged.stream()
                        .mapToDouble(level -> level.error() / level.scale())
                        .max()
                        .orElseThrow();
                if (!marked.isEmpty()
                        && !(relative
                                <= Math.min(
                                        AccuracyCheck.USUAL_LIMIT,
                                        100 * problem.tolerance().orElse(1)))) {
                    throw new NotSolvedException(
                            "the eigenfunctions are not resolved near x = "
                                    + Refiner.brief(mesh.get(marked.nextSetBit(0)).from, 6)
                                    + ", where a coefficient may be too singular",
                            "For one channel, the method pruefer takes stronger singularities at the ends");
                }
                for (Level level : judged) {
                    if (mesher.isContinuous(level.value() + 4 * level.error())) {
                        throw BandedModes.lostToRounding(level.value());
                    }
                }
                new AccuracyCheck(problem.tolerance(), AccuracyCheck.USUAL_LIMIT)
                        .judge(relative)
                        .forEach(run::warn);
                return new Found(problem, assembly, judged, new PostSolveRun(run.executor()), run.warnings());
            }
            before = finer.size() > mesh.size() + 1 || before.isEmpty() ? levels : before;
            mesh = finer;
        }
    }

    /** Where refinement had to stop, the tails may say too little, and the last change counts too. */
    private static List<Level> withChange(List<Level> levels, List<Level> before) {
        return IntStream.range(0, levels.size())
                .mapToObj(k -> {
                    Level level = levels.get(k);
                    double change = Math.abs(level.value() - before.get(k).value());
                    return new Level(
                            level.cluster(),
                            level.index(),
                            level.value(),
                            level.error() + change,
                            level.scale(),
                            level.modeError());
                })
                .toList();
    }

    /** Finds a ceiling with enough eigenvalues below it, and not many more. */
    private static Start start(Mesher mesher, long needed) {
        int channels = mesher.problem.channels();
        double ceiling = mesher.guess(needed + channels + 0.5);
        double step =
                Math.max(mesher.guess(1.1 * needed + 2.0 * channels + 1) - ceiling, 1e-6 * Math.abs(ceiling) + 1e-40);
        double bottom = mesher.guess(0.25);
        double low = Double.NEGATIVE_INFINITY;
        double high = Double.POSITIVE_INFINITY;
        boolean tooLarge = false;
        Start found = null;
        for (int attempt = 0; attempt < MAX_CEILINGS && ceiling > low && ceiling < high; attempt++) {
            List<Element> mesh = mesher.upTo(ceiling).orElse(List.of());
            // The margin leaves room to show that the last eigenvalue stands apart, and leaves out what rounding alone
            // binds.
            int count = mesh.isEmpty()
                    ? Integer.MAX_VALUE
                    : new Assembly(mesher, mesh)
                            .count(ceiling - 1e-7 * Math.abs(ceiling) - 1e-11 * Math.max(0, ceiling - bottom));
            tooLarge = mesh.isEmpty() ? mesher.wasTooLarge() : tooLarge;
            if (!mesh.isEmpty() && count >= needed) {
                found = new Start(mesh, ceiling, Math.max(step, (ceiling - bottom) / count));
                if (count <= 2 * needed + 8L * channels || high - low < 1e-2 * step) {
                    break;
                }
            }
            low = count < needed ? ceiling : low;
            high = count < needed ? high : ceiling;
            if (tooLarge
                    && mesh.isEmpty()
                    && attempt == 0
                    && mesher.problem.domain().isFinite()) {
                break;
            }
            step *= Double.isFinite(high - low) ? 1 : 3;
            ceiling = Double.isFinite(high - low)
                    ? low + (high - low) / 2
                    : Double.isFinite(low) ? low + step : high - step;
        }
        if (found == null) {
            throw tooLarge
                    ? new NotSolvedException(
                            "the eigenvalue of index " + (needed - 1) + " needs more than the " + mesher.limit()
                                    + " elements allowed",
                            "Ask for lower indices; coefficients that oscillate toward infinity give a continuous spectrum")
                    : new NotSolvedException(
                            "there is no eigenvalue of index " + (needed - 1) + ": the continuous spectrum starts near "
                                    + Refiner.brief(Math.abs(ceiling) < 1e-20 ? 0 : ceiling, 4),
                            "Ask for lower indices, or make the interval finite");
        }
        return found;
    }

    /** The wanted eigenvalues on one mesh, in the order asked for. Marks the elements that are too coarse for them. */
    private static List<Level> levels(
            Mesher mesher, Assembly assembly, Start start, double tolerance, BitSet marked, Run run) {
        BandedModes search = new BandedModes(assembly, start.ceiling(), run);
        Map<Integer, Level> levels = new HashMap<>();
        for (int index : new TreeSet<>(mesher.problem.indices())) {
            if (!levels.containsKey(index)) {
                BandedModes.Cluster cluster = search.around(index, start.spacing());
                List<BandedModes.Pair> pairs = BandedModes.of(assembly, cluster, run);
                for (int k = 0; k < pairs.size(); k++) {
                    levels.put(
                            cluster.first() + k, assess(mesher, assembly, start, cluster, pairs, k, tolerance, marked));
                }
            }
        }
        return mesher.problem.indices().stream()
                .map(index -> Optional.ofNullable(levels.get(index))
                        .orElseThrow(() -> BandedModes.lostToRounding(start.ceiling())))
                .toList();
    }

    private static Level assess(
            Mesher mesher,
            Assembly assembly,
            Start start,
            BandedModes.Cluster cluster,
            List<BandedModes.Pair> pairs,
            int position,
            double tolerance,
            BitSet marked) {
        double value = pairs.get(position).value();
        int count = assembly.elements.size();
        double[] tails = new double[count];
        double[] quadrature = new double[count];
        double kinetic = 0;
        double potential = 0;
        double stiffness = 0;
        int n = assembly.channels;
        for (double[][] part : pairs.get(position).function()) {
            for (int e = 0; e < count; e++) {
                Element element = assembly.elements.get(e);
                double[][] samples = element.atPoints(part[e]);
                kinetic += element.kinetic(samples, samples);
                potential += element.potentialSize(samples) + element.nodeRounding(samples) / (16 * Grid.EPSILON);
                quadrature[e] += element.quadratureError(samples, value);
                for (int i = (LobattoShapes.BUBBLES - 2) * n; i < LobattoShapes.COUNT * n; i++) {
                    double energy = element.diagonal(i, value) * part[e][i] * part[e][i];
                    tails[e] += i < LobattoShapes.BUBBLES * n
                            ? energy * (mesher.isAtSingularEnd(element) ? SLOW_TAIL : 1)
                            : 0;
                    stiffness += energy;
                }
            }
        }
        double scale = Math.max(Math.max(Math.abs(value), kinetic), Math.min(start.spacing(), start.ceiling() - value));
        for (int e = 0; e < count; e++) {
            double goal = mesher.isAtSingularEnd(assembly.elements.get(e)) ? VALUE_GOAL : TAIL_GOAL;
            if (tails[e] > goal * tolerance * scale || quadrature[e] > VALUE_GOAL * tolerance * scale) {
                marked.set(e);
            }
        }
        // Rounding in the matrices moves the function in proportion, and its Rayleigh quotient by the square of that.
        double disturbance =
                Grid.EPSILON * stiffness + Arrays.stream(quadrature).sum();
        double truncation = Arrays.stream(tails).sum();
        double error = truncation
                + Arrays.stream(quadrature).sum()
                + Math.min(disturbance, disturbance * disturbance / cluster.gap())
                + 16 * Grid.EPSILON * (kinetic + potential + Math.abs(value));
        double modeError = Math.sqrt(truncation / scale) + disturbance / cluster.gap();
        for (BandedModes.Pair other : pairs) {
            double distance = Math.abs(other.value() - value);
            modeError += distance > 4 * error ? error / distance : 0;
        }
        return new Level(cluster, cluster.first() + position, value, error, scale, modeError);
    }
}

package org.gridless.integral.internal.line;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.engine.Discrete;
import org.gridless.integral.internal.engine.Operator;
import org.gridless.integral.internal.engine.ResidualSystem;
import org.gridless.integral.internal.engine.Sites;
import org.gridless.integral.internal.engine.Solver;
import org.gridless.integral.internal.engine.Weights;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.KernelIntegral;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.RealTerm;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * Finishes a long march whose kernels depend on x - xi alone, on equal panels and with {@link ConvolutionSums}. The start
 * that {@link Marching} has found, which may be singular, enters by its projection on such panels. The error estimate is
 * the difference of two marches with different widths. Belongs to one thread.
 */
final class ConvolutionMarch {
    private static final int N = Mesh.N;

    /** The most panels times real terms; the weights and their transforms take up to 8 kB for each. */
    private static final int MAX_PANELS = 60_000;

    /** With fewer panels left than this, the ordinary march is as quick. */
    private static final int FEWEST_PANELS = 100;

    /** The start must be this many panels long, so that the kernel is smooth at the lag of its singular end. */
    private static final int SHORTEST_START = 8;

    /** From one march to the next; it divides an error of order 16 by 35. */
    private static final double REFINEMENT = 1.25;

    private static final int MAX_MARCHES = 7;

    /** A march is abandoned at a panel whose Legendre tail is this many times the tolerance. */
    private static final double UNRESOLVED = 100;

    private final LineEquations equations;
    private final Model model;
    private final MeshSolution head;
    private final double tolerance;
    private final Run run;

    /** Prepares to continue the start of a solution. */
    ConvolutionMarch(LineEquations equations, MeshSolution head, double tolerance, Run run) {
        this.equations = equations;
        this.head = head;
        this.tolerance = tolerance;
        this.run = run;
        model = equations.model();
    }

    /** Whether every term runs from the left end to x, with a kernel of x - xi alone. */
    static boolean applies(LineEquations equations) {
        Model model = equations.model();
        Expr x = model.graph().variable(0);
        Expr xi = model.graph().variable(model.layout().xi(0));
        return !model.isFirstKind()
                && model.terms().stream()
                        .allMatch(term -> !term.urysohn()
                                && term.integral()
                                        .from()
                                        .get(0)
                                        .is(equations.interval().from())
                                && term.integral().to().get(0).equals(x)
                                && !term.integral().kernel().dependsOn(x)
                                && !term.integral().kernel().dependsOn(xi));
    }

    private double reached() {
        return head.solution().mesh().right(head.solution().mesh().panels() - 1);
    }

    /**
     * The whole solution; empty if equal panels of about this width do not pay, or do not resolve it.
     *
     * @param smoothFrom the last breakpoint
     */
    Optional<MeshSolution> solve(double width, double smoothFrom) {
        double count = equations.length() / width;
        if (equations.interval().to() - reached() < FEWEST_PANELS * width
                || reached() - smoothFrom < SHORTEST_START * width) {
            return Optional.empty();
        }
        MeshSolution coarse = null;
        double before = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MAX_MARCHES && count * model.terms().size() <= MAX_PANELS; round++) {
            // Every second march starts from a disturbed state, so that the difference shows how errors grow.
            MeshSolution fine = march((int) count, round % 2 == 0 ? head.error() / head.scale() : 0);
            count *= REFINEMENT;
            if (coarse != null && fine != null) {
                double change = distance(coarse.solution(), fine.solution());
                boolean stalled = change > before / 3;
                if (change + head.error() <= tolerance * fine.scale() || (stalled && isResolved(fine))) {
                    return Optional.of(withError(fine, (stalled ? Math.max(change, before) : change) + head.error()));
                }
                before = change;
            }
            coarse = fine;
        }
        return Optional.empty();
    }

    private boolean isResolved(MeshSolution solution) {
        return solution.panels().stream()
                .skip(head.panels().size())
                .allMatch(panel -> panel.tail <= Math.max(tolerance, 1e-13) * solution.scale());
    }

    private MeshSolution withError(MeshSolution solution, double error) {
        return new MeshSolution(
                solution.solution(),
                solution.panels(),
                solution.scale(),
                error,
                solution.cause(),
                solution.condition(),
                solution.steps());
    }

    private double distance(Piecewise coarse, Piecewise fine) {
        double largest = 0;
        for (int f = 0; f < model.layout().fields(); f++) {
            int state = model.layout().state(f, 0);
            for (int p = 0; p < coarse.mesh().panels(); p++) {
                for (int j = 0; j < N; j++) {
                    double x = coarse.mesh().left(p) + coarse.mesh().width(p) * j / N;
                    x = Math.max(x, Math.nextUp(coarse.mesh().left(p)));
                    largest = Math.max(largest, Math.abs(coarse.at(state, x) - fine.at(state, x)));
                }
            }
        }
        return largest;
    }

    /** One march on equal panels, from a start with a relative disturbance; null if they are too wide. */
    private @Nullable MeshSolution march(int count, double disturbance) {
        Layout layout = model.layout();
        double origin = equations.interval().from();
        double width = equations.length() / count;
        int earlier = (int) ((reached() - origin) / width - 0.01);
        double start = origin + earlier * width;
        Map<KernelIntegral, double[][][]> weights = new HashMap<>();
        List<ConvolutionSums> memories = new ArrayList<>();
        List<Weights[]> rows = new ArrayList<>();
        for (RealTerm term : model.terms()) {
            double[][][] byLag = weights.computeIfAbsent(term.integral(), kernel -> weights(kernel, width, count));
            ConvolutionSums memory = new ConvolutionSums(byLag);
            for (int p = 0; p < earlier; p++) {
                memory.append(Vectors.times(1 + disturbance, projection(term, origin + p * width, width)));
            }
            memories.add(memory);
            rows.add(Stream.of(byLag[0]).map(row -> Weights.of(row, 0)).toArray(Weights[]::new));
        }
        int first = head.solution().mesh().panelOf(start - 1e-6 * width) + 1;
        int end = first + count - earlier;
        double[] edges = Arrays.copyOf(head.solution().mesh().edges(), end + 1);
        edges[first] = start;
        Mesh shortened = new Mesh(new double[] {edges[first - 1], start});
        Piecewise previous = new Piecewise(shortened, headAt(shortened.nodes(0).axis(0)));
        double[][] states = new double[layout.states()][];
        double[] atLeft = new double[states.length];
        for (int s = 0; s < states.length; s++) {
            states[s] = Arrays.copyOf(head.solution().states()[s], N * end);
            System.arraycopy(previous.states()[s], 0, states[s], N * (first - 1), N);
            atLeft[s] = (1 + disturbance) * previous.at(s, start);
        }
        List<PanelErrors.Panel> panels = new ArrayList<>(head.panels().subList(0, first));
        double scale = head.scale();
        int steps = head.steps();
        // Each panel is solved as [0, width], since the rounding of its edges would change its width.
        Mesh unit = new Mesh(new double[] {0, width});
        for (int p = first; p < end; p++) {
            run.checkpoint("marching", (double) (p - first) / count);
            edges[p + 1] = p + 1 == end ? equations.interval().to() : origin + (earlier + p + 1 - first) * width;
            Points points = new Mesh(new double[] {edges[p], edges[p + 1]}).nodes(0);
            PanelSpace space = new PanelSpace(layout, unit, new double[layout.states()][0], atLeft);
            Solver.Solved solved =
                    solvePanel(space, points, rows, memories, previous).orElse(null);
            if (solved == null) {
                return null;
            }
            double[][] values = solved.coefficients();
            PanelErrors.Panel panel = new PanelErrors.Panel();
            for (int f = 0; f < layout.fields(); f++) {
                scale = Math.max(scale, Vectors.largest(values[layout.state(f, 0)]));
                panel.tail = Math.max(
                        panel.tail,
                        Mesh.GAUSS.tail(values[layout.state(f, 0)], 0, 1).size());
            }
            if (!(panel.tail <= UNRESOLVED * Math.max(tolerance, 1e-14) * scale)) {
                return null;
            }
            for (int t = 0; t < memories.size(); t++) {
                memories.get(t).append(integrand(model.terms().get(t), points.axis(0), values));
            }
            for (int s = 0; s < states.length; s++) {
                System.arraycopy(values[s], 0, states[s], N * p, N);
            }
            panels.add(panel);
            steps += solved.steps();
            atLeft = space.next(solved.unknowns(), 2 * width).start();
            previous = new Piecewise(unit, values);
        }
        return new MeshSolution(
                new Piecewise(new Mesh(edges), states),
                panels,
                scale,
                0,
                "errors of rounding grow along the interval",
                head.condition(),
                steps);
    }

    private Optional<Solver.Solved> solvePanel(
            PanelSpace space, Points points, List<Weights[]> rows, List<ConvolutionSums> memories, Piecewise previous) {
        Sites nodes = Sites.nodal(points, 0);
        List<Operator> operators = IntStream.range(0, rows.size())
                .mapToObj(t -> new Operator(
                        model.layout(),
                        model.terms().get(t),
                        points,
                        nodes,
                        rows.get(t),
                        space,
                        memories.get(t).next()))
                .toList();
        Discrete discrete = new Discrete(
                model, space, nodes, operators, equations.manufactured().at(points, run));
        double[][] constant = new double[model.layout().states()][N];
        for (int s = 0; s < constant.length; s++) {
            Arrays.fill(constant[s], previous.at(s, Double.POSITIVE_INFINITY));
        }
        try {
            return new Solver(ResidualSystem.of(discrete, null, List.of()), run).from(space.fit(constant));
        } catch (NotSolvedException singular) {
            // The ordinary march then finds a shorter panel, or the cause.
            return Optional.empty();
        }
    }

    private double[] integrand(RealTerm term, double[] xi, double[][] states) {
        double[][] inputs = Batch.inputs(model.layout());
        inputs[model.layout().xi(0)] = xi;
        System.arraycopy(states, 0, inputs, model.layout().unknown(0), states.length);
        return term.integrand().value().at(inputs, N)[0];
    }

    private double[][] headAt(double[] points) {
        return IntStream.range(0, model.layout().states())
                .mapToObj(s ->
                        Arrays.stream(points).map(x -> head.solution().at(s, x)).toArray())
                .toArray(double[][]::new);
    }

    /** The polynomial on a panel that has the same moments as the integrand of the start. */
    private double[] projection(RealTerm term, double left, double width) {
        Mesh mesh = head.solution().mesh();
        double[] nodal = new double[N];
        for (int p = mesh.panelOf(left); p < mesh.panels() && mesh.left(p) < left + width; p++) {
            double from = Math.max(left, mesh.left(p));
            double length = Math.min(left + width, mesh.right(p)) - from;
            double[] xi = new Mesh(new double[] {from, from + length}).nodes(0).axis(0);
            double[] values = integrand(term, xi, headAt(xi));
            for (int k = 0; k < N && length > 0; k++) {
                Vectors.add(
                        length * Mesh.GAUSS.weight(k) * values[k], Mesh.GAUSS.cardinal((xi[k] - left) / width), nodal);
            }
        }
        Arrays.setAll(nodal, j -> nodal[j] / (width * Mesh.GAUSS.weight(j)));
        return nodal;
    }

    /**
     * The weights for each lag in panels, from the rows of the ordinary rule. Each
     * range of lags comes from a row of about that length, so that a lag is rounded relative to its own size.
     */
    private double[][][] weights(KernelIntegral integral, double width, int lags) {
        RowPlan plan = new RowPlan(model, integral, integral.kernel());
        double[][][] weights = new double[lags][N][];
        for (int left = lags; left > 0; left /= 8) {
            int from = left / 8;
            int to = left;
            Mesh mesh = new Mesh(IntStream.rangeClosed(0, to)
                    .mapToDouble(p -> plan.from + p * width)
                    .toArray());
            Parallel.loop(run, "integrating", N, i -> {
                double[] row = new RowRule(plan, false)
                        .at(plan.from + (to - 1 + Mesh.GAUSS.node(i)) * width, mesh)
                        .shared();
                for (int lag = from; lag < to; lag++) {
                    weights[lag][i] = Arrays.copyOfRange(row, N * (to - 1 - lag), N * (to - lag));
                }
            });
        }
        return weights;
    }
}

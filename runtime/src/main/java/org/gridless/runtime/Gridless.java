package org.gridless.runtime;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.gridless.api.Choice;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Problem;
import org.gridless.api.Solution;
import org.gridless.runtime.internal.Differentiation;
import org.gridless.runtime.internal.Engine;
import org.gridless.runtime.internal.Host;
import org.gridless.runtime.internal.HostedRun;
import org.gridless.runtime.internal.Registry;
import org.gridless.runtime.internal.SavedFiles;
import org.gridless.runtime.internal.sweep.SweepTable;
import org.gridless.runtime.internal.sweep.Sweeper;
import org.gridless.spi.Plugin;

/**
 * Solves problems with the plugins on the class path. Immutable and safe to share between threads; make one and keep
 * it, since discovery takes a few tenths of a second.
 *
 * <pre>{@code
 * Gridless gridless = Gridless.discover();
 * Integral integral = gridless.solve(
 *         OscillatoryIntegral.over(Domain.interval(-1, 1)).amplitude("1/(2 + x)").phase("1e6*x^2").build());
 * }</pre>
 */
public final class Gridless {
    private final Engine engine;
    private final Host host;

    private Gridless(Engine engine, Host host) {
        this.engine = engine;
        this.host = host;
    }

    /**
     * Finds the plugins that this thread's class loader sees.
     *
     * @throws InputException if a plugin is broken, or two claim the same name
     */
    public static Gridless discover() {
        return discover(Thread.currentThread().getContextClassLoader());
    }

    /** Finds the plugins that a class loader sees; see {@link #discover()}. */
    public static Gridless discover(ClassLoader loader) {
        return of(Registry.plugins(loader));
    }

    /** Uses exactly these plugins. */
    public static Gridless of(List<? extends Plugin> plugins) {
        return of(new Registry(plugins));
    }

    static Gridless of(Registry registry) {
        return new Gridless(new Engine(registry), Host.DEFAULT);
    }

    /** A copy that reports progress to a listener, which may be called from any thread of the executor. */
    public Gridless withProgress(Progress progress) {
        return new Gridless(engine, host.with(progress, host.cancelled(), host.executor()));
    }

    /** A copy whose solves throw {@link CancellationException} soon after the test turns true, as on an interrupt. */
    public Gridless withCancellation(BooleanSupplier cancelled) {
        return new Gridless(engine, host.with(host.progress(), cancelled, host.executor()));
    }

    /** A copy that runs parallel work on an executor instead of the common pool; {@code Runnable::run} for none. */
    public Gridless withExecutor(Executor executor) {
        return new Gridless(engine, host.with(host.progress(), host.cancelled(), executor));
    }

    /**
     * A copy that gives each solve, and each run of a sweep, so much time by the clock. One that needs more ends with a {@link
     * NotSolvedException} whose shortage is {@code TIME}, and which holds the best answer so far if there is one.
     */
    public Gridless withTimeLimit(Duration limit) {
        return new Gridless(
                engine,
                new Host(host.progress(), host.cancelled(), host.executor(), host.logger(), Optional.of(limit)));
    }

    /** A copy that tells of each solve and each round of refinement, at the level DEBUG, to this logger in place of {@code org.gridless}. */
    public Gridless withLogger(System.Logger logger) {
        return new Gridless(
                engine,
                new Host(host.progress(), host.cancelled(), host.executor(), Optional.of(logger), host.timeLimit()));
    }

    /**
     * Solves a problem by its default method.
     *
     * @throws InputException if the problem is ill-stated
     * @throws NotSolvedException if the accuracy asked for was not reached
     * @throws PluginException if the code of a third party's plugin fails
     */
    public <S extends Solution> S solve(Problem<S> problem) {
        return solve(problem, Choice.defaults());
    }

    /** Solves a problem by the method of this name; see {@link #solve(Problem)}. */
    public <S extends Solution> S solve(Problem<S> problem, String method) {
        return solve(problem, Choice.of(method));
    }

    /** Solves a problem by a method with options; see {@link #solve(Problem)}. */
    public <S extends Solution> S solve(Problem<S> problem, Choice method) {
        HostedRun run = new HostedRun(engine, host);
        return run.timed(() -> engine.solve(problem, method, run));
    }

    /** Solves a problem by a method object, which no plugin needs to offer. */
    public <P extends Problem<S>, S extends Solution> S solve(P problem, Method<P, S> method) {
        HostedRun run = new HostedRun(engine, host);
        return run.timed(() -> Engine.invoke(method, problem, run));
    }

    /**
     * Solves a problem by its default method, and keeps what a problem with other loads would share with it. That is
     * worth while for a steady {@code Pde} or {@code Elasticity}; of any other problem nothing is kept.
     *
     * @throws InputException if the problem is ill-stated
     * @throws NotSolvedException if the accuracy asked for was not reached
     */
    public <S extends Solution> Prepared<S> prepare(Problem<S> problem) {
        return prepare(problem, Choice.defaults());
    }

    /** The same by a method with options; see {@link #prepare(Problem)}. */
    public <S extends Solution> Prepared<S> prepare(Problem<S> problem, Choice method) {
        return new Prepared<>(engine, host, problem, method);
    }

    /**
     * The derivative of an answer by a parameter, which may be one of the shape. The answer of a {@code Pde} or an {@code
     * Elasticity} is its solution at the points that it watches, and that of an integral is its value.
     *
     * @param problems the problem for any value of the parameter; it may throw {@link InputException} on one side
     * @param value at which to differentiate
     * @throws InputException for any other kind of problem, and if no points are watched
     * @throws NotSolvedException if the problem has no answer at the value, or on neither side of it
     */
    public Sensitivity sensitivity(DoubleFunction<? extends Problem<?>> problems, double value) {
        return sensitivity(problems, value, Choice.defaults());
    }

    /** The same by a method with options; see {@link #sensitivity(DoubleFunction, double)}. */
    public Sensitivity sensitivity(DoubleFunction<? extends Problem<?>> problems, double value, Choice method) {
        HostedRun run = new HostedRun(engine, host);
        Differentiation.Derivatives found = run.timed(() -> Differentiation.of(engine, problems, value, method, run));
        return new Sensitivity(found.values(), found.error(), run.warnings());
    }

    /** Solves a problem file. An {@link InputException} then names the file and the line. */
    public Report solve(ProblemFile file) {
        return engine.solve(file.document(), new HostedRun(engine, host));
    }

    /**
     * Solves a problem file, and says how its data files and parts were read.
     *
     * @param inputs gets a line for each: which column was taken as what, or what was mended
     */
    public Report solve(ProblemFile file, Consumer<String> inputs) {
        return engine.solve(file.document(), new HostedRun(engine, host), inputs);
    }

    /**
     * Solves the runs of a sweep side by side, and passes their rows on in order, one at a time, from any thread of
     * the executor. A run that fails is a row.
     *
     * @throws InputException if the file or a swept name is wrong whatever the values
     */
    public void sweep(Sweep sweep, Consumer<Sweep.Row> rows) {
        new Sweeper(engine, host, sweep.plan()).forEach(rows);
    }

    /**
     * Writes a sweep to a CSV file row by row, or goes on with one that was stopped.
     *
     * @throws InputException as {@link #sweep(Sweep, Consumer)} does, and if the file holds anything but this sweep
     */
    public Sweep.Summary sweep(Sweep sweep, Path table) {
        return sweep(sweep, table, warning -> {});
    }

    /**
     * The same as {@link #sweep(Sweep, Path)}.
     *
     * @param warnings told if the table has rows of another version of Gridless
     */
    public Sweep.Summary sweep(Sweep sweep, Path table, Consumer<String> warnings) {
        Sweeper sweeper = new Sweeper(engine, host, sweep.plan());
        return new SweepTable(sweeper, table, warnings).write(List.of(), sweeper::runHere);
    }

    /**
     * Saves the solution of a {@code Pde} or an {@code Elasticity}, or an interpolant. The file appears whole or not at
     * all, and opens in every later release.
     *
     * @throws InputException if the format cannot hold this solution, or the file cannot be written
     */
    public void save(Solution solution, Path file) {
        SavedFiles.save(solution, file);
    }

    /**
     * Reads a file from {@link #save}, or from {@code --out NAME.gridless}.
     *
     * @throws InputException if it is cut short, damaged or of another format
     */
    public SavedSolution load(Path file) {
        return new SavedFiles(engine).load(file);
    }

    /** Builds a part that a plugin offers, such as a quadrature. */
    public <T> T part(Class<T> type, Choice choice) {
        return engine.part(type, choice);
    }

    /** Everything that the plugins offer, kinds first. */
    public List<Description> catalog() {
        return engine.catalog();
    }
}

package org.gridless.runtime;

import org.gridless.api.Choice;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Problem;
import org.gridless.api.Solution;
import org.gridless.numerics.parallel.SolveCache;
import org.gridless.runtime.internal.Engine;
import org.gridless.runtime.internal.Host;
import org.gridless.runtime.internal.HostedRun;

/**
 * A solved problem that keeps its geometry, cells and factorization, so that one with other loads costs a small part
 * of that solve. Made by {@link Gridless#prepare(Problem)}. Safe to share between threads, which take turns.
 *
 * <pre>{@code
 * Prepared<PdeSolution> plate = gridless.prepare(problem);
 * PdeSolution hotter = plate.solve(problem.toBuilder().parameter("power", 20).build());
 * }</pre>
 *
 * @param <S> the type of the solutions
 */
public final class Prepared<S extends Solution> {
    private final Engine engine;
    private final Host host;
    private final Choice method;
    private final SolveCache cache = new SolveCache(true);
    private final S solution;

    Prepared(Engine engine, Host host, Problem<S> problem, Choice method) {
        this.engine = engine;
        this.host = host;
        this.method = method;
        solution = solve(problem);
    }

    /** The solution of the problem that was prepared. */
    public S solution() {
        return solution;
    }

    /**
     * Solves another problem to its own tolerance, by the same choice of method. It may differ in anything: what it has
     * in common with the last one is used again, and the rest is made anew and kept in its place.
     *
     * @throws InputException if the problem is ill-stated
     * @throws NotSolvedException if the accuracy asked for was not reached
     */
    public synchronized S solve(Problem<S> problem) {
        HostedRun run = new HostedRun(engine, host).keepingIn(cache);
        return run.timed(() -> engine.solve(problem, method, run));
    }

    @Override
    public String toString() {
        return "Prepared[" + solution + "]";
    }
}

package org.gridless.runtime.internal;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import org.gridless.api.Choice;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.numerics.parallel.OutOfTime;
import org.gridless.numerics.parallel.SolveCache;
import org.jspecify.annotations.Nullable;

/** One solve's link to its host. */
public final class HostedRun implements Run {
    private final Engine engine;
    private final Host host;
    private final Thread caller;
    private final long start;

    /** Shared with the runs of inner problems. Work that a solution does later, on request, has no time limit. */
    private final AtomicBoolean ended;

    private final Set<String> warnings = new LinkedHashSet<>();
    private @Nullable SolveCache cache;

    public HostedRun(Engine engine, Host host) {
        this(engine, host, Thread.currentThread(), System.nanoTime(), new AtomicBoolean());
    }

    private HostedRun(Engine engine, Host host, Thread caller, long start, AtomicBoolean ended) {
        this.start = start;
        this.ended = ended;
        this.engine = engine;
        this.host = host;
        this.caller = caller;
    }

    /** Lets the problem of this solve, though not its inner ones, use and fill a cache. */
    public HostedRun keepingIn(SolveCache kept) {
        cache = kept;
        return this;
    }

    /** The cache that the next problem will use; a new one, if it has none. */
    SolveCache keeping() {
        SolveCache kept = cache == null ? new SolveCache() : cache;
        cache = kept;
        return kept;
    }

    /** The run for the method of a problem: that of the cache, if there is one and the problem can use it. */
    <P> Run servedTo(SolveCache.User<P> kind, P problem) {
        SolveCache kept = cache;
        cache = null;
        return kept != null && kind.operatorOf(problem).isPresent() ? kept.serving(this) : this;
    }

    /** A run under the same host, with warnings of its own. */
    HostedRun apart() {
        return new HostedRun(engine, host, caller, start, ended);
    }

    /** Does the whole work of a solve, and then stops the clock. */
    public <T> T timed(Supplier<T> work) {
        try {
            return work.get();
        } catch (OutOfTime stop) {
            throw failure(stop);
        } finally {
            ended.set(true);
        }
    }

    /** Stops the clock, and gives the user's view of a solve whose time is up. */
    NotSolvedException failure(OutOfTime stop) {
        ended.set(true);
        Optional<Solution> best = stop.best();
        return new NotSolvedException(
                NotSolvedException.Shortage.TIME,
                "the time limit of " + host.timeLimit().orElseThrow().toMillis() / 1e3 + " s was reached"
                        + (best.isPresent() ? "" : " before there was an answer") + ", during: " + stop.getMessage(),
                "Allow more time, or loosen the tolerance.",
                best.orElse(null));
    }

    @Override
    public void log(Supplier<String> message) {
        host.log(message);
    }

    @Override
    public void checkpoint(String stage, double fraction) {
        if (caller.isInterrupted() || host.cancelled().getAsBoolean()) {
            throw new CancellationException("cancelled during: " + stage);
        }
        if (host.timeLimit().isPresent()
                && !ended.get()
                && Duration.ofNanos(System.nanoTime() - start)
                                .compareTo(host.timeLimit().get())
                        > 0) {
            throw new OutOfTime(stage);
        }
        host.progress().update(stage, fraction);
    }

    @Override
    public synchronized void warn(String message) {
        warnings.add(message);
    }

    @Override
    public synchronized List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public Executor executor() {
        return host.executor();
    }

    @Override
    public <S extends Solution> S solve(Problem<S> inner) {
        return solve(inner, Choice.defaults());
    }

    @Override
    public <S extends Solution> S solve(Problem<S> inner, Choice method) {
        try {
            return engine.solve(inner, method, this);
        } catch (OutOfTime stop) {
            throw stop.outward();
        }
    }

    @Override
    public <S extends Solution, T extends Solution> T solveAs(
            Problem<S> restated, Choice method, Class<S> type, Function<S, T> translation) {
        try {
            return Run.super.solveAs(restated, method, type, translation);
        } catch (OutOfTime stop) {
            throw stop.offering(() ->
                    stop.ofInner().filter(type::isInstance).map(type::cast).map(translation));
        }
    }
}

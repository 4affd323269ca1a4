package org.gridless.runtime.internal;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import org.gridless.api.Choice;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;

/** One solve's link to its host. */
public final class HostedRun implements Run {
    private final Engine engine;
    private final Host host;
    private final Thread caller;
    private final Set<String> warnings = new LinkedHashSet<>();

    public HostedRun(Engine engine, Host host) {
        this(engine, host, Thread.currentThread());
    }

    private HostedRun(Engine engine, Host host, Thread caller) {
        this.engine = engine;
        this.host = host;
        this.caller = caller;
    }

    /** A run under the same host, with warnings of its own. */
    HostedRun apart() {
        return new HostedRun(engine, host, caller);
    }

    @Override
    public void checkpoint(String stage, double fraction) {
        if (caller.isInterrupted() || host.cancelled().getAsBoolean()) {
            throw new CancellationException("cancelled during: " + stage);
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
        return engine.solve(inner, method, this);
    }
}

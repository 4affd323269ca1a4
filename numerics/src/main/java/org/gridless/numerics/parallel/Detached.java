package org.gridless.numerics.parallel;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.gridless.api.Choice;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.jspecify.annotations.Nullable;

/** A run that keeps its warnings to itself: for trial work, and for a solution that is evaluated after its solve. */
public final class Detached implements Run {
    private final @Nullable Run host;
    private final Executor executor;
    private final Set<String> warnings = Collections.synchronizedSet(new LinkedHashSet<>());

    /** Works on the calling thread, and is never cancelled. */
    public Detached() {
        this(Runnable::run);
    }

    /** Works on the threads of an executor too, and is never cancelled. */
    public Detached(Executor executor) {
        host = null;
        this.executor = executor;
    }

    /** Works on the threads of another run, and is cancelled with it. */
    public Detached(Run host) {
        this.host = host;
        executor = host.executor();
    }

    @Override
    public void checkpoint(String stage, double fraction) {
        if (host != null) {
            host.checkpoint(stage, fraction);
        }
    }

    @Override
    public void log(Supplier<String> message) {
        if (host != null) {
            host.log(message);
        }
    }

    @Override
    public void warn(String message) {
        warnings.add(message);
    }

    @Override
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public Executor executor() {
        return executor;
    }

    @Override
    public <S extends Solution> S solve(Problem<S> inner) {
        return Objects.requireNonNull(host, "the solve has ended").solve(inner);
    }

    @Override
    public <S extends Solution> S solve(Problem<S> inner, Choice method) {
        return Objects.requireNonNull(host, "the solve has ended").solve(inner, method);
    }
}

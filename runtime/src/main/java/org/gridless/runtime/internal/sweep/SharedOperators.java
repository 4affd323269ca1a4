package org.gridless.runtime.internal.sweep;

import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.numerics.parallel.SolveCache;
import org.gridless.runtime.Report;
import org.gridless.runtime.internal.Engine;
import org.gridless.runtime.internal.Host;
import org.gridless.runtime.internal.HostedRun;

/**
 * Lets runs that differ in their loads alone share cells and factors. They form a group, and each starts from what the
 * solve of the group's first run has left, whichever thread takes it and whenever: so a row depends on its values
 * alone. Each thread has a cache of its own, for which it solves that first run once.
 */
public final class SharedOperators {
    private final Engine engine;
    final Plan plan;
    private final Deque<Kept> idle = new ConcurrentLinkedDeque<>();
    private long group;

    private record Kept(long first, SolveCache cache) {}

    SharedOperators(Engine engine, Plan plan) {
        this.engine = engine;
        this.plan = plan;
    }

    Report solve(long index, Host host) {
        long size = group(host);
        if (size == 1) {
            return engine.solve(plan.document(plan.values(index)), new HostedRun(engine, host));
        }
        long first = index - index % size;
        Kept kept = idle.pollFirst();
        if (kept == null || kept.first != first || index == first) {
            kept = new Kept(first, new SolveCache());
            if (index != first) {
                prepare(kept, host);
            }
        }
        try {
            return solve(index, kept.cache, host);
        } finally {
            kept.cache.freeze();
            idle.addFirst(kept);
        }
    }

    private Report solve(long index, SolveCache cache, Host host) {
        return engine.solve(plan.document(plan.values(index)), new HostedRun(engine, host).keepingIn(cache));
    }

    private void prepare(Kept kept, Host host) {
        try {
            solve(kept.first, kept.cache, host);
        } catch (InputException | NotSolvedException inItsOwnRow) {
            host.log(() -> "the first of the runs that share a matrix failed, so each makes its own");
        }
        kept.cache.freeze();
    }

    /** The runs in a group: those of the last axes, as far as each leaves the operator as it is. */
    private synchronized long group(Host host) {
        if (group == 0) {
            Optional<Object> operator = plan.size() > 1 ? operator(0, host) : Optional.empty();
            long size = 1;
            for (int k = plan.axes().size() - 1; k >= 0 && operator.isPresent(); k--) {
                long count = plan.axes().get(k).count();
                if (!operator.equals(operator(size * (count - 1), host))) {
                    break;
                }
                size *= count;
            }
            group = size;
        }
        return group;
    }

    private Optional<Object> operator(long index, Host host) {
        try {
            return engine.operatorOf(plan.document(plan.values(index)), new HostedRun(engine, host));
        } catch (CancellationException e) {
            throw e;
        } catch (RuntimeException inItsOwnRow) {
            return Optional.empty();
        }
    }
}

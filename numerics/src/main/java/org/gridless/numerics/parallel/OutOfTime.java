package org.gridless.numerics.parallel;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Solution;

/**
 * Ends a solve whose time is up. It passes every handler of failed trials, as a cancellation does; on its way, each loop
 * that has an answer offers it. The runtime turns it into a {@link NotSolvedException}.
 */
public final class OutOfTime extends CancellationException {
    private static final long serialVersionUID = 1L;

    private final transient Deque<Supplier<Optional<Solution>>> offers = new ArrayDeque<>();

    /** For a solve that was in this stage. */
    public OutOfTime(String stage) {
        super(stage);
    }

    /** Adds an answer with its estimate, which is made only after the clock has stopped. Returns this, to be thrown on. */
    public synchronized OutOfTime offering(Supplier<Optional<Solution>> best) {
        offers.push(best);
        return this;
    }

    /** The same without any answer, for the solve whose inner problem this has ended. */
    public OutOfTime outward() {
        OutOfTime outer = new OutOfTime(Objects.requireNonNull(getMessage()));
        outer.initCause(this);
        return outer;
    }

    /** The best answer to the inner problem that this has ended. */
    public Optional<Solution> ofInner() {
        return getCause() instanceof OutOfTime inner ? inner.best() : Optional.empty();
    }

    /** The answer of the outermost loop that has one. */
    public synchronized Optional<Solution> best() {
        return offers.stream().map(Supplier::get).flatMap(Optional::stream).findFirst();
    }
}

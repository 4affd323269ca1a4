package org.gridless.api;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The input is sound, but the accuracy asked for was not reached or there is no unique solution. */
public final class NotSolvedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String reason;
    private final String advice;
    private final transient @Nullable Solution best;

    /** A failure with no result worth having. */
    public NotSolvedException(String reason, String advice) {
        this(reason, advice, null);
    }

    /** A failure, with the best result that was reached. */
    public NotSolvedException(String reason, String advice, @Nullable Solution best) {
        super(reason + ". " + advice);
        this.reason = reason;
        this.advice = advice;
        this.best = best;
    }

    /** Why the problem was not solved. */
    public String reason() {
        return reason;
    }

    /** What to try. */
    public String advice() {
        return advice;
    }

    /** The best result so far, which does not meet the tolerance. */
    public Optional<Solution> best() {
        return Optional.ofNullable(best);
    }
}

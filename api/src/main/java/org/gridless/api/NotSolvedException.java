package org.gridless.api;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The input is sound, but the accuracy asked for was not reached or there is no unique solution. */
public final class NotSolvedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String reason;
    private final String advice;
    private final transient @Nullable Solution best;
    private final Shortage shortage;

    /** What a solve had too little of, if that is why it failed. Refinement acts on this. */
    public enum Shortage {
        /** The failure has another cause. */
        NONE,
        /** More nodes may mend it. */
        NODES,
        /** The work would not fit in the JVM's memory. */
        MEMORY,
        /** The time limit was reached. */
        TIME
    }

    /** A failure with no result worth having. */
    public NotSolvedException(String reason, String advice) {
        this(reason, advice, null);
    }

    /** A failure, with the best result that was reached. */
    public NotSolvedException(String reason, String advice, @Nullable Solution best) {
        this(Shortage.NONE, reason, advice, best);
    }

    /** A failure for want of nodes or memory, with no result worth having. */
    public NotSolvedException(Shortage shortage, String reason, String advice) {
        this(shortage, reason, advice, null);
    }

    /** A failure for want of nodes or memory, with the best result that was reached. */
    public NotSolvedException(Shortage shortage, String reason, String advice, @Nullable Solution best) {
        super(reason + ". " + advice);
        this.reason = reason;
        this.advice = advice;
        this.best = best;
        this.shortage = shortage;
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

    /** What there was too little of. */
    public Shortage shortage() {
        return shortage;
    }
}

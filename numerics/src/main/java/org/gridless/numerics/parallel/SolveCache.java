package org.gridless.numerics.parallel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.gridless.api.Run;
import org.jspecify.annotations.Nullable;

/**
 * A run that keeps the costly stages of one solve for the next: nodes, cells, the matrix, its factors. A solve asks for
 * its stages in order, each under a key that holds all that it depends on beside the earlier stages. It gets the kept
 * ones up to the first key that differs, and makes the rest anew.
 *
 * <p>What is kept may hold on to this run, which passes everything on to the host of the present solve. It serves one
 * solve at a time.
 */
public final class SolveCache implements ForwardingRun {
    private static final SolveCache NONE = new SolveCache();

    private final boolean lasting;
    private final List<Stage> stages = new ArrayList<>();
    private volatile Run host = new Detached();

    /** The warnings of the stage that is being made. */
    private volatile @Nullable List<String> said;

    /** The place of the next stage; -1 while nothing is looked up or kept. */
    private int next = -1;

    private int solves;
    private boolean frozen;

    private record Stage(Object key, Object value, List<String> warnings) {}

    /** A kind whose methods use the cache. */
    public interface User<P> {
        /** A value that is equal for two problems that differ in their loads alone; empty if nothing would be kept. */
        Optional<Object> operatorOf(P problem);
    }

    /** For a few solves. */
    public SolveCache() {
        this(false);
    }

    /** For few solves, or for so many that a costly factorization pays. */
    public SolveCache(boolean lasting) {
        this.lasting = lasting;
    }

    /** Whether what this solve makes next will serve many more. */
    public boolean isLasting() {
        return lasting && next >= 0;
    }

    /** The cache behind a run. That of any other run keeps nothing. */
    public static SolveCache of(Run run) {
        return run instanceof SolveCache cache ? cache : NONE;
    }

    /** Begins a solve under a host, and returns the run for it. */
    public Run serving(Run run) {
        host = run;
        next = -1;
        solves++;
        return this;
    }

    /** From now on later solves change nothing, so that their results do not depend on their order. */
    public void freeze() {
        frozen = true;
    }

    public boolean isFrozen() {
        return frozen;
    }

    /** Whether it keeps anything. */
    public boolean isActive() {
        return !equals(NONE);
    }

    /** The number of solves that have begun. */
    public int solves() {
        return solves;
    }

    /** The first stage of a solve. */
    public <T> T first(Supplier<List<?>> key, Supplier<T> maker) {
        if (isActive()) {
            next = 0;
        }
        return next(key, maker);
    }

    /** A further stage. It is only made, and not kept, unless a first has gone before. */
    @SuppressWarnings("unchecked") // A key begins with the name of its stage, whose maker has one type.
    public <T> T next(Supplier<List<?>> key, Supplier<T> maker) {
        int place = next;
        if (place < 0) {
            return maker.get();
        }
        Object wanted = key.get();
        if (place < stages.size() && stages.get(place).key.equals(wanted)) {
            next++;
            stages.get(place).warnings.forEach(host::warn);
            return (T) stages.get(place).value;
        }
        end();
        if (frozen) {
            return maker.get();
        }
        List<String> warnings = Collections.synchronizedList(new ArrayList<>());
        said = warnings;
        try {
            T value = maker.get();
            stages.add(new Stage(wanted, value, warnings));
            next = place + 1;
            return value;
        } finally {
            said = null;
        }
    }

    /** Keeps no further stage of this solve. */
    public void end() {
        if (next >= 0) {
            stages.subList(frozen ? stages.size() : next, stages.size()).clear();
            next = -1;
        }
    }

    @Override
    public Run host() {
        return host;
    }

    @Override
    public void warn(String message) {
        Optional.ofNullable(said).ifPresent(warnings -> warnings.add(message));
        host.warn(message);
    }
}

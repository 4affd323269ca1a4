package org.gridless.runtime.internal.sweep;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.runtime.PluginException;
import org.gridless.runtime.Progress;
import org.gridless.runtime.Report;
import org.gridless.runtime.Sweep;
import org.gridless.runtime.internal.Engine;
import org.gridless.runtime.internal.Host;
import org.gridless.runtime.internal.HostedRun;
import org.gridless.spi.Results;
import org.jspecify.annotations.Nullable;

/** Solves the runs of a plan. */
public record Sweeper(Engine engine, Host host, Plan plan, SharedOperators operators) {
    private static final String NO_KEYS_VALUE = "[[[]]]";

    public Sweeper(Engine engine, Host host, Plan plan) {
        this(engine, host, new SharedOperators(engine, new Plan(plan.document().remembering(), plan.axes())));
    }

    private Sweeper(Engine engine, Host host, SharedOperators operators) {
        this(engine, host, operators.plan, operators);
    }

    /** Passes every row to a consumer, in order. */
    public void forEach(Consumer<Sweep.Row> rows) {
        Consumer<Sweep.Row> checked = row -> {
            if (row.index() == 0 && row.status() == Sweep.Status.INVALID) {
                refuseCommonMistake();
            }
            rows.accept(row);
        };
        run(new Sequence<>(new long[0], 0, checked, row -> {}), row -> row);
    }

    /** Solves the unfinished runs on this machine. */
    public void runHere(Sequence<Line> sequence) {
        run(sequence, this::line);
    }

    private <T> void run(Sequence<T> sequence, Function<Sweep.Row, T> form) {
        AtomicBoolean stop = new AtomicBoolean();
        Progress silent = (stage, fraction) -> {};
        BooleanSupplier cancelled = () -> stop.get() || host.cancelled().getAsBoolean();
        Host serial = host.with(silent, cancelled, Runnable::run);
        // The last runs may take up the cores that fall idle.
        Host parallel = host.with(silent, cancelled, host.executor());
        long last = plan.size() - Runtime.getRuntime().availableProcessors();
        new Workers<>(
                        plan.size(),
                        host,
                        sequence,
                        index -> form.apply(row(index, index < last ? serial : parallel)),
                        stop)
                .run();
    }

    /** Solves one run. Whatever goes wrong, short of cancellation, is in the row. */
    public Sweep.Row row(long index, Host lent) {
        Map<String, String> values = plan.values(index);
        Sweep.Status status;
        String message;
        try {
            Report report = operators.solve(index, lent);
            return new Sweep.Row(
                    index, values, Sweep.Status.OK, report.results(), String.join("; ", report.warnings()));
        } catch (CancellationException e) {
            throw e;
        } catch (InputException | NotSolvedException e) {
            status = e instanceof InputException ? Sweep.Status.INVALID : Sweep.Status.NOT_SOLVED;
            message = String.valueOf(e.getMessage());
        } catch (OutOfMemoryError e) {
            status = Sweep.Status.NOT_SOLVED;
            message = "out of memory. Ask for less, or raise the limit of the JVM";
        } catch (RuntimeException | StackOverflowError | LinkageError e) {
            status = Sweep.Status.ERROR;
            message = e instanceof PluginException ? String.valueOf(e.getMessage()) : "internal error: " + e;
        }
        return new Sweep.Row(index, values, status, Results.EMPTY, message);
    }

    public Line line(Sweep.Row row) {
        return Line.of(
                row, plan.document().has("evaluate", "at") || plan.document().has("evaluate", "lonlat"));
    }

    private Report solve(Map<String, String> values, Host lent) {
        return engine.solve(plan.document(values), new HostedRun(engine, lent));
    }

    /** A mistake that is in the file, or in a swept name, is no row: every run would repeat it. */
    void refuseCommonMistake() {
        InputException first = mistake(plan.values(0));
        if (first == null
                || !same(first, mistake(plan.values(plan.size() - 1)))
                || !same(first, mistake(plan.values(plan.size() / 2)))) {
            return;
        }
        if (same(first, mistake(Map.of()))
                || plan.values(0).keySet().stream().anyMatch(name -> isInName(first, name))) {
            throw first;
        }
    }

    /**
     * Whether a mistake goes away with a swept name, and yet stays the same for a value that no key takes. The kinds of
     * plugins refuse a key in their own ways, so the exception itself cannot tell.
     */
    private boolean isInName(InputException first, String name) {
        Map<String, String> values = new LinkedHashMap<>(plan.values(0));
        values.put(name, NO_KEYS_VALUE);
        if (!same(first, mistake(values))) {
            return false;
        }
        values.remove(name);
        return !same(first, mistake(values));
    }

    private static boolean same(InputException first, @Nullable InputException other) {
        return other != null && Objects.equals(first.getMessage(), other.getMessage());
    }

    private @Nullable InputException mistake(Map<String, String> values) {
        try {
            solve(values, host.with((stage, fraction) -> {}, host.cancelled(), Runnable::run));
            return null;
        } catch (CancellationException e) {
            throw e;
        } catch (RuntimeException e) {
            return e instanceof InputException input ? input : null;
        }
    }
}

package org.gridless.spark.internal;

import com.google.auto.service.AutoService;
import java.util.List;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Plugin;
import org.gridless.spi.Results;

/** A plugin that the executors can know only if it is sent to them. */
@AutoService(Plugin.class)
public final class CountPlugin extends Plugin {
    /** The input and the answer. */
    public record Sum(double value) implements Problem<Sum>, Solution {
        @Override
        public List<String> warnings() {
            return List.of();
        }
    }

    /** Takes long enough for an executor to be killed on the way. */
    @Part(name = "slow", doc = "Waits.")
    public record Slow() implements Method<Sum, Sum> {
        @Override
        public Sum solve(Sum problem, Run run) {
            java.util.concurrent.locks.LockSupport.parkNanos(20_000_000);
            if (problem.value() == 13) {
                throw new NotSolvedException("unlucky", "Try another");
            }
            return problem;
        }
    }

    /** Adds a number to the count of rows in a data file. */
    @Part(name = "padded-count", doc = "Counts rows.")
    public record Count() implements Kind<Sum, Sum> {
        @Override
        public Class<Sum> problemType() {
            return Sum.class;
        }

        @Override
        public List<Key> keys() {
            return List.of(Key.of("data", "The rows."), Key.of("pad", "What to add."));
        }

        @Override
        public List<Key> results() {
            return List.of(Key.of("value", "The sum."));
        }

        @Override
        public String template() {
            return "";
        }

        @Override
        public String defaultMethod(Sum problem) {
            return "slow";
        }

        @Override
        public Sum read(Entry file) {
            return new Sum(file.get("data").data().points().count()
                    + file.get("pad").complex().re());
        }

        @Override
        public Results report(Sum problem, Sum solution, Entry file) {
            return Results.EMPTY.with("value", solution.value());
        }
    }

    @Override
    protected void configure() {
        addKind(Count.class);
        addMethod("padded-count", Slow.class);
    }
}

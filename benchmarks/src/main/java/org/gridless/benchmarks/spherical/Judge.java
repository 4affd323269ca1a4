package org.gridless.benchmarks.spherical;

import java.util.List;
import java.util.Objects;
import org.gridless.api.surface.SurfaceField;
import org.gridless.benchmarks.trust.Trial;
import org.jspecify.annotations.Nullable;

/** Compares a field with the key {@code exact} of its file. */
final class Judge {
    private Judge() {}

    /** The tolerance is relative to the largest value that is reported. */
    static Trial field(String text, double tolerance) {
        return Trial.ofFile(text + "tolerance: " + tolerance + "\n", report -> {
            SurfaceField field = (SurfaceField) report.solution();
            double size = largest(report.results().entries().get("values"));
            return Trial.Outcome.of(field, largest(report.results().entries().get("error_max")), tolerance * size);
        });
    }

    private static double largest(@Nullable Object result) {
        return result instanceof List<?> list
                ? list.stream().mapToDouble(Judge::largest).max().orElseThrow()
                : Math.abs(((Number) Objects.requireNonNull(result)).doubleValue());
    }
}

package org.gridless.numerics.hp;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.report.ErrorField;
import org.gridless.numerics.report.FieldReport;

/**
 * What the data of a problem set as the least size, and as the least error, of the results that follow from the gradient.
 *
 * @param size below which a result counts as zero
 * @param doubt in the shifted coordinates; it is added to the estimates, and nothing is refined below it
 * @param warning for a doubt that exceeds the tolerance
 */
public record GradientFloor(double size, Optional<Field> doubt, String warning) {
    static final GradientFloor NONE = new GradientFloor(0, Optional.empty(), "");

    /** An estimate with the doubt. */
    Field addedTo(Field estimate) {
        return doubt.<Field>map(amount -> new ErrorField.Sum(estimate, amount)).orElse(estimate);
    }

    /** What the tolerance is relative to at some points, given the sizes of a result there. */
    double[] raised(double[] sizes, Points points, double tolerance, Consumer<String> warn) {
        double[] doubts = doubt.filter(any -> points.count() > 0)
                .map(amount -> FieldReport.sample(amount, points).re(0))
                .orElse(new double[points.count()]);
        double[] raised = new double[doubts.length];
        Arrays.setAll(raised, p -> Math.max(size, sizes[p]));
        if (IntStream.range(0, doubts.length).anyMatch(p -> doubts[p] > tolerance * raised[p])) {
            warn.accept(warning);
        }
        Arrays.setAll(raised, p -> Math.max(raised[p], doubts[p] / tolerance));
        return raised;
    }
}

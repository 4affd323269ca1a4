package org.gridless.runtime.internal;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Formula;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Survey;
import org.gridless.spi.Enclosures;

/** Offers plugins the surveys that the stock methods use. */
final class FormulaEnclosures implements Enclosures {
    /** The share of a formula's integral that may be neglected at a singular point. */
    private static final double NEGLIGIBLE = 1e-12;

    private record Found(List<Double> edges, List<Double> jumps, List<Double> singularities) implements Panels {}

    @Override
    public Panels panels(Formula formula, String key, Interval interval, Run run, String variable) {
        Landmarks found = Landmarks.find(
                        List.of(new Graph(variable).parse(formula, key)), interval.min(), interval.max())
                .warn(run);
        return new Found(
                Stream.concat(found.switches().stream(), found.edges().stream())
                        .sorted()
                        .distinct()
                        .toList(),
                found.switches(),
                found.singular());
    }

    @Override
    public List<Box> cells(Formula formula, String key, Box box, Run run, String... variables) {
        List<Interval> ranges = box.ranges();
        if (variables.length != ranges.size() || !ranges.stream().allMatch(Interval::isFinite)) {
            throw new InputException(
                    key, "needs a finite box, and one name for each of its " + ranges.size() + " axes");
        }
        Survey survey = Survey.of(
                List.of(new Graph(variables).parse(formula, key)),
                ranges.stream().mapToDouble(Interval::min).toArray(),
                ranges.stream().mapToDouble(Interval::max).toArray(),
                NEGLIGIBLE);
        survey.unproved().ifPresent(piece -> run.warn(Survey.warning(Survey.show(piece.middle()))));
        return survey.cells(Survey.SPAN).stream()
                .map(cell -> new Box(IntStream.range(0, ranges.size())
                        .mapToObj(a -> Domain.interval(cell.from(a), cell.to(a)))
                        .toList()))
                .toList();
    }
}

package org.gridless.examples;

import java.util.List;
import org.gridless.api.domain.Interval;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** A new kind: how its files are read, and what is reported. */
@Part(
        name = FourierSeriesKind.NAME,
        doc = "Fourier coefficients of any order, of a function that may jump or be singular.")
public record FourierSeriesKind() implements Kind<FourierSeries, FourierSeries.Coefficients> {
    static final String NAME = "fourier-series";

    @Override
    public Class<FourierSeries> problemType() {
        return FourierSeries.class;
    }

    @Override
    public List<Key> keys() {
        return List.of(
                Key.of("domain", "An interval: one period, of length L."),
                Key.of("function", "A formula of x."),
                Key.of("harmonics", "A list of whole numbers k."));
    }

    @Override
    public List<Key> results() {
        return List.of(
                Key.of("coefficients", "For each k, the mean of function * exp(-2*pi*i*k*x/L)."),
                Key.of("error_estimate", "The largest of their absolute errors."));
    }

    @Override
    public String template() {
        return """
                # The Fourier coefficients of a sawtooth.
                problem: fourier-series
                domain: {interval: [-pi, pi]}   # one period
                function: x
                harmonics: [1, 2, 1000000]
                """;
    }

    @Override
    public String defaultMethod(FourierSeries problem) {
        return "by-integrals";
    }

    @Override
    public FourierSeries read(Entry file) {
        if (!(file.get("domain").domain() instanceof Interval period)) {
            throw file.get("domain").error("must be an interval");
        }
        return new FourierSeries(
                period,
                file.get("function").formula(),
                file.get("harmonics").items().stream().map(Entry::integer).toList());
    }

    @Override
    public Results report(FourierSeries problem, FourierSeries.Coefficients solution, Entry file) {
        return Results.EMPTY
                .with("coefficients", solution.values())
                .with("error_estimate", solution.errorEstimate().orElseThrow());
    }

    @Override
    public List<Table> tables(FourierSeries problem, FourierSeries.Coefficients solution, Entry file, Results results) {
        return List.of(new Table(
                0,
                List.of(
                        new Table.Column("k", Values.copyOf(problem.harmonics())),
                        new Table.Column("coefficient", Values.copyOf(solution.values())))));
    }
}

package org.gridless.levin.internal;

import java.util.List;
import org.gridless.api.field.Formula;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatorSystem;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;

/** Problem files of the kind {@code oscillatory-integral}. */
@Part(
        name = OscillatoryIntegralKind.NAME,
        doc = "The integral of amplitude * oscillator * exp(i*phase) over an interval or a region of the plane, at a"
                + " cost that does not grow with the frequency.")
public record OscillatoryIntegralKind() implements Kind<OscillatoryIntegral, Integral> {
    public static final String NAME = "oscillatory-integral";

    @Override
    public Class<OscillatoryIntegral> problemType() {
        return OscillatoryIntegral.class;
    }

    @Override
    public List<Key> keys() {
        return List.of(
                Key.of(
                        "domain",
                        "An interval, whose ends may be in either order or infinite; in the plane a box, between,"
                                + " polygon, ball or curve."),
                new Key("amplitude", "A complex formula of x (and y); a list when the oscillator is a system.", "1"),
                new Key("phase", "A formula that includes the frequency. It may be complex.", "0"),
                new Key(
                        "oscillator",
                        "A factor such as besselj(2, k*x); or, on a finite interval, a system w' = A w as {matrix, values}"
                                + " or {matrix, initial}, whose entries the amplitudes multiply.",
                        "1"),
                Key.of("breakpoints", "Places in an interval where the integrand jumps, peaks or is singular."),
                new Key(
                        "tolerance",
                        "The error allowed, relative to the largest contribution to the integral.",
                        "1e-12"));
    }

    @Override
    public List<Key> results() {
        return List.of(
                Key.of("value", "The integral, as {re, im}."),
                Key.of("error_estimate", "An estimate of its absolute error, rounding included."),
                Key.of("evaluations", "The number of points at which the amplitude was sampled."));
    }

    @Override
    public String template() {
        return """
                # The integral of amplitude * oscillator * exp(i*phase) over the domain.
                problem: oscillatory-integral
                parameters: {omega: 1e6}          # change one with --set omega=1e9
                domain: {interval: [-1, 1]}       # an end may be inf; in the plane: box, between, polygon, ball, curve
                amplitude: 1/(2 + x)
                phase: omega*x^2                  # the frequency is part of the phase
                # oscillator: besselj(0, 500*x)   # a further factor; it may stand in the amplitude too
                # breakpoints: [0.5]              # a hint: where the integrand jumps, peaks or is singular
                # tolerance: 1e-12
                # method: adaptive-levin          # see: gridless describe oscillatory-integral
                """;
    }

    @Override
    public String defaultMethod(OscillatoryIntegral problem) {
        return "adaptive-levin";
    }

    @Override
    public OscillatoryIntegral read(Entry file) {
        OscillatoryIntegral.Builder builder =
                OscillatoryIntegral.over(file.get("domain").domain());
        Entry amplitude = file.get("amplitude");
        Entry oscillator = file.get("oscillator");
        if (oscillator.isMap()) {
            builder.system(system(oscillator, amplitude));
        } else if (amplitude.isList()) {
            throw amplitude.error("a list needs an oscillator with a matrix; otherwise give one formula");
        } else {
            amplitude.optional().map(Entry::formula).ifPresent(builder::amplitude);
            oscillator.optional().map(Entry::formula).ifPresent(builder::oscillator);
        }
        file.get("phase").optional().map(Entry::formula).ifPresent(builder::phase);
        file.get("breakpoints").optional().map(Entry::numbers).ifPresent(builder::breakpoints);
        file.get("tolerance").optional().map(Entry::number).ifPresent(builder::tolerance);
        return builder.build();
    }

    @Override
    public Results report(OscillatoryIntegral problem, Integral solution, Entry file) {
        return Results.EMPTY
                .with("value", solution.value())
                .with("error_estimate", solution.errorEstimate().orElseThrow())
                .with("evaluations", solution.evaluations());
    }

    private static OscillatorSystem system(Entry oscillator, Entry amplitude) {
        oscillator.allow("matrix", "values", "initial");
        return new OscillatorSystem(
                amplitude.isList()
                        ? amplitude.formulas()
                        : List.of(amplitude.optional().map(Entry::formula).orElse(Formula.of(1))),
                oscillator.get("matrix").items().stream().map(Entry::formulas).toList(),
                oscillator.get("values").optional().map(Entry::formulas).orElse(List.of()),
                oscillator.get("initial").optional().map(Entry::items).orElse(List.of()).stream()
                        .map(Entry::complex)
                        .toList());
    }
}

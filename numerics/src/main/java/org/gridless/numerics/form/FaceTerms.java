package org.gridless.numerics.form;

import java.util.List;
import java.util.stream.Stream;
import org.gridless.numerics.form.Slopes.Entry;

/**
 * What the terms on a face need of a form, compiled together: the derivatives of the flux, the velocities in the source
 * and in the flux, and for a residual the flux itself. Immutable.
 */
public final class FaceTerms {
    /** The derivatives of the flux, and those of the sink by the gradients of other components. */
    public final List<Entry> couplings;

    /** The velocities of each component itself: with a slot of the trial function in the sink, else minus that in the flux. */
    public final List<Entry> velocities;

    /** The formulas of both lists; and those followed by the flux, from {@link #firstFlux} on. */
    public final Sampler.Group forJacobian;

    public final Sampler.Group forResidual;
    public final int firstFlux;

    /** Whether the terms are linear in the differences of the unknowns, with coefficients that do not change. */
    public final boolean fixed;

    public FaceTerms(Form form) {
        List<Entry> carried = form.sink.slopes.entries().stream()
                .filter(entry -> entry.trial() > 0)
                .toList();
        // A negative equation tells the velocities apart while the formulas of both lists are numbered.
        Stream<Entry> own = Stream.concat(carried.stream(), form.fluxByValues().entries().stream())
                .filter(Entry::isDiagonal)
                .map(e -> new Entry(-1, e.test(), e.unknown(), e.trial(), 0, 0, e.value()));
        Slopes all = Slopes.of(
                Stream.of(form.flux.slopes.entries().stream(), carried.stream().filter(e -> !e.isDiagonal()), own)
                        .flatMap(entries -> entries));
        couplings = all.entries().stream().filter(e -> e.equation() >= 0).toList();
        velocities = all.entries().stream().filter(e -> e.equation() < 0).toList();
        firstFlux = all.formulas().size();
        forJacobian = form.group(all.formulas(), form.fluxKey());
        forResidual = form.group(
                Stream.concat(all.formulas().stream(), form.flux.formulas.stream())
                        .toList(),
                form.fluxKey());
        fixed = form.flux.homogeneous
                && !forJacobian.usesState()
                && !form.flux.slopes.any(entry -> entry.trial() == 0)
                && all.formulas().stream().noneMatch(formula -> formula.dependsOn(form.variables.time()));
    }
}

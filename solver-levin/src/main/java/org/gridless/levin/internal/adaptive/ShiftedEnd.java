package org.gridless.levin.internal.adaptive;

import java.util.List;
import java.util.Optional;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.levin.internal.waves.WaveSampler;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Regimes;
import org.gridless.numerics.formula.Shift;
import org.gridless.numerics.linalg.Kernels;

/** Approaches a singular end in the distance from it, so that an end beside 0 is as good as 0. */
record ShiftedEnd(ReferencePanel reference, SampleBudget budget) {
    /** The integrals over some pieces; empty if the integrand gains nothing from the shift. */
    Optional<List<PartialIntegral>> integrate(GeometricSubdivision pieces, Integrand integrand, Refinement outer) {
        double end = pieces.end();
        Optional<List<Expr>> shifted = Double.isFinite(end) ? Shift.about(integrand.formulas(), end) : Optional.empty();
        if (shifted.isEmpty()) {
            return Optional.empty();
        }
        // The first piece stays in x: only there is a cut at its start sampled on the right side.
        double start = pieces.start();
        double middle = end + (start - end) / 2;
        FinishedPanels first = outer.refine(List.of(
                end > start
                        ? outer.panel(start, middle, pieces.cutAtStart(), false)
                        : outer.panel(middle, start, false, pieces.cutAtStart())));
        List<Expr> formulas = shifted.get();
        int count = formulas.size() - 1;
        WaveSampler sampler = new WaveSampler(formulas.subList(0, count), formulas.get(count), reference.size);
        Refinement inner = outer.about(end, new WaveRule(reference, Kernels.best(), new FormulaLine(sampler, budget)));
        List<PartialIntegral> integrals;
        try {
            integrals = new GeometricSubdivision(
                            middle - end,
                            0,
                            false,
                            pieces.unboundedPhase(),
                            new Regimes(formulas).last(middle - end, 0))
                    .integrate(inner);
        } catch (PanelRule.NotFinite e) {
            throw new PanelRule.NotFinite(end + e.place, e.isolated);
        }
        for (int r = 0; r < count; r++) {
            integrals.get(r).move(end);
            integrals.get(r).add(first.whole(r));
        }
        return Optional.of(integrals);
    }
}

package org.gridless.benchmarks.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.junit.jupiter.api.Test;

/** The texts that are drawn and their Java functions agree, which tests both the references and the evaluator. */
class GrammarTest {
    private static Field parse(String text) {
        return new FormulaField(List.of(new Graph("s").parse(Formula.of(text), "f")), 0);
    }

    @Test
    void aBackgroundIsItsFunctionUpToTheEnds() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 400; trial++) {
            Grammar.Term term = new Grammar(random).draw();
            Field typed = parse(term.text());
            for (double s : new double[] {0, 1e-12, 1e-5, random.nextDouble(), 1 - 1e-9, 1}) {
                assertThat(typed.at(s).re()).as("%s at %s", term.text(), s).isCloseTo(term.at(s), within(1e-11));
            }
        }
    }

    @Test
    void allSpellingsOfAFeatureAreEqual() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 400; trial++) {
            Feature feature = Feature.draw(random, 0.37, 1e-6, true);
            Field typed = parse(feature.text("s"));
            for (double u : new double[] {-3e5, -800, -2.5, -0.4, 0.01, 0.9, 18, 400}) {
                // Rounding s moves u by 1e-10.
                assertThat(typed.at(0.37 + u * 1e-6).re())
                        .as("%s at %s", feature.spelling(), u)
                        .isCloseTo(feature.beside(u * 1e-6), within(2e-9));
            }
        }
    }

    @Test
    void theReferenceRuleMeetsClosedForms() {
        Feature bell = new Feature("exp(-U^2)", u -> Math.exp(-u * u), 0.37, 1e-7);
        Graded rule = Graded.around(bell, 0, 1, List.of());

        assertThat(rule.integrate((s, d) -> s + bell.beside(d) / 1e-7))
                .isCloseTo(0.5 + Math.sqrt(Math.PI), within(2e-15));
        // A harmonic well this steep does not feel the walls.
        assertThat(rule.groundState((s, d) -> 1e6 * d * d, 0, 2000)).isCloseTo(1000, within(1e-6));
    }
}

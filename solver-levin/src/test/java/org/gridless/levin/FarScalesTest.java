package org.gridless.levin;

import static org.gridless.levin.Solving.assertHonest;
import static org.gridless.levin.Solving.file;
import static org.gridless.levin.Solving.number;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Integrands that change their law only where an extrapolation would long have settled. */
class FarScalesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0, 1 | (x + 1e-40)^-0.9 | 10*(1 - 1e-4)
            1e-30, 1 | x^-0.9 | 10*(1 - 1e-3)
            0, 1 | max(x, 1e-100)^-0.95 | 20 - 19e-5
            0, 1 | (1 - x + 1e-20)^-0.5 | 2 - 2e-10
            1, inf | exp(-1e-25*x)*x^-1.1 | 10 - 10*gamma(0.9)*1e-25^0.1
            1, inf | where(x < 1e30, x^-1.05, 0) | 20*(1 - 10^-1.5)
            0, inf | exp(-x) + 1e-15/(1 + (1e-15*x)^2) | 1 + pi/2
            """)
    void theShellsGoOnPastTheChange(String ends, String amplitude, String exact) {
        assertHonest(file("domain: {interval: [" + ends + "]}, amplitude: '" + amplitude + "'"), number(exact), 1e-11);
    }
}

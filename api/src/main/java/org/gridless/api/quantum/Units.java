package org.gridless.api.quantum;

import org.gridless.api.InputException;

/** The constants that fix the units of energy, time and field. */
public record Units(double hbar, double bohrMagneton, double g) {
    /** ħ = g μ_B = 1. */
    public static final Units NATURAL = new Units(1, 0.5, 2);

    /** Millielectronvolts, picoseconds and tesla, with g = 2. */
    public static final Units MEV = new Units(0.6582119569, 0.05788381806, 2);

    /** Requires finite constants, with a positive ħ and magneton. */
    public Units {
        if (!(hbar > 0 && bohrMagneton > 0) || !Double.isFinite(hbar + bohrMagneton + g)) {
            throw new InputException("units", "hbar and bohr-magneton must be positive, and all must be finite");
        }
    }
}

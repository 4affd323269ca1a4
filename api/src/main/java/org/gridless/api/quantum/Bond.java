package org.gridless.api.quantum;

import java.util.List;

/**
 * The energy Σ J_a s_j^a s_k^a + D·(s_j × s_k) of two sites, with s = σ/2.
 *
 * @param exchange J_x, J_y and J_z; empty for those of the whole problem
 * @param dmi the Dzyaloshinskii–Moriya vector D; empty for that of the whole problem
 */
public record Bond(int first, int second, List<Double> exchange, List<Double> dmi) {
    /** Copies the vectors. */
    public Bond {
        exchange = List.copyOf(exchange);
        dmi = List.copyOf(dmi);
    }

    /** A bond with the couplings of the whole problem. */
    public static Bond of(int first, int second) {
        return new Bond(first, second, List.of(), List.of());
    }

    /** The same with an exchange of its own. */
    public Bond withExchange(double x, double y, double z) {
        return new Bond(first, second, List.of(x, y, z), dmi);
    }

    /** The same with a Dzyaloshinskii–Moriya vector of its own. */
    public Bond withDmi(double x, double y, double z) {
        return new Bond(first, second, exchange, List.of(x, y, z));
    }
}

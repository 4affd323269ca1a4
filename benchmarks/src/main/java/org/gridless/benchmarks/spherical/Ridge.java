package org.gridless.benchmarks.spherical;

import java.util.List;
import java.util.SplittableRandom;
import org.gridless.benchmarks.trust.Generator;
import org.gridless.numerics.linalg.Vectors;

/**
 * A function F of k·X alone, whose derivatives along a {@link Body} have closed forms.
 *
 * @param profile F and its first two derivatives, as formulas of the phase q
 */
record Ridge(double[] k, double phase, List<String> profile) {
    private static final List<List<String>> PROFILES = List.of(
            List.of("sin(q)", "cos(q)", "-sin(q)"),
            List.of("exp(-q^2/4)", "-q/2*F", "(q^2/4 - 1/2)*F"),
            List.of("1/(1 + q^2/9)", "-2*q/9*F^2", "-2/9*F^2 + 8*q^2/81*F^3"),
            List.of("tanh(q/2)", "(1 - F^2)/2", "-F*F1"));

    static Ridge draw(SplittableRandom random, double highestWavenumber) {
        return new Ridge(
                Vectors.times(Generator.logUniform(random, 0.3, highestWavenumber), Body.direction(random)),
                random.nextDouble(-1, 1),
                Generator.pick(random, PROFILES));
    }

    /** Definitions of F, its gradient Gx, Gy, Gz and its Laplacian L on the surface, in the body's units. */
    String text() {
        StringBuilder text = new StringBuilder("  q: " + Body.dot(k, "X", "Y", "Z") + " + (" + phase + ")\n");
        text.append("  F: " + profile.get(0) + "\n  F1: " + profile.get(1) + "\n  F2: " + profile.get(2) + "\n");
        text.append("  kn: " + Body.dot(k, "Nx", "Ny", "Nz") + "\n");
        for (int a = 0; a < 3; a++) {
            text.append("  G" + "xyz".charAt(a) + ": F1*(" + k[a] + " - kn*N" + "xyz".charAt(a) + ")\n");
        }
        return text + "  L: F2*(" + Vectors.dot(k, k) + " - kn^2) - K*F1*kn\n";
    }

    /** A sine of the same wavenumber, which is odd about the center. */
    Ridge odd() {
        return new Ridge(k, 0, PROFILES.get(0));
    }
}

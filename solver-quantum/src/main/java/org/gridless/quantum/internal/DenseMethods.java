package org.gridless.quantum.internal;

import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.quantum.QuantumLlg;
import org.gridless.api.quantum.SpinSolution;
import org.gridless.numerics.time.Tableau;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The published methods, which step the whole density matrix and diagonalize it at every stage. */
public final class DenseMethods {
    private DenseMethods() {}

    /** The method {@code runge-kutta}. */
    @Part(
            name = "runge-kutta",
            doc =
                    "An explicit Runge-Kutta method on the whole density matrix, whose eigenvalues drift. Needs time.step.")
    public record Standard(
            @Option(doc = "The order, from 1 to 4.", byDefault = "4")
            int order) implements Method<QuantumLlg, SpinSolution> {
        public Standard {
            Tableau.classical(order);
        }

        @Override
        public SpinSolution solve(QuantumLlg problem, Run run) {
            return DenseFlow.solve(Model.of(problem, run), Tableau.classical(order), false);
        }
    }

    /** The method {@code conservative-runge-kutta}. */
    @Part(
            name = "conservative-runge-kutta",
            doc =
                    "The same as runge-kutta, with the initial eigenvalues put back at every stage and step. Needs time.step.")
    public record Conservative(
            @Option(doc = "The order, from 1 to 4.", byDefault = "4")
            int order) implements Method<QuantumLlg, SpinSolution> {
        public Conservative {
            Tableau.classical(order);
        }

        @Override
        public SpinSolution solve(QuantumLlg problem, Run run) {
            return DenseFlow.solve(Model.of(problem, run), Tableau.classical(order), true);
        }
    }
}

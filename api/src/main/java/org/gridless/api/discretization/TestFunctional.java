package org.gridless.api.discretization;

import org.gridless.api.InputException;

/** The functionals λi that an equation is tested with, grouped in patches. Immutable. */
public interface TestFunctional {
    /** The number of functionals; more than the basis has functions means least squares. */
    int size();

    /** The number of patches. A functional may be spread over several. */
    int patches();

    /** A new workspace for one thread. */
    Loader loader();

    /** Fills in patches. */
    interface Loader {
        /** Overwrites {@code out} with the patch of this number. */
        void load(int index, Patch out);
    }

    /** The part that the option {@code test} names. */
    interface Factory {
        /**
         * The functionals for a basis.
         *
         * @throws InputException with the reason, if the combination is unsound
         */
        TestFunctional on(Nodes nodes, Basis trial, Integrator rule);

        /** Whether the tests are the trial functions. A weak form is then integrated by parts, on cells and their faces. */
        default boolean isGalerkin() {
            return false;
        }
    }
}

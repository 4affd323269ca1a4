package org.gridless.numerics.hp;

import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.spi.Part;

/** A basis without nodes: polynomials on cells that are cut from the domain, whose sizes and degrees refinement chooses. */
public interface CellBasis extends Basis.Factory {
    /** Whether a cell keeps only the polynomials that solve the equation, where there are such. */
    boolean keepsSolutions();

    @Override
    default Basis on(Nodes nodes) {
        throw new InputException(
                "method.basis", "lives on cut cells and not on nodes, so it serves pde, elasticity and flow alone");
    }

    /** The basis {@code cell-polynomials}. */
    @Part(
            name = "cell-polynomials",
            doc = "On each cell that is cut from the domain, all polynomials up to the cell's degree.")
    record Complete() implements CellBasis {
        @Override
        public boolean keepsSolutions() {
            return false;
        }
    }

    /** The basis {@code trefftz}. */
    @Part(
            name = "trefftz",
            doc =
                    "On each cell that is cut from the domain, the polynomials that solve the equation, if it is a steady diffusion"
                            + " with constant coefficients there (Lehrenfeld and Stocker, 2023). Other cells keep all polynomials.")
    record Trefftz() implements CellBasis {
        @Override
        public boolean keepsSolutions() {
            return true;
        }
    }
}

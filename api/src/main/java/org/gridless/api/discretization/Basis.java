package org.gridless.api.discretization;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Points;

/** The trial functions φj. Immutable; each thread works through a {@link Local} of its own. */
public interface Basis {
    /** The number of functions, which is the number of unknowns of a scalar problem. */
    int size();

    /** The highest order of derivative that it offers. */
    int order();

    /** Whether the local functions of all patches are pieces of the same global ones; false for local fits. */
    boolean conforming();

    /** What its user should know about the fits made so far; usually empty. */
    default List<String> warnings() {
        return List.of();
    }

    /** A new workspace for one thread. */
    Local local();

    /** The functions that matter on one patch. */
    interface Local {
        /** Picks the local functions of a patch, and returns how many they are. */
        int focus(Patch patch);

        /** Resizes {@code out} to the local functions, and writes their derivatives up to {@code order}. */
        void evaluate(Points x, int order, Jets out);

        /** Adds to {@code out} a functional, given by its values on the local functions, as one on the unknowns. */
        void lift(double[] onLocal, Row out);
    }

    /** The part that the option {@code basis} names. */
    interface Factory {
        /** The basis on some nodes. */
        Basis on(Nodes nodes);

        /** The degree of the polynomials that it reproduces from their values at the nodes, if it knows one. */
        default OptionalInt exactDegree() {
            return OptionalInt.empty();
        }

        /** The basis for a direct method: one fit at the center of each patch. By default, the same as {@link #on}. */
        default Basis directOn(Nodes nodes) {
            return on(nodes);
        }

        /** The basis for a classical method: shape functions that all patches share. By default, the same as {@link #on}. */
        default Basis conformingOn(Nodes nodes) {
            return on(nodes);
        }

        /** The variant of it for an equation with derivatives. By default, itself. */
        default Factory differentiable() {
            return this;
        }

        /** The weight of its fits, if it has one: a kernel whose argument is 1 at the end of the support. */
        default Optional<RadialKernel> fitWeight() {
            return Optional.empty();
        }
    }
}

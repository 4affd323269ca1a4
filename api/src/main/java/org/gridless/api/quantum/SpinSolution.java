package org.gridless.api.quantum;

import java.util.List;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Solution;

/** What was measured in the course of a {@link QuantumLlg}. */
public interface SpinSolution extends Solution {
    /** The measurements at the final time. */
    Snapshot end();

    /** The measurements at the times that the problem's span keeps. */
    List<Snapshot> history();

    /** The number of eigenvalues of the initial state above its least. */
    int rank();

    /** The largest change of an eigenvalue, from the initial state to the computed final one. */
    double spectrumDrift();

    /** The least eigenvalue of the computed final state. */
    double minEigenvalue();

    /** The number of time steps. */
    int steps();

    /** The products of the Hamiltonian with a vector that the steps took. */
    long products();

    /** The measurements at one time. */
    interface Snapshot {
        /** The time of this state. */
        double time();

        /** Tr Hρ. */
        double energy();

        /** Tr ρ². */
        double purity();

        /** The three components of ⟨s⟩ for each site. */
        List<List<Double>> spins();

        /** The mean of {@link #spins}. */
        List<Double> magnetization();

        /** The observable of this name; throws {@link InputException} unless there is one and it is a number. */
        double value(String name);

        /** The rows of the reduced state of this name; throws {@link InputException} unless there is one. */
        List<List<Complex>> density(String name);
    }
}

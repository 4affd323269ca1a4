package org.gridless.quantum.internal;

import org.gridless.api.Complex;
import org.gridless.api.Run;
import org.gridless.api.quantum.QuantumLlg;

/** What every method needs of a problem. Belongs to one solve. */
record Model(QuantumLlg problem, Hamiltonian hamiltonian, SpinRun workers) {
    static Model of(QuantumLlg problem, Run run) {
        return new Model(problem, new Hamiltonian(problem), new SpinRun(run));
    }

    /** The initial state, if there is room for so many copies of it. */
    Factored initial(int copies) {
        return new States(problem.spins(), copies, workers).factor(problem.initial(), "initial");
    }

    /** -(i/ħ) G(δ), for a difference δ of eigenvalues: G is 1/(1 - iκδ), or 1 + iκδ for Landau-Lifshitz. */
    Complex response(double difference) {
        double damped = problem.damping() * difference;
        double scale = problem.units().hbar() * (problem.landauLifshitz() ? 1 : 1 + damped * damped);
        return new Complex(damped / scale, -1 / scale);
    }

    /** A log of the problem's own times and observables. */
    Log log(int rank) {
        ObservableEvaluator meter = new ObservableEvaluator(problem.spins(), hamiltonian, workers);
        problem.observables().forEach((name, observable) -> meter.observe(name, observable, rank));
        return new Log(problem.time(), meter, workers);
    }
}

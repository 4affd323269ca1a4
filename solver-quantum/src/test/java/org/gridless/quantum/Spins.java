package org.gridless.quantum;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Choice;
import org.gridless.api.Complex;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.quantum.Lattice;
import org.gridless.api.quantum.QuantumLlg;
import org.gridless.api.quantum.SpinObservable;
import org.gridless.api.quantum.SpinSolution;
import org.gridless.api.quantum.Units;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;

/** Solves the problems of the tests. */
final class Spins {
    static final Gridless GRIDLESS = Gridless.discover();

    private Spins() {}

    /** The dimer of Azimi-Mousolou and Mirzaei, figures 2 and 3. */
    static QuantumLlg.Builder dimer() {
        return QuantumLlg.on(Lattice.chain(2))
                .units(new Units(0.658, 0.058, 2))
                .exchange(4)
                .dmi(0, 0, -1.6)
                .field(1, 0, 0)
                .damping(0.5)
                .initial("ud")
                .time(TimeSpan.of(0, 1))
                .observe("rho", SpinObservable.density(1, 2));
    }

    /** Their cluster of nine spins. */
    static QuantumLlg.Builder cluster() {
        return QuantumLlg.on(Lattice.triangular(3, 3).periodic())
                .units(new Units(0.658, 0.058, 2))
                .exchange(4)
                .dmiInPlane(0, 3.2)
                .field(0, 0, 1)
                .damping(0.5);
    }

    static SpinSolution solve(QuantumLlg.Builder problem) {
        return GRIDLESS.solve(problem.build());
    }

    static SpinSolution solve(QuantumLlg.Builder problem, Choice method) {
        return GRIDLESS.solve(problem.build(), method);
    }

    static Report file(String keys) {
        return GRIDLESS.solve(ProblemFile.parse("{problem: quantum-llg, " + keys + "}", Path.of("spins.yaml")));
    }

    /** The largest difference of the reduced states named rho. */
    static double distance(SpinSolution a, SpinSolution b) {
        List<Complex> first =
                a.end().density("rho").stream().flatMap(List::stream).toList();
        List<Complex> second =
                b.end().density("rho").stream().flatMap(List::stream).toList();
        return IntStream.range(0, first.size())
                .mapToDouble(k -> first.get(k).minus(second.get(k)).abs())
                .max()
                .orElseThrow();
    }
}

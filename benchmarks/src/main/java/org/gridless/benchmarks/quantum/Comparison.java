package org.gridless.benchmarks.quantum;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.quantum.Lattice;
import org.gridless.api.quantum.QuantumLlg;
import org.gridless.api.quantum.SpinState;
import org.gridless.api.quantum.Units;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Row;
import org.gridless.benchmarks.Timings;
import org.gridless.runtime.Gridless;

/** Times whole runs of spin dynamics. An error is that of the final energy, against a run at the tolerance 1e-13. */
public final class Comparison {
    private static final int PAPER_STEPS = 50;
    private static final double FINEST = 1e-13;

    private Comparison() {}

    /** With no argument, prints the table. With a number of spins, prints the time and the memory of their ring. */
    public static void main(String[] args) throws InterruptedException {
        Gridless gridless = Gridless.discover();
        Timings.best(5, () -> gridless.solve(ring(16).build()));
        if (args.length > 0) {
            QuantumLlg ring = ring(Integer.parseInt(args[0])).build();
            System.out.println(Timings.best(ring.spins() > 21 ? 1 : 3, () -> gridless.solve(ring)));
            System.out.println(Timings.peakMegabytes());
            return;
        }
        beside(
                        gridless,
                        "9 spins, rank 2, to 1 ps",
                        cluster(),
                        "the paper's method with NumPy's `eigh`, step 0.02",
                        "paper",
                        PAPER_STEPS)
                .print();
        beside(gridless, "ring of 18 spins, pure", ring(18), "QuTiP, building H and `sesolve`", "qutip", 18)
                .print();
        double[] usual = apart(20, "-Xmx900m");
        double[] largest = apart(24, "-Xmx8g", "-Xmn256m");
        Row.of("ring of 20 spins, in a heap of 900 MB", usual[0])
                .megabytes(usual[1])
                .print();
        Row.of("ring of 24 spins, in a heap of 8 GB", largest[0])
                .megabytes(largest[1])
                .beside("20 spins", usual[0], Double.NaN)
                .print();
    }

    private static double[] apart(int spins, String... heap) throws InterruptedException {
        return Peers.java(Comparison.class.getName(), List.of(heap), String.valueOf(spins)).stream()
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    private static QuantumLlg.Builder cluster() {
        return QuantumLlg.on(Lattice.triangular(3, 3).periodic())
                .units(new Units(0.658, 0.058, 2))
                .exchange(4)
                .dmiInPlane(0, 3.2)
                .field(0, 0, 1)
                .damping(0.5)
                .initial(SpinState.mixture(
                        SpinState.of("ud").times(0.5), SpinState.of("du").times(0.5)))
                .time(TimeSpan.of(0, 1));
    }

    private static QuantumLlg.Builder ring(int spins) {
        return QuantumLlg.on(Lattice.chain(spins).periodic())
                .exchange(1)
                .dmi(0, 0, 0.4)
                .field(0.3, 0, 0)
                .damping(0.5)
                .initial("ud")
                .time(TimeSpan.of(0, 1));
    }

    private static Row beside(
            Gridless gridless, String name, QuantumLlg.Builder builder, String peer, String driver, int size)
            throws InterruptedException {
        QuantumLlg problem = builder.build();
        double seconds = Timings.best(7, () -> gridless.solve(problem));
        double energy = gridless.solve(builder.tolerance(FINEST).build()).end().energy();
        // Debian's Python has QuTiP; another may come first on the path.
        String python = Files.exists(Path.of("/usr/bin/python3")) ? "/usr/bin/python3" : "python3";
        List<String> words =
                Peers.run(python, Peers.driver("spins.py").toString(), driver, String.valueOf(size)).stream()
                        .findFirst()
                        .orElse(List.of("NaN", "NaN"));
        return Row.of(name, seconds)
                .error(Math.abs(gridless.solve(problem).end().energy() - energy))
                .beside(peer, Double.parseDouble(words.get(0)), Math.abs(Double.parseDouble(words.get(1)) - energy));
    }
}

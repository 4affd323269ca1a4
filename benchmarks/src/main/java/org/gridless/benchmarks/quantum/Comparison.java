package org.gridless.benchmarks.quantum;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.quantum.Lattice;
import org.gridless.api.quantum.QuantumLlg;
import org.gridless.api.quantum.SpinSolution;
import org.gridless.api.quantum.SpinState;
import org.gridless.api.quantum.Units;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Timings;
import org.gridless.runtime.Gridless;

/** Prints the table of spin dynamics: the time of a whole run, its final energy, and the same of a peer. */
public final class Comparison {
    private static final int PAPER_STEPS = 50;
    private static final int LARGEST_FOR_QUTIP = 18;

    private Comparison() {}

    /** Takes {@code cluster} and the sizes of rings, by default 18, 20 and 24; and {@code alone} to leave out the peers. */
    public static void main(String[] args) throws InterruptedException, IOException {
        boolean alone = List.of(args).contains("alone");
        List<String> given = Stream.of(args).filter(arg -> !arg.equals("alone")).toList();
        Gridless gridless = Gridless.discover();
        for (int k = 0; k < 3; k++) {
            gridless.solve(ring(16));
        }
        System.out.println(
                Timings.machine() + ", at most " + (Runtime.getRuntime().maxMemory() >> 20) + " MB\n");
        System.out.println(
                "| problem | Gridless (energy) | products | peak memory so far | peer (energy) |\n|---|---|---|---|---|");
        for (String name : given.isEmpty() ? List.of("cluster", "18", "20", "24") : given) {
            QuantumLlg problem = name.equals("cluster") ? cluster() : ring(Integer.parseInt(name));
            String ours = measure(gridless, problem);
            String peer = alone || problem.spins() > LARGEST_FOR_QUTIP
                    ? "not run"
                    : name.equals("cluster") ? peer("paper", PAPER_STEPS) : peer("qutip", problem.spins());
            System.out.printf("| %s | %s | %s | %s |%n", name, ours, peakMemory(), peer);
        }
    }

    private static QuantumLlg cluster() {
        return QuantumLlg.on(Lattice.triangular(3, 3).periodic())
                .units(new Units(0.658, 0.058, 2))
                .exchange(4)
                .dmiInPlane(0, 3.2)
                .field(0, 0, 1)
                .damping(0.5)
                .initial(SpinState.mixture(
                        SpinState.of("ud").times(0.5), SpinState.of("du").times(0.5)))
                .time(TimeSpan.of(0, 1))
                .build();
    }

    private static QuantumLlg ring(int spins) {
        return QuantumLlg.on(Lattice.chain(spins).periodic())
                .exchange(1)
                .dmi(0, 0, 0.4)
                .field(0.3, 0, 0)
                .damping(0.5)
                .initial("ud")
                .time(TimeSpan.of(0, 1))
                .build();
    }

    /** The median of three runs, or one run past 20 spins. */
    private static String measure(Gridless gridless, QuantumLlg problem) {
        double[] seconds = new double[problem.spins() > 20 ? 1 : 3];
        String result = "";
        for (int k = 0; k < seconds.length; k++) {
            long start = System.nanoTime();
            SpinSolution solution = gridless.solve(problem);
            seconds[k] = (System.nanoTime() - start) * 1e-9;
            result = String.format(Locale.ROOT, " (%.9f) | %d", solution.end().energy(), solution.products());
        }
        Arrays.sort(seconds);
        return Timings.show(seconds[seconds.length / 2]) + result;
    }

    /** Debian's Python has QuTiP; another may come first on the path. */
    private static String peer(String name, int size) throws InterruptedException {
        String python =
                name.equals("qutip") && Files.exists(Path.of("/usr/bin/python3")) ? "/usr/bin/python3" : "python3";
        return Peers.run(python, Peers.driver("spins.py").toString(), name, String.valueOf(size)).stream()
                .map(words -> String.format(
                        Locale.ROOT,
                        "%s (%.9f)%s",
                        Timings.show(Double.parseDouble(words.get(0))),
                        Double.parseDouble(words.get(1)),
                        words.size() > 2 ? ", of which sesolve " + Timings.show(Double.parseDouble(words.get(2))) : ""))
                .findFirst()
                .orElse("not run");
    }

    /** The largest resident size of this process, where Linux tells it. */
    private static String peakMemory() throws IOException {
        Path status = Path.of("/proc/self/status");
        List<String> lines = Files.exists(status) ? Files.readAllLines(status) : List.of();
        return lines.stream()
                .filter(line -> line.startsWith("VmHWM"))
                .map(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1_000_000 + " MB")
                .findFirst()
                .orElse("unknown");
    }
}

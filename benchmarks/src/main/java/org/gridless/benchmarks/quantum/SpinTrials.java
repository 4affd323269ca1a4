package org.gridless.benchmarks.quantum;

import com.google.auto.service.AutoService;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.quantum.SpinSolution;
import org.gridless.benchmarks.trust.Generator;
import org.gridless.benchmarks.trust.Trial;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.hipparchus.linear.RealMatrix;

/** Coupled spins under any drive, beside {@link DenseSpins}, and many free ones, beside the closed form. */
@AutoService(Generator.class)
public final class SpinTrials implements Generator {
    /** A coefficient of the time s, in units of ħ over the energy, as a formula and as a function. */
    private record Drive(String formula, DoubleUnaryOperator function) {}

    /** The keys of a problem, and its final ⟨s⟩ by site and axis. */
    private record Motion(String keys, Supplier<double[]> spins) {}

    @Override
    public String kind() {
        return "quantum-llg";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        double energy = Generator.logUniform(random, 1e-9, 1e9);
        double hbar = Generator.logUniform(random, 1e-9, 1e9);
        boolean free = random.nextInt(3) == 0;
        double length = Generator.logUniform(random, 0.1, free ? 1e3 : 10);
        double damping = random.nextInt(6) == 0 ? 0 : Generator.logUniform(random, 1e-3, 10);
        boolean landau = random.nextInt(4) == 0;
        double from = random.nextBoolean() ? 0 : random.nextDouble(-100, 100) * hbar / energy;
        double tolerance = Generator.logUniform(random, 1e-11, 1e-3);
        Motion motion = free ? free(random, length, damping, landau) : coupled(random, length, damping, landau);
        String text = "problem: quantum-llg\nparameters: {E: " + energy + ", unit: " + hbar / energy + "}\n"
                + "units: {hbar: " + hbar + ", bohr-magneton: 0.5, g: 2}\ndefine: {s: (t - (" + from + "))/unit}\n"
                + "time: {from: " + from + ", to: " + (from + length * hbar / energy) + "}\ndamping: " + damping
                + "\nequation: " + (landau ? "ll" : "llg") + "\ntolerance: " + tolerance + "\n" + motion.keys();
        return Trial.ofFile(text, report -> {
            double[] errors = ((SpinSolution) report.solution())
                    .end().spins().stream()
                            .flatMap(List::stream)
                            .mapToDouble(Double::doubleValue)
                            .toArray();
            Vectors.add(-1, motion.spins().get(), errors);
            return Trial.Outcome.of(report.solution(), Vectors.largest(errors), tolerance);
        });
    }

    private static double[] direction(SplittableRandom random) {
        double[] v = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
        return Vectors.times(1 / Vectors.norm(v), v);
    }

    /** Each spin precesses about the field, and the tangent of half its angle to it grows exponentially. */
    private static Motion free(SplittableRandom random, double length, double damping, boolean landau) {
        int spins = random.nextInt(1, 12);
        double[] b = direction(random);
        double[][] starts =
                Stream.generate(() -> direction(random)).limit(spins).toArray(double[][]::new);
        double angle = length / (landau ? 1 : 1 + damping * damping);
        double[] ends = Stream.of(starts)
                .flatMapToDouble(r -> {
                    double cos = Vectors.dot(r, b);
                    double[] across = r.clone();
                    Vectors.add(-cos, b, across);
                    double sin = Vectors.norm(across);
                    double polar = 2 * Math.atan(sin / (1 + cos) * Math.exp(damping * angle));
                    double[] end = Vectors.times(Math.cos(polar) / 2, b);
                    Vectors.add(Math.sin(polar) * Math.cos(angle) / (2 * sin), across, end);
                    Vectors.add(Math.sin(polar) * Math.sin(angle) / (2 * sin), Space.cross(b, across), end);
                    return Arrays.stream(end);
                })
                .toArray();
        return new Motion(
                "spins: " + spins + "\nfield: [" + b[0] + "*E, " + b[1] + "*E, " + b[2] + "*E]\ninitial: {bloch: "
                        + Arrays.deepToString(starts) + "}\n",
                () -> ends);
    }

    private static Motion coupled(SplittableRandom random, double length, double damping, boolean landau) {
        int spins = random.nextInt(2, 4);
        double event = length * random.nextDouble(0.2, 0.8);
        double width = length * Generator.logUniform(random, 1e-4, 0.02);
        double frequency = Generator.logUniform(random, 0.1, 30);
        Drive constant = new Drive("1", s -> 1);
        Drive drive = Generator.pick(
                random,
                List.of(
                        constant,
                        constant,
                        new Drive("cos(" + frequency + "*s)", s -> Math.cos(frequency * s)),
                        new Drive("where(s < " + event + ", 1, -2)", s -> s < event ? 1 : -2),
                        new Drive(
                                "exp(-((s - " + event + ")/" + width + ")^2)/" + width,
                                s -> Math.exp(-Math.pow((s - event) / width, 2)) / width)));
        StringJoiner terms = new StringJoiner("\n  ", "terms:\n  ", "\n");
        RealMatrix[] parts = new RealMatrix[2];
        Arrays.fill(parts, DenseSpins.pauli("I".repeat(spins)).scalarMultiply(0));
        int[] codes = random.ints(1, 1 << (2 * spins)).distinct().limit(8).toArray();
        for (int k = 0; k < codes.length; k++) {
            StringBuilder letters = new StringBuilder();
            StringJoiner name = new StringJoiner(" ");
            for (int site = 0; site < spins; site++) {
                char letter = "IXYZ".charAt((codes[k] >> (2 * site)) & 3);
                letters.append(letter);
                if (letter != 'I') {
                    name.add(letter + String.valueOf(site + 1));
                }
            }
            double value = random.nextDouble(-0.5, 0.5);
            int part = k < 2 ? 1 : 0;
            terms.add(name + ": " + value + "*E*" + (part == 1 ? drive : constant).formula());
            parts[part] = parts[part].add(DenseSpins.pauli(letters.toString()).scalarMultiply(value));
        }
        StringJoiner mixture = new StringJoiner(", ", "initial: {mixture: [", "]}\n");
        RealMatrix initial = mixture(random, spins, mixture);
        DenseSpins dense = new DenseSpins(
                spins,
                s -> parts[0].add(parts[1].scalarMultiply(drive.function().applyAsDouble(s))),
                damping,
                landau);
        return new Motion("spins: " + spins + "\n" + terms + mixture, () -> {
            double[] times = {0, event - 8 * width, event, event + 8 * width, length};
            RealMatrix state = initial;
            for (int k = 1; k < times.length; k++) {
                state = dense.advance(state, times[k - 1], times[k], (times[k] - times[k - 1]) / 4);
            }
            RealMatrix end = state;
            return IntStream.range(0, 3 * spins)
                    .mapToDouble(e -> DenseSpins.mean(end, DenseSpins.pauli(spins, e / 3, e % 3)) / 2)
                    .toArray();
        });
    }

    /** Draws up to three product states, pure or not and of any weights, and adds them to a list. */
    private static RealMatrix mixture(SplittableRandom random, int spins, StringJoiner text) {
        double[] weights = DoubleStream.generate(() -> Generator.logUniform(random, 1e-4, 1))
                .limit(random.nextInt(1, 4))
                .toArray();
        RealMatrix identity = DenseSpins.pauli("I".repeat(spins));
        RealMatrix sum = identity.scalarMultiply(0);
        for (double weight : Vectors.times(1 / Arrays.stream(weights).sum(), weights)) {
            double radius = Generator.pick(random, List.of(1.0, 1.0, 1.0, 0.0, random.nextDouble()));
            double[][] vectors = Stream.generate(() -> Vectors.times(radius, direction(random)))
                    .limit(spins)
                    .toArray(double[][]::new);
            RealMatrix product = identity.scalarMultiply(weight);
            for (int site = 0; site < spins; site++) {
                RealMatrix own = identity;
                for (int a = 0; a < 3; a++) {
                    own = own.add(DenseSpins.pauli(spins, site, a).scalarMultiply(vectors[site][a]));
                }
                product = product.multiply(own).scalarMultiply(0.5);
            }
            sum = sum.add(product);
            text.add("{weight: " + weight + ", state: {bloch: " + Arrays.deepToString(vectors) + "}}");
        }
        return sum;
    }
}

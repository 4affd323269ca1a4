package org.gridless.quantum.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.quantum.SpinState;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.ComplexProducts;
import org.gridless.numerics.linalg.HermitianEigen;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.spi.Spelling;

/** Checks a state as the user gave it, and factors it. */
final class States {
    private static final double NEGLIGIBLE = 1e-14;
    private static final double PURE = 1e-12;
    private static final double SUM = 1e-9;
    private static final List<String> NAMES = List.of("ghz", "w", "identity");

    private final int spins;
    private final int copies;
    private final SpinRun workers;

    /** Takes the number of copies of a state's columns that there must be room for. */
    States(int spins, int copies, SpinRun workers) {
        this.spins = spins;
        this.copies = copies;
        this.workers = workers;
    }

    Factored factor(SpinState state, String key) {
        MemoryCheck.require(spins, 1, copies, key);
        if (state instanceof SpinState.Named named) {
            return named(named.name(), key);
        }
        if (state instanceof SpinState.Amplitudes amplitudes) {
            return amplitudes(amplitudes.byWord(), key + ".amplitudes");
        }
        if (state instanceof SpinState.Bloch bloch) {
            return product(bloch.vectors(), key + ".bloch");
        }
        if (state instanceof SpinState.Density density) {
            return matrix(density.rows(), key + ".matrix");
        }
        return mixture(((SpinState.Mixture) state).parts(), key + ".mixture");
    }

    private int length() {
        return 1 << spins;
    }

    private Factored named(String name, String key) {
        if (name.equals("identity")) {
            return new Factored(1.0 / length(), new double[0], new Columns(length(), 0));
        }
        if (!NAMES.contains(name) && !name.matches("[ud]+")) {
            throw new InputException(
                    key, Spelling.unknown("state", name, NAMES) + " (a word of u and d is a state too)");
        }
        int[] states = switch (name) {
            case "ghz" -> new int[] {0, length() - 1};
            case "w" -> IntStream.range(0, spins).map(bit -> 1 << bit).toArray();
            default -> new int[] {index(name)};
        };
        Columns column = new Columns(length(), 1);
        for (int state : states) {
            column.data()[state] = 1 / Math.sqrt(states.length);
        }
        return new Factored(0, new double[] {1}, column);
    }

    private int index(String word) {
        int index = 0;
        for (int site = 0; site < spins; site++) {
            index = 2 * index + (word.charAt(site % word.length()) == 'd' ? 1 : 0);
        }
        return index;
    }

    private Factored amplitudes(Map<String, Complex> byWord, String key) {
        Columns column = new Columns(length(), 1);
        Set<Integer> seen = new HashSet<>();
        double norm = byWord.values().stream().mapToDouble(Complex::abs).reduce(0, Math::hypot);
        if (!(norm > 0) || Double.isInfinite(norm)) {
            throw new InputException(key, "must be finite, and not all zero");
        }
        byWord.forEach((word, amplitude) -> {
            if (!word.matches("[ud]+") || word.length() > spins) {
                throw new InputException(
                        key + "." + word,
                        Spelling.quote(word) + " is not a word of at most " + spins + " letters u and d");
            }
            if (!seen.add(index(word))) {
                throw new InputException(key + "." + word, Spelling.quote(word) + " is the same state as another word");
            }
            column.data()[index(word)] = amplitude.re() / norm;
            column.data()[index(word) + length()] = amplitude.im() / norm;
        });
        return new Factored(0, new double[] {1}, column);
    }

    /** The eigenvectors of a product are the products of those of its sites. */
    private Factored product(List<List<Double>> vectors, String key) {
        if ((vectors.size() != 1 && vectors.size() != spins) || vectors.stream().anyMatch(r -> r.size() != 3)) {
            throw new InputException(key, "needs one vector of 3 numbers, or " + spins + " of them");
        }
        double[] radii = new double[spins];
        for (int site = 0; site < spins; site++) {
            double radius = vectors.get(site % vectors.size()).stream().reduce(0.0, Math::hypot);
            if (!(radius <= 1 + PURE)) {
                throw new InputException(key, "a vector's length must be at most 1, not " + radius);
            }
            radii[site] = radius >= 1 - PURE ? 1 : radius;
        }
        if (Vectors.largest(radii) == 0) {
            return named("identity", key);
        }
        int[] mixed = IntStream.range(0, spins).filter(site -> radii[site] < 1).toArray();
        MemoryCheck.require(spins, Math.scalb(1.0, mixed.length), copies, key);
        double[] values = new double[1 << mixed.length];
        Arrays.fill(values, 1);
        for (int choice = 0; choice < values.length; choice++) {
            for (int k = 0; k < mixed.length; k++) {
                values[choice] *= (1 + (1 - 2 * (choice >> k & 1)) * radii[mixed[k]]) / 2;
            }
        }
        double floor = mixed.length == spins ? values[values.length - 1] : 0;
        int[] choices = above(values, floor);
        Columns frame = new Columns(length(), choices.length);
        for (int c = 0; c < choices.length; c++) {
            frame.data()[frame.start(c)] = 1;
            for (int site = spins - 1; site >= 0; site--) {
                int k = Arrays.binarySearch(mixed, site);
                extend(
                        frame,
                        c,
                        1 << (spins - 1 - site),
                        vectors.get(site % vectors.size()),
                        k >= 0 && (choices[c] >> k & 1) == 1);
            }
        }
        return new Factored(
                floor,
                Arrays.stream(choices).mapToDouble(c -> values[c] - floor).toArray(),
                frame);
    }

    /** Multiplies the first entries of a column by one more spin, along or against r. */
    private static void extend(Columns frame, int column, int filled, List<Double> r, boolean against) {
        double half = Math.atan2(Math.hypot(r.get(0), r.get(1)), r.get(2)) / 2;
        double cos = half == Math.PI / 2 ? 0 : Math.cos(half);
        double up = against ? -Math.sin(half) : cos;
        Complex down = Complex.cis(Math.atan2(r.get(1), r.get(0))).times(against ? cos : Math.sin(half));
        double[] data = frame.data();
        for (int re = frame.start(column); re < frame.start(column) + filled; re++) {
            int im = re + frame.length();
            data[re + filled] = down.re() * data[re] - down.im() * data[im];
            data[im + filled] = down.re() * data[im] + down.im() * data[re];
            data[re] *= up;
            data[im] *= up;
        }
    }

    /** The places of the values above a floor, the largest first. */
    private static int[] above(double[] values, double floor) {
        return IntStream.range(0, values.length)
                .filter(k -> values[k] - floor > NEGLIGIBLE)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -values[k]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private Factored matrix(List<List<Complex>> rows, String key) {
        int n = length();
        if (rows.size() != n || rows.stream().anyMatch(row -> row.size() != n)) {
            throw new InputException(
                    key, "has the wrong size: " + spins + " spins need " + n + " rows of " + n + " entries");
        }
        MemoryCheck.require(spins, n, 4, key);
        double trace =
                IntStream.range(0, n).mapToDouble(k -> rows.get(k).get(k).re()).sum();
        if (!(Math.abs(trace - 1) <= SUM)) {
            throw new InputException(key, "its trace must be 1, not " + trace);
        }
        ComplexMatrix matrix = new ComplexMatrix(n, n);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                Complex mirror = rows.get(j).get(i).conjugate();
                if (!(rows.get(i).get(j).minus(mirror).abs() <= PURE)) {
                    throw new InputException(key, "is not Hermitian: see row " + (i + 1) + ", column " + (j + 1));
                }
                matrix.set(i, j, rows.get(i).get(j).plus(mirror).times(0.5 / trace));
            }
        }
        return diagonalized(matrix, 0, key);
    }

    private Factored diagonalized(ComplexMatrix matrix, double base, String key) {
        HermitianEigen eigen = workers.eigen(matrix);
        double[] values = eigen.values();
        if (values[0] < -PURE) {
            throw new InputException(key, "has the negative eigenvalue " + values[0]);
        }
        double floor = Math.max(0, values[0]);
        int[] kept = above(values, floor);
        Columns all = Columns.of(eigen.vectors());
        Columns frame = new Columns(length(), kept.length);
        for (int c = 0; c < kept.length; c++) {
            System.arraycopy(all.data(), all.start(kept[c]), frame.data(), frame.start(c), 2 * length());
        }
        return new Factored(
                base + floor,
                Arrays.stream(kept).mapToDouble(k -> values[k] - floor).toArray(),
                frame);
    }

    private Factored mixture(List<SpinState.Weighted> parts, String key) {
        for (int k = 0; k < parts.size(); k++) {
            if (!(parts.get(k).weight() >= 0)) {
                throw new InputException(
                        key + "." + k + ".weight",
                        "must not be negative, but is " + parts.get(k).weight());
            }
        }
        double total = parts.stream().mapToDouble(SpinState.Weighted::weight).sum();
        if (!(Math.abs(total - 1) <= SUM)) {
            throw new InputException(key, "the weights must add up to 1, not " + total);
        }
        double floor = 0;
        List<double[]> columns = new ArrayList<>();
        for (int k = 0; k < parts.size(); k++) {
            Factored part = factor(parts.get(k).state(), key + "." + k + ".state");
            double weight = parts.get(k).weight() / total;
            floor += weight * part.floor();
            for (int c = 0; c < part.rank() && weight > 0; c++) {
                MemoryCheck.require(spins, columns.size() + 1, copies, key);
                Columns frame = part.frame();
                columns.add(Vectors.times(
                        Math.sqrt(weight * part.weights()[c]),
                        Arrays.copyOfRange(frame.data(), frame.start(c), frame.start(c + 1))));
            }
        }
        Columns roots = new Columns(length(), columns.size());
        for (int c = 0; c < roots.count(); c++) {
            System.arraycopy(columns.get(c), 0, roots.data(), roots.start(c), 2 * length());
        }
        return roots.count() == 0 ? new Factored(floor, new double[0], roots) : fromRoots(roots, floor, key);
    }

    /** Factors floor·I + A A*. The weights of a mixture are its eigenvalues only if the parts are orthogonal. */
    private Factored fromRoots(Columns roots, double floor, String key) {
        if (roots.count() >= length()) {
            ComplexMatrix a = roots.matrix();
            return diagonalized(ComplexProducts.times(a, ComplexProducts.adjoint(a)), floor, key);
        }
        HermitianEigen eigen = workers.eigen(roots.hermitianInner(roots, workers));
        int[] kept = above(eigen.values(), 0);
        ComplexMatrix mixing = new ComplexMatrix(roots.count(), kept.length);
        for (int c = 0; c < kept.length; c++) {
            for (int j = 0; j < roots.count(); j++) {
                mixing.set(j, c, eigen.vectors().get(j, kept[c]));
            }
        }
        Columns frame = new Columns(length(), kept.length);
        if (kept.length > 0) {
            roots.times(mixing, c -> Complex.ZERO, frame, workers);
            frame.orthonormalize(workers);
        }
        return new Factored(
                floor, Arrays.stream(kept).mapToDouble(k -> eigen.values()[k]).toArray(), frame);
    }
}

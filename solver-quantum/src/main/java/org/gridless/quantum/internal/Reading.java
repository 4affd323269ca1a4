package org.gridless.quantum.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.quantum.SpinSolution;
import org.gridless.spi.Spelling;

/** The measurements at one time. */
record Reading(
        double time,
        double energy,
        double purity,
        List<List<Double>> spins,
        Map<String, Double> numbers,
        Map<String, List<List<Complex>>> densities)
        implements SpinSolution.Snapshot {
    @Override
    public List<Double> magnetization() {
        return IntStream.range(0, 3)
                .mapToObj(a -> spins.stream().mapToDouble(s -> s.get(a)).sum() / spins.size())
                .toList();
    }

    @Override
    public double value(String name) {
        return find(numbers, "number", name);
    }

    @Override
    public List<List<Complex>> density(String name) {
        return find(densities, "reduced state", name);
    }

    private static <T> T find(Map<String, T> observed, String what, String name) {
        T value = observed.get(name);
        if (value == null) {
            throw new InputException("observe", Spelling.unknown(what, name, observed.keySet()));
        }
        return value;
    }
}

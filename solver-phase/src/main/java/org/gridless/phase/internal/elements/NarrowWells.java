package org.gridless.phase.internal.elements;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.domain.Interval;

/**
 * Finds wells whose states would fit between the Gauss points of the first elements, such as a parabola far from the
 * origin. It follows the minima of each eigenvalue of q/w and of each diagonal entry.
 */
final class NarrowWells {
    /** Of each such function, this many of the lowest minima are followed. */
    private static final int MAX_WELLS = 32;

    /** Each zoom narrows a bracket about six times. */
    private static final int MAX_ZOOMS = 14;

    private NarrowWells() {}

    /** A Gauss point, with the level of one function there. */
    private record Sample(double x, double level, double inertia) {}

    /** Edges that close in on each well, until a state is no narrower than the points are apart. */
    static double[] edges(List<Element> survey, Interval domain, BiFunction<Double, Double, Element> sampler) {
        int channels = survey.get(0).channels;
        DoubleStream.Builder edges = DoubleStream.builder();
        for (int function = 0; function < (channels == 1 ? 1 : 2 * channels); function++) {
            List<Sample> samples = samples(survey, function);
            // A finite end is a wall, so a level that falls toward it has a well there.
            if (Double.isFinite(domain.from()) && samples.size() > 2) {
                samples.add(0, new Sample(domain.from(), samples.get(1).level(), 0));
            }
            if (Double.isFinite(domain.to()) && samples.size() > 2) {
                samples.add(
                        new Sample(domain.to(), samples.get(samples.size() - 2).level(), 0));
            }
            List<Integer> minima = IntStream.range(1, samples.size() - 1)
                    .filter(j -> samples.get(j).level() <= samples.get(j - 1).level()
                            && samples.get(j).level() < samples.get(j + 1).level())
                    .filter(j -> isNarrow(samples.subList(j - 1, j + 2)))
                    .boxed()
                    .sorted(Comparator.comparingDouble(j -> samples.get(j).level()))
                    .limit(MAX_WELLS)
                    .toList();
            for (int j : minima) {
                List<Sample> bracket = samples.subList(j - 1, j + 2);
                for (int zoom = 0; zoom < MAX_ZOOMS && isNarrow(bracket); zoom++) {
                    edges.add(bracket.get(0).x()).add(bracket.get(2).x());
                    List<Sample> closer = new ArrayList<>(List.of(bracket.get(0), bracket.get(2)));
                    closer.addAll(
                            1,
                            samples(
                                    List.of(sampler.apply(
                                            bracket.get(0).x(), bracket.get(2).x())),
                                    function));
                    int lowest = IntStream.range(1, closer.size() - 1)
                            .boxed()
                            .min(Comparator.comparingDouble(k -> closer.get(k).level()))
                            .orElse(0);
                    if (lowest == 0) {
                        break;
                    }
                    bracket = closer.subList(lowest - 1, lowest + 2);
                }
            }
        }
        return edges.build().toArray();
    }

    /** Whether the rise around a minimum is beyond rounding, and would confine a state to less than the bracket. */
    private static boolean isNarrow(List<Sample> bracket) {
        Sample bottom = bracket.get(1);
        double rise = Math.max(bracket.get(0).level(), bracket.get(2).level()) - bottom.level();
        double width = bracket.get(2).x() - bracket.get(0).x();
        return rise > 1e-10 * Math.abs(bottom.level())
                && width > 1e-11 * Math.abs(bottom.x())
                && rise * bottom.inertia() * width * width > 1;
    }

    private static List<Sample> samples(List<Element> elements, int function) {
        List<Sample> samples = new ArrayList<>();
        for (Element element : elements) {
            int n = element.channels;
            for (int g = 0; g < LobattoShapes.POINTS && (element.finite || function >= n); g++) {
                double level = function < n ? element.level(g, function) : element.q[(function - n) * (n + 1)][g];
                if (element.w[g] > 0 && Double.isFinite(level)) {
                    samples.add(new Sample(
                            element.from + element.half() * (1 + LobattoShapes.NODES[g]),
                            level / element.w[g],
                            element.w[g] / element.p[g]));
                }
            }
        }
        return samples;
    }
}

package org.gridless.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.runtime.internal.sweep.Axis;
import org.gridless.runtime.internal.sweep.Cells;
import org.gridless.runtime.internal.sweep.Line;
import org.gridless.runtime.internal.sweep.Plan;
import org.gridless.runtime.internal.text.TextFiles;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Figure;
import org.jspecify.annotations.Nullable;

/** Draws a result of a sweep's table against a swept name, with a curve for each combination of the other names. */
final class SweepFigure {
    private static final int MAX_CURVES = 10;
    private static final int MAX_POINTS = 2 * Figure.PIXELS;
    private static final int MAX_DOTS = 60;

    private final Plan plan;
    private final int along;
    private final Axis axis;
    private final int points;

    /** A column, or the modulus of two; {@code im} is -1 for one. */
    private record Quantity(String name, int re, int im) {
        double of(List<String> cells) {
            return im < 0 ? number(cells.get(re)) : Math.hypot(number(cells.get(re)), number(cells.get(im)));
        }
    }

    /** Checks all that can be checked before the sweep. */
    SweepFigure(Plan plan, @Nullable String against) {
        this.plan = plan;
        List<String> names = plan.axes().stream().map(Axis::name).toList();
        if (against != null && !names.contains(against)) {
            throw new InputException("--against", Spelling.unknown("swept name", against, names));
        }
        axis = plan.axes().stream()
                .filter(candidate -> (against == null || candidate.name().equals(against)) && isNumeric(candidate))
                .max(Comparator.comparingLong(Axis::count))
                .orElseThrow(() -> new InputException("--plot", "needs a swept name whose values are real numbers"));
        along = plan.axes().indexOf(axis);
        points = (int) (axis instanceof Axis.Range ? Math.min(axis.count(), MAX_POINTS) : axis.count());
        if (plan.size() / axis.count() > MAX_CURVES) {
            throw new InputException(
                    "--plot",
                    "draws at most " + MAX_CURVES + " curves, and the names other than " + axis.name() + " have "
                            + plan.size() / axis.count() + " combinations");
        }
    }

    private static boolean isNumeric(Axis axis) {
        try {
            return !(axis instanceof Axis.Listed listed)
                    || listed.values().stream().allMatch(value -> Double.isFinite(Axis.number(axis.name(), value)));
        } catch (InputException text) {
            return false;
        }
    }

    private static double number(String cell) {
        return Cells.isNumber(cell) ? Double.parseDouble(cell) : Double.NaN;
    }

    /** Reads the table once. Neighbors that fall on one pixel are kept as their least and greatest value. */
    Figure read(Path table, @Nullable String result) {
        double[] x = new double[points];
        Arrays.setAll(x, p -> Axis.number(axis.name(), axis.value((p * axis.count() + points - 1) / points)));
        long stride =
                plan.axes().stream().skip(along + 1L).mapToLong(Axis::count).reduce(1, (a, b) -> a * b);
        Map<Long, Figure.Series> curves = new TreeMap<>();
        try (BufferedReader in = Files.newBufferedReader(table)) {
            List<String> header = Cells.split(in.readLine());
            String name = result != null ? result : byDefault(header);
            List<Quantity> quantities = quantities(header, name);
            long row = 0;
            for (String line = in.readLine(); line != null; line = in.readLine(), row++) {
                List<String> cells = Cells.split(line);
                int p = (int) (row / stride % axis.count() * points / axis.count());
                long others = row / stride / axis.count() * stride + row % stride;
                for (int q = 0; q < quantities.size(); q++) {
                    Quantity quantity = quantities.get(q);
                    Figure.Series curve = curves.computeIfAbsent(
                            others * MAX_CURVES + q,
                            key -> blank(label(cells, quantities.size() > 1 ? quantity.name() : ""), x));
                    double y = quantity.of(cells);
                    curve.low()[p] = Double.isNaN(curve.low()[p]) || y < curve.low()[p] ? y : curve.low()[p];
                    curve.high()[p] = Double.isNaN(curve.high()[p]) || y > curve.high()[p] ? y : curve.high()[p];
                }
            }
            return figure(x, quantities.size() == 1 ? quantities.get(0).name() : name, List.copyOf(curves.values()));
        } catch (IOException e) {
            throw new InputException("--plot", "cannot read " + table + ": " + TextFiles.reason(e));
        }
    }

    private Figure figure(double[] x, String name, List<Figure.Series> curves) {
        DoubleSummaryStatistics y = curves.stream()
                .flatMapToDouble(curve -> DoubleStream.concat(Arrays.stream(curve.low()), Arrays.stream(curve.high())))
                .filter(Double::isFinite)
                .summaryStatistics();
        DoubleSummaryStatistics span = Arrays.stream(x).summaryStatistics();
        boolean logX = axis instanceof Axis.Range range
                ? range.logarithmic() && range.from() > 0
                : spans(span, name.startsWith("error") ? 4 : 50);
        int[] order = IntStream.range(0, points)
                .boxed()
                .sorted(Comparator.comparingDouble(p -> x[p]))
                .mapToInt(p -> p)
                .toArray();
        UnaryOperator<double[]> sorted =
                values -> Arrays.stream(order).mapToDouble(p -> values[p]).toArray();
        return new Figure.Curves(
                new Figure.Axis(axis.name(), logX),
                new Figure.Axis(name, spans(y, logX ? 5 : 1000)),
                curves.stream()
                        .map(curve -> new Figure.Series(
                                curve.name(),
                                sorted.apply(x),
                                sorted.apply(curve.low()),
                                sorted.apply(curve.high()),
                                curve.style()))
                        .toList());
    }

    private static boolean spans(DoubleSummaryStatistics values, double ratio) {
        return values.getMin() > 0 && values.getMax() >= ratio * values.getMin();
    }

    private Figure.Series blank(String label, double[] x) {
        double[] none = new double[points];
        Arrays.fill(none, Double.NaN);
        return new Figure.Series(
                label, x, none, none.clone(), points <= MAX_DOTS ? Figure.Style.LINE_AND_DOTS : Figure.Style.LINE);
    }

    private String label(List<String> cells, String quantity) {
        Stream<String> others = IntStream.range(0, plan.axes().size())
                .filter(a -> a != along)
                .mapToObj(a -> plan.axes().get(a).name() + "=" + cells.get(a));
        return Stream.concat(Stream.of(quantity), others)
                .collect(Collectors.joining(" "))
                .strip();
    }

    private List<String> results(List<String> header) {
        return header.subList(plan.axes().size() + 1, header.size() - 1).stream()
                .filter(name -> !name.equals(Line.VERSION))
                .toList();
    }

    private String byDefault(List<String> header) {
        List<String> results = results(header);
        String first = results.contains("error_max")
                ? "error_max"
                : results.stream().findFirst().orElse("value");
        return first.replaceFirst("(\\.\\d+)*(_re)?$", "");
    }

    /** A name stands for its column, the modulus of its two parts, or the first entries of its list. */
    private List<Quantity> quantities(List<String> header, String name) {
        Pattern wanted = Pattern.compile("(" + Pattern.quote(name) + "(?:\\.\\d+)*)(_re)?");
        List<Quantity> quantities = new ArrayList<>();
        for (String column : results(header)) {
            Matcher match = wanted.matcher(column);
            if (match.matches() && quantities.size() < MAX_CURVES / (plan.size() / axis.count())) {
                int im = match.group(2) == null ? -1 : header.indexOf(match.group(1) + "_im");
                quantities.add(new Quantity(im < 0 ? column : "|" + match.group(1) + "|", header.indexOf(column), im));
            }
        }
        if (quantities.isEmpty()) {
            throw new InputException("--result", Spelling.unknown("result", name, results(header)));
        }
        return quantities;
    }
}

package org.gridless.numerics.hp;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.domain.TimeSpan;
import org.gridless.numerics.cut.Polygon;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.FieldReport;
import org.gridless.spi.output.Values;
import org.jspecify.annotations.Nullable;

/**
 * What the quadrature misses of a residual, judged by a finer rule. Two degrees on one rule share that error, so their
 * change does not show it; it is large where the data ripple within a cell, or are singular on its edge. Polynomial data
 * are not checked. Belongs to one thread.
 */
final class QuadratureErrors {
    /** A rule of half as many points again removes a third of the error at an inverse square root. */
    private static final double REMAINDER = 4;

    /** Data may just vanish at the end of a span, so they are checked at this share of it too. */
    private static final double MIDWAY = 0.618;

    private final HpEquations equations;
    private final CellSet cells;
    private final CellAssembly assembly;
    private final Map<Expansion, double[]> ofLoads;
    private final IdentityHashMap<Form, Doubted> doubted = new IdentityHashMap<>();

    /**
     * The terms of a form that no rule integrates exactly.
     *
     * @param loads whether some on the volume are so without the state
     * @param coefficients whether some are so by their factors on the state
     * @param walls by label
     */
    private record Doubted(boolean loads, boolean coefficients, boolean mass, BitSet walls) {
        static Doubted of(Form form) {
            BitSet walls = new BitSet();
            for (int label = 0; label < form.conditions.size(); label++) {
                walls.set(
                        label,
                        !CellSuitability.arePlain(
                                form.boundary.slides(label)
                                        ? form.boundary.data()
                                        : form.conditions.get(label).formulas,
                                form));
            }
            List<Form.Terms> parts = List.of(form.flux, form.sink);
            return new Doubted(
                    parts.stream().anyMatch(part -> !CellSuitability.arePlain(part.formulas, form)),
                    parts.stream()
                            .anyMatch(part -> !CellSuitability.arePlain(
                                    part.isFixed() ? part.slopes.formulas() : part.formulas, form)),
                    form.timeOrder() > 0 && !CellSuitability.arePlain(form.mass(form.timeOrder()).formulas, form),
                    walls);
        }

        boolean any() {
            return loads || coefficients || mass || !walls.isEmpty();
        }
    }

    /**
     * The errors of a state.
     *
     * @param inflows by label and component, those of the inflows that are given
     */
    record Found(double[] residual, double[][] inflows) {}

    /** @param ofLoads keeps each cell's error in the loads on its volume for the next round */
    QuadratureErrors(HpEquations equations, CellAssembly assembly, Map<Expansion, double[]> ofLoads) {
        this.equations = equations;
        cells = equations.cells();
        this.assembly = assembly;
        this.ofLoads = ofLoads;
        cells.spaces.forEach(space -> doubted.computeIfAbsent(space.form, Doubted::of));
    }

    private Doubted doubted(LocalSpace space) {
        return doubted.computeIfAbsent(space.form, Doubted::of);
    }

    /** Those of a state at a time. */
    Found ofState(double time, double[] u) {
        Form form = equations.form();
        double[] residual = new double[u.length];
        double[][][] inflows = new double[cells.count()][form.conditions.size()][form.components];
        assembly.loop(doubted.values().stream().anyMatch(Doubted::any) ? cells.count() : 0, time, (work, cell) -> {
            LocalSpace space = cells.spaces.get(cell);
            double[] own = cells.expand(u, cell);
            double[] sum = onWalls(work, space, own, inflows[cell]);
            if (doubted(space).coefficients) {
                Vectors.add(1, inside(work, space, own), sum);
            } else if (doubted(space).loads) {
                Vectors.add(
                        1,
                        CellAssembly.known(ofLoads, space.basis, !form.residualVaries, () -> inside(work, space, null)),
                        sum);
            }
            space.basis.test(sum, residual, cells.offsets[cell]);
        });
        double[][] totals = new double[form.conditions.size()][form.components];
        Arrays.stream(inflows)
                .forEach(own ->
                        IntStream.range(0, own.length).forEach(label -> Vectors.add(1, own[label], totals[label])));
        return new Found(residual, totals);
    }

    /** That of the residual of an eigenpair, in which no load takes part. */
    double[] ofMode(double[] mode, double eigenvalue) {
        double[] residual = ofState(0, mode).residual;
        Vectors.add(-1, ofState(0, new double[mode.length]).residual, residual);
        assembly.loop(doubted.values().stream().anyMatch(Doubted::mass) ? cells.count() : 0, 0, (work, cell) -> {
            LocalSpace space = cells.spaces.get(cell);
            double[] own = cells.expand(mode, cell);
            double[] missed = missed(
                    space,
                    1,
                    (rules, out) -> work.addVolume(rules, space.form.mass(space.form.timeOrder()), 0, own, out));
            space.basis.test(Vectors.times(-eigenvalue, missed), residual, cells.offsets[cell]);
        });
        return residual;
    }

    /**
     * By component, the largest response to the error at a state, by one implicit step over a whole span.
     *
     * @param residual has that error added
     */
    double[] ofEvolution(TimeSpan span, int timeOrder, double[] u, double[] residual) {
        double length = span.to() - span.from();
        double[] missed = DoubleStream.of(span.from() + MIDWAY * length, span.to())
                .mapToObj(time -> ofState(time, u).residual)
                .max(Comparator.comparingDouble(Vectors::norm))
                .orElseThrow();
        double[] largest = new double[equations.components()];
        if (Vectors.largest(missed) > 0) {
            Vectors.add(1, missed, residual);
            CellMatrix step =
                    equations.blocks(span.to(), u).plus(Math.pow(length, -timeOrder), equations.massBlocks(timeOrder));
            Values response = FieldReport.sample(
                    cells.field(equations.factors(step).solve(missed)),
                    cells.layout().cloud().points);
            Arrays.setAll(largest, c -> Vectors.largest(response.re(c)));
        }
        return largest;
    }

    /**
     * The error of a functional on a cell's monomials, given the way to add it up by the rules of a space: the largest that some ever finer rules show. */
    private static double[] missed(LocalSpace space, int checks, BiConsumer<LocalSpace, double[]> integral) {
        double[] given = space.zeros();
        integral.accept(space, given);
        double[] largest = space.zeros();
        LocalSpace finer = space;
        for (int k = 0; k < checks; k++) {
            finer = finer.withFinerRules();
            double[] change = Vectors.times(-1, given);
            integral.accept(finer, change);
            largest = Vectors.norm(change) < Vectors.norm(largest) ? largest : change;
        }
        return Vectors.times(REMAINDER, largest);
    }

    private static double[] inside(Integrands work, LocalSpace space, double @Nullable [] own) {
        return missed(space, 1, (rules, out) -> {
            work.addVolume(rules, space.form.sink, 0, own, out);
            work.addVolume(rules, space.form.flux, 1, own, out);
        });
    }

    private double[] onWalls(Integrands work, LocalSpace space, double[] own, double[][] inflows) {
        double[] sum = space.zeros();
        for (int label : space.cell.walls.stream()
                .mapToInt(Polygon::label)
                .distinct()
                .filter(doubted(space).walls::get)
                .toArray()) {
            // At a jump that no cut follows, two rules may agree by chance. On a wall a third is cheap.
            double[] missed = missed(
                    space, 2, (rules, out) -> work.addWall(rules, Integrands.Wall.of(rules, label), own, out, out));
            Vectors.add(1, missed, sum);
            // The first monomial is 1. Where a value is given, the response to the error takes most of it back.
            Arrays.setAll(inflows[label], c -> space.form.holds(label, c) ? 0 : missed[c]);
        }
        return sum;
    }
}

package org.gridless.phase.internal.ode;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.phase.internal.panel.Panel;
import org.gridless.phase.internal.panel.Trajectory;

/** The amplitude or the phase of what one column of the fundamental matrix adds to one entry of a solution. */
record SolutionWave(PanelSolution solution, Trajectory path, int entry, int column, boolean isPhase) implements Field {
    /** A solution whose phases change by fewer radians than this is as cheap to sample as to split. */
    private static final double MIN_RADIANS = 200;

    /** One wave for each column, or none if the solution hardly oscillates. */
    static List<Field.Wave> of(PanelSolution solution, Trajectory path, int entry) {
        double radians = path.panels().stream()
                .mapToDouble(panel ->
                        Arrays.stream(panel.changeIm).map(Math::abs).max().orElse(0))
                .sum();
        return IntStream.range(0, radians < MIN_RADIANS ? 0 : path.panels().get(0).n)
                .mapToObj(column -> new Field.Wave(
                        new SolutionWave(solution, path, entry, column, false),
                        new SolutionWave(solution, path, entry, column, true)))
                .toList();
    }

    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public boolean complex() {
        return !isPhase;
    }

    @Override
    public double[] knots() {
        return Panel.edges(path.panels());
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        out.resize(1, x.count());
        List<Panel> panels = path.panels();
        Panel.Point point = new Panel.Point(panels.get(0).n);
        for (int p = 0; p < x.count(); p++) {
            double t = x.axis(0)[p];
            int index = Panel.find(panels, t);
            Panel panel = panels.get(index);
            Complex value;
            if (t >= panel.from && t <= panel.to) {
                panel.evaluate(t, path.anchor(index), point);
                value = isPhase ? Complex.of(point.im[column]) : amplitude(index, point);
            } else {
                // Beside a singular end there are no panels, and the first wave is the whole solution.
                Complex whole = solution.state(t).get(entry);
                value = isPhase || column > 0 ? Complex.ZERO : whole;
            }
            out.re(Partial.VALUE)[p] = value.re();
            if (!isPhase) {
                out.im(Partial.VALUE)[p] = value.im();
            }
        }
    }

    private Complex amplitude(int index, Panel.Point point) {
        Complex coefficient = path.coefficient(index, column);
        if (coefficient.abs() == 0) {
            return Complex.ZERO;
        }
        double root = Math.exp((path.log(index, column) + point.re[column]) / 2);
        return point.z
                .get(entry, column)
                .times(coefficient)
                .times(root * path.panels().get(index).scale[entry])
                .times(solution.factor())
                .times(root);
    }
}

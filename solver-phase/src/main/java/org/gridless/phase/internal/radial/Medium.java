package org.gridless.phase.internal.radial;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.Run;
import org.gridless.api.scattering.RadialScattering;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Program;
import org.gridless.phase.internal.panel.Equations;
import org.gridless.phase.internal.panel.Features;
import org.gridless.phase.internal.panel.Layout;
import org.gridless.phase.internal.panel.Refiner;
import org.gridless.phase.internal.panel.Samples;
import org.gridless.phase.internal.panel.Settings;

/** The potential, surveyed once for all modes: its support, its jumps, and each mode's turning point. Immutable. */
final class Medium {
    /** A potential below this counts as 0. */
    private static final double NEGLIGIBLE = 1e-17;

    final double k;
    final int dimension;
    final Program program;
    final boolean real;

    /** The radius beyond which the potential is negligible; at most that of the ball. */
    final double radius;

    /** Whether it is zero everywhere. */
    final boolean empty;

    final double[] breaks;

    /** Edges between which the potential is resolved. */
    final double[] edges;

    private final double[] radii;

    /** The running maximum of r²(1 + Re q). */
    private final double[] peaks;

    private record Sampled(double to, double[] r, double[] re, double[] im) {}

    Medium(RadialScattering problem, Settings settings, Run run) {
        k = problem.wavenumber();
        dimension = problem.domain().dimension();
        double outer = problem.domain().radius();
        Graph graph = new Graph("r");
        Expr q = graph.parse(problem.potential(), "potential");
        program = Program.of(q);
        real = !q.isComplex();
        Features features = Features.of(List.of(q), problem.breakpoints(), 0, outer);
        Layout layout = features.layout(1e-14 * outer, outer, false, false);
        Equations scaled = new Scaled(Program.of(q.plus(1).times(k)).evaluator(Equations.BATCH), real);
        Evaluator plain = program.evaluator(Equations.BATCH);
        int count = settings.grid().k;
        List<Sampled> panels = new Refiner(scaled, features.suited(settings, run), layout, run).cover(piece -> {
            System.arraycopy(piece.t, 0, plain.input(0), 0, count);
            plain.run(count);
            return new Sampled(
                    piece.to(),
                    Arrays.copyOf(piece.t, count),
                    Arrays.copyOf(plain.re(0), count),
                    Arrays.copyOf(plain.im(0), count));
        });
        breaks = layout.breaks();
        edges = panels.stream().mapToDouble(Sampled::to).toArray();
        radii = panels.stream()
                .flatMapToDouble(panel -> Arrays.stream(panel.r()))
                .toArray();
        peaks = new double[radii.length];
        double[] sizes = new double[radii.length];
        for (int j = 0; j < radii.length; j++) {
            Sampled panel = panels.get(j / count);
            peaks[j] = Math.max(j == 0 ? 0 : peaks[j - 1], radii[j] * radii[j] * (1 + panel.re()[j % count]));
            sizes[j] = Math.abs(panel.re()[j % count]) + Math.abs(panel.im()[j % count]);
        }
        double floor = NEGLIGIBLE * Math.min(1, Arrays.stream(sizes).max().orElse(0));
        int last = radii.length - 1;
        while (last >= 0 && sizes[last] <= floor) {
            last--;
        }
        empty = last < 0;
        radius = empty ? outer : last % count >= count - 2 ? edges[last / count] : radii[last + 1];
    }

    /** k (1 + q) as the matrix of one equation: resolving that keeps the error of every phase within the tolerance. */
    private record Scaled(Evaluator evaluator, boolean isReal) implements Equations {
        @Override
        public int size() {
            return 1;
        }

        @Override
        public String variable() {
            return "r";
        }

        @Override
        public Samples sample(double[] t, int count) {
            System.arraycopy(t, 0, evaluator.input(0), 0, count);
            evaluator.run(count);
            return new Samples(1, new double[][] {evaluator.re(0)}, new double[][] {evaluator.im(0)});
        }
    }

    /** The order of the Bessel functions of a mode. */
    double order(int mode) {
        return mode + (dimension - 2) / 2.0;
    }

    /** Two radii between which the mode of an order first oscillates; both are {@link #radius} if it never does. */
    double[] firstTurn(double order) {
        double level = order * order / (k * k);
        int low = 0;
        int high = radii.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (peaks[middle] <= level) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low == radii.length
                ? new double[] {radius, radius}
                : new double[] {Math.min(radius, low == 0 ? 0 : radii[low - 1]), Math.min(radius, radii[low])};
    }
}

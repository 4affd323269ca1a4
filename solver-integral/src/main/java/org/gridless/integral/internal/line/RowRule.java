package org.gridless.integral.internal.line;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.gridless.integral.internal.engine.Weights;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The rule of an integral for one point after another. A panel on which the kernel is resolved uses its own Gauss
 * points. Any other is cut at the marks, and its stretches are integrated outward from them. Belongs to one thread.
 */
public final class RowRule {
    private static final int N = Mesh.N;

    /** Gauss points see what happens at a mark that is this share of their piece away. */
    private static final double SEEN = 0.02;

    private final RowPlan plan;
    private final Marks marks;
    private final RowSink sink;
    private final Pieces pieces;
    private final List<Pieces.Stretch> stretches = new ArrayList<>();

    /**
     * A workspace.
     *
     * @param keepsPoints whether points off the panels' own stay as they are, for a function that is no polynomial
     */
    public RowRule(RowPlan plan, boolean keepsPoints) {
        this(plan, keepsPoints, null);
    }

    RowRule(RowPlan plan, boolean keepsPoints, @Nullable Piecewise solution) {
        this.plan = plan;
        marks = new Marks(plan);
        sink = new RowSink(keepsPoints);
        pieces = new Pieces(plan, sink, solution);
    }

    /** The row at a point. */
    public Weights at(double x, Mesh mesh) {
        return at(x, mesh, null, new int[0]);
    }

    /** The same, given the row on an earlier mesh and, for each panel, its number there or -1. */
    Weights at(double x, Mesh mesh, @Nullable Weights earlier, int[] numbers) {
        List<Marks.Mark> found = marks.find(x, mesh);
        double[] shared = sink.start(mesh);
        if (!(marks.lower().xi() < marks.upper().xi())) {
            return sink.finish(0);
        }
        pieces.start(x, mesh, marks.sign());
        stretches.clear();
        int first = mesh.panelOf(marks.lower().xi());
        int last = mesh.panelOf(marks.upper().xi());
        int[] far = new int[last - first + 1];
        int farCount = 0;
        int next = 0;
        for (int p = first; p <= last; p++) {
            double reach = SEEN * mesh.width(p);
            while (next < found.size() && found.get(next).xi() < mesh.left(p) - reach) {
                next++;
            }
            if (earlier != null && numbers[p] >= 0) {
                System.arraycopy(earlier.shared(), N * numbers[p], shared, N * p, N);
                pieces.count(Vectors.sumAbs(shared, N * p, N * p + N), mesh.left(p), mesh.right(p));
            } else if (mesh.left(p) < marks.lower().xi()
                    || mesh.right(p) > marks.upper().xi()
                    || (next < found.size() && found.get(next).xi() <= mesh.right(p) + reach)
                    || (next > 0 && found.get(next - 1).xi() >= mesh.left(p) - reach)) {
                cut(p, mesh, found);
            } else {
                far[farCount++] = p;
            }
        }
        integrateStretches();
        for (int start = 0; start < farCount; start += Pieces.PANELS_AT_ONCE) {
            int count = Math.min(Pieces.PANELS_AT_ONCE, farCount - start);
            pieces.wholePanels(far, start, count, shared, unresolved -> cut(unresolved, mesh, found));
        }
        integrateStretches();
        return sink.finish(pieces.finish() + (earlier == null ? 0 : earlier.error()));
    }

    /** Those nearest the point come first: they set the scale against which the rest is judged. */
    private void integrateStretches() {
        stretches.sort(
                Comparator.comparingDouble(stretch -> Math.abs(stretch.anchor().offset())));
        stretches.forEach(pieces::integrate);
        stretches.clear();
    }

    private void cut(int panel, Mesh mesh, List<Marks.Mark> found) {
        Marks.Mark left = mesh.left(panel) > marks.lower().xi() ? marks.at(mesh.left(panel)) : marks.lower();
        Marks.Mark end = mesh.right(panel) < marks.upper().xi() ? marks.at(mesh.right(panel)) : marks.upper();
        double behind = Double.POSITIVE_INFINITY;
        double ahead = Double.POSITIVE_INFINITY;
        for (int k = 0; k < found.size() && plan.mayBeSharp; k++) {
            Marks.Mark mark = found.get(k);
            if (mark.xi() <= left.xi()) {
                behind = Math.max(0, mark.to(left));
            } else if (mark.xi() >= end.xi()) {
                ahead = Math.max(0, end.to(mark));
                break;
            } else {
                between(panel, left, behind, mark, 0);
                left = mark;
                behind = 0;
            }
        }
        between(panel, left, behind, end, ahead);
    }

    /** A stretch is measured from the end that is near a mark; if both are, each takes half. */
    private void between(int panel, Marks.Mark left, double behind, Marks.Mark right, double ahead) {
        double length = left.to(right);
        if (!(length > 0)) {
            return;
        }
        boolean both = Math.max(behind, ahead) < length / 3;
        if (both || behind <= ahead) {
            stretches.add(new Pieces.Stretch(panel, left, 1, both ? length / 2 : length, behind));
        }
        if (both || behind > ahead) {
            stretches.add(new Pieces.Stretch(panel, right, -1, both ? length / 2 : length, ahead));
        }
    }

    static boolean isSeen(double distance, double length) {
        return distance >= SEEN * length;
    }
}

package org.gridless.phase.internal.panel;

/** A at equispaced points, sampled once. A narrow pulse that falls between the nodes of a panel shows here. */
final class Scan {
    private final Equations equations;
    private final double from;
    private final double spacing;
    private final int count;
    private final double[][] re;
    private final double[][] im;

    Scan(Equations equations, double from, double to, int count) {
        this.equations = equations;
        this.from = from;
        this.count = count;
        spacing = (to - from) / Math.max(1, count);
        int entries = count == 0 ? 0 : equations.size() * equations.size();
        re = new double[entries][count];
        im = new double[equations.isReal() ? 0 : entries][count];
        double[] t = new double[Math.min(count, Equations.BATCH)];
        for (int start = 0; start < count; start += t.length) {
            int batch = Math.min(t.length, count - start);
            for (int p = 0; p < batch; p++) {
                t[p] = point(start + p);
            }
            Samples samples = equations.sample(t, batch);
            for (int e = 0; e < entries; e++) {
                System.arraycopy(samples.re()[e], 0, re[e], start, batch);
                if (im.length > 0) {
                    System.arraycopy(samples.im()[e], 0, im[e], start, batch);
                }
            }
        }
    }

    private double point(int index) {
        return from + (index + 0.5) * spacing;
    }

    /** Whether the balanced interpolant is within a bound of every sample inside the panel. */
    boolean agrees(Piece piece, double bound) {
        if (count == 0) {
            return true;
        }
        int first = Math.max(0, (int) ((piece.from() - from) / spacing));
        while (first < count && point(first) <= piece.t[0]) {
            first++;
        }
        int end = first;
        while (end < count && point(end) < piece.t[piece.grid.k - 1]) {
            end++;
        }
        double[] x = new double[end - first];
        for (int p = 0; p < x.length; p++) {
            x[p] = (point(first + p) - piece.from()) / piece.h() - 1;
        }
        for (int e = 0; e < re.length && x.length > 0; e++) {
            double factor = piece.scale[e % piece.n] / piece.scale[e / piece.n];
            if (equations.isPointwise(e)
                    && (misses(piece, e, piece.a.re()[e], x, re[e], first, factor, bound)
                            || (im.length > 0 && misses(piece, e, piece.a.im()[e], x, im[e], first, factor, bound)))) {
                return false;
            }
        }
        return true;
    }

    private static boolean misses(
            Piece piece,
            int entry,
            double[] values,
            double[] x,
            double[] samples,
            int first,
            double factor,
            double bound) {
        double[] fitted = piece.flat[entry] ? null : piece.grid.interpolate(values, x);
        for (int p = 0; p < x.length; p++) {
            if (Math.abs((fitted == null ? values[0] : fitted[p]) - factor * samples[first + p]) > bound) {
                return true;
            }
        }
        return false;
    }
}

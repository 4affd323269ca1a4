package org.gridless.phase.internal.sturm;

import org.gridless.phase.internal.panel.Mat;
import org.gridless.phase.internal.panel.Panel;

/** Carries a real state (u, F) across panels, and counts the zeros of u. The state is kept with u positive. */
final class ZeroCounter {
    private final int direction;
    private double u;
    private double flux;
    private long zeros;

    /** The logarithm of the factor by which the true state exceeds the kept one. */
    private double growth;

    /** Starts from a state; the direction is 1 toward the right, and -1 toward the left. */
    ZeroCounter(Mat state, int direction) {
        this.direction = direction;
        u = state.re[0];
        flux = state.re[1];
    }

    long zeros() {
        return zeros;
    }

    /** The Prüfer angle since the last zero, from 0 to π, with u weighted by sigma. */
    double angle(double sigma) {
        return Math.atan2(sigma * Math.abs(u), direction * flux);
    }

    /** The logarithm of the length of the true state, with u weighted by sigma. */
    double size(double sigma) {
        return growth + Math.log(Math.hypot(sigma * u, flux));
    }

    void cross(Panel panel) {
        int k = panel.grid.k;
        int entry = direction > 0 ? 0 : k - 1;
        int exit = k - 1 - entry;
        double[][] re = panel.z.re();
        double[][] im = panel.z.im();
        double second = flux / panel.scale[1];
        if (panel.changeIm[0] != 0) {
            // The first column is (1, r) exp ψ, so that u = ρ sin θ where θ advances as Im ψ does.
            double ahead = direction * (second - re[2][entry] * u);
            double theta = Math.atan2(Math.abs(im[2][entry] * u), ahead) + Math.abs(panel.changeIm[0]);
            growth += Math.log(Math.hypot(u, ahead / im[2][entry])) + direction * panel.changeRe[0];
            double sin = Math.sin(theta);
            double cos = Math.cos(theta);
            settle(sin, (direction * cos * Math.abs(im[2][exit]) + re[2][exit] * sin) * panel.scale[1]);
            zeros += Math.round((theta - Math.atan2(Math.abs(sin), sin < 0 ? -cos : cos)) / Math.PI);
            return;
        }
        double determinant = re[0][entry] * re[3][entry] - re[1][entry] * re[2][entry];
        double a = (re[3][entry] * u - re[1][entry] * second) / determinant;
        double b = (re[0][entry] * second - re[2][entry] * u) / determinant;
        double lead = direction * (panel.changeRe[0] - panel.changeRe[1]);
        growth += Math.max(direction * panel.changeRe[0], direction * panel.changeRe[1]);
        if (lead != 0 && a != 0 && b != 0) {
            a *= Math.exp(Math.min(0, lead));
            b *= Math.exp(Math.min(0, -lead));
        }
        // Solutions that do not oscillate have one zero at most; in a cluster, the nodes are closer than the zeros.
        boolean positive = true;
        double value = 0;
        for (int p = lead != 0 ? exit : entry + direction; p >= 0 && p < k; p += direction) {
            value = a * re[0][p] + b * re[1][p];
            if (value == 0 || (value > 0) != positive) {
                zeros++;
                positive = !positive;
            }
        }
        settle(value, (a * re[2][exit] + b * re[3][exit]) * panel.scale[1]);
    }

    private void settle(double newU, double newFlux) {
        double factor =
                (newU > 0 || (newU == 0 && direction * newFlux > 0) ? 1 : -1) / (Math.abs(newU) + Math.abs(newFlux));
        growth -= Math.log(Math.abs(factor));
        u = factor * newU;
        flux = factor * newFlux;
    }
}

package org.gridless.phase.internal.panel;

import java.util.List;
import java.util.Optional;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Shift;

/**
 * The neighborhood of a singular end, in which coefficients are sampled by the distance from that end. The nodes of a
 * panel would otherwise be rounded by a good part of that distance.
 *
 * @param formulas the coefficients, as formulas of the signed distance
 */
public record EndZone(double end, double reach, List<Expr> formulas) {
    /** Beyond this share of the end's coordinate, the rounding of the nodes does no harm. */
    private static final double SHARE = 1.0 / 16;

    /**
     * The zone at an end; empty if the formulas gain nothing from one.
     *
     * @param length the distance to the other end
     * @param breaks the zone stays short of these, since a node must fall on its own side of a jump
     */
    public static Optional<EndZone> at(double end, double length, List<Expr> formulas, double[] breaks) {
        double reach = SHARE * Math.min(Math.abs(length), end == 0 ? 1 : Math.abs(end));
        for (double place : breaks) {
            double distance = Math.abs(place - end);
            reach = distance > 64 * Math.ulp(end) ? Math.min(reach, distance / 2) : reach;
        }
        double width = reach;
        return Shift.about(formulas, end).map(shifted -> new EndZone(end, width, shifted));
    }

    public boolean covers(double from, double to) {
        return Math.max(Math.abs(from - end), Math.abs(to - end)) <= reach;
    }

    /** Writes the signed distances of a panel's nodes from the end. */
    public void nodes(Piece piece, double[] out) {
        piece.grid.nodes(piece.from() - end, piece.to() - end, out);
    }
}

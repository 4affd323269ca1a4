package org.gridless.phase.internal.ode;

import java.util.List;
import org.gridless.api.Complex;

/** A closed rectangle of the complex plane, which may be a segment or a point. */
record Rectangle(double left, double right, double bottom, double top) {
    static Rectangle around(Complex center, double radius) {
        return new Rectangle(center.re() - radius, center.re() + radius, center.im() - radius, center.im() + radius);
    }

    /** The point at a share of the way from one coordinate to another; the same bits whichever comes first. */
    static double between(double a, double b, double share) {
        return Math.min(a, b) + share * Math.abs(b - a);
    }

    double width() {
        return right - left;
    }

    double height() {
        return top - bottom;
    }

    double size() {
        return Math.max(width(), height());
    }

    Complex center() {
        return new Complex(left + width() / 2, bottom + height() / 2);
    }

    /** Counterclockwise. */
    List<Complex> corners() {
        return List.of(
                new Complex(left, bottom), new Complex(right, bottom), new Complex(right, top), new Complex(left, top));
    }

    double distance(Complex z) {
        return distance(around(z, 0));
    }

    double distance(Rectangle other) {
        return Math.hypot(
                Math.max(0, Math.max(left - other.right, other.left - right)),
                Math.max(0, Math.max(bottom - other.top, other.bottom - top)));
    }

    Rectangle grown(double across, double up) {
        return new Rectangle(left - across, right + across, bottom - up, top + up);
    }

    Rectangle intersection(Rectangle other) {
        return new Rectangle(
                Math.max(left, other.left),
                Math.min(right, other.right),
                Math.max(bottom, other.bottom),
                Math.min(top, other.top));
    }

    /** The two parts that a cut across the longer side leaves. */
    List<Rectangle> split(double share) {
        if (width() >= height()) {
            double cut = between(left, right, share);
            return List.of(new Rectangle(left, cut, bottom, top), new Rectangle(cut, right, bottom, top));
        }
        double cut = between(bottom, top, share);
        return List.of(new Rectangle(left, right, bottom, cut), new Rectangle(left, right, cut, top));
    }
}

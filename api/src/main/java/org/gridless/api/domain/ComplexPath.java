package org.gridless.api.domain;

import java.util.List;
import org.gridless.api.Complex;
import org.gridless.api.InputException;

/**
 * A contour in the complex plane, straight between its points. It may come in from infinity and go out to it.
 *
 * <pre>{@code
 * ComplexPath.ray(Complex.ZERO, Complex.cis(Math.PI / 4))
 * }</pre>
 *
 * @param inward the direction from the first point to the infinite start; 0 if the path starts at that point
 * @param outward the direction from the last point to the infinite end; 0 if the path ends at that point
 */
public record ComplexPath(Complex inward, List<Complex> points, Complex outward) implements Domain {
    /** Checks the points and the rays. */
    public ComplexPath {
        points = List.copyOf(points);
        InputException.require(
                inward.isFinite() && outward.isFinite() && points.stream().allMatch(Complex::isFinite),
                "domain.path",
                "its points must be finite; write an infinite end as {toward: direction}");
        InputException.require(
                points.size() > (inward.abs() + outward.abs() > 0 ? 0 : 1),
                "domain.path",
                "needs two points, or a point and a ray");
    }

    /** The path through two or more points. */
    public static ComplexPath through(Complex... points) {
        return new ComplexPath(Complex.ZERO, List.of(points), Complex.ZERO);
    }

    /** The ray from a point along a direction. */
    public static ComplexPath ray(Complex start, Complex direction) {
        return new ComplexPath(Complex.ZERO, List.of(start), direction);
    }

    @Override
    public int dimension() {
        return 1;
    }
}

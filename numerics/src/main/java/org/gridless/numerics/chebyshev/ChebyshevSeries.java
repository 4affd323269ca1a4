package org.gridless.numerics.chebyshev;

import java.util.List;
import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** Products of Chebyshev polynomials up to a total degree, on an interval or a box: the unknowns are coefficients. */
public final class ChebyshevSeries implements Basis {
    private final List<Interval> ranges;
    private final int degree;
    private final List<Partial> degrees;

    /** The part. */
    @Part(
            name = "chebyshev",
            doc = "Chebyshev polynomials on an interval or a box, of total degree one less than the number of nodes"
                    + " along an axis.")
    public record Polynomials(
            @Option(doc = "Makes it the full tensor product with this degree along each axis.", byDefault = "auto")
            OptionalInt degree)
            implements SeriesBasis {
        public Polynomials {
            if (degree.orElse(1) < 1 || degree.orElse(1) > 1000) {
                throw new InputException("degree", "must be from 1 to 1000, not " + degree.getAsInt());
            }
        }

        @Override
        public SeriesBasis ofDegree(int given) {
            return new Polynomials(OptionalInt.of(given));
        }

        @Override
        public Basis on(Nodes nodes) {
            int perAxis = (int) Math.floor(Math.pow(nodes.count(), 1.0 / nodes.dimension()) + 1e-9);
            if (nodes.domain() instanceof Interval interval && interval.isFinite()) {
                return new ChebyshevSeries(List.of(interval), degree.orElse(perAxis - 1), degree.isPresent());
            }
            if (nodes.domain() instanceof Box box) {
                return new ChebyshevSeries(box.ranges(), degree.orElse(perAxis - 1), degree.isPresent());
            }
            throw new InputException("method.basis", "chebyshev needs a finite interval or a box");
        }
    }

    /** The basis on the product of some ranges; a tensor product has the degree along each axis. */
    ChebyshevSeries(List<Interval> ranges, int degree, boolean tensor) {
        this.ranges = List.copyOf(ranges);
        this.degree = degree;
        degrees = Partial.upTo(tensor ? degree * ranges.size() : degree, ranges.size()).stream()
                .filter(n -> Math.max(n.x(), Math.max(n.y(), n.z())) <= degree)
                .toList();
    }

    @Override
    public int size() {
        return degrees.size();
    }

    @Override
    public int order() {
        return Integer.MAX_VALUE;
    }

    @Override
    public boolean conforming() {
        return true;
    }

    @Override
    public Local local() {
        return new GlobalLocal(size()) {
            @Override
            public void evaluate(Points x, int order, Jets out) {
                out.resize(size(), x.count());
                for (int p = 0; p < x.count(); p++) {
                    double[][] alongX = alongAxis(0, x, p, order);
                    double[][] alongY = alongAxis(1, x, p, order);
                    double[][] alongZ = alongAxis(2, x, p, order);
                    for (Partial d : Partial.upTo(order, ranges.size())) {
                        double[] target = out.re(d);
                        for (int j = 0; j < size(); j++) {
                            Partial n = degrees.get(j);
                            target[j * x.count() + p] =
                                    alongX[d.x()][n.x()] * alongY[d.y()][n.y()] * alongZ[d.z()][n.z()];
                        }
                    }
                }
            }
        };
    }

    private double[][] alongAxis(int axis, Points x, int point, int order) {
        if (axis >= ranges.size()) {
            return new double[][] {{1}};
        }
        Interval range = ranges.get(axis);
        double half = (range.to() - range.from()) / 2;
        double t = (x.axis(axis)[point] - (range.from() + range.to()) / 2) / half;
        double[][] table = Chebyshev.derivatives(t, degree + 1, order);
        for (int l = 1; l <= order; l++) {
            double scale = Math.pow(half, -l);
            for (int n = 0; n <= degree; n++) {
                table[l][n] *= scale;
            }
        }
        return table;
    }
}

package org.gridless.integral.internal.parts;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Points;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The quadrature {@code monte-carlo}. */
@Part(name = "monte-carlo", doc = "Random points of equal weight, on any region; the error falls like count^(-1/2).")
public record MonteCarlo(
        @Option(doc = "The points drawn in the region's bounding box.", byDefault = "10000")
        int count,

        @Option(doc = "The same seed gives the same points.", byDefault = "1")
        long seed)
        implements Integrator.Factory, Integrator {
    public MonteCarlo {
        if (count < 1 || count > 5_000_000) {
            throw new InputException("count", "must be from 1 to 5000000, not " + count);
        }
    }

    @Override
    public Integrator ofDegree(int degree) {
        return this;
    }

    @Override
    public int degree() {
        return 0;
    }

    @Override
    public void rule(Region region, Rule out) {
        SplittableRandom random = new SplittableRandom(seed);
        double[][] axes = new double[out.points().dimension()][];
        Arrays.setAll(axes, a -> random.doubles(count).toArray());
        region.scatter(Points.of(axes), out);
    }

    @Override
    public boolean choosesPanels() {
        return true;
    }
}

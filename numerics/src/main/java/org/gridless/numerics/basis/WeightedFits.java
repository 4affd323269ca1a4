package org.gridless.numerics.basis;

import java.util.Optional;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.field.Formula;

/** A basis of polynomials that are fitted under a weight. Methods with fits of their own can make the same ones faster. */
public interface WeightedFits extends Basis.Factory {
    int degree();

    RadialKernel weight();

    /** The weight's radius as it was given; empty for the method's own. */
    Optional<Formula> support();

    /** The same with another degree, and the radius that suits it. */
    WeightedFits withDegree(int other);

    /** The weight's radius, in node spacings. */
    double radius();

    /** The factor on distances over the radius. */
    double weightShape();

    /** The same with another weight, unless one was chosen. */
    WeightedFits orWeight(RadialKernel preset);

    @Override
    MlsBasis on(Nodes nodes);

    @Override
    MlsBasis directOn(Nodes nodes);

    /** The fits of degree 0 under the same weight: weighted means. */
    MlsBasis means(Nodes nodes);
}

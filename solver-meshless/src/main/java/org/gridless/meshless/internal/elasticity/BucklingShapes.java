package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.hp.CellErrors;
import org.gridless.numerics.hp.GeometricStiffness;
import org.gridless.numerics.hp.HpEquations;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.sparse.LowestModes;
import org.gridless.spi.output.Values;

/** The lowest ways in which a body buckles under one static load, on one set of cells. Belongs to one thread. */
final class BucklingShapes {
    /**
     * A shape that buckles turns far more than it strains. Beyond this share of strain in the square of its gradient, it
     * only wrinkles the material, under a stress as large as the shear modulus.
     */
    private static final double MOST_STRAIN = 0.2;

    /** The estimate of the shapes. */
    final CellErrors estimate;

    private final Body body;
    private final HpEquations equations;
    private final GeometricStiffness stiffness;
    private final List<LowestModes.Mode> modes;

    /**
     * Finds them.
     *
     * @throws NotSolvedException if there are too few
     */
    BucklingShapes(Body body, HpEquations equations, double[] prestressed, Run run) {
        this.body = body;
        this.equations = equations;
        InputException.require(
                Vectors.largest(prestressed) > 0,
                "buckling",
                "needs a load to multiply"
                        + body.name
                                .map(name -> ", and the case " + name + " has none")
                                .orElse(""));
        stiffness = new GeometricStiffness(equations, prestressed, run);
        modes = stiffness.lowest(body.problem.buckling().orElseThrow()).stream()
                .takeWhile(mode -> mode.eigenvalue() > 0 && turns(mode.shape()))
                .toList();
        if (modes.size() < body.problem.buckling().orElseThrow()) {
            throw new NotSolvedException(
                    "the body "
                            + (modes.isEmpty()
                                    ? "does not buckle"
                                    : String.format(
                                            Locale.ROOT,
                                            "buckles in only %d ways, the first at the factor %.3g,",
                                            modes.size(),
                                            modes.get(0).eigenvalue()))
                            + " under "
                            + body.name.map(name -> "the case " + name).orElse("its load")
                            + " while its strains are small",
                    modes.isEmpty()
                            ? "It is in tension, or too stout. Only positive factors are sought: check the sign of the load."
                            : "Ask for fewer.");
        }
        estimate = new CellErrors(
                equations, 0, modes.stream().map(LowestModes.Mode::shape).toList(), 0, 0, run);
    }

    private boolean turns(double[] shape) {
        int d = body.dimension;
        Points nodes = equations.layout().cloud().points;
        double[][] state = Sampler.state(equations.field(shape), nodes);
        double[] excess = new double[nodes.count()];
        for (int k = 0; k < d * d; k++) {
            double[] slope = state[k / d * (d + 1) + 1 + k % d];
            double[] mirrored = state[k % d * (d + 1) + 1 + k / d];
            Arrays.setAll(
                    excess,
                    p -> excess[p] + Math.pow((slope[p] + mirrored[p]) / 2, 2) - MOST_STRAIN * slope[p] * slope[p]);
        }
        return equations.cells().mean(excess) < 0;
    }

    /** The factors with their shapes. The error of each has a part from its shape, and one from the static stress, whose estimate this is. */
    List<ElasticSolution.Buckling> estimated(CellErrors ofStatics) {
        List<ElasticSolution.Buckling> found = new ArrayList<>();
        NodeLayout layout = equations.layout();
        for (LowestModes.Mode mode : modes) {
            double factor = mode.eigenvalue();
            // With xᵀK x = 1, the reciprocal of the factor is -xᵀG x.
            double ofStress = ofStatics.watch(
                    "buckling_factors", Vectors.times(factor * factor, stiffness.slope(mode.shape())), 0, factor);
            double error = factor * estimate.ofEigenvalue(found.size()) + ofStress;
            double ofFacets = factor * estimate.facetShare(found.size());
            estimate.watch("buckling_factors", true, error, ofFacets, factor);
            Values shape = FieldReport.sample(equations.field(mode.shape()), layout.cloud().points);
            double[] lengths = shape.lengths();
            int top = IntStream.range(0, lengths.length)
                    .reduce((p, q) -> lengths[q] > lengths[p] ? q : p)
                    .orElseThrow();
            double leading = IntStream.range(0, body.dimension)
                    .mapToDouble(c -> shape.re(c)[top])
                    .reduce((a, b) -> Math.abs(b) > Math.abs(a) ? b : a)
                    .orElseThrow();
            found.add(new ElasticSolution.Buckling(
                    factor,
                    layout.toUser(equations.field(Vectors.times(Math.signum(leading) / lengths[top], mode.shape()))),
                    error + ofFacets));
        }
        return List.copyOf(found);
    }
}

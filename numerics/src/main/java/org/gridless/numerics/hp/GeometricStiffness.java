package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Slopes;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.sparse.LowestModes;

/**
 * The stiffness G that a stress σ adds to a body by turning with it: the form of the flux σ·∇u in each component, with
 * the same terms on faces and held walls as the elastic stiffness K has. The body buckles where K + λ G is singular.
 */
public final class GeometricStiffness {
    private final HpEquations equations;
    private final CellSet cells;
    private final double[] prestressed;
    private final Run run;

    /** For the stress, which is the form's flux, of a static solution. */
    public GeometricStiffness(HpEquations equations, double[] prestressed, Run run) {
        this.equations = equations;
        this.prestressed = prestressed;
        this.run = run;
        cells = equations.cells();
    }

    /** The derivatives of that flux; their formulas are numbered as the values of the form's own flux are. */
    static List<Slopes.Entry> entries(Form form) {
        int d = form.dimension;
        List<Slopes.Entry> entries = new ArrayList<>();
        for (int k = 0; k < d * d * d; k++) {
            int a = k / d % d;
            int b = k % d;
            int formula = Math.min(a, b) * d + Math.max(a, b);
            entries.add(new Slopes.Entry(
                    k / (d * d), 1 + a, k / (d * d), 1 + b, formula, 1, form.flux.formulas.get(formula)));
        }
        return entries;
    }

    /**
     * The lowest positive λ, each with a shape x of unit energy xᵀK x. They are the reciprocals of the largest eigenvalues of
     * −K⁻¹G, which is symmetric in the product of K.
     * Fewer if no more stand out, as under tension.
     */
    public List<LowestModes.Mode> lowest(int count) {
        CellMatrix geometric =
                new CellAssembly(equations.form(), cells, new CellAssembly.Kept(), run).geometric(prestressed);
        UnaryOperator<double[]> step =
                weighted -> equations.solve(Vectors.times(-1, geometric.times(equations.solve(weighted))));
        return new LowestModes(step, equations.jacobian(0, prestressed), 0, run).upTo(count);
    }

    /** The derivative of xᵀG x by the static solution, as a functional. */
    public double[] slope(double[] shape) {
        double[] functional = new double[shape.length];
        int d = equations.form().dimension;
        Parallel.loop(run, "assembling", cells.count(), () -> Sampler.cache(cells.solid.origin), (samplers, cell) -> {
            LocalSpace space = cells.spaces.get(cell);
            VolumeSamples samples = space.inside();
            int n = samples.points.count();
            double[][] state = space.state(cells.expand(shape, cell), space.local(samples.points));
            Sampler slopes = samplers.apply(space.form.flux.slopeValues).run(samples.points, 0, null, null);
            double[][] onTests = new double[d * (d + 1)][n];
            for (Slopes.Entry e : space.form.flux.slopes.entries()) {
                for (int first = 0; first < state.length; first += d + 1) {
                    e.addTo(
                            onTests[e.unknown() * (d + 1) + e.trial()],
                            1,
                            Vectors.times(state[first + 1 + e.equation()], state[first + e.test()]),
                            slopes,
                            n);
                }
            }
            double[] own = space.zeros();
            IntStream.range(0, onTests.length)
                    .forEach(k -> space.test(
                            k / (d + 1),
                            k % (d + 1),
                            1,
                            samples.moments(new Weight(1, List.of(onTests[k])), space.powers.degree),
                            own));
            space.basis.test(own, functional, cells.offsets[cell]);
        });
        return functional;
    }
}

package org.gridless.spherical.internal.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.Run;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Site;
import org.gridless.api.discretization.Term;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Field;
import org.gridless.api.field.Partial;
import org.gridless.numerics.assembly.Collocation;
import org.gridless.numerics.assembly.PatchDiscretization;
import org.gridless.numerics.kernel.CompactKernels;
import org.gridless.numerics.kernel.Matern;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceNodes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The dense products and the tables against the plain loop over patches. */
class KernelDiscretizationTest {
    private static final Run RUN = new Detached();

    @ParameterizedTest
    @CsvSource({"collocation, 1e-9", "caps, 1e-6", "weak, 1e-9"})
    void itAssemblesWhatThePatchesGive(String name, double share) {
        SurfaceNodes nodes = new SurfaceNodes(Oriented.fibonacci(30), true, true);
        LagrangeBasis basis = LagrangeBasis.global(
                new KernelBasis(nodes.sites(), new Matern(3.5, OptionalDouble.empty()), 3, Partial.upTo(1, 3)),
                nodes,
                RUN);
        Nodes centers = Nodes.of(ClosedSurface.sphere(), nodes.sites().points());
        TestFunctional test = switch (name) {
            case "collocation" -> new Collocation(centers);
            case "caps" ->
                new Caps(new CompactKernels.WendlandC2(OptionalDouble.empty()), 0.3)
                        .on(centers, basis, new GaussLegendre().ofDegree(23));
            default -> new WeakTest(basis, new GaussLegendre(), OptionalDouble.empty(), RUN);
        };
        List<Term> varying = List.of(
                Term.of(Site.STRONG, Partial.Y, Field.of((x, y, z) -> x + z)),
                new Term(Site.WEAK, 0, Partial.X, 0, Partial.Y, Field.of((x, y, z) -> x + z)));

        for (List<Term> form : List.of(Forms.MASS, Forms.LAPLACIAN, varying)) {
            double[][] plain = new PatchDiscretization(3, basis, test)
                    .assemble(form, RUN)
                    .matrix()
                    .toArray();
            double[][] fast = new KernelDiscretization(basis, test)
                    .assemble(form, RUN)
                    .matrix()
                    .toArray();

            for (int i = 0; i < plain.length; i++) {
                assertThat(fast[i]).containsExactly(plain[i], within(share * Vectors.largest(plain[i])));
            }
        }
    }
}

package org.gridless.spherical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gridless.spherical.Cases.SPHERE;
import static org.gridless.spherical.Cases.error;
import static org.gridless.spherical.Cases.nodes;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.ServiceLoader;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.field.Points;
import org.gridless.numerics.assembly.Collocation;
import org.gridless.numerics.basis.Rbf;
import org.gridless.numerics.kernel.PowerKernel;
import org.gridless.numerics.quadrature.LineRule;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.gridless.spi.Part;
import org.gridless.spi.Plugin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A stranger's kernel, basis, test and quadrature, each found by its name. */
class PartsTest {
    private static final Gridless GRIDLESS = Gridless.of(Stream.concat(
                    ServiceLoader.load(Plugin.class).stream().map(ServiceLoader.Provider::get),
                    Stream.of(new Stranger()))
            .toList());

    private static final class Stranger extends Plugin {
        @Override
        protected void configure() {
            add(RadialKernel.class, Bell.class);
            add(Basis.Factory.class, Quintics.class);
            add(TestFunctional.Factory.class, Beside.class);
            add(Integrator.Factory.class, Fejer.class);
        }
    }

    /** (1 + r²)⁻². */
    @Part(name = "bell", doc = "A kernel.")
    public record Bell() implements RadialKernel {
        @Override
        public double value(double r) {
            return Math.pow(1 + r * r, -2);
        }

        @Override
        public double slope(double r) {
            return -4 * Math.pow(1 + r * r, -3);
        }

        @Override
        public double curvature(double r) {
            return 24 * Math.pow(1 + r * r, -4);
        }
    }

    /** Splines of the fifth power, with quartic polynomials. */
    @Part(name = "quintics", doc = "A basis.")
    public record Quintics() implements Basis.Factory {
        @Override
        public Basis on(Nodes nodes) {
            return new Rbf(
                            Optional.of(new PowerKernel.Quintic()),
                            OptionalDouble.empty(),
                            OptionalInt.of(4),
                            OptionalInt.empty())
                    .on(nodes);
        }
    }

    /** Collocation at the nodes, turned a little around the axis. */
    @Part(name = "beside", doc = "A test.")
    public record Beside() implements TestFunctional.Factory {
        @Override
        public TestFunctional on(Nodes nodes, Basis trial, Integrator rule) {
            Points turned = nodes.points();
            for (int i = 0; i < nodes.count(); i++) {
                turned.axis(0)[i] = Math.cos(0.03) * nodes.coordinate(i, 0) - Math.sin(0.03) * nodes.coordinate(i, 1);
                turned.axis(1)[i] = Math.sin(0.03) * nodes.coordinate(i, 0) + Math.cos(0.03) * nodes.coordinate(i, 1);
            }
            return new Collocation(Nodes.of(nodes.domain(), turned));
        }
    }

    /** Fejér's first rule. */
    @Part(name = "fejer", doc = "A quadrature.")
    public record Fejer() implements Integrator.Factory {
        @Override
        public Integrator ofDegree(int degree) {
            int n = degree + 1;
            double[] angles = IntStream.range(0, n)
                    .mapToDouble(k -> Math.PI * (k + 0.5) / n)
                    .toArray();
            return new LineRule(
                    degree,
                    Arrays.stream(angles).map(Math::cos).toArray(),
                    Arrays.stream(angles)
                            .map(angle -> (2
                                            - 4
                                                    * IntStream.rangeClosed(1, n / 2)
                                                            .mapToDouble(j -> Math.cos(2 * j * angle) / (4 * j * j - 1))
                                                            .sum())
                                    / n)
                            .toArray());
        }
    }

    private static Report solve(int count, String method) {
        return GRIDLESS.solve(ProblemFile.parse(
                String.join(
                        "\n",
                        "problem: surface-pde",
                        SPHERE,
                        nodes(count),
                        "reaction: -u",
                        "source: exp(x)*(x^2 + 2*x)",
                        "exact: exp(x)",
                        "method: " + method),
                Path.of("case.yaml")));
    }

    /** Twice the nodes at an order of 2 in the spacing halve the error; each of these does better. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "{name: rbf-fd, basis: {kernel: bell}}",
                "{name: rbf-fd, basis: quintics}",
                "{name: collocation, basis: {kernel: bell, shape: 1.5}}",
                "{name: rbf-projection, basis: {kernel: bell, shape: 1.5}}",
                "{name: galerkin, basis: {kernel: bell, shape: 1.5}, quadrature: fejer}",
                "{name: petrov-galerkin, basis: {shape: 4}, quadrature: fejer}",
                "{name: petrov-galerkin, basis: {shape: 4}, test: beside}",
                "{name: petrov-galerkin, basis: {shape: 4}, test: galerkin}",
                "{name: collocation, basis: {shape: 4}, test: caps}",
                "{name: galerkin, basis: {kernel: bell, shape: 1.5}, test: collocation}"
            })
    void theMethodsConvergeWithThem(String method) {
        int count = method.contains("rbf-fd") ? 400 : 100;
        double coarse = error(solve(count, method));

        assertThat(error(solve(2 * count, method))).isLessThan(coarse / 2.5).isLessThan(5e-3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{name: petrov-galerkin, quadrature: thin-plate} | whole sphere only",
                "{name: galerkin, quadrature: {count: 20}} | cannot tell",
                "{name: galerkin, test: collocation} | 2 derivative(s)",
                "{name: galerkin, test: caps, truncate: true} | is for the test galerkin",
                "{name: rbf-fd, basis: {kernel: thin-plate}} | derivatives of order 2"
            })
    void anUnsoundCombinationIsRefused(String method, String reason) {
        assertThatThrownBy(() -> solve(400, method))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    /** Under 24 points a node, the error would stay near 3e-4. */
    @Test
    void galerkinKeepsItsOrderWithItsDefaults() {
        assertThat(error(solve(600, "galerkin")))
                .isLessThan(error(solve(150, "galerkin")) / 8)
                .isLessThan(6e-5);
    }
}

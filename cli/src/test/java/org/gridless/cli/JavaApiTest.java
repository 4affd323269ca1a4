package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gridless.api.elasticity.ElasticCondition.displacement;
import static org.gridless.api.elasticity.ElasticCondition.pressure;
import static org.gridless.api.elasticity.ElasticCondition.traction;

import java.nio.file.Path;
import java.util.List;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.Side;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.elasticity.ElasticCondition;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.Material;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralTerm;
import org.gridless.api.ode.Condition;
import org.gridless.api.ode.LinearOde;
import org.gridless.api.ode.Spectrum;
import org.gridless.api.ode.SturmLiouville;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatorSystem;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.Pde;
import org.gridless.api.quantum.Bond;
import org.gridless.api.quantum.Lattice;
import org.gridless.api.quantum.QuantumLlg;
import org.gridless.api.scattering.Incident;
import org.gridless.api.scattering.RadialScattering;
import org.gridless.api.surface.SurfaceEigenvalues;
import org.gridless.api.surface.SurfacePde;
import org.gridless.numerics.geometry.Shape;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Sweep;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;
import org.junit.jupiter.api.Test;

/** The short forms of the builders, which no problem file goes through. Each problem has a closed form. */
class JavaApiTest {
    private static final Gridless GRIDLESS = Gridless.discover();
    private static final Interval UNIT = Domain.interval(0, 1);
    private static final Box SQUARE = Domain.box(0, 1, 0, 1);

    /** u = 1 + x, which the basis holds. */
    @Test
    void aSteadyPde() {
        Pde problem = Pde.on(SQUARE)
                .define("slope", "1")
                .diffusion("2")
                .velocity("3", "0")
                .reaction("-u^2")
                .source("3*slope + (1 + x)^2")
                .guess("1")
                .boundary(
                        BoundaryCondition.value("1").on(Side.XMIN),
                        BoundaryCondition.flux("2").where("nx > 0.5"))
                .nodes(NodeSet.spacing(0.15))
                .build();

        assertThat(GRIDLESS.solve(problem).value(0.7, 0.4)).isCloseTo(1.7, within(1e-6));
    }

    /** u = 2 exp(-t). */
    @Test
    void aPdeInTime() {
        Pde problem = Pde.on(UNIT)
                .reaction("-u")
                .initial("2")
                .time(TimeSpan.of(0, 1))
                .nodes(NodeSet.grid(12))
                .build();

        assertThat(GRIDLESS.solve(problem).value(0.3)).isCloseTo(2 / Math.E, within(1e-5));
    }

    /** With Poisson's ratio 0 the axes do not couple: u = (x + x(2 - x), -2y)/4. */
    @Test
    void aLoadedPlate() {
        Elasticity problem = Elasticity.on(SQUARE)
                .plane(Elasticity.Plane.STRESS)
                .material(Material.of("4", "0"))
                .force("2", "0")
                .boundary(
                        displacement(Formula.of(0), ElasticCondition.FREE).on(Side.XMIN),
                        displacement("free", "0").on(Side.YMIN),
                        traction("1", "0").where("nx > 0.5"),
                        pressure("2").on(Side.YMAX))
                .nodes(NodeSet.grid(7, 7))
                .build();

        ElasticSolution u = GRIDLESS.solve(problem);

        assertThat(u.component(0).value(0.5, 0.5)).isCloseTo(1.25 / 4, within(1e-8));
        assertThat(u.component(1).value(0.5, 0.5)).isCloseTo(-0.25, within(1e-8));
    }

    /** A free body slides to rest: 2u'' + 4u' = 0. Newmark's error is of the order of the step squared. */
    @Test
    void aDampedBody() {
        Elasticity problem = Elasticity.on(SQUARE)
                .plane(Elasticity.Plane.STRAIN)
                .material(Material.of(1, 0.3).withDensity(2).withDamping(4))
                .initialDisplacement("1", "0")
                .initialVelocity("2", "0")
                .time(TimeSpan.of(0, 1).withStep(0.02))
                .nodes(NodeSet.grid(7, 7))
                .build();

        assertThat(GRIDLESS.solve(problem).value(0.5, 0.5)).isCloseTo(2 - Math.exp(-2), within(4e-4));
    }

    /** u = exp(1 - x). */
    @Test
    void aVolterraEquationFromTheRight() {
        IntegralEquation problem = IntegralEquation.on(UNIT)
                .source("1 + (1 - x^2)/2")
                .term(IntegralTerm.of("1").integrand((xi, u) -> u - xi).from("x"))
                .build();

        assertThat(GRIDLESS.solve(problem).value(0.25)).isCloseTo(Math.exp(0.75), within(1e-9));
    }

    /** y = t^2 + 1. */
    @Test
    void anOdeWithMixedConditions() {
        LinearOde problem = LinearOde.on(Domain.interval(0.5, 1))
                .coefficients(Formula.of(0), Formula.of(2), Formula.of("t"))
                .source("6*t")
                .conditions(Condition.value(0.5, 1.25), Condition.weighted(1, new double[] {1, 1}, 4))
                .build();

        assertThat(GRIDLESS.solve(problem).value(0.75)).isCloseTo(1.5625, within(1e-11));
    }

    /** t y'' + 2y' + t y = 0 has the bounded solution sin(t)/t. */
    @Test
    void anOdeWithASingularEnd() {
        LinearOde problem = LinearOde.on(UNIT)
                .coefficients("t", "2", "t")
                .conditions(Condition.regular(0), Condition.value(1, Math.sin(1)))
                .build();

        assertThat(GRIDLESS.solve(problem).value(0.5)).isCloseTo(2 * Math.sin(0.5), within(1e-10));
    }

    /** -2u'' + 3u = 5λu. */
    @Test
    void aSpectrumByTextsOrLambdas() {
        for (SturmLiouville.Builder builder : List.of(
                SturmLiouville.on(UNIT).p("2").q("3").w("5"),
                SturmLiouville.on(UNIT).p(x -> 2).q(x -> 3).w(x -> 5))) {
            Spectrum spectrum = GRIDLESS.solve(builder.build());

            assertThat(spectrum.eigenvalues().get(0)).isCloseTo((2 * Math.PI * Math.PI + 3) / 5, within(1e-11));
        }
    }

    @Test
    void aSystemOfOscillators() {
        Formula zero = Formula.of(0);
        OscillatorSystem waves = OscillatorSystem.of(
                List.of(Formula.of(1), zero),
                List.of(List.of(zero, Formula.of(-50)), List.of(Formula.of(50), zero)),
                List.of(Formula.of("cos(50*x)"), Formula.of("sin(50*x)")));

        Integral integral =
                GRIDLESS.solve(OscillatoryIntegral.over(UNIT).system(waves).build());

        assertThat(integral.value().re()).isCloseTo(Math.sin(50) / 50, within(1e-13));
    }

    /** Without a potential the field is the incident one. */
    @Test
    void anIncidentFormula() {
        RadialScattering problem = RadialScattering.on(Domain.disk(0, 0, 1))
                .wavenumber(3)
                .potential("0")
                .incident(Incident.of(Formula.of("cos(3*y)")))
                .build();

        assertThat(GRIDLESS.solve(problem).value(0.2, 0.5)).isCloseTo(Math.cos(1.5), within(1e-10));
    }

    /** In the state up-down only J_z and the term count: -J_z/4 + 1/2. Without damping the energy stays. */
    @Test
    void aBondWithItsOwnCouplings() {
        QuantumLlg problem = QuantumLlg.on(Lattice.chain(2))
                .bond(Bond.of(1, 2).withExchange(1, 2, 3).withDmi(0, 0, 1))
                .term("Z1", "1/2")
                .damping(0)
                .initial("ud")
                .time(TimeSpan.of(0, 1))
                .build();

        assertThat(GRIDLESS.solve(problem).end().energy()).isCloseTo(-0.25, within(1e-8));
    }

    /** z is an eigenfunction of the Laplacian, of the eigenvalue -2, and a turn about its axis leaves it alone. */
    @Test
    void equationsOnTheSphere() {
        SurfacePde steady = SurfacePde.on(ClosedSurface.sphere())
                .diffusion("2")
                .reaction("-u")
                .source("5*z")
                .guess("1")
                .build();
        SurfacePde inTime = SurfacePde.on(ClosedSurface.sphere())
                .velocity("-y", "x", "0")
                .reaction("1")
                .conserve("1")
                .initial("z")
                .time(TimeSpan.of(0, 0.05))
                .nodes(NodeSet.count(36))
                .build();

        assertThat(GRIDLESS.solve(steady).value(0, 0.6, 0.8)).isCloseTo(0.8, within(1e-6));
        assertThat(GRIDLESS.solve(inTime, "spherical-harmonics").value(0, 0.6, 0.8))
                .isCloseTo(0.8 * Math.exp(-0.1), within(1e-5));
    }

    @Test
    void theFirstModeOfTheSphereIsConstant() {
        Field mode = GRIDLESS.solve(SurfaceEigenvalues.on(ClosedSurface.sphere())
                        .eigenvalues(2)
                        .build())
                .eigenfunction(0);

        assertThat(Math.abs(mode.value(0, 0, 1))).isCloseTo(1 / Math.sqrt(4 * Math.PI), within(1e-6));
    }

    @Test
    void anExtrudedCondition() {
        Shape cylinder =
                Shape.of(Domain.extrude(Domain.inside(Formula.of("x^2 + y^2 < 1"), Domain.box(-1, 1, -1, 1)), 0, 2));

        assertThat(cylinder.contains(new double[] {0.5, 0.5, 1.5})).isTrue();
        assertThat(cylinder.contains(new double[] {0.8, 0.8, 1.5})).isFalse();
        assertThat(cylinder.contains(new double[] {0.5, 0.5, 2.5})).isFalse();
    }

    @Test
    void aMethodOfTheCallersOwnMayHandBackItsBest() {
        OscillatoryIntegral problem =
                OscillatoryIntegral.over(UNIT).amplitude("2*x").build();
        Method<OscillatoryIntegral, Integral> doubting = (given, run) -> {
            throw new NotSolvedException("it is unchecked", "Check it.", run.solve(given));
        };

        assertThatThrownBy(() -> GRIDLESS.solve(problem, doubting))
                .isInstanceOfSatisfying(
                        NotSolvedException.class,
                        failure -> assertThat(((Integral) failure.best().orElseThrow())
                                        .value()
                                        .re())
                                .isCloseTo(1, within(1e-14)));
    }

    @Test
    void aSweepCountsItsCombinations() {
        ProblemFile file =
                ProblemFile.parse("{problem: oscillatory-integral, parameters: {k: 1}}", Path.of("sweep.yaml"));

        assertThat(Sweep.of(file)
                        .overLinear("k", 1, 2, 7)
                        .over("tolerance", "1e-6", "1e-9")
                        .size())
                .isEqualTo(14);
    }

    @Test
    void aTableTakesAFurtherColumn() {
        Table table = new Table(0, List.of(new Table.Column("time", Values.of(new double[] {0, 1}))))
                .with("energy", Values.of(new double[] {3, 4}));

        assertThat(table.columns()).extracting(Table.Column::name).containsExactly("time", "energy");
        assertThat(table.columns().get(1).values().re(0)).containsExactly(3, 4);
    }
}

package org.gridless.benchmarks.phase;

import java.util.List;
import java.util.stream.Stream;
import org.gridless.api.Choice;
import org.gridless.api.Complex;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Points;
import org.gridless.api.ode.LinearOde;
import org.gridless.api.ode.OdeSolution;
import org.gridless.api.ode.Spectrum;
import org.gridless.api.ode.SturmLiouville;
import org.gridless.api.scattering.RadialScattering;
import org.gridless.api.scattering.ScatteredField;
import org.gridless.runtime.Gridless;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Whole solves on one thread, from the statement of the problem to the answer. */
public class PhaseBenchmark {
    static final Gridless GRIDLESS = Gridless.discover().withExecutor(Runnable::run);

    /** The frequency of y'' + λ²(1 - t² cos 3t) y = 0, from Bremer (2018). */
    @State(Scope.Benchmark)
    public static class Frequency {
        @Param({"10", "1e2", "1e3", "1e5", "1e7"})
        public double lambda;
    }

    /** The frequency of the systems of Hu and Bremer, as a power of 2. */
    @State(Scope.Benchmark)
    public static class Power {
        @Param({"8", "20"})
        public int power;
    }

    /** An index of the harmonic oscillator. */
    @State(Scope.Benchmark)
    public static class Index {
        @Param({"0", "100000000"})
        public int index;
    }

    @Benchmark
    public double secondOrder(Frequency state) {
        return secondOrder(state.lambda, Choice.defaults());
    }

    static double secondOrder(double lambda, Choice method) {
        LinearOde problem = LinearOde.on(Domain.interval(-1, 1))
                .coefficients(t -> lambda * lambda * (1 - t * t * Math.cos(3 * t)), t -> 0, t -> 1)
                .initial(0, lambda)
                .build();
        return GRIDLESS.solve(problem, method).state(1).get(0).re();
    }

    @Benchmark
    public double unscanned() {
        return secondOrder(1e5, Choice.defaults().with("scan", 0));
    }

    @Benchmark
    public OdeSolution twoEquations(Power state) {
        return GRIDLESS.solve(LinearOde.on(Domain.interval(-1, 1))
                .parameter("w", 1 << state.power)
                .matrix(new String[] {"1 + t^2", "1/(1 + t^4)"}, new String[] {"-w/(1 + t^2)", "-i*w*(2 + t)/(5 + t)"})
                .initial(0, List.of(Complex.ONE, Complex.ONE))
                .build());
    }

    @Benchmark
    public OdeSolution fourEquations(Power state) {
        String a = "(2*w*exp(t^2) - sqrt(w) - i*log(t + 2))";
        String b = "(2*exp(t)*(t^2 + 1) - i*w*(t^2 - 3))";
        String d = "/(4*exp(t^2) + cos(t))";
        String g = "/(2*t^2 - t - t*sin(t) + 2)";
        return GRIDLESS.solve(LinearOde.on(Domain.interval(-1, 1))
                .parameter("w", 1 << state.power)
                .matrix(
                        new String[] {
                            "(cos(t)*(log(t + 2) - i*sqrt(w)) - 8*i*w*exp(t^2)^2)" + d,
                            "0",
                            "-i*exp(t^2)*cos(t)/(t^2 + 1)*" + a + d,
                            "0"
                        },
                        new String[] {
                            "0",
                            "(-i*w*(t - 8) + t*(2*exp(t) - i*w)*sin(t) + 2*exp(t)*t)/2" + g,
                            "0",
                            "-(sin(t) + 1)*" + b + g
                        },
                        new String[] {
                            "-4*i*(t^2 + 1)*" + a + d,
                            "0",
                            "2*exp(t^2)*(-i*w*cos(t) - 2*i*sqrt(w) + 2*log(t + 2))" + d,
                            "0"
                        },
                        new String[] {
                            "0",
                            "t/(2*(t^2 + 1))*" + b + g,
                            "0",
                            "(i*w*(t^4 + 2*t^2 - 2*t + 1) - 2*i*w*t*sin(t) - 2*exp(t)*(t^2 + 1)^2)/(t^2 + 1)" + g
                        })
                .initial(0, Stream.of(1.0, -1.0, 1.0, -1.0).map(Complex::of).toList())
                .build());
    }

    @Benchmark
    public Spectrum cluster() {
        return coffeyEvans(9);
    }

    static Spectrum coffeyEvans(int count) {
        return GRIDLESS.solve(SturmLiouville.on(Domain.interval(-Math.PI / 2, Math.PI / 2))
                .q("900*sin(2*x)^2 - 60*cos(2*x)")
                .eigenvalues(count)
                .build());
    }

    @Benchmark
    public Spectrum oscillator(Index state) {
        return GRIDLESS.solve(SturmLiouville.on(Domain.interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY))
                .q("x^2")
                .indices(state.index)
                .build());
    }

    /** A system whose two rates cross so many times. */
    static OdeSolution crossings(int count) {
        return GRIDLESS.solve(LinearOde.on(Domain.interval(0, count * Math.PI))
                .matrix(new String[] {"1e6*i*cos(t)", "1e3"}, new String[] {"-1e3", "-1e6*i*cos(t)"})
                .initial(1, 0)
                .build());
    }

    static ScatteredField gaussian(Gridless gridless, double wavenumber) {
        return gridless.solve(RadialScattering.on(Domain.disk(0, 0, 4))
                .wavenumber(wavenumber)
                .potential("exp(-5*r^2)")
                .watch(Points.of(new double[] {0, 0.5, -1.5, 3}, new double[] {0, 0, -2, 4}))
                .build());
    }

    static double byHipparchus(double lambda) {
        OrdinaryDifferentialEquation equation = new OrdinaryDifferentialEquation() {
            @Override
            public int getDimension() {
                return 2;
            }

            @Override
            public double[] computeDerivatives(double t, double[] y) {
                return new double[] {lambda * y[1], lambda * (t * t * Math.cos(3 * t) - 1) * y[0]};
            }
        };
        return new DormandPrince853Integrator(1e-14, 1, 1e-12, 1e-12)
                .integrate(equation, new ODEState(-1, new double[] {0, 1}), 1)
                .getPrimaryState()[0];
    }
}

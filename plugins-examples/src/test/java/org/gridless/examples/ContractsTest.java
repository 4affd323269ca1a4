package org.gridless.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.gridless.api.Complex;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.oscillatory.Integral;
import org.gridless.runtime.Report;
import org.gridless.testkit.BasisContract;
import org.gridless.testkit.IntegratorContract;
import org.gridless.testkit.KindContract;
import org.gridless.testkit.MethodContract;
import org.gridless.testkit.RadialKernelContract;
import org.gridless.testkit.TestFunctionalContract;
import org.gridless.testkit.TimeStepperContract;
import org.junit.jupiter.api.Nested;

/** Each example inherits the contract of its type. */
class ContractsTest {
    @Nested
    class Kernel extends RadialKernelContract {
        @Override
        protected RadialKernel kernel() {
            return new Cauchy(1.5);
        }
    }

    @Nested
    class Quadrature extends IntegratorContract {
        @Override
        protected Integrator.Factory quadrature() {
            return new Fejer();
        }
    }

    @Nested
    class Splines extends BasisContract {
        @Override
        protected Basis.Factory basis() {
            return new BSplines(4);
        }

        @Override
        protected int reproducedDegree() {
            return 4;
        }
    }

    @Nested
    class Functionals extends TestFunctionalContract {
        @Override
        protected TestFunctional.Factory test() {
            return new Subdomains();
        }
    }

    @Nested
    class Stepper extends TimeStepperContract {
        @Override
        protected TimeStepper stepper() {
            return new TrBdf2();
        }
    }

    @Nested
    class NewMethod extends MethodContract {
        @Override
        protected String problem() {
            return "{problem: oscillatory-integral, method: filon, domain: {interval: [0, 1]}, amplitude: x, phase: 2000*pi*x}";
        }

        @Override
        protected void verify(Report report) {
            assertThat(((Integral) report.solution())
                            .value()
                            .minus(new Complex(0, -1 / (2000 * Math.PI)))
                            .abs())
                    .isLessThan(1e-15);
        }
    }

    @Nested
    class NewKind extends KindContract {
        @Override
        protected String kind() {
            return "fourier-series";
        }
    }

    @Nested
    class ItsMethod extends MethodContract {
        @Override
        protected String problem() {
            return "{problem: fourier-series, domain: {interval: [-pi, pi]}, function: sign(x), harmonics: [0, 3, 1001]}";
        }

        /** A square wave has -2i/(πk) for odd k. */
        @Override
        protected void verify(Report report) {
            List<Complex> values = ((FourierSeries.Coefficients) report.solution()).values();
            assertThat(values)
                    .extracting(Complex::re)
                    .allSatisfy(re -> assertThat(re).isCloseTo(0, within(1e-12)));
            assertThat(values.stream().mapToDouble(Complex::im).toArray())
                    .containsExactly(new double[] {0, -2 / (3 * Math.PI), -2 / (1001 * Math.PI)}, within(1e-12));
        }
    }
}

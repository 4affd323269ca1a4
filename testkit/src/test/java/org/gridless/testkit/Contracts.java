package org.gridless.testkit;

import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.numerics.time.Newmark;
import org.gridless.numerics.time.Suzuki4;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;

/** Contracts for given parts, and the means to run them without JUnit's discovery. */
final class Contracts {
    private Contracts() {}

    static Object of(RadialKernel kernel) {
        return new RadialKernelContract() {
            @Override
            protected RadialKernel kernel() {
                return kernel;
            }
        };
    }

    static Object ofRule(Integrator.Factory family, int highest) {
        return new IntegratorContract() {
            @Override
            protected Integrator.Factory quadrature() {
                return family;
            }

            @Override
            protected int highestDegree() {
                return highest;
            }
        };
    }

    static Object ofBasis(Basis.Factory basis, int degree) {
        return new BasisContract() {
            @Override
            protected Basis.Factory basis() {
                return basis;
            }

            @Override
            protected int reproducedDegree() {
                return degree;
            }
        };
    }

    static Object ofTest(TestFunctional.Factory test) {
        return new TestFunctionalContract() {
            @Override
            protected TestFunctional.Factory test() {
                return test;
            }
        };
    }

    static Object of(TimeStepper stepper) {
        return new TimeStepperContract() {
            @Override
            protected TimeStepper stepper() {
                return stepper;
            }

            @Override
            protected boolean needsMotion() {
                return stepper instanceof Newmark || stepper instanceof Suzuki4;
            }
        };
    }

    static Object ofSolver(LinearSolver solver, boolean anyMatrix) {
        return new LinearSolverContract() {
            @Override
            protected LinearSolver solver() {
                return solver;
            }

            @Override
            protected boolean takesAnyMatrix() {
                return anyMatrix;
            }
        };
    }

    static Object ofMethod(Gridless host, String file, Consumer<Report> check) {
        return new MethodContract() {
            @Override
            protected String problem() {
                return file;
            }

            @Override
            protected void verify(Report report) {
                check.accept(report);
            }

            @Override
            protected Gridless gridless() {
                return host;
            }
        };
    }

    static Object ofKind(Gridless host, String name, String... named) {
        return new KindContract() {
            @Override
            protected String kind() {
                return name;
            }

            @Override
            protected List<String> resultsNamedByTheTemplate() {
                return List.of(named);
            }

            @Override
            protected Gridless gridless() {
                return host;
            }
        };
    }

    /** Each clause of a contract as a test. */
    static DynamicNode tests(String name, Object contract) {
        return DynamicContainer.dynamicContainer(
                name,
                clauses(contract)
                        .map(clause -> DynamicTest.dynamicTest(clause.getName(), () -> {
                            try {
                                clause.invoke(contract);
                            } catch (InvocationTargetException e) {
                                throw new AssertionError(
                                        name + " breaks " + clause.getName() + ": " + e.getCause(), e.getCause());
                            }
                        })));
    }

    /** The names of the clauses whose assertions fail. */
    static List<String> broken(Object contract) {
        List<String> names = new ArrayList<>();
        clauses(contract).forEach(clause -> {
            try {
                clause.invoke(contract);
            } catch (ReflectiveOperationException e) {
                names.add(e.getCause() instanceof AssertionError ? clause.getName() : String.valueOf(e.getCause()));
            }
        });
        return names;
    }

    private static Stream<java.lang.reflect.Method> clauses(Object contract) {
        return Stream.of(contract.getClass().getMethods())
                .filter(method -> method.isAnnotationPresent(Test.class))
                .sorted(Comparator.comparing(java.lang.reflect.Method::getName));
    }
}

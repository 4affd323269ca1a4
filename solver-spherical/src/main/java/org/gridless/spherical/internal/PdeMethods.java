package org.gridless.spherical.internal;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.surface.SurfacePde;
import org.gridless.api.surface.SurfaceSolution;
import org.gridless.numerics.basis.WeightedFits;
import org.gridless.numerics.kernel.PowerKernel;
import org.gridless.numerics.surface.Stencils;
import org.gridless.spherical.internal.pde.PdeSolver;
import org.gridless.spherical.internal.pde.Refinement;
import org.gridless.spherical.internal.space.HarmonicSpace;
import org.gridless.spherical.internal.space.KernelBasis;
import org.gridless.spherical.internal.space.NodalSpace;
import org.gridless.spherical.internal.space.ProjectionSpace;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The methods of the kind {@code surface-pde}. */
public final class PdeMethods {
    static final String RBF_FD = "rbf-fd";
    static final String HARMONICS = "spherical-harmonics";
    static final String ELEMENTS = "finite-elements";
    static final String ON_TRIANGLES =
            "Finite elements, for meshes, rims and rough clouds: linear on given points, and quadratic where refined.";
    static final String STENCIL =
            "Of the stencils, in the tangent plane. mls, and rbf with an odd polyharmonic kernel, are the fast ones.";
    static final String RBF = "{name: rbf, degree: 6}";
    static final String MLS = "{name: mls, degree: 4, weight: wendland-c2}";

    static final String STEPPER = "auto is dormand-prince, or sdirk4 if the problem is stiff or the step is fixed.";
    static final String SOLVER =
            "Preconditions GMRES. auto is multigrid on thinned nodes, and direct where that stalls.";
    static final String KERNEL = "An rbf on all nodes. Its shape is 10 by default, or 1 if the kernel is compact.";
    static final String MATERN = "{name: rbf, kernel: {name: matern, order: 3.5}}";
    static final String TEST = "The functionals that the equation is tested with; caps takes {weight, radius}.";
    static final String RULE = "Along a cap's radius, taken of degree 23; for the test galerkin, along z.";

    private PdeMethods() {}

    private static Refinement sparse(SurfacePde problem) {
        return Refinement.stencils(problem, 0, problem.time().isPresent() ? 128_000 : 512_000);
    }

    /** The method {@code rbf-fd}. */
    @Part(
            name = RBF_FD,
            doc = "Sparse stencils of high order in the tangent plane, with multigrid, on any closed surface.")
    public record RbfFd(
            @Option(doc = STENCIL, byDefault = RBF) Basis.Factory basis,
            @Option(doc = STEPPER, byDefault = "auto") Optional<TimeStepper> stepper,
            @Option(doc = SOLVER, byDefault = "auto") Optional<LinearSolver> solver)
            implements Method<SurfacePde, SurfaceSolution> {
        @Override
        public SurfaceSolution solve(SurfacePde problem, Run run) {
            PdeSolver pde = new PdeSolver(problem, stepper, run);
            return pde.onNodes(
                    sparse(problem),
                    (nodes, trial) -> new NodalSpace(pde.surface(), Stencils.of(basis, nodes), solver, trial));
        }
    }

    /** The method {@code finite-elements}. */
    @Part(name = ELEMENTS, doc = ON_TRIANGLES)
    public record FiniteElements(
            @Option(doc = "auto is sdirk4.", byDefault = "auto")
            Optional<TimeStepper> stepper,

            @Option(doc = "auto is direct.", byDefault = "auto")
            Optional<LinearSolver> solver)
            implements Method<SurfacePde, SurfaceSolution> {
        @Override
        public SurfaceSolution solve(SurfacePde problem, Run run) {
            return PdeSolver.byElements(problem, stepper, solver, problem.time().isPresent() ? 200_000 : 800_000, run);
        }
    }

    /** The method {@code spherical-harmonics}. */
    @Part(name = HARMONICS, doc = "Galerkin's method with spherical harmonics, for smooth problems on the sphere.")
    public record SphericalHarmonics(
            @Option(
                    doc = "The highest degree. auto refines to the tolerance, or matches a count of nodes.",
                    byDefault = "auto")
            OptionalInt degree,

            @Option(doc = STEPPER, byDefault = "auto") Optional<TimeStepper> stepper)
            implements Method<SurfacePde, SurfaceSolution> {
        public SphericalHarmonics {
            if (degree.orElse(1) < 1 || degree.orElse(1) > HarmonicSpace.MAX_DEGREE) {
                throw new InputException(
                        "degree", "must be from 1 to " + HarmonicSpace.MAX_DEGREE + ", not " + degree.getAsInt());
            }
        }

        @Override
        public SurfaceSolution solve(SurfacePde problem, Run run) {
            PdeSolver pde = new PdeSolver(problem, stepper, run).onSphere(HARMONICS);
            if (degree.isPresent() || problem.nodes().isPresent()) {
                return pde.in(new HarmonicSpace(
                        pde.surface(),
                        degree.orElseGet(() -> matching(problem.nodes().orElseThrow())),
                        run));
            }
            return pde.refined(
                    new Refinement(17, 1.5, HarmonicSpace.MAX_DEGREE, "degrees of harmonics"),
                    top -> HarmonicSpace.rings(top).placed().points(),
                    (top, trial) -> new HarmonicSpace(pde.surface(), top, trial));
        }

        private static int matching(NodeSet nodes) {
            if (nodes instanceof NodeSet.Count count && Math.sqrt(count.count()) <= HarmonicSpace.MAX_DEGREE + 1) {
                return Math.max(1, (int) Math.round(Math.sqrt(count.count())) - 1);
            }
            throw new InputException(
                    "nodes", HARMONICS + " has its own grid: give a count of at most 90000, or method.degree");
        }
    }

    /** The method {@code gmls}. */
    @Part(
            name = "gmls",
            doc =
                    "Generalized moving least squares (Mirzaei, 2017), which on the sphere reproduces spherical harmonics.")
    public record Gmls(
            @Option(doc = "An mls.", byDefault = MLS) Basis.Factory basis,

            @Option(doc = "Tests at this many points a node, by least squares; for steady problems.", byDefault = "1")
            double overtest,

            @Option(doc = STEPPER, byDefault = "auto") Optional<TimeStepper> stepper,
            @Option(doc = SOLVER, byDefault = "auto") Optional<LinearSolver> solver)
            implements Method<SurfacePde, SurfaceSolution> {
        public Gmls {
            requireMls(basis);
            if (!(overtest >= 1 && overtest <= 20)) {
                throw new InputException("overtest", "must be from 1 to 20, not " + overtest);
            }
        }

        @Override
        public SurfaceSolution solve(SurfacePde problem, Run run) {
            if (overtest > 1 && problem.time().isPresent()) {
                throw new InputException("method.overtest", "is for steady problems");
            }
            PdeSolver pde = new PdeSolver(problem, stepper, run).withStability();
            return pde.onNodes(overtest > 1 ? Refinement.nodes(2000, 64_000) : sparse(problem), (nodes, trial) -> {
                NodalSpace space = new NodalSpace(pde.surface(), Stencils.of(basis, nodes), solver, trial);
                return overtest > 1 ? space.overtested(overtest) : space;
            });
        }
    }

    static void requireMls(Basis.Factory basis) {
        if (!(basis instanceof WeightedFits)) {
            throw new InputException("basis", "gmls needs the basis mls");
        }
    }

    /** The method {@code collocation}. */
    @Part(name = "collocation", doc = "Collocation with global kernels on the sphere. Dense.")
    public record Collocation(
            @Option(doc = KERNEL, byDefault = MATERN) Basis.Factory basis,
            @Option(doc = TEST, byDefault = "collocation") TestFunctional.Factory test,

            @Option(doc = RULE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = STEPPER, byDefault = "auto") Optional<TimeStepper> stepper)
            implements Method<SurfacePde, SurfaceSolution> {
        @Override
        public SurfaceSolution solve(SurfacePde problem, Run run) {
            return KernelMethod.global(basis, test, quadrature)
                    .solve(new PdeSolver(problem, stepper, run).onSphere("collocation"));
        }
    }

    /** The method {@code petrov-galerkin}. */
    @Part(
            name = "petrov-galerkin",
            doc = "Global kernels on the sphere, tested on caps (Mirzaei, 2018; Darani and Mirzaei, 2020). Dense.")
    public record PetrovGalerkin(
            @Option(doc = KERNEL, byDefault = MATERN) Basis.Factory basis,

            @Option(doc = TEST, byDefault = "caps") TestFunctional.Factory test,

            @Option(doc = RULE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = STEPPER, byDefault = "auto") Optional<TimeStepper> stepper)
            implements Method<SurfacePde, SurfaceSolution> {
        @Override
        public SurfaceSolution solve(SurfacePde problem, Run run) {
            return KernelMethod.global(basis, test, quadrature)
                    .solve(new PdeSolver(problem, stepper, run).onSphere("petrov-galerkin"));
        }
    }

    /** The method {@code galerkin}. */
    @Part(
            name = "galerkin",
            doc =
                    "Galerkin's method on the sphere with local Lagrange functions (Künemund, Narcowich, Ward and Wendland, 2019). Dense.")
    public record Galerkin(
            @Option(
                    doc =
                            "An rbf. Thin-plate splines, the default, give local Lagrange functions; other kernels global ones.",
                    byDefault = "rbf")
            Basis.Factory basis,

            @Option(doc = "K: a local function interpolates within the chord K log(N)/(2 sqrt(N)).", byDefault = "7")
            double footprint,

            @Option(doc = TEST, byDefault = "galerkin") TestFunctional.Factory test,

            @Option(
                    doc =
                            "gauss-rings or thin-plate, with a count, or any other, along z. With gauss-rings and no count there are 24 points a node, and a constant diffusion of thin-plate splines is integrated exactly.",
                    byDefault = "gauss-rings")
            Integrator.Factory quadrature,

            @Option(
                    doc = "Whether a row sums only over the points near its node; it costs two or more digits.",
                    byDefault = "false")
            boolean truncate,

            @Option(doc = STEPPER, byDefault = "auto") Optional<TimeStepper> stepper)
            implements Method<SurfacePde, SurfaceSolution> {
        public Galerkin {
            if (!(footprint > 0 && Double.isFinite(footprint))) {
                throw new InputException("footprint", "must be positive and finite, not " + footprint);
            }
        }

        @Override
        public SurfaceSolution solve(SurfacePde problem, Run run) {
            return new KernelMethod(
                            basis,
                            new PowerKernel.ThinPlate(),
                            test,
                            quadrature,
                            OptionalDouble.of(footprint),
                            truncate)
                    .solve(new PdeSolver(problem, stepper, run).onSphere("galerkin"));
        }
    }

    /** The method {@code rbf-projection}. */
    @Part(
            name = "rbf-projection",
            doc =
                    "The projected gradient of a global interpolant, twice (Mohammadi, Mirzaei and Dehghan, 2018), on any surface. Dense.")
    public record Projection(
            @Option(doc = KERNEL, byDefault = MATERN) Basis.Factory basis,
            @Option(doc = STEPPER, byDefault = "auto") Optional<TimeStepper> stepper)
            implements Method<SurfacePde, SurfaceSolution> {
        @Override
        public SurfaceSolution solve(SurfacePde problem, Run run) {
            PdeSolver pde = new PdeSolver(problem, stepper, run);
            return pde.onNodes(
                    KernelMethod.DENSE,
                    (nodes, trial) -> new ProjectionSpace(
                            pde.surface(), nodes, KernelBasis.of(basis, KernelMethod.MATERN, nodes), trial));
        }
    }
}

package org.gridless.phase.internal.sturm;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.internal.Summary;
import org.gridless.api.ode.Spectrum;
import org.gridless.api.ode.SturmLiouville;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.parallel.PostSolveRun;
import org.gridless.phase.internal.panel.AccuracyCheck;
import org.gridless.phase.internal.panel.Settings;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The usual method of {@code sturm-liouville}. */
@Part(
        name = "pruefer",
        doc =
                "Shooting with Prüfer's angle on adiabatic panels. The angle counts zeros, so no eigenvalue is missed, and the cost grows only with the logarithm of the index.")
public record Pruefer(
        @Option(doc = "Chebyshev points on a panel.", byDefault = "24")
        int points,

        @Option(
                doc = "Equispaced points at which lambdas and tables are checked for narrow features; 0 for none.",
                byDefault = "1024")
        int scan,

        @Option(doc = "The most panels of one shot.", byDefault = "20000")
        int maxPanels)
        implements Method<SturmLiouville, Spectrum> {
    /** So many eigenvalues are found one after another, and share their shots. */
    private static final int GROUP = 12;

    /** Coefficients are sampled beyond this distance only if an eigenfunction needs it: there a formula such as |x + 1| - |x - 1| has no correct digit. */
    private static final double USUAL_REACH = 1e13;

    private static final double FARTHEST_REACH = 1e28;

    public Pruefer {
        Settings.check(points, scan, maxPanels);
    }

    private record Found(
            CoefficientProfile profile, Settings settings, Run host, List<RootSearch.Root> roots, List<String> warnings)
            implements Spectrum {
        @Override
        public List<Double> eigenvalues() {
            return roots.stream().map(RootSearch.Root::value).toList();
        }

        @Override
        public OptionalDouble errorEstimate() {
            return OptionalDouble.of(
                    roots.stream().mapToDouble(RootSearch.Root::error).max().orElse(0));
        }

        @Override
        public Eigenfunction eigenfunction(int position) {
            return new Mode(new Shooter(profile, settings, host), profile.program, roots.get(position));
        }

        @Override
        public String toString() {
            return Summary.ofSolution(Spectrum.class, this, "eigenvalues", eigenvalues());
        }
    }

    @Override
    public Spectrum solve(SturmLiouville problem, Run run) {
        if (problem.channels() > 1 || problem.blochPhase().isPresent()) {
            throw new InputException(
                    "method", "pruefer takes one channel and a condition at each end; use spectral-elements");
        }
        CoefficientProfile profile = new CoefficientProfile(problem, USUAL_REACH, false);
        try {
            return solve(profile, run);
        } catch (NotSolvedException e) {
            boolean tooWide = e.getCause() instanceof RootSearch.TooWide;
            if (!tooWide && !profile.mayCancel) {
                throw e;
            }
            return solve(new CoefficientProfile(problem, tooWide ? FARTHEST_REACH : USUAL_REACH, true), run);
        }
    }

    private Spectrum solve(CoefficientProfile profile, Run run) {
        SturmLiouville problem = profile.problem;
        double tolerance = problem.tolerance().orElse(SturmLiouville.DEFAULT_TOLERANCE);
        Settings settings = profile.features.suited(Settings.of(points, tolerance, scan, maxPanels), run);

        RootSearch.Root[] roots = new RootSearch.Root[problem.indices().size()];
        PropagatorTable[] tables = new PropagatorTable[tableOf(roots.length - 1) + 1];
        Parallel.loop(run, "tabulating", tables.length, t -> {
            List<Integer> indices = IntStream.range(0, roots.length)
                    .filter(m -> tableOf(m) == t)
                    .mapToObj(problem.indices()::get)
                    .toList();
            tables[t] = PropagatorTable.of(profile, indices, settings, run).orElse(null);
        });
        Parallel.loop(run, "eigenvalues", (roots.length + GROUP - 1) / GROUP, group -> {
            Shooter shooter = new Shooter(profile, settings, run);
            int end = Math.min(roots.length, (group + 1) * GROUP);
            PropagatorTable table = tables[tableOf(group * GROUP)];
            RootSearch earlier = null;
            for (int m = group * GROUP; m < end; m++) {
                RootSearch search = new RootSearch(
                        profile, shooter, table, problem.indices().get(m), tolerance);
                roots[m] = (earlier == null ? search : search.after(earlier)).find();
                earlier = search;
            }
        });
        double relative = Stream.of(roots)
                .mapToDouble(root -> root.error() / Math.max(Math.abs(root.value()), root.spacing()))
                .max()
                .orElse(0);
        new AccuracyCheck(problem.tolerance(), AccuracyCheck.USUAL_LIMIT)
                .judge(relative)
                .forEach(run::warn);
        return new Found(profile, settings, new PostSolveRun(run.executor()), List.of(roots), run.warnings());
    }

    /**
     * The table for a position in the list of indices. A table costs in proportion to its highest index, so each serves
     * four times as far as the last; a single one would blur the lowest eigenvalues with the rounding of the highest.
     */
    private static int tableOf(int position) {
        return (Integer.SIZE + 1 - Integer.numberOfLeadingZeros(position / GROUP)) / 2;
    }
}

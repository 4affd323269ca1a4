package org.gridless.phase.internal.radial;

import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.scattering.RadialScattering;
import org.gridless.api.scattering.ScatteredField;
import org.gridless.numerics.parallel.PostSolveRun;
import org.gridless.phase.internal.panel.AccuracyCheck;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.PanelBuilder;
import org.gridless.phase.internal.panel.Settings;
import org.gridless.phase.internal.papers.Kummer;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The methods of {@code radial-scattering}. Those for a radial potential differ only in how they solve a mode. */
public final class ScatteringMethods {
    static final String MAX_MODE = "The highest order of a mode; auto takes all that the incident field holds.";
    static final String SCAN = "Equispaced radii at which a lambda or a table is checked for thin shells.";
    private static final double TOLERANCE = 1e-12;
    private static final int MAX_PANELS = 100_000;

    private ScatteringMethods() {}

    private static void check(OptionalInt maxMode, int scan) {
        Settings.check(Grid.MIN_POINTS, scan, MAX_PANELS);
        if (maxMode.orElse(0) < 0) {
            throw new InputException("max-mode", "cannot be negative");
        }
    }

    private static ScatteredField run(
            RadialScattering problem, PanelBuilder builder, int points, OptionalInt maxMode, int scan, Run run) {
        run.checkpoint("modes", 0);
        if (PlanarPotential.isNeededBy(problem)) {
            PlanarPotential.parse(problem);
            throw new InputException(
                    "method", "separating variables needs a potential of r alone; use lippmann-schwinger");
        }
        boolean maxwell = problem.equation() == RadialScattering.Equation.MAXWELL;
        if (maxwell && builder instanceof Kummer) {
            throw new InputException("method", "kummer takes only the Helmholtz equation; use adiabatic");
        }
        Settings settings = Settings.of(points, TOLERANCE, scan, MAX_PANELS);
        Medium medium = new Medium(problem, settings, run);
        if (builder instanceof Kummer && !medium.real) {
            throw new InputException("method", "kummer takes only a real potential; use adiabatic");
        }
        int modes = Math.min(Harmonics.MAX_MODES, maxMode.orElse(Harmonics.MAX_MODES)) + 1;
        Waves.Setup setup = new Waves.Setup(medium, builder, settings, modes, new PostSolveRun(run.executor()));
        ScatteredField wave = maxwell ? new MieWaves(setup, problem, run) : new Waves(setup, problem, null, run);
        if (problem.tolerance().isPresent()) {
            new AccuracyCheck(problem.tolerance(), 1).judge(wave.errorEstimate().orElseThrow());
        }
        return wave;
    }

    /** The default. */
    @Part(
            name = "adiabatic",
            doc = "Separates variables, and solves each radial mode on adiabatic panels: about k log k work in all.")
    public record Adiabatic(
            @Option(doc = MAX_MODE, byDefault = "auto") OptionalInt maxMode,
            @Option(doc = SCAN, byDefault = "4096") int scan)
            implements Method<RadialScattering, ScatteredField> {
        public Adiabatic {
            check(maxMode, scan);
        }

        @Override
        public ScatteredField solve(RadialScattering problem, Run run) {
            return run(problem, PanelBuilder.adiabatic(PanelBuilder.USUAL_GAP), 24, maxMode, scan, run);
        }
    }

    /** See {@link Kummer}. */
    @Part(
            name = "kummer",
            doc =
                    "Separates variables, and solves each radial mode by nonoscillatory phase functions (Bremer). The potential must be real.")
    public record ByKummer(
            @Option(doc = MAX_MODE, byDefault = "auto") OptionalInt maxMode,
            @Option(doc = SCAN, byDefault = "4096") int scan)
            implements Method<RadialScattering, ScatteredField> {
        public ByKummer {
            check(maxMode, scan);
        }

        @Override
        public ScatteredField solve(RadialScattering problem, Run run) {
            return run(problem, new Kummer(), 30, maxMode, scan, run);
        }
    }

    /** The default for a potential that is not radial. */
    @Part(
            name = "lippmann-schwinger",
            doc =
                    "The Lippmann-Schwinger equation by FFTs with a truncated kernel (Vico, Greengard and Ferrando) and GMRES, for any potential in two dimensions.")
    public record LippmannSchwinger(
            @Option(doc = "The most grid points a side, up to 1024.", byDefault = "512")
            int maxPoints) implements Method<RadialScattering, ScatteredField> {
        public LippmannSchwinger {
            if (maxPoints < 48 || maxPoints > 1024) {
                throw new InputException("max-points", "must be 48 to 1024, not " + maxPoints);
            }
        }

        @Override
        public ScatteredField solve(RadialScattering problem, Run run) {
            if (problem.domain().dimension() != 2) {
                throw new InputException("method", "lippmann-schwinger takes two dimensions only");
            }
            return new PlanarWaves(problem, new PlanarPotential(problem, run), maxPoints, run);
        }
    }
}

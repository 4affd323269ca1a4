package org.gridless.phase.internal.radial;

import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.scattering.RadialScattering;
import org.gridless.api.scattering.ScatteredField;
import org.gridless.numerics.parallel.Afterwards;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.PanelBuilder;
import org.gridless.phase.internal.panel.Settings;
import org.gridless.phase.internal.papers.Kummer;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The methods of {@code radial-scattering}. They differ only in how they solve a mode. */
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
            RadialScattering problem, PanelBuilder paneler, int points, OptionalInt maxMode, int scan, Run run) {
        run.checkpoint("modes", 0);
        Settings settings = Settings.of(points, TOLERANCE, scan, MAX_PANELS);
        Medium medium = new Medium(problem, settings, run);
        if (paneler instanceof Kummer && !medium.real) {
            throw new InputException("method", "kummer takes only a real potential; use adiabatic");
        }
        int modes = Math.min(Harmonics.MAX_MODES, maxMode.orElse(Harmonics.MAX_MODES)) + 1;
        return new Waves(
                new Waves.Setup(medium, paneler, settings, modes, new Afterwards(run.executor())), problem, null, run);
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
            return run(problem, PanelBuilder.adiabatic(12), 24, maxMode, scan, run);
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
}

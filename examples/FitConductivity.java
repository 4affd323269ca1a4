import java.util.Locale;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Side;
import org.gridless.api.field.Points;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.Sensitivity;

/**
 * Fits the conductivity of the plate in thermocouples.yaml to four temperatures, by Gauss-Newton steps. The readings
 * are made up: those of 52 W/(m K), rounded to 0.1 K. Run it with: java -cp gridless-0.2.0.jar FitConductivity.java
 */
public final class FitConductivity {
    private static final double[][] PLACES = {{0.02, 0.025}, {0.05, 0.045}, {0.08, 0.025}, {0.1, 0.01}};
    private static final double[] MEASURED = {91.4, 75.1, 58.7, 50.2};

    private FitConductivity() {}

    private static Pde plate(double conductivity) {
        return Pde.on(Domain.difference(Domain.box(0, 0.1, 0, 0.05), Domain.disk(0.05, 0.025, 0.01)))
                .parameter("k", conductivity)
                .diffusion("k")
                .boundary(
                        BoundaryCondition.value("100").on(Side.XMIN),
                        BoundaryCondition.flux("750*(20 - u)").on(Side.XMAX))
                .watch(Points.ofRows(PLACES))
                .tolerance(1e-3)
                .build();
    }

    public static void main(String[] args) {
        Gridless gridless = Gridless.discover();
        double k = 40;
        for (double step = k; Math.abs(step) > 1e-3 * k; k += step) {
            PdeSolution temperature = gridless.solve(plate(k));
            Sensitivity slope = gridless.sensitivity(FitConductivity::plate, k);
            double gradient = 0;
            double curvature = 0;
            double misfit = 0;
            for (int p = 0; p < PLACES.length; p++) {
                double residual = MEASURED[p] - temperature.value(PLACES[p]);
                gradient += slope.value(p) * residual;
                curvature += slope.value(p) * slope.value(p);
                misfit = Math.max(misfit, Math.abs(residual));
            }
            System.out.printf(Locale.ROOT, "k = %.2f misses the readings by %.2f K%n", k, misfit);
            step = gradient / curvature;
        }
        System.out.printf(Locale.ROOT, "conductivity: %.1f W/(m K)%n", k);
    }
}

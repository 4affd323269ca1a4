package org.gridless.benchmarks.spherical;

import com.google.auto.service.AutoService;
import java.util.List;
import java.util.SplittableRandom;
import org.gridless.api.surface.SurfaceIntegral;
import org.gridless.benchmarks.trust.Generator;
import org.gridless.benchmarks.trust.Trial;

/** Integrals that the divergence theorem gives, and on the sphere peaks, waves, kinks and jumps. */
@AutoService(Generator.class)
public final class IntegralTrials implements Generator {
    /** An integrand on the body of size 1, its integral, about that of its modulus, and the least tolerance to ask. */
    private record Known(String function, double value, double modulus, double finest) {}

    @Override
    public String kind() {
        return "surface-integral";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Body body = Body.draw(random, 0.7);
        Ridge ridge = Ridge.draw(random, 3);
        Known known = body.form() == Body.Form.SPHERE
                ? zonal(random)
                : new Known("X*Nx + Y*Ny + Z*Nz + L", 3 * body.volume(), 3 * body.volume(), 1e-5);
        double amplitude = Generator.logUniform(random, 1e-9, 1e9);
        double scale = amplitude * body.size() * body.size();
        double tolerance = Generator.logUniform(random, known.finest(), 1e-2);
        return Trial.ofFile(
                "problem: surface-integral\n" + body.text() + ridge.text() + "function: " + amplitude + "*("
                        + known.function() + ")\ntolerance: " + tolerance + "\n",
                report -> Trial.Outcome.of(
                        report.solution(),
                        Math.abs(((SurfaceIntegral.Result) report.solution()).value() - scale * known.value()),
                        tolerance * scale * known.modulus()));
    }

    /** A function of the height along an axis has 2π times its integral over that height. */
    private static Known zonal(SplittableRandom random) {
        double k = Generator.logUniform(random, 1, 1000);
        double wavenumber = Math.sqrt(k);
        double h = random.nextDouble(-0.9, 0.9);
        double peak = -2 * Math.PI * Math.expm1(-2 * k) / k;
        double kink = 2 * Math.PI * (1 + h * h);
        double cap = 2 * Math.PI * (1 - h);
        return Generator.pick(
                random,
                List.of(
                        new Known("exp(" + k + "*(p0 - 1))", peak, peak, 1e-7),
                        new Known("p1 + " + k + "*exp(" + k + "*(p0 - 1))", k * peak, k * peak, 1e-7),
                        new Known(
                                "2 + p1 + exp(" + 4 * k + "*(p0 - 1))/4",
                                8 * Math.PI - Math.PI * Math.expm1(-8 * k) / (8 * k),
                                8 * Math.PI,
                                1e-7),
                        new Known(
                                "cos(" + wavenumber + "*p0)", 4 * Math.PI * Math.sin(wavenumber) / wavenumber, 8, 1e-8),
                        new Known("abs(p0 - (" + h + "))", kink, kink, 1e-5),
                        new Known("where(p0 > " + h + ", 1, 0)", cap, cap, 2e-3)));
    }
}

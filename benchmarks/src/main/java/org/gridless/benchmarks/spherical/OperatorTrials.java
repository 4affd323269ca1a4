package org.gridless.benchmarks.spherical;

import com.google.auto.service.AutoService;
import java.util.List;
import java.util.SplittableRandom;
import org.gridless.benchmarks.trust.Generator;
import org.gridless.benchmarks.trust.Trial;

/** Derivatives of a {@link Ridge}, and the geometry of a {@link Body}. */
@AutoService(Generator.class)
public final class OperatorTrials implements Generator {
    @Override
    public String kind() {
        return "surface-operator";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Body body = Body.draw(random, 0.5);
        boolean sphere = body.form() == Body.Form.SPHERE;
        String scalar = "function: A*(F + " + (random.nextBoolean() ? 0 : Generator.logUniform(random, 1, 1e3)) + ")\n";
        String asked = Generator.pick(
                random,
                List.of(
                        "gradient\n" + scalar + "exact: [A*Gx/size, A*Gy/size, A*Gz/size]",
                        "laplacian\n" + scalar + "exact: A*L/size^2",
                        "divergence\nfunction: [A*Gx, A*Gy, A*Gz]\nexact: A*L/size",
                        "curl\nfunction: [A*(Ny*Gz - Nz*Gy), A*(Nz*Gx - Nx*Gz), A*(Nx*Gy - Ny*Gx)]\nexact: A*L/size",
                        "mean-curvature\nexact: K/(2*size)",
                        "normal\nexact: [Nx, Ny, Nz]"));
        return Judge.field(
                "problem: surface-operator\n" + body.evaluate(random) + body.text()
                        + Ridge.draw(random, sphere ? 8 : 3).text()
                        + "  A: " + Generator.logUniform(random, 1e-9, 1e9) + "\n  size: " + body.size()
                        + "\noperator: " + asked + "\n",
                Generator.logUniform(random, sphere ? 1e-6 : 3e-4, 1e-2));
    }
}

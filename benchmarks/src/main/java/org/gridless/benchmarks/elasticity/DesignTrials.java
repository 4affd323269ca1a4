package org.gridless.benchmarks.elasticity;

import static org.gridless.benchmarks.trust.Generator.logUniform;

import com.google.auto.service.AutoService;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.gridless.api.elasticity.Design;
import org.gridless.benchmarks.pde.Placement;
import org.gridless.benchmarks.trust.Generator;
import org.gridless.benchmarks.trust.Trial;
import org.gridless.numerics.linalg.Vectors;

/**
 * A bar that is pulled at its end and along its length, with no penalty on gray: the one optimum that is known. Its
 * density follows the normal force N, and its compliance is (∫N)² over the modulus and the volume.
 */
@AutoService(Generator.class)
public final class DesignTrials implements Generator {
    /** The kind has no tolerance; this stands for one. */
    private static final double ALLOWED = 1e-3;

    @Override
    public String kind() {
        return "topology-optimization";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Placement place = Placement.draw(random, 2);
        double young = logUniform(random, 1e-9, 1e11);
        double pull = young * logUniform(random, 1e-9, 1e-3);
        double thickness = place.scale() * logUniform(random, 1e-3, 1);
        double volume = random.nextDouble(0.1, 0.55);
        double slope = random.nextDouble(0.3, 1);
        double half = random.nextDouble(0.15, 0.4);
        double[] axis = place.turned(new double[] {1, 0});
        String text = """
                problem: topology-optimization
                define: {%s}
                domain: %s
                plane: stress
                thickness: %s
                material: {young: %s, poisson: 0}
                force: %s
                boundary: [{where: NX < -0.5, displacement: [0, 0]}, {where: NX > 0.5, traction: %s}]
                volume: %s
                nodes: {count: 300}
                method: {name: simp, penalty: 1, sharpness: 1}
                """.formatted(
                        place.definitions(),
                        place.box(1, half),
                        thickness,
                        young,
                        Arrays.toString(Vectors.times(slope * pull / place.scale(), axis)),
                        Arrays.toString(Vectors.times(pull, axis)),
                        volume);
        double exact = 4 * half * thickness * Math.pow(place.scale() * pull * (1 + slope), 2) / (young * volume);
        return Trial.ofFile(
                text,
                report -> Trial.Outcome.of(
                        report.solution(),
                        Math.abs(((Design) report.solution()).compliance() - exact),
                        ALLOWED * exact));
    }
}

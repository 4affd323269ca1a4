package org.gridless.benchmarks.spherical;

import com.google.auto.service.AutoService;
import java.util.SplittableRandom;
import org.gridless.benchmarks.trust.Generator;
import org.gridless.benchmarks.trust.Trial;
import org.gridless.numerics.linalg.Vectors;

/** Equations on surfaces, with a source that is made for a chosen solution, and free motions on the sphere. */
@AutoService(Generator.class)
public final class PdeTrials implements Generator {
    @Override
    public String kind() {
        return "surface-pde";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Body body = Body.draw(random, 0.7);
        boolean sphere = body.form() == Body.Form.SPHERE;
        double rate = Generator.logUniform(random, 1e-9, 1e9);
        double start = random.nextBoolean() ? 0 : Generator.logUniform(random, 1, 1e4) / rate;
        double end = start + Generator.logUniform(random, 0.1, sphere ? 10 : 0.5) / rate;
        int type = random.nextInt(sphere ? 7 : 4);
        boolean timed = type >= 3;
        double tolerance = Generator.logUniform(random, !sphere ? timed ? 1e-3 : 1e-5 : timed ? 1e-8 : 1e-11, 1e-2);
        String head = "problem: surface-pde\n" + body.evaluate(random)
                + (timed ? "time: {from: " + start + ", to: " + end + "}\n" : "")
                + body.text()
                + "  A: " + Generator.logUniform(random, 1e-9, 1e9) + "\n  rate: " + rate + "\n  size: " + body.size()
                + "\n  s: " + (timed ? "rate*(t - " + start + ")" : "0") + "\n";
        String rest = switch (type) {
            case 0, 1, 2, 3 -> {
                Ridge ridge = Ridge.draw(random, !sphere ? 3 : timed ? 6 : 25);
                // Each body is symmetric about its center, so that the mean of an odd function is 0.
                yield (type == 1 ? ridge.odd() : ridge).text() + made(random, type);
            }
            case 4 -> rotation(random, body);
            case 5 -> mode(random);
            default -> logistic(random);
        };
        return Judge.field(head + rest + "exact: U\n", tolerance);
    }

    /** Linear, Poisson's, cubic, or in time; the diffusion may vary, and there may be a velocity. */
    private static String made(SplittableRandom random, int type) {
        double[] m = Body.direction(random);
        double[] w = Vectors.times(type != 1 && random.nextInt(3) == 0 ? 2 : 0, Body.direction(random));
        double decay = type == 1 ? 0 : Generator.logUniform(random, type == 3 ? 0.1 : 1e-3, type == 3 ? 10 : 1e3);
        double turns = type == 3 ? Generator.logUniform(random, 0.3, 5) : 0;
        String text = "  B: " + (random.nextBoolean() ? 0 : Generator.logUniform(random, 0.1, type == 2 ? 3 : 1e3))
                + "\n  vary: " + (random.nextBoolean() ? 0 : random.nextDouble(0.8))
                + "\n  D: " + (type == 3 ? Generator.logUniform(random, 1e-3, 0.3) : 1)
                + "\n  m: " + Body.dot(m, "X", "Y", "Z") + "\n  a: D*(1 + vary*sin(m))\n  swing: cos(" + turns
                + "*s)\n";
        for (int k = 0; k < 3; k++) {
            text += "  v" + k + ": (" + w[(k + 2) % 3] + ")*N" + "yzx".charAt(k) + " - (" + w[(k + 1) % 3] + ")*N"
                    + "zxy".charAt(k) + "\n";
        }
        String reaction = "-" + decay + (type == 2 ? "*(# + #^3)" : "*#");
        text += "  V: B + swing*F\n  U: A*V\n"
                + "source: A*rate*(-" + turns + "*sin(" + turns + "*s)*F + swing*(v0*Gx + v1*Gy + v2*Gz - a*L"
                + " - D*vary*cos(m)*" + Body.dot(m, "Gx", "Gy", "Gz") + ") - (" + reaction.replace("#", "V") + "))\n"
                + "diffusion: rate*size^2*a\nvelocity: [rate*size*v0, rate*size*v1, rate*size*v2]\n"
                + "reaction: A*rate*(" + reaction.replace("#", "(u/A)") + ")\n";
        return type == 3 ? text + "initial: U\n" : type == 1 ? text + "mean: A*B\n" : text;
    }

    /** A hill that is carried around an axis. */
    private static String rotation(SplittableRandom random, Body body) {
        double[] w = body.axes()[2];
        return "  U: A*exp(" + Generator.logUniform(random, 1, 20) + "*(0.8*(p0*cos(s) + p1*sin(s)) + 0.6*p2 - 1))\n"
                + "diffusion: 0\ninitial: U\nvelocity: [rate*" + Body.dot(new double[] {0, -w[2], w[1]}, "x", "y", "z")
                + ", rate*" + Body.dot(new double[] {w[2], 0, -w[0]}, "x", "y", "z")
                + ", rate*" + Body.dot(new double[] {-w[1], w[0], 0}, "x", "y", "z") + "]\n";
    }

    /** Harmonics of the degrees 1 and 3, which diffuse while they grow or decay. */
    private static String mode(SplittableRandom random) {
        return "  D: " + Generator.logUniform(random, 1e-3, 0.3) + "\n  c: " + random.nextDouble(-0.3, 1) + "\n"
                + "  U: A*exp(c*s)*(p0*exp(-2*D*s) + 5*p0*p1*p2*exp(-12*D*s))\n"
                + "diffusion: rate*D\nreaction: rate*c*u\ninitial: U\n";
    }

    /** Logistic growth at each point, from a small start. */
    private static String logistic(SplittableRandom random) {
        return "  U: A/(1 + " + Generator.logUniform(random, 1, 1e4) + "*exp(p0 - s))\n"
                + "diffusion: 0\nreaction: rate*u*(1 - u/A)\ninitial: U\n";
    }
}

package org.gridless.benchmarks.trust;

import com.google.auto.service.AutoService;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.integral.IntegralSolution;

/** Many eigenvalues of kernels with closed forms, and memory terms over many periods. */
@AutoService(Generator.class)
public final class KernelSpectra implements Generator {
    @Override
    public String kind() {
        return "integral-equation: spectra, memory";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Draft d = new Draft("integral-equation", random)
                .define("s", "(x - c)/L")
                .define("r", "(xi - c)/L")
                .define("d", "(x - xi)/L");
        double tolerance = d.tolerance(1e-13, 1e-10, 1e-4);
        int family = random.nextInt(4);
        if (family == 0) {
            d.spread("T", 400, 3000);
            d.interval("0", "T")
                    .key("left", "L*ux")
                    .key("conditions", "[{at: c, value: M}]")
                    .key("terms", "[{kernel: '-besselj(1, d)/d/L', to: x}]")
                    .key("evaluate", "{grid: [37]}")
                    .key("exact", "M*besselj(0, s)");
            return d.againstExact(tolerance);
        }
        d.uniform("b", 0.1, 0.9);
        String[][] kernels = {
            {"min(s, r)", "1/((n + 0.5)*pi)^2"},
            {"(1 - b^2)/(1 - 2*b*cos(2*pi*d) + b^2)", "b^floor((n + 1)/2)"},
            {"exp(20*i*(s - r))/(1 - b*exp(2*pi*i*d + i))", "(b*exp(i))^n"}
        };
        d.interval("0", "1").key("terms", "[{kernel: 'M/L*" + kernels[family - 1][0] + "'}]");
        List<Complex> exact = new ArrayList<>();
        for (int n = 0, count = 1 + random.nextInt(30); n < count; n++) {
            d.set("n", n);
            exact.add(d.value("M*" + kernels[family - 1][1]));
        }
        d.key("eigenvalues", Integer.toString(exact.size()));
        return d.judged(report -> Draft.outcome(
                report,
                IntStream.range(0, exact.size())
                        .mapToDouble(n -> ((IntegralSolution) report.solution())
                                .eigenvalues()
                                .get(n)
                                .minus(exact.get(n))
                                .abs())
                        .max()
                        .orElseThrow(),
                tolerance * exact.get(0).abs()));
    }
}

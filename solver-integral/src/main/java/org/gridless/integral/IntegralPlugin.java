package org.gridless.integral;

import com.google.auto.service.AutoService;
import org.gridless.integral.internal.Adaptive;
import org.gridless.integral.internal.IntegralEquationKind;
import org.gridless.spi.Plugin;

/** Offers the kind {@code integral-equation}, its methods and their parts. */
@AutoService(Plugin.class)
public final class IntegralPlugin extends Plugin {
    @Override
    protected void configure() {
        addKind(IntegralEquationKind.class);
        addMethod(IntegralEquationKind.NAME, Adaptive.class);
    }
}

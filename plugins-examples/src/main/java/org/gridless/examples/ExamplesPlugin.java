package org.gridless.examples;

import com.google.auto.service.AutoService;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.spi.Plugin;

/** Offers the examples. */
@AutoService(Plugin.class)
public final class ExamplesPlugin extends Plugin {
    @Override
    protected void configure() {
        add(RadialKernel.class, Cauchy.class);
        add(Integrator.Factory.class, Fejer.class);
        add(Basis.Factory.class, BSplines.class);
        add(TestFunctional.Factory.class, Subdomains.class);
        add(TimeStepper.class, TrBdf2.class);
        addMethod("oscillatory-integral", Filon.class);
        addKind(FourierSeriesKind.class);
        addMethod(FourierSeriesKind.NAME, ByIntegrals.class);
        addKind(Thermoelasticity.class);
        addMethod("thermoelasticity", Thermoelasticity.Coupled.class);
    }
}

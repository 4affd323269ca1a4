package org.gridless.phase;

import com.google.auto.service.AutoService;
import org.gridless.phase.internal.elements.SpectralElements;
import org.gridless.phase.internal.ode.LinearOdeKind;
import org.gridless.phase.internal.ode.OdeMethods;
import org.gridless.phase.internal.radial.RadialScatteringKind;
import org.gridless.phase.internal.radial.ScatteringMethods;
import org.gridless.phase.internal.sturm.Pruefer;
import org.gridless.phase.internal.sturm.SturmLiouvilleKind;
import org.gridless.spi.Plugin;

/** Offers the kinds {@code linear-ode}, {@code sturm-liouville} and {@code radial-scattering}, and their methods. */
@AutoService(Plugin.class)
public final class PhasePlugin extends Plugin {
    @Override
    protected void configure() {
        addKind(LinearOdeKind.class);
        addMethod(LinearOdeKind.NAME, OdeMethods.Adiabatic.class);
        addMethod(LinearOdeKind.NAME, OdeMethods.ByCyclicVector.class);
        addMethod(LinearOdeKind.NAME, OdeMethods.ByKummer.class);
        addMethod(LinearOdeKind.NAME, OdeMethods.BySlowBasis.class);
        addMethod(LinearOdeKind.NAME, OdeMethods.Baseline.class);
        addKind(SturmLiouvilleKind.class);
        addMethod(SturmLiouvilleKind.NAME, Pruefer.class);
        addMethod(SturmLiouvilleKind.NAME, SpectralElements.class);
        addKind(RadialScatteringKind.class);
        addMethod(RadialScatteringKind.NAME, ScatteringMethods.Adiabatic.class);
        addMethod(RadialScatteringKind.NAME, ScatteringMethods.ByKummer.class);
        addMethod(RadialScatteringKind.NAME, ScatteringMethods.LippmannSchwinger.class);
    }
}

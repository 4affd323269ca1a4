package org.gridless.integral;

import com.google.auto.service.AutoService;
import java.util.List;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.integral.internal.Adaptive;
import org.gridless.integral.internal.IntegralEquationKind;
import org.gridless.integral.internal.nodal.Composed;
import org.gridless.integral.internal.nodal.Compositions;
import org.gridless.integral.internal.nodal.Presets;
import org.gridless.integral.internal.parts.GradedGauss;
import org.gridless.integral.internal.parts.Imls;
import org.gridless.integral.internal.parts.MonteCarlo;
import org.gridless.integral.internal.parts.ProductMls;
import org.gridless.spi.Plugin;

/** Offers the kind {@code integral-equation}, its methods and their parts. */
@AutoService(Plugin.class)
public final class IntegralPlugin extends Plugin {
    @Override
    protected void configure() {
        addKind(IntegralEquationKind.class);
        addMethod(IntegralEquationKind.NAME, Adaptive.class);
        for (Class<? extends Composed> method : List.of(
                Compositions.ByCollocation.class,
                Compositions.ByGalerkin.class,
                Compositions.ByAnyTest.class,
                Compositions.ByKumarSloan.class,
                Presets.RbfCollocation.class,
                Presets.MlsDiscreteCollocation.class,
                Presets.Mldg.class,
                Presets.MlsGauss.class,
                Presets.ImlsCollocation.class,
                Presets.MlsCollocation.class)) {
            addMethod(IntegralEquationKind.NAME, method);
        }
        add(Basis.Factory.class, Imls.class);
        add(Basis.Factory.class, ProductMls.class);
        add(Integrator.Factory.class, GradedGauss.class);
        add(Integrator.Factory.class, MonteCarlo.class);
    }
}

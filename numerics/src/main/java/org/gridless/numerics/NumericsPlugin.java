package org.gridless.numerics;

import com.google.auto.service.AutoService;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.numerics.assembly.Collocation;
import org.gridless.numerics.chebyshev.ChebyshevSeries;
import org.gridless.numerics.quadrature.ClenshawCurtis;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.spi.Plugin;

/** Offers the parts that belong to no one family. */
@AutoService(Plugin.class)
public final class NumericsPlugin extends Plugin {
    @Override
    protected void configure() {
        add(Integrator.Factory.class, GaussLegendre.class);
        add(Integrator.Factory.class, ClenshawCurtis.class);
        add(Basis.Factory.class, ChebyshevSeries.Polynomials.class);
        add(TestFunctional.Factory.class, Collocation.AtNodes.class);
    }
}

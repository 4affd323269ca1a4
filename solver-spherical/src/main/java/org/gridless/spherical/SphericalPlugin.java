package org.gridless.spherical;

import com.google.auto.service.AutoService;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.spherical.internal.EigenKind;
import org.gridless.spherical.internal.EigenMethods;
import org.gridless.spherical.internal.ElementIntegral;
import org.gridless.spherical.internal.ElementModes;
import org.gridless.spherical.internal.IntegralKind;
import org.gridless.spherical.internal.IntegralMethods;
import org.gridless.spherical.internal.OperatorKind;
import org.gridless.spherical.internal.OperatorMethods;
import org.gridless.spherical.internal.PdeKind;
import org.gridless.spherical.internal.PdeMethods;
import org.gridless.spherical.internal.space.Caps;
import org.gridless.spherical.internal.space.SphereQuadratures;
import org.gridless.spi.Plugin;

/** Offers the kinds on closed surfaces, with their methods. */
@AutoService(Plugin.class)
public final class SphericalPlugin extends Plugin {
    @Override
    protected void configure() {
        add(TestFunctional.Factory.class, Caps.class);
        add(Integrator.Factory.class, SphereQuadratures.GaussRings.class);
        add(Integrator.Factory.class, SphereQuadratures.ThinPlate.class);
        addKind(PdeKind.class);
        addMethod(PdeKind.NAME, PdeMethods.RbfFd.class);
        addMethod(PdeKind.NAME, PdeMethods.SphericalHarmonics.class);
        addMethod(PdeKind.NAME, PdeMethods.Gmls.class);
        addMethod(PdeKind.NAME, PdeMethods.Collocation.class);
        addMethod(PdeKind.NAME, PdeMethods.PetrovGalerkin.class);
        addMethod(PdeKind.NAME, PdeMethods.Galerkin.class);
        addMethod(PdeKind.NAME, PdeMethods.Projection.class);
        addMethod(PdeKind.NAME, PdeMethods.FiniteElements.class);
        addKind(OperatorKind.class);
        addMethod(OperatorKind.NAME, OperatorMethods.RbfFd.class);
        addMethod(OperatorKind.NAME, OperatorMethods.Gmls.class);
        addMethod(OperatorKind.NAME, OperatorMethods.QuadraticFit.class);
        addKind(IntegralKind.class);
        addMethod(IntegralKind.NAME, IntegralMethods.RbfFd.class);
        addMethod(IntegralKind.NAME, IntegralMethods.GaussRings.class);
        addMethod(IntegralKind.NAME, IntegralMethods.ThinPlate.class);
        addMethod(IntegralKind.NAME, ElementIntegral.class);
        addKind(EigenKind.class);
        addMethod(EigenKind.NAME, EigenMethods.RbfFd.class);
        addMethod(EigenKind.NAME, EigenMethods.SphericalHarmonics.class);
        addMethod(EigenKind.NAME, ElementModes.class);
    }
}

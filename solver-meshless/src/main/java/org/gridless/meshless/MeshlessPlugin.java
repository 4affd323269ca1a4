package org.gridless.meshless;

import com.google.auto.service.AutoService;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.meshless.internal.basis.Nearest;
import org.gridless.meshless.internal.basis.UnityBasis;
import org.gridless.meshless.internal.elasticity.Analysis;
import org.gridless.meshless.internal.elasticity.ElasticityKind;
import org.gridless.meshless.internal.elasticity.galerkin.GalerkinAnalysis;
import org.gridless.meshless.internal.elasticity.local.LocalAnalysis;
import org.gridless.meshless.internal.elasticity.method.ElasticMethods;
import org.gridless.meshless.internal.interpolation.AdaptivePu;
import org.gridless.meshless.internal.interpolation.BasisFits;
import org.gridless.meshless.internal.interpolation.GlobalFits;
import org.gridless.meshless.internal.interpolation.InterpolationKind;
import org.gridless.meshless.internal.interpolation.Kriging;
import org.gridless.meshless.internal.interpolation.PartitionFits;
import org.gridless.meshless.internal.interpolation.SurfaceFits;
import org.gridless.meshless.internal.pde.PdeKind;
import org.gridless.meshless.internal.pde.PdeMethods;
import org.gridless.meshless.internal.topology.Beso;
import org.gridless.meshless.internal.topology.Simp;
import org.gridless.meshless.internal.topology.TopologyKind;
import org.gridless.spi.Plugin;

/** Offers the partition of unity, and the kinds {@code interpolation}, {@code pde}, {@code elasticity} and {@code
 * topology-optimization} with their methods. */
@AutoService(Plugin.class)
public final class MeshlessPlugin extends Plugin {
    @Override
    protected void configure() {

        add(Basis.Factory.class, UnityBasis.Options.class);
        add(RadialKernel.class, Nearest.class);
        addKind(InterpolationKind.class);
        addMethod(InterpolationKind.NAME, AdaptivePu.class);
        addMethod(InterpolationKind.NAME, Kriging.class);
        addMethod(InterpolationKind.NAME, SurfaceFits.RbfFd.class);
        addMethod(InterpolationKind.NAME, GlobalFits.Linear.class);
        addMethod(InterpolationKind.NAME, GlobalFits.Rational.class);
        addMethod(InterpolationKind.NAME, PartitionFits.Standard.class);
        addMethod(InterpolationKind.NAME, PartitionFits.Rational.class);
        addMethod(InterpolationKind.NAME, BasisFits.Standard.class);
        addMethod(InterpolationKind.NAME, BasisFits.Generalized.class);
        addKind(PdeKind.class);
        addMethod(PdeKind.NAME, PdeMethods.HpGalerkin.class);
        addMethod(PdeKind.NAME, PdeMethods.DirectGalerkin.class);
        addMethod(PdeKind.NAME, PdeMethods.RbfFd.class);
        addMethod(PdeKind.NAME, PdeMethods.Direct1.class);
        addMethod(PdeKind.NAME, PdeMethods.Direct2.class);
        addMethod(PdeKind.NAME, PdeMethods.Direct4.class);
        addMethod(PdeKind.NAME, PdeMethods.Direct5.class);
        addMethod(PdeKind.NAME, PdeMethods.Classical1.class);
        addMethod(PdeKind.NAME, PdeMethods.Classical2.class);
        addMethod(PdeKind.NAME, PdeMethods.Classical4.class);
        addMethod(PdeKind.NAME, PdeMethods.Classical5.class);
        addKind(ElasticityKind.class);
        addMethod(ElasticityKind.NAME, ElasticMethods.HpGalerkin.class);
        addMethod(ElasticityKind.NAME, ElasticMethods.DirectGalerkin.class);
        addMethod(ElasticityKind.NAME, ElasticMethods.Direct1.class);
        addMethod(ElasticityKind.NAME, ElasticMethods.Direct5.class);
        addMethod(ElasticityKind.NAME, ElasticMethods.Classical1.class);
        addMethod(ElasticityKind.NAME, ElasticMethods.Classical5.class);
        addKind(TopologyKind.class);
        addMethod(TopologyKind.NAME, Simp.class);
        addMethod(TopologyKind.NAME, Beso.class);
        add(Analysis.class, GalerkinAnalysis.class);
        add(Analysis.class, LocalAnalysis.class);
    }
}

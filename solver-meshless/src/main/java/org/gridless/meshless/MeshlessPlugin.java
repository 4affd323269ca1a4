package org.gridless.meshless;

import com.google.auto.service.AutoService;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.meshless.internal.basis.Nearest;
import org.gridless.meshless.internal.basis.UnityBasis;
import org.gridless.meshless.internal.elasticity.Analysis;
import org.gridless.meshless.internal.elasticity.ElasticityKind;
import org.gridless.meshless.internal.elasticity.galerkin.ElasticGalerkin;
import org.gridless.meshless.internal.elasticity.galerkin.GalerkinAnalysis;
import org.gridless.meshless.internal.elasticity.local.ElasticMlpg;
import org.gridless.meshless.internal.elasticity.local.LocalAnalysis;
import org.gridless.meshless.internal.interpolation.AdaptivePu;
import org.gridless.meshless.internal.interpolation.BasisFits;
import org.gridless.meshless.internal.interpolation.GlobalFits;
import org.gridless.meshless.internal.interpolation.InterpolationKind;
import org.gridless.meshless.internal.interpolation.Kriging;
import org.gridless.meshless.internal.interpolation.PartitionFits;
import org.gridless.meshless.internal.interpolation.SurfaceFits;
import org.gridless.meshless.internal.pde.PdeKind;
import org.gridless.meshless.internal.pde.galerkin.DirectGalerkin;
import org.gridless.meshless.internal.pde.local.RbfFd;
import org.gridless.meshless.internal.pde.local.Variants;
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
        addMethod(PdeKind.NAME, DirectGalerkin.class);
        addMethod(PdeKind.NAME, RbfFd.class);
        addMethod(PdeKind.NAME, Variants.Direct1.class);
        addMethod(PdeKind.NAME, Variants.Direct2.class);
        addMethod(PdeKind.NAME, Variants.Direct4.class);
        addMethod(PdeKind.NAME, Variants.Direct5.class);
        addMethod(PdeKind.NAME, Variants.Classical1.class);
        addMethod(PdeKind.NAME, Variants.Classical2.class);
        addMethod(PdeKind.NAME, Variants.Classical4.class);
        addMethod(PdeKind.NAME, Variants.Classical5.class);
        addKind(ElasticityKind.class);
        addMethod(ElasticityKind.NAME, ElasticGalerkin.class);
        addMethod(ElasticityKind.NAME, ElasticMlpg.Direct1.class);
        addMethod(ElasticityKind.NAME, ElasticMlpg.Direct5.class);
        addMethod(ElasticityKind.NAME, ElasticMlpg.Classical1.class);
        addMethod(ElasticityKind.NAME, ElasticMlpg.Classical5.class);
        addKind(TopologyKind.class);
        addMethod(TopologyKind.NAME, Simp.class);
        addMethod(TopologyKind.NAME, Beso.class);
        add(Analysis.class, GalerkinAnalysis.class);
        add(Analysis.class, LocalAnalysis.class);
    }
}

package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.elasticity.ElasticCondition;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.LoadCase;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.BoundaryEntries;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.FormBuilder;
import org.gridless.numerics.form.LoadPatches;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.hp.CellSuitability;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.CurvatureRefinement;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.PeakFinder;

/**
 * An elastic body under one load, and its weak form. A problem with load cases gives the body of the first, whose form
 * and boundary entries bring along those of the others. Belongs to one solve.
 */
public final class Body {
    public final Elasticity problem;
    public final int dimension;
    public final BoundaryEntries outline;

    /** The elastic constants, the density and the damping. */
    public final List<Expr> material;

    final BodyFormulas given;
    final Sampler.Group materialGroup;

    /** The force, the thermal strain and the initial state. */
    final List<Expr> data;

    /** The form for an uncapped λ, with each total load in place of its traction. */
    final Form plain;

    /** The name of its load case, if the problem has cases. */
    final Optional<String> name;

    /** The problem's boundary entries, and then those of its load case. */
    final List<BoundaryEntry> entries;

    /** The thermal strains at its temperature; none without one. */
    final List<Expr> thermalStrains;

    private final Loading loading;
    private final LoadPatches patches;

    /** Its place among the cases of the patches, and how many of its entries have a label of their own. */
    private final int number;

    private final int labelled;
    private final List<Body> others;
    private final List<List<Expr>> starts;
    private final Map<Double, HookesLaw.Compiled> laws = new HashMap<>();

    /** What one load case states, with what the problem states for all. */
    private record Loading(
            Optional<String> name,
            List<BoundaryEntry> shared,
            List<BoundaryEntry> own,
            List<Expr> force,
            Expr temperature) {
        static List<Loading> of(BodyFormulas given, List<LoadCase> cases) {
            Elasticity problem = given.problem;
            List<Expr> force = given.parse(problem.force(), "force");
            List<BoundaryEntry> shared = entries(problem.boundary(), "boundary.", false, given);
            Expr temperature = given.parse(problem.temperature().orElse(Formula.of(0)), "temperature");
            List<Loading> all = new ArrayList<>();
            for (LoadCase each : cases) {
                String key = "load-cases." + each.name() + ".";
                List<Expr> more = given.parse(each.force(), key + "force");
                all.add(new Loading(
                        Optional.of(each.name()),
                        shared,
                        entries(each.boundary(), key + "boundary.", true, given),
                        more.isEmpty()
                                ? force
                                : IntStream.range(0, force.size())
                                        .mapToObj(c -> force.get(c).plus(more.get(c)))
                                        .toList(),
                        temperature.plus(given.parse(each.temperature().orElse(Formula.of(0)), key + "temperature"))));
            }
            return cases.isEmpty()
                    ? List.of(new Loading(Optional.empty(), shared, List.of(), force, temperature))
                    : all;
        }

        private static List<BoundaryEntry> entries(
                List<ElasticCondition> boundary, String key, boolean ofCase, BodyFormulas given) {
            return IntStream.range(0, boundary.size())
                    .mapToObj(k -> new BoundaryEntry(boundary.get(k), key + k, ofCase, given))
                    .toList();
        }
    }

    /**
     * Parses a problem.
     *
     * @throws InputException if a formula is wrong
     */
    public Body(Elasticity problem) {
        this(new BodyFormulas(problem), problem.loadCases());
    }

    /** The same for one of its load cases, as if there were no others. */
    public Body(Elasticity problem, LoadCase alone) {
        this(new BodyFormulas(problem), List.of(alone));
    }

    private Body(BodyFormulas given, List<LoadCase> cases) {
        this(Loading.of(given, cases), given);
    }

    private Body(List<Loading> all, BodyFormulas given) {
        this(given, all, 0, patches(all));
    }

    private Body(BodyFormulas given, List<Loading> all, int number, LoadPatches patches) {
        this.given = given;
        this.number = number;
        this.patches = patches;
        problem = given.problem;
        dimension = given.dimension;
        loading = all.get(number);
        name = loading.name;
        entries = Stream.concat(loading.shared.stream(), loading.own.stream()).toList();
        labelled = all.size() == 1 ? entries.size() : loading.shared.size();
        material = Stream.concat(given.elastic().stream(), Stream.of(given.density, given.damping))
                .toList();
        materialGroup = given.group(material);
        if (isUniform()) {
            new Materials(this, new double[3]).run(Points.ofRows(new double[dimension]));
        }
        thermalStrains = loading.temperature.is(0)
                ? List.of()
                : given.expansion.stream().map(loading.temperature::times).toList();
        starts = List.of(
                given.parse(problem.initialDisplacement(), "initial.displacement"),
                given.parse(problem.initialVelocity(), "initial.velocity"));
        others = IntStream.range(1, number == 0 ? all.size() : 1)
                .mapToObj(k -> new Body(given, all, k, patches))
                .toList();
        plain = form(
                Materials.INCOMPRESSIBLE,
                Collections.nCopies(entries.size(), LoadedArea.UNIT),
                others.stream().map(other -> other.plain).toList());
        outline = plain.boundary;
        data = Stream.of(loading.force, thermalStrains, starts.get(0), starts.get(1))
                .flatMap(List::stream)
                .toList();
    }

    private static LoadPatches patches(List<Loading> all) {
        return all.size() == 1
                ? LoadPatches.none()
                : new LoadPatches(
                        all.stream()
                                .map(each -> each.own.stream()
                                        .map(entry -> entry.place)
                                        .toList())
                                .toList(),
                        all.stream()
                                .flatMap(each -> each.own.stream())
                                .flatMap(entry -> entry.tractions(LoadedArea.UNIT).stream())
                                .toList());
    }

    /** This body, and after it those of the further load cases. */
    public List<Body> cases() {
        return Stream.concat(Stream.of(this), others.stream()).toList();
    }

    /** The number of its entry that holds on the facets with a label; negative if none does. */
    int entryAt(int label) {
        if (label < labelled) {
            return label;
        }
        int own = patches.places().isEmpty() ? LoadPatches.NONE : patches.entry(label - labelled, number);
        return own == LoadPatches.NONE ? own : labelled + own;
    }

    /**
     * The form on a boundary, whose facets give each total load its area. Its {@linkplain Form#cases cases} are those of
     * {@link #cases}.
     *
     * @param boundary measured from the middle of the domain
     * @param cap the most that λ counts, over μ
     */
    public Form form(Boundary boundary, double cap) {
        if (cap == Materials.INCOMPRESSIBLE
                && patches.places().isEmpty()
                && entries.stream().noneMatch(BoundaryEntry::needsFacets)) {
            return plain;
        }
        Bounds bounds = Shape.of(problem.domain()).bounds();
        double[] origin = new double[3];
        Arrays.setAll(origin, a -> a < dimension ? bounds.middle(a) : 0);
        Map<Integer, List<Facet>> facets =
                boundary.facets().stream().collect(Collectors.groupingBy(facet -> entryAt(facet.label())));
        return form(
                cap,
                IntStream.range(0, entries.size())
                        .mapToObj(k -> entries.get(k).area(facets.getOrDefault(k, List.of()), origin))
                        .toList(),
                others.stream().map(other -> other.form(boundary, cap)).toList());
    }

    /** density·u_tt + damping·u_t = div σ + force. */
    private Form form(double cap, List<LoadedArea> areas, List<Form> otherCases) {
        FormBuilder form = given.builder();
        new HookesLaw(given, cap).addTo(form, loading.temperature);
        for (int c = 0; c < dimension; c++) {
            form.source(c, loading.force.get(c));
            form.timeDerivative(c, 2, given.density.times(given.variables.state(c, 0)));
            form.timeDerivative(c, 1, given.damping.times(given.variables.state(c, 0)));
            form.start(c, 0, starts.get(0).get(c));
            form.start(c, 1, starts.get(1).get(c));
            form.shareScale(c, 0);
        }
        IntStream.range(0, labelled).forEach(k -> entries.get(k).addTo(form, areas.get(k)));
        form.otherCases(otherCases);
        return form.build(problem.domain(), patches, patch -> {
            int entry = entryAt(labelled + patch);
            return entry < 0 ? List.of() : entries.get(entry).tractions(areas.get(entry));
        });
    }

    /** The stress as formulas, with λ held to at most a multiple of μ. */
    HookesLaw.Compiled law(double cap) {
        return laws.computeIfAbsent(cap, fresh -> new HookesLaw(given, cap).compiled(loading.temperature));
    }

    /** Whether it has a temperature other than 0. */
    public boolean isHeated() {
        return !thermalStrains.isEmpty();
    }

    /** A form of this body without its temperature. */
    public Form unheated(Boundary boundary, double cap) {
        Form form = form(boundary, cap);
        List<Expr> formulas = new ArrayList<>(form.onVolume());
        HookesLaw law = new HookesLaw(given, cap);
        IntStream.range(0, dimension * dimension)
                .forEach(k -> formulas.set(k, law.ofGradient(k / dimension, k % dimension)));
        return form.withVolume(formulas);
    }

    /** The largest thermal strain at the nodes of a layout. */
    double thermalStrain(NodeLayout layout) {
        Points nodes = layout.cloud().points;
        Sampler strains = new Sampler(given.group(thermalStrains), layout.origin()).run(nodes, 0, null, null);
        return IntStream.range(0, thermalStrains.size())
                .mapToDouble(k -> Vectors.largest(strains.get(k), 0, nodes.count()))
                .max()
                .orElse(0);
    }

    /** Young's moduli and the shear moduli. */
    List<Expr> moduli() {
        return Stream.concat(given.young.stream(), given.shear.stream()).toList();
    }

    /** Whether the material is the same everywhere. */
    public boolean isUniform() {
        return material.stream().allMatch(Expr::isConstant);
    }

    /** The peaks of its formulas that a layout would miss. */
    public PeakFinder peaks(NodeLayout layout) {
        return new PeakFinder(
                layout,
                Stream.concat(material.stream(), data.stream()).toList(),
                moduli(),
                problem,
                new CurvatureRefinement(
                        layout, problem.modes().isEmpty() ? problem.watched() : Optional.of(new Points(dimension))));
    }

    /** Warns of the narrow peaks in the further load cases: cells and nodes are checked against those of the first alone. */
    void warnOfLaterPeaks(Run run) {
        for (LoadCase later : problem.loadCases().stream().skip(1).toList()) {
            Body alone = new Body(problem, later);
            if (!CellSuitability.isPlain(alone.plain)) {
                alone.peaks(NodeLayout.coarse(alone.outline))
                        .warn("which may be missed; put the case " + later.name() + " first, or solve it alone", run);
            }
        }
    }

    /** Whether its material changes its width where nothing holds it, at a point of a layout. */
    Predicate<double[]> contracts(NodeLayout layout) {
        Materials materials = new Materials(this, layout.origin());
        return point -> {
            materials.run(Points.ofRows(Arrays.copyOf(point, dimension)));
            return materials.poisson()[0] > 0 || isHeated();
        };
    }

    /** Whether any force, traction or displacement is other than 0. */
    public boolean isLoaded() {
        return plain.cases().stream()
                        .anyMatch(form -> !form.sink.homogeneous
                                || form.conditions.stream().anyMatch(entry -> !entry.homogeneous))
                || patches.data().stream().anyMatch(traction -> !traction.is(0));
    }

    /** Whether the entry with a label prescribes a displacement other than 0. */
    public boolean moves(int label) {
        return IntStream.range(0, dimension)
                .anyMatch(c -> plain.holds(label, c)
                        && !plain.conditions.get(label).formulas.get(c).is(0));
    }
}
